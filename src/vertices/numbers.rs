//! The numbers that the Feynman rules need at one point.

use super::rules::FeynmanRules;
use super::values::AtomValues;
use super::widths::widths;
use crate::ewsb::Particles;
use crate::spectrum::Outcome;

pub struct RuleNumbers {
    pub atoms: AtomValues,
    pub sine_squared: f64,
    /// In GeV, for each particle.
    pub masses: Vec<f64>,
    pub widths: Vec<f64>,
}

impl RuleNumbers {
    /// With `split_masses`, the masses have the one-loop splitting.
    pub fn new(particles: &Particles, rules: &FeynmanRules, outcome: &Outcome, split_masses: bool) -> Self {
        let masses = if split_masses { outcome.split_masses() } else { outcome.masses.clone() };
        let atoms = AtomValues::new(&rules.atoms, &outcome.tree, &masses);
        Self {
            widths: widths(particles, &rules.vertices, &atoms, &masses),
            atoms,
            masses,
            sine_squared: outcome.tree.vectors.sine_squared,
        }
    }
}
