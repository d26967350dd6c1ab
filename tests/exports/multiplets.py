"""Puts the mass eigenstates together into the tensors of docs/notation.md and docs/mass-matrices.md."""

from fractions import Fraction
from math import comb, sqrt

import numpy as np

import colour
from mixings import rotations

EPSILON = np.array([[0, 1], [-1, 0]])
PARTS = {"complex": 1, "real": 1, "even": sqrt(0.5), "odd": 1j * sqrt(0.5)}
COLOUR_TENSORS = {
    (0, 0): np.ones(1),
    (1, 0): np.eye(3),
    (0, 1): np.eye(3),
    (2, 0): colour.K6,
    (0, 2): colour.K6,
    (1, 1): sqrt(2) * colour.T,
}


def parameters(model):
    """Each as an array with an axis for each generation index, by its printed name."""
    entries = {}
    for parameter in model["spectrum"]["parameters"]:
        entries.setdefault(parameter["text"], {})[tuple(parameter["indices"])] = complex(*parameter["value"])
    arrays = {name: np.zeros([index + 1 for index in max(values)], complex) for name, values in entries.items()}
    for name, values in entries.items():
        for indices, value in values.items():
            arrays[name][indices] = value
    return arrays


class Multiplets:
    def __init__(self, model, values, card):
        self.model, self.values = model, values
        self.fields = {field["symbol"]: field for field in model["fields"]}
        self.rotations = list(rotations(model, values, card))

    def tensors(self, values):
        """From an array by (anything, colour) for each code, one by (anything, generation, slots) for each field."""
        tensors = {}
        for rotation in self.rotations:
            states = np.tensordot(rotation.matrix.conj().T, [values[code] for code in rotation.codes], 1)
            for state, value in zip(rotation.basis, states, strict=True):
                tensors[state["field"]] = tensors.get(state["field"], 0) + self.embed(state, value)
        return tensors

    def embed(self, state, value):
        field = self.fields[state["field"]]
        (slots,) = field["charges"]["SU2L"]
        component = PARTS[state["part"]] * (value.conj() if state["conjugate"] else value)
        coloured = np.tensordot(component, COLOUR_TENSORS[tuple(field["charges"]["SU3C"])], 1)
        place = np.multiply.outer(
            np.eye(field["generations"])[state["generation"]], weak_unit(slots, state["component"])
        )
        tensor = np.moveaxis(np.multiply.outer(place, coloured), place.ndim, 0)
        return tensor + mirror_image(tensor, slots) if field["real"] and state["part"] == "complex" else tensor

    def vacuum(self):
        """The tensors of the fields that have a VEV."""
        tensors = {}
        for vev in self.model["mass_matrices"]["vevs"]:
            field = self.fields[vev["field"]]
            size = self.values[vev["name"].split("[")[0]].flat[vev["generation"]]
            neutral = (field["charges"]["SU2L"][0] + Fraction(field["charges"]["Y"])) // 2
            state = {**vev, "component": neutral, "part": "real" if field["real"] else "even", "conjugate": False}
            tensors[vev["field"]] = tensors.get(vev["field"], 0) + self.embed(state, np.array([[size]]))[0]
        return tensors


def weak_unit(slots, component):
    has_that_many_twos = np.indices([2] * slots).sum(axis=0) == component
    return has_that_many_twos * (-1 if (slots, component) == (2, 0) else 1) / sqrt(comb(slots, component))


def mirror_image(tensor, slots):
    """The components of opposite charge that X* = (-1)ʲ ε…ε X asks for."""
    image = (-1) ** (slots // 2) * tensor.conj()
    for axis in range(2, 2 + slots):
        image = apply(EPSILON, image, axis)
    return image.swapaxes(-1, -2) if image.ndim > 2 + slots else image


def apply(matrix, tensor, axis):
    return np.moveaxis(np.tensordot(matrix, tensor, (1, axis)), 0, axis)
