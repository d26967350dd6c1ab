"""Writes param_card.dat, with the point that this model was written at. MadGraph runs it."""

from __future__ import annotations

from itertools import groupby
from pathlib import Path

import parameters
from object_library import Parameter


def line(parameter: Parameter) -> str:
    start = "DECAY" if parameter.get("lhablock") == "DECAY" else ""
    code = " ".join(str(key) for key in parameter.get("lhacode"))
    return f"{start} {code} {parameter.get('value'):.12e} # {parameter.name}"


def card() -> str:
    everything = [value for value in vars(parameters).values() if isinstance(value, Parameter)]
    external = [parameter for parameter in everything if parameter.get("nature") == "external"]
    external.sort(key=lambda parameter: str(parameter.get("lhablock")))

    lines = []
    for block, members in groupby(external, key=lambda parameter: parameter.get("lhablock")):
        lines.append("" if block == "DECAY" else f"\nBlock {block}")
        lines.extend(line(parameter) for parameter in members)
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path("param_card.dat").write_text(card())
