//! The list of models, and the charges of a field in words.

use itertools::Itertools;

use super::typeset::counted;
use crate::group::rational::Rational;
use crate::model::{COLOUR, Field, HYPERCHARGE, Model, PARITY, WEAK};

/// A field's charges under the symmetries beyond the Standard Model's, where it is not neutral.
pub fn further_charges(model: &Model, field: &Field) -> Vec<String> {
    let abelian =
        model.abelian.iter().zip(&field.charges).enumerate().skip(PARITY).filter(|(_, (_, q))| *q.numer() != 0);
    let abelian =
        abelian.map(|(g, (group, q))| if g == PARITY { "Z2: odd".into() } else { format!("{}: {q}", group.title()) });
    let simple = model.simple.iter().zip(&field.irreps).skip(WEAK + 1).filter(|(_, irrep)| !irrep.is_singlet());
    abelian.chain(simple.map(|(group, irrep)| format!("{}: {irrep}", group.title()))).collect()
}

/// Each model with its values of α and its fields.
pub fn overview(models: &[(Model, Vec<Rational>)]) -> String {
    let mut out = String::from("Available models are:\n");
    for (model, alphas) in models {
        let values = if alphas.is_empty() { String::new() } else { format!("   α = {}", alphas.iter().join(", ")) };
        out += &format!("\t{}{values}\n", model.name);
        for field in model.new_fields() {
            let hypercharge = match field.charges[HYPERCHARGE] {
                y if alphas.is_empty() => y.to_string(),
                y if y > 0.into() => format!("α + {y}"),
                y if y < 0.into() => format!("α - {}", -y),
                _ => "α".into(),
            };
            let generations = (field.generations > 1).then(|| counted(field.generations, "generation"));
            out += &format!(
                "\t\t{}: {} ({}, {}, {hypercharge}){}\n",
                field.symbol,
                if field.is_fermion() { "fermion" } else { "scalar" },
                field.irreps[COLOUR],
                field.irreps[WEAK],
                further_charges(model, field).into_iter().chain(generations).map(|more| format!(", {more}")).join("")
            );
        }
    }
    out + "Representations are (SU(3), SU(2), Y), with Q = T₃ + Y/2.\n"
}
