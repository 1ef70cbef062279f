"""Splits a message into requests, and refuses what can be refused without computing.

jsonrpcserver would fail a whole batch for one bad member, lose the id of a bad request, and round
decimals. So it is given only requests that have passed through here.
"""

import pickle
import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from wilkinson.errors import InputError, WilkinsonError
from wilkinson.limits import Limits
from wilkinson.methods import METHODS, call, loads
from wilkinson.methods.parameters import WORK_DONE_TOKEN
from wilkinson.methods.wire import InvalidRequestError
from wilkinson_server.service.limits import ServiceLimits

Id = int | Decimal | str | None

HEAD_BYTES = 512
"""How much of a message that is too long `too_long` looks at."""

_LEADING_ID = re.compile(
    rb'\s*\{(?:\s*"(?:jsonrpc|method)"\s*:\s*"[^"\\]*"\s*,)*'
    rb'\s*"id"\s*:\s*(0|-?[1-9]\d*|"[ !#-\[\]-~]*")\s*,'
)
_LONGEST_NAME = 100
# LSP gives these no parameters, which some of its clients write as null.
_VOID = ("shutdown", "exit")


@dataclass(frozen=True)
class Request:
    """A request with its `error`; or a call's `work` for the pool; or a protocol method's `target`.

    It holds nothing that is slow to unpickle, as a long message is read in another process.
    """

    id: Id = None
    is_notification: bool = False
    method: str = ""
    error: WilkinsonError | None = None
    work: bytes = b""
    token: int | str | None = None
    time_limit: float | None = None
    target: Id = None


@dataclass(frozen=True)
class Message:
    requests: tuple[Request, ...]
    is_batch: bool = False

    @property
    def needs_response(self) -> bool:
        return not all(request.is_notification for request in self.requests)


def refused(error: WilkinsonError, head: bytes = b"") -> Message:
    """A message that cannot be read. Its id is kept if it leads, lest the caller wait for ever."""
    found = _LEADING_ID.match(head[:HEAD_BYTES])
    return Message((Request(loads(found[1]) if found else None, error=error),))


def too_long(head: bytes, bounds: ServiceLimits) -> Message:
    return refused(bounds.refusal("max_message_bytes", "the message"), head)


def read_message(content: bytes, bounds: ServiceLimits, limits: Limits) -> Message:
    try:
        parsed = loads(content)
    except WilkinsonError as error:
        if "limit" in error.data:
            return refused(bounds.refusal("max_nesting", "the nesting"), content)
        return refused(error)
    if not isinstance(parsed, list):
        return Message((_read_request(parsed, bounds, limits),))
    if not parsed:
        return refused(InvalidRequestError("Invalid Request: the batch is empty"))
    if len(parsed) > bounds.max_batch_length:
        return refused(bounds.refusal("max_batch_length", f"a batch of {len(parsed)}"))
    return Message(tuple(_read_request(each, bounds, limits) for each in parsed), is_batch=True)


def _read_request(member: Any, bounds: ServiceLimits, limits: Limits) -> Request:
    if fault := _envelope_fault(member):
        known_id = _as_id(member.get("id")) if isinstance(member, dict) else None
        return Request(known_id, error=InvalidRequestError(f"Invalid Request: {fault}"))
    request = Request(member.get("id"), "id" not in member, member["method"][:_LONGEST_NAME])
    params = member.get("params")
    try:
        if _is_deeper(member, bounds.max_nesting):
            raise bounds.refusal("max_nesting", "the nesting")
        if request.method in METHODS:
            return _with_work(request, params, limits)
    except RecursionError:
        return replace(request, error=InputError("params are nested too deeply"))
    except WilkinsonError as error:
        return replace(request, error=error)
    if isinstance(params, dict):
        return replace(request, target=_as_id(params.get("id", params.get("token"))))
    return request


def _with_work(request: Request, params: Any, limits: Limits) -> Request:
    arguments = METHODS[request.method].arguments(params, limits)
    token = params.get("workDoneToken") if params else None
    return replace(
        request,
        work=pickle.dumps(partial(call, request.method, params)),
        token=None if token is None else WORK_DONE_TOKEN.read("workDoneToken", token, limits),
        time_limit=arguments.get("time_limit"),
    )


def _envelope_fault(member: Any) -> str | None:
    if not isinstance(member, dict):
        return "a request must be an object"
    if member.get("jsonrpc") != "2.0":
        return 'jsonrpc must be "2.0"'
    if not isinstance(member.get("method"), str):
        return "method must be a string"
    if _as_id(member.get("id")) is not member.get("id"):
        return "id must be a string, a number or null"
    params = member.get("params", [])
    if not isinstance(params, list | dict) and not (params is None and member["method"] in _VOID):
        return "params must be an object or an array"
    return None


def _as_id(value: Any) -> Id:
    return value if type(value) in (int, Decimal, str) else None


def _is_deeper(value: Any, levels: int) -> bool:
    containers = [value]
    for _ in range(levels):
        containers = [
            inner
            for outer in containers
            for inner in (outer.values() if type(outer) is dict else outer)
            if type(inner) is list or type(inner) is dict
        ]
        if not containers:
            return False
    return True
