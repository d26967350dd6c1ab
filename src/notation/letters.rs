//! Names for the characters that symbols are made of.

use crate::group::rational::Rational;

#[rustfmt::skip]
const LETTERS: [(char, &str); 56] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('ϵ', "epsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"), ('ι', "iota"), ('κ', "kappa"),
    ('λ', "lambda"), ('μ', "mu"), ('µ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('ο', "omicron"),
    ('π', "pi"), ('ϖ', "varpi"), ('ρ', "rho"), ('ϱ', "varrho"), ('σ', "sigma"), ('ς', "varsigma"),
    ('τ', "tau"), ('υ', "upsilon"), ('φ', "varphi"), ('ϕ', "phi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('ℓ', "ell"), ('Α', "Alpha"), ('Β', "Beta"), ('Γ', "Gamma"), ('Δ', "Delta"),
    ('Ε', "Epsilon"), ('Ζ', "Zeta"), ('Η', "Eta"), ('Θ', "Theta"), ('Ι', "Iota"), ('Κ', "Kappa"),
    ('Λ', "Lambda"), ('Μ', "Mu"), ('Ν', "Nu"), ('Ξ', "Xi"), ('Ο', "Omicron"), ('Π', "Pi"),
    ('Ρ', "Rho"), ('Σ', "Sigma"), ('Τ', "Tau"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Χ', "Chi"),
    ('Ψ', "Psi"), ('Ω', "Omega"),
];

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵉᵒˣʰᵏˡᵐⁿᵖˢᵗⁱʲᶜ";
const LEVEL: &str = "0123456789+-aeoxhklmnpstijc";

/// The name of a Greek letter, as in LaTeX.
pub fn greek(c: char) -> Option<&'static str> {
    LETTERS.iter().find(|(letter, _)| *letter == c).map(|(_, name)| *name)
}

pub fn greek_names() -> impl Iterator<Item = &'static str> {
    LETTERS.iter().map(|(_, name)| *name)
}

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
