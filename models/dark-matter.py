# Dark matter beyond triplets and Z₂.
[
    # Minimal dark matter: Cirelli, Fornengo and Strumia, arXiv:hep-ph/0512090.
    # No parity is imposed; --summary finds the accidental one.
    BSMModel("quintuplet-fermion", [FermionField("χ", 5, Y=0, z2=1)]),
    BSMModel("septuplet-scalar", [ScalarField("X", 7, Y=0, z2=1, vev=False)]),
    # The scalar quintuplet of the same paper has a cubic coupling, so it needs the Z₂.
    BSMModel("quintuplet-scalar", [ScalarField("X", 5, Y=0)]),
    # Bélanger, Kannike, Pukhov and Raidal, arXiv:1211.1014.
    BSMModel("Z3-singlet", [
        ScalarField("S", 1, Y=0, z2=1, charges={"Z3": 1}),
    ], symmetries=[Z("Z3", 3)]),
]
