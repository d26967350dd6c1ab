//! Tadpole conditions and mass matrices, in plain text, LaTeX and JSON.

mod json;
mod names;
mod polynomials;
mod text;

pub use json::write_json;
pub use names::{basis, component, part_of, with_charge};
pub use text::write;
