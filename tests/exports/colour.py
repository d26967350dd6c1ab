"""The tensors of SU(3), in the UFO's normalisation."""

import re
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations

import numpy as np


def generators():
    units = np.eye(9).reshape(3, 3, 3, 3)
    pairs = list(combinations(range(3), 2))
    symmetric = [units[i, j] + units[j, i] for i, j in pairs]
    antisymmetric = [1j * (units[j, i] - units[i, j]) for i, j in pairs]
    diagonal = [np.diag([1, -1, 0]), np.diag([1, 1, -2]) / np.sqrt(3)]
    unordered = np.array(symmetric + antisymmetric + diagonal) / 2
    return unordered[[0, 3, 6, 1, 4, 2, 5, 7]]


def symmetric_pairs():
    tensor = np.zeros((6, 3, 3))
    for s, (i, j) in enumerate(combinations_with_replacement(range(3), 2)):
        tensor[s, i, j] = tensor[s, j, i] = 1 if i == j else np.sqrt(0.5)
    return tensor


def levi_civita():
    tensor = np.zeros((3, 3, 3))
    for order in permutations(range(3)):
        tensor[order] = np.linalg.det(np.eye(3)[list(order)])
    return tensor


T, K6, EPSILON = generators(), symmetric_pairs(), levi_civita()
T6 = 2 * np.einsum("sij,ajk,tik->ast", K6, T, K6)
TRACE = np.einsum("aij,bjk,cki->abc", T, T, T)
F, D = 4 * TRACE.imag, 4 * TRACE.real

# Each symbol with the colours that a UFO has to list for its indices. Numbers alone would not show a wrong bar.
SYMBOLS = {
    "T": (T, (8, 3, -3)),
    "T6": (T6, (8, 6, -6)),
    "f": (F, (8, 8, 8)),
    "d": (D, (8, 8, 8)),
    "Epsilon": (EPSILON, (3, 3, 3)),
    "EpsilonBar": (EPSILON, (-3, -3, -3)),
    "K6": (K6, (6, -3, -3)),
    "K6Bar": (K6, (-6, 3, 3)),
}


def conjugate(colour):
    return colour if colour in (1, 8) else -colour


def symbols(product):
    """The name and the indices of each factor of `T(1,-1,3)*T(2,4,-1)`."""
    if product == "1":
        return []
    matches = [re.fullmatch(r"(\w+)\(([-\d,]+)\)", factor) for factor in product.split("*")]
    assert all(matches), f"{product} is not a product of symbols"
    return [(match[1], [int(index) for index in match[2].split(",")]) for match in matches]


@cache
def tensor(product, listed):
    """A UFO's colour string for particles of these colours, with an axis for each."""
    wanted = dict(enumerate(listed, 1))
    operands = [part for leg, colour in wanted.items() if colour == 1 for part in (np.ones(1), [leg])]
    for name, indices in symbols(product):
        first = wanted.get(indices[0], 1)
        entries, colours = (np.eye(abs(first)), (first, conjugate(first))) if name == "Identity" else SYMBOLS[name]
        for index, colour in zip(indices, colours, strict=True):
            if index < 0 and index not in wanted:
                wanted[index] = conjugate(colour)
            else:
                assert wanted.pop(index) == colour, f"{product} does not fit the colours {listed}"
        operands += [entries, [index % 20 for index in indices]]
    assert set(wanted.values()) <= {1}, f"{product} leaves out some of the colours {listed}"
    return np.einsum(*operands, range(1, len(listed) + 1), optimize=True)
