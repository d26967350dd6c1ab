//! The values that a file gives, each with its place there.

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::filling::{Filling, Misfit};
use super::glossary::Glossary;
use super::inputs::{Inputs, Point};
use crate::error::{Error, Result};
use crate::ewsb::BrokenPhase;
use crate::parse::source::{Mistake, Parsed, Source, Span, straightened};

pub struct Assignment {
    pub entry: usize,
    pub value: Complex64,
    pub span: Span,
}

pub struct PointFile {
    pub(super) source: Source,
    pub(super) assignments: Vec<Assignment>,
    pub warnings: Vec<String>,
}

impl PointFile {
    /// Each entry that is given, with its value.
    pub fn values(&self) -> impl Iterator<Item = (usize, Complex64)> {
        self.assignments.iter().map(|assignment| (assignment.entry, assignment.value))
    }

    /// The whole point, and a warning if couplings are left out.
    pub fn point(&self, phase: &BrokenPhase, inputs: &Inputs, glossary: &Glossary) -> Result<(Point, Option<String>)> {
        let located = |Misfit { entry, what, help }| self.error(Some(entry), what, help);
        let filling = Filling::new(phase, inputs, glossary, self.values().map(|(entry, _)| entry)).map_err(located)?;
        Ok((filling.point(self.values()).map_err(located)?, filling.left_out()))
    }

    /// An error that points at the line of an entry, if the file has one.
    pub fn error(&self, entry: Option<usize>, what: String, help: String) -> Error {
        match self.assignments.iter().find(|assignment| Some(assignment.entry) == entry) {
            Some(assignment) => self.source.error(&Mistake::new(&assignment.span, what, help)),
            None => Error::Input(format!("{}: {what}; {help}", self.source.name)),
        }
    }
}

pub fn refuse_repeats(text: &str, assignments: &[Assignment], name: impl Fn(usize) -> String) -> Parsed<()> {
    let mut earlier = FxHashMap::default();
    for Assignment { entry, span, .. } in assignments {
        if let Some(start) = earlier.insert(*entry, span.start) {
            let line = text[..start].matches('\n').count() + 1;
            return Err(Mistake::new(
                span,
                format!("{} is given twice", name(*entry)),
                format!("line {line} has it too"),
            ));
        }
    }
    Ok(())
}

/// The span of each line that has more than a comment, without the comment and the spaces around it.
pub fn statements(text: &str) -> impl Iterator<Item = Span> {
    let mut start = 0;
    let spans = text.split('\n').map(move |line| {
        let end = outside_quotes(line, |rest| rest.starts_with('#') || rest.starts_with("//")).unwrap_or(line.len());
        let span = trimmed(text, start..start + end);
        start += line.len() + 1;
        span
    });
    spans.filter(|span| !span.is_empty())
}

/// The first place where the rest of the text is `wanted`. A symbol in quotes may have any character.
pub fn outside_quotes(text: &str, wanted: impl Fn(&str) -> bool) -> Option<usize> {
    let mut is_quoted = false;
    let found = text.char_indices().find(|&(at, c)| {
        is_quoted ^= c == '"';
        !is_quoted && wanted(&text[at..])
    });
    found.map(|(at, _)| at)
}

pub fn trimmed(text: &str, span: Span) -> Span {
    let is_blank = |c: char| straightened(c).is_whitespace();
    let start = span.end - text[span.clone()].trim_start_matches(is_blank).len();
    start..start + text[start..span.end].trim_end_matches(is_blank).len()
}
