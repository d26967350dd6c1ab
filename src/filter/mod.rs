//! Count, select, certify: from candidates to a proved Lagrangian.

mod assemble;
mod constraints;
mod identities;
mod select;
mod space;
mod subspace;
mod term;

pub use assemble::{Terms, linear_terms, standard_terms, terms};
pub use constraints::Constraint;
pub use identities::Expander;
pub use space::{Space, Values};
pub use subspace::Subspace;
pub use term::{Coupling, Discarded, Form, Multiple, Template, Term, Written, real_parameters};
