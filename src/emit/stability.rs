//! The stable states of the summary, in plain text, LaTeX and JSON.

use itertools::Itertools;
use serde_json::{Value, json};

use super::masses::{component, part_of};
use super::page::Page;
use super::typeset::Typesetter;
use crate::analysis::{DecayProduct, Stability, StableIfLight, neutral_states};

/// Mass conditions of one state that the text gives. JSON has all.
const MOST_CONDITIONS: usize = 12;

pub fn write(page: &mut Page, stability: &Stability) {
    page.heading("Stable states");
    protected_sets(page, stability);
    light_states(page, stability);
    conjugations(page, &stability.conjugations);
    page.sentence(
        "Only phase symmetries, imposed SU(N)s and some conjugations of singlets were tried; \
         other states may be stable.",
    );
}

fn protected_sets(page: &mut Page, stability: &Stability) {
    if stability.sets.is_empty() {
        return page.sentence("No phase symmetry that survives the VEVs acts on new fields alone.");
    }
    page.sentence(
        "At the renormalizable level, and after the VEVs, the lightest state of each of these sets is stable:",
    );
    for fields in &stability.sets {
        page.item(&with_candidates(page.setter, fields));
    }
    if !stability.all_sets {
        page.item("The search was capped; there may be other sets, and smaller ones.");
    }
}

/// `η, N (neutral and colourless: η⁰, N⁰)`
fn with_candidates(setter: &Typesetter, fields: &[usize]) -> String {
    let symbols = fields.iter().map(|&field| setter.inline(setter.symbol(field))).join(", ");
    match candidates(setter, fields).iter().map(|state| setter.inline(state)).join(", ").as_str() {
        "" => format!("{symbols} (it has to be charged or coloured)"),
        neutral => format!("{symbols} (neutral and colourless: {neutral})"),
    }
}

fn candidates(setter: &Typesetter, fields: &[usize]) -> Vec<String> {
    neutral_states(setter.model, fields).map(|(field, k)| component(setter, field, k)).collect()
}

fn light_states(page: &mut Page, stability: &Stability) {
    let setter = page.setter;
    if !stability.if_light.is_empty() {
        page.sentence(&format!(
            "The lightest state of each of these is stable if its mass {} closes every decay:",
            setter.inline("m")
        ));
    }
    for state in &stability.if_light {
        page.item(&format!("{}, if {}", with_candidates(setter, &state.fields), conditions(setter, state)));
    }
    if !stability.all_if_light {
        page.sentence("Some states that may be stable when light are left out: their decays are too many to work out.");
    }
}

/// `m(B) < 2 m(A) and m(B) < m(A) + m(C)`
fn conditions(setter: &Typesetter, state: &StableIfLight) -> String {
    // A long list of fields may break, but a line would rather end at a + or <.
    let mass = |fields: &[usize]| {
        format!("m({})", fields.iter().map(|&field| setter.symbol(field)).join(setter.pick(", ", ",\\penalty900 ")))
    };
    let summand =
        |(k, product): (usize, &DecayProduct)| setter.summand(k == 0, product.count.into(), &mass(&product.fields));
    let condition = |channel: &Vec<DecayProduct>| {
        setter.inline(&format!("{} < {}", mass(&state.fields), channel.iter().enumerate().map(summand).join(" ")))
    };

    let shown = state.channels.iter().take(MOST_CONDITIONS).map(condition).join(" and ");
    match state.channels.len().saturating_sub(MOST_CONDITIONS) {
        0 => shown,
        more => format!("{shown} and {more} more, which the JSON format lists"),
    }
}

fn conjugations(page: &mut Page, conjugations: &[Vec<usize>]) {
    let setter = page.setter;
    if !conjugations.is_empty() {
        page.sentence("With real VEVs, each of these conjugations is unbroken, and its lightest odd state is stable:");
    }
    let map = |&field: &usize| {
        let symbol = setter.symbol(field);
        setter.inline(&setter.pick(format!("{symbol} → {symbol}^†"), format!("{symbol} \\to {{{symbol}}}^\\dagger")))
    };
    for fields in conjugations {
        let odd = odd_states(setter, fields).iter().map(|state| setter.inline(state)).join(", ");
        page.item(&format!("{} (odd: {odd})", fields.iter().map(map).join(", ")));
    }
}

fn odd_states(setter: &Typesetter, singlets: &[usize]) -> Vec<String> {
    singlets.iter().map(|&field| part_of(setter, "Im", &component(setter, field, 0))).collect()
}

/// The keys of the summary that are about stable states.
pub fn json(setter: &Typesetter, stability: &Stability) -> [(&'static str, Value); 5] {
    let symbols = |fields: &[usize]| fields.iter().map(|&field| &setter.model.fields[field].symbol).collect_vec();
    let set = |fields: &Vec<usize>| json!({"fields": symbols(fields), "neutral_states": candidates(setter, fields)});
    let product = |product: &DecayProduct| json!({"fields": symbols(&product.fields), "count": product.count});
    let if_light = |state: &StableIfLight| {
        let mut entry = set(&state.fields);
        entry["lighter_than"] =
            state.channels.iter().map(|channel| channel.iter().map(product).collect_vec()).collect();
        entry
    };
    let conjugation =
        |fields: &Vec<usize>| json!({"fields": symbols(fields), "odd_states": odd_states(setter, fields)});
    [
        ("stable_sets", stability.sets.iter().map(set).collect()),
        ("stable_sets_capped", json!(!stability.all_sets)),
        ("stable_if_light", stability.if_light.iter().map(if_light).collect()),
        ("stable_if_light_capped", json!(!stability.all_if_light)),
        ("conjugations", stability.conjugations.iter().map(conjugation).collect()),
    ]
}
