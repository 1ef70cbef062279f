"""The count of workers, on mock-ups of what Linux shows a process of its control groups."""

import math

import pytest

from wilkinson_server import parallel
from wilkinson_server.parallel.cgroups import cpu_quota

V2 = "30 23 0:26 {root} {top} rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1 = (
    "33 32 0:30 {root} {top}/cpuset rw - cgroup cgroup rw,cpuset\n"
    "34 32 0:31 {root} {top}/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "42 32 0:39 / {top}/unified rw - cgroup2 cgroup2 rw"
)


def version_1(quota):
    return {"cpu,cpuacct/cpu.cfs_quota_us": quota, "cpu,cpuacct/cpu.cfs_period_us": "100000"}


MACHINES = {
    "container": ("0::/", V2, "/", {"cpu.max": "150000 100000"}, 1.5),
    "no quota": ("0::/", V2, "/", {"cpu.max": "max 100000"}, math.inf),
    "a unit in a tighter slice": (
        "0::/a.slice/b.service",
        V2,
        "/",
        {
            "a.slice/cpu.max": "100000 50000",
            "a.slice/b.service/cpu.max": "400000 100000",
            "c.slice/cpu.max": "100000 100000",
        },
        2,
    ),
    "version 1, showing only the container's part": (
        "5:cpuset:/\n4:cpu,cpuacct:/docker/f00d\n0::/",
        V1,
        "/docker/f00d",
        version_1("50000"),
        0.5,
    ),
    "version 1, no quota": ("4:cpu,cpuacct:/", V1, "/", version_1("-1"), math.inf),
    "another's part": ("0::/ours", V2, "/theirs", {"cpu.max": "100000 100000"}, math.inf),
    "unreadable": ("nonsense", V2, "/", {}, math.inf),
}


@pytest.mark.parametrize("name", MACHINES)
def test_the_quota_is_the_least_on_the_way_to_the_root(name, tmp_path):
    groups, mounts, root, files, expected = MACHINES[name]
    top = tmp_path / "control groups"
    for path, content in files.items():
        (top / path).parent.mkdir(parents=True, exist_ok=True)
        (top / path).write_text(f"{content}\n")
    (tmp_path / "cgroup").write_text(f"{groups}\n")
    mounts = mounts.format(root=root, top=str(top).replace(" ", r"\040"))
    (tmp_path / "mountinfo").write_text(f"23 1 8:1 / / rw - ext4 /dev/sda1 rw\n{mounts}\n")
    assert cpu_quota(tmp_path) == expected


def test_a_system_without_control_groups_has_no_quota(tmp_path):
    assert cpu_quota(tmp_path) == math.inf


@pytest.mark.parametrize(("quota", "workers"), [(0.1, 1), (1.5, 2), (2, 2), (9, 8), (math.inf, 8)])
def test_the_workers_fit_both_the_cores_and_the_quota(quota, workers, monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda pid: set(range(8)), raising=False)
    monkeypatch.setattr(parallel, "cpu_quota", lambda: quota)
    assert parallel.usable_cores() == workers
