"""The CalcHEP tables against the UFO, and against what CalcHEP accepts."""

import re
from fractions import Fraction
from functools import cache

import numpy as np

from waves import COMPONENTS, Waves, complex_normal

RESERVED = r"[iI]|[Gg]5|[pmM]\d*|Sqrt2|pi|GG|Q|MDD__|sqrt6D"
NAME = r"[A-Za-z]\w*"


def check_names(tables):
    widths = [row[6][1:] for row in tables.particles if row[6].startswith("!")]
    names = [row[0] for row in tables.variables + tables.constraints] + widths
    assert len(set(names)) == len(names), "a name is defined twice"
    for name in names:
        assert re.fullmatch(NAME, name) and len(name) <= 11 and not re.fullmatch(RESERVED, name), name


def check_particles(tables, export):
    ufo = export.ufo
    charges = {particle["pdg"]: Fraction(particle["charge"]) for particle in export.json["spectrum"]["particles"]}
    codes = [field.code for field in tables.fields.values() if field.code]
    assert sorted(codes) == sorted(code for code, particle in ufo.particles.items() if not particle.goldstone)
    assert len(tables.fields) - 1 == sum(len({row[1], row[2]}) for row in tables.particles), "a name is taken twice"
    for name, field in tables.fields.items():
        assert re.fullmatch(r"[^\s()%]{1,9}", name) and len(field.mass) <= 9, name
        assert name.startswith("~") == field.anti.startswith("~"), name
        if field.code > 0:
            particle, mass = ufo.particles[field.code], 0 if field.mass == "0" else tables.values[field.mass]
            assert (field.twice_spin + 1, field.colour) == (particle.spin, particle.color), name
            assert mass == ufo.mass(field.code) and (field.mass != "0" or field.width == "0"), name
            assert int(field.aux.rstrip("GLR")) == 3 * charges[field.code], name
            assert ("G" in field.aux) == (particle.spin == 3 and field.mass == "0"), name


def check_rows(tables):
    ghosts = [(row.fields, row.factor, row.lorentz) for row in tables.rows if "g.c" in row.fields]
    assert len(tables.by_fields) + len(ghosts) == len(tables.rows), "a set of fields has two rows"
    ((fields, factor, lorentz),) = ghosts
    assert fields == ("g.C", "g.c", "g")
    assert eval(f"{factor}*({lorentz.replace('p1.m3', '1')})", {}, tables.scope) == -tables.scope["GG"]
    for row in tables.by_fields.values():
        assert re.fullmatch(r"-?\w+([*/^]\w+)*", row.factor), f"{row} has no monomial factor"
        assert not re.search(r"/|\bGG\b|\b\d+\.", row.lorentz), f"{row} has no polynomial Lorentz part"
        # CalcHEP leaves an auxiliary field that is marked with `!` as it is.
        conjugate = [name if tables.fields[name].aux == "!*" else tables.fields[name].anti for name in row.fields]
        assert tuple(sorted(conjugate)) in tables.by_fields, f"{row} has no conjugate"
    for fields in tables.field_sets():
        assert sum(name.startswith("~") for name in fields) != 1, f"{fields} lets a dark sector decay"


@cache
def probe(legs, place, spin, dimension):
    """A wave for this place of a vertex. The momenta of all places add up to zero."""
    momenta = np.random.default_rng(0).normal(size=(legs, 1, 4))
    random = np.random.default_rng([place, spin, dimension])
    colours, spins = complex_normal(random, 1, dimension), complex_normal(random, 1, COMPONENTS[spin])
    return Waves(colours, spins, momenta[place] - momenta.mean(axis=0))


def check_vertices(tables, ufo, tally):
    names = {field.code: name for name, field in tables.fields.items()}
    in_ufo = {tuple(sorted(names[c] for c in codes)): codes for codes in ufo.vertices if "G" not in ufo.spins(codes)}
    in_tables = tables.field_sets()
    assert in_ufo.keys() <= in_tables, f"the tables lack {in_ufo.keys() - in_tables}"
    for fields in sorted(in_tables):
        codes = in_ufo.get(fields) or [tables.fields[name].code for name in fields]
        particles = [ufo.particles[code] for code in codes]
        waves = [probe(len(codes), place, p.spin, abs(p.color)) for place, p in enumerate(particles)]
        expected = ufo.value(codes, waves) if fields in in_ufo else 0
        # In reverse, so that a vertex has to be symmetric in identical fields.
        found = tables.value([(names[code], wave) for code, wave in zip(codes, waves, strict=True)][::-1])
        tally.equal("CalcHEP vertices", " ".join(fields), found, expected, 1e-9, floor=1e-2)
        tally.count("CalcHEP vertices whose sign shows", abs(expected) > 1e-11)
        tally.count("CalcHEP vertices with auxiliary fields", fields not in tables.by_fields)
        tally.count("CalcHEP vertices with sextets", any(abs(particle.color) == 6 for particle in particles))


def check(export, tally):
    check_names(export.calchep)
    check_particles(export.calchep, export)
    check_rows(export.calchep)
    check_vertices(export.calchep, export.ufo, tally)
