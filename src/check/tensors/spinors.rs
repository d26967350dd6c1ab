//! Four-component spinors. Each is a Weyl spinor here: left-handed, or right-handed if it is conjugated.

use crate::check::meaning::{Entity, Leaf, TypedMonomial};
use crate::group::surd::Surd;
use crate::model::Model;
use crate::parse::source::{Mistake, Parsed};

fn fermion(model: &Model, leaf: &Leaf) -> Option<usize> {
    if let Entity::Field(field) = leaf.entity {
        Some(field).filter(|&field| model.fields[field].is_fermion())
    } else {
        None
    }
}

/// The number that the projectors and γ₅ give, on the fermion that follows each. It is zero for a part of a Dirac spinor
/// whose partner has the other chirality.
pub fn project(model: &Model, monomial: &TypedMonomial) -> Parsed<Surd> {
    let (leaves, mut factor) = (monomial.leaves(), 1);
    for (place, leaf) in
        leaves.iter().enumerate().filter(|(_, leaf)| matches!(leaf.entity, Entity::Projector | Entity::Chirality))
    {
        let next = leaves[place..].iter().find(|leaf| fermion(model, leaf).is_some());
        let next = next.ok_or_else(|| {
            Mistake::new(&monomial.span, "no fermion follows this projector or γ₅", "put it between two spinors")
        })?;
        factor *= match (leaf.entity == Entity::Projector, leaf.is_conjugated == next.is_conjugated) {
            (true, is_alike) => i128::from(is_alike),
            (false, is_alike) => {
                if is_alike {
                    -1
                } else {
                    1
                }
            }
        };
    }
    let fermions: Vec<_> = leaves.iter().filter(|leaf| fermion(model, leaf).is_some()).collect();
    let is_mismatched = matches!(fermions[..], [a, b] if a.is_conjugated != b.is_conjugated);
    Ok(if is_mismatched && monomial.may_vanish { 0 } else { factor }.into())
}

/// Beside a bar or a projector, a new fermion's symbol does not say which four-component spinor is meant.
pub fn refuse_undefined_spinors(model: &Model, monomial: &TypedMonomial) -> Parsed<()> {
    let leaves = monomial.leaves();
    let has_four_components =
        leaves.iter().any(|leaf| leaf.has_bar || matches!(leaf.entity, Entity::Projector | Entity::Chirality));
    let undefined =
        leaves.iter().filter(|leaf| has_four_components && !leaf.is_spinor).find_map(|leaf| fermion(model, leaf));
    undefined.map_or(Ok(()), |field| {
        let symbol = &model.fields[field].symbol;
        let what = format!("{symbol} has two components in the model, so here it may be left-handed, right-handed or a Majorana spinor, and a bar may be part of a name");
        let help = format!("add one of the lines  {symbol} := {symbol}   {symbol} := {symbol}†   {symbol} := ({symbol}, {symbol}†)  or define the barred name");
        Err(Mistake::new(&monomial.span, what, help))
    })
}
