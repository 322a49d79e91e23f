"""The front panel: a page on loopback that shows the display, the keys and the bench."""

import json
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib import resources
from typing import Self

from tccheck.errors import DeviceError, InputError
from tccheck.sim.endpoints import LOOPBACK, port_refusal
from tccheck.sim.panel.controls import Controls
from tccheck.sim.panel.situations import SITUATIONS
from tccheck.sim.server import Server

_FILES = {
    "/": ("page.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
    " img-src data:; frame-ancestors 'none'"
)
_LONGEST_REQUEST = 4096


class Panel(ThreadingHTTPServer):
    """Serves in a thread of its own from the moment it is made. Port 0 takes a free one."""

    def __init__(self, server: Server, port: int = 0) -> None:
        try:
            super().__init__((LOOPBACK, port), _Handler)
        except OSError as error:
            raise port_refusal(port, error) from None
        self.controls = Controls(server)
        self.url = f"http://{LOOPBACK}:{self.server_port}/"
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    server: Panel
    timeout = 10

    def do_GET(self) -> None:
        if not self._is_from_our_page():
            return
        if self.path in _FILES:
            name, media_type = _FILES[self.path]
            self._send(HTTPStatus.OK, (resources.files(__name__) / name).read_bytes(), media_type)
        elif self.path == "/state":
            self._send_json(self.server.controls.state())
        elif self.path == "/situations":
            self._send_json(SITUATIONS)
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        fits = length.isdecimal() and int(length) <= _LONGEST_REQUEST
        # Read before any refusal: hanging up on unread data can lose the answer.
        body = self.rfile.read(int(length)) if fits else b""
        if not self._is_from_our_page():
            return
        if self.path != "/state":
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")
        elif self.headers.get_content_type() != "application/json" or not fits:
            self._refuse(HTTPStatus.BAD_REQUEST, "send a short JSON object")
        else:
            self._change(body)

    def log_message(self, format: str, *arguments: object) -> None:
        """The page asks ten times a second."""

    def _change(self, body: bytes) -> None:
        try:
            changes = json.loads(body)
        except (ValueError, RecursionError):
            changes = None
        try:
            self.server.controls.change(changes)
        except InputError as error:
            self._refuse(HTTPStatus.BAD_REQUEST, str(error))
        except DeviceError as error:
            self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, str(error))
        else:
            self._send_json(self.server.controls.state())

    def _is_from_our_page(self) -> bool:
        """Any site that the user visits can send requests to loopback, or point its name there."""
        port = self.server.server_port
        suffix = "" if port == 80 else f":{port}"
        host = self.headers.get("Host")
        if host in (LOOPBACK + suffix, "localhost" + suffix):
            origin = self.headers.get("Origin", f"http://{host}")
            site = self.headers.get("Sec-Fetch-Site", "none")
            follows_a_link = self.path == "/" and self.headers.get("Sec-Fetch-Dest") == "document"
            if origin == f"http://{host}" and (site in ("none", "same-origin") or follows_a_link):
                return True
        self._refuse(HTTPStatus.FORBIDDEN, f"open the panel at {self.server.url}")
        return False

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self._send(status, reason.encode(errors="replace"), "text/plain")

    def _send_json(self, value: object) -> None:
        self._send(HTTPStatus.OK, json.dumps(value).encode(), "application/json")

    def _send(self, status: HTTPStatus, body: bytes, media_type: str) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        try:
            self.end_headers()
            self.wfile.write(body)
        except ConnectionError:
            self.close_connection = True  # the tab was closed
