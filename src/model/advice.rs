//! Features of a model that are allowed, but often not meant.

use itertools::Itertools;

use super::{COLOUR, Field, Model, standard};
use crate::group::rational::{Rational, integer};

impl Model {
    pub(crate) fn advice(&self) -> Vec<String> {
        let mut advice = Vec::new();
        for (_, factors) in &standard::YUKAWAS {
            let groups = self.violated_charges(factors).iter().map(|(group, _)| group.title()).join(" and ");
            if !groups.is_empty() {
                let product = super::Product { model: self, factors };
                advice.push(format!("{groups} forbids the Standard Model Yukawa coupling {product}"));
            }
        }
        for (a, b) in self.abelian.iter().filter(|group| group.gauged).tuple_combinations() {
            let (a, b) = (a.title(), b.title());
            advice.push(format!("{a} and {b} can mix kinetically; kinetic terms are not printed"));
        }
        // A colour singlet of quarks and this field has an integer charge if Q + triality/3 is an integer.
        let is_exotic =
            |field: &&Field| !(field.electric_charge(0) + integer(field.irreps[COLOUR].n_ality()) / 3).is_integer();
        let exotic = self.new_fields().iter().filter(is_exotic).collect_vec();
        if let Some(first) = exotic.first() {
            let charges: Vec<Rational> = (0..first.multiplicity()).map(|k| first.electric_charge(k)).collect();
            let others = exotic[1..].iter().take(10).map(|field| &field.symbol).join(", ");
            advice.push(format!(
                "{} has electric charge {}, which its colour does not make an integer{}; \
                 the convention here is Q = T₃ + Y/2, so the Higgs doublet has Y = 1",
                first.symbol,
                charges.iter().join(", "),
                if others.is_empty() { others } else { format!(" (likewise {others})") }
            ));
        }
        advice
    }
}
