//! All that is worked out for a point.

use super::neutrinos::Neutrinos;
use super::tree::TreeLevel;

/// What the user should know about a valid point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Concern {
    /// This stable particle is charged or coloured.
    ChargedStable(usize),
    Rho,
    /// The scalar that has the Higgs mass has less than half of the coupling to W bosons.
    UnlikeHiggs,
    /// This entry is a pure number above 4π.
    NotPerturbative(usize),
    NeutrinoScale,
    NeutrinoDigits,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub tree: TreeLevel,
    /// For each particle, in GeV, at tree level.
    pub masses: Vec<f64>,
    /// For each particle, what gauge loops add to that.
    pub shifts: Vec<f64>,
    pub neutrinos: Neutrinos,
    pub stable: Vec<usize>,
    pub concerns: Vec<Concern>,
}
