"""Settings, from the environment. docs/settings.md lists them."""

# ruff: noqa: F403
import django_stubs_ext

from lifecycle.settings.background import *
from lifecycle.settings.core import *
from lifecycle.settings.environment import *
from lifecycle.settings.security import *

django_stubs_ext.monkeypatch()
