//! The first and second derivatives of the potential in the vacuum.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::entries::{coupling_entry, generation_choices};
use super::fluctuations::{Choice, Fluctuation, Variable, excitations, fluctuations, unbroken_pairing, vev_components};
use super::polynomial::{Monomial, Parameter, Polynomial};
use super::states::{Part, States};
use crate::error::{Error, Result};
use crate::filter::Term;
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::limits;
use crate::model::Model;

/// By one variable, or by two in sorted order. Those that vanish are left out.
pub type Derivatives = BTreeMap<SmallVec<[Variable; 2]>, Polynomial>;

pub fn derivatives(model: &Model, states: &States, terms: &[Term]) -> Result<Derivatives> {
    // The work is counted before it is done, so that a refusal is quick.
    let (mut known, mut work, mut plan) = (FxHashMap::default(), 0, Vec::new());
    for (number, term) in terms.iter().enumerate() {
        let product = term.product(model);
        if product.places().filter(|&place| !product.field(place).vev).count() > 2 {
            continue;
        }
        let fields = || product.places().map(|place| product.field(place));
        let excitations = known
            .entry((Arc::as_ptr(&term.template), vev_components(product)))
            .or_insert_with_key(|(_, vevs)| Rc::new(excitations(&term.template.written.contraction, vevs, [1, 2])));
        work += excitations.len() * fields().map(|field| field.generations).product::<usize>();
        if work > limits::MASS_PRODUCTS {
            let (title, limit) = (model.title(), limits::MASS_PRODUCTS);
            return Err(Error::Limit(format!(
                "the mass matrices of {title} are too long; the limit is {limit} products of components"
            )));
        }
        plan.push((number, term, excitations.clone()));
    }
    let mut derivatives = Derivatives::new();
    for (number, term, excitations) in plan {
        let product = term.product(model);
        let pairings = unbroken_pairing(product, &term.template.written.contraction)?;
        let fluctuations = fluctuations(product, states, &excitations, &pairings);
        for generations in generation_choices(product) {
            for (factor, parameter) in coupling_entry(product, number, term, generations) {
                for fluctuation in &fluctuations {
                    add(&mut derivatives, states, term, fluctuation, generations, (factor, &parameter));
                }
            }
        }
    }
    derivatives.retain(|_, polynomial| !polynomial.is_zero());
    Ok(derivatives)
}

fn add(
    all: &mut Derivatives,
    states: &States,
    term: &Term,
    fluctuation: &Fluctuation,
    generations: Choice,
    coupling: (Surd, &Parameter),
) {
    let template = &term.template;
    let monomial =
        Monomial { parameter: coupling.1.clone(), vevs: fluctuation.vevs(term.sector.factors(), generations) };
    let variables = fluctuation.with_generations(generations);
    let repeated = fluctuation.variables.len() == 2 && variables.clone().all_equal();
    let prefactor = Rational::new(1 + i128::from(repeated), 1 + i128::from(template.halved));
    let phase = if template.form.is_imaginary() { Surd::I } else { 1.into() };
    let coefficient = fluctuation.coefficient * coupling.0 * phase * prefactor.into();
    all.entry(variables.clone().sorted().collect()).or_default().add(coefficient, monomial.clone());
    // The conjugate of a fermion term has the same matrix.
    if template.form.has_conjugate() && template.kind.is_scalar() {
        let flip =
            |v: Variable| Variable { conjugated: !v.conjugated && states.all[v.state].0.part == Part::Complex, ..v };
        all.entry(variables.map(flip).sorted().collect()).or_default().add(coefficient.conjugate(), monomial);
    }
}
