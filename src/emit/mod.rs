//! Plain text, LaTeX, JSON and SARAH. These modules format; they compute no physics.

mod directory;
mod format;
mod json;
mod latex;
mod masses;
mod overview;
mod page;
pub mod report;
pub mod sarah;
mod stability;
mod summary;
mod text;
mod typeset;

use std::io::{self, Write};

pub use directory::SarahModel;
pub use format::Format;
pub use json::overview as json_overview;
pub use overview::overview;

use crate::lagrangian::Lagrangian;

pub fn write(lagrangian: &Lagrangian, format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format == Format::Json { json::write(lagrangian, out) } else { text::write(lagrangian, format, out) }
}
