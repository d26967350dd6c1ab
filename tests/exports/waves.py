"""Values for the legs of a vertex.

The identities to be checked are polynomial, so two things can be simpler than in nature. The metric is the unit matrix.
A fermion is two commuting numbers, its left and its right part: the matrices below make a bilinear symmetric for 1 and
γ₅ and γ γ₅, and antisymmetric for γ, just as it is for anticommuting spinors.
"""

from dataclasses import dataclass

import numpy as np

LEFT, RIGHT = np.diag([1.0, 0]), np.diag([0.0, 1])
SIGMA = np.array([0.9, -0.4, 0.7, 0.5])
GAMMA = np.multiply.outer(SIGMA, [[0, -1], [1, 0]])
COMPONENTS = {1: 1, 2: 2, 3: 4}


@dataclass
class Waves:
    """A field as a sum of plane waves, with a row for each. Momenta are incoming, so a derivative is -i p."""

    colour: np.ndarray
    spin: np.ndarray
    momentum: np.ndarray

    def conjugate(self):
        spin = self.spin[:, ::-1] if self.spin.shape[1] == COMPONENTS[2] else self.spin
        return Waves(self.colour.conj(), spin.conj(), -self.momentum.conj())

    def jet(self):
        """The value and its four derivatives, each by spin and colour."""
        factors = np.column_stack([np.ones(len(self.momentum)), -1j * self.momentum])
        return np.einsum("wj,ws,wc->jsc", factors, self.spin, self.colour)


def complex_normal(random, *shape):
    return random.normal(size=shape) + 1j * random.normal(size=shape)
