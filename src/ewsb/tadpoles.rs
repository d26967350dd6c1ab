//! The conditions for the VEVs to be a stationary point, and which parameters they fix.

use std::collections::BTreeMap;

use itertools::Itertools;
use smallvec::smallvec;

use super::expand::Derivatives;
use super::polynomial::{Monomial, Parameter, Polynomial, Projection, Vev};
use super::states::{Part, State, States};
use crate::enumerate::Kind;
use crate::error::Result;
use crate::filter::{Form, Term};
use crate::group::linear::{Row, Solver};
use crate::group::modular::Residue;
use crate::group::surd::Surd;
use crate::model::Model;

/// ∂V/∂φ in the vacuum, which has to vanish.
#[derive(Debug)]
pub struct Tadpole {
    pub state: State,
    pub generation: u8,
    pub derivative: Polynomial,
}

/// The imaginary part of a coupling, as the conditions on the phases of the VEVs fix it:
/// `coefficient · monomial + Σ others = 0`.
pub struct FixedPhase {
    pub coefficient: Surd,
    pub monomial: Monomial,
    pub others: Vec<(Surd, Monomial)>,
}

/// Those of the scalars, then those of the pseudoscalars.
pub fn tadpoles(states: &States, derivatives: &Derivatives) -> Vec<Tadpole> {
    let first = derivatives.iter().filter(|(variables, _)| variables.len() == 1);
    let tadpoles = first.map(|(variables, derivative)| Tadpole {
        state: states.all[variables[0].state].0,
        generation: variables[0].generation,
        derivative: derivative.clone(),
    });
    tadpoles.sorted_by_key(|tadpole| tadpole.state.part == Part::Odd).collect()
}

/// The squared mass of each field with a VEV: with generations, the diagonal entries.
pub fn solved_parameters(model: &Model, terms: &[Term]) -> Vec<Parameter> {
    let mut solved = Vec::new();
    for (index, field) in model.fields.iter().enumerate().filter(|(_, field)| field.vev) {
        let Some(term) = mass_term(model, terms, index) else { continue };
        solved.extend((0..field.generations as u8).map(|generation| Parameter {
            term,
            indices: if field.generations > 1 { smallvec![generation; 2] } else { smallvec![] },
            projection: Projection::Whole,
        }));
    }
    solved
}

/// The term M² X† X of a scalar.
fn mass_term(model: &Model, terms: &[Term], field: usize) -> Option<usize> {
    terms.iter().position(|term| {
        term.template.kind == Kind::ScalarMass && matches!(term.mass_name(model), (fields, true) if fields[0] == field)
    })
}

/// Solves the conditions of the pseudoscalars. `None` if that would fix an entry of a coupling that is tied to
/// another entry, or a real coupling.
pub fn fixed_phases(terms: &[Term], tadpoles: &[Tadpole]) -> Result<Option<Vec<FixedPhase>>> {
    // A coupling multiplies one product of VEVs, so each v ∂V/∂φ has that product times a rational number.
    let odd = tadpoles.iter().filter(|tadpole| tadpole.state.part == Part::Odd).collect_vec();
    let mut columns = BTreeMap::<Monomial, (Surd, Row)>::new();
    for (row, tadpole) in odd.iter().enumerate() {
        let own = Vev { field: tadpole.state.field as u16, generation: tadpole.generation };
        for (coefficient, monomial) in tadpole.derivative.terms() {
            let vevs = monomial.vevs.iter().copied().chain([own]).sorted().collect();
            let empty = || (Surd { rational: 1.into(), ..coefficient }, vec![Residue::ZERO; odd.len()]);
            let (_, column) = columns.entry(Monomial { vevs, ..monomial.clone() }).or_insert_with(empty);
            column[row] += coefficient.rational.into();
        }
    }
    let is_free = |monomial: &Monomial| {
        let template = &terms[monomial.parameter.term].template;
        monomial.parameter.projection == Projection::Im
            && template.form == Form::Complex
            && template.constraints.is_empty()
    };
    let (mut solver, mut fixed) = (Solver::default(), Vec::<FixedPhase>::new());
    for (monomial, (root, column)) in columns.into_iter().sorted_by_key(|(monomial, _)| !is_free(monomial)) {
        match solver.solve(column.clone())? {
            Some(parts) => {
                parts.into_iter().for_each(|(k, c)| fixed[k].others.push((root * c.into(), monomial.clone())))
            }
            None if is_free(&monomial) => {
                solver.push(column);
                fixed.push(FixedPhase { coefficient: root, monomial, others: Vec::new() });
            }
            None => return Ok(None),
        }
    }
    Ok(Some(fixed))
}
