"""Standing data, and a client that speaks the public API."""

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from django.test import Client

from lifecycle.accounts import users
from lifecycle.accounts.actors import OPERATOR
from lifecycle.accounts.tokens import create_token
from lifecycle.workflows.batches import count_batch

ROOT = Path(__file__).resolve().parent.parent
NOW = datetime(2026, 6, 15, 12, tzinfo=UTC)
LLS = "LLSHS12TA2T1-500P5"  # Due at 1,000 km or 12 months.
LLT = "LLTHC 25 A T0 P5"  # C = 18,800 N.
# 1 m a cycle, 10 cycles a minute: 0.6 km an hour.
MOTION = {"motion": {"stroke_mm": 500, "speed_m_s": 0.5, "acceleration_m_s2": 5}, "cycles_per_minute": 10}
# Made up for the tests.
OTHER_MAKE = {"name": "Type 20", "source": "Test catalogue", "dynamic_rating_n": 20_000, "static_rating_n": 30_000}
OTHER_MAKE |= {"rating_basis_km": 50, "body_length_mm": 50, "interval_km": 100}


def duty(load_n, **more):
    """With LLT: 1,880 N gives 100,000 km of life and a 10,000 km interval; 3,760 N gives 12,500 and 2,400."""
    return MOTION | {"load_n": load_n, "load_factor": 1} | more


def ago(days=0, hours=0):
    return (NOW - timedelta(days=days, hours=hours)).isoformat()


def cases(name):
    return json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text(encoding="utf-8"))


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"{name} belongs to others and is read from a folder `shared` beside the project.")
    return path


def signed_in(role, site, name=None):
    user = users.create_user(OPERATOR, name or f"{role}-{site.code}", "a-long-test-password")
    users.set_role(OPERATOR, user, site.pk, role)
    client = Client()
    client.force_login(user)
    return client


def as_shown(response):
    """What a browser would send back from an untouched form."""
    values = {field.name: field.value() for field in response.context["form"]}
    return {name: value for name, value in values.items() if value is not None and value is not False}


class Api:
    def __init__(self, token):
        self.client = Client(headers={"Authorization": f"Bearer {token}"})

    @classmethod
    def as_role(cls, role, site=None):
        return cls(create_token(OPERATOR, role, role, site and site.pk))

    def call(self, method, path, body=None, *, expect=None, **headers):
        data = body if isinstance(body, bytes) else "" if body is None else json.dumps(body)
        response = self.client.generic(method, f"/api/v1/{path}", data, "application/json", headers=headers)
        assert response.status_code == expect if expect else response.status_code < 300, response.content
        return response.json() if response.content else None

    def get(self, path, **more):
        return self.call("GET", path, **more)

    def post(self, path, body, **more):
        return self.call("POST", path, body, **more)

    def patch(self, axis, **fields):
        return self.call("PATCH", f"axes/{axis['id']}/", fields)

    def axis(self, tag="X1", **fields):
        start = {"tag": tag, "site": "MAIN", "designation": LLS, "installed_at": ago(90), "meter": {"kind": "odometer"}}
        return self.post("axes/", start | fields)

    def batch(self, rows):
        """Does the worker's part itself; tests/system has real workers."""
        batch_id = self.post("readings/", rows, expect=202)["id"]
        count_batch(batch_id)
        return self.get(f"batches/{batch_id}/")

    def send(self, *readings, tag="X1"):
        """Each reading is (days ago, value)."""
        return self.batch([{"axis": tag, "at": ago(days), "value": value} for days, value in readings])

    def service(self, days=0, kind="regrease", tag="X1", **fields):
        return self.post("services/", {"axis": tag, "kind": kind, "at": ago(days)} | fields)

    def status(self, tag="X1"):
        return self.get(f"axes/?tag={tag}")["results"][0]["status"]

    def alerts(self, tag="X1"):
        return {each["kind"]: each["level"] for each in self.get(f"alerts/?axis={tag}&open=true")["results"]}
