//! From text to a syntax tree of bounded depth.

use ruff_python_ast::ModModule;
use ruff_python_ast::token::TokenKind;
use ruff_python_parser::{Mode, lexer, parse_module};
use ruff_text_size::Ranged;

use crate::limits;
use crate::parse::source::{Mistake, Parsed, Span};

pub fn span(node: &impl Ranged) -> Span {
    node.range().start().to_usize()..node.range().end().to_usize()
}

/// `example` is the help for text that is not Python.
pub fn parse(text: &str, example: &str) -> Parsed<ModModule> {
    if let Some(excess) = nesting_problem(text) {
        return Err(excess.at(&place_of(excess, text)));
    }
    let module = parse_module(text).map_err(|error| {
        let at = span(&error.location);
        match text.get(at.start..).and_then(|rest| rest.chars().next()) {
            Some(c) if !c.is_ascii() && !c.is_alphabetic() => Mistake::character(at.start, c, "type it again in ASCII"),
            _ => Mistake::new(&at, format!("this is not valid Python: {}", error.error), example),
        }
    })?;
    Ok(module.into_syntax())
}

/// The lexer does not tell positions, so this finds the shortest start of the text that has the problem.
fn place_of(excess: Excess, text: &str) -> Span {
    let (mut fine, mut bad) = (0, text.len());
    while bad - fine > 1 {
        let middle = fine.midpoint(bad);
        match nesting_problem(&text[..text.floor_char_boundary(middle)]) {
            Some(found) if found == excess => bad = middle,
            _ => fine = middle,
        }
    }
    fine..bad
}

#[derive(Clone, Copy, PartialEq)]
enum Excess {
    Brackets,
    Tokens,
    Function,
}

impl Excess {
    fn at(self, span: &Span) -> Mistake {
        match self {
            Self::Brackets => Mistake::limit(span, "brackets are nested too deeply", limits::NESTING),
            Self::Tokens => {
                Mistake::limit(span, "this expression is too long", format!("{} tokens", limits::EXPRESSION_TOKENS))
            }
            Self::Function => Mistake::new(span, "`lambda` and `yield` are not supported", "use a comprehension"),
        }
    }
}

/// Bounds the depth of the syntax tree before it is built, since even dropping a deep tree overflows the stack.
/// Only brackets, `lambda` and `yield` let the depth grow across a comma.
fn nesting_problem(text: &str) -> Option<Excess> {
    let mut lexer = lexer::lex(text, Mode::Module);
    let (mut open, mut tokens) = (Vec::new(), 0);
    loop {
        match lexer.next_token() {
            TokenKind::EndOfFile => return None,
            TokenKind::Lambda | TokenKind::Yield => return Some(Excess::Function),
            TokenKind::Comment | TokenKind::NonLogicalNewline => {}
            TokenKind::Lpar | TokenKind::Lsqb | TokenKind::Lbrace => {
                tokens += 1;
                open.push(tokens);
            }
            TokenKind::Rpar | TokenKind::Rsqb | TokenKind::Rbrace => tokens = open.pop().unwrap_or(tokens),
            TokenKind::Comma | TokenKind::Newline => tokens = open.last().copied().unwrap_or(0),
            _ => tokens += 1,
        }
        if open.len() > limits::NESTING {
            return Some(Excess::Brackets);
        }
        if tokens > limits::EXPRESSION_TOKENS {
            return Some(Excess::Tokens);
        }
    }
}
