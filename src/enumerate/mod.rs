//! From a model to its sectors, and from a sector to its candidate terms.

mod candidates;
mod search;
mod sector;

pub use candidates::{Candidate, candidates};
pub use search::sectors;
pub use sector::{Kind, Sector, Shape, Shapes};
