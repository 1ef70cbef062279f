"""The CPU quota of a container or a systemd unit, which the count of cores does not show."""

import math
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# Where each version of Linux's control groups keeps the quota and its period.
_QUOTA_FILES = {"cgroup2": ["cpu.max"], "cgroup": ["cpu.cfs_quota_us", "cpu.cfs_period_us"]}


def cpu_quota(process: Path = Path("/proc/self")) -> float:
    """How many cores' worth of time the process may use; infinite if no limit is known."""
    try:
        return min((_quota(*group) for group in _groups(process)), default=math.inf)
    except (OSError, ValueError):
        return math.inf


def _groups(process: Path) -> Iterator[tuple[Path, str]]:
    """The folder and kind of the process's groups, and of those above them, which bind it too."""
    own = {}
    for line in _lines(process / "cgroup"):
        _, controllers, path = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    for line in _lines(process / "mountinfo"):
        mount, _, system = line.partition(" - ")
        kind = system.partition(" ")[0]
        if kind in own:
            root, folder = map(_unescape, mount.split()[3:5])
            # A container is often shown only its own part of the tree.
            for group in (own[kind], *own[kind].parents):
                if group.is_relative_to(root):
                    yield folder / group.relative_to(root), kind


def _quota(folder: Path, kind: str) -> float:
    try:
        words = " ".join((folder / name).read_text() for name in _QUOTA_FILES[kind]).split()
        quota, period = map(int, words)
    except (OSError, ValueError):  # Another controller's folder, or a quota of "max".
        return math.inf
    return quota / period if quota > 0 else math.inf


def _lines(file: Path) -> list[str]:
    return file.read_text(errors="surrogateescape").splitlines()


def _unescape(path: str) -> Path:
    return Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path))
