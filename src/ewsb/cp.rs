//! Taking couplings as real, so that scalars and pseudoscalars do not mix.

use std::collections::BTreeSet;

use super::expand::Derivatives;
use super::fluctuations::Variable;
use super::polynomial::Projection;
use super::states::{Part, States};
use crate::group::partition::Partition;
use crate::model::Model;

/// Where the phase of a coupling may join a scalar to a pseudoscalar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParityMixing {
    Anywhere,
    /// Not in the Higgs sector: the states that have a VEV or a tadpole, and those that mix with them.
    OutsideHiggsSector,
    Nowhere,
}

/// Takes each coupling as real whose phase would mix parities where that is not allowed, and returns their terms.
pub fn separate_parities(
    model: &Model,
    states: &States,
    derivatives: &mut Derivatives,
    allowed: ParityMixing,
) -> BTreeSet<usize> {
    let separated: BTreeSet<usize> = match allowed {
        ParityMixing::Anywhere => return BTreeSet::new(),
        ParityMixing::OutsideHiggsSector => higgs_sector(model, states, derivatives),
        ParityMixing::Nowhere => (0..states.all.len()).collect(),
    };
    let is_odd = |variable: &&Variable| states.all[variable.state].0.part == Part::Odd;

    let mut made_real = BTreeSet::new();
    for (variables, derivative) in derivatives.iter() {
        if separated.contains(&variables[0].state) && variables.iter().filter(is_odd).count() == 1 {
            let parameters = derivative.terms().map(|(_, monomial)| &monomial.parameter);
            made_real.extend(parameters.filter(|p| p.projection == Projection::Im).map(|p| p.term));
        }
    }

    take_as_real(derivatives, &made_real);
    made_real
}

pub fn take_as_real(derivatives: &mut Derivatives, terms: &BTreeSet<usize>) {
    derivatives.values_mut().for_each(|derivative| *derivative = derivative.with_real(|term| terms.contains(&term)));
    derivatives.retain(|_, derivative| !derivative.is_zero());
}

fn higgs_sector(model: &Model, states: &States, derivatives: &Derivatives) -> BTreeSet<usize> {
    let mut partition = Partition::new(states.all.len());
    derivatives.keys().for_each(|variables| partition.join_all(variables.iter().map(|variable| variable.state)));

    let has_tadpole: BTreeSet<usize> =
        derivatives.keys().filter(|variables| variables.len() == 1).map(|variables| variables[0].state).collect();
    let is_shifted = |&state: &usize| states.all[state].0.has_vev(model) || has_tadpole.contains(&state);
    partition.sets().into_iter().filter(|set| set.iter().any(is_shifted)).flatten().collect()
}
