"""Makes feynlag write the UFO files of the inert doublet model into the directory that the argument names.

The model and its numbers are those of the built-in `inert-doublet` at its default point, with three generations, QCD
and feynlag's own CKM matrix. Each difference saves feynlag work:

- The files are in unitary gauge, since feynlag has no ghosts. Ours also have the Goldstone bosons' vertices.
- λ₂ is real, so the neutral scalars do not mix. In ours it may be complex.
- The terms and the mass basis are given, and nothing is checked or simplified. Ours finds and proves them.
- The fermions' vertices are derived for one colourless generation. Flavour and colour are put in afterwards.
"""

import sys
from collections.abc import Iterator
from itertools import product
from typing import Any

import feynlag as fl
import sympy as sp
from feynlag.export import ufo

# feynlag and SymPy have no type annotations.
Expression = Any
Vertex = dict[str, Any]

INPUTS = {"MPhi2": 250000, "lam1": 0.0389, "lam2": 0.0243, "lam3": 0.021, "lam4": 0.153, "gs": 1.21771578}
WEAK_INPUTS = {"gw": 0.648438131, "g1": 0.358010019, "v": 246.21964, "mh": 125.2}
# Each generation's name, PDG code and mass.
FERMIONS: dict[str, list[tuple[str, int, float]]] = {
    "nu": [("ve", 12, 0), ("vm", 14, 0), ("vt", 16, 0)],
    "e": [("e", 11, 0.00051099895), ("mu", 13, 0.1056583755), ("ta", 15, 1.77693)],
    "u": [("u", 2, 0.00216), ("c", 4, 1.273), ("t", 6, 172.56)],
    "d": [("d", 1, 0.0047), ("s", 3, 0.0935), ("b", 5, 4.183)],
}
CHARGES = {"nu": 0, "e": -1, "u": 2 / 3, "d": -1 / 3}
QUARKS = ("u", "d")
GLUON, YUKAWA = sp.symbols("g y", real=True)


def inert_potential(higgs: fl.Scalar, inert: fl.Scalar, inputs: fl.ParameterSet) -> Expression:
    mass, lam1, lam2, lam3, lam4 = (inputs[name].s for name in ("MPhi2", "lam1", "lam2", "lam3", "lam4"))
    hh, hi, ih, ii = ((fl.dag(left) * right.mat)[0] for left, right in product((higgs, inert), repeat=2))
    return mass * ii + lam1 * hh * ii + lam2 * (hi**2 + ih**2) + lam3 * hi * ih + lam4 * ii**2


def add_inert_doublet(model: fl.Model, weak: fl.ElectroweakScaffold) -> fl.Scalar:
    inert = fl.Scalar("Phi", reps=weak.H.reps, component_names=["Phip", "Phi0"])
    # A VEV of zero is how feynlag splits a field into its real and imaginary parts.
    inert.expand_vev({inert[1]: 0})
    derivative = fl.Dmu(inert)
    model.fields.append(inert)
    model.lagrangian.add((fl.dag(derivative) * derivative)[0], sector="kinetic")
    model.lagrangian.add(-inert_potential(weak.H, inert, model.parameters), sector="potential")
    return inert


def bosonic_model(weak: fl.ElectroweakScaffold) -> tuple[fl.Model, fl.Scalar]:
    inputs = [fl.ExternalParameter(name, value) for name, value in INPUTS.items()]
    model = fl.Model(
        "inert_doublet",
        gauge_groups=weak.gauge_groups,
        fields=weak.fields,
        parameters=weak.parameters + inputs,
        lagrangian=weak.add_higgs(fl.Lagrangian()),
    )
    # This comes first because feynlag would differentiate by the inert doublet's VEV, which is a number.
    model.solve_tadpoles([weak.mu2])
    return model, add_inert_doublet(model, weak)


def boson_particles(model: fl.Model, basis: fl.PhysicalBasis, inert: fl.Scalar) -> list[ufo.UFOParticle]:
    """Also adds their masses to the model's parameters."""
    gw, g1, v = (model.parameters[name].s for name in ("gw", "g1", "v"))
    real, imaginary = inert.fluctuations
    squares = dict(zip(("Mh", "MH0", "MA0"), model.mass_matrix([basis.h, real, imaginary]).diagonal(), strict=True))
    squares["MHp"] = model.mass_matrix([inert[0]], charged=True)[0]
    squares |= {"MW": (gw * v / 2) ** 2, "MZ": (gw**2 + g1**2) * v**2 / 4}
    model.parameters.add(*(fl.InternalParameter(name, sp.sqrt(square)) for name, square in squares.items()))
    return [
        ufo.UFOParticle(GLUON, 21, "g", spin=3, color=8),
        ufo.UFOParticle(basis.A, 22, "a", spin=3),
        ufo.UFOParticle(basis.Z, 23, "Z", spin=3, mass="MZ"),
        ufo.UFOParticle(basis.Wp, 24, "W+", "W-", spin=3, mass="MW", charge=1, antisymbol=basis.Wm),
        ufo.UFOParticle(basis.h, 25, "h", mass="Mh"),
        ufo.UFOParticle(inert[0], 900, "H+", "H-", mass="MHp", charge=1, antisymbol=sp.Symbol("Phim")),
        ufo.UFOParticle(imaginary, 901, "A0", mass="MA0"),
        ufo.UFOParticle(real, 902, "H0", mass="MH0"),
    ]


def scalar_vertices(model: fl.Model, basis: fl.PhysicalBasis, inert: fl.Scalar) -> list[fl.Vertex]:
    antiparticle, conjugates = fl.conjugate_pair(inert[0], "Phim")
    fields = [*basis.bosons, *inert.fluctuations, inert[0], antiparticle]
    vertices = model.vertices(fields, conjugate_map=basis.cmap | conjugates)
    return [vertex for vertex in vertices if {basis.G0, basis.Gp, basis.Gm}.isdisjoint(vertex.particles)]


def self_couplings(model: fl.Model) -> dict[str, Any]:
    """The arguments of write_ufo for the vertices of three and four gauge bosons."""
    weak = model.gauge_vertices(simplifier=sp.expand)
    colour = fl.SU3("SU3c", coupling=model.parameters["gs"])
    three, four = (GLUON,) * 3, (GLUON,) * 4
    cubic = {vertex.particles: vertex.coupling for vertex in weak if vertex.vertex_type == "VVV"}
    quartic = {vertex.particles: vertex.structures for vertex in weak if vertex.vertex_type == "VVVV"}
    return {
        "vvv": cubic | {three: ufo.adjoint_vvv(colour)},
        "vvvv": quartic | {four: ufo.adjoint_vvvv(colour)},
        "vvv_colors": {three: ufo.ADJOINT_VVV_COLOR},
        "vvvv_colors": {four: ufo.ADJOINT_VVVV_COLORS},
    }


def fermion_terms(weak: fl.ElectroweakScaffold, kinds: tuple[str, str], hypercharge: Expression) -> Expression:
    """The currents of a doublet and its singlets, and their Yukawa couplings to the neutral Higgs field."""
    names = [f"{kind}L" for kind in kinds]
    doublet = fl.WeylFermion("".join(names), {weak.SU2L: 2, weak.U1Y: hypercharge}, "L", component_names=names)
    terms = fl.fermion_gauge_current(doublet, 0)
    for kind, bar, isospin in zip(kinds, doublet.bar_components, (sp.S.Half, -sp.S.Half), strict=True):
        if kind != "nu":
            singlet = fl.WeylFermion(f"{kind}R", {weak.U1Y: hypercharge + isospin}, "R")
            higgs = fl.hc(weak.H[1]) if isospin > 0 else weak.H[1]
            yukawa = -YUKAWA * higgs * fl.Bilinear(bar[0], fl.diracPR, singlet[0][0])
            terms += fl.fermion_gauge_current(singlet, 0) + yukawa + fl.hc(yukawa)
    return terms


def one_generation(
    model: fl.Model, weak: fl.ElectroweakScaffold, basis: fl.PhysicalBasis
) -> dict[tuple[str, str, Expression], dict[str, Expression]]:
    """The left and right couplings, by the kinds of the two fermions and by the boson."""
    terms = fermion_terms(weak, ("nu", "e"), -sp.S.Half) + fermion_terms(weak, QUARKS, sp.Rational(1, 6))
    model.lagrangian.add(terms, sector="yukawa")
    physical = model.physical_lagrangian("yukawa").xreplace({basis.G0: 0})
    couplings: dict[tuple[str, str, Expression], dict[str, Expression]] = {}
    for (bar, _, field), by_legs in fl.extract_fermion_vertices(physical, basis.bosons).items():
        bar_kind, name = str(bar.base).removesuffix("bar")[:-1], str(field.base)
        for (boson,), coupling in by_legs[1].items():
            couplings.setdefault((bar_kind, name[:-1], boson), {})["left" if name[-1] == "L" else "right"] = coupling
    gs = model.parameters["gs"].s
    return couplings | {(kind, kind, GLUON): {"left": gs, "right": gs} for kind in QUARKS}


def colour_tensor(kind: str, boson: Expression) -> str:
    if kind not in QUARKS:
        return "1"
    return "T(3,2,1)" if boson == GLUON else "Identity(1,2)"


def fermion_vertices(model: fl.Model, weak: fl.ElectroweakScaffold, basis: fl.PhysicalBasis) -> Iterator[Vertex]:
    """Also adds the CKM matrix to the model's parameters."""
    parameters, ckm = fl.standard_ckm()
    model.parameters.add(*parameters)
    mixings = {("u", "d"): ckm, ("d", "u"): ckm.H}
    for (bar_kind, kind, boson), sides in one_generation(model, weak, basis).items():
        for (row, column), mixing in mixings.get((bar_kind, kind), sp.eye(3)).todok().items():
            bar, field = FERMIONS[bar_kind][row][0], FERMIONS[kind][column][0]
            yukawa = {YUKAWA: sp.sqrt(2) * sp.Symbol(f"M{field}") / weak.v.s}
            legs = {"bar": f"{bar}~", "field": field, "bosons": (boson,), "color": colour_tensor(kind, boson)}
            yield legs | {side: mixing * coupling.xreplace(yukawa) for side, coupling in sides.items()}


def fermion_particles(model: fl.Model) -> Iterator[ufo.UFOParticle]:
    """Also adds their masses to the model's parameters."""
    for kind, generations in FERMIONS.items():
        for name, code, mass in generations:
            if mass:
                model.parameters.add(fl.ExternalParameter(f"M{name}", mass))
            properties = {"mass": f"M{name}" if mass else "ZERO", "color": 3 if kind in QUARKS else 1}
            anti = f"{name}~"
            yield ufo.UFOParticle(name, code, name, anti, spin=2, charge=CHARGES[kind], antisymbol=anti, **properties)


def main(directory: str) -> None:
    weak = fl.electroweak_scaffold(**WEAK_INPUTS)
    model, inert = bosonic_model(weak)
    basis = fl.to_physical_basis(model, weak)
    particles = [*boson_particles(model, basis, inert), *fermion_particles(model)]
    bosonic = scalar_vertices(model, basis, inert)
    fermionic = list(fermion_vertices(model, weak, basis))
    gauge = self_couplings(model)
    ufo.write_ufo(directory, model.name, model.parameters, particles, bosonic, fermion_vertices=fermionic, **gauge)


if __name__ == "__main__":
    main(sys.argv[1])
