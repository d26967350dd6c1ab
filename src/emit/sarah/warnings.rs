//! What the user has to know about files that were written.

use itertools::Itertools;

use super::plan::Plan;
use super::{doublets, globals};
use crate::emit::typeset::{Markup, Typesetter};
use crate::ewsb::{Family, Group};
use crate::lagrangian::Options;

pub fn warnings(plan: &Plan, options: &Options, hidden_from_rges: &[String]) -> Vec<String> {
    let dark_matter = globals::unmarked_warning(plan.content.model, &plan.content.globals, &plan.remnant);
    let all = [parities(plan, options), yukawa_resets(plan), shifted_masses(plan), dark_matter, rges(hidden_from_rges)];
    all.into_iter().flatten().collect()
}

fn parities(plan: &Plan, options: &Options) -> Option<String> {
    let vacuum = plan.vacuum;
    if options.sarah_no_scalar_cpv {
        let message = "scalars and pseudoscalars still mix, through a coupling that is real already";
        return vacuum.groups.iter().any(Group::mixes_parities).then(|| message.into());
    }
    let plain = Typesetter::new(plan.content.model, Markup::Plain, false);
    let name = |&term: &usize| format!("{} ({})", plain.coupling(&vacuum.terms[term], &[], false), plan.coupling(term));
    (!vacuum.made_real.is_empty()).then(|| {
        format!(
            "SPheno cannot mix the Higgs boson with pseudoscalars while the VEVs are real, so these couplings are \
             taken as real: {}",
            vacuum.made_real.iter().map(name).join(", ")
        )
    })
}

fn yukawa_resets(plan: &Plan) -> Option<String> {
    let has_parity = plan.content.globals.iter().any(|global| global.is_parity());
    doublets::are_reset_wrongly(plan.content.model, plan.two_doublets).then(|| {
        format!(
            "SPheno sets the VEVs and Yukawa couplings anew for flavour observables{}, by the relations of one \
             doublet or of type II; this model has others, so do not rely on those results",
            if has_parity { " and for the decays of light particles of even parity" } else { "" }
        )
    })
}

fn shifted_masses(plan: &Plan) -> Option<String> {
    let mixes = |family: &Family| plan.vacuum.with_role(family.role()).any(|(_, species)| species.is_new);
    let mixed = Family::ALL.into_iter().filter(mixes).map(Family::letter).join(", ");
    (!mixed.is_empty()).then(|| {
        format!(
            "new fermions mix with the Standard Model's ({mixed}); SPheno matches the Yukawa couplings as if they did \
             not, so the mixing shifts the known masses"
        )
    })
}

fn rges(hidden: &[String]) -> Option<String> {
    (!hidden.is_empty()).then(|| {
        format!(
            "SARAH's RGEs contract some indices in their own way, so check them or set ContractionRGE for: {}",
            hidden.join(", ")
        )
    })
}
