//! The names of a model's inputs and particles.

use super::glossary::glossary;
use super::particles::{ParticleName, particle_names};
use crate::point::Glossary;
use crate::spectrum::{Calculator, Outcome};

pub struct Labels<'a> {
    pub calculator: &'a Calculator<'a>,
    pub glossary: Glossary,
    /// One for each particle.
    pub particles: Vec<ParticleName>,
}

impl<'a> Labels<'a> {
    pub fn new(calculator: &'a Calculator<'a>) -> Self {
        Self { calculator, glossary: glossary(calculator), particles: particle_names(&calculator.phase) }
    }

    /// An entry of the point, as in the plain output.
    pub fn entry(&self, entry: usize) -> String {
        self.glossary.printed(&self.calculator.inputs, entry)
    }
}

/// A spectrum as it is written.
#[derive(Clone, Copy)]
pub struct NamedOutcome<'a> {
    pub labels: &'a Labels<'a>,
    pub outcome: &'a Outcome,
    pub warnings: &'a [String],
}
