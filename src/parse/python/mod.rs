//! The part of Python that model files use. It is parsed by Ruff's parser and worked out here; nothing is executed.

mod builtins;
mod eval;
mod format;
mod operators;
mod tidy;
mod value;

use ruff_python_ast::token::TokenKind;
use ruff_python_ast::{Expr, Stmt};
use ruff_python_parser::{Mode, lexer, parse_module};
use ruff_text_size::Ranged;

pub use builtins::Call;
pub use tidy::tidy;
pub use value::{Argument, Steps, Value};

use super::source::{Mistake, Span};
use crate::limits;
use eval::Evaluator;

pub type Outcome<T> = Result<T, Mistake>;

fn span(node: &impl Ranged) -> Span {
    node.range().start().to_usize()..node.range().end().to_usize()
}

/// The values of the file's expression statements.
pub fn evaluate(text: &str, steps: &mut Steps) -> Outcome<Vec<Argument>> {
    if let Some(excess) = nesting_problem(text) {
        // The lexer does not tell positions, so find the shortest start of the text that has the problem.
        let (mut fine, mut bad) = (0, text.len());
        while bad - fine > 1 {
            let middle = fine.midpoint(bad);
            match nesting_problem(&text[..text.floor_char_boundary(middle)]) {
                Some(found) if found == excess => bad = middle,
                _ => fine = middle,
            }
        }
        return Err(excess.at(&(fine..bad)));
    }
    let module = parse_module(text).map_err(|error| {
        let at = span(&error.location);
        let help = "a model file is a Python list, such as [BSMModel('name', [ScalarField('S', 1, Y=0)])]";
        match text.get(at.start..).and_then(|rest| rest.chars().next()) {
            Some(c) if !c.is_ascii() && !c.is_alphabetic() => Mistake::character(at.start, c, "type it again in ASCII"),
            _ => Mistake::new(&at, format!("this is not valid Python: {}", error.error), help),
        }
    })?;
    let mut evaluator = Evaluator::new(text, steps);
    let mut values = Vec::new();
    for statement in module.suite() {
        match statement {
            Stmt::Expr(docstring) if matches!(*docstring.value, Expr::StringLiteral(_)) => {}
            Stmt::Expr(expression) => values.push(evaluator.argument(&expression.value)?),
            Stmt::Assign(assignment) => {
                let value = evaluator.argument(&assignment.value)?;
                assignment.targets.iter().try_for_each(|target| evaluator.bind(target, value.clone()))?;
            }
            Stmt::Import(import) if import.names.iter().all(|alias| &alias.name == "fractions") => {
                for alias in &import.names {
                    evaluator.define(alias.asname.as_ref().unwrap_or(&alias.name), Value::Function("fractions"));
                }
            }
            Stmt::ImportFrom(import) if import.module.as_ref().is_some_and(|module| module == "fractions") => {
                for name in import.names.iter().filter_map(|alias| alias.asname.as_ref()) {
                    evaluator.define(name, Value::Function("Fraction"));
                }
            }
            Stmt::Import(_) | Stmt::ImportFrom(_) => {
                let help = "remove it: BSMModel, the fields and the symmetries need no import";
                return Err(Mistake::new(&span(statement), "only `fractions` can be imported", help));
            }
            _ => {
                let help = "a model file is never executed; write a list of models, with comprehensions for loops";
                return Err(Mistake::new(&span(statement), "this kind of statement is not supported", help));
            }
        }
    }
    Ok(values)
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
