"""The other ends: an MTConnect agent, Mosquitto and an OPC UA server, each on a port of its own."""

import asyncio
import getpass
import shutil
import socket
import subprocess
import threading
from contextlib import suppress
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import trustme
from asyncua import Server, ua
from asyncua.crypto.permission_rules import User, UserRole
from paho.mqtt import publish

from lifecycle.connectors import certificates
from tests.sources.support import PASSWORD, free_port
from tests.system.conftest import missing, wait_for

PROBE = """<MTConnectDevices><Header bufferSize="8"/><Devices><Device name="Mill"><Components><Linear name="X" id="x">
<DataItems><DataItem id="pos" category="SAMPLE" type="POSITION" units="MILLIMETER"/></DataItems>
</Linear></Components></Device></Devices></MTConnectDevices>"""
POLICIES = ("Basic256Sha256_SignAndEncrypt", "Aes256Sha256RsaPss_Sign", "NoSecurity")
ERRORS = {
    404: '<MTConnectError><Header/><Errors><Error errorCode="OUT_OF_RANGE">from</Error></Errors></MTConnectError>',
    400: '<MTConnectError xmlns="urn:mtconnect.org:MTConnectError:2.6"><Header/><Errors>'
    '<OutOfRange errorCode="OUT_OF_RANGE"><URI>/sample</URI><ErrorMessage>from</ErrorMessage></OutOfRange>'
    "</Errors></MTConnectError>",
}


class Agent(HTTPServer):
    """One position, in a buffer of eight. Set `answer` to serve something else."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url, self.requests, self.error_status = f"http://127.0.0.1:{self.server_port}", [], 404
        self.lock = threading.RLock()
        self.restart(1)
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def restart(self, instance, *values):
        with self.lock:
            self.instance, self.log = instance, []
            self.move(*values)

    def move(self, *values, stamp=None):
        """None stands for an observation of another item."""
        with self.lock:
            self.log += [(stamp or datetime.now(UTC).isoformat(), value) for value in values]

    def answer(self, request, query):
        first, last = max(len(self.log) - 7, 1), len(self.log)
        start = int(query.get("from", first))
        if request == "probe":
            return 200, PROBE
        if not first <= start <= last + 1 or int(query.get("count", 1)) > 8:
            return self.error_status, ERRORS[self.error_status]
        end = min(start + int(query.get("count", 100)), last + 1)
        rows = [(n, *row) for n, row in enumerate(self.log, 1) if row[1] is not None]
        rows = rows[-1:] if request == "current" else [row for row in rows if start <= row[0] < end]
        samples = "".join(
            f'<Position dataItemId="pos" sequence="{n}" timestamp="{at}">{v}</Position>' for n, at, v in rows
        )
        return 200, (
            f'<MTConnectStreams><Header instanceId="{self.instance}" firstSequence="{first}" lastSequence="{last}" '
            f'nextSequence="{end}"/><Streams><DeviceStream name="Mill"><ComponentStream><Samples>{samples}</Samples>'
            "</ComponentStream></DeviceStream></Streams></MTConnectStreams>"
        )


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        self.server.requests.append((self.path, self.headers["Authorization"]))
        with self.server.lock:
            status, text = self.server.answer(url.path.rpartition("/")[2], dict(parse_qsl(url.query)))
        self.send_response(status)
        self.send_header("Location", f"{self.server.url}/elsewhere")
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(text.encode())

    def log_message(self, *arguments):
        pass


class Mosquitto:
    """With TLS, a password, and sessions that outlast its restart."""

    def __init__(self, folder):
        self.program = shutil.which("mosquitto") or shutil.which("mosquitto", path="/usr/sbin:/usr/local/sbin")
        if not self.program:
            missing("Mosquitto is not installed.")
        self.folder, self.port, authority = folder, free_port(), trustme.CA()
        self.url, self.ca = f"mqtts://127.0.0.1:{self.port}", authority.cert_pem.bytes()
        authority.cert_pem.write_to_path(folder / "ca.pem")
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "server.pem")
        subprocess.run(["mosquitto_passwd", "-c", "-b", folder / "users", "plant", PASSWORD], check=True)
        (folder / "conf").write_text(
            f"user {getpass.getuser()}\nlistener {self.port} 127.0.0.1\ncertfile {folder}/server.pem\n"
            f"keyfile {folder}/server.pem\npassword_file {folder}/users\npersistence true\n"
            f"persistence_location {folder}/\nmax_queued_messages 100000\nlog_dest none\n"
        )
        self.start()

    def start(self):
        self.process = subprocess.Popen([self.program, "-c", self.folder / "conf"])
        wait_for(self._listens)

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def publish(self, *messages, retain=False):
        publish.multiple(
            [(topic, payload, 1, retain) for topic, payload in messages],
            "127.0.0.1",
            self.port,
            auth={"username": "plant", "password": PASSWORD},
            tls={"ca_certs": str(self.folder / "ca.pem")},
        )


class Plc:
    """Lets in one user, or one certificate."""

    def __init__(self):
        self.url, self.loop = f"opc.tcp://127.0.0.1:{free_port()}", asyncio.new_event_loop()
        self.certificate, self.key = certificates.make_identity("plc")
        self.server, self.known_certificate, self.sign_ins = None, None, []
        threading.Thread(target=self.loop.run_forever, daemon=True).start()

    def _run(self, call):
        return asyncio.run_coroutine_threadsafe(call, self.loop).result(60)

    def get_user(self, iserver, username=None, password=None, certificate=None):
        self.sign_ins.append(username)
        by_certificate = not username and certificate and certificate == self.known_certificate
        return User(role=UserRole.User) if (username, password) == ("plant", PASSWORD) or by_certificate else None

    def start(self, **values):
        self._run(self._start(values))

    async def _start(self, values):
        if self.server is None:  # Its address space takes seconds to build, so a restart keeps it.
            self.server = Server(user_manager=self)
            await self.server.init()
            self.server.set_endpoint(self.url)
            self.server.set_security_policy([ua.SecurityPolicyType[name] for name in POLICIES])
            index = await self.server.register_namespace("urn:plc")
            for name, value in values.items():
                await self.server.nodes.objects.add_variable(ua.NodeId(name, index), name, float(value))
            await self.server.load_certificate(certificates.as_der(self.certificate))
            await self.server.load_private_key(self.key.encode(), format="pem")
        await self.server.start()

    def write(self, name, value, at=None, status=ua.StatusCodes.Good):
        data = ua.DataValue(ua.Variant(float(value)), ua.StatusCode(status), SourceTimestamp=at or datetime.now(UTC))
        self._run(self.server.write_attribute_value(ua.NodeId(name, 2), data))

    def stop(self):
        self._run(self.server.stop())
