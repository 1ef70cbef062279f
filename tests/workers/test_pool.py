import asyncio
import json
import os
import pickle
import signal
import sys
from contextlib import aclosing
from functools import partial

import psutil
import pytest

from tests.parallel import tasks
from tests.workers import calls
from wilkinson.errors import WilkinsonError
from wilkinson_server.workers.aside import Aside
from wilkinson_server.workers.job import Job
from wilkinson_server.workers.messages import Setup
from wilkinson_server.workers.pool import Pool


def pool_of(workers, max_seconds=600, **setup):
    return Pool(Setup(width=workers, **setup), workers, 50, max_seconds)


def submit(pool, function, *arguments, progress=None, time_limit=None, **keywords):
    job = Job(pickle.dumps(partial(function, *arguments, **keywords)), progress, time_limit)
    pool.submit(job)
    return job


async def result(job):
    return json.loads(await asyncio.wait_for(job.result, 120))


async def failure(job):
    with pytest.raises(WilkinsonError) as caught:
        await result(job)
    return caught.value


async def until(condition):
    async with asyncio.timeout(120):
        while not (value := condition()):
            await asyncio.sleep(0.01)
    return value


async def started(folder, count):
    return await asyncio.to_thread(tasks.started, folder, count)


async def ended(pids):
    await until(lambda: not any(map(tasks.running, pids)))


def let_pass(seconds):
    """Moves the clock of this test's event loop, which keeps the pool's deadlines."""
    loop = asyncio.get_running_loop()
    clock = loop.time
    loop.time = lambda: clock() + seconds


async def reported(reports, stage):
    await until(lambda: any(report.stage == stage for report in reports))


@pytest.fixture(autouse=True)
def _patient_trials(monkeypatch):
    """On a slow machine a short call would pass for a long one, and wait for a place for ever."""
    monkeypatch.setattr("wilkinson_server.workers.pool._LONGEST_TRIAL", 600)


@pytest.fixture
def folders(tmp_path):
    """Where calls leave their process ids. All have the same gate."""
    made = [tmp_path / str(k) for k in range(2)]
    for folder in made:
        folder.mkdir()
    return made


@pytest.fixture
def gate(tmp_path):
    return tmp_path / "gate"


async def test_a_worker_is_reused_and_closing_ends_it():
    async with pool_of(1) as pool:
        (pid,) = {await result(submit(pool, calls.process_id)) for _ in range(5)}
    assert pid != os.getpid() and not tasks.running(pid)


async def test_a_worker_starts_warm():
    async with pool_of(1) as pool:
        params = {"matrix": {"gallery": "grcar", "n": 12}}
        assert await result(submit(pool, calls.imports_of, "complexDistance", params)) == []


async def test_a_killed_worker_fails_only_its_own_call_and_is_replaced(folders, gate):
    async with pool_of(2) as pool:
        doomed, spared = (submit(pool, calls.gated, folder, "fine") for folder in folders)
        os.kill((await started(folders[0], 1))[0], signal.SIGKILL)
        assert "SIGKILL" in (await failure(doomed)).message
        gate.touch()
        assert await result(spared) == "fine"
        await until(lambda: pool.status()["workers"]["replaced"] == 1)
        assert pool.status()["workers"]["idle"] == 2


async def test_a_worker_killed_while_idle_fails_nothing():
    async with pool_of(1) as pool:
        os.kill(pid := await result(submit(pool, calls.process_id)), signal.SIGKILL)
        await until(lambda: pool.status()["workers"]["replaced"])
        assert await result(submit(pool, calls.process_id)) != pid


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
@pytest.mark.parametrize("hog", [calls.hog_in_python, calls.hog_in_flint])
async def test_the_memory_cap_fails_the_call_by_name(hog):
    async with pool_of(1, memory_mib=200) as pool:
        assert "max-memory-mib = 200" in (await failure(submit(pool, hog))).message
        await until(lambda: pool.status()["workers"]["replaced"])
        assert await result(submit(pool, calls.process_id))


async def test_a_bug_tells_the_client_nothing():
    async with pool_of(1) as pool:
        error = await failure(submit(pool, calls.bug))
    assert (error.code, error.message, error.data) == (-32603, "Internal error", {})


async def test_a_call_stuck_past_its_time_limit_is_answered_with_its_last_provisional(folders):
    reports = []
    async with pool_of(1) as pool:
        job = submit(
            pool, calls.stuck, folders[0], provisional=[1], time_limit=300, progress=reports.append
        )
        pids = await started(folders[0], 1)
        await reported(reports, "late")
        let_pass(301)
        assert await result(job) == [1]
        await ended(pids)
        error = await failure(submit(pool, calls.stuck, folders[1], time_limit=0))
    assert error.data == {"parameter": "timeLimit"}
    assert reports[-1].stage == "late" and "provisional" not in reports[-1].partial


async def test_a_time_limit_runs_on_while_a_call_waits_after_its_trial(folders):
    reports = []
    async with pool_of(1) as pool:
        submit(pool, calls.gated, folders[0], None)
        options = {"provisional": "so far", "time_limit": 300, "progress": reports.append}
        job = submit(pool, calls.stuck, folders[1], **options)
        await reported(reports, "late")
        reports.clear()
        submit(pool, calls.gated, folders[0], None)
        await reported(reports, "queued")
        let_pass(301)
        assert await result(job) == "so far"


async def test_work_can_still_be_stopped_and_replaced_when_the_fork_server_dies(folders):
    async with pool_of(1) as pool:
        job = submit(pool, calls.stuck, folders[0])
        (pid,) = await started(folders[0], 1)
        (fork_server := psutil.Process(pid).parent()).kill()
        await ended([fork_server.pid])
        pool.stop(job)
        await ended([pid])
        await until(lambda: pool.status()["workers"]["replaced"])
        assert await result(submit(pool, calls.process_id))


async def test_the_service_s_own_deadline_is_named(folders):
    async with pool_of(1, max_seconds=1) as pool:
        error = await failure(submit(pool, calls.stuck, folders[0], time_limit=500))
    assert error.data == {"limit": "max-call-seconds", "maximum": 1}


async def test_reports_that_say_nothing_new_stay_in_the_worker():
    reports = []
    async with pool_of(1) as pool:
        await result(submit(pool, calls.chatter, progress=reports.append))
    assert [report.stage for report in reports] == ["starting"] + ["counting"] * 100


async def test_a_short_call_passes_a_queue_of_long_ones_which_all_finish(folders, gate):
    async with pool_of(1) as pool:
        long = [submit(pool, calls.gated, folders[0], k) for k in range(20)]
        await started(folders[0], 2)
        assert await result(submit(pool, calls.process_id))
        assert not any(job.result.done() for job in long)
        assert sum(map(tasks.running, await started(folders[0], 2))) <= 2
        gate.touch()
        assert [await result(job) for job in long] == list(range(20))


async def test_a_call_that_outlasts_the_longest_trial_waits_for_a_place(folders, gate, monkeypatch):
    monkeypatch.setattr("wilkinson_server.workers.pool._LONGEST_TRIAL", 0.01)
    reports = []
    async with pool_of(1) as pool:
        submit(pool, calls.gated, folders[0], None)
        job = submit(pool, calls.gated, folders[1], "at last", progress=reports.append)
        await until(lambda: pool.status()["workers"]["replaced"])
        assert [report.stage for report in reports][-2:] == ["starting", "queued"]
        gate.touch()
        assert await result(job) == "at last"


async def test_a_call_that_starts_again_repeats_no_point_and_no_worse_bound(folders, gate):
    reports = []
    async with pool_of(1) as pool:
        submit(pool, calls.gated, folders[0], None)
        job = submit(pool, calls.points_then_gate, folders[1], progress=reports.append)
        await started(folders[1], 1)
        await result(submit(pool, calls.process_id))
        await started(folders[1], 2)
        gate.touch()
        count = await result(job)
    assert count > 2
    assert [k for report in reports for k in report.partial.get("points", ())] == list(range(count))
    bounds = [int(report.partial["upper"]) for report in reports if "upper" in report.partial]
    assert bounds == sorted(bounds, reverse=True)


async def test_a_map_gives_results_in_order_and_errors_in_place():
    async with pool_of(2) as pool:
        squares = await result(submit(pool, calls.mapped, tasks.square_slowly, range(40)))
        assert squares == [k * k for k in range(40)]
        pairs = await result(submit(pool, calls.two_maps_at_once))
        assert pairs == [[k * k, (100 + k) ** 2] for k in range(5)]
        error = await failure(submit(pool, calls.mapped, tasks.refuse_two, range(9)))
        assert (error.code, error.data["row"]) == (-32602, 2)
        error = await failure(submit(pool, calls.mapped, tasks.die_at_two, range(9)))
        assert "SIGKILL" in error.message
        assert await result(submit(pool, calls.mapped, abs, [])) == []


async def test_a_map_uses_idle_workers_up_to_the_limit_and_cancelling_stops_them_all(folders):
    async with pool_of(2) as pool:
        job = submit(pool, calls.mapped, tasks.stay_in_flint, [folders[0]] * 6)
        await started(folders[0], 2)
        assert pool.status()["workers"]["busy"] == 2
        pool.stop(job)
        await ended(pids := await started(folders[0], 2))
        assert len(pids) == 2


async def test_a_lent_worker_is_taken_back_for_a_call_and_its_item_is_not_lost(folders, gate):
    async with pool_of(2) as pool:
        job = submit(pool, calls.mapped, tasks.wait_for_gate, [(folders[0], k) for k in range(4)])
        pids = await started(folders[0], 2)
        other = submit(pool, calls.gated, folders[1], "other")
        await until(lambda: sum(map(tasks.running, pids)) == 1)
        assert pool.status()["queue"]["length"] == 0
        gate.touch()
        assert (await result(job), await result(other)) == ([0, 1, 2, 3], "other")


async def test_abandoning_a_map_stops_its_items(folders):
    async with pool_of(2) as pool:
        job = submit(pool, calls.abandoned_map, folders[0])
        await ended(await started(folders[0], 1))
        assert not job.result.done()


async def test_a_chore_that_kills_its_process_spoils_no_other():
    async with aclosing(Aside(Setup())) as aside:
        with pytest.raises(WilkinsonError, match="SIGKILL"):
            await aside.run(partial(tasks.die_at_two, 2))
        assert await aside.run(os.getpid) != os.getpid()
