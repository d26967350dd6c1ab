//! The theory around real VEVs.

use std::collections::BTreeSet;

use super::cp::{ParityMixing, separate_parities};
use super::expand;
use super::mixing::{self, Group};
use super::polynomial::Parameter;
use super::species::{self, Role, Species};
use super::states::{State, States};
use super::tadpoles::{self, Tadpole};
use crate::error::Result;
use crate::filter::{Coupling, Term, linear_terms, standard_terms};
use crate::model::Model;

#[derive(Debug)]
pub struct Vacuum {
    /// The Standard Model's terms, the new ones, then the linear terms of singlets without a VEV.
    pub terms: Vec<Term>,
    /// The terms whose couplings were taken as real so that scalars and pseudoscalars do not mix.
    pub made_real: BTreeSet<usize>,
    pub tadpoles: Vec<Tadpole>,
    /// What the conditions of the scalars are solved for: one for each VEV, and one for each linear term.
    pub solved: Vec<Parameter>,
    pub groups: Vec<Group>,
    /// The mass eigenstates of each group.
    pub species: Vec<Species>,
    pub states: Vec<State>,
}

impl Vacuum {
    pub fn new(model: &Model, new_terms: &[Term], parities: ParityMixing) -> Result<Self> {
        let states = States::new(model)?;
        let terms = [&standard_terms(model)?, new_terms, &linear_terms(model)?].concat();
        let mut derivatives = expand::derivatives(model, &states, &terms)?;
        let made_real = separate_parities(model, &states, &mut derivatives, parities);
        let groups = mixing::groups(model, &states, &derivatives, parities == ParityMixing::Nowhere);
        Ok(Self {
            tadpoles: tadpoles::tadpoles(&states, &derivatives),
            solved: tadpoles::solved_parameters(model, &terms),
            species: species::species(model, &groups),
            states: states.all.iter().map(|(state, _)| *state).collect(),
            groups,
            terms,
            made_real,
        })
    }

    pub fn linear_terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(|term| term.coupling == Coupling::Linear)
    }

    /// Whether a linear term holds the VEV of this field at zero.
    pub fn is_held_at_zero(&self, field: usize) -> bool {
        self.linear_terms().any(|term| term.sector.factors()[0].field() == field)
    }

    /// The groups that have this role. There is one at most, unless a symmetry leaves a fermion massless.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = (&Group, &Species)> {
        self.groups.iter().zip(&self.species).filter(move |(_, species)| species.role == Some(role))
    }
}
