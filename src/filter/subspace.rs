//! The span of some terms of a sector, over all generations.

use smallvec::SmallVec;

use super::space::Space;
use crate::group::linear::{Echelon, Row};
use crate::group::modular::Residue;

/// The ranks of a span at some moment.
pub type Mark = SmallVec<[usize; 4]>;

pub struct Subspace<'a> {
    space: &'a Space,
    /// One for each pattern of generations.
    echelons: Vec<Echelon>,
}

impl<'a> Subspace<'a> {
    pub fn new(space: &'a Space) -> Self {
        Self { space, echelons: vec![Echelon::default(); space.patterns.len()] }
    }

    pub fn dimension(&self) -> u64 {
        self.space.patterns.iter().zip(&self.echelons).map(|(pattern, e)| pattern.multiplicity * e.rank() as u64).sum()
    }

    /// Adds a term for every assignment of generations, and returns by how much the dimension grew.
    pub fn add(&mut self, values: &[Residue]) -> u64 {
        let before = self.dimension();
        for (pattern, echelon) in self.space.patterns.iter().zip(&mut self.echelons) {
            self.space.rows(pattern, values).for_each(|row| _ = echelon.insert(row));
        }
        self.dimension() - before
    }

    pub fn mark(&self) -> Mark {
        self.echelons.iter().map(Echelon::rank).collect()
    }

    pub fn return_to(&mut self, mark: &Mark) {
        self.echelons.iter_mut().zip(mark).for_each(|(echelon, &rank)| echelon.truncate(rank));
    }

    /// The term's signature modulo the span as it was at the mark.
    pub fn remainder(&self, mark: &Mark, values: &[Residue]) -> Row {
        let mut remainder = Row::new();
        for ((pattern, echelon), &rank) in self.space.patterns.iter().zip(&self.echelons).zip(mark) {
            for mut row in self.space.rows(pattern, values) {
                echelon.reduce(&mut row, rank);
                remainder.extend(row);
            }
        }
        remainder
    }
}
