import socket

from lifecycle.accounts.actors import OPERATOR
from lifecycle.connectors.links import add_link
from lifecycle.connectors.models import Source
from lifecycle.connectors.sources import save_source
from lifecycle.telemetry.models import Batch, Meter
from lifecycle.workflows.batches import count_batch

PASSWORD = " s3cret-phrase"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def new_source(kind, address="", **more):
    return save_source(OPERATOR, {"name": "Press", "kind": kind, "address": address} | more)


def mapped(api, source, tag, key, meter=None, **more):
    api.axis(tag, installed_at="2016-01-01", meter=meter)
    return add_link(OPERATOR, stored(source), {"axis": tag, "key": key} | more)


def stored(source):
    return Source.objects.get(pk=source.pk)


def counted(tag):
    """The axis's meter, once the waiting batches are counted: newest first, as several workers may."""
    for batch_id in Batch.objects.filter(state="pending").order_by("-pk").values_list("pk", flat=True):
        count_batch(batch_id)
    return Meter.objects.get(axis__tag=tag, retired_at=None)
