//! Names for the characters that symbols are made of.

use crate::group::rational::Rational;
pub use crate::model::alphabet::{accent, greek, greek_names};

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵉᵒˣʰᵏˡᵐⁿᵖˢᵗⁱʲᶜ";
const LEVEL: &str = "0123456789+-aeoxhklmnpstijc";

fn translate(c: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|(known, _)| *known == c).map(|(_, image)| image)
}

pub fn from_subscript(c: char) -> Option<char> {
    translate(c, SUBSCRIPTS, LEVEL)
}

pub fn from_superscript(c: char) -> Option<char> {
    translate(c, SUPERSCRIPTS, LEVEL)
}

pub fn push_subscript(out: &mut String, number: usize) {
    if number >= 10 {
        push_subscript(out, number / 10);
    }
    out.push_str(["₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"][number % 10]);
}

/// Digits and signs as superscripts.
pub fn superscript(text: &str) -> String {
    text.chars().map(|c| translate(c, LEVEL, SUPERSCRIPTS).unwrap_or(c)).collect()
}

/// An electric charge as it is attached to a symbol: `⁰`, `⁺⁺`, `³⁻` or `^(2/3)`.
pub fn charge_text(charge: Rational) -> String {
    if charge.is_integer() { superscript(&charge_signs(charge)) } else { format!("^({charge})") }
}

/// An integer charge as `0`, `++` or `3-`.
pub fn charge_signs(charge: Rational) -> String {
    let sign = if *charge.numer() < 0 { "-" } else { "+" };
    match charge.numer().unsigned_abs() {
        0 => "0".into(),
        size @ 1..=2 => sign.repeat(size as usize),
        size => format!("{size}{sign}"),
    }
}
