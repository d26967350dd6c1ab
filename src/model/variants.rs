//! Models that are derived from the one in the file.

use itertools::Itertools;

use super::extension::Model;
use super::field::Field;
use super::standard;
use crate::error::{Error, Result};
use crate::limits;

impl Model {
    /// Drops each new scalar that has the quantum numbers of an earlier new one, or of its conjugate.
    pub(crate) fn omit_equivalent_scalars(&mut self) {
        for field in self.fields.split_off(standard::COUNT) {
            let mirror = field.mirrored(&self.abelian);
            let repeats = |earlier: &Field| {
                !earlier.is_fermion() && [&field, &mirror].iter().any(|f| f.has_quantum_numbers_of(earlier))
            };
            if field.is_fermion() || !self.new_fields().iter().any(repeats) {
                self.fields.push(field);
            }
        }
    }

    /// Turns a new field `X` with generations into `X_1`, `X_2`, ….
    pub(crate) fn expand_generations(&mut self) -> Result<()> {
        self.replace_fields("with its generations written out", |_, field| match field.generations {
            1 => vec![field],
            count => (1..=count)
                .map(|k| Field { symbol: format!("{}_{k}", field.symbol), generations: 1, ..field.clone() })
                .collect(),
        })
    }

    /// Turns each of these fields `X` into `X₁`, as declared, and its mirror image `X₂`.
    pub(crate) fn make_vector_like(&mut self, chosen: &[usize]) -> Result<()> {
        let abelian = self.abelian.clone();
        self.replace_fields("with its vector-like partners", |index, field| {
            if !chosen.contains(&index) {
                return vec![field];
            }
            let partner = Field { symbol: format!("{}₂", field.symbol), ..field.mirrored(&abelian) };
            vec![Field { symbol: format!("{}₁", field.symbol), ..field }, partner]
        })
    }

    fn replace_fields(&mut self, how: &str, replace: impl Fn(usize, Field) -> Vec<Field>) -> Result<()> {
        let new = (standard::COUNT..).zip(self.fields.split_off(standard::COUNT));
        self.fields.extend(new.flat_map(|(index, field)| replace(index, field)));
        let (name, count) = (&self.name, self.new_fields().len());
        if count > limits::FIELDS {
            return Err(Error::Limit(format!("{name} {how} has {count} fields; the limit is {}", limits::FIELDS)));
        }
        match self.fields.iter().map(|field| &field.symbol).duplicates().next() {
            Some(symbol) => Err(Error::Input(format!(
                "{name} {how} would have two fields called {symbol}; give the one in the model file another symbol"
            ))),
            None => Ok(()),
        }
    }
}
