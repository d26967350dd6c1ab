# Models beyond the paper's scope, for the benchmark and the tests.
even = {"z2": 1}
lepton_and_quark_charges = {"L": -1, "e_R^c": 1, "Q": 1/3, "u_R^c": -1/3, "d_R^c": -1/3}
[
    # Weak multiplets.
    BSMModel("quintuplet-fermion", [FermionField("χ", 5, 0)]),
    BSMModel("quintuplet-scalar", [ScalarField("X", 5, 0)]),
    BSMModel("septuplet-scalar", [ScalarField("X", 7, 0)]),
    BSMModel("septuplet-complex", [ScalarField("X", 7, 4, **even)]),
    BSMModel("quadruplet-seesaw", [
        ScalarField("Φ", 4, 3, **even), FermionField("Σ", 3, 2, **even), FermionField("Σ'", 3, -2, **even),
    ]),
    BSMModel("real-triplet", [ScalarField("T", 3, 0, **even)]),
    BSMModel("three-real-triplets", [ScalarField(symbol, 3, 0, **even) for symbol in ["A", "B", "C"]]),
    BSMModel("Georgi-Machacek-general", [ScalarField("χ", 3, 2, **even), ScalarField("ξ", 3, 0, **even)]),
    BSMModel("Zee-Babu", [ScalarField("h", 1, 2, **even), ScalarField("k", 1, 4, **even)]),
    # Generations.
    BSMModel("scotogenic", [ScalarField("η", 2, 1), FermionField("N", 1, 0, generations=3)]),
    BSMModel("2HDM", [ScalarField("Φ", 2, 1, **even)]),
    BSMModel("3HDM", [ScalarField("Φ", 2, 1, generations=2, **even)]),
    BSMModel("two-triplets", [ScalarField("Δ", 3, 2, generations=2, **even)]),
    BSMModel("majoron-real", [ScalarField("S", 1, 0, **even), FermionField("N", 1, 0, generations=3, **even)]),
    # Colour.
    BSMModel("leptoquark-S1", [ScalarField("S", 1, 2/3, su3=-3, **even)]),
    BSMModel("leptoquarks-S3-R2tilde", [
        ScalarField("S", 3, 2/3, su3=-3, **even), ScalarField("R", 2, 1/3, su3=3, **even),
    ]),
    BSMModel("real-octet", [ScalarField("O", 1, 0, su3=8, **even)]),
    BSMModel("octet-doublet", [ScalarField("S", 2, 1, su3=8, **even)]),
    BSMModel("sextet-diquark", [ScalarField("Φ", 1, 8/3, su3=6, **even)]),
    BSMModel("top-partner", [FermionField("T", 1, 4/3, su3=3, **even)]),
    # Further symmetries.
    BSMModel("complex-singlet", [ScalarField("S", 1, 0, real=False, **even)]),
    BSMModel("Z3-singlet", [ScalarField("S", 1, 0, charges={"Z3": 1}, **even)], symmetries=[Z("Z3", 3)]),
    BSMModel("2HDM-type-II", [
        ScalarField("Φ", 2, 1, charges={"P": 1}, vev=True, **even),
    ], symmetries=[Z("P", 2, sm={"e_R^c": 1, "d_R^c": 1})]),
    BSMModel("B-L", [
        FermionField("N", 1, 0, generations=3, charges={"B-L": 1}, **even),
        ScalarField("S", 1, 0, charges={"B-L": -2}, **even),
    ], symmetries=[U1("B-L", gauged=True, sm=lepton_and_quark_charges)]),
    BSMModel("dark-SU2", [
        ScalarField("φ", 1, 0, charges={"D": 2}, **even),
        FermionField("χ", 1, 0, generations=2, charges={"D": 2}, **even),
    ], symmetries=[SU("D", 2, gauged=True)]),
    BSMModel("dark-SU5", [
        *(ScalarField(symbol, 1, 0, charges={"D": size}, **even) for symbol, size in [("Σ", 24), ("φ", 5)]),
        *(FermionField(symbol, 1, 0, charges={"D": size}, **even) for symbol, size in [("χ", 10), ("ξ", -5)]),
    ], symmetries=[SU("D", 5, gauged=True)]),
]
