"""`shutdown`, `exit`, and the ways in which a conversation on standard input and output ends."""

import io
import json
import os

import aiohttp
import pytest

from tests.service.clients import (
    FRANK_3,
    NETWORK,
    Stdio,
    connect,
    framed,
    long_call,
    notification,
    read_frame,
    request,
)
from tests.service.processes import PATIENCE, Service, ended

SHUTDOWN = {"jsonrpc": "2.0", "id": "bye", "method": "shutdown", "params": None}
DISTANCE = request("complexDistance", "d", matrix=FRANK_3)


def piped(content, *flags, **options):
    """The exit status, and each id's result or error code."""
    with Service("stdio", "--workers", 1, *flags, **options) as service:
        output = io.BytesIO(service.process.communicate(content, PATIENCE)[0])
    responses = map(json.loads, iter(lambda: read_frame(output), None))
    outcomes = {r["id"]: r["error"]["code"] if "error" in r else r["result"] for r in responses}
    return service.process.returncode, outcomes


async def test_shutdown_waits_for_calls_and_refuses_more_and_exit_closes_the_socket(server):
    async with connect(server) as client:
        await client.start_long_call(1)
        await client.send(SHUTDOWN)
        assert (await client.error("gallery"))["code"] == -32600
        assert (await client.exchange("{"))["error"]["code"] == -32700
        assert (await client.exchange(notification("$/cancelRequest", id=1)))["id"] == 1
        assert await client.response() == {"jsonrpc": "2.0", "id": "bye", "result": None}
        await client.send(notification("exit"))
        farewell = await client.socket.receive(PATIENCE)
        assert (farewell.type, farewell.data) == (aiohttp.WSMsgType.CLOSE, 1000)
    assert server.health()["status"] == "ok"


def test_a_whole_conversation_can_be_piped_in_with_the_flags_that_lsp_clients_add():
    messages = (DISTANCE, SHUTDOWN, request("gallery", "late"), notification("exit"))
    flags = ("--stdio", f"--clientProcessId={os.getpid()}")
    status, outcomes = piped(b"".join(map(framed, messages)), *flags)
    assert (status, outcomes["bye"], outcomes["late"]) == (0, None, -32600)
    assert outcomes["d"]["status"] == "certified"


@pytest.mark.parametrize("transport", NETWORK)
async def test_after_shutdown_every_request_is_invalid_whatever_else_is_wrong(server, transport):
    faulty = [request("absent", 1), request("$/absent", 2), request("gallery", 3, absent=1)]
    async with connect(server, transport) as client:
        responses = await client.exchange([*faulty, SHUTDOWN, *faulty, SHUTDOWN])
    codes = [response.get("error", {}).get("code") for response in responses]
    assert codes == [-32601, -32601, -32602, None, -32600, -32600, -32600, -32600]
    assert responses[0]["error"] == {
        "code": -32601,
        "message": "Method not found",
        "data": "absent",
    }


def test_the_end_of_input_lets_calls_finish_and_headers_may_vary(tmp_path):
    # The workers must not import from the working directory.
    (tmp_path / "flint.py").write_text("raise SystemExit")
    body = json.dumps(DISTANCE | {"id": "λ"}, ensure_ascii=False).encode()
    head = b"content-type: application/vscode-jsonrpc; charset=utf-8\r\ncontent-length:%d\n\n"
    status, outcomes = piped(head % len(body) + body + b"\r\n", cwd=tmp_path)
    assert (status, outcomes["λ"]["status"]) == (0, "certified")


def test_exit_without_shutdown_cancels_and_is_a_failure():
    assert piped(framed(long_call(1)) + framed(notification("exit"))) == (1, {1: -32800})


@pytest.mark.parametrize("rest", [b'{"jsonrpc": "2.0"}\n', b"Content-Length: 99\r\n\r\n{"])
def test_broken_framing_is_answered_and_ends_the_conversation(rest):
    status, outcomes = piped(framed(DISTANCE) + rest)
    assert (status, outcomes[None], outcomes["d"]["status"]) == (1, -32700, "certified")


async def test_sigterm_answers_the_calls_and_leaves_no_orphan():
    with Service("stdio", "--workers", 1) as service:
        client = Stdio(service)
        await client.result("initialize")
        await client.start_long_call(1)
        family = service.descendants()
        service.process.terminate()
        assert (await client.response())["error"]["code"] == -32802
        assert service.process.wait(PATIENCE) == 0
        ended(family)


def test_a_vanished_client_ends_the_service_and_its_workers():
    with Service("stdio", "--workers", 1) as service:
        service.process.stdin.write(framed(request("gallery", 0)) + framed(long_call(1)))
        service.process.stdin.flush()
        read_frame(service.process.stdout)
        service.computing()
        family = service.descendants()
        service.process.stdin.close()
        service.process.stdout.close()
        service.process.wait(PATIENCE)
        ended(family)
