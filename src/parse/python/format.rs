//! Values in strings: `str`, f-strings, `%` and `.format`. Floating point is used here for text alone.

use num_traits::ToPrimitive;

use super::call::Call;
use super::value::{Located, NumberType, Steps, Value};
use crate::limits::NAME_LENGTH;
use crate::parse::source::{Mistake, Parsed, Span};

/// What `format(argument, spec)` gives.
pub fn formatted(argument: &Located, spec: &str) -> Parsed<String> {
    let unsupported = || {
        let help = "use a format such as d, +d, 02d, .1f or >3 on a number, or leave it out";
        Mistake::new(&argument.span, format!("the format `{spec}` is not supported for this value"), help)
    };
    let mut rest = spec;
    let mut take = |wanted: &dyn Fn(char) -> bool, most: usize| {
        let length = rest.chars().take(most).take_while(|&c| wanted(c)).map(char::len_utf8).sum();
        let taken;
        (taken, rest) = rest.split_at(length);
        taken
    };
    let has_fill = spec.chars().nth(1).is_some_and(|c| "<>".contains(c));
    let fill = take(&|_| has_fill, 1);
    let (align, plus, zero) = (take(&|c| "<>".contains(c), 1), take(&|c| c == '+', 1), take(&|c| c == '0', 1));
    let width = take(&|c| c.is_ascii_digit(), 3).parse().unwrap_or(0).min(NAME_LENGTH + 1);
    let precision: Option<usize> =
        take(&|c| c == '.', 1).chars().next().and(take(&|c| c.is_ascii_digit(), 2).parse().ok());

    let text = match (&argument.value, rest, precision) {
        (Value::Text(text), "" | "s", None) => text.to_string(),
        (Value::None, "", None) => "None".into(),
        (Value::Bool(truth), "", None) => if *truth { "True" } else { "False" }.into(),
        (Value::Number(x, NumberType::Int), "d", None) => x.to_string(),
        (Value::Number(x, NumberType::Int | NumberType::Fraction), "", None) => x.to_string(),
        (Value::Number(x, _), "" | "g" | "f", _) => {
            let x = x.to_f64().ok_or_else(unsupported)?;
            // Outside this range Python turns to exponents.
            let moderate = x == 0.0 || (1e-4..999_999.0).contains(&x.abs());
            match (rest, precision) {
                ("f", _) => format!("{x:.*}", precision.unwrap_or(6)),
                ("", None) if moderate => format!("{x:?}"),
                ("g", None) if moderate => format!("{x:.5e}").parse::<f64>().map_err(|_| unsupported())?.to_string(),
                _ => return Err(unsupported()),
            }
        }
        (Value::Text(_) | Value::Number(..), ..) => return Err(unsupported()),
        _ => return Err(argument.expected("a number or a string", "only those can be put into a string")),
    };

    let is_number = matches!(argument.value, Value::Number(..));
    let (sign, digits) = match text.strip_prefix('-') {
        Some(digits) if is_number => ("-", digits),
        _ => (if is_number { plus } else { "" }, text.as_str()),
    };
    let fill = [fill, zero, " "].into_iter().find(|fill| !fill.is_empty()).unwrap_or(" ");
    let padding = fill.repeat(width.saturating_sub(sign.len() + digits.chars().count()));
    Ok(match align {
        "" if is_number && !zero.is_empty() => [sign, &padding, digits].concat(),
        "" if is_number => [&padding, sign, digits].concat(),
        ">" => [&padding, sign, digits].concat(),
        _ => [sign, digits, &padding].concat(),
    })
}

fn mismatch(span: &Span) -> Mistake {
    Mistake::new(span, "the placeholders in the string do not match the values", "give one value for each placeholder")
}

/// Appends a piece, and pays for it.
pub fn append(out: &mut String, piece: &str, span: &Span, steps: &mut Steps) -> Parsed<()> {
    out.push_str(piece);
    steps.take(piece.len(), span)
}

/// `template % values`
pub fn percent(template: &str, values: &Located, span: &Span, steps: &mut Steps) -> Parsed<Value> {
    let values = if matches!(values.value, Value::Tuple(_)) { values.iterate(steps)? } else { vec![values.clone()] };
    let (mut values, mut out, mut rest) = (values.into_iter(), String::new(), template);
    while let Some((literal, after)) = rest.split_once('%') {
        let end = after.find(|c: char| c.is_ascii_alphabetic() || c == '%').ok_or_else(|| mismatch(span))?;
        let (flags, code) = (&after[..end], &after[end..=end]);
        let mut next = || values.next().ok_or_else(|| mismatch(span));
        let piece = match code {
            "%" => "%".into(),
            "d" | "i" => formatted(&Value::int(next()?.rational()?.to_integer()).at(span), &format!("{flags}d"))?,
            "s" => formatted(&Value::Text(formatted(&next()?, "")?.into()).at(span), &format!(">{flags}"))?,
            _ => formatted(&next()?, &after[..=end])?,
        };
        append(&mut out, &[literal, &piece].concat(), span, steps)?;
        rest = &after[end + 1..];
    }
    if values.next().is_some() { Err(mismatch(span)) } else { steps.text(&(out + rest), span) }
}

/// `template.format(…)`
pub fn method(template: &str, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let (span, mut out, mut rest, mut automatic) = (&call.span, String::new(), template, call.positional.iter());
    while let Some(start) = rest.find(['{', '}']) {
        out.push_str(&rest[..start]);
        let (brace, after) = (&rest[start..=start], &rest[start + 1..]);
        if let Some(after) = after.strip_prefix(brace) {
            out.push_str(brace);
            rest = after;
            continue;
        }
        let (placeholder, after) = after.split_once('}').filter(|_| brace == "{").ok_or_else(|| mismatch(span))?;
        let (name, spec) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        let value = match name.parse::<usize>() {
            Ok(index) => call.positional.get(index),
            Err(_) if name.is_empty() => automatic.next(),
            Err(_) => call.keywords.iter().find(|keyword| keyword.0 == name).map(|keyword| &keyword.2),
        };
        append(&mut out, &formatted(value.ok_or_else(|| mismatch(span))?, spec)?, span, steps)?;
        rest = after;
    }
    steps.take(template.len(), span)?;
    steps.text(&(out + rest), span)
}
