//! The mass eigenstates of each group: which are the Standard Model's, which are eaten, and their PDG numbers.

use super::mixing::{Group, with_generations};
use super::states::Part;
use super::vectors::massive_neutral_vectors;
use crate::model::{Model, standard};

const FIRST_NEW_PDG: usize = 900;
/// What a Goldstone boson has in place of a PDG number.
const GOLDSTONE: usize = 0;

/// The Standard Model state that a group holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Higgs,
    /// Im H⁰, unless it is in the group of the Higgs boson.
    Pseudoscalar,
    ChargedHiggs,
    Up,
    Down,
    Lepton,
    Neutrino,
}

impl Role {
    fn of(group: &Group) -> Option<Self> {
        let roles = [
            (standard::HIGGS, 1, Part::Even, Self::Higgs),
            (standard::HIGGS, 1, Part::Odd, Self::Pseudoscalar),
            (standard::HIGGS, 0, Part::Complex, Self::ChargedHiggs),
            (standard::QUARK, 0, Part::Complex, Self::Up),
            (standard::QUARK, 1, Part::Complex, Self::Down),
            (standard::LEPTON, 1, Part::Complex, Self::Lepton),
            (standard::LEPTON, 0, Part::Complex, Self::Neutrino),
        ];
        let present = roles.into_iter().find(|&(field, component, part, _)| holds(group, field, component, part));
        present.map(|(.., role)| role)
    }

    fn pdg(self) -> &'static [usize] {
        match self {
            Self::Higgs => &[25],
            Self::Pseudoscalar | Self::ChargedHiggs => &[],
            Self::Up => &[2, 4, 6],
            Self::Down => &[1, 3, 5],
            Self::Lepton => &[11, 13, 15],
            Self::Neutrino => &[12, 14, 16],
        }
    }
}

fn holds(group: &Group, field: usize, component: usize, part: Part) -> bool {
    group.members().any(|member| {
        let state = member.state;
        (state.field, state.component, state.part) == (field, component, part)
    })
}

/// The mass eigenstates of one group.
#[derive(Clone, Debug)]
pub struct Species {
    pub role: Option<Role>,
    /// One for each eigenstate: first the Goldstone bosons with 0, then the Standard Model's, then the new ones.
    pub pdg: Vec<usize>,
    /// Whether any new field is in the group.
    pub is_new: bool,
}

impl Species {
    pub fn goldstones(&self) -> usize {
        self.pdg.iter().filter(|&&number| number == GOLDSTONE).count()
    }
}

/// A group with a new field uses up a number for each of its states, also for those that have another.
pub fn species(model: &Model, groups: &[Group]) -> Vec<Species> {
    let mut next = FIRST_NEW_PDG;
    let of_group = |group: &Group| {
        let (role, size) = (Role::of(group), with_generations(model, &group.rows).count());
        let mut pdg = vec![GOLDSTONE; goldstones(model, group)];
        pdg.extend(role.map_or(&[][..], Role::pdg));
        pdg.extend(next + pdg.len()..next + size);

        let is_new = group.members().any(|member| !model.fields[member.state.field].standard);
        next += if is_new { size } else { 0 };
        Species { role, pdg, is_new }
    };
    groups.iter().map(of_group).collect()
}

fn goldstones(model: &Model, group: &Group) -> usize {
    if holds(group, standard::HIGGS, 1, Part::Odd) {
        massive_neutral_vectors(model)
    } else {
        holds(group, standard::HIGGS, 0, Part::Complex).into()
    }
}
