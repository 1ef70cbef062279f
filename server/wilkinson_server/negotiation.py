"""What a client accepts, by the weights in its headers (RFC 9110, section 12)."""

from aiohttp import hdrs, web

EVENT_STREAM = "text/event-stream"


def wants_events(request: web.Request) -> bool:
    """Only if asked for by name, and JSON is not preferred: `*/*` is what every client sends."""
    weights = _weights(request, hdrs.ACCEPT)
    events = _weight(weights, EVENT_STREAM)
    return events > 0 and events >= _weight(weights, "application/json", "application/*", "*/*")


def wants_gzip(request: web.Request) -> bool:
    weights = _weights(request, hdrs.ACCEPT_ENCODING)
    gzip = _weight(weights, "gzip", "x-gzip", "*")
    return gzip > 0 and gzip >= _weight(weights, "identity", "*")


def _weights(request: web.Request, header: str) -> dict[str, float]:
    weights = {}
    for member in ",".join(request.headers.getall(header, ())).lower().split(","):
        name, *parameters = (part.strip() for part in member.split(";"))
        weight = next((each[2:] for each in parameters if each.startswith("q=")), "1")
        weights[name] = float(weight) if weight.replace(".", "", 1).isdecimal() else 1.0
    return weights


def _weight(weights: dict[str, float], *names: str) -> float:
    """`names` go from the most specific, which overrides the others."""
    return next((weights[name] for name in names if name in weights), 0.0)
