"""The network transports at `/rpc` (POST, server-sent events, WebSocket), and `/health`."""

import asyncio
from collections.abc import AsyncIterator, Awaitable
from contextlib import suppress
from typing import Any
from weakref import WeakValueDictionary

from aiohttp import WSCloseCode, WSMsgType, hdrs, web

from wilkinson.methods.wire import InvalidRequestError
from wilkinson_server.negotiation import EVENT_STREAM, wants_events
from wilkinson_server.service.backend import Backend
from wilkinson_server.service.guard import SESSION_HEADER, Guard, refusal
from wilkinson_server.service.outbox import Outbox
from wilkinson_server.service.requests import Message
from wilkinson_server.service.session import FAREWELL_SECONDS, Calls, Session

_NO_STORE = {"Cache-Control": "no-store"}
# Keeps a proxy from taking a quiet stream for a dead one.
_COMMENT_SECONDS = 15


def make_app(backend: Backend, guard: Guard) -> web.Application:
    app = web.Application()
    guard.install(app)
    endpoint = _Endpoint(backend)
    app.router.add_post("/rpc", endpoint.post)
    app.router.add_get("/rpc", endpoint.websocket)
    app.router.add_get("/health", endpoint.health)
    app.on_shutdown.append(endpoint.stop)
    return app


class _Endpoint:
    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._bounds = backend.bounds
        self._named: WeakValueDictionary[str, Calls] = WeakValueDictionary()
        self._stopping = asyncio.Event()

    async def health(self, request: web.Request) -> web.Response:
        return web.json_response(self._backend.health(), headers=_NO_STORE)

    async def stop(self, app: web.Application) -> None:
        await self._backend.pool.close()
        self._stopping.set()

    async def post(self, request: web.Request) -> web.StreamResponse:
        try:
            content = await self._body(request)
        except TimeoutError:
            return refusal(408, self._bounds.refusal("max_stall_seconds", "a pause in the body"))
        except web.RequestPayloadError:
            return refusal(400, InvalidRequestError("Invalid Request: the body is corrupt"))
        status = 413 if len(content) > self._bounds.max_message_bytes else 200
        message = await self._backend.read(content)
        del content
        # Ids are the client's own, so only POSTs that name the same session can cancel each other.
        name = request.headers.get(SESSION_HEADER)
        calls = self._named.setdefault(name, Calls()) if name else None
        if status == 200 and message.needs_response and wants_events(request):
            return await self._stream(request, message, calls)
        body = await Session(self._backend, calls=calls).answer(message)
        if body is None:
            return web.Response(status=204)
        response = web.Response(
            body=body, status=status, content_type="application/json", headers=_NO_STORE
        )
        with suppress(OSError):
            await response.prepare(request)
            await self._send(request, response.write_eof())
        return response

    async def _body(self, request: web.Request) -> bytes:
        """The body, or enough of it to be too long."""
        content = bytearray()
        while len(content) <= self._bounds.max_message_bytes and not request.content.at_eof():
            async with asyncio.timeout(self._bounds.max_stall_seconds):
                content += await request.content.readany()
        return bytes(content)

    async def _stream(
        self, request: web.Request, message: Message, calls: Calls | None
    ) -> web.StreamResponse:
        response = web.StreamResponse(headers=_NO_STORE | {"X-Accel-Buffering": "no"})
        response.content_type = EVENT_STREAM

        async def only_message() -> AsyncIterator[Message]:
            yield message

        async def comments() -> None:
            while True:
                await asyncio.sleep(_COMMENT_SECONDS)
                if outbox.is_empty:
                    await response.write(b":\n\n")

        outbox = Outbox(lambda text: self._send(request, response.write(b"data: %b\n\n" % text)))
        with suppress(OSError):
            await response.prepare(request)
            await Session(self._backend, outbox, calls).converse(only_message(), comments())
        return response

    async def websocket(self, request: web.Request) -> web.StreamResponse:
        socket = _WebSocket(
            protocols=["wilkinson"],
            compress=False,  # It would run on the event loop.
            # Up to here a message is refused with an answer; beyond, by closing the connection.
            max_msg_size=2 * self._bounds.max_message_bytes + 1,
            timeout=FAREWELL_SECONDS,
        )
        socket.too_big = f"max-message-bytes = {self._bounds.max_message_bytes}".encode()
        if hdrs.UPGRADE not in request.headers:
            response = refusal(405, InvalidRequestError("POST a request here, or open a WebSocket"))
            response.headers[hdrs.ALLOW] = "POST"
            return response
        await socket.prepare(request)
        closed = asyncio.Event()

        async def messages() -> AsyncIterator[Message]:
            async for frame in socket:
                if frame.type is WSMsgType.TEXT:
                    yield await self._backend.read(frame.data.encode())
                elif frame.type is WSMsgType.BINARY:
                    yield await self._backend.read(frame.data)
            closed.set()

        outbox = Outbox(lambda text: self._send(request, socket.send_frame(text, WSMsgType.TEXT)))
        session = Session(self._backend, outbox)
        await session.converse(messages(), closed.wait(), session.wind_up(self._stopping))
        code = WSCloseCode.GOING_AWAY if self._stopping.is_set() else WSCloseCode.OK
        with suppress(OSError):
            await self._send(request, socket.close(code=code))
        return socket

    async def _send(self, request: web.Request, writing: Awaitable[object]) -> None:
        """Write, and drop a client that takes nothing for `max_stall_seconds`."""
        transport, loop = request.transport, asyncio.get_running_loop()
        timer: asyncio.TimerHandle

        def check(before: int | None) -> None:
            nonlocal timer
            if transport is None:
                return
            if (unsent := transport.get_write_buffer_size()) == before:
                transport.abort()
            else:
                timer = loop.call_later(self._bounds.max_stall_seconds, check, unsent)

        timer = loop.call_later(0, check, None)  # Only if the write has to wait.
        try:
            await writing
        finally:
            timer.cancel()


class _WebSocket(web.WebSocketResponse):
    """Names the limit when aiohttp closes the connection on a message that is too long."""

    too_big = b""

    async def close(self, *, code: int = WSCloseCode.OK, **options: Any) -> bool:
        if code == WSCloseCode.MESSAGE_TOO_BIG:
            options["message"] = self.too_big
        return await super().close(code=code, **options)
