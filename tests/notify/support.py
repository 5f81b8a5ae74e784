from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.models import User
from lifecycle.condition.models import Alert
from lifecycle.notify.destinations import add_destination
from lifecycle.notify.models import Destination
from tests.support import ago, signed_in


def destination(address="team@example.com", kind="email", site="MAIN", language="en", **wishes):
    fields = {"name": f"Team {Destination.objects.count()}", "kind": kind, "address": address, "site": site}
    return add_destination(OPERATOR, fields | {"language": language}, wishes or {"at_once_level": "warning"})


def member(role, site, name):
    """A user with an address, and their browser."""
    client = signed_in(role, site, name)
    User.objects.filter(username=name).update(email=f"{name}@example.com")
    return client


def overdue(api, tag="X1", **fields):
    """400 days without a regrease, of 12 months allowed. Gives the alert's id."""
    api.axis(tag, installed_at=ago(400), meter=None, **fields)
    return Alert.objects.get(axis__tag=tag).pk


def at_85_percent(api):
    api.axis(meter={"kind": "odometer", "stale_after_hours": 8000})
    api.send((90, 0), (1, 850))
    return Alert.objects.get().pk
