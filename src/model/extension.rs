//! An extension of the Standard Model: its symmetries and all of its fields.

use super::field::{Factor, Field};
use super::standard;
use super::symmetry::{AbelianGroup, SimpleGroup};
use crate::error::{Error, Result};
use crate::group::irrep::Tensor;
use crate::group::rational::{Rational, clear_denominators};

/// The symmetries and fields of an extension of the Standard Model, for one value of α.
///
/// A [`Catalog`](crate::Catalog) makes these from model files.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) name: String,
    pub(crate) alpha: Option<Rational>,
    /// Colour, weak isospin, then the model's own.
    pub(crate) simple: Vec<SimpleGroup>,
    /// Hypercharge, the Z₂ of `z2`, the U(1)s of `u1`, then the model's own.
    pub(crate) abelian: Vec<AbelianGroup>,
    /// The Standard Model's first, in the order of [`standard`].
    pub(crate) fields: Vec<Field>,
    /// What looked wrong in the model file.
    pub(crate) warnings: Vec<String>,
}

impl Model {
    pub(crate) fn field(&self, factor: Factor) -> &Field {
        &self.fields[factor.field()]
    }

    pub(crate) fn new_fields(&self) -> &[Field] {
        &self.fields[standard::COUNT..]
    }

    pub(crate) fn tensor(&self, factor: Factor, group: usize) -> Tensor {
        Tensor { irrep: self.field(factor).irreps[group], conjugated: factor.conjugated }
    }

    /// A real field is its own conjugate.
    pub(crate) fn conjugate(&self, factor: Factor) -> Factor {
        Factor::new(factor.field(), !factor.conjugated && !self.field(factor).real)
    }

    /// The least common denominator of the fields' charges under an abelian group, and the charges times it.
    pub(crate) fn integer_charges(&self, group: usize) -> Result<(i128, Vec<i128>)> {
        let charges: Vec<_> = self.fields.iter().map(|field| field.charges[group]).collect();
        clear_denominators(&charges).ok_or_else(|| {
            Error::Limit(format!(
                "the charges under {} would overflow: on their common denominator they go past the limit of 10³⁶",
                self.abelian[group].name
            ))
        })
    }

    /// Each abelian group under which a product of at most four factors is charged, with that charge.
    /// [`Self::integer_charges`] must have succeeded, which rules out an overflow.
    pub(crate) fn violated_charges(&self, factors: &[Factor]) -> Vec<(&AbelianGroup, Rational)> {
        let total = |g: usize| factors.iter().map(|&factor| self.field(factor).charges[g] * factor.sign()).sum();
        let totals = self.abelian.iter().enumerate().map(|(g, group)| (group, group.normalise(total(g))));
        totals.filter(|(_, charge)| *charge.numer() != 0).collect()
    }

    /// The name, with α if there is one.
    pub(crate) fn title(&self) -> String {
        self.alpha.map_or_else(|| self.name.clone(), |alpha| format!("{} (α = {alpha})", self.name))
    }
}
