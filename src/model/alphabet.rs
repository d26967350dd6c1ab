//! The Greek letters and accents of symbols, with their names in LaTeX.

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

/// Combining characters. Where one has two names, the first is written.
#[rustfmt::skip]
const ACCENTS: [(char, &str); 14] = [
    ('\u{300}', "grave"), ('\u{301}', "acute"), ('\u{302}', "hat"), ('\u{302}', "widehat"), ('\u{303}', "tilde"),
    ('\u{303}', "widetilde"), ('\u{304}', "bar"), ('\u{304}', "overline"), ('\u{305}', "bar"), ('\u{306}', "breve"),
    ('\u{307}', "dot"), ('\u{308}', "ddot"), ('\u{30C}', "check"), ('\u{20D7}', "vec"),
];

/// The name of a Greek letter, as in LaTeX.
pub fn greek(c: char) -> Option<&'static str> {
    LETTERS.iter().find(|(letter, _)| *letter == c).map(|(_, name)| *name)
}

pub fn greek_names() -> impl Iterator<Item = &'static str> {
    LETTERS.iter().map(|(_, name)| *name)
}

pub fn greek_named(name: &str) -> Option<char> {
    LETTERS.iter().find(|(_, known)| *known == name).map(|(letter, _)| *letter)
}

/// The name of the accent that this combining character is.
pub fn accent(mark: char) -> Option<&'static str> {
    ACCENTS.iter().find(|(known, _)| *known == mark).map(|(_, name)| *name)
}

pub fn accent_named(name: &str) -> Option<char> {
    ACCENTS.iter().find(|(_, known)| *known == name).map(|(mark, _)| *mark)
}
