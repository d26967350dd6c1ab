//! What follows from a list of terms: conserved charges, stable states, and a verdict on a typed Lagrangian.

pub mod check;
mod numbers;
mod stability;
mod symmetries;

use itertools::Itertools;
use num_rational::BigRational;

pub use numbers::{Number, Status};
pub use stability::StableSet;
pub use symmetries::{Symmetries, Symmetry, Why};

use crate::anomaly::Anomaly;
use crate::error::Result;
use crate::filter::{Term, standard_terms};
use crate::group::lattice::Lattice;
use crate::model::Model;

/// How many of each field a term has, less its conjugates: (field, number), sorted, without zeros.
type Balance = smallvec::SmallVec<[(usize, i128); 4]>;

#[derive(Debug)]
pub struct Summary {
    /// Each anomaly's name and coefficient, and whether that cancels.
    pub anomalies: Vec<(String, BigRational, bool)>,
    pub symmetries: Symmetries,
    /// Baryon number, then lepton number.
    pub numbers: [Number; 2],
    pub stable: Vec<StableSet>,
    /// False if the search for the smallest stable sets was cut short.
    pub all_stable_sets: bool,
}

fn balance(term: &Term) -> Balance {
    let signed = term.sector.factors().iter().map(|factor| (factor.field(), factor.sign())).sorted();
    signed
        .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) })
        .filter(|(_, count)| *count != 0)
        .collect()
}

fn dense(balance: &Balance, width: usize) -> Vec<i128> {
    let mut row = vec![0; width];
    balance.iter().for_each(|&(field, count)| row[field] = count);
    row
}

impl Summary {
    pub fn new(model: &Model, terms: &[Term]) -> Result<Self> {
        let width = model.fields.len();
        let new = terms.iter().map(balance).collect_vec();
        // A real field can change its sign, but not its phase.
        let real = model.fields.iter().positions(|field| field.real).map(|field| Balance::from_slice(&[(field, 2)]));
        let standard = standard_terms(model)?.iter().map(balance).collect_vec();
        let all = real.chain(standard).chain(new.iter().cloned()).filter(|balance| !balance.is_empty()).unique();
        let lattice = Lattice::new(width, all.map(|balance| dense(&balance, width)))?;

        let coefficient = |anomaly: &Anomaly| {
            let total = anomaly.total(model);
            (anomaly.name(model), total.clone(), anomaly.cancels(&total))
        };
        let (stable, all_stable_sets) = stability::stable_sets(model, &lattice)?;
        Ok(Self {
            anomalies: Anomaly::all(model).iter().map(coefficient).collect(),
            symmetries: symmetries::symmetries(model, &lattice)?,
            numbers: numbers::numbers(
                model,
                &lattice,
                &new,
                &terms.iter().map(|term| term.template.kind).collect_vec(),
            )?,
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
