//! Writes any invariant of a sector in terms of the kept ones.

use std::sync::Arc;

use super::space::Space;
use super::term::{Multiple, Template};
use crate::error::{Error, Result};
use crate::group::linear::Solver;
use crate::group::modular::Residue;
use crate::model::Product;

pub struct Expander {
    parts: Vec<Multiple>,
    solver: Solver,
}

impl Expander {
    pub fn new(product: Product, space: &Space, kept: &[Arc<Template>]) -> Self {
        let (mut parts, mut solver) = (Vec::new(), Solver::default());
        for (term, template) in kept.iter().enumerate() {
            let contraction = &template.written.contraction;
            let conjugate = space.mirror.filter(|_| template.form.has_conjugate());
            let conjugate =
                conjugate.map(|mirror| (space.conjugate_values(product, contraction, mirror), Some(mirror)));
            for (values, mirror) in [(space.values(product, contraction), None)].into_iter().chain(conjugate) {
                for &tau in &space.index_orders {
                    solver.push(space.signature(&space.reindexed(&values, tau)));
                    let indices = mirror.map_or(tau, |mirror| tau.after(mirror));
                    parts.push(Multiple { coefficient: 1.into(), term, conjugated: mirror.is_some(), indices });
                }
            }
        }
        Self { parts, solver }
    }

    /// The kept terms were certified at the same points, so a relation between values is one between polynomials.
    pub fn expand(&self, product: Product, space: &Space, values: &[Residue]) -> Result<Vec<Multiple>> {
        let outside = || Error::Internal(format!("the terms of {product} do not span one of its invariants"));
        let combination = self.solver.solve(space.signature(values))?.ok_or_else(outside)?;
        Ok(combination.into_iter().map(|(k, coefficient)| Multiple { coefficient, ..self.parts[k] }).collect())
    }
}
