"""The protocol, whatever the transport: dispatch, progress, cancellation and the lifecycle."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from decimal import Decimal
from functools import partial
from typing import Any

from jsonrpcserver import Error, Result, Success, async_dispatch_to_serializable

from wilkinson.errors import WilkinsonError
from wilkinson.methods import METHODS, ProgressReporter, dumps, error_object
from wilkinson.methods.wire import (
    InvalidRequestError,
    ParseError,
    RequestCancelledError,
    UnknownMethodError,
)
from wilkinson_server.service.backend import Backend
from wilkinson_server.service.outbox import Outbox
from wilkinson_server.service.requests import Message, Request
from wilkinson_server.workers.job import Job

log = logging.getLogger(__name__)

FAREWELL_SECONDS = 1

_TICK_SECONDS = 0.1


class Calls(dict[Job, Request]):
    """The unanswered calls that a cancellation can reach."""


class Session:
    """One client's conversation. Without an outbox, there is no progress: use `answer` alone."""

    def __init__(
        self, backend: Backend, outbox: Outbox | None = None, calls: Calls | None = None
    ) -> None:
        self.is_shut_down = False
        self.was_aborted = False  # By `exit` without `shutdown`.
        self._backend = backend
        self._outbox = outbox
        self._calls = Calls() if calls is None else calls
        self._computing: set[asyncio.Task[Any]] = set()
        self._replies: set[asyncio.Task[None]] = set()
        self._over = asyncio.Event()

    async def wind_up(self, stop: asyncio.Event) -> None:
        """An end for `converse`: stop the service's calls, and allow a moment to say so."""
        await stop.wait()
        await self._backend.pool.close()
        self._over.set()
        await asyncio.sleep(FAREWELL_SECONDS)

    async def converse(self, messages: AsyncIterator[Message], *ends: Awaitable[object]) -> None:
        """Answer messages until they end or `exit` comes, and then finish what is in hand.

        Losing the client, or any of `ends`, stops the work in hand instead.
        """
        assert self._outbox is not None
        try:
            await _first_of(self._talk(messages, self._outbox), self._outbox.deliver(), *ends)
        finally:
            for reply in self._replies:
                reply.cancel()

    async def _talk(self, messages: AsyncIterator[Message], outbox: Outbox) -> None:
        async def reply_to(message: Message) -> None:
            if (response := await self.answer(message)) is not None:
                outbox.put(response)

        async def listen() -> None:
            async for message in messages:
                reply = asyncio.create_task(reply_to(message))
                self._replies.add(reply)
                reply.add_done_callback(self._replies.discard)
                del message
                # Messages that have already arrived would otherwise keep other clients waiting.
                await asyncio.sleep(0)
                await outbox.room()

        await _first_of(listen(), self._over.wait())
        await asyncio.gather(*self._replies)
        await outbox.flush()

    async def answer(self, message: Message) -> bytes | None:
        """The response, if one is due. Requests take effect in the order in which they came."""
        responses = await asyncio.gather(*map(self._dispatch, message.requests))
        body = b",".join(_encode(response) for response in responses if response is not None)
        return (b"[%b]" % body if message.is_batch else body) if body else None

    async def _dispatch(self, request: Request) -> Any:
        envelope: Any = {"method": request.method, "params": [request]}
        if not request.is_notification:
            envelope["id"] = request.id
        methods: Any = {request.method: _handle}
        return await async_dispatch_to_serializable(
            envelope,
            methods,
            context=self,
            deserializer=lambda parsed: parsed,
            validator=lambda checked: checked,
        )

    async def _compute(self, request: Request) -> bytes | None:
        if request.is_notification:
            return None  # No method has an effect, so there is nothing to do.
        reporter = ProgressReporter(partial(self._notify, request.token))
        watcher = None if request.token is None else self._outbox
        job = Job(request.work, reporter.record if watcher else None, request.time_limit)
        self._backend.pool.submit(job)
        self._calls[job] = request
        task = asyncio.current_task()
        assert task is not None
        self._computing.add(task)
        try:
            if watcher:
                reporter.begin(request.method)
                while not (await asyncio.wait([job.result], timeout=_TICK_SECONDS))[0]:
                    if watcher.is_empty:  # For a slow client, reports merge meanwhile.
                        reporter.tick()
                reporter.end()
            return await job.result
        finally:
            self._computing.remove(task)
            del self._calls[job]
            self._backend.pool.stop(job)

    def _notify(self, token: object, value: dict[str, Any]) -> None:
        assert self._outbox is not None
        params = {"token": token, "value": value}
        notification = {"jsonrpc": "2.0", "method": "$/progress", "params": params}
        self._outbox.put(dumps(notification).encode())

    async def _initialize(self, request: Request) -> dict[str, Any]:
        return self._backend.introduction()

    async def _cancel_by_id(self, request: Request) -> None:
        self._cancel(lambda call: request.target is not None and call.id == request.target)

    async def _cancel_by_token(self, request: Request) -> None:
        self._cancel(lambda call: request.target is not None and call.token == request.target)

    def _cancel(self, is_meant: Callable[[Request], bool]) -> None:
        for job, call in self._calls.items():
            if is_meant(call):
                self._backend.pool.stop(job, RequestCancelledError("Request cancelled"))

    async def _shut_down(self, request: Request) -> None:
        self.is_shut_down = True
        if self._computing:
            await asyncio.wait(self._computing)

    async def _exit(self, request: Request) -> None:
        if not self.is_shut_down:
            self.is_shut_down = self.was_aborted = True
            self._cancel(lambda call: True)
        self._over.set()


_Handler = Callable[[Session, Request], Awaitable[Any]]

_AFTER_SHUTDOWN: dict[str, _Handler] = {
    "exit": Session._exit,
    "$/cancelRequest": Session._cancel_by_id,
    "window/workDoneProgress/cancel": Session._cancel_by_token,
}
_HANDLERS: dict[str, _Handler] = {
    **dict.fromkeys(METHODS, Session._compute),
    "initialize": Session._initialize,
    "shutdown": Session._shut_down,
    **_AFTER_SHUTDOWN,
}


async def _handle(session: Session, request: Request) -> Result:
    """Every method, for jsonrpcserver: left to itself it would send any exception's text."""
    if isinstance(request.error, ParseError | InvalidRequestError):
        return _failure(request.error)
    # As LSP has it, this comes before any fault in the method or its parameters.
    if session.is_shut_down and request.method not in _AFTER_SHUTDOWN:
        return _failure(InvalidRequestError("Invalid Request: it comes after shutdown"))
    if request.error:
        return _failure(request.error)
    if request.method not in _HANDLERS:
        return Error(UnknownMethodError.code, "Method not found", request.method)
    try:
        return Success(await _HANDLERS[request.method](session, request))
    except Exception as error:
        if not isinstance(error, WilkinsonError):
            log.exception("internal error in %s", request.method)
        return _failure(error)


def _failure(error: Exception) -> Result:
    return Error(**error_object(error))


def _encode(response: dict[str, Any]) -> bytes:
    """A worker's result is JSON already, and goes in as it is."""
    kind = "result" if "result" in response else "error"
    content, id_ = response[kind], response["id"]
    return b'{"jsonrpc":"2.0","id":%b,"%b":%b}' % (
        (str(id_) if isinstance(id_, Decimal) else dumps(id_)).encode(),
        kind.encode(),
        content if isinstance(content, bytes) else dumps(content).encode(),
    )


async def _first_of(*awaitables: Awaitable[object]) -> None:
    """Wait for one to finish, and cancel the others."""
    tasks = [asyncio.ensure_future(each) for each in awaitables]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in done:
            task.result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
