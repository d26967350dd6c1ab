//! The Feynman rules of the mass eigenstates, in no program's conventions.
//!
//! A vertex is the derivative of the Lagrangian by its legs, without a factor i. A leg is the field that annihilates a
//! particle or its antiparticle, and all momenta come in. The covariant derivative is ∂ − iA.

mod colour;
mod decompose;
mod expression;
mod gauge;
mod lorentz;
mod modes;
mod numbers;
mod potential;
mod rotate;
mod rules;
mod values;
mod vertex;
mod widths;

pub use colour::{Colour, ColourRep, Junction};
pub use expression::{Addend, Atom, AtomId, Atoms, Expression};
pub use lorentz::Lorentz;
pub use numbers::RuleNumbers;
pub use rules::FeynmanRules;
pub use vertex::{Leg, Vertex, VertexPart};
