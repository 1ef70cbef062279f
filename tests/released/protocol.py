"""What a client can rely on, as a running service shows it."""

import json
import tempfile
from contextlib import closing
from http.client import HTTPConnection

from tests.service.clients import request
from tests.service.processes import PATIENCE, Server

_LIFECYCLE = ("initialize", "$/cancelRequest", "window/workDoneProgress/cancel", "shutdown", "exit")
_FILES = ("", "index.html", "manifest.webmanifest", "service-worker.js", "engine.json", "health")
_UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    "Sec-WebSocket-Protocol": "wilkinson",
}
_PROSE = ("description", "summary", "title", "message", "pattern")


def observe():
    """The service's OpenRPC document, and what that leaves out."""
    # Without Node on the path, the page's files are served without an engine being built.
    with (
        tempfile.TemporaryDirectory() as empty,
        Server("--workers", 1, environment={"PATH": empty, "WILKINSON_CACHE": empty}) as server,
    ):
        discovered = _ask(server, "POST", "rpc", request("rpc.discover", 1))["body"]["result"]
        lifecycle = _ask(server, "POST", "rpc", [request(name, name) for name in _LIFECYCLE])
        watched = request("complexDistance", 1, matrix="[1 1; 0 2]", workDoneToken=1)
        events = _ask(server, "POST", "rpc", watched, {"Accept": "text/event-stream"})
        routes = {f"GET /{name}": _ask(server, "GET", name) for name in _FILES}
        routes["GET /rpc"] = _ask(server, "GET", "rpc", headers=_UPGRADE)
    routes |= {
        "POST /rpc": lifecycle | {"body": None},
        "POST /rpc, events": events | {"body": None},
    }
    observed = {name: route | {"body": _shape(route["body"])} for name, route in routes.items()}
    observed |= {each.pop("id"): _shape(each) for each in lifecycle["body"]}
    observed["notifications"] = sorted({each["method"] for each in events["body"][:-1]})
    return observed, _without_prose(discovered)


def _ask(server, verb, path, message=None, headers=None):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE)) as connection:
        connection.request(verb, f"/{path}", message and json.dumps(message), headers or {})
        response = connection.getresponse()
        kind, body = response.headers.get_content_type(), None
        if response.status == 101:
            kind = response.headers["Sec-WebSocket-Protocol"]
        elif kind == "application/json":
            body = json.load(response)
        elif kind == "text/event-stream":
            body = [json.loads(line[5:]) for line in response if line.startswith(b"data:")]
        return {"status": response.status, "type": kind, "body": body}


def _shape(value):
    if isinstance(value, dict):
        return {name: _shape(member) for name, member in value.items()}
    return type(value).__name__


def _without_prose(node):
    if isinstance(node, list):
        return [_without_prose(member) for member in node]
    if not isinstance(node, dict):
        return node
    # A property may be named `title` too, and then its value is a schema.
    return {
        key: _without_prose(member)
        for key, member in node.items()
        if not (key in _PROSE and isinstance(member, str))
        and not (key == "errors" and isinstance(member, list))
    }


def methods(document):
    """The document's promises, whatever its schemas are named."""
    schemas = document["components"]["schemas"]

    def options(schema):
        if "$ref" in schema:
            return options(schemas[schema["$ref"].rpartition("/")[2]])
        return (
            [x for each in schema["anyOf"] for x in options(each)]
            if "anyOf" in schema
            else [schema]
        )

    def inner(schema):
        parts = {"[]": schema.get("items"), "{}": schema.get("additionalProperties")}
        return {k: v for k, v in parts.items() if isinstance(v, dict)} | schema.get(
            "properties", {}
        )

    def taken(schema):
        """More forms and values may be taken. An object's form is known by what it requires."""
        return {
            " ".join([each.get("type", "any"), *sorted(each.get("required", ()))]): {
                "values": each.get("enum", []),
                "least": each.get("minimum"),
                "parts": {name: taken(part) for name, part in inner(each).items()},
            }
            for each in options(schema)
        }

    def given(schema):
        """More members and values may be given, but no other type."""
        forms = options(schema)
        always = [set(each.get("required", ())) for each in forms if each.get("type") == "object"]
        return {
            "type": " or ".join(sorted({each.get("type", "any") for each in forms})),
            "values": [value for each in forms for value in each.get("enum", ())],
            "always": sorted(set.intersection(*always)) if always else [],
            "parts": {name: given(part) for each in forms for name, part in inner(each).items()},
        }

    def method(entry):
        params = {each["name"]: each for each in entry["params"]}
        return {
            "params": {name: taken(each["schema"]) for name, each in params.items()},
            "defaults": {name: each["schema"].get("default") for name, each in params.items()},
            "needs": [name for name, each in params.items() if each["required"]],
            "result": given(entry["result"]["schema"]),
        }

    return {
        **{entry["name"]: method(entry) for entry in document["methods"]},
        **{name: given(schema) for name, schema in document["x-notifications"].items()},
        "errors": [error["code"] for error in document["components"]["errors"].values()],
    }
