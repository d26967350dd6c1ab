"""The SLHA card, as pyslha reads it, against the parameters of the UFO and of the CalcHEP tables."""

import cmath
import re
import subprocess
import sys

import pyslha


def entries(file):
    """Each value by its block and indices."""
    text = file.read_text(encoding="utf-8")
    document = pyslha.readSLHA(text)
    # pyslha makes up a width of zero for each mass that has none.
    codes = map(int, re.findall(r"^DECAY +(\d+)", text, re.MULTILINE))
    values = {("DECAY", (code,)): document.decays[code].totalwidth for code in codes}
    for name, block in document.blocks.items():
        if not name.startswith("QNUMBERS"):
            values |= {(name, key if isinstance(key, tuple) else (key,)): value for key, value in block.items()}
    return values


def by_name(card, ufo):
    """The card has exactly the UFO's external parameters."""
    names = {(p.lhablock, tuple(p.lhacode)): p.name for p in ufo.model.parameters if p.nature == "external"}
    assert len(names) == sum(p.nature == "external" for p in ufo.model.parameters), "two parameters share an entry"
    assert names.keys() == card.keys(), f"the card and the UFO differ in {names.keys() ^ card.keys()}"
    return {names[key]: value for key, value in card.items()}


def check_defaults(export, tally):
    for name, value in by_name(entries(export.card), export.ufo).items():
        tally.equal("card entries", name, value, export.ufo.parameters[name], 1e-14)


def check_ufo_takes_card(first, second, tally):
    """The UFO of the first point, with the card of the second, is the UFO of the second."""
    moved = first.ufo.with_card(by_name(entries(second.card), first.ufo))
    assert moved.model.particles == second.ufo.model.particles, "the particles depend on the point"
    assert moved.model.vertices == second.ufo.model.vertices, "the vertices depend on the point"
    for name, value in second.ufo.couplings.items():
        tally.equal("couplings from another card", name, moved.couplings[name], value, 1e-14)
    tally.count("couplings that the other card changed", count_changed(first.ufo.couplings, moved.couplings))


def check_tables_take_card(first, second, tally):
    moved = first.calchep.evaluate(entries(second.card))
    assert first.calchep.rows == second.calchep.rows, "the rows depend on the point"
    for name, value in second.calchep.values.items():
        if name not in ("hasCard", "readCard"):
            tally.equal("constraints from another card", name, moved[name], value, 1e-14)
    tally.count("constraints that the other card changed", count_changed(first.calchep.values, moved))


def count_changed(before, after):
    return sum(not cmath.isclose(before[name], after[name]) for name in before)


IMPORT = """
import importlib, pathlib, sys
sys.path.append(str(pathlib.Path.cwd().parent))
model = importlib.import_module(pathlib.Path.cwd().name)
assert all(repr(particle).isidentifier() for particle in model.all_particles)
assert model.function_library.complexconjugate(1j) == -1j
print(len(model.all_particles), len(model.all_parameters), len(model.all_couplings), len(model.all_vertices))
"""


def check_package(export, tally):
    """ufoamp brings its own classes, so this is all that runs those of the UFO."""

    def python(*arguments):
        command = [sys.executable, "-S", "-B", *arguments]
        return subprocess.run(command, cwd=export.ufo.directory, check=True, stdout=subprocess.PIPE).stdout

    model = export.ufo.model
    counts = [len(objects) for objects in (model.particles, model.parameters, model.couplings, model.vertices)]
    assert [int(word) for word in python("-c", IMPORT).split()] == counts
    python("write_param_card.py")
    assert entries(export.ufo.directory / "param_card.dat") == entries(export.card)
    tally.count("packages imported")
