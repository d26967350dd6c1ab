//! Count, select, certify: from candidates to a proved Lagrangian.

mod assemble;
mod constraints;
mod identities;
mod select;
mod space;
mod span;
mod term;

pub use assemble::{Terms, standard_terms, terms};
pub use constraints::Constraint;
pub use identities::{Expander, Part};
pub use space::{Space, Values};
pub use span::Span;
pub use term::{Coupling, Discarded, Form, Template, Term, Written, real_parameters};
