//! Representations, characters and exact arithmetic. Nothing here knows any physics.

pub mod character;
pub mod contraction;
pub mod evaluate;
pub mod irrep;
pub mod lattice;
pub mod linear;
pub mod modular;
pub mod pairings;
pub mod partition;
pub mod permutation;
pub mod rational;
pub mod smith;
pub mod surd;
