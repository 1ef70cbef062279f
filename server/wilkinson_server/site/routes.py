"""Serves the calculator. The browser engine is put together when a page first asks for it."""

import asyncio
import gzip
import logging
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from functools import cached_property
from pathlib import PurePosixPath
from typing import NamedTuple

from aiohttp import web

from wilkinson.errors import WilkinsonError
from wilkinson_server.negotiation import wants_gzip
from wilkinson_server.site.engine import Engine
from wilkinson_server.site.page import (
    CONTENT_SECURITY_POLICY,
    INDEX,
    MANIFEST,
    SERVICE_WORKER,
    Page,
)

_log = logging.getLogger(__name__)

_RETRY_SECONDS = 60
# Spelled out, since the system's table may lack some, and browsers insist on them.
_MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".mjs": "text/javascript; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
    ".zip": "application/zip",
}
_HEADERS = {
    "Content-Security-Policy": f"{CONTENT_SECURITY_POLICY}; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "Vary": "Accept-Encoding",
    "X-Content-Type-Options": "nosniff",
}


class _Build(NamedTuple):
    """The engine's files, some also gzipped; or none, and the reason."""

    files: Mapping[str, bytes]
    gzipped: Mapping[str, bytes]
    reason: str | None = None


def add_site(app: web.Application) -> None:
    """Serve the page at `/`. Nothing is read or fetched until a browser asks."""
    site = _Site()
    app.router.add_get("/", site.page_file)
    app.router.add_get(f"/{{name:{INDEX}|{MANIFEST}|app-.+}}", site.page_file)
    app.router.add_get("/{name:(?:runtime|core)-.+}", site.engine_file)
    app.router.add_get(f"/{SERVICE_WORKER}", site.service_worker)
    app.router.add_get("/engine.json", site.engine_status)


class _Site:
    def __init__(self) -> None:
        self._build: Future[_Build] | None = None
        self._retry_at = float("inf")

    @cached_property
    def _engine(self) -> Engine:
        return Engine()

    @cached_property
    def _page(self) -> Page:
        return Page(self._engine, has_server=True)

    async def page_file(self, request: web.Request) -> web.Response:
        name = request.match_info.get("name", INDEX)
        return _respond(name, self._page.files.get(name))

    async def engine_file(self, request: web.Request) -> web.Response:
        name = request.match_info["name"]
        if name.split("/")[0] not in (self._engine.runtime, self._engine.core):
            raise web.HTTPNotFound
        build = await self._built()
        if build.reason:
            raise web.HTTPServiceUnavailable(text=build.reason)
        if name in build.gzipped and wants_gzip(request):
            response = _respond(name, build.gzipped[name])
            response.headers["Content-Encoding"] = "gzip"
            return response
        return _respond(name, build.files.get(name))

    async def service_worker(self, _: web.Request) -> web.Response:
        """Served even without an engine, so that it replaces an older release's."""
        build = await self._built()
        script = await asyncio.to_thread(self._page.service_worker, build.files)
        return _respond(SERVICE_WORKER, script)

    async def engine_status(self, _: web.Request) -> web.Response:
        """Answers once the engine is ready, or known to be out of reach."""
        reason = (await self._built()).reason
        status = {"available": reason is None, "reason": reason}
        return web.json_response(status, headers={"Cache-Control": "no-store"})

    async def _built(self) -> _Build:
        if self._build is None or time.monotonic() > self._retry_at:
            self._build, self._retry_at = Future(), float("inf")
            self._build.set_running_or_notify_cancel()  # so that no one visitor can cancel it
            # A daemon, since a slow download must not hold up the server's exit.
            threading.Thread(
                target=self._run, args=(self._engine, self._build), daemon=True
            ).start()
        return await asyncio.wrap_future(self._build)

    def _run(self, engine: Engine, outcome: Future[_Build]) -> None:
        try:
            files = engine.build(_log.info)
        except Exception as error:
            is_ours = isinstance(error, WilkinsonError)
            reason = str(error) if is_ours else "the server could not put it together; see its log"
            details = "\n".join([str(error), *getattr(error, "__notes__", ())])
            _log.warning("No in-browser engine: %s", details)
            self._retry_at = time.monotonic() + _RETRY_SECONDS
            outcome.set_result(_Build({}, {}, reason))
        else:
            plain = (name for name in files if not name.endswith(".zip"))
            outcome.set_result(_Build(files, {n: gzip.compress(files[n], 4) for n in plain}))


def _respond(name: str, content: bytes | None) -> web.Response:
    if content is None:
        raise web.HTTPNotFound
    # Directories are named for their content, so what is in them never changes.
    lifetime = "public, max-age=31536000, immutable" if "/" in name else "no-cache"
    media_type = _MEDIA_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
    return web.Response(
        body=content, headers=_HEADERS | {"Cache-Control": lifetime, "Content-Type": media_type}
    )
