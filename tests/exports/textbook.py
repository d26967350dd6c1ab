"""Rates from ufoamp against formulas that were worked out by hand from the printed Lagrangians."""

from math import cos, pi, sqrt

import numpy as np

from amplitudes import ANGLE, Amplitudes, momentum
from multiplets import parameters
from program import Export, generic_export
from scattering import Scattering

# The formulas leave out the masses of the light fermions.
LIGHT = 1e-6


class Model:
    """The numbers come from the point and the spectrum, and only the amplitudes from the UFO."""

    def __init__(self, export, tally):
        self.export, self.tally = export, tally
        self.amplitudes = Amplitudes(export.ufo, "unitary")
        self.values = parameters(export.json)
        self.particles = export.json["spectrum"]["particles"]

    def __getitem__(self, name):
        value = self.values[name]
        return value if value.imag.any() else value.real

    def code(self, text):
        (code,) = (particle["pdg"] for particle in self.particles if particle["text"] == text)
        return code

    def mass(self, code):
        (mass,) = (particle["mass"] for particle in self.particles if particle["pdg"] == abs(code))
        return mass

    def invariants(self, energy, first, second):
        """s, t and u for a pair of mass `first` that becomes one of mass `second`."""
        across = 2 * momentum(energy, first, first) * momentum(energy, second, second) * cos(ANGLE)
        middle = first**2 + second**2 - energy**2 / 2
        return energy**2, middle + across, middle - across

    def expect(self, what, found, expected, limit):
        assert expected > 0, what
        self.tally.equal("formulas" if limit < LIGHT else "formulas without light masses", what, found, expected, limit)

    def scatters(self, initial, final, energy, expected, limit=1e-10):
        """|M|², summed over all helicities and colours."""
        what = f"{self.export.ufo.names(initial)} → {self.export.ufo.names(final)}"
        self.expect(what, self.amplitudes.squared(initial, final, energy), expected, limit)

    def decays(self, parent, channels, expected, limit=1e-10):
        found = sum(self.amplitudes.partial_width(parent, products) for products in channels)
        what = f"{self.export.ufo.names([parent])} → {self.export.ufo.names(channels[0])}"
        self.expect(what, found, expected, limit)


def electroweak(model):
    """e, and the sine and cosine squared of the weak angle, from α, G_F and m_Z."""
    product = pi * model["alpha"] / (sqrt(2) * model["G_F"] * model["m_Z"] ** 2)
    sine2 = (1 - sqrt(1 - 4 * product)) / 2
    return sqrt(4 * pi * model["alpha"]), sine2, 1 - sine2


def ckm_matrix(model):
    small, a, apex = model["CKM_lambda"], model["CKM_A"], complex(model["CKM_rho"], model["CKM_eta"])
    s12, s23 = small, a * small**2
    corner = a * small**3 * apex * sqrt(1 - s23**2) / (sqrt(1 - small**2) * (1 - s23**2 * apex))
    c12, c23, c13 = (sqrt(1 - abs(sine) ** 2) for sine in (s12, s23, corner))
    first = np.array([[c12, s12, 0], [-s12, c12, 0], [0, 0, 1]])
    second = np.array([[c13, 0, corner.conjugate()], [0, 1, 0], [-corner, 0, c13]])
    return np.array([[1, 0, 0], [0, c23, s23], [0, -s23, c23]]) @ second @ first


def muon_pairs(model):
    e, sine2, cosine2 = electroweak(model)
    s, t, u = model.invariants(300, 0, 0)
    left, right = sine2 - 1 / 2, sine2

    def chiral(first, second):
        return (e**2 / s + e**2 / (sine2 * cosine2) * first * second / (s - model["m_Z"] ** 2)) ** 2

    expected = 4 * u**2 * (chiral(left, left) + chiral(right, right)) + 8 * t**2 * chiral(left, right)
    model.scatters([11, -11], [13, -13], 300, expected, LIGHT)


def gluon_pairs(model):
    g4, (s, t, u) = (4 * pi * model["alpha_s"]) ** 2, model.invariants(500, 0, 0)
    model.scatters([2, -2], [21, 21], 500, 36 * g4 * (t**2 + u**2) * (32 / (27 * t * u) - 8 / (3 * s**2)), LIGHT)
    model.scatters([21, 21], [21, 21], 500, 256 * g4 * 9 / 2 * (3 - t * u / s**2 - s * u / t**2 - s * t / u**2))


def standard_decays(model):
    fermi, higgs, top, bottom = model["G_F"], model["m_h"], model["m_t"], model["m_b"]
    w = model["m_Z"] * sqrt(electroweak(model)[2])
    velocity = sqrt(1 - 4 * bottom**2 / higgs**2)
    model.decays(25, [[5, -5]], 3 * fermi * higgs * bottom**2 * velocity**3 / (4 * sqrt(2) * pi))
    for code, mass, element in zip((1, 3, 5), (model["m_d"], model["m_s"], bottom), ckm_matrix(model)[2], strict=True):
        shape = (top**2 - mass**2) ** 2 + w**2 * (top**2 + mass**2) - 2 * w**4
        expected = fermi * abs(element) ** 2 * shape * momentum(top, w, mass) / (4 * sqrt(2) * pi * top**2)
        model.decays(6, [[24, code]], expected)


def ckm_phase(model):
    """Jarlskog's invariant changes its sign if the vertices are read as incoming, which no rate would show."""
    ufo = model.export.ufo
    written = {tuple(sorted(fields)): vertex for fields, vertex in ufo.vertices.items()}

    def element(up, down):
        (name,) = written[tuple(sorted([-up, down, 24]))].couplings.values()
        return ufo.couplings[name]

    e, sine2, _ = electroweak(model)
    v = ckm_matrix(model) * e / sqrt(2 * sine2)
    found = element(2, 3) * element(4, 5) * (element(2, 5) * element(4, 3)).conjugate()
    model.expect("J", found.imag, (v[0, 1] * v[1, 2] * (v[0, 2] * v[1, 1]).conjugate()).imag, 1e-9)


def standard_model(case, random, tally):
    model = Model(Export(case), tally)
    for check in (muon_pairs, gluon_pairs, standard_decays, ckm_phase):
        check(model)
    Scattering(model.export.ufo, random, tally).check_widths([6, 23, 24, 25])


def singlet(case, random, tally):
    """- ½ M_S² S² - λ₁ (H^† H) S² - λ₂ S⁴"""
    model = Model(Export(case), tally)
    portal, higgs, v2, scalar = model["λ₁"], model["m_h"], 1 / (sqrt(2) * model["G_F"]), model.code("S")
    mass = sqrt(model["M_S²"] + portal * v2)
    s, t, u = model.invariants(2500, mass, higgs)
    exchanges = 3 * higgs**2 / (s - higgs**2) + 2 * portal * v2 * (1 / (t - mass**2) + 1 / (u - mass**2))
    model.scatters([scalar] * 2, [25, 25], 2500, (2 * portal * (1 + exchanges)) ** 2)
    exchanges = sum(4 * portal**2 * v2 / (x - higgs**2) for x in model.invariants(2500, mass, mass))
    model.scatters([scalar] * 2, [scalar] * 2, 2500, (24 * model["λ₂"] + exchanges) ** 2)


def scotogenic(case, random, tally):
    """- (½ M_N[i,j] N[i] N[j] + H.c.) - (y₁[i,j] (L[i] η) N[j] + H.c.)"""
    masses = {f"M_N[{i},{j}]": 2000 + 100 * i if i == j else 0 for i in (1, 2, 3) for j in range(i, 4)}
    model = Model(Export(case, case.template | masses | {"y1[1,1]": "0.3+0.4i"}), tally)
    heavy, charged, yukawas, mass = model.code("N₁"), model.code("η⁺"), abs(model["y₁"][:, 0]) ** 2, 2100

    def width(scalar):
        return mass * (1 - model.mass(scalar) ** 2 / mass**2) ** 2 / (32 * pi)

    for sign in (1, -1):
        model.decays(heavy, [[11 * sign, charged * sign]], yukawas[0] * width(charged), LIGHT)
    neutrinos = [code for code in model.export.ufo.particles if abs(code) in (12, 14, 16)]
    for neutral in (model.code("η₁"), model.code("η₂")):
        model.decays(heavy, [[neutrino, neutral] for neutrino in neutrinos], yukawas.sum() * width(neutral), LIGHT)

    # The interference shows whether ufoamp has the sign between the two orders of Majorana fermions.
    s, t, u = model.invariants(5000, 0, mass)
    below_t, below_u = (x - model.mass(charged) ** 2 for x in (t, u))
    shape = ((t - mass**2) / below_t) ** 2 + ((u - mass**2) / below_u) ** 2 - 2 * mass**2 * s / (below_t * below_u)
    model.scatters([11, -11], [heavy, heavy], 5000, yukawas[0] ** 2 * shape, LIGHT)


def triplet(case, random, tally):
    """- (y₁[i,j] L[i] Δ L[j] + H.c.), in which Δ⁺⁺ has y₁[i,j] e[i] e[j]"""
    model = Model(generic_export(case, random), tally)
    scalar, yukawas = model.code("Δ⁺⁺"), abs(model["y₁"]) ** 2
    mass = model.mass(scalar)
    model.decays(scalar, [[-11, -11]], yukawas[0, 0] * mass / (8 * pi), LIGHT)
    model.decays(scalar, [[-11, -13]], yukawas[0, 1] * mass / (4 * pi), LIGHT)


def scalar_pairs(model, scalar, casimir, dimension):
    """g g → S S̄, for any colour."""
    mass, g4 = model.mass(scalar), (4 * pi * model["alpha_s"]) ** 2
    s, t, u = model.invariants(2500, 0, mass)
    product = (t - mass**2) * (u - mass**2)
    ratio = mass**2 * s / product
    colours = dimension * casimir * (casimir - 3 * product / s**2)
    model.scatters([21, 21], [scalar, -scalar], 2500, 8 * g4 * colours * (1 - 2 * ratio + 2 * ratio**2))


def leptoquark(case, random, tally):
    """- (y₁[i,j] S^† d_R^c[i] e_R^c[j] + H.c.) - (y₂[i,j] ε_{αβγ} S^{α} u_R^c[i]^{β} u_R^c[j]^{γ} + H.c.)"""
    model = Model(generic_export(case, random), tally)
    scalar = model.code("S")
    mass = model.mass(scalar)
    scalar_pairs(model, scalar, 4 / 3, 3)
    model.decays(scalar, [[1, 13]], abs(model["y₁"][0, 1]) ** 2 * mass / (16 * pi), LIGHT)
    recoil = (1 - model["m_t"] ** 2 / mass**2) ** 2
    model.decays(scalar, [[-2, -6]], abs(model["y₂"][0, 2]) ** 2 * mass * recoil / (2 * pi), LIGHT)


def diquark(case, random, tally):
    """- (y₁[i,j] u_R^c[i]^{α} u_R^c[j]^{β} Φ_{αβ} + H.c.)"""
    model = Model(generic_export(case, random), tally)
    scalar, yukawas = model.code("Φ"), abs(model["y₁"]) ** 2
    mass = model.mass(scalar)
    scalar_pairs(model, scalar, 10 / 3, 6)
    model.decays(scalar, [[2, 2]], yukawas[0, 0] * mass / (8 * pi), LIGHT)
    model.decays(scalar, [[2, 6]], yukawas[0, 2] * mass * (1 - model["m_t"] ** 2 / mass**2) ** 2 / (4 * pi), LIGHT)


def z_prime(case, random, tally):
    """Gauged B - L with - ½ ε F F′, from the poles of the neutral propagator in the basis (W³, B, X)."""
    model = Model(Export(case, case.template | {"varepsilon_BL": 0.2}), tally)
    e, sine2 = sqrt(4 * pi * model["alpha"]), model.export.json["spectrum"]["sin2_theta_w"]
    couplings = np.array([e / sqrt(sine2), e / sqrt(1 - sine2), model["g_B-L"]])
    kinetic = np.array([[1, 0, 0], [0, 1, 0.2], [0, 0.2, 1]])
    vevs = np.array([[-model["v"] / 2, model["v"] / 2, 0], [0, 0, -2 * model["v_S"]]]) * couplings
    squares, vectors = np.linalg.eig(np.linalg.solve(kinetic, vevs.T @ vevs))
    mass, vector = sqrt(squares.max()), vectors[:, squares.argmax()]
    to_charges = couplings * vector / sqrt(vector @ kinetic @ vector)

    for code, colours, isospin, charge, number in [(11, 1, -1 / 2, -1, -1), (2, 3, 1 / 2, 2 / 3, 1 / 3)]:
        left, right = to_charges @ [isospin, charge - isospin, number], to_charges @ [0, charge, number]
        model.decays(
            model.export.ufo.codes["Zp"], [[code, -code]], colours * (left**2 + right**2) * mass / (24 * pi), LIGHT
        )


def dark_singlet(case, random, tally):
    standard_model(case, random, tally)
    singlet(case, random, tally)


FORMULAS = {
    "dark-singlet": dark_singlet,
    "scotogenic": scotogenic,
    "SeesawII": triplet,
    "leptoquark-S1tilde": leptoquark,
    "sextet-diquark": diquark,
    "B-L": z_prime,
}


def judge_model(case, random, tally):
    FORMULAS[case.arguments.split()[0]](case, random, tally)
