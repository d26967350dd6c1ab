//! Names in ASCII, for files that other programs read and for users who type them.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use crate::notation::letters::{accent, from_subscript, from_superscript, greek};

/// Letters and digits, and those characters that are `kept`: `ψ̃₁` is `psitilde1`.
pub fn spelled(text: &str, kept: &str) -> String {
    let spell = |c: char| match (greek(c).or(accent(c)), from_subscript(c).or(from_superscript(c)).unwrap_or(c)) {
        (Some(name), _) => name.to_string(),
        (_, c) if c.is_ascii_alphanumeric() || kept.contains(c) => c.into(),
        (_, '\'' | '′') => "p".into(),
        _ => String::new(),
    };
    text.nfd().map(spell).collect()
}

/// A set of names in which case does not count, as in Fortran.
pub struct Taken(FxHashSet<String>);

impl Taken {
    pub fn new(names: &str) -> Self {
        Self(names.split_whitespace().map(str::to_lowercase).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(&name.to_lowercase())
    }

    pub fn reserve(&mut self, names: impl IntoIterator<Item = String>) {
        self.0.extend(names.into_iter().map(|name| name.to_lowercase()));
    }

    /// The preferred name if it is free and `allowed`, or else the first such of the numbered ones.
    pub fn take(
        &mut self,
        preferred: Option<String>,
        numbered: impl Fn(usize) -> String,
        allowed: impl Fn(&Self, &str) -> bool,
    ) -> String {
        let mut choices = preferred.into_iter().chain((1..).map(numbered));
        let name = choices.find(|name| !self.has(name) && allowed(self, name)).unwrap_or_default();
        self.0.insert(name.to_lowercase());
        name
    }
}
