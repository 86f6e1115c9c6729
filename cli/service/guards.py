"""What every request must pass before a route sees it: Host, Origin, token and size."""

import asyncio
import hmac
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from rcverify.cli.service.refusals import Refusal
from rcverify.cli.service.settings import Access

# The page must load before it can ask for the token, and a monitor has none.
OPEN_PATHS = frozenset({"/", "/page.css", "/page.js", "/health"})
BODY_SECONDS = 30.0
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]{1,5})?")
_HEADERS = {
    # The report, which the page shows in a frame, carries its styles and pictures within itself.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
        "img-src data:; frame-src blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guards:
    def __init__(self, app: ASGIApp, access: Access, body_bytes: int) -> None:
        self._app = app
        self._access = access
        self._body_bytes = body_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":  # Start-up and shut-down: there are no websocket routes.
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope, receive)
        try:
            self._check_host_and_origin(request.headers)
            if scope["path"] not in OPEN_PATHS:
                self._check_token(request.headers)
            unread: list[Message] = [{"type": "http.request", "body": await self._read_body(request)}]
        except Refusal as refusal:
            return await refusal.response()(scope, receive, send_with_headers)
        except ClientDisconnect:
            return None

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        return await self._app(scope, receive_again, send_with_headers)

    def _check_host_and_origin(self, headers: Headers) -> None:
        host = ", ".join(headers.getlist("host")).lower()
        parts = _HOST.fullmatch(host)
        if not parts or not self._access.answers_to(parts["ipv6"] or parts["name"]):
            raise Refusal(400, "wrong-host", f"The service does not answer to the name {host!r}. See --allow-host.")
        for origin in headers.getlist("origin"):
            if origin.lower() not in (f"http://{host}", f"https://{host}"):
                raise Refusal(403, "wrong-origin", f"Pages from {origin!r} may not use this service.")

    def _check_token(self, headers: Headers) -> None:
        if self._access.token is None:
            return
        scheme, _, token = headers.get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not hmac.compare_digest(token.strip().encode(), self._access.token.encode()):
            error = "The token is missing or wrong. Send it as `Authorization: Bearer TOKEN`."
            raise Refusal(401, "token-needed", error, headers={"WWW-Authenticate": "Bearer"})

    async def _read_body(self, request: Request) -> bytes:
        too_large = Refusal(413, "body-too-large", f"The body is over the limit of {self._body_bytes} bytes.")
        stated = request.headers.get("content-length", "")
        if stated.isdecimal() and float(stated) > self._body_bytes:
            raise too_large
        body = bytearray()
        try:
            async with asyncio.timeout(BODY_SECONDS):
                async for chunk in request.stream():  # A chunked body states no length.
                    body += chunk
                    if len(body) > self._body_bytes:
                        raise too_large
        except TimeoutError:
            raise Refusal(408, "body-too-slow", f"The body did not arrive within {BODY_SECONDS:g} s.") from None
        return bytes(body)
