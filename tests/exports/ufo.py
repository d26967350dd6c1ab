"""A UFO as ufoamp loads it, with the value of each vertex for given fields."""

import cmath
import re
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from ufoamp import ufo_model

import colour
from waves import GAMMA, LEFT, RIGHT

MATRICES = {"Metric": np.eye(4), "Gamma": GAMMA, "ProjM": LEFT, "ProjP": RIGHT, "Identity": LEFT + RIGHT}


@dataclass
class Ufo:
    directory: Path
    model: ufo_model.Model
    parameters: dict
    couplings: dict

    @cached_property
    def particles(self):
        return self.model.p_by_pdg()

    @cached_property
    def codes(self):
        return {particle.name: particle.pdg for particle in self.model.particles}

    @cached_property
    def structures(self):
        return {lorentz.name: lorentz.structure for lorentz in self.model.lorentz}

    @cached_property
    def vertices(self):
        """By the codes of their fields, which annihilate the antiparticles of those listed."""
        listed = self.model.p_by_pyname()
        vertices = {tuple(self.anti(listed[name].pdg) for name in v.particles): v for v in self.model.vertices}
        assert len({tuple(sorted(fields)) for fields in vertices}) == len(self.model.vertices), "a vertex is repeated"
        return vertices

    def anti(self, code):
        return code if self.particles[code].self_conjugate else -code

    def mass(self, code):
        return self.parameters[self.particles[code].mass].real

    def names(self, codes):
        return " ".join(self.particles[code].name for code in codes)

    def spins(self, codes):
        """Such as `FFV`, with G for a Goldstone boson."""
        particles = [self.particles[code] for code in codes]
        return "".join(sorted("G" if particle.goldstone else " SFV"[particle.spin] for particle in particles))

    def value(self, fields, legs):
        """The derivative of the Lagrangian by these fields, times the `Waves` of each."""
        vertex = self.vertices[fields]
        listed = tuple(self.particles[self.anti(code)].color for code in fields)
        colours = [colour_value(colour.tensor(product, listed), legs) for product in vertex.color]
        spins = [lorentz_value(self.structures[name], legs) for name in vertex.lorentz]
        return -1j * sum(
            self.couplings[name] * (colours[c] * spins[s]).sum() for (c, s), name in vertex.couplings.items()
        )

    def with_card(self, values):
        return Ufo(self.directory, self.model, *evaluate(self.model, values))

    def with_wrong_sign(self, fields):
        vertex = self.vertices[fields]
        wrong = replace(vertex, couplings={key: f"-{name}" for key, name in vertex.couplings.items()})
        model = replace(self.model, vertices=[wrong if other is vertex else other for other in self.model.vertices])
        negated = {f"-{name}": -self.couplings[name] for name in vertex.couplings.values()}
        return Ufo(self.directory, model, self.parameters, self.couplings | negated)


def read(directory):
    model = ufo_model.load(str(directory))
    return Ufo(directory, model, *evaluate(model, {}))


def evaluate(model, card):
    """The parameters and the couplings. ufoamp's own function would turn a faulty expression into zero."""
    scope = {"cmath": cmath, "complexconjugate": lambda value: value.conjugate()}
    parameters = {}
    for parameter in model.parameters:
        is_external = parameter.nature == "external"
        value = card.get(parameter.name, parameter.value) if is_external else eval(parameter.value, scope, parameters)
        assert parameter.ptype == "complex" or value.imag == 0, f"{parameter.name} is not real"
        parameters[parameter.name] = value
    return parameters, {coupling.name: eval(coupling.value, scope, parameters) for coupling in model.couplings}


def colour_value(tensor, legs):
    """With an axis for the waves of each leg."""
    for leg in legs:
        tensor = (leg.colour @ tensor.reshape(len(tensor), -1)).T.reshape(*tensor.shape[1:], -1)
    return tensor


def lorentz_value(structure, legs):
    """With an axis for the waves of each leg."""
    waves = range(5, 5 + len(legs))
    fields = [part for k, leg in enumerate(legs) for part in (leg.spin, [waves[k], k + 1])]
    total = 0
    for sign, symbols in summands(structure):
        operands = []
        for name, indices in symbols:
            if name == "P":
                operands += [-legs[indices[1] - 1].momentum, [waves[indices[1] - 1], indices[0] % 20]]
            else:
                operands += [MATRICES[name], [index % 20 for index in indices]]
        total = total + sign * np.einsum(*fields, *operands, waves)
    return total


@cache
def summands(structure):
    parts = ["+", *re.split(r" ([+-]) ", structure)]
    return [(int(f"{sign}1"), colour.symbols(product)) for sign, product in zip(parts[::2], parts[1::2], strict=True)]
