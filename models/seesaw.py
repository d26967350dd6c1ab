# The three tree-level seesaw mechanisms, as classified by Ma, arXiv:hep-ph/9805219.
[
    # The same field content as SeesawII.
    BSMModel("Higgs-triplet", [
        ScalarField("Δ", 3, Y=2, z2=1),
    ]),
    # A right-handed neutrino.
    BSMModel("SeesawI", [
        FermionField("N", 1, Y=0, z2=1),
    ]),
    # A scalar triplet, as in arXiv:1201.6287.
    BSMModel("SeesawII", [
        ScalarField("Δ", 3, Y=2, z2=1),
    ]),
    # A fermion triplet.
    BSMModel("SeesawIII", [
        FermionField("Σ", 3, Y=0, z2=1),
    ]),
]
