//! Our terms, as a basis to expand the typed ones in.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::operator::Spaces;
use crate::enumerate::{Sector, Shape};
use crate::error::Result;
use crate::filter::{Expander, Multiple, Template, Term};
use crate::group::modular::Residue;
use crate::model::Model;

pub struct OurBasis<'a> {
    pub model: &'a Model,
    pub terms: &'a [Term],
    /// As indices into `terms`.
    pub by_sector: BTreeMap<Sector, Vec<usize>>,
    pub spaces: Spaces<'a>,
    expanders: FxHashMap<OrderedShape, Expander>,
}

/// The order of printing, and so the meaning of a [`Multiple`]'s number, can differ between sectors of one shape.
#[derive(PartialEq, Eq, Hash)]
struct OrderedShape {
    shape: Shape,
    templates: Vec<*const Template>,
}

impl<'a> OurBasis<'a> {
    pub fn new(model: &'a Model, terms: &'a [Term]) -> Self {
        let mut by_sector = BTreeMap::<_, Vec<_>>::new();
        terms.iter().enumerate().for_each(|(index, term)| by_sector.entry(term.sector).or_default().push(index));
        Self { model, terms, by_sector, spaces: Spaces::new(model), expanders: FxHashMap::default() }
    }

    pub fn terms_of(&self, sector: &Sector) -> &[usize] {
        self.by_sector.get(sector).map_or(&[], Vec::as_slice)
    }

    /// Each multiple has the number of its term among all.
    pub fn expand(&mut self, sector: &Sector, values: &[Residue]) -> Result<Vec<Multiple>> {
        let (product, space, ours) =
            (sector.product(self.model), self.spaces.of(sector)?, self.terms_of(sector).to_vec());
        let templates = ours.iter().map(|&term| self.terms[term].template.clone()).collect_vec();
        let key =
            OrderedShape { shape: self.spaces.shape(sector), templates: templates.iter().map(Arc::as_ptr).collect() };
        let expander = self.expanders.entry(key).or_insert_with(|| Expander::new(product, &space, &templates));
        Ok(expander
            .expand(product, &space, values)?
            .into_iter()
            .map(|own| Multiple { term: ours[own.term], ..own })
            .collect())
    }
}
