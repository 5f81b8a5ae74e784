"""Reads the data files."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def data(family: str) -> dict[str, Any]:
    return tomllib.loads(files("catalog").joinpath("data", f"{family.lower()}.toml").read_text(encoding="utf-8"))


def table(family: str, name: str) -> list[dict[str, Any]]:
    section = data(family)[name]
    return [dict(zip(section["columns"], row, strict=True)) for row in section["rows"]]


def source(family: str) -> str:
    return "{maker}: {edition}".format(**data(family))
