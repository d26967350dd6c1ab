//! Input files as text, and messages that point into them.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::{Error, Result};

/// Bytes of a [`Source`].
pub type Span = Range<usize>;

/// What is wrong at some place, and what to write instead.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub span: Span,
    pub what: String,
    pub help: String,
    pub past_limit: bool,
}

/// What was read from a file, or the mistake that stood in the way.
pub type Parsed<T> = Result<T, Mistake>;

impl Mistake {
    pub fn new(span: &Span, what: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span: span.clone(), what: what.into(), help: help.into(), past_limit: false }
    }

    pub fn limit(span: &Span, what: &str, limit: impl std::fmt::Display) -> Self {
        Self { past_limit: true, ..Self::new(span, what, format!("the limit is {limit}")) }
    }

    /// A character that has no meaning where it stands.
    pub fn character(at: usize, c: char, help: &str) -> Self {
        let span = at..at + c.len_utf8();
        let name = match c {
            UNDECODED => return Self::new(&span, "this byte is not UTF-8", "save the file as UTF-8"),
            '…' => " (an ellipsis)",
            '–' | '—' => " (a dash)",
            '‘' | '’' | '“' | '”' | '„' => " (a curly quote)",
            _ => "",
        };
        Self::new(&span, format!("unexpected character `{}`, U+{:04X}{name}", c.escape_debug(), u32::from(c)), help)
    }
}

/// Stands for a byte of some legacy encoding. That is harmless in a comment, and an error anywhere else.
pub const UNDECODED: char = char::REPLACEMENT_CHARACTER;

/// A file's text in NFC with `\n` line ends. NFKC would merge `ϕ` and `φ`.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn decode(name: &str, bytes: &[u8], limit: usize) -> Result<Self> {
        if bytes.len() > limit {
            return Err(Error::Limit(format!("{name} is too large; the limit is {} MiB", limit >> 20)));
        }
        let (text, ..) = encoding(bytes).decode(bytes);
        if text.contains('\0') {
            return Err(Error::Input(format!("{name} is not a text file in UTF-8 or UTF-16; save it as UTF-8")));
        }
        let mut text = if text.is_ascii() || is_nfc(&text) { text.into_owned() } else { text.nfc().collect() };
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Self { name: name.into(), text })
    }

    pub fn error(&self, mistake: &Mistake) -> Error {
        let message = self.render(mistake);
        if mistake.past_limit { Error::Limit(message) } else { Error::Input(message) }
    }

    /// The message with file, line, column and the source line. The caller puts `error: ` or the like before it.
    pub fn render(&self, mistake: &Mistake) -> String {
        let start = self.text.floor_char_boundary(mistake.span.start);
        let line_end = self.text[start..].find('\n').map_or(self.text.len(), |length| start + length);
        let span = start..self.text.floor_char_boundary(mistake.span.end.clamp(start, line_end));
        let snippet = Snippet::source(&self.text).path(&self.name).annotation(AnnotationKind::Primary.span(span));
        let title = Level::ERROR.no_name().primary_title(&mistake.what);
        Renderer::plain().render(&[title.element(snippet).element(Level::HELP.message(&mistake.help))])
    }
}

/// UTF-8, unless a byte-order mark, the zero bytes of UTF-16 or a `coding:` comment says otherwise.
fn encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(0) + zeros(1) > bytes.len() / 8 {
        return if zeros(0) > zeros(1) { UTF_16BE } else { UTF_16LE };
    }
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let declared = bytes.split(|byte| b"\r\n".contains(byte)).take(3).find_map(|line| {
        let line = String::from_utf8_lossy(line);
        let label = line.trim_start().strip_prefix('#')?.split_once("coding")?.1.strip_prefix([':', '='])?;
        let label = label.split_whitespace().next()?;
        Encoding::for_label(label.as_bytes()).or(Encoding::for_label(label.replace(['-', '_'], "").as_bytes()))
    });
    declared.filter(|encoding| encoding.is_ascii_compatible()).unwrap_or(UTF_8)
}

/// The ASCII character that a typographic one stands for in pasted text.
pub fn straightened(c: char) -> char {
    match c {
        '−' | '‐' | '‑' => '-',
        '’' => '\'',
        '\u{200B}' | '\u{FEFF}' => ' ',
        _ if c.is_whitespace() && !c.is_ascii() => ' ',
        _ => c,
    }
}

/// A symbol or name in the form in which it is compared and printed.
pub fn normalise(name: &str) -> String {
    if name.is_ascii() { name.into() } else { name.nfc().map(straightened).collect() }
}
