import threading

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors import mtconnect
from lifecycle.connectors.models import Source
from lifecycle.connectors.outbox import Outbox, Superseded
from lifecycle.connectors.sources import save_source, source_data, try_connection
from lifecycle.telemetry.models import Batch
from tests.sources.servers import Agent
from tests.sources.support import counted, mapped, new_source, stored
from tests.system.conftest import wait_for


def test_of_two_supervisors_one_follows_and_the_other_takes_over(api, following, settings, monkeypatch):
    settings.BROKER_IN_PROCESS, leases, follow = False, [], mtconnect.follow
    monkeypatch.setattr(mtconnect, "follow", lambda outbox: leases.append(outbox.source.lease) or follow(outbox))
    with Agent() as agent:
        try_connection(OPERATOR, source := new_source("mtconnect", agent.url))
        mapped(api, source, "X", "Mill:pos")
        first = following()
        first.__enter__()
        wait_for(lambda: leases)
        with following():
            for value in (0, 5, 2):
                agent.move(value)
                wait_for(lambda value=value: counted("X").cursor_value == value)
            assert len(leases) == 1
            first.__exit__(None, None, None)
            agent.move(3)
            wait_for(lambda: counted("X").cursor_value == 3)
            assert (counted("X").total, len(set(leases))) == (9, 2)
            save_source(OPERATOR, source_data(source) | {"enabled": False}, source)
            assert stored(source).state[1] == "Paused"
        agent.shutdown()


def test_a_follower_that_has_lost_its_lease_can_hand_nothing_over(api):
    link = mapped(api, source := new_source("mqtt", "broker.invalid"), "X", "x", {"kind": "odometer"})
    Source.objects.update(lease="ours")
    outbox = Outbox(source.pk, "ours", threading.Event())
    outbox.add(link, [(timezone.now(), 1)])
    Source.objects.update(lease="theirs")
    with pytest.raises(Superseded):
        outbox.commit()
    assert not Batch.objects.exists() and stored(source).cursor == {}


def test_the_command_needs_a_broker(db):
    with pytest.raises(CommandError, match="CELERY_BROKER_URL"):
        call_command("connectors")
