//! Works out the value of an expression.

use itertools::Itertools;
use ruff_python_ast::{self as ast, BoolOp, Comprehension, ConversionFlag, Expr, InterpolatedStringElement, UnaryOp};
use rustc_hash::FxHashMap;

use super::builtins::{self, FUNCTIONS};
use super::call::Call;
use super::dialect::Function;
use super::syntax::span;
use super::value::{Located, NumberType, Steps, Value, too_large};
use super::{format, operators};
use crate::group::rational;
use crate::limits;
use crate::parse::source::{Mistake, Parsed, Span};
use crate::parse::suggest::nearest;

pub struct Evaluator<'a> {
    text: &'a str,
    added: &'a [Function],
    steps: &'a mut Steps,
    variables: FxHashMap<&'a str, Value>,
    /// What each assignment replaced, so that a comprehension can undo its own.
    shadowed: Vec<(&'a str, Option<Value>)>,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(text: &'a str, added: &'a [Function], steps: &'a mut Steps) -> Self {
        Self { text, added, steps, variables: FxHashMap::default(), shadowed: Vec::new(), depth: 0 }
    }

    pub fn define(&mut self, name: &'a str, value: Value) {
        self.shadowed.push((name, self.variables.insert(name, value)));
    }

    pub fn bind(&mut self, target: &'a Expr, value: Located) -> Parsed<()> {
        let targets = match target {
            Expr::Name(name) => {
                self.define(&name.id, value.value);
                return Ok(());
            }
            Expr::Tuple(tuple) => &tuple.elts,
            Expr::List(list) => &list.elts,
            _ => return Err(Mistake::new(&span(target), "only names can be assigned to", "use a plain name")),
        };
        let items = value.iterate(self.steps)?;
        if items.len() != targets.len() {
            let what = format!("{} names for {} values", targets.len(), items.len());
            return Err(Mistake::new(&span(target), what, "write one name for each value"));
        }
        targets.iter().zip(items).try_for_each(|(target, item)| self.bind(target, item))
    }

    fn nested<T>(&mut self, at: &Span, work: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.steps.take(1, at)?;
        if self.depth >= 2 * limits::NESTING {
            return Err(Mistake::limit(at, "operations are nested too deeply", 2 * limits::NESTING));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub fn argument(&mut self, expression: &'a Expr) -> Parsed<Located> {
        let at = span(expression);
        Ok(self.nested(&at, |this| this.value(expression, &at))?.at(&at))
    }

    fn value(&mut self, expression: &'a Expr, at: &Span) -> Parsed<Value> {
        match expression {
            Expr::NoneLiteral(_) => Ok(Value::None),
            Expr::BooleanLiteral(literal) => Ok(Value::Bool(literal.value)),
            Expr::NumberLiteral(literal) => self.number(&literal.value, at),
            Expr::StringLiteral(literal) => self.steps.text(literal.value.to_str(), at),
            Expr::FString(string) => self.f_string(string, at),
            Expr::Name(name) => self.variable(&name.id, at),
            Expr::List(ast::ExprList { elts, .. }) => self.items(elts).and_then(|items| self.list(items, at)),
            Expr::Tuple(tuple) => {
                self.items(&tuple.elts).and_then(|items| self.steps.items(items, at)).map(Value::Tuple)
            }
            Expr::Set(set) => self.items(&set.elts).and_then(|items| self.steps.set(items, at)),
            Expr::Dict(dict) => self.dict(dict, at),
            Expr::ListComp(ast::ExprListComp { elt, generators, .. })
            | Expr::Generator(ast::ExprGenerator { elt, generators, .. }) => {
                self.comprehension(&[elt], generators).and_then(|items| self.list(items, at))
            }
            Expr::SetComp(set) => self.comprehension(&[&set.elt], &set.generators).and_then(|i| self.steps.set(i, at)),
            Expr::DictComp(ast::ExprDictComp { key: Some(key), value, generators, .. }) => {
                let items = self.comprehension(&[key, value], generators)?;
                self.steps.dict(items.into_iter().tuples().collect(), at)
            }
            Expr::UnaryOp(unary) => self.unary(unary, at),
            Expr::BinOp(binary) => {
                let (left, right) = (self.argument(&binary.left)?, self.argument(&binary.right)?);
                operators::binary(&left, binary.op, &right, at, self.steps)
            }
            Expr::BoolOp(chain) => self.boolean(chain),
            Expr::Compare(chain) => self.comparison(chain),
            Expr::If(choice) => {
                let branch = if self.argument(&choice.test)?.value.is_true() { &choice.body } else { &choice.orelse };
                Ok(self.argument(branch)?.value)
            }
            Expr::Subscript(subscript) => self.subscript(subscript, at),
            Expr::Call(call) => self.call(call, at),
            Expr::EllipsisLiteral(_) => {
                Err(Mistake::new(at, "`...` stands for items left out", "write them, or remove it"))
            }
            _ => Err(Mistake::new(
                at,
                "this kind of Python expression is not supported",
                "use numbers, strings, lists, dictionaries, arithmetic, comprehensions and calls",
            )),
        }
    }

    fn list(&mut self, items: Vec<Located>, at: &Span) -> Parsed<Value> {
        self.steps.items(items, at).map(Value::List)
    }

    fn number(&self, literal: &ast::Number, at: &Span) -> Parsed<Value> {
        let (value, kind) = match literal {
            ast::Number::Int(int) => (int.as_i64().map(|n| i128::from(n).into()), NumberType::Int),
            // From the text, since the parser has rounded it.
            ast::Number::Float(_) => (rational::parse(&self.text[at.clone()]).ok(), NumberType::Float),
            ast::Number::Complex { .. } => return Err(Mistake::new(at, "a charge cannot be complex", "remove the j")),
        };
        Value::number(value.ok_or_else(|| too_large(at))?, kind, at)
    }

    fn functions(&self) -> impl Iterator<Item = &'static str> {
        self.added.iter().map(|(name, _)| *name).chain(FUNCTIONS.iter().copied())
    }

    fn variable(&self, name: &str, at: &Span) -> Parsed<Value> {
        let builtin = || self.functions().find(|known| *known == name).map(Value::Function);
        self.variables.get(name).cloned().or_else(builtin).ok_or_else(|| {
            let known = self
                .functions()
                .map(|name| name as &str)
                .chain(["True", "False", "None"])
                .chain(self.variables.keys().copied());
            let help = match nearest(name, known).filter(|_| name.chars().count() > 1) {
                Some(near) => format!("write `{near}`"),
                None => format!("if it is text, put it in quotes; the functions are {}", self.functions().join(", ")),
            };
            Mistake::new(at, format!("`{name}` is not defined"), help)
        })
    }

    /// The values, with `*` unpacked.
    fn items(&mut self, expressions: &'a [Expr]) -> Parsed<Vec<Located>> {
        let mut items = Vec::with_capacity(expressions.len());
        for expression in expressions {
            match expression {
                Expr::Starred(starred) => items.extend(self.argument(&starred.value)?.iterate(self.steps)?),
                _ => items.push(self.argument(expression)?),
            }
        }
        Ok(items)
    }

    fn dict(&mut self, dict: &'a ast::ExprDict, at: &Span) -> Parsed<Value> {
        let mut entries = Vec::new();
        for item in &dict.items {
            let value = self.argument(&item.value)?;
            self.steps.take(value.value.size(), at)?;
            match &item.key {
                Some(key) => entries.push((self.argument(key)?, value)),
                None => entries.extend(value.entries()?.map(|(key, value)| (key.clone(), value.clone()))),
            }
        }
        self.steps.dict(entries, at)
    }

    fn comprehension(&mut self, elements: &[&'a Expr], clauses: &'a [Comprehension]) -> Parsed<Vec<Located>> {
        let Some((clause, inner)) = clauses.split_first() else {
            return elements.iter().map(|element| self.argument(element)).collect();
        };
        let (mut results, outer) = (Vec::new(), self.shadowed.len());
        for item in self.argument(&clause.iter)?.iterate(self.steps)? {
            self.bind(&clause.target, item)?;
            let passes = clause.ifs.iter().try_fold(true, |all, test| Ok(all && self.argument(test)?.value.is_true()));
            if passes? {
                results.extend(self.nested(&span(clause), |this| this.comprehension(elements, inner))?);
            }
            for (name, before) in self.shadowed.drain(outer..).rev() {
                match before {
                    Some(value) => self.variables.insert(name, value),
                    None => self.variables.remove(name),
                };
            }
        }
        Ok(results)
    }

    fn unary(&mut self, unary: &'a ast::ExprUnaryOp, at: &Span) -> Parsed<Value> {
        let operand = self.argument(&unary.operand)?;
        match (unary.op, operand.value.as_number()) {
            (UnaryOp::Not, _) => Ok(Value::Bool(!operand.value.is_true())),
            (UnaryOp::UAdd, Some((x, kind))) => Ok(Value::Number(x, kind)),
            (UnaryOp::USub, Some((x, kind))) => Ok(Value::Number(-x, kind)),
            (UnaryOp::Invert, _) => Err(Mistake::new(at, "`~` is not supported", "write - for a negative number")),
            (_, None) => Err(operand.expected("a number", "a sign goes before a number")),
        }
    }

    fn boolean(&mut self, chain: &'a ast::ExprBoolOp) -> Parsed<Value> {
        let mut last = Value::None;
        for operand in &chain.values {
            last = self.argument(operand)?.value;
            if last.is_true() == (chain.op == BoolOp::Or) {
                break;
            }
        }
        Ok(last)
    }

    fn comparison(&mut self, chain: &'a ast::ExprCompare) -> Parsed<Value> {
        let mut left = self.argument(&chain.left)?;
        for (&op, right) in chain.ops.iter().zip(&chain.comparators) {
            let right = self.argument(right)?;
            if !operators::compare(&left, op, &right, self.steps)? {
                return Ok(Value::Bool(false));
            }
            left = right;
        }
        Ok(Value::Bool(true))
    }

    fn subscript(&mut self, subscript: &'a ast::ExprSubscript, at: &Span) -> Parsed<Value> {
        let container = self.argument(&subscript.value)?;
        let Expr::Slice(slice) = &*subscript.slice else {
            let key = self.argument(&subscript.slice)?;
            return operators::index(&container, &key, self.steps);
        };
        let mut bound = |given: &'a Option<Box<Expr>>| given.as_ref().map(|e| self.argument(e)?.integer()).transpose();
        let bounds = [bound(&slice.lower)?, bound(&slice.upper)?, bound(&slice.step)?];
        operators::slice(&container, bounds, at, self.steps)
    }

    fn call(&mut self, call: &'a ast::ExprCall, at: &Span) -> Parsed<Value> {
        let (callee, method) = match &*call.func {
            Expr::Attribute(attribute) => (self.argument(&attribute.value)?, Some(attribute.attr.as_str())),
            function => (self.argument(function)?, None),
        };
        let name = match (method, &callee.value) {
            (Some(name), _) | (None, &Value::Function(name)) => name,
            _ => return Err(callee.expected("a function", "a comma may be missing after it")),
        };
        let positional = self.items(&call.arguments.args)?;
        let mut keywords = Vec::new();
        for keyword in &call.arguments.keywords {
            let value = self.argument(&keyword.value)?;
            self.steps.take(value.value.size(), at)?;
            let Some(name) = &keyword.arg else {
                for (key, value) in value.entries()? {
                    keywords.push((key.text()?.into(), key.span.clone(), value.clone()));
                }
                continue;
            };
            keywords.push((name.to_string(), span(name), value));
        }
        let call = Call { name: name.into(), span: at.clone(), positional, keywords };
        match (method, self.added.iter().find(|(known, _)| *known == name)) {
            (Some(_), _) => builtins::method(&callee, &call, self.steps),
            (None, Some((_, function))) => {
                self.steps.take(call.positional.iter().map(|argument| argument.value.size()).sum(), at)?;
                function(&call, self.steps)
            }
            (None, None) => builtins::function(name, &call, self.steps),
        }
    }

    fn f_string(&mut self, string: &'a ast::ExprFString, at: &Span) -> Parsed<Value> {
        let mut out = String::new();
        for part in &string.value {
            match part {
                ast::FStringPart::Literal(literal) => out.push_str(literal),
                ast::FStringPart::FString(inner) => out += &self.interpolate(&inner.elements, at)?,
            }
        }
        self.steps.text(&out, at)
    }

    fn interpolate(&mut self, elements: &'a [InterpolatedStringElement], at: &Span) -> Parsed<String> {
        let mut out = String::new();
        for element in elements {
            let piece = match element {
                InterpolatedStringElement::Literal(literal) => literal.value.to_string(),
                InterpolatedStringElement::Interpolation(field) => {
                    if field.debug_text.is_some() || field.conversion != ConversionFlag::None {
                        return Err(Mistake::new(&span(field), "`=` and `!` are not supported here", "write {value}"));
                    }
                    let spec = field.format_spec.as_ref().map(|spec| self.interpolate(&spec.elements, at));
                    format::formatted(&self.argument(&field.expression)?, &spec.transpose()?.unwrap_or_default())?
                }
            };
            format::append(&mut out, &piece, at, self.steps)?;
        }
        Ok(out)
    }
}
