"""Which states of the mass matrices each scalar and fermion is made of."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np


@dataclass
class Rotation:
    """The fields with these codes, or their left parts, are the matrix times the basis states."""

    codes: list
    matrix: np.ndarray
    basis: list


def complex_matrix(rows):
    return np.array(rows) @ [1, 1j]


def rotations(model, values, card):
    """The spectrum lists the states that mix. The others come in the order of the mass matrices."""
    particles = {p["name"]: p for p in model["spectrum"]["particles"] if p["kind"] != "vector"}
    groups = [states_of(group, model) for group in model["mass_matrices"]["groups"]]
    for mixing in model["spectrum"]["mixings"]:
        if mixing["states"][0] in particles:
            yield from listed_rotations(mixing, [particles.pop(name) for name in mixing["states"]], groups)
    others = list(particles.values())
    for group, states in zip(model["mass_matrices"]["groups"], groups, strict=True):
        yield from other_rotations(others, list(states.values()), bare_phase(group, values), card)
    assert not others, f"no mass matrix has {others}"


def states_of(group, model):
    """By their texts, each with its charge and colour."""
    charges = {field["symbol"]: field["charges"] for field in model["fields"]}

    def described(state):
        own, sign = charges[state["field"]], -1 if state["conjugate"] else 1
        charge = (own["SU2L"][0] + Fraction(own["Y"])) / 2 - state["component"]
        return state | {"charge": sign * charge, "colour": own["SU3C"][::sign]}

    return {state["text"]: described(state) for state in group["rows"] + group["columns"]}


def code_like(state, particle):
    """That of the antiparticle, if the state was declared through its conjugate, as an antitriplet has to be."""
    is_same = state["colour"] == particle["colour"] and state["charge"] == Fraction(particle["charge"])
    return particle["pdg"] if is_same else -particle["pdg"]


def listed_rotations(mixing, particles, groups):
    def take(text):
        return next(states for states in groups if text in states).pop(text)

    bases = [[take(text) for text in side["basis"]] for side in mixing["sides"]]
    codes = np.array([code_like(bases[0][0], particle) for particle in particles])
    for sign, side, basis in zip((1, -1), mixing["sides"], bases, strict=False):
        yield Rotation(sign * codes, complex_matrix(side["matrix"]), basis)


def other_rotations(queue, states, phase, card):
    """Takes as many particles from the queue as these states make."""
    left, right = [], []
    while states:
        particle, own = queue.pop(0), states.pop(0)
        code = code_like(own, particle)
        left.append((code, own))
        if particle["kind"] == "fermion" and particle["mass"] and particle["name"] != particle["antiname"]:
            opposite = -own["charge"], own["colour"][::-1]
            partner = next(state for state in states if (state["charge"], state["colour"]) == opposite)
            states.remove(partner)
            right.append((-code, partner))
    # The right part of a Dirac fermion takes the phase of its mass, and a Majorana fermion half of it.
    for block, side, share in (("UMIX", left, 0 if right else 1 / 2), ("VMIX", right, 1)):
        if side:
            codes, basis = zip(*side, strict=True)
            yield Rotation(codes, card_matrix(card, block, codes, np.exp(1j * share * phase)), basis)


def bare_phase(group, values):
    """That of a lone fermion's mass term. The card leaves it out if no vertex depends on it."""
    summands = [summand for entry in group["matrix"][0] for summand in entry["sum"]]
    if "fermions" not in group["kind"] or len(summands) != 1 or summands[0]["vevs"]:
        return 0
    return np.angle(float(Fraction(summands[0]["rational"])) * values[summands[0]["coupling"]].flat[0])


def card_matrix(card, block, codes, default):
    """Only the card has the CKM matrix, and the phases of states that do not mix."""
    matrix = default * np.eye(len(codes))
    for first, code in enumerate(codes):
        name = f"{block}{abs(code)}"
        for i, j in (key for other, key in card if other == name):
            matrix[first + i - 1, first + j - 1] = complex(card[name, (i, j)], card.get((f"IM{name}", (i, j)), 0))
    return matrix
