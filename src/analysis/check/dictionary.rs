//! Our couplings in terms of the user's.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::compare::BySector;
use super::operator::{Entry, Spaces};
use crate::error::Result;
use crate::filter::{Expander, Form, Term};
use crate::group::linear::exact;
use crate::group::modular::Residue;
use crate::group::permutation::Permutation;
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::model::Model;

/// One of the user's couplings.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub entry: usize,
    pub conjugated: bool,
    /// For each of its indices, the place in our term whose index it is.
    pub places: SmallVec<[usize; 4]>,
}

/// For each of our terms, the sum that its coupling equals.
pub type Dictionary = Vec<Vec<(Surd, Reference)>>;

/// The entries must be Hermitian, so that the Lagrangian is half the sum of its expansion and of that one's conjugate.
pub fn dictionary(
    model: &Model,
    terms: &[Term],
    by_sector: &BySector,
    entries: &[Entry],
    spaces: &Spaces,
) -> Result<Dictionary> {
    let mut sums = vec![BTreeMap::<(Reference, bool), Residue>::new(); terms.len()];
    let mut expanders = FxHashMap::default();
    for (number, entry) in entries.iter().enumerate() {
        for share in &entry.shares {
            let (product, space) = (share.sector.product(model), &*share.space);
            let ours = by_sector.get(&share.sector).map_or([].as_slice(), Vec::as_slice);
            let templates = || ours.iter().map(|&term| terms[term].template.clone()).collect_vec();
            // The order of printing, and so the meaning of a part's number, can differ between sectors of one shape.
            let key = (spaces.shape(&share.sector), templates().iter().map(std::sync::Arc::as_ptr).collect_vec());
            let expander = expanders.entry(key).or_insert_with(|| Expander::new(product, space, &templates()));
            let averaged = space.mirror.is_some() && ours.iter().any(|&term| terms[term].template.form.has_conjugate());
            let has_conjugate = entry.complex || (space.mirror.is_some() && product.has_generations());

            for (values, unit) in share.values.iter().zip([1.into(), Surd::I]) {
                for part in expander.expand(product, space, values)? {
                    let (term, template) = (ours[part.term], &terms[ours[part.term]].template);
                    let mut add = |factor: Surd, conjugate: bool, indices: Permutation| {
                        let places = share.places.iter().map(|&place| indices.inverse().of(place)).collect();
                        let reference = Reference {
                            entry: number,
                            conjugated: has_conjugate && share.starred != conjugate,
                            places,
                        };
                        *sums[term].entry((reference, factor.imaginary)).or_default() +=
                            Residue::from(factor.rational) * part.coefficient.into();
                    };
                    // Our term is −λ X, perhaps times ½ or i.
                    let size = Rational::new(if template.halved { -2 } else { -1 }, if averaged { 2 } else { 1 });
                    let phase = if template.form.is_imaginary() { Surd::I.inverse() } else { 1.into() };
                    let factor = if part.conjugated { unit.conjugate() } else { unit } * phase * size.into();
                    add(factor, part.conjugated, part.indices);
                    if averaged && matches!(template.form, Form::Hermitian { .. }) {
                        let hermiticity =
                            template.constraints.iter().find_map(|constraint| match constraint.0.as_slice() {
                                [(sign, other)] if other.conjugated => Some((*sign, other.indices)),
                                _ => None,
                            });
                        let (sign, exchange) = hermiticity.unwrap_or((1.into(), Permutation::IDENTITY));
                        add(factor.conjugate() * sign.into(), true, part.indices.after(exchange.inverse()));
                    }
                }
            }
        }
    }
    let summand = |((reference, imaginary), sum): ((Reference, bool), Residue)| {
        Ok((Surd { rational: exact(sum)?, radicand: entries[reference.entry].radicand, imaginary }, reference))
    };
    sums.into_iter().map(|sum| sum.into_iter().filter(|(_, value)| !value.is_zero()).map(summand).collect()).collect()
}
