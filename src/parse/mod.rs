//! From the text of a model file to models.

mod catalog;
mod declaration;
mod definition;
mod host;
mod python;
pub mod source;
mod suggest;
mod symbol;

pub use catalog::Catalog;
pub use suggest::nearest;
