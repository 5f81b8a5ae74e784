"""A scale drawing of a layout and its loads, as shapes that both SVG and PDF can draw."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from catalog import words
from catalog.words import mark, say
from sizing import Force, Mass, Result
from sizing.loads import DOWN

WIDTH, HEIGHT, MARGIN, FONT_SIZE = 320, 250, 42, 11
INK, STEEL, BLUE, RED, AMBER, GREEN = "#33414c", "#c5ced6", "#9cc3de", "#b3261e", "#9a6300", "#256b41"
Point = tuple[float, float]
LEGEND = mark("m: mass. F: force. D: drive. g: gravity. The carriage with a red edge gives the life.")


@dataclass(frozen=True)
class Shape:
    """`kind` is polygon, line, dot or text. y runs downwards, as on a page."""

    kind: str
    points: tuple[Point, ...]
    colour: str
    fill: str = "none"
    text: str = ""

    @property
    def svg_points(self) -> str:
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in self.points)

    @property
    def svg_place(self) -> str:
        return "translate({:.1f} {:.1f})".format(*self.points[0])


@dataclass(frozen=True)
class View:
    title: str
    shapes: tuple[Shape, ...]
    width: int = WIDTH
    height: int = HEIGHT


def views(result: Result) -> list[View]:
    """Nothing for a flat cage, or where the spacings are not known."""
    layout = result.layout
    spacings = ((layout.rails, layout.rail_spacing_mm), (layout.carriages_per_rail, layout.carriage_spacing_mm))
    if result.cage or any(count > 1 and not spacing_mm for count, spacing_mm in spacings):
        return []
    return [
        View(say("From the table"), tuple(_Sheet(result, 0, 1))),
        View(say("Along the rails"), tuple(_Sheet(result, 1, 2))),
    ]


class _Sheet:
    """One view. `right` and `up` pick two of x, y and z."""

    def __init__(self, result: Result, right: int, up: int) -> None:
        self.result, self.right, self.up = result, right, up
        length_mm = result.guide.length_mm or 1.0
        width_mm = result.guide.width_mm or 0.6 * length_mm
        self.half_mm = (length_mm / 2, width_mm / 2, width_mm / 5)
        self.centres = [(x, y, 0.0) for x, y in result.layout.positions_mm]
        self.drive = (0.0, result.layout.drive_y_mm, result.layout.drive_z_mm)
        places = [*map(_place, result.duty.all_masses), *map(_place, result.duty.all_forces), self.drive]
        places += [_shifted(centre, self.half_mm, sign) for centre in self.centres for sign in (1, -1)]
        (left, end), (bottom, top) = ((min(p[i] for p in places), max(p[i] for p in places)) for i in (right, up))
        self.scale = min((WIDTH - 2 * MARGIN) / (end - left), (HEIGHT - 2 * MARGIN) / (top - bottom))
        self.middle = (left + end) / 2, (bottom + top) / 2

    def at(self, place: tuple[float, ...]) -> Point:
        x, y = (self.scale * (place[axis] - mid) for axis, mid in zip((self.right, self.up), self.middle, strict=True))
        return WIDTH / 2 + x, HEIGHT / 2 - y

    def __iter__(self) -> Iterator[Shape]:
        yield from self._rails()
        yield from self._carriages()
        yield from self._dimensions()
        origin = self.at((0, 0, 0))
        yield from _arrow(origin, (1, 0), "xyz"[self.right], INK)
        yield from _arrow(origin, (0, 1), "xyz"[self.up], INK)
        down = DOWN[self.result.layout.orientation]
        yield from _arrow((WIDTH - 26, HEIGHT - 42), (down[self.right], down[self.up]), "g", INK, 16)
        yield from _marker(self.at(self.drive), "D", GREEN, (-10, 13))
        for number, mass in enumerate(self.result.duty.all_masses, 1):
            yield from _marker(self.at(_place(mass)), f"m{number}", RED, (14, -6))
        for number, force in enumerate(self.result.duty.all_forces, 1):
            vector, start = (force.fx_n, force.fy_n, force.fz_n), self.at(_place(force))
            yield from _marker(start, f"F{number}", AMBER, (-13, -6))
            yield from _arrow(start, (vector[self.right], vector[self.up]), "", AMBER)

    def _box(self, low: Point, high: Point, colour: str, fill: str) -> Shape:
        return Shape("polygon", (low, (high[0], low[1]), high, (low[0], high[1])), colour, fill)

    def _rails(self) -> Iterator[Shape]:
        _, half_y, half_z = self.half_mm
        for y_mm in sorted({y for _, y, _ in self.centres}):
            low, high = self.at((0, y_mm - half_y / 2.5, -2 * half_z)), self.at((0, y_mm + half_y / 2.5, 0))
            if self.right == 0:
                low, high = (MARGIN / 2, low[1]), (WIDTH - MARGIN, high[1])
            yield self._box(low, high, STEEL, STEEL)

    def _carriages(self) -> Iterator[Shape]:
        weakest_km = self.result.life_km
        for number, centre in enumerate(self.centres, 1):
            own_km = self.result.carriages[number - 1].life_km if self.result.carriages else None
            weakest = self.right == 0 and own_km and weakest_km and math.isclose(own_km, weakest_km)
            corners = (self.at(_shifted(centre, self.half_mm, sign)) for sign in (1, -1))
            yield self._box(next(corners), next(corners), RED if weakest else INK, BLUE)
            if self.right == 0:
                x, y = self.at(centre)
                fits = self.scale * self.half_mm[1] > FONT_SIZE / 2
                yield _text((x, y + 4 if fits else y - 8), str(number), INK)

    def _dimensions(self) -> Iterator[Shape]:
        layout, y = self.result.layout, HEIGHT - 18
        name = "carriage_spacing_mm" if self.right == 0 else "rail_spacing_mm"
        if spacing_mm := getattr(layout, name):
            start = self.at(self.centres[0])[0]
            end = start + spacing_mm * self.scale
            yield Shape("line", ((start, y - 4), (start, y), (end, y), (end, y - 4)), INK)
            assumed = f"layout.{name}" in self.result.assumptions
            label = (
                say("{spacing_mm:g} mm (assumed)", spacing_mm=spacing_mm)
                if assumed
                else f"{words.number(spacing_mm, 'g')} mm"
            )
            yield _text(((start + end) / 2, y + 13), label, INK)


def _place(load: Mass | Force) -> tuple[float, ...]:
    return load.x_mm, load.y_mm, load.z_mm


def _shifted(centre: tuple[float, ...], half_mm: tuple[float, ...], sign: int) -> tuple[float, ...]:
    return tuple(middle + sign * half for middle, half in zip(centre, half_mm, strict=True))


def _text(point: Point, text: str, colour: str) -> Shape:
    return Shape("text", (point,), colour, text=text)


def _marker(point: Point, label: str, colour: str, offset: Point) -> Iterator[Shape]:
    yield Shape("dot", (point,), colour, colour)
    yield _text((point[0] + offset[0], point[1] + offset[1]), label, colour)


def _arrow(start: Point, direction: Point, label: str, colour: str, length: float = 28) -> Iterator[Shape]:
    """Nothing where the direction is square to the view."""
    if norm := math.hypot(*direction):
        dx, dy = direction[0] / norm, -direction[1] / norm

        def point(along: float, aside: float = 0) -> Point:
            return start[0] + along * dx - aside * dy, start[1] + along * dy + aside * dx

        yield Shape("line", (start, point(length)), colour)
        yield Shape("polygon", (point(length), point(length - 6, 2.5), point(length - 6, -2.5)), colour, colour)
        if label:
            x, y = point(length + 7)
            yield _text((x, y + 3), label, colour)
