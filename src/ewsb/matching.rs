//! Which Yukawa couplings give the Standard Model's charged fermions their masses.

use itertools::Itertools;

use super::polynomial::{Parameter, Polynomial, Vev};
use super::species::Role;
use super::vacuum::Vacuum;
use crate::group::rational::Rational;
use crate::model::standard;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Up,
    Down,
    Lepton,
}

impl Family {
    pub const ALL: [Self; 3] = [Self::Up, Self::Down, Self::Lepton];

    /// As in `Y_u`.
    pub fn letter(self) -> char {
        standard::YUKAWAS[self as usize].0
    }

    pub fn role(self) -> Role {
        [Role::Up, Role::Down, Role::Lepton][self as usize]
    }
}

/// `sign · coupling · VEV/√2`, a part of one entry of a mass matrix.
#[derive(Clone, Debug)]
pub struct MassSource {
    pub sign: Rational,
    pub coupling: Parameter,
    pub vev: Vev,
}

/// The Standard Model's block of a family's mass matrix. The first contribution to each entry is solved for, so that
/// all together give the measured masses: that of H, or else of the first doublet that couples.
#[derive(Debug)]
pub struct YukawaMatching {
    pub family: Family,
    /// By the generation of the doublet, then that of the singlet.
    pub entries: Vec<Vec<Vec<MassSource>>>,
}

impl YukawaMatching {
    /// `None` if no Yukawa coupling joins the family's doublets to its singlets.
    pub fn new(vacuum: &Vacuum, family: Family) -> Option<Self> {
        let (group, _) = vacuum.with_role(family.role()).find(|(group, _)| {
            let has_singlets = group.columns.first().is_some_and(|member| member.state.field < standard::COUNT);
            has_singlets && !group.matrix[0][1].is_zero()
        })?;
        let row = |row: &Vec<Polynomial>| row[..standard::GENERATIONS].iter().map(contributions).collect_vec();
        Some(Self { family, entries: group.matrix[..standard::GENERATIONS].iter().map(row).collect() })
    }

    /// The contributions to an entry off the diagonal, where the order of the indices shows.
    pub fn typical(&self) -> &[MassSource] {
        &self.entries[0][1]
    }

    /// Whether one coupling and one VEV give all of the mass.
    pub fn has_one_source(&self) -> bool {
        self.typical().len() == 1
    }

    /// The term whose coupling is solved for.
    pub fn solved_term(&self) -> usize {
        self.typical()[0].coupling.term
    }
}

fn contributions(entry: &Polynomial) -> Vec<MassSource> {
    // Every coefficient is ±√2/2.
    let contribution = entry.terms().map(|(coefficient, monomial)| MassSource {
        sign: coefficient.rational * 2,
        coupling: monomial.parameter.clone(),
        vev: monomial.vevs[0],
    });
    contribution.collect()
}
