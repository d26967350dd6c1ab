//! Judges monomials with the engine's own linear algebra.

mod basis;
mod collect;
mod compare;
mod conditions;
mod dictionary;
mod entries;
mod evaluate;
mod finding;
mod operator;
mod settle;
mod vetting;

pub use basis::OurBasis;
pub use collect::{Collected, Collector};
pub use compare::Comparison;
pub use conditions::add_conditions;
pub use dictionary::{Dictionary, ScaledReference, dictionary};
pub use evaluate::MonomialEvaluator;
pub use finding::{Fault, Finding, Missing, Operand, ReadSum, Reading, TermReading};
