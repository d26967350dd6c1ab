"""Counts the terms of the n-doublet potential with BasisGen, for `compare.py` to time."""

import sys
from fractions import Fraction

import basisgen


def count(doublets: int) -> int:
    doublet = basisgen.irrep("SU2", "1")
    fields = [basisgen.Field(f"D{k}", basisgen.scalar, doublet, [Fraction(1, 2)]) for k in range(doublets)]
    theory = basisgen.EFT(basisgen.algebra("SU2"), fields + [field.conjugate for field in fields])
    return int(theory.invariants(max_dimension=4).count())


if __name__ == "__main__":
    print(count(int(sys.argv[1])))
