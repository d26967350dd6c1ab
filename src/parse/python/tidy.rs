//! Undoes what pasting from a PDF does to Python code.

use crate::parse::source::{Mistake, Parsed, straightened};

const CURLY_SINGLE: [char; 2] = ['‘', '’'];
const CURLY_DOUBLE: [char; 3] = ['“', '”', '„'];

/// The text with straight quotes, ASCII minus signs and spaces, and without indentation that opens no block.
/// Characters are replaced one for one, so lines and columns stay what the user sees.
pub fn tidy(text: &str) -> Parsed<String> {
    let mut out = String::with_capacity(text.len());
    let (mut rest, mut depth, mut last_code) = (text, 0usize, '\n');
    while let Some(c) = rest.chars().next() {
        let at = text.len() - rest.len();
        let mut length = c.len_utf8();
        match c {
            '#' => {
                length = rest.find('\n').unwrap_or(rest.len());
                out.push_str(&rest[..length]);
            }
            '\'' | '"' => {
                length = straight_string(rest, c);
                out.push_str(&rest[..length]);
            }
            _ if CURLY_SINGLE.contains(&c) || CURLY_DOUBLE.contains(&c) => {
                let unclosed = || Mistake::character(at, c, "put the text between straight quotes, ' or \"");
                let (inner, whole) = curly_string(rest, c).ok_or_else(unclosed)?;
                out.extend(["\"", inner, "\""]);
                length = whole;
            }
            '…' => return Err(Mistake::character(at, c, "it stands for items left out: write them, or remove it")),
            '–' | '—' => return Err(Mistake::character(at, c, "if it is a minus sign, write -")),
            _ => {
                let c = straightened(c);
                match c {
                    '(' | '[' | '{' => depth += 1,
                    ')' | ']' | '}' => depth = depth.saturating_sub(1),
                    _ => {}
                }
                let is_blank = |c: char| matches!(c, ' ' | '\t');
                let indents = || out.trim_end_matches(is_blank).chars().next_back().is_none_or(|c| c == '\n');
                let ends_blanks = || !rest[length..].starts_with(|next| is_blank(straightened(next)));
                // A form feed sets Python's count of the indentation back to zero.
                let resets = depth == 0 && last_code != ':' && is_blank(c) && ends_blanks() && indents();
                out.push(if resets { '\x0C' } else { c });
            }
        }
        if c != '#' && !c.is_whitespace() {
            last_code = c;
        }
        rest = &rest[length..];
    }
    Ok(out)
}

/// The length of the string literal that starts here, or of the rest of its line if it is not closed.
fn straight_string(text: &str, quote: char) -> usize {
    let opening = if text.chars().take(3).eq([quote; 3]) { &text[..3] } else { &text[..1] };
    let mut chars = text.char_indices().skip(opening.len());
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '\n' if opening.len() == 1 => return at,
            _ if text[at..].starts_with(opening) => return at + opening.len(),
            _ => {}
        }
    }
    text.len()
}

/// The content and the length of a string in curly quotes. A `’` that no punctuation follows is a prime.
fn curly_string(text: &str, opening: char) -> Option<(&str, usize)> {
    let single = CURLY_SINGLE.contains(&opening);
    let inside = text.char_indices().skip(1).take_while(|(_, c)| !matches!(c, '\n' | '"' | '\\'));
    let mut closings = inside.filter(|(_, c)| if single { CURLY_SINGLE.contains(c) } else { CURLY_DOUBLE.contains(c) });
    let (at, closing) = closings.find(|(at, c)| {
        let next = text[at + c.len_utf8()..].chars().next();
        !single || next.is_none_or(|next| next.is_whitespace() || ",:.)]}+*%".contains(next))
    })?;
    Some((&text[opening.len_utf8()..at], at + closing.len_utf8()))
}
