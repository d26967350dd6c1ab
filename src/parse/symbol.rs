//! Reads LaTeX's Greek letters, accents and primes in a symbol as the characters that they stand for.
//!
//! Later phases see only those characters, so no output has to trust a command of the user's.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::model::alphabet::{accent_named, greek_named};

/// The characters that the start of a text stands for, and the rest of the text.
type Decoded<'a> = (String, &'a str);

/// `\tilde{\chi}^\prime_1` is `χ̃'_1`. Any other command stays as it is written.
pub fn without_commands(symbol: &str) -> String {
    let (mut out, mut rest) = leading_group(symbol).unwrap_or((String::new(), symbol));
    while let Some((characters, after)) = primes(rest).or_else(|| letter(rest)).or_else(|| verbatim(rest)) {
        out += &characters;
        rest = after;
    }
    out.nfc().collect()
}

/// A command's name, and what follows it. As in TeX, spaces only end the name.
fn command(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('\\')?;
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
    Some((name, rest.trim_start()))
}

/// What stands between a brace and its partner, and what follows.
fn group(text: &str) -> Option<(&str, &str)> {
    let (text, mut depth) = (text.strip_prefix('{')?, 1);
    let (end, _) = text.char_indices().find(|&(_, c)| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

/// The braces of `{\tilde\chi}_1` only group.
fn leading_group(text: &str) -> Option<Decoded<'_>> {
    let (inside, rest) = group(text)?;
    let (name, _) = command(inside)?;
    greek_named(name).or(accent_named(name)).map(|_| (without_commands(inside), rest))
}

/// A Greek letter by its name, or an accent on any letter.
fn letter(text: &str) -> Option<Decoded<'_>> {
    let (name, rest) = command(text)?;
    if let Some(greek) = greek_named(name) {
        return Some((greek.into(), rest));
    }
    let mark = accent_named(name)?;
    let Some((inside, after)) = group(rest) else {
        return accented(rest, mark);
    };
    // In `\bar{\psi_R}` the accent goes on the letter, but `\bar{ab}` has no such reading.
    let (base, scripts) = accented(inside.trim(), mark)?;
    let is_single = scripts.is_empty() || scripts.starts_with(['_', '^', '\'']);
    is_single.then(|| (base + &without_commands(scripts), after))
}

/// The letter at the start of the text, with this mark on top of any that it has.
fn accented(text: &str, mark: char) -> Option<Decoded<'_>> {
    let (mut base, rest) = letter(text).or_else(|| typed_letter(text))?;
    base.push(mark);
    Some((base, rest))
}

fn typed_letter(text: &str) -> Option<Decoded<'_>> {
    let rest = text.strip_prefix(char::is_alphabetic)?.trim_start_matches(is_combining_mark);
    Some((text.strip_suffix(rest)?.into(), rest))
}

/// `\prime`, `^\prime` or `^{\prime\prime}`. The rest of a superscript, as in `^{\prime c}`, stays one.
fn primes(text: &str) -> Option<Decoded<'_>> {
    let raised = text.strip_prefix('^');
    let Some((inside, rest)) = raised.and_then(group) else {
        return bare_primes(raised.unwrap_or(text));
    };
    Some(match bare_primes(inside.trim())? {
        (primes, "") => (primes, rest),
        (primes, script) => (format!("{primes}^{{{}}}", without_commands(script)), rest),
    })
}

fn bare_primes(mut text: &str) -> Option<Decoded<'_>> {
    let mut primes = String::new();
    while let Some(("prime", rest)) = command(text) {
        primes.push('\'');
        text = rest;
    }
    (!primes.is_empty()).then_some((primes, text))
}

/// One character as itself. The second backslash of `\\` starts no command.
fn verbatim(text: &str) -> Option<Decoded<'_>> {
    let length = if text.starts_with(r"\\") { 2 } else { text.chars().next()?.len_utf8() };
    Some((text[..length].into(), &text[length..]))
}
