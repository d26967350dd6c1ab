//! The names by which a point refers to its parameters.

use itertools::Itertools;
use num_complex::Complex64;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::inputs::Inputs;
use crate::notation::letters::{accent, from_subscript, from_superscript, greek};
use crate::parse::nearest;
use crate::parse::source::{Mistake, Parsed, Span, normalise};

/// The names of one array of [`Inputs`].
#[derive(Clone, Debug)]
pub struct InputName {
    /// As in the plain output.
    pub printed: String,
    /// No other array has this as either of its names.
    pub ascii: String,
    /// In the plain notation, for a coupling.
    pub constraints: Vec<String>,
}

/// How a value that is written becomes the one that is kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Conversion {
    None,
    Reciprocal,
    Half,
}

impl Conversion {
    pub fn apply(self, value: Complex64) -> Complex64 {
        match self {
            Self::None => value,
            Self::Reciprocal => value.inv(),
            Self::Half => value / 2.0,
        }
    }
}

#[derive(Debug)]
pub struct Glossary {
    pub names: Vec<InputName>,
    /// Further names, each with its array.
    pub aliases: Vec<(String, usize, Conversion)>,
}

/// Finds the entry that a name means.
pub struct NameFinder<'a> {
    glossary: &'a Glossary,
    inputs: &'a Inputs,
    exact: FxHashMap<&'a str, Vec<(usize, Conversion)>>,
    loose: FxHashMap<String, Vec<(usize, Conversion)>>,
}

impl Glossary {
    /// Such as `y₁[1,2]`.
    pub fn printed(&self, inputs: &Inputs, entry: usize) -> String {
        self.names[inputs.owner(entry)].printed.clone() + &index_text(inputs, entry)
    }

    /// Such as `y1[1,2]`.
    pub fn ascii(&self, inputs: &Inputs, entry: usize) -> String {
        self.names[inputs.owner(entry)].ascii.clone() + &index_text(inputs, entry)
    }

    pub fn finder<'a>(&'a self, inputs: &'a Inputs) -> NameFinder<'a> {
        let mut finder =
            NameFinder { glossary: self, inputs, exact: FxHashMap::default(), loose: FxHashMap::default() };
        let own = self.names.iter().enumerate().flat_map(|(k, name)| [(&name.printed, k), (&name.ascii, k)]);
        for (name, array) in own {
            finder.exact.entry(name).or_default().push((array, Conversion::None));
            finder.loose.entry(loosely(name)).or_default().push((array, Conversion::None));
        }
        for (alias, array, conversion) in &self.aliases {
            finder.loose.entry(loosely(alias)).or_default().push((*array, *conversion));
        }
        finder
    }
}

fn index_text(inputs: &Inputs, entry: usize) -> String {
    let indices = inputs.array_of(entry).indices(entry);
    if indices.is_empty() { String::new() } else { format!("[{}]", indices.iter().map(|index| index + 1).join(",")) }
}

impl NameFinder<'_> {
    pub fn find(&self, text: &str, span: &Span) -> Parsed<(usize, Conversion)> {
        let text = normalise(text);
        let (name, indices) = split_indices(text.trim());
        let (array, conversion) = self.array(name, span)?;
        let own = &self.inputs.arrays[array];

        let numbers: Option<Vec<usize>> =
            indices.iter().map(|index| index.parse::<usize>().ok()?.checked_sub(1)).collect();
        let fits = |numbers: &Vec<usize>| {
            numbers.len() == own.shape.len() && numbers.iter().zip(&own.shape).all(|(k, n)| k < n)
        };
        let numbers = numbers.filter(fits).ok_or_else(|| {
            let help = match [own.first, own.entries().end - 1].map(|entry| self.glossary.ascii(self.inputs, entry)) {
                [only, _] if own.shape.is_empty() => format!("it has no indices: write {only}"),
                [first, last] => format!("its entries are {first} to {last}"),
            };
            Mistake::new(
                span,
                format!("`{}` is not one entry of {}", text.trim(), self.glossary.names[array].printed),
                help,
            )
        })?;
        Ok((own.entry(numbers), conversion))
    }

    fn similar(&self, name: &str) -> Option<&str> {
        let known = self.glossary.names.iter().map(|name| loosely(&name.ascii)).collect_vec();
        let guess = nearest(&loosely(name), known.iter().map(String::as_str))?;
        Some(&self.glossary.names[known.iter().position(|own| *own == guess)?].ascii)
    }

    fn array(&self, name: &str, span: &Span) -> Parsed<(usize, Conversion)> {
        let Some(meanings) = self.exact.get(name).or_else(|| self.loose.get(&loosely(name))) else {
            let guess = match loosely(name).to_lowercase().as_str() {
                "mw" | "sw" | "sw2" | "thetaw" => {
                    "the W mass and the weak angle follow from alpha, G_F and m_Z; ".into()
                }
                _ if name.contains("eV") => "write a unit beside each value, and none in the name; ".into(),
                _ => self.similar(name).map_or(String::new(), |guess| format!("did you mean {guess}? ")),
            };
            let what = format!("the model has no parameter `{}`", name.escape_debug().join("").replace("\\'", "'"));
            return Err(Mistake::new(span, what, format!("{guess}--point-template lists all of them")));
        };
        meanings.iter().copied().all_equal_value().map_err(|_| {
            let names = meanings.iter().map(|(array, _)| &self.glossary.names[*array].ascii).unique().join(" or ");
            Mistake::new(span, format!("`{name}` could be more than one parameter"), format!("write {names}"))
        })
    }
}

/// `y1[1,2]`, `y1[1][2]` or `y1(1,2)`.
fn split_indices(text: &str) -> (&str, Vec<&str>) {
    let is_index_part = |c: char| c.is_ascii_digit() || "[](),; ".contains(c);
    let tail = text.trim_end_matches(is_index_part).len();
    match text[tail..].find(['[', '(']).filter(|_| text.ends_with([']', ')'])) {
        Some(open) => {
            let (name, indices) = text.split_at(tail + open);
            (name.trim_end(), indices.split(|c: char| !c.is_ascii_digit()).filter(|index| !index.is_empty()).collect())
        }
        None => (text, Vec::new()),
    }
}

/// What all the ways to type a name have in common: `λ₁`, `lambda_1` and `\lambda_{1}` are `lambda1`.
fn loosely(name: &str) -> String {
    let piece = |c: char| match (greek(c).or(accent(c)), from_subscript(c).or(from_superscript(c)).unwrap_or(c)) {
        (Some(name), _) => name.to_string(),
        (_, '\'' | '′') => "p".into(),
        (_, '_' | '^' | '{' | '}' | '\\' | '$' | '"' | ' ') => String::new(),
        (_, c) => c.into(),
    };
    name.nfd().map(piece).join("").replace("varphi", "phi").replace("varepsilon", "epsilon")
}
