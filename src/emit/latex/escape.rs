//! Symbols and names in LaTeX. No character of theirs becomes a command, and only `amsmath` is needed.

use std::iter::once;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_canonical;

use crate::notation::letters::{accent, from_subscript, from_superscript, greek};

/// A symbol in math mode.
#[derive(Clone)]
pub struct Symbol {
    pub math: String,
    /// Whether it has a subscript or superscript of its own.
    pub scripted: bool,
}

/// `_` and `^` take the letters and digits after them, or a group in braces. Unicode scripts and primes count too.
pub fn symbol(text: &str) -> Symbol {
    let (mut base, mut primes, mut grouped) = (String::new(), 0, false);
    let mut scripts: [Vec<String>; 2] = Default::default();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        let lowered = from_subscript(c).is_some();
        let level = if lowered { from_subscript } else { from_superscript };
        if !base.is_empty() && level(c).is_some() {
            let end = rest.find(|c| level(c).is_none()).unwrap_or(rest.len());
            scripts[usize::from(!lowered)].push(rest[..end].chars().filter_map(level).collect());
            grouped |= lowered;
            rest = &rest[end..];
        } else if let Some((script, tail)) = script(after).filter(|_| !base.is_empty() && matches!(c, '_' | '^')) {
            scripts[usize::from(c == '^')].push(script.into());
            rest = tail;
        } else if !base.is_empty() && matches!(c, '\'' | '′') {
            primes += 1;
            rest = after;
        } else if primes > 0 || scripts.iter().any(|script| !script.is_empty()) {
            // More text after a script starts afresh.
            let head = symbol(&text[..text.len() - rest.len()]).math;
            return Symbol { math: format!("{{{{{head}}}{}}}", symbol(rest).math), scripted: true };
        } else {
            base.push(c);
            rest = after;
        }
    }
    let [lower, upper] = scripts.map(|parts| parts.join(","));
    let mut math = nucleus(&base);
    let attach = |mark: char, script: String| match script.len() {
        0 => String::new(),
        1 => format!("{mark}{script}"),
        _ => format!("{mark}{{{script}}}"),
    };
    if upper.is_empty() {
        math += &"'".repeat(primes);
        math += &attach('_', characters(&lower));
    } else {
        math += &attach('_', characters(&lower));
        math += &attach('^', "\\prime ".repeat(primes) + &characters(&upper));
    }
    Symbol {
        math: if grouped { format!("{{{math}}}") } else { math },
        scripted: !(lower.is_empty() && upper.is_empty()),
    }
}

/// What scripts are attached to. TeX drops the braces around a lone accent, so that `{\tilde{x}^c}^*` would have a
/// double superscript. An empty group keeps it from being alone.
fn nucleus(base: &str) -> String {
    let marks = base.nfd().skip(1).collect_vec();
    let is_lone_accent = !marks.is_empty() && marks.iter().all(|&mark| accent(mark).is_some());
    format!("{}{}", if is_lone_accent { "{}" } else { "" }, characters(base))
}

fn script(text: &str) -> Option<(&str, &str)> {
    if let Some(inner) = text.strip_prefix('{') {
        return inner.split_once('}').filter(|(script, _)| !script.is_empty());
    }
    let is_plain = |c: char| c.is_ascii_alphanumeric() || greek(c).is_some() || "+-*".contains(c);
    let belongs = |c: char| once(c).nfd().all(|part| is_plain(part) || accent(part).is_some());
    let end = text.find(|c| !belongs(c)).unwrap_or(text.len());
    (end > 0).then(|| text.split_at(end))
}

/// Appends math, with the space that ends a command before a letter.
pub fn push(out: &mut String, math: &str) {
    let in_command = out.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\') && !out.ends_with('\\');
    if in_command && math.starts_with(|c: char| c.is_ascii_alphabetic()) {
        out.push(' ');
    }
    out.push_str(math);
}

/// Each character as itself, in math mode.
fn characters(text: &str) -> String {
    let mut atoms: Vec<String> = Vec::new();
    for c in text.chars() {
        let mut parts = Vec::new();
        decompose_canonical(c, |part| parts.push(part));
        if !parts[1..].iter().all(|&mark| accent(mark).is_some()) {
            parts = vec![c];
        }
        for part in parts {
            match (accent(part), atoms.last_mut()) {
                (Some(accent), Some(atom)) => *atom = format!("\\{accent}{{{atom}}}"),
                _ => atoms.push(atom(part)),
            }
        }
    }
    atoms.iter().fold(String::new(), |mut out, atom| {
        push(&mut out, atom);
        out
    })
}

fn atom(c: char) -> String {
    // LaTeX has no commands for the Greek letters that look like Latin ones.
    let latin = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο".chars().zip("ABEZHIKMNOPTXo".chars()).find(|(letter, _)| *letter == c);
    match (c, latin, greek(c)) {
        (_, Some((_, latin)), _) => format!("\\mathrm{{{latin}}}"),
        (_, _, Some(name)) => format!("\\{name}"),
        _ if c.is_ascii_alphanumeric() => c.into(),
        (
            '+' | '-' | '*' | '/' | '=' | '<' | '>' | '|' | ',' | ';' | ':' | '.' | '!' | '?' | '(' | ')' | '[' | ']',
            ..,
        ) => format!("{{{c}}}"),
        ('†', ..) => "{\\dagger}".into(),
        (' ', ..) => "\\,".into(),
        _ => format!("\\text{{{}}}", literal(c)),
    }
}

/// A character that is not safe as it stands, in text mode. pdfLaTeX has no glyph for most of Unicode.
fn literal(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' => format!("\\{c}"),
        _ if c.is_ascii() => format!("\\texttt{{\\char{}}}", u32::from(c)),
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
    }
}

/// Any text, in text mode.
pub fn text(text: &str) -> String {
    let character = |c: char| match (from_subscript(c), from_superscript(c)) {
        _ if c.is_ascii_alphanumeric() || " .,;:+-=/()*'".contains(c) => c.to_string(),
        _ if c.is_ascii() => literal(c),
        _ if c == '−' => "$-$".into(),
        _ if c == '×' => "$\\times$".into(),
        (Some(digit), _) => format!("$_{digit}$"),
        (_, Some(digit)) => format!("$^{digit}$"),
        _ => format!("${}$", characters(&c.to_string())),
    };
    let with_accents = |cluster: &[char]| match cluster {
        [c] => character(*c),
        _ => format!("${}$", characters(&String::from_iter(cluster))),
    };
    let all = text.chars().collect_vec();
    let clusters = all.chunk_by(|_, &next| accent(next).is_some());
    clusters.map(with_accents).join("").replace("$$", "${}$").replace("--", "-{}-{}")
}

/// Text in which a group's name is a subscript, as in `SU(2)_L² × U(1)_Y`.
pub fn groups(titles: &str) -> String {
    let mut parts = titles.split(")_");
    let start = text(parts.next().unwrap_or_default());
    parts.fold(start, |before, part| {
        let (name, rest) = part.split_at(part.find([' ', '²', '³', ',', ':']).unwrap_or(part.len()));
        format!("{before})\\textsubscript{{{}}}{}", text(name), text(rest))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_groups() {
        assert_eq!(groups("SU(2)_L² × U(1)_B-L"), "SU(2)\\textsubscript{L}$^2$ $\\times$ U(1)\\textsubscript{B-L}");
    }

    #[test]
    fn symbols() {
        let cases = [
            ("e_R^c", "e_R^c"),
            ("ψ'₁", "{\\psi'_1}"),
            ("ϕ1", "\\phi1"),
            ("D_1₂", "{D_{1{,}2}}"),
            ("χ'_L^c", "\\chi_L^{\\prime c}"),
            ("ψL", "\\psi L"),
            ("S_12", "S_{12}"),
            ("H⁺⁺", "H^{{+}{+}}"),
            ("R\u{303}_2", "{}\\tilde{R}_2"),
            ("\\end%", "\\text{\\texttt{\\char92}}end\\text{\\%}"),
        ];
        for (text, math) in cases {
            assert_eq!(symbol(text).math, math);
        }
    }
}
