//! The budget of an evaluation. Strings and collections are made and gone through here, so that each is paid for.

use std::cell::Cell;
use std::rc::Rc;

use super::value::{Collection, CollectionType, Freshness, Items, Located, Value};
use crate::limits;
use crate::parse::source::{Mistake, Parsed, Span};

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

    pub(super) fn text(&mut self, text: &str, span: &Span) -> Parsed<Value> {
        self.take(text.len(), span)?;
        Ok(Value::Text(text.into()))
    }

    pub(super) fn collect(&mut self, kind: CollectionType, items: Items, span: &Span) -> Parsed<Value> {
        let size = 1 + items.list.iter().map(|item| item.value.size()).sum::<usize>();
        self.take(size, span)?;
        let inner = items.list.iter().filter_map(|item| item.value.collection());
        let depth = 1 + inner.map(|inner| inner.depth).max().unwrap_or(0);
        if depth > limits::NESTING {
            return Err(Mistake::limit(span, "lists are nested too deeply", limits::NESTING));
        }
        Ok(Value::Collection(Rc::new(Collection { kind, items, freshness: Cell::new(Freshness::Fresh), size, depth })))
    }

    pub fn tuple(&mut self, list: Vec<Located>, span: &Span) -> Parsed<Located> {
        Ok(self.collect(CollectionType::Tuple, Items::ordered(list), span)?.at(span))
    }

    /// What a `for` loop would go through, though perhaps in another order. This uses up an iterator.
    pub fn members(&mut self, iterable: &Located) -> Parsed<Items> {
        let span = &iterable.span;
        let items = match &iterable.value {
            Value::Text(text) => {
                Items::ordered(text.chars().map(|c| Value::Text(c.to_string().into()).at(span)).collect())
            }
            Value::Collection(collection) => {
                use_up(collection, span)?;
                Items { list: collection.members().cloned().collect(), ordered: collection.items.ordered }
            }
            _ => return Err(iterable.expected("a list", "put square brackets around it, even around a single item")),
        };
        self.take(items.list.len(), span)?;
        Ok(items)
    }

    /// The [`members`](Self::members), for a use in which their order shows.
    pub fn sequence(&mut self, iterable: &Located) -> Parsed<Vec<Located>> {
        let items = self.members(iterable)?;
        items.in_order(&iterable.span)?;
        Ok(items.list)
    }
}

fn use_up(collection: &Collection, span: &Span) -> Parsed<()> {
    if collection.kind != CollectionType::Iterator {
        return Ok(());
    }
    let what = match collection.freshness.replace(Freshness::UsedUp) {
        Freshness::Fresh => return Ok(()),
        Freshness::UsedUp if collection.items.list.is_empty() => return Ok(()),
        Freshness::UsedUp => "this iterator was used before, and Python goes through it only once",
        Freshness::Outdated => "a variable of this generator has changed, and Python would take the new value",
    };
    Err(Mistake::new(span, what, "put list(…) around it where it is made"))
}
