//! SARAH model directories. `docs/sarah.md` says what is written, and how it is tested without SARAH.

mod content;
mod doublets;
mod globals;
mod inputs;
mod main_file;
mod matching;
mod names;
mod parameters;
mod particles;
mod plan;
mod refusals;
mod spectrum;
mod spheno;
mod terms;
mod warnings;
mod wolfram;

use itertools::Itertools;

use super::directory::SarahModel;
use super::text;
use crate::error::Result;
use crate::ewsb::Vacuum;
use crate::lagrangian::Lagrangian;
use main_file::{NewTerms, TermSum};
use names::Names;
use plan::Plan;

/// Fails if the fields or symmetries alone rule SARAH out.
pub fn check(lagrangian: &Lagrangian) -> Result<()> {
    refusals::check_content(&lagrangian.model)
}

pub fn model(lagrangian: &Lagrangian, vacuum: &Vacuum, date: &str) -> Result<SarahModel> {
    refusals::check_vacuum(&lagrangian.model, vacuum)?;
    let mut names = Names::new();
    let plan = Plan::new(&lagrangian.model, vacuum, &mut names)?;
    let NewTerms { sums, hidden_from_rges } = main_file::new_terms(&plan)?;
    let warnings = warnings::warnings(&plan, &lagrangian.options, &hidden_from_rges);

    let spheno = spheno::file(&plan, !hidden_from_rges.is_empty(), &mut names);
    let files = vec![
        (format!("{}.m", plan.name), main_file::file(&plan, &sums, date)),
        ("particles.m".into(), particles::file(&plan, &mut names)),
        ("parameters.m".into(), parameters::file(&plan, &mut names)),
        ("SPheno.m".into(), spheno),
    ];
    let text = sums.iter().map(TermSum::definition).join("") + &text::plain_sections(lagrangian);
    Ok(SarahModel::new(format!("SARAH_model_{}", plan.name), files, text, warnings))
}
