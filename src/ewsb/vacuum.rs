//! The theory around real VEVs.

use std::collections::BTreeSet;

use super::expand::{self, Derivatives};
use super::mixing::{self, Group};
use super::polynomial::{Parameter, Projection};
use super::species::{self, Role, Species};
use super::states::{Part, State, States};
use super::tadpoles::{self, Tadpole};
use crate::error::Result;
use crate::filter::{Term, standard_terms};
use crate::model::Model;

#[derive(Debug)]
pub struct Vacuum {
    /// The Standard Model's terms, then the new ones.
    pub terms: Vec<Term>,
    /// The terms whose couplings were taken as real so that scalars and pseudoscalars do not mix.
    pub made_real: BTreeSet<usize>,
    pub tadpoles: Vec<Tadpole>,
    /// What the conditions of the scalars are solved for, one for each VEV.
    pub solved: Vec<Parameter>,
    pub groups: Vec<Group>,
    /// The mass eigenstates of each group.
    pub species: Vec<Species>,
    pub states: Vec<State>,
}

impl Vacuum {
    pub fn new(model: &Model, new_terms: &[Term], conserve_cp: bool) -> Result<Self> {
        let states = States::new(model)?;
        let terms = [&standard_terms(model)?, new_terms].concat();
        let mut derivatives = expand::derivatives(model, &states, &terms)?;
        let made_real = if conserve_cp { separate_parities(&states, &mut derivatives) } else { BTreeSet::new() };
        let groups = mixing::groups(model, &states, &derivatives, conserve_cp);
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

    /// The groups that have this role. There is one at most, unless a symmetry leaves a fermion massless.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = (&Group, &Species)> {
        self.groups.iter().zip(&self.species).filter(move |(_, species)| species.role == Some(role))
    }
}

/// Takes each coupling as real whose phase joins a scalar to a pseudoscalar, and returns their terms.
fn separate_parities(states: &States, derivatives: &mut Derivatives) -> BTreeSet<usize> {
    let mut made_real = BTreeSet::new();
    for (variables, derivative) in derivatives.iter() {
        if variables.iter().filter(|variable| states.all[variable.state].0.part == Part::Odd).count() == 1 {
            let parameters = derivative.terms().map(|(_, monomial)| &monomial.parameter);
            made_real.extend(parameters.filter(|p| p.projection == Projection::Im).map(|p| p.term));
        }
    }
    derivatives.values_mut().for_each(|derivative| *derivative = derivative.with_real(|t| made_real.contains(&t)));
    derivatives.retain(|_, derivative| !derivative.is_zero());
    made_real
}
