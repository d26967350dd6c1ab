//! Breaks formulas into lines, from an estimate of their width in 10 pt Computer Modern.

/// In hundredths of a point. The `article` class has 345 pt, of which the equation number and the indent take some.
pub const LINE_WIDTH: usize = 28_500;

/// The width of math that this program wrote. It errs on the wide side.
pub fn width(math: &str) -> usize {
    let mut rest = math;
    let mut total = 0;
    while !rest.is_empty() {
        total += list(&mut rest, false);
    }
    total
}

/// Up to the closing brace.
fn list(rest: &mut &str, small: bool) -> usize {
    let (mut total, mut script) = (0, 0);
    while let Some(c) = rest.chars().next() {
        if matches!(c, '}' | '_' | '^') {
            *rest = &rest[1..];
        }
        match c {
            '}' => break,
            // A subscript and a superscript stand above each other.
            '_' | '^' => script = script.max(atom(rest, true) * 82 / 100 + 50),
            _ => total += std::mem::take(&mut script) + atom(rest, small),
        }
    }
    total + script
}

fn atom(rest: &mut &str, small: bool) -> usize {
    let Some(c) = rest.chars().next() else { return 0 };
    *rest = &rest[c.len_utf8()..];
    match c {
        '{' => list(rest, small),
        '\\' => {
            let length = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()).max(1).min(rest.len());
            let name;
            (name, *rest) = rest.split_at(length);
            match name {
                "frac" | "tfrac" => atom(rest, small).max(atom(rest, small)) + 240,
                "text" | "texttt" | "mathrm" => atom(rest, true),
                "operatorname" => atom(rest, true) + 330,
                "sqrt" => atom(rest, small) + 850,
                "tilde" | "bar" | "hat" => atom(rest, small),
                "," => 170,
                "dagger" => 450,
                "quad" | "times" => 1_230,
                _ if name.starts_with(char::is_uppercase) => 840,
                _ => 680,
            }
        }
        ' ' => 0,
        '+' | '-' | '=' if !small => 1_340,
        '+' | '-' | '=' | 'w' => 780,
        '(' | ')' | '\'' | '.' | 'i' | 'l' => 390,
        '0'..='9' | ',' => 500,
        'M' | 'W' => 1_090,
        'A'..='Z' | 'm' => 910,
        _ => 580,
    }
}

/// Fills lines with the chunks. One that is too long for a line is broken between its factors.
pub fn fill(chunks: &[String]) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0);
    for chunk in chunks {
        let parts = if width(chunk) > LINE_WIDTH { factors(chunk) } else { vec![chunk.as_str()] };
        for part in parts {
            let needed = width(part);
            match lines.last_mut() {
                Some(line) if used + needed <= LINE_WIDTH => *line += &format!(" {part}"),
                _ => {
                    lines.push(part.into());
                    used = 0;
                }
            }
            used += needed;
        }
    }
    lines
}

fn factors(math: &str) -> Vec<&str> {
    let (mut depth, mut escaped) = (0i32, false);
    let parts = math.split(|c| {
        depth += if escaped { 0 } else { i32::from(c == '{') - i32::from(c == '}') };
        escaped = c == '\\' && !escaped;
        c == ' ' && depth == 0
    });
    parts.collect()
}
