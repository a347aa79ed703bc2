"""Keeps the app to its own page: other sites may not reach it, and it may fetch from none."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"


class Guard:
    """Refuses any request or websocket whose Host or Origin is not the app's own."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        # A browser leaves the usual port out of both headers.
        self._hosts = [name if port == 80 else f"{name}:{port}" for name in (LOOPBACK, "localhost")]
        sockets = " ".join(f"ws://{host}" for host in self._hosts)
        self._headers = {
            "Content-Security-Policy": f"default-src 'self'; connect-src 'self' {sockets}; "
            "img-src 'self' data:; style-src 'self' 'unsafe-inline'; object-src 'none'; "
            "base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
            "Cross-Origin-Resource-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
            "Cache-Control": "no-store",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self._headers)
            await send(message)

        if scope["type"] == "lifespan" or self._allows(scope):
            await self._app(scope, receive, with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            refusal = f"yearclass answers only its own page, at http://{self._hosts[0]}/"
            await PlainTextResponse(refusal, 403)(scope, receive, with_headers)

    def _allows(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        if (host := headers.get("host")) not in self._hosts:
            return False
        if scope.get("method") in ("GET", "HEAD"):
            return headers.get("origin") in (None, f"http://{host}")
        # Shiny's own route for uploads has no limit on size, so it stays shut.
        shut = scope["type"] == "http" and not scope["path"].startswith("/upload/")
        return headers.get("origin") == f"http://{host}" and not shut
