//! Python values, and the budget for making them.

use std::any::Any;
use std::rc::Rc;

use crate::group::rational::{Rational, within_limit};
use crate::limits;
use crate::parse::source::{Mistake, Parsed, Span};

/// The Python type of a number. It decides how the number is written in a string; the value is always exact.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NumberType {
    Int,
    Fraction,
    Float,
}

/// What a function of the caller's returns. Python code can only pass it around.
pub trait Opaque: Any {
    /// Its kind, for messages: "a …".
    fn describe(&self) -> &'static str;
}

#[derive(Clone)]
pub enum Value {
    None,
    Bool(bool),
    Number(Rational, NumberType),
    Text(Rc<str>),
    List(Rc<Items>),
    Tuple(Rc<Items>),
    /// Keys and values in turn.
    Dict(Rc<Items>),
    Function(&'static str),
    Opaque(Rc<dyn Opaque>),
}

/// A value with the place that it came from.
#[derive(Clone)]
pub struct Located {
    pub value: Value,
    pub span: Span,
}

pub struct Items {
    pub items: Vec<Located>,
    /// Of the whole tree, which bound the work of comparing it and the stack needed to drop it.
    size: usize,
    depth: usize,
}

/// Evaluation steps taken so far.
#[derive(Default)]
pub struct Steps(usize);

impl Steps {
    pub fn take(&mut self, count: usize, span: &Span) -> Parsed<()> {
        self.0 = self.0.saturating_add(count);
        if self.0 > limits::EVALUATION_STEPS {
            let limit = format!("{} evaluation steps", limits::EVALUATION_STEPS);
            return Err(Mistake::limit(span, "this takes too long to work out", limit));
        }
        Ok(())
    }

    pub fn text(&mut self, text: &str, span: &Span) -> Parsed<Value> {
        self.take(text.len(), span)?;
        Ok(Value::Text(text.into()))
    }

    pub fn items(&mut self, items: Vec<Located>, span: &Span) -> Parsed<Rc<Items>> {
        let size = 1 + items.iter().map(|item| item.value.size()).sum::<usize>();
        self.take(size, span)?;
        let depth = 1 + items.iter().filter_map(|item| item.value.items()).map(|inner| inner.depth).max().unwrap_or(0);
        if depth > limits::NESTING {
            return Err(Mistake::limit(span, "lists are nested too deeply", limits::NESTING));
        }
        Ok(Rc::new(Items { items, size, depth }))
    }

    /// A later entry replaces an earlier one with the same key.
    pub fn dict(&mut self, entries: Vec<(Located, Located)>, span: &Span) -> Parsed<Value> {
        let mut items: Vec<Located> = Vec::new();
        for (key, value) in entries {
            self.take(items.len() / 2 * key.value.size(), span)?;
            match items.chunks_mut(2).find(|entry| entry[0].value.equals(&key.value)) {
                Some(entry) => entry[1] = value,
                None => items.extend([key, value]),
            }
        }
        Ok(Value::Dict(self.items(items, span)?))
    }

    /// A set, as a list in the order in which it was written.
    pub fn set(&mut self, items: Vec<Located>, span: &Span) -> Parsed<Value> {
        let keys = self.dict(items.into_iter().map(|item| (item.clone(), item)).collect(), span)?.at(span);
        let items = keys.iterate(self)?;
        Ok(Value::List(self.items(items, span)?))
    }
}

pub fn too_large(span: &Span) -> Mistake {
    Mistake::limit(span, "this number has too many digits", "10¹⁸ for numerators and denominators")
}

impl Value {
    pub fn number(x: Rational, kind: NumberType, span: &Span) -> Parsed<Self> {
        if within_limit(&x) { Ok(Self::Number(x, kind)) } else { Err(too_large(span)) }
    }

    pub fn int(n: i128) -> Self {
        Self::Number(n.into(), NumberType::Int)
    }

    pub fn at(self, span: &Span) -> Located {
        Located { value: self, span: span.clone() }
    }

    /// The caller's object, if this is one of that type.
    pub fn opaque<T: Opaque>(&self) -> Option<Rc<T>> {
        match self {
            Self::Opaque(object) => (object.clone() as Rc<dyn Any>).downcast().ok(),
            _ => None,
        }
    }

    fn items(&self) -> Option<&Items> {
        match self {
            Self::List(items) | Self::Tuple(items) | Self::Dict(items) => Some(items),
            _ => None,
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Text(text) => 1 + text.len(),
            _ => self.items().map_or(1, |items| items.size),
        }
    }

    pub fn as_number(&self) -> Option<(Rational, NumberType)> {
        match *self {
            Self::Number(x, kind) => Some((x, kind)),
            Self::Bool(truth) => Some((i128::from(truth).into(), NumberType::Int)),
            _ => None,
        }
    }

    pub fn is_true(&self) -> bool {
        match self {
            Self::None => false,
            Self::Text(text) => !text.is_empty(),
            _ => {
                self.as_number().is_none_or(|(x, _)| *x.numer() != 0)
                    && self.items().is_none_or(|i| !i.items.is_empty())
            }
        }
    }

    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::None, Self::None) => true,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) | (Self::Tuple(a), Self::Tuple(b)) | (Self::Dict(a), Self::Dict(b)) => {
                a.items.len() == b.items.len() && a.items.iter().zip(&b.items).all(|(x, y)| x.value.equals(&y.value))
            }
            (Self::Opaque(a), Self::Opaque(b)) => Rc::ptr_eq(a, b),
            _ => self.as_number().zip(other.as_number()).is_some_and(|(a, b)| a.0 == b.0),
        }
    }

    pub fn describe(&self) -> &'static str {
        match self {
            Self::None => "None",
            Self::Bool(_) => "a truth value",
            Self::Number(x, _) if x.is_integer() => "an integer",
            Self::Number(..) => "a fraction",
            Self::Text(_) => "a string",
            Self::List(_) => "a list",
            Self::Tuple(_) => "a tuple",
            Self::Dict(_) => "a dictionary",
            Self::Function(_) => "a function",
            Self::Opaque(object) => object.describe(),
        }
    }
}

impl Located {
    pub fn expected(&self, wanted: &str, help: &str) -> Mistake {
        Mistake::new(&self.span, format!("expected {wanted}, found {}", self.value.describe()), help)
    }

    pub fn rational(&self) -> Parsed<Rational> {
        match self.value {
            Value::Number(x, _) => Ok(x),
            _ => Err(self.expected("a number", "write a number such as 1, -2/3 or Fraction(1, 3), without quotes")),
        }
    }

    pub fn integer(&self) -> Parsed<i128> {
        match self.value {
            Value::Number(x, _) if x.is_integer() => Ok(x.to_integer()),
            _ => Err(self.expected("an integer", "write a whole number, without quotes")),
        }
    }

    pub fn text(&self) -> Parsed<&str> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected("a string", "put it in quotes")),
        }
    }

    pub fn truth(&self) -> Parsed<bool> {
        match self.value {
            Value::Bool(truth) => Ok(truth),
            _ => Err(self.expected("True or False", "write True or False, without quotes")),
        }
    }

    pub fn entries(&self) -> Parsed<impl Iterator<Item = (&Located, &Located)>> {
        match &self.value {
            Value::Dict(dict) => Ok(dict.items.chunks(2).map(|entry| (&entry[0], &entry[1]))),
            _ => Err(self.expected("a dictionary", "write it as {'name': value}")),
        }
    }

    /// What a `for` loop would go through.
    pub fn iterate(&self, steps: &mut Steps) -> Parsed<Vec<Located>> {
        let items: Vec<_> = match &self.value {
            Value::List(list) | Value::Tuple(list) => list.items.clone(),
            Value::Dict(dict) => dict.items.iter().step_by(2).cloned().collect(),
            Value::Text(text) => text.chars().map(|c| Value::Text(c.to_string().into()).at(&self.span)).collect(),
            _ => return Err(self.expected("a list", "put square brackets around it, even around a single item")),
        };
        steps.take(items.len(), &self.span)?;
        Ok(items)
    }
}
