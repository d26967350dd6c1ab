//! A typed sum, multiplied out.

use itertools::Itertools;

use super::scanner::{Label, Mention};
use crate::group::surd::Surd;
use crate::model::{Factor, Model};
use crate::notation::{Block, Bracket, Index, Layout, Word};
use crate::parse::source::Span;

#[derive(Clone, Debug)]
pub struct CouplingName {
    pub text: String,
    /// How many names it is the product of.
    pub count: usize,
    pub indices: Vec<char>,
    pub conjugated: bool,
    /// Where it stands, which tells two uses of one name apart.
    pub at: usize,
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub bracket: Bracket,
    pub words: Vec<Mention>,
    /// Whether the complex conjugate of what is written is meant.
    pub flipped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Provenance {
    Typed,
    /// From an H.c. in brackets.
    Conjugate,
    /// From an H.c. outside all brackets, which by custom skips the terms that are Hermitian.
    LooseConjugate,
}

#[derive(Clone, Debug)]
pub struct TypedMonomial {
    pub coefficient: Surd,
    pub name: Option<CouplingName>,
    pub scopes: Vec<Scope>,
    /// The indices of each ε.
    pub epsilons: Vec<Vec<Label>>,
    pub provenance: Provenance,
    /// The text to quote in a message.
    pub span: Span,
    /// Text that is exactly this without its coupling and without the given factor, if there is such text.
    pub operator: Option<(Span, Surd)>,
}

impl Scope {
    /// A lone field or a product of triplets is a vector or matrix, which brackets do not close.
    fn is_open(&self, model: &Model) -> bool {
        let all = |test: &dyn Fn(&Mention) -> bool| self.words.iter().all(test);
        self.bracket == Bracket::None
            && all(&|word| word.labels.is_empty() || self.words.len() == 1)
            && (self.words.len() == 1 || all(&|word| model.fields[word.field].multiplicity() == 3))
    }
}

impl TypedMonomial {
    pub fn number(coefficient: Surd, span: Span) -> Self {
        Self {
            coefficient,
            name: None,
            scopes: Vec::new(),
            epsilons: Vec::new(),
            provenance: Provenance::Typed,
            span,
            operator: None,
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &Mention> {
        self.scopes.iter().flat_map(|scope| &scope.words)
    }

    pub fn has_tensors(&self) -> bool {
        !self.scopes.is_empty() || !self.epsilons.is_empty()
    }

    pub fn scale(&mut self, factor: Surd) {
        self.coefficient = self.coefficient * factor;
        self.operator.iter_mut().for_each(|(_, outside)| *outside = *outside * factor);
    }

    /// What brackets, or `Tr`, do to their content.
    pub fn enclose(&mut self, model: &Model, trace: bool) {
        self.operator.take_if(|_| trace);
        for scope in self.scopes.iter_mut().filter(|scope| scope.bracket == Bracket::None) {
            if trace || !scope.is_open(model) {
                scope.bracket = if trace { Bracket::Trace } else { Bracket::Round };
            }
        }
    }

    pub fn conjugate(&self, model: &Model) -> Self {
        let mut result = Self { coefficient: self.coefficient.conjugate(), operator: None, ..self.clone() };
        result.name.iter_mut().for_each(|name| name.conjugated ^= true);
        match result.scopes.as_mut_slice() {
            [only] if only.is_open(model) && !only.flipped && only.words[0].labels.is_empty() => {
                only.words.reverse();
                only.words.iter_mut().for_each(|word| word.dagger ^= true);
            }
            all => all.iter_mut().for_each(|scope| scope.flipped ^= true),
        }
        result
    }

    /// The product, with this one's places in the text.
    pub fn times(&self, other: &Self) -> Self {
        let mut result = Self { coefficient: self.coefficient * other.coefficient, operator: None, ..self.clone() };
        result.provenance = self.provenance.max(other.provenance);
        result.epsilons.extend(other.epsilons.iter().cloned());
        result.name = match (result.name.take(), &other.name) {
            (Some(a), Some(b)) => {
                let star = if a.conjugated == b.conjugated { "" } else { "^*" };
                Some(CouplingName {
                    text: format!("{} {}{star}", a.text, b.text),
                    count: a.count + b.count,
                    indices: [a.indices, b.indices.clone()].concat(),
                    ..a
                })
            }
            (a, b) => a.or(b.clone()),
        };
        for scope in &other.scopes {
            match result.scopes.last_mut() {
                Some(last)
                    if (last.bracket, scope.bracket, last.flipped) == (Bracket::None, Bracket::None, scope.flipped) =>
                {
                    last.words.extend(scope.words.iter().cloned());
                }
                _ => result.scopes.push(scope.clone()),
            }
        }
        // A large file has some hundred thousand of these.
        result.scopes.shrink_to_fit();
        result.scopes.iter_mut().for_each(|scope| scope.words.shrink_to_fit());
        result
    }

    /// The factors as they are written, and for each whether its conjugate is meant.
    pub fn factors(&self) -> (Vec<Factor>, Vec<bool>) {
        let of_scope =
            |scope: &Scope| scope.words.iter().map(|w| (Factor::new(w.field, w.dagger), scope.flipped)).collect_vec();
        self.scopes.iter().flat_map(of_scope).unzip()
    }

    pub fn layout(&self) -> Layout {
        let mut known: Vec<String> = Vec::new();
        let mut index = |label: &Label| {
            let number = known.iter().position(|text| *text == label.text).unwrap_or(known.len());
            known.extend((number == known.len()).then(|| label.text.clone()));
            Index { group: label.group, label: number, upper: label.upper }
        };
        let epsilons = self.epsilons.iter().map(|labels| labels.iter().map(&mut index).collect()).collect();
        let mut places = 0..;
        let mut block = |scope: &Scope| {
            let words = scope
                .words
                .iter()
                .zip(&mut places)
                .map(|(word, place)| Word { place, indices: word.labels.iter().map(&mut index).collect() });
            Block { bracket: scope.bracket, words: words.collect() }
        };
        Layout { epsilons, blocks: self.scopes.iter().map(&mut block).collect() }
    }
}
