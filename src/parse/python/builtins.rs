//! The functions that are built in.

use std::cmp::Ordering;

use itertools::Itertools;
use num_traits::Signed;
use ruff_python_ast::Operator;

use super::call::Call;
use super::compare::order;
use super::dialect::Function;
use super::steps::Steps;
use super::value::CollectionType::{self, Dict, Iterator, List, Range, Set, Tuple};
use super::value::{Items, Located, Value};
use super::{format, hashed, numbers, operators};
use crate::parse::source::{Mistake, Parsed, Span};

pub const FUNCTIONS: &[Function] = &[
    ("Fraction", numbers::fraction),
    ("abs", abs),
    ("chr", chr),
    ("dict", dict),
    ("enumerate", enumerate),
    ("float", numbers::float),
    ("int", numbers::int),
    ("len", len),
    ("list", |call, steps| collect(List, call, steps)),
    ("max", |call, steps| extreme(Ordering::Greater, call, steps)),
    ("min", |call, steps| extreme(Ordering::Less, call, steps)),
    ("ord", ord),
    ("range", range),
    ("reversed", reversed),
    ("set", |call, steps| collect(Set, call, steps)),
    ("sorted", sorted),
    ("str", |call, steps| steps.text(&format::formatted(call.only()?, "")?, &call.span)),
    ("sum", sum),
    ("tuple", |call, steps| collect(Tuple, call, steps)),
    ("zip", zip),
];

fn abs(call: &Call, _: &mut Steps) -> Parsed<Value> {
    let given = call.only()?;
    let (x, kind) = given.value.as_number().ok_or_else(|| given.expected("a number", "abs takes one number"))?;
    Ok(Value::Number(x.abs(), kind))
}

fn chr(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    match u32::try_from(call.only()?.index()?).ok().and_then(char::from_u32) {
        Some(c) => steps.text(&c.to_string(), &call.span),
        None => Err(Mistake::new(&call.span, "no character has this number", "use a Unicode code point")),
    }
}

fn ord(call: &Call, _: &mut Steps) -> Parsed<Value> {
    match call.only()?.text()?.chars().exactly_one() {
        Ok(c) => Ok(Value::int(u32::from(c).into())),
        Err(_) => Err(Mistake::new(&call.span, "this is not a single character", "give ord a string of length 1")),
    }
}

fn len(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let given = call.only()?;
    if given.value.kind() == Some(Iterator) {
        return Err(given.expected("something with a length", "put list(…) around it"));
    }
    Ok(Value::int(steps.members(given)?.list.len() as i128))
}

fn range(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let span = &call.span;
    let (start, stop, step) = match call.allow_keywords(&[])?.bind_keeping_none(["start"], ["stop", "step"])? {
        ([stop], [None, _]) => (0, stop.index()?, 1),
        ([start], [Some(stop), step]) => (start.index()?, stop.index()?, step.map_or(Ok(1), Located::index)?),
    };
    let list = operators::range(start, stop, step, span, steps)?.map(|i| Value::int(i).at(span)).collect();
    steps.collect(Range, Items::ordered(list), span)
}

/// `list`, `tuple` and `set`.
fn collect(kind: CollectionType, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let items = match call.allow_keywords(&[])?.bind_keeping_none([], ["iterable"])?.1 {
        [Some(iterable)] => steps.members(iterable)?,
        [None] => Items::ordered(Vec::new()),
    };
    if kind == Set { hashed::set(items, &call.span, steps) } else { steps.collect(kind, items, &call.span) }
}

fn dict(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    call.check_keywords_differ()?;
    let mut entries = match call.positional.as_slice() {
        [] => Items::ordered(Vec::new()),
        [other] if other.value.kind() == Some(Dict) => other.dict()?.items.clone(),
        [pairs] => flattened_pairs(pairs, steps)?,
        [_, extra, ..] => return Err(Mistake::new(&extra.span, "too many arguments for dict", "write {**a, **b}")),
    };
    entries.append(call.keyword_entries());
    hashed::dict(entries, &call.span, steps)
}

fn flattened_pairs(pairs: &Located, steps: &mut Steps) -> Parsed<Items> {
    let (pairs, mut list) = (steps.members(pairs)?, Vec::new());
    for pair in &pairs.list {
        let entry = steps.sequence(pair)?;
        if entry.len() != 2 {
            return Err(pair.expected("a pair", "write (key, value)"));
        }
        list.extend(entry);
    }
    Ok(Items { list, ordered: pairs.ordered })
}

fn enumerate(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let ([iterable], [start]) = call.bind_keeping_none(["iterable"], ["start"])?;
    let numbered = (start.map_or(Ok(0), Located::index)?..).zip(steps.sequence(iterable)?);
    tuples(numbered.map(|(i, item)| vec![Value::int(i).at(&call.span), item]).collect(), &call.span, steps)
}

fn zip(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let columns: Vec<_> = call.allow_keywords(&[])?.positional.iter().map(|it| steps.sequence(it)).try_collect()?;
    let length = columns.iter().map(Vec::len).min().unwrap_or(0);
    let rows = (0..length).map(|i| columns.iter().map(|column| column[i].clone()).collect());
    tuples(rows.collect(), &call.span, steps)
}

fn tuples(rows: Vec<Vec<Located>>, span: &Span, steps: &mut Steps) -> Parsed<Value> {
    let list = rows.into_iter().map(|row| steps.tuple(row, span)).try_collect()?;
    steps.collect(Iterator, Items::ordered(list), span)
}

fn reversed(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let given = call.only()?;
    if matches!(given.value.kind(), Some(Set | Iterator)) {
        return Err(given.expected("something that can be reversed", "put list(…) around it"));
    }
    let mut items = steps.members(given)?;
    items.list.reverse();
    steps.collect(Iterator, items, &call.span)
}

fn sum(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let span = &call.span;
    let ([iterable], [start]) = call.allow_keywords(&["start"])?.bind_keeping_none(["iterable"], ["start"])?;
    let start = start.cloned().unwrap_or_else(|| Value::int(0).at(span));
    if let Value::Text(_) = start.value {
        return Err(start.expected("a number, a list or a tuple", "to add strings, write ''.join(…)"));
    }
    let items = steps.members(iterable)?;
    let add = |sum: Value, item| operators::binary(&sum.at(span), Operator::Add, item, span, steps);
    match items.list.iter().try_fold(start.value, add)? {
        Value::Collection(joined) if !items.ordered => {
            steps.collect(joined.kind, Items { list: joined.items.list.clone(), ordered: false }, span)
        }
        total => Ok(total),
    }
}

fn sorted(call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let items = steps.members(call.only()?)?;
    let list = sort(items, Ordering::Less, &call.span, steps)?;
    steps.collect(List, Items::ordered(list), &call.span)
}

/// `min` and `max`.
fn extreme(wanted: Ordering, call: &Call, steps: &mut Steps) -> Parsed<Value> {
    let items = match call.allow_keywords(&[])?.positional.as_slice() {
        several @ [_, _, ..] => Items::ordered(several.to_vec()),
        _ => steps.members(call.only()?)?,
    };
    let empty = || Mistake::new(&call.span, format!("{} has nothing to choose from", call.name), "give it an item");
    sort(items, wanted, &call.span, steps)?.into_iter().next().map(|first| first.value).ok_or_else(empty)
}

/// Those that are `first` come first, and equal ones keep their order.
fn sort(Items { mut list, ordered }: Items, first: Ordering, span: &Span, steps: &mut Steps) -> Parsed<Vec<Located>> {
    list.iter().tuple_windows().try_for_each(|(a, b)| order(a, b).map(drop))?;
    let ascending = |a: &Located, b: &Located| order(a, b).unwrap_or(Ordering::Equal);
    list.sort_by(|a, b| if first == Ordering::Less { ascending(a, b) } else { ascending(b, a) });
    if !ordered {
        let mut ties = list.iter().tuple_windows().filter(|(a, b)| ascending(a, b).is_eq());
        ties.try_for_each(|(a, b)| hashed::check_interchangeable(a, b, span, steps))?;
    }
    Ok(list)
}
