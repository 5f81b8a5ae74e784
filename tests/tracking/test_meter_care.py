import pytest

from lifecycle.telemetry.models import Reading
from tests.support import LLT, MOTION, ago, as_shown, signed_in

DECLARED = MOTION | {"hours_per_week": 70}  # 42 km a week, 6 a day.


def enter(client, axis, value, **more):
    return client.post(f"/axes/{axis['id']}/readings/new/", {"value": value} | more)


def fault(api):
    return " ".join(each["message"] for each in api.get("alerts/?open=true&kind=meter_fault")["results"])


def positions(api, values, every_s):
    rows = [(1 - index * every_s / 86400, value) for index, value in enumerate(values)]
    api.send(*rows)


@pytest.mark.parametrize(
    ("value", "doubt", "answer", "km"),
    [
        (20, "lower than the reading before it, 160 km", "sure", 80),  # A restart: 60 km, and 20 from zero.
        (20, "lower than", "reset", 60),
        (2200, "adds 2,040 km, where up to 60 km is usual", "sure", 2100),
        (99_000, "more travel than the guide can cover", "sure", 98_900),
    ],
)
def test_a_typed_reading_that_goes_backwards_or_jumps_asks_first(api, planner, value, doubt, answer, km):
    axis = api.axis()
    api.send((20, 100), (10, 160))
    assert doubt in enter(planner, axis, value).text and Reading.objects.count() == 2
    assert enter(planner, axis, value, answer=answer).status_code == 302
    assert api.status()["measured_km"] == km and not fault(api)


def test_a_typed_reading_that_would_hold_a_later_one_asks_first(api, planner):
    axis = api.axis()
    api.send((20, 100), (10, 160))
    assert "does not fit the readings after it" in enter(planner, axis, 170, at=ago(15)).text
    assert enter(planner, axis, 220).status_code == 302


def test_held_readings_of_all_axes_are_decided_on_one_page(api, planner):
    axis = api.axis()
    api.send((20, 100), (10, 160), (5, 3))
    assert "Held: lower than the last counted reading" in planner.get("/meters/").text
    held = Reading.objects.get(value=3)
    word = {"readings": held.pk, "review": "void", "next": "/meters/"}
    assert planner.post(f"/axes/{axis['id']}/meters/{held.meter_id}/review/", word).url == "/meters/"
    assert "Held:" not in planner.get("/meters/").text


def test_a_reset_keeps_the_total(api, site):
    axis, technician = api.axis(), signed_in("technician", site)
    api.send((20, 100), (10, 160))
    technician.post(f"/axes/{axis['id']}/meters/swap/", {"at": ago(5), "last_value": 190, "value": 1000})
    api.send((0, 1007))
    assert api.status()["measured_km"] == 97


def test_a_swap_keeps_the_total_and_the_old_meters_unit(api, planner):
    url = f"/axes/{api.axis()['id']}/meters/swap/"
    api.send((20, 100), (10, 160))
    planner.post(url, as_shown(planner.get(url)) | {"at": ago(5), "meter.unit": "m", "value": 500})
    batch = api.send((10, 160), (6, 184), (0, 7500))
    assert (batch["duplicate"], batch["accepted"]) == (1, 2)
    assert api.status()["measured_km"] == pytest.approx(84 + 7)


def test_sparse_positions_warn_until_they_are_dense(api):
    api.axis(meter={"kind": "position"})
    positions(api, [0, 300] * 10, every_s=10)
    assert "5 s or more apart" in fault(api)
    api.send(*[(0.5 - index / 86400, index % 2 * 300) for index in range(100)])
    assert not fault(api)


def test_positions_beyond_the_rail_warn_until_the_scale_is_right(api):
    axis = api.axis(meter={"kind": "position"})
    positions(api, [0, 800, 0], every_s=1)
    assert "span 800 mm, but the rail is 500 mm" in fault(api)
    api.patch(axis, meter={"scale": 0.5})
    assert not fault(api)


def test_inches_taken_as_millimetres_warn(api):
    api.axis(designation=LLT, duty=DECLARED, meter={"kind": "position"})
    positions(api, [0, 500 / 25.4] * 300, every_s=1)
    assert "span 19.7 mm, but the declared stroke is 500 mm" in fault(api)


@pytest.mark.parametrize(("km", "ratio"), [(60, None), (110, None), (180, 3), (15, 0.25)])
def test_travel_far_from_the_declared_duty_is_pointed_out(api, planner, km, ratio):
    axis = api.axis(duty=DECLARED)
    api.send((10, 0), (0, km))
    assert api.status()["duty_ratio"] == (ratio and pytest.approx(ratio))
    for url in (f"/axes/{axis['id']}/", "/meters/"):
        assert ("of what the duty declares" in planner.get(url).text) == bool(ratio)
