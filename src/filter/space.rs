//! The invariants of one sector: how many there are, and each contraction as a vector of numbers.
//!
//! A term X with generations is a family of polynomials X_a, one for each assignment `a` of generations to its places.
//! Polynomials with different multisets of generations are independent, and the linear relations within a multiset
//! depend only on which generations are equal: on its *pattern*.

use itertools::Itertools;
use smallvec::SmallVec;

use crate::error::{Error, Result};
use crate::group::character::Characters;
use crate::group::contraction::Contraction;
use crate::group::evaluate::Points;
use crate::group::irrep::Tensor;
use crate::group::linear::{Row, add_multiple};
use crate::group::modular::Residue;
use crate::group::permutation::{MAX_FACTORS, Permutation};
use crate::limits;
use crate::model::Product;

/// A contraction of distinct fields at the points: one equally long stretch for each of [`Space::orders`].
pub type Values = Vec<Residue>;

pub struct Pattern {
    /// How many multisets of generations have this pattern.
    pub multiplicity: u64,
    /// For each assignment, the orders that give it. Their sum is the polynomial, in which equal factors are equal.
    assignments: Vec<SmallVec<[usize; 4]>>,
}

pub struct Space {
    /// The permutations of identical factors.
    pub orders: Vec<Permutation>,
    /// Those that leave the factors without generations in place.
    pub index_orders: Vec<Permutation>,
    /// In a self-conjugate sector, the place of each factor's conjugate.
    pub mirror: Option<Permutation>,
    pub patterns: Vec<Pattern>,
    /// The number of invariants, over all generations.
    pub dimension: u64,
    /// The number of singlets in each group if all factors were different.
    pub singlets: Vec<usize>,
    points: Points,
}

impl Space {
    pub fn new(product: Product, characters: &mut Characters) -> Result<Self> {
        let classes: SmallVec<[_; 4]> = product.places().map(|place| product.class(place)).collect();
        let orders = Permutation::preserving(&classes);
        let generations = |place: usize| product.field(place).generations;
        let mut singlets = |order: Permutation, group: usize| trace(product, order, group, characters);
        // The trace of each order on the invariants of distinct fields. A Weyl bilinear is symmetric, so no signs.
        let mut trace =
            |order| product.groups().fold(1i128, |trace, g| trace.saturating_mul(singlets(order, g).into()));
        let traces = orders.iter().map(|&order| trace(order)).collect_vec();
        let patterns = patterns(product, &classes, &orders);
        let invariants = |pattern: &Pattern| {
            let stabiliser = &pattern.assignments[0];
            stabiliser.iter().fold(0i128, |sum, &k| sum.saturating_add(traces[k])) / stabiliser.len() as i128
        };
        let most = patterns.iter().map(invariants).max().unwrap_or(0);
        if most > limits::INVARIANTS as i128 {
            let limit = limits::INVARIANTS;
            return Err(Error::Limit(format!("{product} has {most} independent invariants; the limit is {limit}")));
        }
        let fixed =
            |order: &Permutation| order.cycles(classes.len()).map(|(p, _)| generations(p) as i128).product::<i128>();
        let total: i128 = orders.iter().zip(&traces).map(|(order, trace)| trace * fixed(order)).sum();

        let moves_indices = |order: &Permutation| product.places().all(|p| order.of(p) == p || generations(p) > 1);
        let needed = |g: usize| product.places().any(|p| product.is_charged(p, g)).then_some(product.model.simple[g].n);
        Ok(Self {
            index_orders: orders.iter().copied().filter(moves_indices).collect(),
            mirror: mirror(product),
            dimension: (total / orders.len() as i128) as u64,
            singlets: product.groups().map(|group| singlets(Permutation::IDENTITY, group) as usize).collect(),
            // With one point to spare, a count that was too low would show as a rank above it.
            points: Points::new(most as usize + 1, product.groups().map(needed)),
            orders,
            patterns,
        })
    }

    /// For rows that are polynomials already, of whatever sectors.
    pub fn plain() -> Self {
        let (orders, points) = (vec![Permutation::IDENTITY], Points::new(0, std::iter::empty()));
        let patterns = vec![Pattern { multiplicity: 1, assignments: vec![SmallVec::from_slice(&[0])] }];
        Self {
            index_orders: orders.clone(),
            orders,
            mirror: None,
            patterns,
            dimension: 0,
            singlets: Vec::new(),
            points,
        }
    }

    pub fn values(&self, product: Product, contraction: &Contraction) -> Values {
        self.points.evaluate(contraction, product.factors.len(), |place, g| product.tensor(place, g), &self.orders)
    }

    /// In a self-conjugate sector, the values of a contraction's Hermitian conjugate.
    pub fn conjugate_values(&self, product: Product, contraction: &Contraction, mirror: Permutation) -> Values {
        self.foreign_values(product, contraction, mirror, |_| true)
    }

    /// The values of a contraction of `source`, with the factors at the `flipped` places replaced by their conjugates.
    /// The factor at place `i` must then be this sector's at `places.of(i)`.
    pub fn foreign_values(
        &self,
        source: Product,
        contraction: &Contraction,
        places: Permutation,
        flipped: impl Fn(usize) -> bool,
    ) -> Values {
        let orders = self.orders.iter().map(|order| order.after(places)).collect_vec();
        let conjugated = |place: usize| source.factors[place].conjugated != flipped(place);
        let tensor = |place, group| Tensor { conjugated: conjugated(place), ..source.tensor(place, group) };
        // A complex field and its conjugate are unrelated variables. A real one's conjugate is its dual tensor.
        let dual = source.places().filter(|&place| source.field(place).real && conjugated(place));
        let sign: i128 = dual.flat_map(|place| &source.field(place).irreps).map(|irrep| irrep.reality_sign()).product();
        let mut values = self.points.evaluate(contraction, source.factors.len(), tensor, &orders);
        values.iter_mut().for_each(|value| *value *= sign.into());
        values
    }

    /// The family a ↦ X_(a∘τ).
    pub fn reindexed(&self, values: &[Residue], tau: Permutation) -> Values {
        let width = values.len() / self.orders.len();
        let stretch = |order: &Permutation| {
            let source = self.orders.iter().take_while(|&&other| other != order.after(tau)).count();
            &values[source * width..][..width]
        };
        self.orders.iter().flat_map(stretch).copied().collect()
    }

    /// The polynomials of one pattern.
    pub fn rows<'a>(&'a self, pattern: &'a Pattern, values: &'a [Residue]) -> impl Iterator<Item = Row> {
        let width = values.len() / self.orders.len();
        pattern.assignments.iter().map(move |orders| {
            let mut row = values[orders[0] * width..][..width].to_vec();
            orders[1..].iter().for_each(|k| add_multiple(&mut row, Residue::ONE, &values[k * width..][..width]));
            row
        })
    }

    /// All polynomials in one row. A linear relation between such rows holds for every assignment of generations.
    pub fn signature(&self, values: &[Residue]) -> Row {
        self.patterns.iter().flat_map(|pattern| self.rows(pattern, values)).flatten().collect()
    }
}

/// The trace of a permutation of identical factors on the singlets of one group.
pub fn trace(product: Product, order: Permutation, group: usize, characters: &mut Characters) -> i64 {
    let cycles = order.cycles(product.factors.len());
    characters.singlets(cycles.map(|(place, k)| (product.tensor(place, group).representation(), k as u8)).collect())
}

/// Sends the kth copy of each factor to the kth copy of its conjugate, if there is one.
fn mirror(product: Product) -> Option<Permutation> {
    let conjugates = product.factors.iter().map(|&factor| product.model.conjugate(factor));
    product.places_of(conjugates)
}

fn patterns(product: Product, classes: &[usize], orders: &[Permutation]) -> Vec<Pattern> {
    const PARTITIONS: [&[&[u8]]; MAX_FACTORS] =
        [&[&[1]], &[&[2], &[1, 1]], &[&[3], &[2, 1], &[1, 1, 1]], &[&[4], &[3, 1], &[2, 2], &[2, 1, 1], &[1, 1, 1, 1]]];
    // Equal factors are next to each other. For each such run, split it into sets of equal generation.
    let mut partial = vec![(1, SmallVec::<[usize; MAX_FACTORS]>::new())];
    for run in classes.chunk_by(usize::eq) {
        let generations = product.field(run[0]).generations;
        let splits = PARTITIONS[run.len() - 1].iter().filter(|parts| parts.len() <= generations);
        let extended = partial.iter().cartesian_product(splits).map(|((multiplicity, labels), parts)| {
            let chosen: usize = (0..parts.len()).map(|k| generations - k).product();
            let repeats: usize = parts.chunk_by(u8::eq).map(|equal| (1..=equal.len()).product::<usize>()).product();
            let more = parts.iter().enumerate().flat_map(|(label, &size)| std::iter::repeat_n(label, size.into()));
            (multiplicity * (chosen / repeats) as u64, labels.iter().copied().chain(more).collect())
        });
        partial = extended.collect();
    }
    let pattern = |(multiplicity, labels): (u64, SmallVec<[usize; MAX_FACTORS]>)| {
        let assignment = |order: &Permutation| order.0.map(|place| labels.get(usize::from(place)));
        let mut assignments: Vec<SmallVec<[usize; 4]>> = Vec::new();
        for (k, order) in orders.iter().enumerate() {
            match assignments.iter_mut().find(|known| assignment(&orders[known[0]]) == assignment(order)) {
                Some(known) => known.push(k),
                None => assignments.push(SmallVec::from_slice(&[k])),
            }
        }
        Pattern { multiplicity, assignments }
    };
    partial.into_iter().map(pattern).collect()
}
