"""A mail server and a web server on the loopback address."""

import asyncio
import email
import email.policy
import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

from aiosmtpd.controller import Controller


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class MailServer:
    def __init__(self):
        self.mails, self.answer, self.delay_s, self.port = [], "250 OK", 0, free_port()
        self.offered = []  # Also those that it refused.
        self.controller = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=60)

    def __enter__(self):
        self.controller.start()
        return self

    def __exit__(self, *_):
        self.controller.stop()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("unknown@"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content.replace(b"\r\n", b"\n"), policy=email.policy.default)
        self.offered.append(mail)
        answer = self.answer
        await asyncio.sleep(self.delay_s)
        if answer.startswith("250"):
            self.mails.append(mail)
        return answer

    @property
    def subjects(self):
        return [mail["Subject"] for mail in self.mails]


class Call(NamedTuple):
    headers: object
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class WebServer(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.calls, self.status, self.location = [], 200, ""
        self.url = f"http://127.0.0.1:{self.server_port}/hook/TOKEN123"
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.calls.append(Call(self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(self.server.status)
        self.send_header("Location", self.server.location)
        self.end_headers()

    def log_message(self, *_):
        pass
