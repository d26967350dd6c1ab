# Dark matter with one-loop neutrino masses, topology T3.
# Restrepo, Zapata and Yaguna, arXiv:1308.3655. α is added to every hypercharge.
[
    BSMModel("T3-A", [
        ScalarField("ϕ'", 1, Y=0),
        ScalarField("ϕ", 3, Y=2),
        FermionField("ψ", 2, Y=1),
    ], param_values=[-4, -2, 0]),
    BSMModel("T3-B", [
        ScalarField("ϕ'", 2, Y=0),
        ScalarField("ϕ", 2, Y=2),
        FermionField("ψ", 1, Y=1),
    ], param_values=[-1, 1]),
    BSMModel("T3-C", [
        ScalarField("ϕ'", 2, Y=0),
        ScalarField("ϕ", 2, Y=2),
        FermionField("ψ", 3, Y=1),
    ], param_values=[-1, 1]),
    BSMModel("T3-D", [
        ScalarField("ϕ'", 3, Y=0),
        ScalarField("ϕ", 1, Y=2),
        FermionField("ψ", 2, Y=1),
    ], param_values=[-2, 0, 2]),
    BSMModel("T3-E", [
        ScalarField("ϕ'", 3, Y=0),
        ScalarField("ϕ", 3, Y=2),
        FermionField("ψ", 2, Y=1),
    ], param_values=[0, 2]),
]
