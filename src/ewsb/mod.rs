//! After electroweak symmetry breaking: components, VEVs, vectors, tadpoles, mass matrices and the roles of the states.
//!
//! This is the one account of the broken phase. Every model directory reads its values, and repeats none of its rules.

mod cp;
mod expand;
mod matching;
mod mixing;
mod polynomial;
mod remnant;
mod species;
mod states;
mod tadpoles;
mod vacuum;
mod vectors;

pub use cp::ParityMixing;
pub use matching::{Family, MassSource, YukawaMatching};
pub use mixing::{Group, Member, Nature, with_generations};
pub use polynomial::{Monomial, Parameter, Polynomial, Projection, Vev};
pub use remnant::Remnant;
pub use species::{Role, Species};
pub use states::{Half, Part, State, entry, independent_components};
pub use tadpoles::Tadpole;
pub use vacuum::Vacuum;
pub use vectors::{Fate, FurtherU1, further_u1s, unbroken_globals, vev_sum_rule};
