//! `DEFINITION[MatchingConditions]`: the model's VEVs and couplings in terms of the Standard Model's.

use itertools::Itertools;

use super::plan::Plan;
use super::wolfram::{indexed, list, summand};
use crate::ewsb::{Contribution, Parameter, Vev, YukawaMatching, vev_sum_rule};
use crate::group::surd::Surd;

/// `vevs` has each new VEV with the symbol of its value in the card.
pub fn conditions(plan: &Plan, yukawas: &[YukawaMatching], vevs: &[(Vev, String)]) -> Vec<String> {
    let gauge = ["g1", "g2", "g3"].map(|coupling| list([coupling, &format!("{coupling}SM")]));
    let couplings = yukawas.iter().flat_map(|matching| yukawa(plan, matching)).chain(gauge);

    let from_card = |wanted: Vev| vevs.iter().filter(|(vev, _)| *vev == wanted).map(|(_, value)| value).join("");
    let others = plan.less_other_vevs(from_card);
    if others.is_empty() {
        return couplings.chain([list(["v", "vSM"])]).collect();
    }
    // The Yukawa couplings need the VEVs, so those come first.
    let new = vevs.iter().map(|(vev, value)| list([&plan.vev(*vev), value]));
    [list(["v", &format!("Sqrt[vSM^2{others}]")])].into_iter().chain(new).chain(couplings).collect()
}

/// One condition on matrices, or one for each entry if a doublet has generations.
fn yukawa(plan: &Plan, matching: &YukawaMatching) -> Vec<String> {
    let target = format!("Y{}SM", matching.family.letter());
    if matching.typical().iter().any(|part| part.coupling.indices.len() > 2) {
        let entry = |(doublet, singlet): (u8, u8)| {
            let parts = &matching.entries[usize::from(doublet)][usize::from(singlet)];
            solved(plan, parts, &indexed(&target, &[singlet, doublet]), &|coupling| plan.entry(coupling))
        };
        return (0..3).cartesian_product(0..3).map(entry).collect();
    }
    let oriented = |symbol: &str, is_transposed: bool| match is_transposed == plan.is_transposed(matching.solved_term())
    {
        true => symbol.to_string(),
        false => format!("Transpose[{symbol}]"),
    };
    let name = |coupling: &Parameter| oriented(plan.coupling(coupling.term), plan.is_transposed(coupling.term));
    vec![solved(plan, matching.typical(), &oriented(&target, true), &name)]
}

/// Σ sign · coupling · VEV = target · vSM, solved for the first coupling.
fn solved(plan: &Plan, parts: &[Contribution], target: &str, name: &dyn Fn(&Parameter) -> String) -> String {
    let (first, others) = (&parts[0], &parts[1..]);
    if others.is_empty() && vev_sum_rule(plan.content.model).is_empty() {
        return list([&name(&first.coupling), target]);
    }
    let moved = |part: &Contribution| summand(Surd::from(-part.sign), [plan.vev(part.vev), name(&part.coupling)]);
    let rest = others.iter().map(|part| format!(" {}", moved(part))).join("");
    let sign = if first.sign < 0.into() { "-" } else { "" };
    list([name(&first.coupling), format!("{sign}({target} vSM{rest})/{}", plan.vev(first.vev))])
}
