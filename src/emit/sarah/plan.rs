//! Everything in the model with its SARAH symbol.

use super::content::Content;
use super::inputs::{self, Input, Origin};
use super::names::{self, Names};
use super::spectrum::{self, Spectrum};
use super::wolfram::indexed;
use crate::emit::typeset::{Markup, Typesetter};
use crate::ewsb::{Family, Parameter, Vacuum, Vev, vev_sum_rule};
use crate::filter::{Coupling, Term};
use crate::model::Model;

pub struct Plan<'a> {
    pub name: String,
    pub vacuum: &'a Vacuum,
    pub content: Content<'a>,
    pub spectrum: Spectrum<'a>,
    pub inputs: Vec<Input>,
    /// For each of the vacuum's terms, the symbol of its coupling.
    couplings: Vec<String>,
    pub latex: Typesetter<'a>,
}

impl<'a> Plan<'a> {
    pub fn new(model: &'a Model, vacuum: &'a Vacuum, names: &mut Names) -> Self {
        let latex = Typesetter::new(model, Markup::Latex { sized: false }, false);
        let content = Content::new(model, &vacuum.states, names);
        let spectrum = spectrum::spectrum(&content, vacuum, names);
        let inputs = inputs::inputs(&content, vacuum, &latex, names);

        let mut couplings: Vec<_> = vacuum.terms.iter().map(standard_symbol).collect();
        for input in &inputs {
            if let Origin::Term(term) = input.origin {
                couplings[term] = input.symbol.clone();
            }
        }
        Self { name: names::model_name(model), vacuum, content, spectrum, inputs, couplings, latex }
    }

    pub fn coupling(&self, term: usize) -> &str {
        &self.couplings[term]
    }

    /// Each term with a new field, and the symbol of its coupling.
    pub fn new_terms(&self) -> impl Iterator<Item = (&Term, &str)> {
        let all = self.vacuum.terms.iter().zip(self.couplings.iter().map(String::as_str));
        all.filter(|(term, _)| !term.sector.is_standard(self.content.model))
    }

    pub fn has_standard_yukawa(&self, family: Family) -> bool {
        self.vacuum.terms.iter().any(|term| term.coupling == Coupling::StandardYukawa(family.letter()))
    }

    /// SARAH's Standard Model Yukawa couplings have the singlet's index first, and ours the doublet's.
    pub fn is_transposed(&self, term: usize) -> bool {
        matches!(self.vacuum.terms[term].coupling, Coupling::StandardYukawa(_))
    }

    /// One entry of a coupling.
    pub fn entry(&self, parameter: &Parameter) -> String {
        let mut indices = parameter.indices.clone();
        if self.is_transposed(parameter.term) {
            indices.reverse();
        }
        indexed(self.coupling(parameter.term), &indices)
    }

    pub fn vev(&self, vev: Vev) -> String {
        let field = usize::from(vev.field);
        let indices = usize::from(self.content.model.fields[field].generations > 1);
        indexed(self.content.multiplets[field].vev.as_deref().unwrap_or_default(), &[vev.generation][..indices])
    }

    /// `- 4 vT^2` and so on: what the new VEVs take from the square of the Higgs VEV.
    pub fn less_other_vevs(&self, name: impl Fn(Vev) -> String) -> String {
        let summand = |(vev, weight)| match weight == 1.into() {
            true => format!(" - {}^2", name(vev)),
            false => format!(" - {weight} {}^2", name(vev)),
        };
        vev_sum_rule(self.content.model).into_iter().map(summand).collect()
    }
}

/// What SARAH's Standard Model calls a coupling of this kind.
fn standard_symbol(term: &Term) -> String {
    match term.coupling {
        Coupling::StandardYukawa(letter) => format!("Y{letter}"),
        Coupling::HiggsQuartic => "\\[Lambda]".into(),
        _ => "mu2".into(),
    }
}
