"""Who may use the service: the checks of `Host`, `Origin` and the token, and CORS."""

import hashlib
import hmac
import ipaddress
from base64 import urlsafe_b64encode
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from aiohttp import hdrs, web
from aiohttp.typedefs import Handler

from wilkinson.errors import WilkinsonError
from wilkinson.methods import error_object
from wilkinson_server.service.authority import DEFAULT_PORTS, Authority

SESSION_HEADER = "Wilkinson-Session"

# A browser cannot send a header when it navigates, so the page's own files need no token.
_PROTECTED = ("/rpc", "/health")
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": f"Authorization, Content-Type, {SESSION_HEADER}",
    "Access-Control-Allow-Private-Network": "true",
    "Access-Control-Max-Age": "600",
}


class DeniedError(WilkinsonError):
    """The host, origin or token is not accepted."""

    code = -32001


def is_loopback(host: str) -> bool:
    """By the name alone: what a name resolves to is up to whoever owns it."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def normal_origin(text: str) -> str:
    """An origin as a browser writes it. Raises ValueError if the text is not one."""
    parts = urlsplit(text.lower())
    extra = parts.path.strip("/") or parts.query or parts.fragment or "@" in parts.netloc
    if not parts.scheme or not parts.hostname or parts.port == 0 or extra:
        raise ValueError(text)
    default = f":{DEFAULT_PORTS.get(parts.scheme, '')}"
    return f"{parts.scheme}://{parts.netloc.removesuffix(default)}"


def refusal(status: int, error: WilkinsonError) -> web.Response:
    body = {"jsonrpc": "2.0", "id": None, "error": error_object(error)}
    return web.json_response(body, status=status)


@dataclass(frozen=True)
class Guard:
    """`origins` may use the service from a browser; `hosts` are its names beside loopback's."""

    token: str | None = field(default=None, repr=False)
    origins: frozenset[str] = frozenset()
    hosts: frozenset[Authority] = frozenset()

    def install(self, app: web.Application) -> None:
        @web.middleware
        async def check(request: web.Request, handler: Handler) -> web.StreamResponse:
            answer = self._intercept(request)
            return await handler(request) if answer is None else answer

        app.middlewares.append(check)
        app.on_response_prepare.append(self._add_headers)

    def _intercept(self, request: web.Request) -> web.Response | None:
        host = Authority.parse(request.headers.get(hdrs.HOST, ""))
        origin = request.headers.get(hdrs.ORIGIN)
        if not self._admits_host(host):
            return refusal(403, DeniedError("this Host is not allowed; see --allow-host"))
        if origin is not None and not (self._is_own(origin, host) or self._is_listed(origin)):
            advice = "see --allow-origin, or behind a proxy --allow-host NAME:PORT"
            return refusal(403, DeniedError(f"this Origin is not allowed; {advice}"))
        if request.method == "OPTIONS" and hdrs.ACCESS_CONTROL_REQUEST_METHOD in request.headers:
            return web.Response(status=204, headers=_PREFLIGHT)
        if request.path in _PROTECTED and not self._has_token(request):
            response = refusal(401, DeniedError("the token is missing or wrong"))
            response.headers[hdrs.WWW_AUTHENTICATE] = "Bearer"
            return response
        return None

    def _admits_host(self, host: Authority | None) -> bool:
        """A foreign page can point its own name at this address, but it does not have the token."""
        if self.token is not None and not self.hosts:
            return True
        return host is not None and (is_loopback(host.name) or any(map(host.may_be, self.hosts)))

    def _is_own(self, origin: str, host: Authority | None) -> bool:
        """Of either scheme: behind a proxy that ends TLS the page is https."""
        page = Authority.of_origin(origin)
        if page is None or host is None:
            return False
        if page == host or page in self.hosts:
            return True
        if not page.may_be(host):
            return False
        # The Host has no port: either it is the scheme's own, or a proxy has dropped it.
        if listed := [each for each in self.hosts if each.name == page.name]:
            return any(map(page.may_be, listed))
        return self.token is not None or page.port in DEFAULT_PORTS.values()

    def _is_listed(self, origin: str) -> bool:
        return origin in self.origins or "*" in self.origins

    def _has_token(self, request: web.Request) -> bool:
        if self.token is None:
            return True
        scheme, _, credentials = request.headers.get(hdrs.AUTHORIZATION, "").partition(" ")
        if scheme.lower() == "bearer":
            return _same(credentials.strip(), self.token)
        # The one header that a browser lets a page set on a WebSocket.
        lines = request.headers.getall(hdrs.SEC_WEBSOCKET_PROTOCOL, ())
        offers = " ".join(lines).replace(",", " ").split()
        offer = next((each for each in offers if each.startswith("token.")), "")
        return _same(offer, "token." + urlsafe_b64encode(self.token.encode()).decode().rstrip("="))

    async def _add_headers(self, request: web.Request, response: web.StreamResponse) -> None:
        response.headers[hdrs.SERVER] = "wilkinson"
        response.headers["X-Content-Type-Options"] = "nosniff"
        if self.origins:
            response.headers.add(hdrs.VARY, "Origin")
        origin = request.headers.get(hdrs.ORIGIN)
        if origin is not None and self._is_listed(origin):
            allowed = origin if origin in self.origins else "*"
            response.headers[hdrs.ACCESS_CONTROL_ALLOW_ORIGIN] = allowed


def _same(offered: str, secret: str) -> bool:
    """In constant time. Comparing digests hides the secret's length too."""
    first, second = (
        hashlib.sha256(text.encode(errors="surrogatepass")).digest() for text in (offered, secret)
    )
    return hmac.compare_digest(first, second)
