//! The words of a typed Lagrangian: fields with what is attached to them, coupling names and numbers.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::group::rational::{self, Rational};
use crate::model::Model;
use crate::model::alphabet::accent;
use crate::notation::letters::{from_subscript, from_superscript, greek};
use crate::notation::spelling::{self, GENERATION_LETTERS};
use crate::parse::source::{Mistake, Span, straightened};

const DAGGERS: [&str; 10] =
    ["^†", "†", "^{†}", "^\\dagger", "^{\\dagger}", "^dagger", "^{dagger}", "^\\dag", "^dag", "\\dagger"];
const STARS: [&str; 4] = ["^*", "^{*}", "^∗", "∗"];

/// A gauge index as it is typed.
#[derive(Clone, Debug)]
pub struct Label {
    pub group: usize,
    pub text: String,
    pub upper: bool,
}

#[derive(Default)]
pub struct Heading {
    pub potential: bool,
    /// Whether what follows is minus the Lagrangian.
    pub negated: bool,
}

/// A field with what is attached to it.
#[derive(Clone, Debug, Default)]
pub struct Mention {
    pub field: usize,
    pub dagger: bool,
    pub star: bool,
    pub tilde: bool,
    pub transposed: bool,
    pub generation: Option<char>,
    pub labels: Vec<Label>,
}

/// Every way to type each field, by first character and longest first.
pub struct Spellings(FxHashMap<char, Vec<(String, usize)>>);

impl Spellings {
    /// Beside its symbol a field has the forms with Greek spelled out and with `_1` for `₁`, unless two share one.
    pub fn new(model: &Model) -> Self {
        let respelled = |symbol: &str, lead: &str, variant: bool, subscript: &str| {
            let mut previous = ' ';
            let letter = |c: char| {
                let starts = from_subscript(std::mem::replace(&mut previous, c)).is_none();
                match (greek(c).filter(|_| lead != "keep"), from_subscript(c)) {
                    (Some(name), _) if variant => {
                        format!("{lead}{}", name.strip_prefix("var").map_or(format!("var{name}"), String::from))
                    }
                    (Some(name), _) => format!("{lead}{name}"),
                    (_, Some(level)) if subscript != "keep" => {
                        format!("{}{level}", if starts { subscript } else { "" })
                    }
                    _ if c == '\'' && variant && lead == "keep" => "′".into(),
                    _ => c.into(),
                }
            };
            symbol.chars().map(letter).collect::<String>()
        };
        // An exact symbol beats a respelling, and `phi` means ϕ before it means φ.
        let printed = spelling::plain_symbols(model);
        let mut ranked = printed.iter().cloned().enumerate().map(|(field, s)| (s, (0, field))).collect_vec();
        // A symbol that is printed in quotes has another meaning without them.
        for (index, field) in
            model.fields.iter().enumerate().filter(|(k, f)| f.symbol == printed[*k] && !f.symbol.is_ascii())
        {
            for (lead, variant, subscript) in itertools::iproduct!(["keep", "", "\\"], [false, true], ["keep", "", "_"])
            {
                ranked.push((respelled(&field.symbol, lead, variant, subscript), (1 + u8::from(variant), index)));
            }
        }
        for (index, field) in model.fields.iter().enumerate().filter(|(k, f)| f.symbol == printed[*k]) {
            ranked.extend(with_commands(&field.symbol).map(|spelling| (spelling, (1, index))));
        }
        let mut by_start = FxHashMap::<char, Vec<_>>::default();
        for (text, owners) in ranked.into_iter().into_group_map() {
            if let Ok((_, field)) = owners.into_iter().min_set_by_key(|(rank, _)| *rank).into_iter().all_equal_value() {
                by_start.entry(text.chars().next().unwrap_or_default()).or_default().push((text, field));
            }
        }
        by_start.values_mut().for_each(|all| all.sort_by_key(|(text, field)| (Reverse(text.len()), *field)));
        Self(by_start)
    }

    fn at<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a (String, usize)> {
        let candidates = text.chars().next().and_then(|c| self.0.get(&c));
        candidates.into_iter().flatten().filter(|(spelling, _)| text.starts_with(spelling))
    }
}

/// The usual ways to write a symbol's accents and primes in LaTeX: `\tilde{\chi}`, `\tilde\chi`, `\bar N`, `^\prime`.
fn with_commands(symbol: &str) -> impl Iterator<Item = String> {
    let styles = itertools::iproduct!([false, true], ["'", "^\\prime", "^{\\prime}"]);
    styles.map(move |(braced, prime)| {
        let mut letters: Vec<String> = Vec::new();
        for c in symbol.nfd() {
            match (accent(c), letters.last_mut()) {
                (Some(name), Some(base)) if braced => *base = format!("\\{name}{{{base}}}"),
                (Some(name), Some(base)) if base.starts_with('\\') => *base = format!("\\{name}{base}"),
                (Some(name), Some(base)) => *base = format!("\\{name} {base}"),
                _ if c == '\'' => letters.push(prime.into()),
                _ => letters.push(greek(c).map_or(c.into(), |name| format!("\\{name}"))),
            }
        }
        letters.concat()
    })
}

#[derive(Clone)]
pub struct Scanner<'a> {
    pub model: &'a Model,
    spellings: &'a Spellings,
    text: &'a str,
    pub at: usize,
}

fn continues_name(c: char) -> bool {
    (c.is_alphanumeric() && from_superscript(c).is_none() && !"½¼¾ᵀ".contains(c)) || "_'′".contains(c)
}

impl<'a> Scanner<'a> {
    pub fn new(model: &'a Model, spellings: &'a Spellings, text: &'a str) -> Self {
        Self { model, spellings, text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn since(&self, start: usize) -> (&'a str, Span) {
        (&self.text[start..self.at], start..self.at)
    }

    /// Whether no space, sign or opening bracket stands before this place.
    pub fn is_attached(&self, at: usize) -> bool {
        self.text[..at].ends_with(|c: char| c.is_alphanumeric() || "†')]}|".contains(c))
            && !self.text[..at].ends_with("\\cdot")
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.rest().starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    pub fn eat_any(&mut self, words: &[&str]) -> bool {
        words.iter().any(|word| self.eat(word))
    }

    /// A word that is not the start of a longer name.
    pub fn eat_word(&mut self, words: &[&str]) -> bool {
        self.attempt(|s| (s.eat_any(words) && !s.peek().is_some_and(continues_name)).then_some(())).is_some()
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len());
        self.since(start).0
    }

    /// Goes back to where it was if the reading fails.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let result = read(self);
        self.at = if result.is_some() { self.at } else { start };
        result
    }

    /// Spaces, comments, and the punctuation that ends a line of a formula.
    pub fn skip_blanks(&mut self) {
        loop {
            self.eat_while(char::is_whitespace);
            if self.eat_any(&["#", "%", "//"]) {
                self.eat_while(|c| c != '\n');
                continue;
            }
            let ends_line = |s: &mut Self| {
                let found = s.eat_any(&[",", ";", ".", "\\\\", "\\"]);
                s.eat_while(|c| c != '\n' && c.is_whitespace());
                (found && s.peek().is_none_or(|c| "\n#%".contains(c))).then_some(())
            };
            if self.attempt(ends_line).is_none() {
                return;
            }
        }
    }

    /// `V =`, `-L_Y ⊃` or the like at the start of a line.
    pub fn heading(&mut self) -> Option<Heading> {
        let starts_line =
            self.text[..self.at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
        let line = self.rest().char_indices().take(40).take_while(|(_, c)| !"\n#%".contains(*c));
        let (length, sign) = line.filter(|_| starts_line).find(|(_, c)| "=⊃".contains(*c))?;
        let name = &self.rest()[..length];
        let letter = name.trim_start_matches(['-', ' ', 'Δ', 'δ']).chars().next().filter(|c| "VLℒ𝓛".contains(*c))?;
        self.at += length + sign.len_utf8();
        Some(Heading { potential: letter == 'V', negated: name.starts_with('-') != (letter == 'V') })
    }

    pub fn conjugate_sign(&mut self) -> bool {
        let read = |s: &mut Self| {
            let is_field = s.clone().mention().is_some();
            s.eat_any(&["h", "H", "c", "C"]).then_some(())?;
            let dotted = s.eat(".");
            s.eat_while(|c| dotted && c == ' ');
            (s.eat_word(&["c", "C"]) && (dotted || !is_field)).then(|| _ = s.eat("."))
        };
        self.attempt(read).is_some()
    }

    pub fn dagger(&mut self) -> bool {
        self.eat_any(&DAGGERS)
    }

    /// A bare `*` is a conjugate only where no factor follows it directly.
    pub fn star(&mut self) -> bool {
        let bare = |s: &mut Self| {
            (s.eat("*") && s.peek().is_none_or(|c| c.is_whitespace() || ")]}".contains(c))).then_some(())
        };
        self.eat_any(&STARS) || self.attempt(bare).is_some()
    }

    /// `²`, `^2`, `^{2}` or `**2`.
    pub fn power(&mut self) -> Option<usize> {
        self.attempt(|s| {
            let raised: String = s
                .eat_while(|c| from_superscript(c).is_some_and(|c| c.is_ascii_digit()))
                .chars()
                .filter_map(from_superscript)
                .collect();
            let digits = if !raised.is_empty() {
                raised
            } else {
                s.eat_any(&["^", "**"]).then_some(())?;
                let braced = s.eat("{");
                Some(s.eat_while(|c| c.is_ascii_digit()).to_string())
                    .filter(|d| !d.is_empty() && (!braced || s.eat("}")))?
            };
            Some(digits.parse().unwrap_or(usize::MAX))
        })
    }

    /// `2`, `0.5`, `1e-3`, `½` or `4!`. The inner `None` is a number past the limit.
    pub fn number(&mut self) -> Option<Option<Rational>> {
        let fractions = [("½", 1, 2), ("⅓", 1, 3), ("¼", 1, 4), ("¾", 3, 4), ("⅙", 1, 6), ("⅛", 1, 8), ("⅔", 2, 3)];
        if let Some((_, above, below)) = fractions.into_iter().find(|(sign, ..)| self.eat(sign)) {
            return Some(Some(Rational::new(above, below)));
        }
        let start = self.at;
        let digits = |s: &mut Self| Some(s.eat_while(|c| c.is_ascii_digit())).filter(|digits| !digits.is_empty());
        let whole = digits(self).is_some();
        if self.attempt(|s| s.eat(".").then(|| digits(s))?).is_none() && !whole {
            return None;
        }
        self.attempt(|s| {
            s.eat_any(&["e-", "e+", "e", "E-", "E+"]).then_some(())?;
            digits(s)
        });
        let value = rational::parse(self.since(start).0).ok();
        if !self.eat("!") {
            return Some(value);
        }
        Some(value.filter(|n| n.is_integer() && *n.numer() < 20).map(|n| (1..=*n.numer()).product::<i128>().into()))
    }

    /// `^{ab}` or `_{αβ}`.
    pub fn labels(&mut self) -> Option<Vec<Label>> {
        self.attempt(|s| {
            let (upper, mut labels) = (s.eat("^{"), Vec::new());
            (upper || s.eat("_{")).then_some(())?;
            while !s.eat("}") {
                let (start, letter) = (s.at, s.peek().filter(|&c| c.is_ascii_alphabetic() || greek(c).is_some())?);
                s.at += letter.len_utf8();
                s.eat_while(|c| c.is_numeric());
                let primes = s.eat_while(|c| c == '\'').len();
                labels.push(Label {
                    group: spelling::group_of_label(letter, primes),
                    text: s.since(start).0.into(),
                    upper,
                });
                s.eat_while(|c| c == ' ' || c == ',');
            }
            (!labels.is_empty()).then_some(labels)
        })
    }

    /// `[i]` or `[i,j]`.
    pub fn generations(&mut self) -> Option<Vec<char>> {
        self.attempt(|s| {
            s.eat("[").then_some(())?;
            let inside = s.eat_while(|c| c.is_alphanumeric() || c == ',' || c == ' ');
            let letters = inside.split(',').map(|letter| letter.trim().chars().exactly_one().ok());
            letters.collect::<Option<_>>().filter(|_| s.eat("]"))
        })
    }

    /// A field, if the run of letters here consists of fields only.
    pub fn mention(&mut self) -> Option<Mention> {
        self.mention_within(&mut 32)
    }

    /// `tries` bounds the search through the ways to split a run of letters.
    fn mention_within(&mut self, tries: &mut usize) -> Option<Mention> {
        let (spellings, rest) = (self.spellings, self.rest());
        spellings.at(rest).find_map(|(spelling, field)| {
            *tries = tries.checked_sub(1)?;
            self.attempt(|s| {
                s.at += spelling.len();
                let (end, mention) = (s.at, s.attachments(*field));
                let ends = s.at > end || !s.peek().is_some_and(continues_name);
                let mut ahead = s.clone();
                (ends || ahead.mention_within(tries).is_some()).then_some(mention)
            })
        })
    }

    fn attachments(&mut self, field: usize) -> Mention {
        let mut mention = Mention { field, tilde: self.eat_any(&["\u{303}", "~"]), ..Mention::default() };
        let flavoured = self.model.fields[field].generations > 1;
        let subscript = |s: &mut Self| {
            let letter = s.eat("_").then(|| s.peek())?.filter(|c| flavoured && c.is_alphanumeric())?;
            s.at += letter.len_utf8();
            (!s.peek().is_some_and(continues_name)).then_some(letter)
        };
        loop {
            if self.dagger() {
                mention.dagger ^= true;
            } else if self.star() {
                mention.star ^= true;
            } else if self.eat_any(&["^T", "^{T}", "ᵀ"]) {
                mention.transposed = true;
            } else if let Some(letter) =
                self.attempt(|s| s.generations()?.into_iter().exactly_one().ok()).or_else(|| self.attempt(subscript))
            {
                mention.generation = Some(letter);
            } else if let Some(labels) = self.labels() {
                for label in labels {
                    match GENERATION_LETTERS.iter().find(|letter| flavoured && label.text.chars().eq([**letter])) {
                        Some(&letter) => mention.generation = Some(letter),
                        None => mention.labels.push(label),
                    }
                }
            } else {
                return mention;
            }
        }
    }

    /// A coupling's name, with its power if it has one: `λ₃`, `lambda_{HS}`, `m_12^2`, `M_ψ'₁ψ'₂`.
    pub fn name(&mut self) -> Option<&'a str> {
        let (start, mut lowered) = (self.at, false);
        self.attempt(|s| {
            s.eat("\\");
            s.peek().filter(|c| c.is_alphabetic() && continues_name(*c))
        })?;
        while self.at - start < 1_000 {
            let symbol =
                self.spellings.at(self.rest()).next().filter(|_| lowered && self.text[start..].starts_with('M'));
            let braced = |s: &mut Self| {
                s.eat_any(&["_{", "^{"]).then(|| s.eat_while(|c| !"{}*†\\\n".contains(c))).filter(|_| s.eat("}"))
            };
            let after_digit = self.since(start).0.ends_with(char::is_numeric);
            if let Some((spelling, _)) = symbol {
                self.at += spelling.len();
            } else if self.attempt(braced).is_some() || self.power().is_some() {
                if !self.rest().starts_with(['_', '^']) {
                    break;
                }
            } else if after_digit && !lowered && self.clone().mention().is_some_and(|field| field.dagger) {
                break;
            } else if let Some(c) =
                self.peek().filter(|&c| continues_name(c) || unicode_normalization::char::is_combining_mark(c))
            {
                lowered |= c == '_';
                self.at += c.len_utf8();
            } else {
                break;
            }
        }
        Some(self.since(start).0)
    }

    pub fn unexpected(&self) -> Mistake {
        match self.peek() {
            None => Mistake::new(
                &(self.at..self.at),
                "the text ends in the middle of a term",
                "complete or remove the term",
            ),
            Some('…') => Mistake::character(self.at, '…', "it stands for terms left out: write them, or remove it"),
            Some(c @ ('–' | '—')) => Mistake::character(self.at, c, "if it is a minus sign, write -"),
            Some(c) => Mistake::character(self.at, c, "a term looks like  - λ₁ (H^† H) S²  or  + (y L Δ L + H.c.)"),
        }
    }
}

/// The text with pasted minus signs, primes and spaces made ASCII, one character for one.
pub fn tidy(text: &str) -> String {
    text.chars().map(straightened).collect()
}
