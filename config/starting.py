"""The progress page that `start` shows until the site itself can answer."""

import json
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple
from urllib.parse import quote

import fontpkg_public_sans
from django.conf import settings
from django.template import Context, Engine

_TYPEFACE = fontpkg_public_sans.ROOT / "files" / "PublicSans[wght].ttf"
# The files that the progress page needs, each with its media type.
_FILES = {
    "/static/site.css": ("text/css", settings.BASE_DIR / "static" / "site.css"),
    "/static/site.js": ("text/javascript", settings.BASE_DIR / "static" / "site.js"),
    f"/static/fonts/{quote(_TYPEFACE.name)}": ("font/ttf", _TYPEFACE),
}
_RETRY_SECONDS = 2


class Progress(NamedTuple):
    step: str
    percent: int = 0


@contextmanager
def showing_progress(listener: socket.socket) -> Iterator[Callable[[str, int], None]]:
    """Answer requests on `listener`, and give a function that reports each step as it begins.

    The listener stays open afterwards, so a request that comes next waits for the web server.
    """
    server = _Server(listener)
    threading.Thread(target=server.serve_forever, args=[0.1], daemon=True).start()
    try:
        yield server.report
    finally:
        server.shutdown()


class _Server(ThreadingHTTPServer):
    def __init__(self, listener: socket.socket) -> None:
        super().__init__(listener.getsockname(), _Handler, bind_and_activate=False)
        self.socket.close()
        self.socket = listener
        self.progress = Progress("Preparing the database")
        self.page = Engine(dirs=[f"{settings.BASE_DIR}/templates"]).get_template("starting.html")

    def report(self, step: str, percent: int) -> None:
        self.progress = Progress(step, percent)

    def handle_error(self, request: Any, client_address: Any) -> None:
        """Ignore the error of a visitor who disconnects before the response."""


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 5

    def answer(self) -> None:
        """Answer with the progress. Only the home page gets 200, so that no program is misled."""
        path, progress = self.path.partition("?")[0], self.server.progress
        status = HTTPStatus.SERVICE_UNAVAILABLE
        if self.command in ("GET", "HEAD") and path in ("/", *_FILES):
            status = HTTPStatus.OK
        if path in _FILES:
            kind, body = _FILES[path][0], _FILES[path][1].read_bytes()
        elif path.startswith(("/healthz", "/api/")):
            state = {"status": "starting"} | progress._asdict()
            kind, body = "application/json", json.dumps(state).encode()
        else:
            page = self.server.page.render(Context({"progress": progress}))
            kind, body = "text/html; charset=utf-8", page.encode()
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Retry-After", str(_RETRY_SECONDS))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    do_GET = do_HEAD = do_POST = do_PUT = do_PATCH = do_DELETE = answer

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing, because the page asks every second and would fill the terminal."""
