"""The machines of the simulated plant. Every load and rate here is made up."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Design:
    name: str
    purpose: str
    designation: str
    spacing_mm: tuple[float, float]  # Of rails, and of carriages.
    stroke_mm: float
    speed_m_s: float
    cycles_per_minute: float
    kg: float | None
    centre_mm: tuple[float, float, float] = (0, 0, 0)
    orientation: str = "horizontal"
    meter: str | None = "odometer"

    def request(self, hours_per_week: float, load_scale: float = 1.0) -> dict[str, Any]:
        duty: dict[str, Any] = {
            "motion": {"stroke_mm": self.stroke_mm, "speed_m_s": self.speed_m_s, "acceleration_m_s2": 6},
            "cycles_per_minute": self.cycles_per_minute,
            "hours_per_week": hours_per_week,
            "load_factor": 1.3,
        }
        if self.kg:
            centre = dict(zip(("x_mm", "y_mm", "z_mm"), self.centre_mm, strict=True))
            duty["masses"] = [{"kg": round(self.kg * load_scale, 1), **centre}]
        layout = {"rails": 2, "carriages_per_rail": 2, "orientation": self.orientation}
        spacing = dict(zip(("rail_spacing_mm", "carriage_spacing_mm"), self.spacing_mm, strict=True))
        return {"designation": self.designation, "layout": layout | spacing, "duty": duty}


@dataclass(frozen=True)
class Line:
    prefix: str
    machine: str
    area: str
    count: int
    hours_per_week: float
    designs: tuple[Design, ...]


LINES = (
    Line(
        "MC",
        "Machining centre",
        "Machining",
        4,
        110,
        (
            Design("X", "Table", "LLTHS 35 A 2 T2 1800 P3", (520, 460), 700, 0.7, 6, 1100, (40, 30, 220)),
            Design("Y", "Saddle", "LLTHS 35 LA 2 T2 1400 P3", (640, 420), 450, 0.7, 6, 1700, (30, 60, 260)),
            Design(
                "Z", "Spindle head", "LLTHS 30 R 2 T2 1200 P3", (300, 340), 400, 0.6, 7, 420, (0, 20, 280), "vertical"
            ),
        ),
    ),
    Line(
        "PP",
        "Pick and place",
        "Assembly",
        5,
        80,
        (
            Design("X", "Traverse", "LLSHS15LA2T1-700P5/W2", (70, 110), 380, 1.2, 16, 42, (20, 25, 90)),
            Design(
                "Z",
                "Gripper lift",
                "LLSHS12TA2T1-250P5/W2",
                (45, 60),
                90,
                0.5,
                32,
                6,
                (0, 12, 55),
                "vertical",
                "cycles",
            ),
        ),
    ),
    Line(
        "PAL",
        "Palletiser",
        "Packing",
        3,
        120,
        (
            Design("X", "Gantry", "LLTHS 25 A 2 T1 3600 P5", (900, 500), 2400, 1.6, 4, 430, (60, 120, 350)),
            Design("Y", "Cross beam", "LLTHS 25 U 2 T1 2000 P5", (260, 320), 1200, 1.0, 4, 190, (20, -40, 210), "wall"),
            Design(
                "Z",
                "Lift",
                "LLTHS 20 A 2 T1 1600 P5",
                (180, 300),
                900,
                0.9,
                8,
                110,
                (0, 30, 240),
                "vertical",
                "strokes",
            ),
        ),
    ),
    Line(
        "CE",
        "Case erector",
        "Packing",
        4,
        100,
        (
            Design(
                "PUSH", "Pusher", "LLTHS 15 A 2 T1 900 P5", (140, 120), 450, 0.9, 12, 70, (90, 20, 120), meter="cycles"
            ),
            Design("FOLD", "Flap folder", "LLTHC 15 SU T1 P5", (120, 110), 200, 0.6, 12, None, meter=None),
        ),
    ),
    Line(
        "LC",
        "Laser cutter",
        "Sheet metal",
        2,
        90,
        (
            Design("X", "Bridge", "LLTHS 30 A 2 T1 3800 P3", (1900, 450), 2900, 1.8, 3, 620, (40, 200, 260)),
            Design("Y", "Cutting head", "LLTHS 20 U 2 T1 2000 P3", (160, 180), 1450, 1.8, 6, 48, (0, -30, 140), "wall"),
            Design("Z", "Focus", "LLSWS12TA2T1-220P1/W2", (60, 70), 60, 0.4, 30, 9, (0, 10, 50), "vertical", "hours"),
        ),
    ),
    Line(
        "AOI",
        "Optical inspection",
        "Test",
        3,
        60,
        (
            Design("X", "Camera", "LLSHS12LA2T1-600P1/W2", (80, 90), 350, 0.8, 10, 14, (5, 20, 60), meter="distance"),
            Design("Y", "Board table", "LLSWS15TA2T1-600P1/W2", (220, 150), 300, 0.6, 8, 40, (0, 10, 45)),
        ),
    ),
    Line(
        "DSP",
        "Glue dispenser",
        "Assembly",
        3,
        80,
        (
            Design("X", "Nozzle", "LLSHS9LA2T1-400P5/W2", (50, 70), 220, 0.5, 12, 9, (10, 10, 45), meter="hours"),
            Design("DOOR", "Guard door", "LLSHC 15 TA T0 P5 ZRC", (400, 300), 500, 0.4, 1, None, meter=None),
        ),
    ),
    Line(
        "WSH",
        "Parts washer",
        "Machining",
        2,
        70,
        (
            Design(
                "X",
                "Basket",
                "LLTHS 25 A 2 T1 2200 P5 HDN",
                (400, 380),
                1400,
                0.4,
                2,
                520,
                (50, 40, 300),
                meter="cycles",
            ),
        ),
    ),
    Line(
        "PF",
        "Press feeder",
        "Press shop",
        5,
        120,
        (Design("X", "Feed bar", "LLSHS15LA2T1-700P5/W2", (90, 120), 400, 1.2, 15, 260, (20, 25, 90)),),
    ),
)
