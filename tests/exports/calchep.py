"""Reads CalcHEP's tables, and gives the value of a vertex with the auxiliary fields integrated out."""

import math
import re
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np

import colour
from waves import GAMMA, LEFT, RIGHT


@dataclass
class Field:
    anti: str
    code: int
    twice_spin: int
    mass: str
    width: str
    colour: int
    aux: str


@dataclass
class Row:
    fields: tuple
    factor: str
    lorentz: str


@dataclass
class Leg:
    """`spin` is a pair of vectors for the tensor partner of the gluon."""

    spin: object
    momentum: np.ndarray


def read_table(file):
    lines = file.read_text(encoding="ascii").splitlines()
    header, rows = lines[2], []
    for line in lines[3:]:
        if line.startswith("="):
            break
        assert len(line) <= header.rindex("|") < 4096, f"CalcHEP would cut off {line}"
        cells = line.split("|")
        assert len(cells) == header.count("|") and all(cells), f"a cell is missing in {line}"
        rows.append([cell.strip() for cell in cells])
    return rows


class Tables:
    def __init__(self, directory):
        self.variables, self.constraints, self.particles, rows, _ = (
            read_table(directory / f"{name}1.mdl") for name in ("vars", "func", "prtcls", "lgrng", "extlib")
        )
        self.rows = [Row(tuple(filter(None, row[:4])), *row[4:]) for row in rows]
        self.values = self.evaluate(None)
        self.fields = {"g.t": Field("g.t", 0, 4, "1", "0", 8, "*")}
        for _, name, anti, code, spin, mass, width, dimension, aux, *_ in self.particles:
            self.fields[anti] = Field(name, -int(code), int(spin), mass, width, colour.conjugate(int(dimension)), aux)
            self.fields[name] = Field(anti, int(code), int(spin), mass, width, int(dimension), aux)

    def evaluate(self, card):
        """The variables and constraints, where `card` is the content of param_card.dat if that exists."""
        functions = {
            "__builtins__": {},
            "pi": math.pi,
            "sqrt": math.sqrt,
            "choose": lambda condition, first, second: first if condition > 0 else second,
            "access": lambda file, mode: 0 if card and file == "param_card.dat" else -1,
            "slhaRead": lambda file, mode: 0,
            "slhaVal": lambda block, scale, count, *key: card[block, key[:count]] if card else math.nan,
        }
        values = {name: float(value) for name, value, _ in self.variables}
        for name, expression in self.constraints:
            values[name] = float(eval(re.sub(r"\bif\(", "choose(", expression).replace("^", "**"), functions, values))
        return values

    @cached_property
    def scope(self):
        return self.values | {"i": 1j, "Sqrt2": math.sqrt(2), "GG": math.sqrt(4 * math.pi * self.values["aS"])}

    @cached_property
    def by_fields(self):
        return {tuple(sorted(row.fields)): row for row in self.rows if "g.c" not in row.fields}

    @cached_property
    def currents(self):
        """For each auxiliary field, the pairs of fields that it couples to."""
        currents = {name: set() for name, field in self.fields.items() if "*" in field.aux}
        for fields in self.by_fields:
            for name in currents.keys() & fields:
                currents[name].add(tuple(other for other in fields if other != name))
        return currents

    def field_sets(self):
        """The sorted physical fields of each vertex."""
        direct = {fields for fields in self.by_fields if not self.currents.keys() & fields}
        ends = (product(pairs, self.currents[self.fields[name].anti]) for name, pairs in self.currents.items())
        return direct | {tuple(sorted(first + second)) for pairs in ends for first, second in pairs}

    def value(self, legs):
        """The derivative of the Lagrangian. Each leg is a name and a single wave."""
        total = self.current(legs, None).sum()
        for partner in range(1, 4) if len(legs) == 4 else ():
            first, second = [legs[0], legs[partner]], [leg for k, leg in enumerate(legs) if k not in (0, partner)]
            for name, pairs in self.currents.items():
                if tuple(sorted(field for field, _ in first)) in pairs:
                    field = self.fields[name]
                    propagator = (-1) ** (field.twice_spin // 2) / eval(field.mass, {}, self.values) ** 2
                    total += propagator * np.sum(self.current(first, name) * self.current(second, field.anti))
        return total

    def current(self, legs, auxiliary):
        """A row's value, by the colour and the Lorentz indices of its auxiliary field if it has one."""
        unused = [*legs, (auxiliary, None)] if auxiliary else list(legs)
        row = self.by_fields.get(tuple(sorted(name for name, _ in unused)))
        if row is None:
            return np.zeros(1, complex)
        waves = [unused.pop([name for name, _ in unused].index(field))[1] for field in row.fields]

        operands = [implied_tensor(tuple(self.fields[name].colour for name in row.fields)), range(len(waves))]
        operands += [part for k, wave in enumerate(waves) if wave for part in (wave.colour[0], [k])]
        colours = np.einsum(*operands, [k for k, wave in enumerate(waves) if not wave])
        spins = [
            self.lorentz_value(
                row, [Leg(wave.spin[0], wave.momentum[0]) if wave else Leg(unit, None) for wave in waves]
            )
            for unit in UNITS[self.fields[auxiliary].twice_spin if auxiliary else 0]
        ]
        return eval(compiled(row.factor), {}, self.scope) * np.multiply.outer(colours, spins)

    def lorentz_value(self, row, legs):
        scope, spinors, number = {"G": slash, "G5": Dirac(RIGHT - LEFT)}, [], 1
        for k, (name, leg) in enumerate(zip(row.fields, legs, strict=True), 1):
            scope[f"p{k}"] = leg.momentum
            match self.fields[name].twice_spin:
                case 0:
                    number *= leg.spin[0]
                case 1:
                    spinors.append(leg.spin)
                case 2:
                    scope[f"m{k}"] = leg.spin
                case 4:
                    scope[f"m{k}"], scope[f"M{k}"] = leg.spin
        value = eval(compiled(row.lorentz), scope, self.scope)
        return number * (spinors[0] @ matrix_of(value) @ spinors[1] if spinors else value)


UNITS = {0: np.eye(1), 2: np.eye(4), 4: list(product(np.eye(4), repeat=2))}


@cache
def compiled(expression):
    return compile(expression.replace(".", "@").replace("^", "**"), expression, "eval")


@cache
def implied_tensor(colours):
    """The one colour tensor that CalcHEP has for fields of these colours, with an axis for each."""
    # For a generator, the order is octet, barred field, field. Three equal colours keep the order of the row.
    order = sorted(range(len(colours)), key=lambda k: (1, 8, -6, 6, -3, 3).index(colours[k]))
    tensors = {
        (): np.ones(()),
        (-3, 3): np.eye(3),
        (-6, 6): np.eye(6),
        (8, 8): np.eye(8),
        (8, -3, 3): colour.T,
        (8, -6, 6): colour.T6,
        (8, 8, 8): -1j * colour.F,
        (3, 3, 3): colour.EPSILON,
        (-3, -3, -3): colour.EPSILON,
        (-6, 3, 3): colour.K6,
        (6, -3, -3): colour.K6,
    }
    key = tuple(colours[k] for k in order if colours[k] != 1)
    assert key in tensors, f"CalcHEP has no vertex of the colours {colours}"
    return tensors[key].reshape([abs(colours[k]) for k in order]).transpose(np.argsort(order))


class Dirac:
    """A matrix between the two fermions of a row, to which a number can be added."""

    __array_ufunc__ = None

    def __init__(self, matrix):
        self.matrix = matrix

    def __add__(self, other):
        return Dirac(self.matrix + matrix_of(other))

    def __rsub__(self, other):
        return Dirac(matrix_of(other) - self.matrix)

    def __mul__(self, other):
        return Dirac(self.matrix @ matrix_of(other))

    __radd__, __rmul__ = __add__, __mul__


def matrix_of(value):
    return value.matrix if isinstance(value, Dirac) else value * (LEFT + RIGHT)


def slash(vector):
    return Dirac(np.einsum("m,mij->ij", vector, GAMMA))
