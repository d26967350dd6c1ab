//! Les Houches input cards, as SPheno reads them for a model's SARAH files.

use itertools::Itertools;
use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::assignments::{Assignment, statements};
use super::glossary::Conversion;
use super::inputs::Inputs;
use super::measured::Measured;
use super::value::value;
use crate::ewsb::Family::{Down, Lepton, Up};
use crate::parse::source::{Mistake, Parsed, Span};

/// SPheno's switches, which say nothing about the point.
const SWITCHES: [&str; 3] = ["MODSEL", "SPHENOINPUT", "DECAYOPTIONS"];

#[rustfmt::skip]
const SMINPUTS: [(usize, Measured); 13] = [
    (1, Measured::Alpha), (2, Measured::FermiConstant), (3, Measured::AlphaStrong), (4, Measured::ZMass),
    (5, Measured::FermionMass(Down, 2)), (6, Measured::FermionMass(Up, 2)), (7, Measured::FermionMass(Lepton, 2)),
    (11, Measured::FermionMass(Lepton, 0)), (13, Measured::FermionMass(Lepton, 1)),
    (21, Measured::FermionMass(Down, 0)), (22, Measured::FermionMass(Up, 0)),
    (23, Measured::FermionMass(Down, 1)), (24, Measured::FermionMass(Up, 1)),
];

/// Where the SARAH files of a model take its parameters from.
#[derive(Default)]
pub struct CardLayout {
    /// The entry of each number of MINPAR.
    pub minpar: FxHashMap<usize, (usize, Conversion)>,
    /// The array of each block of its own, such as `Y1IN`.
    pub blocks: FxHashMap<String, usize>,
}

/// One line of a block.
struct CardLine<'a> {
    block: &'a str,
    indices: Vec<usize>,
    number: f64,
    span: Span,
}

pub fn is_card(text: &str) -> bool {
    statements(text).any(|line| block_name(&text[line]).is_some())
}

fn block_name(line: &str) -> Option<String> {
    let (keyword, name) = line.split_whitespace().next_tuple()?;
    (keyword.eq_ignore_ascii_case("block") && name != "=").then(|| name.to_uppercase())
}

pub fn assignments(
    text: &str,
    inputs: &Inputs,
    layout: &CardLayout,
    warnings: &mut Vec<String>,
) -> Parsed<Vec<Assignment>> {
    let (mut block, mut parts, mut ignored) = (None, Vec::new(), Vec::new());
    for span in statements(text) {
        if let Some(name) = block_name(&text[span.clone()]) {
            let is_read = is_read(&name, layout, &span)?;
            ignored.extend((!is_read && !SWITCHES.contains(&name.as_str())).then(|| name.clone()));
            block = Some((name, is_read));
            continue;
        }
        let outside =
            || Mistake::new(&span, "this line is in no block", "a card starts with a line such as  Block MINPAR");
        if let (name, true) = block.as_ref().ok_or_else(outside)? {
            parts.push(part(&card_line(text, name, span)?, inputs, layout)?);
        }
    }
    if !ignored.is_empty() {
        warnings.push(format!("these blocks of the card are not read: {}", ignored.iter().unique().join(", ")));
    }

    // SPheno reads all of a matrix whose diagonal the tadpoles then replace.
    parts.retain(|(is_imaginary, part)| {
        let is_derived = inputs.derivation(2 * part.entry + usize::from(*is_imaginary)).is_some();
        !is_derived || inputs.array_of(part.entry).shape.is_empty()
    });
    Ok(joined(parts))
}

fn is_read(block: &str, layout: &CardLayout, span: &Span) -> Parsed<bool> {
    let is_own = |name: &str| name == "MINPAR" || layout.blocks.contains_key(name);
    if is_own(block) || block.strip_prefix("IM").is_some_and(is_own) || ["SMINPUTS", "VCKMIN"].contains(&block) {
        return Ok(true);
    }
    if block == "MASS" {
        let help = "--point takes the input of a spectrum: name = value lines, or a card with MINPAR";
        return Err(Mistake::new(span, "this card is a spectrum", help));
    }
    if block.ends_with("IN") || block.ends_with("PAR") {
        let known =
            ["MINPAR", "SMINPUTS", "VCKMIN"].into_iter().chain(layout.blocks.keys().map(String::as_str).sorted());
        let help = format!("it has {}", known.format(", "));
        return Err(Mistake::new(span, format!("the model has no input block {block}"), help));
    }
    Ok(false)
}

fn card_line<'a>(text: &str, block: &'a str, span: Span) -> Parsed<CardLine<'a>> {
    let line = &text[span.clone()];
    let malformed =
        || Mistake::new(&span, "this is no line of a block", "it has whole numbers for its place, then one value");
    let (keys, last) = line.rsplit_once(char::is_whitespace).ok_or_else(malformed)?;
    let indices = keys.split_whitespace().map(str::parse).try_collect().map_err(|_| malformed())?;
    let number = value(text, span.end - last.len()..span.end, 0)?;
    if number.im == 0.0 { Ok(CardLine { block, indices, number: number.re, span }) } else { Err(malformed()) }
}

/// What a line gives, and whether that is an imaginary part.
fn part(line: &CardLine, inputs: &Inputs, layout: &CardLayout) -> Parsed<(bool, Assignment)> {
    let real_block = line.block.strip_prefix("IM").filter(|_| !layout.blocks.contains_key(line.block));
    let measured = |measured: Measured| {
        (inputs.measured(measured), if measured == Measured::Alpha { Conversion::Reciprocal } else { Conversion::None })
    };
    let meaning = match (real_block.unwrap_or(line.block), line.indices.as_slice()) {
        ("MINPAR", [number]) => layout.minpar.get(number).copied(),
        ("SMINPUTS", [number]) => SMINPUTS.iter().find(|(own, _)| own == number).map(|(_, own)| measured(*own)),
        ("VCKMIN", [number @ 1..=4]) => Some(measured(Measured::Wolfenstein(number - 1))),
        (block, indices) => layout.blocks.get(block).map(|&array| &inputs.arrays[array]).and_then(|array| {
            let fits = indices.len() == array.shape.len()
                && indices.iter().zip(&array.shape).all(|(k, n)| (1..=*n).contains(k));
            fits.then(|| (array.entry(indices.iter().map(|index| index - 1)), Conversion::None))
        }),
    };
    let (entry, conversion) = meaning.ok_or_else(|| {
        let what = format!("the model has no entry {} in {}", line.indices.iter().join(" "), line.block);
        Mistake::new(&line.span, what, "SPheno.m in the model's SARAH directory lists the inputs")
    })?;
    let value = conversion.apply(line.number.into()) * if real_block.is_some() { Complex64::I } else { Complex64::ONE };
    Ok((real_block.is_some(), Assignment { entry, value, span: line.span.clone() }))
}

/// Adds each imaginary part to its real part. A part that is repeated stays apart, to be refused as a repeat.
fn joined(parts: Vec<(bool, Assignment)>) -> Vec<Assignment> {
    let (mut all, mut waiting) = (Vec::<Assignment>::new(), FxHashMap::default());
    for (is_imaginary, part) in parts {
        match waiting.remove(&(part.entry, is_imaginary)) {
            Some(place) => {
                let whole: &mut Assignment = &mut all[place];
                whole.value += part.value;
            }
            None => {
                waiting.insert((part.entry, !is_imaginary), all.len());
                all.push(part);
            }
        }
    }
    all
}
