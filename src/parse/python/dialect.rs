//! What the caller adds to the language.

use super::call::Call;
use super::steps::Steps;
use super::value::Value;
use crate::parse::source::Parsed;

/// A name, and what a call of it gives.
pub type Function = (&'static str, fn(&Call, &mut Steps) -> Parsed<Value>);

pub struct Dialect {
    pub functions: &'static [Function],
    /// What to write instead of text that is not Python.
    pub syntax_help: &'static str,
    /// What to write instead of an import.
    pub import_help: &'static str,
    /// What to write instead of a statement that is not supported.
    pub statement_help: &'static str,
}
