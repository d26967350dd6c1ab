//! The phase symmetries that the vacuum leaves unbroken, declared or accidental, and what they protect.

use itertools::Itertools;

use super::vacuum::Vacuum;
use crate::analysis::invariant_products;
use crate::error::Result;
use crate::group::lattice::{Lattice, unit};
use crate::model::{Model, standard};

#[derive(Debug)]
pub struct Remnant {
    /// The fields that cannot decay into Standard Model particles alone.
    pub dark: Vec<usize>,
    /// Whether turning the sign of every dark field is a symmetry.
    pub has_dark_parity: bool,
    /// Whether the neutrinos may get a Majorana mass at some order.
    pub allows_majorana_neutrinos: bool,
}

impl Remnant {
    pub fn new(model: &Model, vacuum: &Vacuum) -> Result<Self> {
        let width = model.fields.len();
        let mut neutral = invariant_products(model, &vacuum.terms)?;
        for field in model.fields.iter().positions(|field| field.vev) {
            neutral.insert(unit(width, field, 1))?;
        }
        let allows_majorana_neutrinos = neutral.contains(unit(width, standard::LEPTON, 2))?;

        // What is left once the Standard Model's particles may carry any charge away.
        for field in 0..standard::COUNT {
            neutral.insert(unit(width, field, 1))?;
        }
        let dark = charged_fields(&neutral, width)?;
        let is_even = |product: &Vec<i128>| dark.iter().filter(|&&field| product[field] % 2 != 0).count() % 2 == 0;
        let has_dark_parity = !dark.is_empty() && neutral.basis().all(is_even);
        Ok(Self { dark, has_dark_parity, allows_majorana_neutrinos })
    }
}

fn charged_fields(neutral: &Lattice, width: usize) -> Result<Vec<usize>> {
    let is_neutral: Vec<bool> = (0..width).map(|field| neutral.contains(unit(width, field, 1))).try_collect()?;
    Ok(is_neutral.into_iter().positions(|is_neutral| !is_neutral).collect())
}
