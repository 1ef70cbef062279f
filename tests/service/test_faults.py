"""Workers and clients that fail, and a service that is stopped."""

import asyncio
import os
import re
import signal
import socket
import struct
import sys
import zlib
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import aiohttp
import pytest

from tests.parallel.tasks import eventually, running
from tests.service.clients import (
    FRANK_3,
    NETWORK,
    connect,
    encode,
    long_call,
    notification,
    request,
)
from tests.service.processes import PATIENCE, Server, ended


@pytest.fixture(scope="module")
def tight():
    flags = ("--max-queue", 2, "--max-stall-seconds", 1, "--max-order", 150)
    with Server("--workers", 1, "--max-message-bytes", 2**22, *flags) as started:
        yield started


async def until(condition):
    return await asyncio.to_thread(eventually, condition)


def posted(server, message, accept="application/json"):
    """A socket that has sent a POST, and has little room to receive."""
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    connection.settimeout(PATIENCE)
    connection.connect(("127.0.0.1", server.port))
    head = f"POST /rpc HTTP/1.1\r\nHost: localhost\r\nAccept: {accept}\r\n"
    body = encode(message)
    connection.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
    return connection


async def test_a_killed_worker_fails_its_own_call(client):
    (worker,) = await client.start_long_call("doomed")
    os.kill(worker, signal.SIGKILL)
    response = await client.response()
    assert (response["id"], response["error"]["code"]) == ("doomed", -32803)
    assert "died (SIGKILL)" in response["error"]["message"]
    assert (await client.result("complexDistance", matrix=FRANK_3))["status"] == "certified"


@pytest.mark.parametrize("transport", NETWORK)
async def test_a_client_that_hangs_up_takes_its_calls_along(server, transport):
    async with connect(server, transport) as client:
        workers = await client.start_long_call(1, workDoneToken=1)
        await client.send(long_call(2))
        await until(lambda: server.health()["queue"]["length"])
    await asyncio.to_thread(ended, workers)
    server.settle()


def test_a_connection_that_is_reset_takes_its_call_along(server):
    with posted(server, long_call(1)) as connection:
        workers = server.computing()
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    ended(workers)
    server.settle()


@pytest.mark.parametrize("transport", NETWORK)
async def test_one_client_cannot_cancel_another(server, transport):
    async with connect(server, transport) as one, connect(server, transport) as other:
        workers = await one.start_long_call(1)
        assert await other.is_silent_on(notification("$/cancelRequest", id=1))
        await other.exchange(request("shutdown", 2))
        await other.send(notification("exit"))
        await other.delivered()
        assert (await one.result("parseMatrix", matrix=FRANK_3))["order"] == 3
        assert all(map(running, workers))
    server.settle()


@pytest.mark.parametrize("transport", NETWORK)
async def test_a_full_queue_answers_busy_and_recovers(tight, transport):
    async with connect(tight, transport) as client:
        for id in range(3):
            await client.send(long_call(id))
        await until(lambda: tight.health()["queue"] == {"limit": 2, "length": 2})
        assert tight.health()["workers"]["busy"] == 1
        error = await client.error("gallery")
        assert (error["code"], error["data"]) == (-32000, {"limit": "max-queue", "maximum": 2})
        assert error["message"].startswith("busy")
        for id in (2, 1, 0):
            response = await client.exchange(notification("$/cancelRequest", id=id))
            assert (response["id"], response["error"]["code"]) == (id, -32800)
        assert "matrices" in await client.result("gallery")
    tight.settle()


async def test_a_websocket_client_that_stops_reading_is_dropped(tight):
    async with connect(tight) as deaf, connect(tight) as other:
        workers = await deaf.start_long_call(0, workDoneToken=0)

        async def flood():
            with pytest.raises(ConnectionError):
                for _ in range(100):  # Far more than the service will take without being read.
                    await deaf.send(request("initialize", "x" * 2**21))

        flooding = asyncio.create_task(flood())
        assert (await other.result("parseMatrix", matrix=FRANK_3))["order"] == 3
        await asyncio.wait_for(flooding, PATIENCE)
        await asyncio.to_thread(ended, workers)
    tight.settle()


def test_an_event_stream_that_is_not_read_is_dropped(tight):
    # Each report carries the token, so this one fills the buffers between the two.
    tight.settle()
    replaced = tight.health()["workers"]["replaced"]
    with posted(tight, long_call(1, workDoneToken="x" * 2**21), "text/event-stream"):
        # The call is soon over, and a look at whether it runs could miss it.
        eventually(lambda: tight.health()["workers"]["replaced"] > replaced)
        tight.settle()


def test_a_body_that_stops_coming_is_refused(tight):
    with socket.create_connection(("127.0.0.1", tight.port), PATIENCE) as connection:
        connection.sendall(b"POST /rpc HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{")
        assert connection.recv(4096).startswith(b"HTTP/1.1 408")


async def test_flags_set_the_limits(tight):
    async with connect(tight) as client:
        error = await client.error("parseMatrix", matrix={"gallery": "frank", "n": 151})
        assert (error["data"]["limit"], error["data"]["maximum"]) == ("max-order", 150)
        assert (await client.result("initialize"))["limits"]["maxQueue"] == 2


def test_a_websocket_frame_far_too_long_closes_with_the_name_of_the_limit(tight):
    with socket.create_connection(("127.0.0.1", tight.port), PATIENCE) as connection:
        connection.sendall(
            b"GET /rpc HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
            b"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
        )
        incoming = connection.makefile("rb")
        while incoming.readline() != b"\r\n":
            pass
        # The header of a masked text frame of 1 GiB.
        connection.sendall(struct.pack("!BBQI", 0x81, 0xFF, 2**30, 0))
        opcode, length, code = struct.unpack("!BBH", incoming.read(4))
        assert (opcode, code) == (0x88, 1009)
        assert incoming.read(length - 2) == b"max-message-bytes = 4194304"


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak of memory in /proc")
def test_a_compressed_body_is_inflated_no_further_than_the_limit():
    def peak_mib():
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        return int(re.search(r"VmHWM:\s*(\d+) kB", status)[1]) // 1024

    packer = zlib.compressobj(wbits=31)
    body = b"".join(packer.compress(b" " * 2**20) for _ in range(200)) + packer.flush()
    with Server("--workers", 1, "--max-message-bytes", 2**20) as server:
        before = peak_mib()
        with closing(HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE)) as connection:
            connection.request("POST", "/rpc", body, {"Content-Encoding": "gzip"})
            assert connection.getresponse().status == 413
        server.health()
        assert peak_mib() - before < 20


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
async def test_stopping_answers_the_calls_and_leaves_no_orphan(number):
    with Server("--workers", 1) as server:
        async with connect(server) as socket, connect(server, "post") as post:
            await socket.start_long_call(1)
            await post.send(long_call(2))
            await until(lambda: server.health()["queue"]["length"])
            family = server.descendants()
            server.process.send_signal(number)
            for client in (socket, post):
                assert (await client.response())["error"]["code"] == -32802
            farewell = await socket.socket.receive()
            assert (farewell.type, farewell.data) == (aiohttp.WSMsgType.CLOSE, 1001)
        assert server.process.wait(PATIENCE) == 0
        ended(family)
        assert server.log() == ""


def test_killing_the_service_outright_leaves_no_orphan(tmp_path):
    environment = {"TMPDIR": str(tmp_path)}  # Killed, it cannot remove its temporary folder.
    with Server("--workers", 1, environment=environment) as server, posted(server, long_call(1)):
        server.computing()
        family = server.descendants()
        server.process.kill()
        ended(family)
