//! Goes through the statements of a file.

use ruff_python_ast::{Alias, Expr, Stmt, StmtImportFrom};

use super::dialect::Dialect;
use super::eval::Evaluator;
use super::steps::Steps;
use super::syntax::{self, span};
use super::value::{Located, Value};
use crate::parse::source::{Mistake, Parsed};

/// The values of the file's expression statements.
pub fn evaluate(text: &str, dialect: &Dialect, steps: &mut Steps) -> Parsed<Vec<Located>> {
    let module = syntax::parse(text, dialect.syntax_help)?;
    let mut evaluator = Evaluator::new(text, dialect.functions, steps);
    let mut values = Vec::new();
    for statement in &module.body {
        match statement {
            Stmt::Expr(docstring) if matches!(*docstring.value, Expr::StringLiteral(_)) => {}
            Stmt::Expr(expression) => values.push(evaluator.located(&expression.value)?),
            Stmt::Assign(assignment) => {
                let value = evaluator.located(&assignment.value)?;
                assignment.targets.iter().try_for_each(|target| evaluator.assign(target, value.clone()))?;
            }
            Stmt::Import(import) if import.names.iter().all(|alias| &alias.name == "fractions") => {
                import.names.iter().for_each(|alias| evaluator.define(local_name(alias), Value::FractionsModule));
            }
            Stmt::ImportFrom(import) if imports_fraction(import) => {
                import.names.iter().for_each(|alias| evaluator.define(local_name(alias), Value::Function("Fraction")));
            }
            Stmt::Import(_) | Stmt::ImportFrom(_) => {
                let what = "only `fractions` and its `Fraction` can be imported";
                return Err(Mistake::new(&span(statement), what, dialect.import_help));
            }
            _ => {
                let what = "this kind of statement is not supported";
                return Err(Mistake::new(&span(statement), what, dialect.statement_help));
            }
        }
    }
    Ok(values)
}

fn imports_fraction(import: &StmtImportFrom) -> bool {
    import.level == 0
        && import.module.as_ref().is_some_and(|module| module == "fractions")
        && import.names.iter().all(|alias| matches!(alias.name.as_str(), "Fraction" | "*"))
}

fn local_name(alias: &Alias) -> &str {
    match alias.asname.as_ref().unwrap_or(&alias.name).as_str() {
        "*" => "Fraction",
        name => name,
    }
}
