//! Every mass eigenstate, vector bosons and Goldstone bosons included, with what no parameter point changes.

use std::ops::Range;

use super::mixing::{Group, Nature, Side};
use super::species::{Role, Species};
use super::vacuum::Vacuum;
use super::vectors::{further_u1s, massive_neutral_vectors};
use crate::group::irrep::Irrep;
use crate::group::rational::Rational;
use crate::model::{COLOUR, Model};

/// The Z boson's number, then those of further massive vectors. The first two of these are SARAH's and the PDG's.
const MASSIVE_VECTOR_PDG: [usize; 7] = [23, 31, 32, 33, 56, 57, 58];
const TOP_PDG: usize = 6;
const FIRST_DARK_PHOTON_PDG: usize = 50;
/// As in MadGraph's Standard Model. Those of further vectors follow.
const NEUTRAL_GOLDSTONE_PDG: usize = 250;
const CHARGED_GOLDSTONE_PDG: usize = 251;

/// In the order of the legs of a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SpinKind {
    Fermion,
    Vector,
    Scalar,
}

/// The states that a particle mixes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Home {
    Gluon,
    Photon,
    /// The Z boson, further massive vectors, then dark photons.
    NeutralVectors,
    W,
    Group(usize),
}

#[derive(Clone, Debug)]
pub struct Particle {
    pub home: Home,
    /// Its place among the eigenstates of its home.
    pub index: usize,
    pub spin: SpinKind,
    pub pdg: usize,
    pub charge: Rational,
    pub colour: Irrep,
    pub is_self_conjugate: bool,
    /// Whether it is the conjugate of its group's rows. By the PDG's rule an antitriplet is an antiparticle.
    pub is_conjugated: bool,
    /// Whether it is massless at tree level at every point.
    pub is_massless: bool,
    /// The one side that a Weyl fermion has.
    pub only_side: Option<Side>,
    /// The vector boson that eats a Goldstone boson.
    pub eaten_by: Option<usize>,
    /// Whether the Standard Model has it.
    pub is_standard: bool,
}

impl Particle {
    /// Whether it has a part on this side of its mass matrix.
    pub fn has_side(&self, side: Side) -> bool {
        self.only_side.is_none_or(|only| only == side)
    }

    /// Whether it has a width. That of the Standard Model's light fermions is neglected.
    pub fn may_decay(&self) -> bool {
        let is_light = self.is_standard && self.spin == SpinKind::Fermion && self.pdg != TOP_PDG;
        !self.is_massless && !is_light && self.eaten_by.is_none()
    }
}

/// The vector bosons, then the eigenstates of each group.
#[derive(Debug)]
pub struct Particles {
    pub all: Vec<Particle>,
    /// Where each home starts, and where the last one ends.
    starts: Vec<usize>,
}

impl Particles {
    pub fn new(model: &Model, vacuum: &Vacuum) -> Self {
        let mut particles = Self { all: Vec::new(), starts: vec![0] };
        particles.push_vectors(model);
        // SARAH's numbers leave out the right-handed Weyl fermions without a partner, so these get later ones.
        let last = vacuum.species.iter().flat_map(|species| &species.pdg).max().copied().unwrap_or(0);
        let mut spare = last.max(1_000) + 1..;
        for (number, (group, species)) in vacuum.groups.iter().zip(&vacuum.species).enumerate() {
            let count = group.size(Side::Rows).max(group.size(Side::Columns));
            let numbers = species.pdg.iter().copied().chain(&mut spare).take(count);
            let members =
                numbers.enumerate().map(|(index, pdg)| particles.eigenstate(model, number, group, species, index, pdg));
            particles.push_home(members.collect());
        }
        particles
    }

    /// The particles of a home.
    pub fn of(&self, home: Home) -> Range<usize> {
        let place = match home {
            Home::Gluon => 0,
            Home::Photon => 1,
            Home::NeutralVectors => 2,
            Home::W => 3,
            Home::Group(group) => 4 + group,
        };
        self.starts[place]..self.starts[place + 1]
    }

    /// All but the Goldstone bosons, with their numbers.
    pub fn physical(&self) -> impl Iterator<Item = (usize, &Particle)> {
        self.all.iter().enumerate().filter(|(_, particle)| particle.eaten_by.is_none())
    }

    fn push_home(&mut self, members: Vec<Particle>) {
        self.all.extend(members);
        self.starts.push(self.all.len());
    }

    fn push_vectors(&mut self, model: &Model) {
        let vector = |home, index, pdg, is_massless| Particle {
            home,
            index,
            spin: SpinKind::Vector,
            pdg,
            charge: i128::from(home == Home::W).into(),
            colour: if home == Home::Gluon { Irrep::with_labels(&[1, 1]) } else { Irrep::singlet(3) },
            is_self_conjugate: home != Home::W,
            is_conjugated: false,
            is_massless,
            only_side: None,
            eaten_by: None,
            is_standard: index == 0,
        };
        let massive = massive_neutral_vectors(model);
        let neutral = (0..=further_u1s(model).len()).map(|index| match index < massive {
            true => vector(Home::NeutralVectors, index, MASSIVE_VECTOR_PDG[index], false),
            false => vector(Home::NeutralVectors, index, FIRST_DARK_PHOTON_PDG + index - massive, true),
        });
        self.push_home(vec![vector(Home::Gluon, 0, 21, true)]);
        self.push_home(vec![vector(Home::Photon, 0, 22, true)]);
        self.push_home(neutral.collect());
        self.push_home(vec![vector(Home::W, 0, 24, false)]);
    }

    fn eigenstate(
        &self,
        model: &Model,
        number: usize,
        group: &Group,
        species: &Species,
        index: usize,
        pdg: usize,
    ) -> Particle {
        let first = group.rows[0];
        let colour = model.fields[first.state.field].irreps[COLOUR];
        let is_conjugated = colour < colour.conjugate();
        let only_side = only_side(group, species.role, index);
        let (eaten_by, pdg) = match (index < species.goldstones(), group.nature) {
            (false, _) => (None, pdg),
            (true, Nature::ComplexScalars) => (Some(self.of(Home::W).start), CHARGED_GOLDSTONE_PDG),
            (true, _) => {
                let pdg = if index == 0 { NEUTRAL_GOLDSTONE_PDG } else { CHARGED_GOLDSTONE_PDG + index };
                (Some(self.of(Home::NeutralVectors).start + index), pdg)
            }
        };
        Particle {
            home: Home::Group(number),
            index,
            spin: if group.is_scalar() { SpinKind::Scalar } else { SpinKind::Fermion },
            pdg,
            charge: if is_conjugated { -group.charge } else { group.charge },
            colour: colour.max(colour.conjugate()),
            is_conjugated,
            is_self_conjugate: matches!(group.nature, Nature::RealScalars | Nature::Majorana) && only_side.is_none(),
            is_massless: !group.is_scalar() && (only_side.is_some() || group.is_massless()),
            only_side,
            eaten_by,
            is_standard: pdg <= CHARGED_GOLDSTONE_PDG,
        }
    }
}

/// Left-handed neutrinos without a partner come first in their group, and any other Weyl fermions last.
fn only_side(group: &Group, role: Option<Role>, index: usize) -> Option<Side> {
    let [rows, columns] = Side::BOTH.map(|side| group.size(side));
    match (group.nature, role) {
        // Massless neutrinos are told from antineutrinos by their helicity, as in the Standard Model.
        (Nature::Majorana, Some(Role::Neutrino)) if group.is_massless() => Some(Side::Rows),
        (Nature::Dirac, Some(Role::Neutrino)) if rows > columns => (index < rows - columns).then_some(Side::Rows),
        (Nature::Dirac, _) if index >= columns => Some(Side::Rows),
        (Nature::Dirac, _) if index >= rows => Some(Side::Columns),
        _ => None,
    }
}
