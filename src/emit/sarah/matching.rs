//! `DEFINITION[MatchingConditions]`: the model's VEVs and couplings in terms of the Standard Model's.

use itertools::Itertools;

use super::plan::Plan;
use super::wolfram::{list, summand};
use crate::ewsb::{MassSource, Vev, YukawaMatching, vev_sum_rule};
use crate::group::surd::Surd;

/// `vevs` has each new VEV with the symbol of its value in the card.
pub fn conditions(plan: &Plan, vevs: &[(Vev, String)]) -> Vec<String> {
    let gauge = ["g1", "g2", "g3"].map(|coupling| list([coupling, &format!("{coupling}SM")]));
    let couplings = plan.yukawas.iter().map(|matching| yukawa(plan, matching)).chain(gauge);

    let from_card = |wanted: Vev| vevs.iter().filter(|(vev, _)| *vev == wanted).map(|(_, value)| value).join("");
    let others = plan.less_other_vevs(|vev| Some(from_card(vev)));
    if others.is_empty() {
        return couplings.chain([list(["v", "vSM"])]).collect();
    }
    // The Yukawa couplings need the VEVs, so those come first.
    let new = vev_sum_rule(plan.content.model).into_iter().map(|(vev, _)| list([plan.vev(vev), from_card(vev)]));
    [list(["v", &format!("Sqrt[vSM^2{others}]")])].into_iter().chain(new).chain(couplings).collect()
}

/// Σ sign · coupling · VEV = YSM · vSM, solved for the first coupling.
fn yukawa(plan: &Plan, matching: &YukawaMatching) -> String {
    let target = format!("Y{}SM", matching.family.letter());
    let (first, others) = (&matching.typical()[0], &matching.typical()[1..]);
    let solved = plan.coupling(first.coupling.term);
    if others.is_empty() && vev_sum_rule(plan.content.model).is_empty() {
        return list([solved, &target]);
    }

    // Only the solved coupling has SARAH's order of indices.
    let moved = |part: &MassSource| {
        let coupling = format!("Transpose[{}]", plan.coupling(part.coupling.term));
        format!(" {}", summand(Surd::from(-part.sign), [plan.vev(part.vev), coupling]))
    };
    let sign = if first.sign < 0.into() { "-" } else { "" };
    list([solved, &format!("{sign}({target} vSM{})/{}", others.iter().map(moved).join(""), plan.vev(first.vev))])
}
