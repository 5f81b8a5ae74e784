"""Finds out which guide a request is about."""

from dataclasses import dataclass

from catalog import Designation, DesignationError, decode
from catalog.designations.model import KINDS
from catalog.words import say
from sizing import cages, ratings
from sizing.errors import InvalidInput, parse
from sizing.request import GUIDE_KINDS, Cage, Request
from sizing.result import Notes, Ratings


@dataclass(frozen=True)
class Guide:
    ratings: Ratings
    designation: Designation | None = None  # Of a profile rail guide.
    cage: cages.FittedCage | None = None


def identify(request: Request, notes: Notes) -> Guide:
    given = [name for name in GUIDE_KINDS if getattr(request, name)]
    if not given:
        raise InvalidInput(
            {"designation": say("Give a designation, or the ratings of another make (guide), or a cage.")}
        )
    if len(given) > 1:
        raise InvalidInput(
            {given[1]: say("Give either {first} or {second}, not both.", first=given[0], second=given[1])}
        )
    if request.guide:
        return Guide(ratings.of_other_make(request.guide, notes))
    if request.cage:
        return _cage(request.cage, notes)
    try:
        designation = decode(request.designation or "")
    except DesignationError as error:
        raise InvalidInput({"designation": str(error)}) from None
    if designation.cage:
        if designation.cage.dynamic_rating_n is None:
            message = say(
                "We have no ratings for {name}. Choose “EGIS flat cage” in the form, or send “cage” in place of "
                "“designation”, and enter them.",
                name=designation.cage.name,
            )
            raise InvalidInput({"designation": message})
        return _cage(parse(Cage, cage_fields(designation), "cage"), notes)
    if designation.carriage is None:
        message = say(
            "{name} is a part ({kind}) with no load rating. Give the system, carriage or cage.",
            name=designation.canonical,
            kind=say(KINDS[designation.kind]),
        )
        raise InvalidInput({"designation": message})
    return Guide(ratings.of_catalogue(designation, notes), designation)


def cage_fields(designation: Designation) -> dict[str, object]:
    """What a cage's designation says, as fields of a Cage."""
    name, _, rest = designation.canonical.partition("x")
    return {"type": name, "length_mm": designation.cage_length_mm, "suffix": rest.partition("-")[2]}


def _cage(cage: Cage, notes: Notes) -> Guide:
    fitted = cages.fit(cage)
    try:
        name = decode(f"{fitted.kind.name}x{cage.length_mm:g}-{cage.suffix}").canonical
    except DesignationError as error:
        raise InvalidInput({"cage.suffix": str(error)}) from None
    return Guide(cages.ratings(fitted, name, notes), cage=fitted)
