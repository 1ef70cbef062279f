"""A real nginx on loopback, with the configuration that the manual shows."""

import os
import re
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.parallel.tasks import eventually
from tests.service.processes import PATIENCE

MANUAL = (Path(__file__).parents[2] / "docs" / "hosting.md").read_text(encoding="utf-8")
_TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def find_nginx():
    path = os.pathsep.join([os.environ["PATH"], "/usr/sbin"])
    return shutil.which("nginx", path=path) or pytest.skip(
        "the proxy tests need nginx: install it with `sudo apt-get install nginx`, "
        "or your system's equivalent"
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def nginx(folder, port, service_port):
    """Yields the site's address. Only the ports differ from the manual's, and there is no TLS."""
    (location,) = re.findall(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)
    temporary = " ".join(f"{name}_temp_path {name};" for name in _TEMPORARY)
    # Started by root, its workers would become a user who cannot enter the folder.
    user = "user root;" if os.geteuid() == 0 else ""
    (folder / "nginx.conf").write_text(
        f"""daemon off; pid nginx.pid; {user}
        events {{}}
        http {{
            access_log off; {temporary}
            server {{ listen 127.0.0.1:{port}; {location.replace("8765", str(service_port))} }}
        }}"""
    )
    command = [find_nginx(), "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    with subprocess.Popen(command) as process:
        try:
            # It writes this file once it listens.
            eventually(lambda: process.poll() is not None or (folder / "nginx.pid").exists())
            assert process.poll() is None, "nginx did not start"
            yield f"http://127.0.0.1:{port}{location.split()[1]}"
        finally:
            process.terminate()
            process.wait(PATIENCE)
