//! The variables of the file and of the comprehensions that are being worked out.
//!
//! Python works out a generator when it is used, and so with the values that variables have then. Here it is worked out
//! when it is made. The two agree unless a variable that it reads changes in between, which this module watches for.

use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::value::{Collection, CollectionType, Freshness, Value};

#[derive(Default)]
struct Binding {
    /// `None` for a variable of a comprehension whose `for` has not been reached.
    value: Option<Value>,
    /// How many iterators had been made when a generator first read this value.
    read_lazily_at: Option<usize>,
}

#[derive(Default)]
struct Namespace<'a> {
    bindings: FxHashMap<&'a str, Binding>,
    is_generator: bool,
}

#[derive(Default)]
pub struct Variables<'a> {
    /// The outermost first.
    namespaces: Vec<Namespace<'a>>,
    /// The iterators that are not outdated, each with the number of those made before it.
    iterators: Vec<(usize, Weak<Collection>)>,
    iterators_made: usize,
}

impl<'a> Variables<'a> {
    /// Opens a namespace, in which these names hide those outside.
    pub fn enter(&mut self, names: impl IntoIterator<Item = &'a str>, is_generator: bool) {
        let bindings = names.into_iter().map(|name| (name, Binding::default())).collect();
        self.namespaces.push(Namespace { bindings, is_generator });
    }

    pub fn leave(&mut self) {
        self.namespaces.pop();
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        let bindings = self.namespaces.iter().flat_map(|namespace| &namespace.bindings);
        bindings.filter(|(_, binding)| binding.value.is_some()).map(|(name, _)| *name)
    }

    pub fn get(&mut self, name: &str) -> Option<Value> {
        let mut is_lazy = false;
        for namespace in self.namespaces.iter_mut().rev() {
            if let Some(binding) = namespace.bindings.get_mut(name) {
                binding.read_lazily_at = binding.read_lazily_at.or(is_lazy.then_some(self.iterators_made));
                return binding.value.clone();
            }
            is_lazy |= namespace.is_generator;
        }
        None
    }

    /// Assigns in the innermost namespace.
    pub fn set(&mut self, name: &'a str, value: Value) {
        let binding = Binding { value: Some(value), read_lazily_at: None };
        let replaced = self.namespaces.last_mut().and_then(|innermost| innermost.bindings.insert(name, binding));
        if let Some(time) = replaced.and_then(|replaced| replaced.read_lazily_at) {
            self.outdate_iterators_since(time);
        }
    }

    /// Takes note of a new value, in case it is an iterator.
    pub fn watch(&mut self, value: &Value) {
        if let Value::Collection(collection) = value
            && collection.kind == CollectionType::Iterator
        {
            self.iterators.push((self.iterators_made, Rc::downgrade(collection)));
            self.iterators_made += 1;
        }
    }

    /// Any of them may draw on the generator that read the variable, as a `zip` of it does.
    fn outdate_iterators_since(&mut self, time: usize) {
        let first = self.iterators.partition_point(|(made, _)| *made < time);
        for iterator in self.iterators.drain(first..).filter_map(|(_, iterator)| iterator.upgrade()) {
            if iterator.freshness.get() == Freshness::Fresh {
                iterator.freshness.set(Freshness::Outdated);
            }
        }
    }
}
