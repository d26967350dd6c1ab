# Dark matter with one-loop neutrino masses, topology T1-2.
# Restrepo, Zapata and Yaguna, arXiv:1308.3655. α is added to every hypercharge.
[
    BSMModel("T1-2-A", [
        FermionField("ψ", 1, Y=0),
        ScalarField("ϕ", 2, Y=1),
        ScalarField("ϕ'", 1, Y=0),
        FermionField("ψ'", 2, Y=1),
    ], param_values=[-2, 0]),
    BSMModel("T1-2-B", [
        FermionField("ψ", 1, Y=0),
        ScalarField("ϕ", 2, Y=1),
        ScalarField("ϕ'", 3, Y=0),
        FermionField("ψ'", 2, Y=1),
    ], param_values=[-2, 0, 2]),
    BSMModel("T1-2-C", [
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 1, Y=1),
        ScalarField("ϕ'", 2, Y=0),
        FermionField("ψ'", 1, Y=1),
    ], param_values=[-1, 1]),
    BSMModel("T1-2-D", [
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 1, Y=1),
        ScalarField("ϕ'", 2, Y=0),
        FermionField("ψ'", 3, Y=1),
    ], param_values=[-3, -1, 1]),
    BSMModel("T1-2-E", [
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 3, Y=1),
        ScalarField("ϕ'", 2, Y=0),
        FermionField("ψ'", 1, Y=1),
    ], param_values=[-3, -1, 1]),
    BSMModel("T1-2-F", [
        FermionField("ψ", 2, Y=0),
        ScalarField("ϕ", 3, Y=1),
        ScalarField("ϕ'", 2, Y=0),
        FermionField("ψ'", 3, Y=1),
    ], param_values=[-3, -1, 1]),
    BSMModel("T1-2-G", [
        FermionField("ψ", 3, Y=0),
        ScalarField("ϕ", 2, Y=1),
        ScalarField("ϕ'", 1, Y=0),
        FermionField("ψ'", 2, Y=1),
    ], param_values=[-2, 0, 2]),
    BSMModel("T1-2-H", [
        FermionField("ψ", 3, Y=0),
        ScalarField("ϕ", 2, Y=1),
        ScalarField("ϕ'", 3, Y=0),
        FermionField("ψ'", 2, Y=1),
    ], param_values=[-2, 0, 2]),
]
