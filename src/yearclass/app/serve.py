"""Starts the app on this computer alone, and clears up when it ends."""

import signal
import socket
import tempfile
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import uvicorn
from shiny import App, Inputs, Outputs, Session
from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse
from starlette.routing import Mount, Route

from yearclass.app import (
    designs,
    explorer_tab,
    file_view,
    files_tab,
    job,
    page,
    questions_tab,
    report_tab,
)
from yearclass.app.guard import LOOPBACK, Guard
from yearclass.app.uploads import Uploads
from yearclass.app.worker import Worker
from yearclass.errors import InputError


def serve(port: int | None, browser: bool) -> None:
    """Run until interrupted. Without a ``port``, any free one is taken."""
    try:
        listener = socket.create_server((LOOPBACK, port or 0))
    except OSError:
        raise InputError(
            f"--port {port} is in use, or is not open to you. Give another, or leave it out to "
            "take any that is free."
        ) from None
    port = listener.getsockname()[1]
    address = f"http://{LOOPBACK}:{port}/"
    # Every way of being told to stop ends as Ctrl-C does, so that the uploads are removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for name in ("SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: signal.raise_signal(signal.SIGTERM))
    with (
        listener,
        tempfile.TemporaryDirectory(prefix="yearclass-", ignore_cleanup_errors=True) as folder,
        suppress(KeyboardInterrupt),
    ):
        config = uvicorn.Config(
            Guard(_application(Path(folder)), port),
            log_level="warning",
            proxy_headers=False,
            ws_ping_interval=None,  # A laptop that has slept keeps its page.
            timeout_graceful_shutdown=3,
        )
        print(f"yearclass is at {address}\nKeep this window open. Ctrl-C stops it.", flush=True)
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        uvicorn.Server(config).run([listener])


def _application(folder: Path) -> Starlette:
    analyst, explorer = Worker(job.warm), Worker(designs.warm, gentle=True)
    by_session: dict[str, Uploads] = {}

    def server(input: Inputs, output: Outputs, session: Session) -> None:
        uploads = by_session[session.id] = Uploads(Path(tempfile.mkdtemp(dir=folder)))
        entries = files_tab.server(input, output, session, uploads)
        reports = questions_tab.server(input, output, session, entries, uploads, analyst)
        report_tab.server(input, output, session, reports)
        explorer_tab.server(input, output, session, explorer)
        session.on_ended(lambda: by_session.pop(session.id).close())

    async def upload(request: Request) -> PlainTextResponse:
        if (uploads := by_session.get(request.path_params["session"])) is None:
            return PlainTextResponse("This page has lost touch with yearclass. Reload it.", 404)
        stated = request.query_params.get("size", "")
        size = int(stated) if stated.isdecimal() else 0
        try:
            name = await uploads.receive(
                request.query_params.get("name", ""), size, request.stream()
            )
        except InputError as error:
            return PlainTextResponse(str(error), 400)
        except ClientDisconnect:
            return PlainTextResponse("The file did not arrive whole. Add it again.", 400)
        return PlainTextResponse(name)

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        analyst.start()
        explorer.start()
        files_tab.READER.submit(files_tab.warm)
        try:
            yield
        finally:
            analyst.stop()
            explorer.stop()

    static = {"/static": Path(__file__).parent / "static"}
    shell = page.shell(file_view.welcome(), explorer_tab.controls())
    shiny = App(shell, server, static_assets=static)
    routes = [Route("/upload/{session}", upload, methods=["POST"]), Mount("/", shiny)]
    return Starlette(routes=routes, lifespan=lifespan)
