//! The methods of strings and dictionaries.

use itertools::Itertools;

use super::call::Call;
use super::steps::Steps;
use super::value::CollectionType::{self, Dict, DictItems, DictKeys, DictValues, List};
use super::value::{Items, Located, Value};
use super::{numbers, template};
use crate::parse::source::{Mistake, Parsed};

pub fn call(receiver: &Located, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let is_dict = receiver.value.kind() == Some(Dict);
    match (&receiver.value, call.name.as_str()) {
        (Value::FractionsModule, "Fraction") => numbers::fraction(call, steps),
        (Value::Text(text), "format") => template::method(text, call, steps),
        (Value::Text(text), "upper") => call.bind([], []).and_then(|_| steps.text(&text.to_uppercase(), &call.span)),
        (Value::Text(text), "lower") => call.bind([], []).and_then(|_| steps.text(&text.to_lowercase(), &call.span)),
        (Value::Text(text), "join") => join(text, call, steps),
        (Value::Text(text), "split") => split(text, call, steps),
        (_, "keys") if is_dict => view(receiver, DictKeys, call, steps),
        (_, "values") if is_dict => view(receiver, DictValues, call, steps),
        (_, "items") if is_dict => view(receiver, DictItems, call, steps),
        (value, name) => Err(Mistake::new(
            &call.span,
            format!("the method `{name}` of {} is not supported", value.describe()),
            "strings have format, join, split, upper and lower; dictionaries have items, keys and values",
        )),
    }
}

fn join(separator: &str, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let items = steps.sequence(call.only()?)?;
    steps.take(items.len().saturating_mul(separator.len()), &call.span)?;
    let parts: Vec<_> = items.iter().map(Located::text).try_collect()?;
    steps.text(&parts.join(separator), &call.span)
}

fn split(text: &str, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let span = &call.span;
    steps.take(text.len(), span)?;
    // Python counts the four ASCII separators as white space.
    let is_space = |c: char| c.is_whitespace() || ('\x1C'..='\x1F').contains(&c);
    let parts = match call.bind([], ["sep"])?.1[0].map(Located::text).transpose()? {
        Some("") => return Err(Mistake::new(span, "the separator is empty", "for the characters, write list(…)")),
        Some(separator) => text.split(separator).collect_vec(),
        None => text.split(is_space).filter(|part| !part.is_empty()).collect(),
    };
    let list = parts.into_iter().map(|part| Value::Text(part.into()).at(span)).collect();
    steps.collect(List, Items::ordered(list), span)
}

fn view(dict: &Located, kind: CollectionType, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    call.bind([], [])?;
    let dict = dict.dict()?;
    let item = |(key, value): (&Located, &Located)| match kind {
        DictKeys => Ok(key.clone()),
        DictValues => Ok(value.clone()),
        _ => steps.tuple(vec![key.clone(), value.clone()], &call.span),
    };
    let list = dict.entries().map(item).try_collect()?;
    steps.collect(kind, Items { list, ordered: dict.items.ordered }, &call.span)
}
