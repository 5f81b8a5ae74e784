"""Turns a catalogue carriage, or one of another make, into the figures that the calculation needs."""

from catalog import Designation
from catalog.files import data, source
from catalog.words import mark, say
from sizing.request import OtherGuide
from sizing.result import Notes, Ratings

EXPONENTS = {"ball": 3.0, "roller": 10 / 3}
MOMENTS = ("roll", "pitch", "yaw")
UNNAMED = mark("Another make")  # Stored and searched, so a result holds it in English.


def of_catalogue(designation: Designation, notes: Notes) -> Ratings:
    carriage, limits = designation.carriage, data(designation.family)["limits"]
    assert carriage is not None
    if designation.is_nickel_plated:
        nickel = data("LLT")["nickel"]
        notes.factor("C", nickel["dynamic_factor"], say("Nickel plating lowers the dynamic ratings."))
        notes.factor("C0", nickel["static_factor"], say("Nickel plating lowers the static ratings."))
        if designation.preload_n:
            notes.ours("derated_preload", say("the preload of a nickel carriage is a share of the catalogue's full C."))

    def moments_nm(kind: str) -> tuple[float, ...]:
        return tuple(designation.rating(f"{kind}_{axis}_moment_nm") for axis in ("roll", "pitch", "pitch"))

    return Ratings(
        designation.canonical,
        designation.family,
        source(designation.family),
        designation.rating("dynamic_rating_n"),
        designation.rating("static_rating_n"),
        preload_n=designation.preload_n,
        dynamic_moments_nm=moments_nm("dynamic"),
        static_moments_nm=moments_nm("static"),
        body_length_mm=carriage.body_length_mm,
        length_mm=carriage.length_mm,
        width_mm=carriage.width_mm,
        max_speed_m_s=limits["speed_m_s"],
        max_acceleration_m_s2=limits["acceleration_m_s2"],
        min_temperature_c=limits["min_temperature_c"],
        max_temperature_c=limits["max_temperature_sealed_c" if designation.seal else "max_temperature_c"],
        min_load_n=limits["min_load_share"] * designation.rating("dynamic_rating_n"),
    )


def of_other_make(guide: OtherGuide, notes: Notes) -> Ratings:
    """C100 = C50 · 0.5^(1/p), as ISO 14728 converts ratings; likewise the dynamic moments."""
    exponent = EXPONENTS[guide.rolling_element]
    basis = (guide.rating_basis_km / 100) ** (1 / exponent)
    if basis != 1:
        notes.factor("C", basis, say("The ratings are for 50 km and are converted to 100 km."))
    dynamic_nm = [getattr(guide, f"dynamic_{axis}_moment_nm") for axis in MOMENTS]
    return Ratings(
        guide.name or UNNAMED,
        "other",
        guide.source or say("Entered by the user"),
        guide.dynamic_rating_n * basis,
        guide.static_rating_n,
        exponent,
        guide.preload_n,
        tuple(moment_nm and moment_nm * basis for moment_nm in dynamic_nm),
        tuple(getattr(guide, f"static_{axis}_moment_nm") for axis in MOMENTS),
        body_length_mm=guide.body_length_mm,
        length_mm=guide.body_length_mm,
        max_speed_m_s=guide.max_speed_m_s,
    )
