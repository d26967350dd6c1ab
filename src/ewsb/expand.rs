//! The first and second derivatives of the potential in the vacuum.
//!
//! Of the terms with one pattern only the first, the *prototype*, is expanded. The others follow by renaming.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use tinyvec::ArrayVec;

use super::entries::{coupling_entry, generation_choices};
use super::fluctuations::{
    Excitation, Variable, VevComponents, excitations, fluctuations, unbroken_pairing, vev_components,
};
use super::polynomial::{Monomial, Polynomial, PolynomialChain, PolynomialSum};
use super::renaming::{AlikeFields, Renaming};
use super::states::{Part, States};
use crate::error::{Error, Result};
use crate::filter::{Template, Term};
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::limits;
use crate::model::Model;

/// What a derivative is taken by: one variable, or two in sorted order.
type Differentials = ArrayVec<[Variable; 2]>;

/// Those that vanish are left out.
pub type Derivatives = BTreeMap<Differentials, Polynomial>;

pub fn derivatives(model: &Model, states: &States, terms: &[Term]) -> Result<Derivatives> {
    let alike = AlikeFields::new(model, states);
    let plan = ExpansionPlan::new(model, &alike, terms)?;
    let expansions: Vec<_> = plan.prototypes.iter().map(|prototype| prototype.expand(model, states)).try_collect()?;

    // Each term has a coupling of its own, so nothing cancels between terms, and their order is that of the monomials.
    let mut chains = FxHashMap::<Differentials, PolynomialChain>::default();
    let mut renaming = Renaming::new(&alike);
    for &(number, prototype) in &plan.terms {
        renaming.set(plan.prototypes[prototype].term, &terms[number], number);
        for (variables, derivative) in &expansions[prototype] {
            let renamed = differentials(variables.iter().map(|&variable| renaming.variable(variable)));
            chains.entry(renamed).or_default().append(derivative, |monomial| renaming.monomial(monomial));
        }
    }
    Ok(chains.into_iter().map(|(variables, chain)| (variables, chain.finish())).collect())
}

fn differentials(variables: impl Iterator<Item = Variable>) -> Differentials {
    let mut sorted: Differentials = variables.collect();
    if !sorted.is_sorted() {
        sorted.reverse();
    }
    sorted
}

/// The work is counted before it is done, so that a refusal is quick.
#[derive(Default)]
struct ExpansionPlan<'a> {
    prototypes: Vec<Prototype<'a>>,
    /// The number of each term that contributes, with that of its prototype.
    terms: Vec<(usize, usize)>,
}

impl<'a> ExpansionPlan<'a> {
    fn new(model: &Model, alike: &AlikeFields, terms: &'a [Term]) -> Result<Self> {
        let (mut plan, mut work) = (Self::default(), 0);
        let (mut by_pattern, mut known) = (FxHashMap::default(), KnownExcitations::default());
        for (number, term) in terms.iter().enumerate().filter(|(_, term)| contributes(model, term)) {
            let prototype = *by_pattern.entry(alike.pattern(term)).or_insert_with(|| {
                plan.prototypes.push(Prototype { number, term, excitations: known.of(model, term) });
                plan.prototypes.len() - 1
            });
            plan.terms.push((number, prototype));

            work += plan.prototypes[prototype].products(model);
            if work > limits::MASS_PRODUCTS {
                let (title, limit) = (model.title(), limits::MASS_PRODUCTS);
                return Err(Error::Limit(format!(
                    "the mass matrices of {title} are too long; the limit is {limit} products of components"
                )));
            }
        }
        Ok(plan)
    }
}

/// Each field without a VEV takes up a derivative.
fn contributes(model: &Model, term: &Term) -> bool {
    term.sector.factors().iter().filter(|&&factor| !model.field(factor).vev).count() <= 2
}

/// They depend only on the contraction and on the components with a VEV, which many patterns have in common.
#[derive(Default)]
struct KnownExcitations(FxHashMap<(*const Template, VevComponents), Rc<[Excitation]>>);

impl KnownExcitations {
    fn of(&mut self, model: &Model, term: &Term) -> Rc<[Excitation]> {
        let key = (Arc::as_ptr(&term.template), vev_components(term.product(model)));
        let contraction = &term.template.written.contraction;
        Rc::clone(self.0.entry(key).or_insert_with_key(|(_, vevs)| excitations(contraction, vevs, [1, 2]).into()))
    }
}

struct Prototype<'a> {
    number: usize,
    term: &'a Term,
    excitations: Rc<[Excitation]>,
}

impl Prototype<'_> {
    /// The number of products of components.
    fn products(&self, model: &Model) -> usize {
        let generations = self.term.sector.factors().iter().map(|&factor| model.field(factor).generations);
        self.excitations.len() * generations.product::<usize>()
    }

    /// The derivatives of this term alone.
    fn expand(&self, model: &Model, states: &States) -> Result<Vec<(Differentials, Polynomial)>> {
        let (product, template) = (self.term.product(model), &*self.term.template);
        let pairings = unbroken_pairing(product, &template.written.contraction)?;
        let mut fluctuations = fluctuations(product, states, &self.excitations, &pairings);
        let prefactor = prefactor(template);
        fluctuations.iter_mut().for_each(|fluctuation| fluctuation.coefficient = fluctuation.coefficient * prefactor);

        // The conjugate of a fermion term has the same matrix.
        let adds_conjugate = template.form.has_conjugate() && template.kind.is_scalar();
        let mut sums = DerivativeSums::default();
        for generations in generation_choices(product) {
            let entry = coupling_entry(product, self.number, self.term, generations);
            for ((factor, parameter), fluctuation) in entry.iter().cartesian_product(&fluctuations) {
                let (coefficient, variables) =
                    (fluctuation.coefficient * *factor, fluctuation.with_generations(generations));
                let vevs = fluctuation.vevs(product.factors, generations);
                let monomial = Monomial { parameter: parameter.clone(), vevs };
                if adds_conjugate {
                    let conjugates = variables.clone().map(|variable| conjugate(states, variable));
                    sums.add(coefficient.conjugate(), monomial.clone(), differentials(conjugates));
                }
                sums.add(coefficient, monomial, differentials(variables));
            }
        }
        Ok(sums.finish())
    }
}

/// The ½ and the i that a term is written with.
fn prefactor(template: &Template) -> Surd {
    let phase = if template.form.is_imaginary() { Surd::I } else { 1.into() };
    if template.halved { phase * Rational::new(1, 2).into() } else { phase }
}

fn conjugate(states: &States, variable: Variable) -> Variable {
    let is_complex = states.all[variable.state].0.part == Part::Complex;
    Variable { conjugated: is_complex && !variable.conjugated, ..variable }
}

#[derive(Default)]
struct DerivativeSums(FxHashMap<Differentials, PolynomialSum>);

impl DerivativeSums {
    /// Adds the derivative of coefficient · monomial · variables by these variables.
    fn add(&mut self, coefficient: Surd, monomial: Monomial, variables: Differentials) {
        let is_square = matches!(*variables, [first, second] if first == second);
        let coefficient = if is_square { coefficient * 2.into() } else { coefficient };
        self.0.entry(variables).or_default().add(coefficient, monomial);
    }

    fn finish(self) -> Vec<(Differentials, Polynomial)> {
        let derivatives = self.0.into_iter().map(|(variables, sum)| (variables, sum.finish()));
        derivatives.filter(|(_, derivative)| !derivative.is_zero()).collect()
    }
}
