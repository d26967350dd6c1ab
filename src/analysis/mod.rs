//! What follows from a list of terms: conserved charges, stable states, and a verdict on a typed Lagrangian.

mod balance;
pub mod check;
mod numbers;
mod restoring;
mod solvable;
mod stability;
mod symmetries;

use itertools::Itertools;
use num_rational::BigRational;

pub use balance::invariant_products;
pub use numbers::{Conservation, FermionNumber};
pub use stability::StableSet;
pub use symmetries::{PhaseGroup, PhaseSymmetry, Why};

use crate::anomaly::Anomaly;
use crate::error::Result;
use crate::filter::Term;
use crate::model::Model;

#[derive(Debug)]
pub struct Summary {
    /// Each anomaly's name and coefficient, and whether that cancels.
    pub anomalies: Vec<(String, BigRational, bool)>,
    pub symmetries: PhaseGroup,
    /// Baryon number, then lepton number.
    pub numbers: [FermionNumber; 2],
    pub stable: Vec<StableSet>,
    /// False if the search for the smallest stable sets was cut short.
    pub all_stable_sets: bool,
}

impl Summary {
    pub fn new(model: &Model, terms: &[Term]) -> Result<Self> {
        let invariant = balance::invariant_products(model, terms)?;
        let coefficient = |anomaly: &Anomaly| {
            let total = anomaly.total(model);
            (anomaly.name(model), total.clone(), anomaly.cancels(&total))
        };
        let (stable, all_stable_sets) = stability::stable_sets(model, &invariant)?;
        Ok(Self {
            anomalies: Anomaly::all(model).iter().map(coefficient).collect(),
            symmetries: symmetries::symmetries(model, &invariant)?,
            numbers: numbers::numbers(model, terms, &invariant)?,
            stable,
            all_stable_sets,
        })
    }

    pub fn warnings(&self, model: &Model) -> impl Iterator<Item = String> {
        self.stable.iter().filter(|set| set.candidates(model).next().is_none()).map(|set| {
            let fields = set.fields.iter().map(|&field| &model.fields[field].symbol).join(", ");
            format!("the lightest state of {fields} is stable, and has to be charged or coloured")
        })
    }
}
