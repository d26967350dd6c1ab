# Simplified models of dark matter. Models A to C: Cheung and Sanford, arXiv:1311.5896.
[
    # Model A: a singlet fermion and a vector-like doublet.
    BSMModel("SDF", [
        FermionField("S", 1, Y=0),
        FermionField("D_1", 2, Y=-1),
        FermionField("D_2", 2, Y=1),
    ]),
    # Model B: a singlet and a doublet scalar.
    BSMModel("SDS", [
        ScalarField("S", 1, Y=0),
        ScalarField("D", 2, Y=1),
    ]),
    # Model C: a singlet and a triplet scalar.
    BSMModel("STS", [
        ScalarField("S", 1, Y=0),
        ScalarField("T", 3, Y=0),
    ]),
    # A real singlet without the Z₂, so with its cubic couplings.
    BSMModel("SSDM", [
        ScalarField("S", 1, Y=0, z2=1),
    ]),
]
