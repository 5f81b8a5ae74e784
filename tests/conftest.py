import pytest
import time_machine
from hypothesis import HealthCheck, settings

from lifecycle.accounts.actors import OPERATOR
from lifecycle.fleet.sites import save_site
from tests.support import NOW, Api, signed_in

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks tests by what they start."""
    for item in items:
        for fixture, marker in (("page", "browser"), ("on_redis", "workers")):
            if fixture in getattr(item, "fixturenames", ()):
                item.add_marker(marker)


@pytest.fixture
def clock():
    with time_machine.travel(NOW, tick=False) as traveller:
        yield traveller


@pytest.fixture
def site(db, clock):
    return save_site(OPERATOR, {"code": "MAIN", "name": "Main works", "time_zone": "Europe/Berlin"})


@pytest.fixture
def other_site(site):
    return save_site(OPERATOR, {"code": "NY", "name": "New York works", "time_zone": "America/New_York"})


@pytest.fixture
def api(site):
    return Api.as_role("admin")


@pytest.fixture
def planner(site):
    return signed_in("planner", site)
