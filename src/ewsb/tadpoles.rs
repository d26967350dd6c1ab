//! The conditions for the VEVs to be a stationary point, and which parameters they fix.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Vacuum;
use super::polynomial::{Parameter, Piece, Polynomial};
use super::states::{Part, State};
use crate::enumerate::Kind;
use crate::error::Result;
use crate::filter::Form;
use crate::group::linear::{Combination, Echelon, Row, Solver};
use crate::group::modular::Residue;
use crate::model::Model;

/// ∂V/∂φ in the vacuum, which has to vanish.
#[derive(Debug)]
pub struct Tadpole {
    pub state: State,
    pub generation: u8,
    pub derivative: Polynomial,
}

/// How the conditions on the phases of the VEVs are met.
pub struct Phases {
    /// The imaginary parts of couplings to solve for.
    pub parameters: Vec<Parameter>,
    /// The conditions that follow from earlier ones: v ∂V/∂φ is this combination of theirs.
    pub dependent: Vec<(usize, Combination)>,
}

impl Vacuum {
    /// The term M² X† X of a scalar.
    pub fn mass_term(&self, model: &Model, field: usize) -> Option<usize> {
        self.terms.iter().position(|term| {
            term.template.kind == Kind::ScalarMass
                && matches!(term.mass_name(model), (fields, true) if fields[0] == field)
        })
    }

    /// `odd` lists the pseudoscalar parts of the fields with a VEV, with their generations. `None` if the conditions
    /// can only be solved for entries of couplings that are tied to other entries.
    pub fn solve_phases(&self, odd: &[(State, u8)]) -> Result<Option<Phases>> {
        // A coupling multiplies one product of VEVs, so that v ∂V/∂φ is that product times a rational number.
        let mut columns = BTreeMap::<&Parameter, Row>::new();
        for tadpole in self.tadpoles.iter().filter(|tadpole| tadpole.state.part == Part::Odd) {
            let Some(row) = odd.iter().position(|&wanted| wanted == (tadpole.state, tadpole.generation)) else {
                continue;
            };
            for (coefficient, monomial) in tadpole.derivative.terms() {
                columns.entry(&monomial.parameter).or_insert(vec![Residue::ZERO; odd.len()])[row] +=
                    coefficient.rational.into();
            }
        }
        let (mut solver, mut dependent) = (Solver::default(), Vec::new());
        for index in 0..odd.len() {
            let row = columns.values().map(|column| column[index]).collect_vec();
            dependent.extend(solver.solve(row.clone())?.map(|combination| (index, combination)));
            solver.push(row);
        }
        let is_free = |parameter: &Parameter| {
            let template = &self.terms[parameter.term].template;
            parameter.piece == Piece::Im && template.form == Form::Complex && template.constraints.is_empty()
        };
        let mut span = Echelon::default();
        let chosen =
            columns.into_iter().filter(|(parameter, column)| is_free(parameter) && span.insert(column.clone()));
        let parameters = chosen.map(|(parameter, _)| parameter.clone()).collect_vec();
        Ok((parameters.len() + dependent.len() == odd.len()).then_some(Phases { parameters, dependent }))
    }
}
