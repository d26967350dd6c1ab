//! Tadpole conditions and mass matrices, in plain text, LaTeX and JSON.

mod json;
mod names;
mod polynomials;
mod text;

pub use json::write_json;
pub use names::{basis, component, nature, part_of, vev};
pub use text::write;
