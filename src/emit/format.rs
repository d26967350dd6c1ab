//! The formats that are one text.

/// How a [`Lagrangian`](crate::Lagrangian) is written.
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
