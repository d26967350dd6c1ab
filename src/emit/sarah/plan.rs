//! Everything in the model with its SARAH symbol.

use super::content::Content;
use super::doublets::{self, TwoDoublets};
use super::inputs::{self, Input, Origin};
use super::names::{self, Names};
use super::refusals::refusal;
use super::spectrum::{self, Rotations};
use super::wolfram::indexed;
use crate::emit::typeset::{Markup, Typesetter};
use crate::error::Result;
use crate::ewsb::{Family, Parameter, Remnant, Vacuum, Vev, YukawaMatching, vev_sum_rule};
use crate::filter::{Coupling, Term};
use crate::model::Model;

pub struct Plan<'a> {
    pub name: String,
    pub vacuum: &'a Vacuum,
    pub remnant: Remnant,
    pub content: Content<'a>,
    pub spectrum: Rotations<'a>,
    pub inputs: Vec<Input>,
    /// One for each [`Family`].
    pub yukawas: Vec<YukawaMatching>,
    pub two_doublets: Option<TwoDoublets>,
    /// For each of the vacuum's terms, the symbol of its coupling.
    couplings: Vec<String>,
    pub latex: Typesetter<'a>,
}

impl<'a> Plan<'a> {
    pub fn new(model: &'a Model, vacuum: &'a Vacuum, names: &mut Names) -> Result<Self> {
        let latex = Typesetter::new(model, Markup::Latex { sized: false }, false);
        let (remnant, yukawas) = (Remnant::new(model, vacuum)?, yukawa_matchings(vacuum)?);
        let two_doublets = TwoDoublets::new(model, &yukawas);

        let mut content = Content::new(model, vacuum, &remnant, names);
        if doublets::are_reset_wrongly(model, two_doublets) && content.globals.iter().all(|global| global.is_trivial())
        {
            // SPheno resets the Yukawa couplings for the decays of each particle that is even under a parity.
            content.globals.clear();
        }
        let spectrum = spectrum::spectrum(&content, vacuum, &remnant, names);
        let inputs = inputs::inputs(&content, vacuum, &latex, names);

        let mut couplings: Vec<_> = vacuum.terms.iter().map(standard_symbol).collect();
        for input in &inputs {
            if let Origin::Term(term) = input.origin {
                couplings[term] = input.symbol.clone();
            }
        }
        let name = names::model_name(model);
        Ok(Self { name, vacuum, remnant, content, spectrum, inputs, yukawas, two_doublets, couplings, latex })
    }

    pub fn coupling(&self, term: usize) -> &str {
        &self.couplings[term]
    }

    /// The terms with a new field, as indices into the vacuum's.
    pub fn new_terms(&self) -> impl Iterator<Item = usize> {
        (0..self.vacuum.terms.len()).filter(|&term| !self.vacuum.terms[term].sector.is_standard(self.content.model))
    }

    pub fn has_standard_yukawa(&self, family: Family) -> bool {
        self.vacuum.terms.iter().any(|term| term.coupling == Coupling::StandardYukawa(family.letter()))
    }

    /// The family whose masses this term's coupling is matched to.
    pub fn matched_family(&self, term: usize) -> Option<&YukawaMatching> {
        self.yukawas.iter().find(|matching| matching.solved_term() == term)
    }

    /// The Yukawa couplings that SARAH takes for the Standard Model's have the singlet's index first, and ours the
    /// doublet's.
    pub fn is_transposed(&self, term: usize) -> bool {
        self.matched_family(term).is_some()
    }

    /// One entry of a coupling.
    pub fn entry(&self, parameter: &Parameter) -> String {
        let mut indices = parameter.indices;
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

    /// `- 4 vT^2` and so on: what the new VEVs that have a `name` take from the square of the Higgs VEV.
    pub fn less_other_vevs(&self, name: impl Fn(Vev) -> Option<String>) -> String {
        let summand = |(vev, weight)| match weight == 1.into() {
            true => Some(format!(" - {}^2", name(vev)?)),
            false => Some(format!(" - {weight} {}^2", name(vev)?)),
        };
        vev_sum_rule(self.content.model).into_iter().filter_map(summand).collect()
    }
}

fn yukawa_matchings(vacuum: &Vacuum) -> Result<Vec<YukawaMatching>> {
    let matching = |family: Family| {
        YukawaMatching::new(vacuum, family).ok_or_else(|| {
            refusal(format!(
                "no Yukawa coupling gives the {} fermions of the Standard Model their mass, so SPheno cannot match it",
                family.letter()
            ))
        })
    };
    Family::ALL.into_iter().map(matching).collect()
}

/// What SARAH's Standard Model calls a coupling of this kind.
fn standard_symbol(term: &Term) -> String {
    match term.coupling {
        Coupling::StandardYukawa(letter) => format!("Y{letter}"),
        Coupling::HiggsQuartic => "\\[Lambda]".into(),
        _ => "mu2".into(),
    }
}
