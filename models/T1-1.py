# Dark matter with one-loop neutrino masses, topology T1-1.
# Restrepo, Zapata and Yaguna, arXiv:1308.3655. α is added to every hypercharge.
[
    BSMModel("T1-1-A", [
        ScalarField("φ", 1, Y=0),
        ScalarField("ϕ'", 2, Y=-1),
        FermionField("ψ", 1, Y=0),
        ScalarField("ϕ", 2, Y=1),
    ], param_values=[0, 2]),
    BSMModel("T1-1-B", [
        ScalarField("φ", 1, Y=0),
        ScalarField("ϕ'", 2, Y=-1),
        FermionField("ψ", 3, Y=0),
        ScalarField("ϕ", 2, Y=1),
    ], param_values=[0, 2]),
    BSMModel("T1-1-C", [
        ScalarField("φ", 2, Y=0),
        ScalarField("ϕ'", 1, Y=-1),
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 1, Y=1),
    ], param_values=[1]),
    BSMModel("T1-1-D", [
        ScalarField("φ", 2, Y=0),
        ScalarField("ϕ'", 1, Y=-1),
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 3, Y=1),
    ], param_values=[-3, -1, 1]),
    BSMModel("T1-1-E", [
        ScalarField("φ", 2, Y=0),
        ScalarField("ϕ'", 3, Y=-1),
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 1, Y=1),
    ], param_values=[-1, 1, 3]),
    BSMModel("T1-1-F", [
        ScalarField("φ", 2, Y=0),
        ScalarField("ϕ'", 3, Y=-1),
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 3, Y=1),
    ], param_values=[1, 3]),
    BSMModel("T1-1-G", [
        ScalarField("φ", 3, Y=0),
        ScalarField("ϕ'", 2, Y=-1),
        FermionField("ψ", 1, Y=0),
        ScalarField("ϕ", 2, Y=1),
    ], param_values=[0, 2]),
    BSMModel("T1-1-H", [
        ScalarField("φ", 3, Y=0),
        ScalarField("ϕ'", 2, Y=-1),
        FermionField("ψ", 3, Y=0),
        ScalarField("ϕ", 2, Y=1),
    ], param_values=[0, 2]),
]
