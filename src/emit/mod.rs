//! Plain text, LaTeX, JSON and SARAH. These modules format; they compute no physics.

mod json;
mod latex;
mod masses;
mod page;
pub mod report;
pub mod sarah;
mod summary;
mod text;
mod typeset;

use std::io::{self, Write};

pub use text::overview;

use crate::Lagrangian;

/// How a [`Lagrangian`] is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Unicode text, one line for each kind of term.
    Plain,
    /// Bare LaTeX terms, for an environment of your own.
    Latex,
    /// An `align` block, broken into lines that fit a page.
    LatexAlign,
    /// A whole LaTeX file.
    LatexDocument,
    /// The format of `docs/json.md`.
    Json,
}

pub fn write(lagrangian: &Lagrangian, format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format == Format::Json { json::write(lagrangian, out) } else { text::write(lagrangian, format, out) }
}
