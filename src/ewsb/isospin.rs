//! Weak isospin on the components of a multiplet.
//!
//! The *normalised components* are the tensor's entries times √C(n − 1, k). On these the ladder operators have the
//! usual positive matrix elements. They are the states, up to signs and the reality condition.

use super::fluctuations::{Variable, parts};
use super::states::{Half, States};
use crate::group::rational::{Rational, integer};
use crate::group::surd::Surd;
use crate::model::{Factor, Field, Model};

/// T₃ of a component.
pub fn isospin(field: &Field, component: usize) -> Rational {
    (integer(field.multiplicity() - 1) - integer(2 * component)) / 2
}

/// The matrix element of T⁺ from this component to the one before it.
pub fn raising(field: &Field, component: usize) -> Surd {
    Surd::inverse_root((component * (field.multiplicity() - component)) as i128).inverse()
}

/// A normalised component as a sum of states of the first generation. `None` stands for the VEV.
pub fn normalised_component(
    model: &Model,
    states: &States,
    factor: Factor,
    component: usize,
    half: Half,
) -> Vec<(Surd, Option<Variable>)> {
    let field = model.field(factor);
    let mut sum = parts(model, states, factor, component, half, true);
    if field.vev && field.neutral_component() == Some(component) {
        sum.extend(parts(model, states, factor, component, half, false));
    }
    let root = Surd::inverse_root(num_integer::binomial(field.multiplicity() - 1, component) as i128).inverse();
    sum.into_iter().map(|(weight, variable)| (weight * root, variable)).collect()
}
