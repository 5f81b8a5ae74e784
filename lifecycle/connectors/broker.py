"""A connection to an MQTT broker, driven from the caller's thread."""

import time
from collections.abc import Callable, Collection
from typing import Any

from django.utils.translation import gettext as _
from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from lifecycle.connectors import addresses
from lifecycle.connectors.errors import SourceError
from lifecycle.connectors.models import Source
from lifecycle.connectors.sealing import unseal

KEEPALIVE_S = 30


class Broker:
    """Only a `lasting` connection uses the source's client id, so a test never takes the follower's session away."""

    def __init__(self, source: Source, *, lasting: bool) -> None:
        self.address = addresses.parse_address(source.kind, source.address)
        self.messages: list[MQTTMessage] = []
        self._greeting: tuple[Any, Any] | None = None
        self._grants: list[Any] | None = None
        client_id = source.client_id if lasting else f"{source.client_id}t"
        self.client = Client(
            CallbackAPIVersion.VERSION2, client_id, not lasting, manual_ack=lasting, reconnect_on_failure=False
        )
        self.client.connect_timeout = addresses.TIMEOUT_S
        self.client.on_connect = lambda client, data, flags, code, more: setattr(self, "_greeting", (flags, code))
        self.client.on_subscribe = lambda client, data, mid, codes, more: setattr(self, "_grants", codes)
        self.client.on_message = lambda client, data, message: self.messages.append(message)
        if source.username:
            self.client.username_pw_set(source.username, unseal(source.sealed_password) or None)
        if self.address.uses_tls:
            self.client.tls_set_context(addresses.tls_context(source.ca_certificate))

    def connect(self) -> bool:
        """Returns whether the broker has kept our session."""
        addresses.resolve(self.address)
        self.client.connect(self.address.host, self.address.port, KEEPALIVE_S)
        self._wait_for(lambda: self._greeting)
        assert self._greeting
        return bool(self._greeting[0].session_present)

    def subscribe(self, topics: Collection[str]) -> list[str]:
        """Returns the topics that were refused. QoS 1: paho keeps QoS 2's state only in memory."""
        if not topics:
            return []
        self.client.subscribe([(topic, 1) for topic in topics])
        self._wait_for(lambda: self._grants)
        return [topic for topic, code in zip(topics, self._grants or (), strict=False) if code.is_failure]

    def poll(self, timeout_s: float) -> None:
        failed = self.client.loop(timeout_s)
        if self._greeting and self._greeting[1].is_failure:
            message = _("The broker refused the connection (%(cause)s). Check the user name, password and client id.")
            raise SourceError(message % {"cause": self._greeting[1]})
        if failed and self._greeting:
            raise SourceError(_("The connection to the broker was lost."))
        if failed:
            raise SourceError(_("The server hung up. Is this an MQTT port, and does it need TLS (mqtts://)?"))

    def take(self) -> list[MQTTMessage]:
        messages, self.messages = self.messages, []
        return messages

    def close(self) -> None:
        self.client.disconnect()
        if sock := self.client.socket():
            sock.close()

    def _wait_for(self, answer: Callable[[], object]) -> None:
        deadline = time.monotonic() + addresses.TIMEOUT_S
        while not answer():
            if time.monotonic() > deadline:
                raise TimeoutError
            self.poll(0.1)
