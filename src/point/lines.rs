//! Point files: lines of `name = value`.

use super::assignments::{Assignment, PointFile, outside_quotes, refuse_repeats, statements, trimmed};
use super::card::{self, CardLayout};
use super::glossary::{Glossary, NameFinder};
use super::inputs::Inputs;
use super::value::value;
use crate::error::Result;
use crate::limits;
use crate::parse::source::{Mistake, Parsed, Source, Span};

/// Reads a point file, or an input card for the model's SARAH files. Only a card needs `card_layout`.
pub fn read(
    name: &str,
    content: &[u8],
    inputs: &Inputs,
    glossary: &Glossary,
    card_layout: impl FnOnce() -> Result<CardLayout>,
) -> Result<PointFile> {
    let source = Source::decode(name, content, limits::INPUT_BYTES)?;
    let (text, mut warnings) = (source.text.as_str(), Vec::new());
    let assignments = if card::is_card(text) {
        card::assignments(text, inputs, &card_layout()?, &mut warnings)
    } else {
        let finder = glossary.finder(inputs);
        statements(text).map(|line| assignment(text, line, inputs, &finder)).collect()
    };
    let assignments = assignments.map_err(|mistake| source.error(&mistake))?;
    refuse_repeats(text, &assignments, |entry| glossary.printed(inputs, entry))
        .map_err(|mistake| source.error(&mistake))?;
    Ok(PointFile { source, assignments, warnings })
}

fn assignment(text: &str, line: Span, inputs: &Inputs, finder: &NameFinder) -> Parsed<Assignment> {
    let sign = outside_quotes(&text[line.clone()], |rest| rest.starts_with('='));
    let Some(sign) = sign.map(|at| line.start + at) else {
        return Err(Mistake::new(
            &line,
            "this line gives no value",
            "a line looks like  lambda1 = 0.1;  a comment starts with #",
        ));
    };
    let name = trimmed(text, line.start..sign);
    let (entry, conversion) = finder.find(&text[name.clone()], &name)?;

    let end = line.start + text[line.clone()].trim_end_matches([';', ',']).len();
    let value = value(text, trimmed(text, sign + 1..end), inputs.array_of(entry).mass_dimension)?;
    Ok(Assignment { entry, value: conversion.apply(value), span: line })
}
