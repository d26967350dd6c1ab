//! Strings with placeholders: `%` and `.format`.

use super::call::Call;
use super::format::formatted;
use super::steps::Steps;
use super::value::{CollectionType, Located, NumberType, Value};
use crate::parse::source::{Mistake, Parsed, Span};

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
    let is_tuple = values.value.kind() == Some(CollectionType::Tuple);
    let mut values = if is_tuple { steps.sequence(values)? } else { vec![values.clone()] }.into_iter();
    let (mut out, mut rest) = (String::new(), template);
    while let Some((literal, after)) = rest.split_once('%') {
        let end = after.find(|c: char| c.is_ascii_alphabetic() || c == '%').ok_or_else(|| mismatch(span))?;
        let piece = match after.split_at(end) {
            ("", code) if code.starts_with('%') => "%".into(),
            (flags, code) => converted(&values.next().ok_or_else(|| mismatch(span))?, flags, &code[..1], span)?,
        };
        append(&mut out, &[literal, &piece].concat(), span, steps)?;
        rest = &after[end + 1..];
    }
    if values.next().is_some() { Err(mismatch(span)) } else { steps.text(&(out + rest), span) }
}

/// What the placeholder `%{flags}{code}` makes of a value.
fn converted(given: &Located, flags: &str, code: &str, span: &Span) -> Parsed<String> {
    let number = || given.value.as_number().map_or_else(|| given.rational(), |(x, _)| Ok(x));
    let has_other_flags = !flags.chars().all(|c| c.is_ascii_digit() || matches!(c, '+' | '.'));
    let (value, specification) = match code {
        "d" | "i" if !has_other_flags => (Value::int(number()?.to_integer()), format!("{flags}d")),
        "f" | "g" if !has_other_flags => (Value::Number(number()?, NumberType::Float), format!("{flags}{code}")),
        // A string is padded with spaces, whatever the flags say.
        "s" if !has_other_flags => {
            (Value::Text(formatted(given, "")?.into()), format!(">{}", flags.trim_start_matches(['+', '0'])))
        }
        _ => {
            let what = format!("the placeholder `%{flags}{code}` is not supported");
            return Err(Mistake::new(span, what, "use one such as %s, %d, %+d, %02d, %.1f or %g"));
        }
    };
    formatted(&value.at(&given.span), &specification)
}

/// `template.format(…)`
pub fn method(template: &str, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    call.check_keywords_differ()?;
    let (span, mut out, mut rest) = (&call.span, String::new(), template);
    let mut numbering = Numbering::Undecided;
    while let Some(start) = rest.find(['{', '}']) {
        out.push_str(&rest[..start]);
        let (brace, after) = (&rest[start..=start], &rest[start + 1..]);
        if let Some(after) = after.strip_prefix(brace) {
            out.push_str(brace);
            rest = after;
            continue;
        }
        let closed = after.split_once('}').filter(|(inside, _)| brace == "{" && !inside.contains('{'));
        let (placeholder, after) = closed.ok_or_else(|| mismatch(span))?;
        let (name, specification) = placeholder.split_once(':').unwrap_or((placeholder, ""));
        let value = numbering.argument(name, call).ok_or_else(|| mismatch(span))?;
        append(&mut out, &formatted(value, specification)?, span, steps)?;
        rest = after;
    }
    steps.take(template.len(), span)?;
    steps.text(&(out + rest), span)
}

/// A template has either `{}` or `{0}`, never both.
#[derive(Clone, Copy)]
enum Numbering {
    Undecided,
    Automatic { next: usize },
    Manual,
}

impl Numbering {
    fn argument<'a>(&mut self, name: &str, call: &'a Call) -> Option<&'a Located> {
        if !name.chars().all(char::is_numeric) {
            // These would ask for an attribute, an item or a conversion.
            let keyword = call.keywords.iter().find(|keyword| keyword.name == name && !name.contains(['.', '[', '!']));
            return keyword.map(|keyword| &keyword.value);
        }
        let index;
        (*self, index) = match (*self, name) {
            (Self::Undecided, "") => (Self::Automatic { next: 1 }, 0),
            (Self::Automatic { next }, "") => (Self::Automatic { next: next + 1 }, next),
            (Self::Undecided | Self::Manual, _) => (Self::Manual, name.parse().ok()?),
            (Self::Automatic { .. }, _) => return None,
        };
        call.positional.get(index)
    }
}
