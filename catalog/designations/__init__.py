"""Reads ordering designations, with or without spaces and in any case."""

import re

from catalog.designations import egis, lls, llt
from catalog.designations.model import Designation, DesignationError
from catalog.designations.scanner import Scanner
from catalog.words import say

MAX_LENGTH = 120


def decode(text: str) -> Designation:
    """Explain a designation, or raise DesignationError naming the wrong part.

    >>> decode("LLSHC 10 TA T0 P5 ZRC")
    Traceback (most recent call last):
    catalog.designations.model.DesignationError: The LLSH size must be 7, 9, 12 or 15, not 10.
    """
    if len(text) > MAX_LENGTH:
        raise DesignationError(say("A designation has at most {max_length} characters.", max_length=MAX_LENGTH))
    scanner = Scanner(text)
    if not scanner.rest:
        raise DesignationError(say("The designation is empty. It looks like LLTHC 25 A T1 P5 or LLSHS12TA2T1-500P5."))
    if scanner.maybe("LLS"):
        return lls.read(scanner)
    if scanner.maybe("LLT"):
        return llt.read(scanner)
    if re.match(egis.START, scanner.rest):
        return egis.read(scanner)
    shown = " ".join(text.split())
    raise DesignationError(
        say(
            "“{shown}” is not an Ewellix LLS, SKF LLT or EGIS designation. For another make, enter its "
            "ratings: choose “Another make” in the form, or send “guide” with dynamic_rating_n, "
            "static_rating_n, rating_basis_km and body_length_mm in place of “designation”.",
            shown=shown,
        )
    )
