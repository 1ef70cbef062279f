"""`--scheduler` gives the answers of one process, and the cluster does the work."""

import subprocess
import sys

import pytest

from tests.parallel import tasks
from tests.parallel.cluster import local_cluster


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


@pytest.mark.parametrize(
    "command",
    [
        "distance frank.csv absent.csv grcar.m --field complex",
        "sweep epsilon.m --values 2,4 --digits 3",
        "equation kahan.m --zeros none --json",
    ],
)
def test_the_answers_are_the_same(run, folder, cluster, command):
    (folder / "kahan.m").write_text(run("gallery kahan n=12").out)
    before = cluster.scheduler.n_tasks
    shared = run(f"{command} --scheduler {cluster.scheduler_address}")
    assert cluster.scheduler.n_tasks > before + 1
    assert shared[:2] == run(f"{command} --workers 1")[:2]


@pytest.mark.slow
def test_a_scheduler_lost_midway_is_named_without_a_traceback(run, folder):
    dask = pytest.importorskip("dask")
    (folder / "large.m").write_text(run("gallery grcar n=200").out)
    doomed = local_cluster(1)  # It starts with Dask's own patience, which a slow machine needs.
    # Closing the cluster would otherwise look for its scheduler for half a minute.
    with dask.config.set({"distributed.comm.timeouts.connect": "3s"}), doomed:
        address = doomed.scheduler_address
        words = f"-m wilkinson_server distance large.m large.m --scheduler {address}".split()
        with subprocess.Popen([sys.executable, *words], stderr=subprocess.PIPE, text=True) as cli:
            try:
                tasks.eventually(lambda: doomed.scheduler.n_tasks == 2)
                doomed.sync(doomed.scheduler.close)
                _, err = cli.communicate(timeout=120)
            finally:
                cli.kill()
    assert cli.returncode == 1
    assert err == f"wilkinson: large.m: lost the Dask scheduler at {address}\n" * 2
