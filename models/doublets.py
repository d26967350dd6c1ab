# Two Higgs doublets, as reviewed by Branco et al., arXiv:1106.0034.
# H gives the up-type quarks their mass. The parities are exact: there is no soft-breaking mass term.
[
    BSMModel("2HDM", [ScalarField("Φ", 2, Y=1, z2=1)]),
    BSMModel("inert-doublet", [ScalarField("Φ", 2, Y=1)]),
    *(
        BSMModel(name, [
            ScalarField("Φ", 2, Y=1, z2=1, charges={"P": 1}, vev=True),
        ], symmetries=[Z("P", 2, sm={singlet: 1 for singlet in coupled_to_phi})])
        for name, coupled_to_phi in [
            ("2HDM-type-I", []),
            ("2HDM-type-II", ["d_R^c", "e_R^c"]),
            ("2HDM-lepton-specific", ["e_R^c"]),
            ("2HDM-flipped", ["d_R^c"]),
        ]
    ),
]
