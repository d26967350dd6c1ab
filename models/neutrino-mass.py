# Neutrino masses with generations, doubly charged scalars or a new gauge group.
[
    # Ma, arXiv:hep-ph/0601225.
    BSMModel("scotogenic", [
        ScalarField("η", 2, Y=1),
        FermionField("N", 1, Y=0, generations=3),
    ]),
    # The two-loop model of Zee and Babu, as in Nebot, Oliver, Palao and Santamaria, arXiv:0711.0483.
    BSMModel("Zee-Babu", [
        ScalarField("h", 1, Y=2, z2=1),
        ScalarField("k", 1, Y=4, z2=1),
    ]),
    # Gauged B − L: Basso, Belyaev, Moretti and Shepherd-Themistocleous, arXiv:0812.4313.
    BSMModel("B-L", [
        FermionField("N", 1, Y=0, z2=1, generations=3, charges={"B-L": 1}),
        ScalarField("S", 1, Y=0, z2=1, charges={"B-L": -2}),
    ], symmetries=[
        U1("B-L", gauged=True, sm={"Q": 1/3, "u_R^c": -1/3, "d_R^c": -1/3, "L": -1, "e_R^c": 1}),
    ]),
]
