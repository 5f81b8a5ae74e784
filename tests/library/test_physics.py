"""Properties that hold for any layout and duty."""

import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import carriages
from sizing import Duty, Force, InvalidInput, Layout, Mass, Phase, Request, calculate

G = 9.80665
DOWN = {"horizontal": (0, 0, -G), "overhead": (0, 0, G), "wall": (0, -G, 0), "vertical": (-G, 0, 0)}
mm, newtons = st.integers(-300, 300), st.integers(-2000, 2000)
masses = st.builds(Mass, st.integers(1, 500), mm, mm, mm)
forces = st.builds(Force, newtons, newtons, newtons, mm, mm, mm)


@st.composite
def requests(draw, orientations=tuple(DOWN)):
    carriage = draw(st.sampled_from(carriages()))
    layout = Layout(
        draw(st.integers(1, 3)),
        draw(st.integers(1, 5)),
        carriage.width_mm + draw(st.integers(0, 400)),
        carriage.length_mm + draw(st.integers(0, 100)),
        draw(st.sampled_from(orientations)),
        draw(mm),
        draw(mm),
    )
    travels = draw(st.lists(mm, min_size=1, max_size=5).filter(any))
    phases = tuple(
        Phase(travel, draw(st.sampled_from([0.2, 1, 3])), draw(st.integers(-20, 20)), forces=draw(st.tuples(forces)))
        for travel in (*travels, -sum(travels))
    )
    duty = Duty(phases=phases, masses=draw(st.lists(masses, min_size=1, max_size=3)))
    return Request(f"{carriage.name} {draw(st.sampled_from(['T0', 'T1']))} P5", layout=layout, duty=duty)


def figures(request):
    result = calculate(request)
    return result.life_km or 0, result.static_safety or 0, result.lubrication.interval_km


def with_phases(request, phases):
    return replace(request, duty=replace(request.duty, phases=tuple(phases)))


def wrench(pushes):
    """The sum of forces, in N, and of their moments about the origin, in Nm."""
    parts = [
        (fx, fy, fz, (y * fz - z * fy) / 1000, (z * fx - x * fz) / 1000, (x * fy - y * fx) / 1000)
        for (fx, fy, fz), (x, y, z) in pushes
    ]
    return [sum(column) for column in zip(*parts, strict=True)]


@given(requests())
def test_carriages_and_drive_together_bear_the_applied_load(request):
    layout, result = request.layout, calculate(request)
    gx, gy, gz = DOWN[layout.orientation]
    for index, phase in enumerate(request.duty.phases):
        applied = wrench(
            [((m.kg * (gx - phase.acceleration_m_s2), m.kg * gy, m.kg * gz), (m.x_mm, m.y_mm, m.z_mm))
             for m in request.duty.masses]
            + [((f.fx_n, f.fy_n, f.fz_n), (f.x_mm, f.y_mm, f.z_mm)) for f in phase.forces]
        )  # fmt: skip
        loads = [(each.phases[index], each) for each in result.carriages]
        drive = ((applied[0], 0, 0), (0, layout.drive_y_mm, layout.drive_z_mm))
        borne = wrench([drive] + [((0, load.fy_n, load.fz_n), (each.x_mm, each.y_mm, 0)) for load, each in loads])
        for place, name in enumerate(("mx_nm", "my_nm", "mz_nm"), 3):
            borne[place] += sum(getattr(load, name) for load, _ in loads)
        assert borne == pytest.approx(applied, abs=1e-6)


@given(requests(("horizontal", "overhead", "vertical")))
def test_a_mirrored_axis_has_the_same_life(request):
    mirrored = with_phases(
        replace(
            request,
            layout=replace(request.layout, drive_y_mm=-request.layout.drive_y_mm),
            duty=replace(request.duty, masses=[replace(m, y_mm=-m.y_mm) for m in request.duty.masses]),
        ),
        (replace(p, forces=[replace(f, fy_n=-f.fy_n, y_mm=-f.y_mm) for f in p.forces]) for p in request.duty.phases),
    )
    assert figures(mirrored) == pytest.approx(figures(request))


@given(requests(), st.integers(0, 5), st.floats(0.05, 0.95))
def test_splitting_a_phase_changes_nothing(request, index, share):
    phases = list(request.duty.phases)
    whole = phases[index := index % len(phases)]
    phases[index : index + 1] = [replace(whole, travel_mm=whole.travel_mm * part) for part in (share, 1 - share)]
    assert figures(with_phases(request, phases)) == pytest.approx(figures(request))


@given(requests(), st.integers(0, 5))
def test_it_does_not_matter_where_the_cycle_starts(request, start):
    phases = request.duty.phases
    assert figures(with_phases(request, phases[start:] + phases[:start])) == pytest.approx(figures(request))


@given(requests())
def test_twice_the_load_leaves_an_eighth_of_the_life_without_preload(request):
    def life_km(load_n):
        designation = request.designation.replace("T1", "T0")
        return calculate(replace(request, designation=designation, duty=replace(request.duty, load_n=load_n))).life_km

    assert life_km(200) == pytest.approx(life_km(100) / 8)


extreme = st.sampled_from([0, 1e-300, 1e-6, 0.001, 1, 1e5, 1e8, 1e300, -1, float("nan"), 10**400, None, "1", []])


@given(st.lists(extreme, min_size=5, max_size=5), st.integers(0, 4), st.integers(0, 4))
def test_extreme_numbers_give_finite_results_or_a_refusal(values, first, second):
    stroke, speed, push, kg, rate = (values[i] if i in (first, second) else 1 for i in range(5))
    motion = {"stroke_mm": stroke, "speed_m_s": speed, "acceleration_m_s2": push}
    duty = {"motion": motion, "masses": [{"kg": kg, "z_mm": 5}], "cycles_per_minute": rate}
    try:
        result = calculate({"designation": "LLTHC 25 A T0 P5", "duty": duty})
    except InvalidInput:
        return
    assert json.dumps(result.as_dict(), allow_nan=False)
