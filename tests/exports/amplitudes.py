"""Tree-level amplitudes from ufoamp, with all widths zero."""

from itertools import product
from math import cos, pi, sin, sqrt

import numpy as np
import ufoamp.color
from ufoamp.recursion import Amplitude, Leg

import colour

ANGLE = 1.1
OWN_TENSOR = ufoamp.color.atom_tensor


def tensor_with_sextets(atom, dimensions):
    if atom.name in ("T6", "K6", "K6Bar"):
        return colour.SYMBOLS[atom.name][0], atom.args
    if atom.name == "Identity" and dimensions.get(atom.args[0]) == 6:
        return np.eye(6), atom.args
    return OWN_TENSOR(atom, dimensions)


# ufoamp contracts any colour tensors, but has none for sextets.
assert np.allclose(ufoamp.color.T, colour.T)
ufoamp.color.atom_tensor = tensor_with_sextets


def momentum(energy, first, second):
    """Of each of two particles with these masses, in their rest frame."""
    return sqrt((energy**2 - (first + second) ** 2) * (energy**2 - (first - second) ** 2)) / (2 * energy)


def back_to_back(energy, masses, angle):
    if len(masses) == 1:
        return [np.array([energy, 0, 0, 0], complex)]
    size = momentum(energy, *masses)
    vector = size * np.array([0.8 * sin(angle), 0.6 * sin(angle), cos(angle)], complex)
    return [np.array([sqrt(size**2 + mass**2), *(sign * vector)]) for mass, sign in zip(masses, (1, -1), strict=True)]


class Amplitudes(Amplitude):
    def __init__(self, ufo, gauge):
        super().__init__(ufo.model, ufo.couplings, ufo.parameters, gauge=gauge)
        self.ufo, self.gauged_leg = ufo, None

    def width(self, pdg):
        return 0.0

    def external_wf(self, leg, leg_index=None):
        wave = super().external_wf(leg, leg_index)
        if leg_index == self.gauged_leg:
            wave.arr = np.broadcast_to(leg.p / leg.p[0], wave.arr.shape)
        return wave

    def helicities(self, code):
        return {1: [0], 2: [1, -1], 3: [1, -1, 0] if self.mass(code) else [1, -1]}[self.spin(code)]

    def __call__(self, initial, final, energy, gauged_leg=None):
        """For all helicities and colours. The polarisation of `gauged_leg` is replaced by its momentum."""
        self.gauged_leg, codes = gauged_leg, [*initial, *final]
        momenta = back_to_back(energy, [self.mass(code) for code in initial], 0)
        momenta += back_to_back(energy, [self.mass(code) for code in final], ANGLE)
        helicities = np.array(list(product(*map(self.helicities, codes))))
        legs = [Leg(code, k < len(initial), momenta[k], helicities[:, k]) for k, code in enumerate(codes)]
        tensor = self.amplitude_tensor(legs)
        return np.zeros(1) if tensor is None else tensor

    def squared(self, initial, final, energy):
        """Summed over all helicities and colours."""
        return np.sum(np.abs(self(initial, final, energy)) ** 2)

    def partial_width(self, parent, products):
        mass, masses = self.mass(parent), [self.mass(code) for code in products]
        if mass <= sum(masses):
            return 0.0
        states = len(self.helicities(parent)) * abs(self.color(parent)) * (2 if products[0] == products[1] else 1)
        return momentum(mass, *masses) / (8 * pi * mass**2) * self.squared([parent], products, mass) / states
