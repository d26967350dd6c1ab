//! Polynomials in real quantities, with exact complex coefficients.

use std::hash::{Hash, Hasher};

use itertools::Itertools;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ewsb::{Home, Side};
use crate::group::rational;
use crate::group::surd::Surd;

/// Longer sums are named in parts, as consumers limit the length of a line.
const MOST_ADDENDS: usize = 24;

/// A real quantity that has a name in a model's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    SineSquared,
    /// The coupling of a further U(1)'s boson to Y/2 or to a further charge.
    Abelian {
        charge: usize,
        boson: usize,
    },
    /// Of a particle.
    Mass(usize),
    /// A cell of the point: a VEV, or a part of a coupling.
    Cell(usize),
    Mixing {
        home: Home,
        side: Side,
        is_imaginary: bool,
        state: usize,
        member: usize,
    },
    /// e
    Charge,
    /// g
    Weak,
    /// g/cos θ
    WeakNeutral,
    /// 1 over this atom.
    Inverse(AtomId),
    /// An index into the sums of [`Atoms`].
    Sum(usize),
}

/// A place in [`Atoms`]. An atom depends only on earlier ones.
pub type AtomId = u32;

#[derive(Clone, Debug, PartialEq)]
pub struct Addend {
    pub coefficient: Surd,
    /// Sorted.
    pub atoms: SmallVec<[AtomId; 6]>,
}

impl Addend {
    fn kind(&self) -> (bool, &[AtomId], i128) {
        (self.coefficient.imaginary, &self.atoms, self.coefficient.radicand)
    }
}

/// After [`tidy`](Self::tidy) it has one form only, with the real addends first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Expression(pub Vec<Addend>);

impl Eq for Expression {}

impl Hash for Expression {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|addend| (addend.kind(), addend.coefficient.rational.numer()).hash(state));
    }
}

impl Expression {
    pub fn product(coefficient: impl Into<Surd>, atoms: impl IntoIterator<Item = AtomId>) -> Self {
        let mut addend = Addend { coefficient: coefficient.into(), atoms: atoms.into_iter().collect() };
        addend.atoms.sort_unstable();
        Self(if addend.coefficient.rational.is_zero() { Vec::new() } else { vec![addend] })
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, other: &Self, factor: Surd) {
        self.0
            .extend(other.0.iter().map(|addend| Addend { coefficient: addend.coefficient * factor, ..addend.clone() }));
    }

    pub fn add_product(&mut self, first: &Self, second: &Self) {
        self.0.reserve(first.0.len() * second.0.len());
        for (a, b) in first.0.iter().cartesian_product(&second.0) {
            let atoms = a.atoms.iter().merge(&b.atoms).copied().collect();
            self.0.push(Addend { coefficient: a.coefficient * b.coefficient, atoms });
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    pub fn scaled(&self, factor: Surd) -> Self {
        let mut scaled = Self::default();
        scaled.add(self, factor);
        scaled
    }

    pub fn conjugate(mut self) -> Self {
        self.0.iter_mut().for_each(|addend| addend.coefficient = addend.coefficient.conjugate());
        self
    }

    pub fn tidy(&mut self) {
        self.0.sort_unstable_by(|a, b| a.kind().cmp(&b.kind()));
        self.0.dedup_by(|later, first| {
            let is_alike = later.kind() == first.kind();
            if is_alike {
                first.coefficient.rational = rational::sum(first.coefficient.rational, later.coefficient.rational);
            }
            is_alike
        });
        self.0.retain(|addend| !addend.coefficient.rational.is_zero());
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> [Self; 2] {
        [false, true].map(|imaginary| {
            let own = self.0.iter().filter(|addend| addend.coefficient.imaginary == imaginary);
            Self(
                own.map(|addend| Addend {
                    coefficient: Surd { imaginary: false, ..addend.coefficient },
                    ..addend.clone()
                })
                .collect(),
            )
        })
    }

    pub fn radicands(&self) -> impl Iterator<Item = i128> {
        self.0.iter().map(|addend| addend.coefficient.radicand)
    }

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.0.iter().flat_map(|addend| addend.atoms.iter().copied())
    }
}

#[derive(Debug, Default)]
pub struct Atoms {
    pub all: Vec<Atom>,
    /// Real, and with a positive first addend.
    pub sums: Vec<Expression>,
    ids: FxHashMap<Atom, AtomId>,
    sum_ids: FxHashMap<Expression, AtomId>,
}

impl Atoms {
    pub fn id(&mut self, atom: Atom) -> AtomId {
        *self.ids.entry(atom).or_insert_with(|| {
            self.all.push(atom);
            self.all.len() as AtomId - 1
        })
    }

    /// A tidy expression with at most one real and one imaginary addend. Longer parts become atoms.
    pub fn shortened(&mut self, expression: Expression) -> Expression {
        match expression.0.as_slice() {
            [] | [_] => expression,
            [a, b] if a.coefficient.imaginary != b.coefficient.imaginary => expression,
            _ => self.with_parts(&expression, |part| part.0.len() > 1),
        }
    }

    /// A tidy expression as ±a ± i b for two atoms, or less.
    pub fn named(&mut self, expression: &Expression) -> Expression {
        self.with_parts(expression, |part| match part.0.as_slice() {
            [] => false,
            [only] => {
                only.atoms.len() != 1 || only.coefficient.radicand != 1 || only.coefficient.rational.abs() != 1.into()
            }
            _ => true,
        })
    }

    fn with_parts(&mut self, expression: &Expression, needs_name: impl Fn(&Expression) -> bool) -> Expression {
        let mut whole = Expression::default();
        for (part, unit) in expression.parts().into_iter().zip([1.into(), Surd::I]) {
            whole.add(&if needs_name(&part) { self.sum(part) } else { part }, unit);
        }
        whole
    }

    /// Plus or minus an atom.
    fn sum(&mut self, mut sum: Expression) -> Expression {
        if sum.0.len() > MOST_ADDENDS {
            let mut of_parts =
                Expression(sum.0.chunks(MOST_ADDENDS).flat_map(|part| self.sum(Expression(part.into())).0).collect());
            of_parts.tidy();
            return self.sum(of_parts);
        }
        let sign = sum.0[0].coefficient.rational.signum();
        if sign.is_negative() {
            sum.0.iter_mut().for_each(|addend| addend.coefficient.rational = -addend.coefficient.rational);
        }
        let id = self.sum_ids.get(&sum).copied().unwrap_or_else(|| {
            let id = self.id(Atom::Sum(self.sums.len()));
            self.sums.push(sum.clone());
            self.sum_ids.insert(sum, id);
            id
        });
        Expression::product(sign, [id])
    }

    /// For each atom, whether these expressions depend on it.
    pub fn needed_by<'a>(&self, expressions: impl Iterator<Item = &'a Expression>) -> Vec<bool> {
        let mut is_needed = vec![false; self.all.len()];
        expressions.flat_map(Expression::atoms).for_each(|id| is_needed[id as usize] = true);
        for id in (0..self.all.len()).rev() {
            match self.all[id] {
                Atom::Sum(sum) if is_needed[id] => {
                    self.sums[sum].atoms().for_each(|own| is_needed[own as usize] = true)
                }
                Atom::Inverse(own) if is_needed[id] => is_needed[own as usize] = true,
                _ => {}
            }
        }
        is_needed
    }
}
