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

/// CPython keeps a set in a table whose size is a power of two, and goes through it from the first slot.
fn fills_slots_in_order(items: &[Located]) -> bool {
    let slots: Option<Vec<_>> = items.iter().map(|item| slot(&item.value, items.len())).collect();
    slots.is_some_and(|slots| slots.is_sorted_by(|a, b| a < b))
}

/// The slot of a whole number in a set of this length, unless it depends on how the set was made.
fn slot(item: &Value, length: usize) -> Option<i128> {
    let k = item.as_number().filter(|(k, _)| k.is_integer())?.0.to_integer();
    let hash = if k == -1 { -2 } else { k };
    // Up to four items have 8 slots. More have a table that is never full.
    let least_size = (length + 1).next_power_of_two() as i128;
    if length <= 4 { Some(hash.rem_euclid(8)) } else { Some(hash).filter(|hash| (0..least_size).contains(hash)) }
}
