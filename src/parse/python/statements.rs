//! Goes through the statements of a file.

use ruff_python_ast::{Expr, Stmt};

use super::dialect::Dialect;
use super::eval::Evaluator;
use super::syntax::{self, span};
use super::value::{Located, Steps, Value};
use crate::parse::source::{Mistake, Parsed};

/// The values of the file's expression statements.
pub fn evaluate(text: &str, dialect: &Dialect, steps: &mut Steps) -> Parsed<Vec<Located>> {
    let module = syntax::parse(text, dialect.syntax_help)?;
    let mut evaluator = Evaluator::new(text, dialect.functions, steps);
    let mut values = Vec::new();
    for statement in &module.body {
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
                return Err(Mistake::new(&span(statement), "only `fractions` can be imported", dialect.import_help));
            }
            _ => {
                return Err(Mistake::new(
                    &span(statement),
                    "this kind of statement is not supported",
                    dialect.statement_help,
                ));
            }
        }
    }
    Ok(values)
}
