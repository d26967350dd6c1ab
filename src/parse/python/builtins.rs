//! The functions and methods that are built in.

use itertools::Itertools;
use num_traits::Signed;
use ruff_python_ast::Operator;

use super::call::Call;
use super::value::{Located, NumberType, Steps, Value, too_large};
use super::{format, operators};
use crate::group::rational::{self, BadNumber, Rational};
use crate::parse::source::{Mistake, Parsed, Span};

pub const FUNCTIONS: &[&str] = &[
    "Fraction",
    "abs",
    "chr",
    "dict",
    "enumerate",
    "float",
    "int",
    "len",
    "list",
    "max",
    "min",
    "ord",
    "range",
    "reversed",
    "set",
    "sorted",
    "str",
    "sum",
    "tuple",
    "zip",
];

fn number(argument: &Located) -> Parsed<Rational> {
    let Value::Text(text) = &argument.value else {
        return argument.value.as_number().map_or_else(|| argument.rational(), |(x, _)| Ok(x));
    };
    rational::parse(text).map_err(|bad| match bad {
        BadNumber::TooLarge => too_large(&argument.span),
        BadNumber::Malformed => Mistake::new(&argument.span, "this is not a number", "write it like '-4/3' or '0.5'"),
    })
}

fn tuples(rows: impl Iterator<Item = Vec<Located>>, span: &Span, steps: &mut Steps) -> Parsed<Value> {
    let rows = rows.map(|row| Ok(Value::Tuple(steps.items(row, span)?).at(span))).collect::<Parsed<_>>()?;
    steps.items(rows, span).map(Value::List)
}

pub fn function(name: &str, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let span = &call.span;
    steps.take(call.positional.iter().map(|argument| argument.value.size()).sum(), span)?;
    match name {
        "Fraction" => {
            let ([above], [below]) = call.bind(["numerator"], ["denominator"])?;
            let above = Value::Number(number(above)?, NumberType::Fraction).at(span);
            let below = Value::Number(below.map_or(Ok(1.into()), number)?, NumberType::Fraction).at(span);
            operators::binary(&above, Operator::Div, &below, span, steps)
        }
        "int" => Ok(Value::int(number(call.only()?)?.to_integer())),
        "float" => Ok(Value::Number(number(call.only()?)?, NumberType::Float)),
        "abs" => match call.only()?.value.as_number() {
            Some((x, kind)) => Ok(Value::Number(x.abs(), kind)),
            None => Err(call.only()?.expected("a number", "abs takes one number")),
        },
        "str" => steps.text(&format::formatted(call.only()?, "")?, span),
        "chr" => {
            let c = u32::try_from(call.only()?.integer()?).ok().and_then(char::from_u32);
            let c = c.ok_or_else(|| Mistake::new(span, "no character has this number", "use a Unicode code point"))?;
            steps.text(&c.to_string(), span)
        }
        "ord" => match call.only()?.text()?.chars().exactly_one() {
            Ok(c) => Ok(Value::int(u32::from(c).into())),
            Err(_) => Err(Mistake::new(span, "this is not a single character", "give ord a string of length 1")),
        },
        "range" => {
            let (start, stop, step) = match call.bind(["start"], ["stop", "step"])? {
                ([stop], [None, _]) => (0, stop.integer()?, 1),
                ([start], [Some(stop), step]) => {
                    (start.integer()?, stop.integer()?, step.map_or(Ok(1), Located::integer)?)
                }
            };
            let items = operators::range(start, stop, step, span, steps)?.map(|i| Value::int(i).at(span)).collect();
            steps.items(items, span).map(Value::List)
        }
        "dict" => {
            let mut entries = Vec::new();
            for argument in &call.positional {
                if let Ok(known) = argument.entries() {
                    entries.extend(known.map(|(key, value)| (key.clone(), value.clone())));
                    continue;
                }
                for pair in argument.iterate(steps)? {
                    let entry = pair.iterate(steps)?.into_iter().collect_tuple();
                    entries.push(entry.ok_or_else(|| pair.expected("a pair", "write (key, value)"))?);
                }
            }
            let named =
                call.keywords.iter().map(|(key, at, value)| (Value::Text(key.as_str().into()).at(at), value.clone()));
            steps.dict(entries.into_iter().chain(named).collect(), span)
        }
        _ => sequence_function(name, call, steps),
    }
}

fn sequence_function(name: &str, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let span = &call.span;
    match name {
        "len" => Ok(Value::int(call.only()?.iterate(steps)?.len() as i128)),
        "enumerate" => {
            let ([items], [start]) = call.bind(["iterable"], ["start"])?;
            let numbered = (start.map_or(Ok(0), Located::integer)?..).zip(items.iterate(steps)?);
            tuples(numbered.map(|(i, item)| vec![Value::int(i).at(span), item]), span, steps)
        }
        "zip" => {
            let lists = call.all()?.iter().map(|list| list.iterate(steps)).collect::<Parsed<Vec<_>>>()?;
            let length = lists.iter().map(Vec::len).min().unwrap_or(0);
            tuples((0..length).map(|i| lists.iter().map(|list| list[i].clone()).collect()), span, steps)
        }
        "sum" => {
            let ([items], [start]) = call.bind(["iterable"], ["start"])?;
            let start = start.map_or(Value::int(0), |start| start.value.clone());
            let items = items.iterate(steps)?;
            items.iter().try_fold(start, |sum, item| operators::binary(&sum.at(span), Operator::Add, item, span, steps))
        }
        "list" | "tuple" | "set" | "reversed" | "sorted" | "min" | "max" => {
            let mut items = match call.all()? {
                [] => Vec::new(),
                several @ [_, _, ..] if matches!(name, "min" | "max") => several.to_vec(),
                _ => call.only()?.iterate(steps)?,
            };
            if matches!(name, "sorted" | "min" | "max") {
                items.windows(2).try_for_each(|pair| operators::order(&pair[0], &pair[1]).map(drop))?;
                items.sort_by(|a, b| operators::order(a, b).unwrap_or(std::cmp::Ordering::Equal));
            }
            if matches!(name, "reversed" | "max") {
                items.reverse();
            }
            match name {
                "min" | "max" => {
                    operators::index(&Value::List(steps.items(items, span)?).at(span), &Value::int(0).at(span), steps)
                }
                "tuple" => steps.items(items, span).map(Value::Tuple),
                "set" => steps.set(items, span),
                _ => steps.items(items, span).map(Value::List),
            }
        }
        _ => Err(Mistake::new(span, format!("`{name}` cannot be called"), "write Fraction(…)")),
    }
}

pub fn method(receiver: &Located, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let span = &call.span;
    let items = match (&receiver.value, call.name.as_str()) {
        (Value::Function("fractions"), "Fraction") => return function("Fraction", call, steps),
        (Value::Text(text), "format") => return format::method(text, call, steps),
        (Value::Text(text), "upper") => return steps.text(&text.to_uppercase(), span),
        (Value::Text(text), "lower") => return steps.text(&text.to_lowercase(), span),
        (Value::Text(text), "join") => {
            let items = call.only()?.iterate(steps)?;
            steps.take(items.len().saturating_mul(text.len()), span)?;
            return steps.text(&items.iter().map(Located::text).collect::<Parsed<Vec<_>>>()?.join(text), span);
        }
        (Value::Text(text), "split") => {
            steps.take(text.len(), span)?;
            let parts = match call.bind([], ["sep"])?.1 {
                [Some(separator)] => text.split(separator.text()?).collect_vec(),
                [None] => text.split_whitespace().collect(),
            };
            parts.into_iter().map(|part| Value::Text(part.into()).at(span)).collect()
        }
        (Value::Dict(_), "items") => {
            return tuples(receiver.entries()?.map(|(key, value)| vec![key.clone(), value.clone()]), span, steps);
        }
        (Value::Dict(_), "keys") => receiver.iterate(steps)?,
        (Value::Dict(_), "values") => receiver.entries()?.map(|(_, value)| value.clone()).collect(),
        (value, name) => {
            let help = "strings have format, join, split, upper and lower; dictionaries have items, keys and values";
            return Err(Mistake::new(
                span,
                format!("the method `{name}` of {} is not supported", value.describe()),
                help,
            ));
        }
    };
    steps.items(items, span).map(Value::List)
}
