"""The page's files, and the service worker that names one release of the whole site."""

import base64
import hashlib
import html
import json
from collections.abc import Mapping
from pathlib import Path

from wilkinson.methods import call
from wilkinson.version import __version__
from wilkinson_server.site.engine import Engine, fingerprint, read_tree

INDEX = "index.html"
MANIFEST = "manifest.webmanifest"
SERVICE_WORKER = "service-worker.js"

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; worker-src 'self'; manifest-src 'self'; "
    "base-uri 'none'; form-action 'none'"
)

_HERE = Path(__file__).parent
_WORKER_MODULES = ("js/engine/worker.js", "js/engine/boot.js")


def web_directory() -> Path:
    """Inside the package when installed from a wheel, and at the top of a checkout."""
    packaged = _HERE / "web"
    return packaged if packaged.is_dir() else _HERE.parents[2] / "web"


class Page:
    """`files` by their paths in the site. All but two are in a directory named for the release."""

    def __init__(self, engine: Engine, *, has_server: bool, source: Path | None = None) -> None:
        assets = read_tree(source or web_directory())
        self.release = fingerprint(
            assets | {"for": f"{engine.core} {has_server} {CONTENT_SECURITY_POLICY}".encode()}
        )
        index, manifest = assets.pop(INDEX), assets.pop(MANIFEST)
        self._service_worker = assets.pop(SERVICE_WORKER)
        app = f"app-{self.release}"
        site = {
            "version": __version__,
            "release": self.release,
            "hasServer": has_server,
            "runtime": engine.runtime,
            "core": engine.core,
            # Built in, so that the menu works before any engine has started.
            "gallery": call("gallery")["matrices"],
        }
        modules = [name for name in assets if name.endswith(".js") and name not in _WORKER_MODULES]
        blanks = {
            "./assets/": f"{app}/",
            "<!-- modules -->": "\n".join(
                f'<link rel="modulepreload" href="{app}/{name}">' for name in modules
            ),
            "$POLICY": CONTENT_SECURITY_POLICY,
            "$SITE": html.escape(json.dumps(site)),
        }
        self.files = {f"{app}/{name}": content for name, content in assets.items()}
        # Some hosts rewrite HTML, which spoils its checksum. They leave plain text alone.
        self._spare_page = f"{app}/index.txt"
        page = _fill(index, blanks)
        self.files |= {self._spare_page: page, MANIFEST: _fill(manifest, blanks), INDEX: page}

    def service_worker(self, engine_files: Mapping[str, bytes]) -> bytes:
        """The script that keeps this release offline; it lists each file with its checksum."""
        files = {
            name: "sha256-" + base64.b64encode(hashlib.sha256(content).digest()).decode()
            for name, content in (self.files | dict(engine_files)).items()
            if name != self._spare_page
        }
        release = {"name": self.release, "sparePage": self._spare_page, "files": files}
        blank = '{ name: "", sparePage: "", files: {} }'
        return _fill(self._service_worker, {blank: json.dumps(release, indent=1)})


def _fill(template: bytes, blanks: Mapping[str, str]) -> bytes:
    for blank, text in blanks.items():
        template = template.replace(blank.encode(), text.encode())
    return template
