//! After electroweak symmetry breaking: components, VEVs, tadpoles, mixing and tree-level masses.

mod expand;
mod mixing;
mod polynomial;
mod states;
mod tadpoles;

use std::collections::BTreeSet;

pub use mixing::{Group, Member, Nature, with_generations};
pub use polynomial::{Monomial, Parameter, Polynomial, Projection, Vev};
pub use states::{Part, State, entry, independent_components};
pub use tadpoles::{FixedPhase, Tadpole};

use crate::error::Result;
use crate::filter::{Term, standard_terms};
use crate::group::rational::{Rational, integer};
use crate::model::{Field, HYPERCHARGE, Model};
use states::States;

/// The theory around real VEVs.
#[derive(Debug)]
pub struct Vacuum {
    /// The Standard Model's terms, then the new ones.
    pub terms: Vec<Term>,
    /// The terms whose couplings were taken as real so that scalars and pseudoscalars do not mix.
    pub made_real: BTreeSet<usize>,
    pub tadpoles: Vec<Tadpole>,
    pub groups: Vec<Group>,
    pub states: Vec<State>,
}

impl Vacuum {
    pub fn new(model: &Model, new_terms: &[Term], conserve_cp: bool) -> Result<Self> {
        let states = States::new(model)?;
        let terms = [&standard_terms(model)?, new_terms].concat();
        let mut derivatives = expand::derivatives(model, &states, &terms)?;

        let mut made_real = BTreeSet::new();
        if conserve_cp {
            for (variables, derivative) in &derivatives {
                if variables.iter().filter(|variable| states.all[variable.state].0.part == Part::Odd).count() == 1 {
                    let parameters = derivative.terms().map(|(_, monomial)| &monomial.parameter);
                    made_real.extend(parameters.filter(|p| p.projection == Projection::Im).map(|p| p.term));
                }
            }
            derivatives
                .values_mut()
                .for_each(|derivative| *derivative = derivative.with_real(|t| made_real.contains(&t)));
            derivatives.retain(|_, derivative| !derivative.is_zero());
        }

        let tadpoles =
            derivatives.iter().filter(|(variables, _)| variables.len() == 1).map(|(variables, derivative)| Tadpole {
                state: states.all[variables[0].state].0,
                generation: variables[0].generation,
                derivative: derivative.clone(),
            });
        let mut tadpoles: Vec<_> = tadpoles.collect();
        tadpoles.sort_by_key(|tadpole| tadpole.state.part == Part::Odd);
        Ok(Self {
            groups: mixing::groups(model, &states, &derivatives, conserve_cp),
            terms,
            made_real,
            tadpoles,
            states: states.all.iter().map(|(state, _)| *state).collect(),
        })
    }
}

/// The c in m_W² = g² Σ c v² / 4, which is 2 (T (T + 1) − T₃²) for real and complex multiplets alike.
pub fn weight_in_w_mass(field: &Field) -> Rational {
    let hypercharge = field.charges[HYPERCHARGE];
    (integer(field.multiplicity().pow(2) - 1) - hypercharge * hypercharge) / 2
}
