"""Each kind of source has a module with `test(source)` and, unless it calls us, `follow(outbox)`."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from django.utils.translation import gettext as _

from lifecycle.connectors.errors import SourceError

EXTRAS = {"mqtt": ("paho", "paho-mqtt"), "opcua": ("asyncua", "asyncua")}


def missing_package(kind: str) -> str:
    """What to tell the admin where an optional package is not installed."""
    if kind not in EXTRAS or find_spec(EXTRAS[kind][0]):
        return ""
    message = _("This needs a further package. In Guidelife's Python environment run “%(command)s”, then restart it.")
    return message % {"command": f"pip install {EXTRAS[kind][1]}"}


def driver(kind: str) -> ModuleType:
    if message := missing_package(kind):
        raise SourceError(message)
    return import_module(f"lifecycle.connectors.{kind}")
