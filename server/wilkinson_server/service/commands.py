"""`wilkinson serve` and `wilkinson stdio`."""

import argparse
import asyncio
import os
import signal
import socket
from contextlib import AbstractAsyncContextManager, suppress
from dataclasses import fields

from aiohttp import web

from wilkinson.errors import InputError, WilkinsonError
from wilkinson_server.cli.limits import add_limit_arguments, limits_from, positive_integer
from wilkinson_server.parallel import usable_cores
from wilkinson_server.service.authority import Authority
from wilkinson_server.service.backend import Backend, open_backend
from wilkinson_server.service.guard import Guard, is_loopback, normal_origin
from wilkinson_server.service.http import make_app
from wilkinson_server.service.limits import ServiceLimits
from wilkinson_server.service.log import start_log
from wilkinson_server.service.session import FAREWELL_SECONDS
from wilkinson_server.service.stdio import Streams, converse
from wilkinson_server.site.routes import add_site

DEFAULT_PORT = 8765
TOKEN_VARIABLE = "WILKINSON_TOKEN"

# A peer that vanishes without a word, as when its cable is pulled, is noticed within a minute.
_KEEPALIVE = {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}


def add_serve_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on; any but loopback needs a token (default: %(default)s)",
    )
    parser.add_argument(
        "--port", type=_port, default=DEFAULT_PORT, help="0 picks a free one (default: %(default)s)"
    )
    parser.add_argument(
        "--token", help=f"the secret that clients must send (default: ${TOKEN_VARIABLE})"
    )
    parser.add_argument(
        "--allow-origin",
        type=_origin,
        action="append",
        default=[],
        metavar="ORIGIN",
        help="let pages from here, such as https://example.org, use the service; may be repeated",
    )
    parser.add_argument(
        "--allow-host",
        type=_authority,
        action="append",
        default=[],
        metavar="NAME[:PORT]",
        help="answer to this host name, as behind a proxy; may be repeated",
    )
    _add_backend_arguments(parser)


def add_stdio_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("added by LSP clients, and ignored")
    group.add_argument("--stdio", action="store_true", help="there is no other channel")
    group.add_argument(
        "--clientProcessId", metavar="PID", help="the service ends when its output is closed"
    )
    _add_backend_arguments(parser)


def _add_backend_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("running")
    group.add_argument(
        "--workers",
        type=positive_integer,
        default=usable_cores(),
        metavar="N",
        help="the processes to compute in (default: one for each core)",
    )
    group.add_argument(
        "--scheduler", metavar="ADDRESS", help="run the parallel parts on this Dask cluster"
    )
    group = parser.add_argument_group("limits of the service", "The greatest number of:")
    for limit in fields(ServiceLimits):
        meaning = f"{limit.metadata['meaning']} (default: %(default)s)"
        flag = f"--{limit.name.replace('_', '-')}"
        group.add_argument(
            flag, type=positive_integer, default=limit.default, metavar="N", help=meaning
        )
    add_limit_arguments(parser)


def serve(args: argparse.Namespace) -> int:
    guard = Guard(_token(args), frozenset(args.allow_origin), frozenset(args.allow_host))

    async def run(listener: socket.socket) -> None:
        stop = _stop_signal()
        async with _backend(args) as backend:
            app = make_app(backend, guard)
            add_site(app)
            # Cancelling the handler of a lost connection is what stops its calls.
            runner = web.AppRunner(
                app, handler_cancellation=True, access_log=None, shutdown_timeout=FAREWELL_SECONDS
            )
            await runner.setup()
            try:
                await web.SockSite(runner, listener, backlog=1024).start()
                print(f"Serving on {_address(listener)}", flush=True)
                await stop.wait()
            finally:
                await runner.cleanup()

    with _listen(args.host, args.port) as listener:
        asyncio.run(run(listener))
    return 0


def stdio(args: argparse.Namespace) -> int:
    streams = Streams()

    async def run() -> int:
        stop = _stop_signal()
        async with _backend(args) as backend:
            return await converse(backend, streams, stop)

    return asyncio.run(run())


def _backend(args: argparse.Namespace) -> AbstractAsyncContextManager[Backend]:
    start_log()
    bounds = ServiceLimits(*(getattr(args, limit.name) for limit in fields(ServiceLimits)))
    return open_backend(limits_from(args), bounds, args.workers, args.scheduler)


def _stop_signal() -> asyncio.Event:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):  # On Windows, where Ctrl-C cancels the task instead.
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    return stop


def _token(args: argparse.Namespace) -> str | None:
    # Taken out of the environment, which the workers inherit.
    inherited = os.environ.pop(TOKEN_VARIABLE, None) or None
    token: str | None = inherited if args.token is None else args.token
    if token is None and not is_loopback(args.host):
        raise InputError(
            f"listening on {args.host or 'every address'} needs a token: "
            f"set {TOKEN_VARIABLE}, or give --token"
        )
    if token is not None and not (token and all("!" <= character <= "~" for character in token)):
        raise InputError("the token must be printable ASCII, without spaces, and not empty")
    return token


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown host"
        raise WilkinsonError(f"cannot listen on {host}, port {port}: {cause}") from None
    for name, value in _KEEPALIVE.items():
        if hasattr(socket, name):
            listener.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
    return listener


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def _port(text: str) -> int:
    if not (text.isdecimal() and len(text) <= 5 and int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"must be a number from 0 to 65535, not {text!r}")
    return int(text)


def _authority(text: str) -> Authority:
    # An IPv6 address needs no brackets where it has no port.
    found = Authority.parse(text) or Authority.parse(f"[{text}]" if text.count(":") > 1 else "")
    if found is None:
        raise argparse.ArgumentTypeError(
            f"must be like example.org or example.org:8443, not {text!r}"
        )
    return found


def _origin(text: str) -> str:
    try:
        return text if text in ("*", "null") else normal_origin(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"must be like https://example.org or http://localhost:3000, not {text!r}"
        ) from None
