"""Adds a release to `stored/`. What is there is never recorded again.

Run it on an export of the release, so that nothing of the working tree gets in:

    mkdir /tmp/export && git archive COMMIT | tar -x -C /tmp/export
    PYTHONPATH=/tmp/export/core:/tmp/export/server python -m tests.released.record
"""

import json
import pickle

import wilkinson
from tests.released.commands import commands
from tests.released.library import homes, library
from tests.released.losses import STORED
from tests.released.protocol import observe
from tests.released.values import contents, samples


def record():
    service, document = observe()
    pickles = {name: pickle.dumps(value) for name, value in samples().items()}
    parts = {
        "library": library(),
        "homes": homes(),
        "commands": commands(),
        "service": service,
        "openrpc": document,
        "pickled": {name: contents(pickle.loads(data)) for name, data in pickles.items()},
    }
    folder = STORED / wilkinson.__version__
    folder.mkdir(parents=True)
    for name, data in pickles.items():
        (folder / f"{name}.pickle").write_bytes(data)
    for name, part in parts.items():
        lines = ",\n".join(f"{_compact(key)}:{_compact(value)}" for key, value in part.items())
        (folder / f"{name}.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


def _compact(value):
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


if __name__ == "__main__":
    record()
