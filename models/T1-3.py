# Dark matter with one-loop neutrino masses, topology T1-3.
# Restrepo, Zapata and Yaguna, arXiv:1308.3655. α is added to every hypercharge.
[
    BSMModel("T1-3-A", [
        FermionField("Ψ", 1, Y=0),
        FermionField("ψ'", 2, Y=1),
        ScalarField("ϕ", 1, Y=0),
        FermionField("ψ", 2, Y=-1),
    ], param_values=[0, 2]),
    BSMModel("T1-3-B", [
        FermionField("Ψ", 1, Y=0),
        FermionField("ψ'", 2, Y=1),
        ScalarField("ϕ", 3, Y=0),
        FermionField("ψ", 2, Y=-1),
    ], param_values=[0, 2]),
    BSMModel("T1-3-C", [
        FermionField("Ψ", 2, Y=0),
        FermionField("ψ'", 1, Y=1),
        ScalarField("ϕ", 2, Y=0),
        FermionField("ψ", 1, Y=-1),
    ], param_values=[1]),
    BSMModel("T1-3-D", [
        FermionField("Ψ", 2, Y=0),
        FermionField("ψ'", 1, Y=1),
        ScalarField("ϕ", 2, Y=0),
        FermionField("ψ", 3, Y=-1),
    ], param_values=[-1, 1, 3]),
    BSMModel("T1-3-E", [
        FermionField("Ψ", 2, Y=0),
        FermionField("ψ'", 3, Y=1),
        ScalarField("ϕ", 2, Y=0),
        FermionField("ψ", 1, Y=-1),
    ], param_values=[-1, 1, 3]),
    BSMModel("T1-3-F", [
        FermionField("Ψ", 2, Y=0),
        FermionField("ψ'", 3, Y=1),
        ScalarField("ϕ", 2, Y=0),
        FermionField("ψ", 3, Y=-1),
    ], param_values=[1, 3]),
    BSMModel("T1-3-G", [
        FermionField("Ψ", 3, Y=0),
        FermionField("ψ'", 2, Y=1),
        ScalarField("ϕ", 1, Y=0),
        FermionField("ψ", 2, Y=-1),
    ], param_values=[0, 2]),
    BSMModel("T1-3-H", [
        FermionField("Ψ", 3, Y=0),
        FermionField("ψ'", 2, Y=1),
        ScalarField("ϕ", 3, Y=0),
        FermionField("ψ", 2, Y=-1),
    ], param_values=[0, 2]),
    # T1-3-B at α = 0 with two copies of the scalar triplet.
    BSMModel("T1-3-B_0_2g", [
        FermionField("Ψ", 1, Y=0),
        FermionField("ψ'", 2, Y=1),
        ScalarField("ϕ1", 3, Y=0),
        ScalarField("ϕ2", 3, Y=0),
        FermionField("ψ", 2, Y=-1),
    ]),
    # T1-3-B at α = 0 without the Z₂.
    BSMModel("T1-3-B_0_even", [
        FermionField("Ψ", 1, Y=0, z2=1),
        FermionField("ψ'", 2, Y=1, z2=1),
        ScalarField("ϕ", 3, Y=0, z2=1),
        FermionField("ψ", 2, Y=-1, z2=1),
    ]),
]
