//! Makes dictionaries and sets, which hold each key once.

use super::compare::{check_hashable, equal, have_same_types, position};
use super::steps::Steps;
use super::value::{CollectionType, Items, Located, Value, unknown_order};
use crate::parse::source::{Parsed, Span};

/// From keys and values in turn. A repeated key keeps its first place, and takes its last value.
pub fn dict(given: Items, span: &Span, steps: &mut Steps) -> Parsed<Value> {
    let mut list: Vec<Located> = Vec::new();
    for entry in given.list.chunks_exact(2) {
        let Some(place) = earlier_place(list.iter().step_by(2), &entry[0], steps)? else {
            list.extend_from_slice(entry);
            continue;
        };
        if !given.ordered {
            check_interchangeable(&list[2 * place], &entry[0], span, steps)?;
            check_interchangeable(&list[2 * place + 1], &entry[1], span, steps)?;
        }
        list[2 * place + 1] = entry[1].clone();
    }
    let ordered = given.ordered || list.len() <= 2;
    steps.collect(CollectionType::Dict, Items { list, ordered }, span)
}

/// The items stay in the order in which they were written.
pub fn set(given: Items, span: &Span, steps: &mut Steps) -> Parsed<Value> {
    let mut list: Vec<Located> = Vec::new();
    for item in given.list {
        match earlier_place(list.iter(), &item, steps)? {
            None => list.push(item),
            Some(place) if !given.ordered => check_interchangeable(&list[place], &item, span, steps)?,
            Some(_) => {}
        }
    }
    let has_no_fixed_order = list.iter().all(|item| has_random_hash(&item.value));
    let ordered = list.len() < 2 || fills_slots_in_order(&list) || (given.ordered && has_no_fixed_order);
    steps.collect(CollectionType::Set, Items { list, ordered }, span)
}

fn earlier_place<'a>(
    keys: impl ExactSizeIterator<Item = &'a Located>,
    key: &Located,
    steps: &mut Steps,
) -> Parsed<Option<usize>> {
    check_hashable(key)?;
    steps.take(keys.len() * key.value.size(), &key.span)?;
    position(keys, key, steps)
}

/// Where the order decides which of two values is taken and is not known, they must not differ in any way.
pub fn check_interchangeable(a: &Located, b: &Located, span: &Span, steps: &mut Steps) -> Parsed<()> {
    if equal(a, b, steps)? && have_same_types(&a.value, &b.value) { Ok(()) } else { Err(unknown_order(span)) }
}

/// Python orders a set of such values anew on each run, so the written order is as right as any.
fn has_random_hash(value: &Value) -> bool {
    match value {
        Value::Text(_) | Value::Opaque(_) => true,
        Value::Collection(tuple) => tuple.members().any(|item| has_random_hash(&item.value)),
        _ => false,
    }
}

/// CPython puts a whole number k into slot k of a table whose size is a power of two, at least 8, and never full.
fn fills_slots_in_order(items: &[Located]) -> bool {
    let slots = (items.len() + 1).next_power_of_two().max(8) as i128;
    let slot = |item: &Located| item.value.as_number().filter(|(k, _)| k.is_integer()).map(|(k, _)| k.to_integer());
    items.iter().all(|item| slot(item).is_some_and(|k| (0..slots).contains(&k))) && items.iter().map(slot).is_sorted()
}
