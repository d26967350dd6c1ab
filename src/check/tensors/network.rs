//! The index lines of one SU(N), and the contractions that they are a sum of.
//!
//! A *point* is an end of an index. Points are joined by δ or, in SU(2), by a power of the matrix ε. An adjoint index is a
//! pair of points, and counts matrices t with Tr(tᵃ tᵇ) = δᵃᵇ.

use itertools::Itertools;
use smallvec::SmallVec;

use crate::group::contraction::{Contraction, Link, Slot};
use crate::group::permutation::is_odd;
use crate::group::rational::{Rational, integer};
use crate::group::surd::Surd;

/// The most contractions that one product may be a sum of.
pub const MOST_CONTRACTIONS: usize = 2_000;
pub const TOO_LONG: Unwired = Unwired::Unread("this product has too many matrices", "write it with fewer");

/// Why a product has no contraction.
pub enum Unwired {
    /// As written, it is not invariant under this group.
    Open(usize),
    /// What stands in the way of reading it, and what to write.
    Unread(&'static str, &'static str),
}

pub type PointId = usize;
/// Two points, and the power of ε from the first to the second.
type Line = (PointId, PointId, i32);
/// A weight, and the pairs of points that δs join.
pub type Alternative = (Rational, Vec<[PointId; 2]>);

#[derive(Clone, Copy, Default)]
struct IndexPoint {
    /// Whether it is an upper index, where a field or a generator fixes that.
    is_upper: Option<bool>,
    slot: Option<Slot>,
}

/// Where a line leads, and the power of ε on the way.
struct Walk {
    end: PointId,
    power: i32,
}

pub struct Network {
    pub group: usize,
    pub n: usize,
    pub factor: Surd,
    points: Vec<IndexPoint>,
    lines: Vec<Line>,
    /// The product is the sum over one alternative of each.
    choices: Vec<Vec<Alternative>>,
    /// The points of each ε with more than two indices.
    epsilons: Vec<Vec<PointId>>,
}

impl Network {
    pub fn new(group: usize, n: usize) -> Self {
        let (points, lines, choices, epsilons) = Default::default();
        Self { group, n, factor: 1.into(), points, lines, choices, epsilons }
    }

    pub fn point(&mut self, is_upper: Option<bool>, slot: Option<Slot>) -> PointId {
        self.points.push(IndexPoint { is_upper, slot });
        self.points.len() - 1
    }

    pub fn join(&mut self, a: PointId, b: PointId, power: i32) {
        self.lines.push((a, b, power));
    }

    /// A new point, which is ε to this power times the old one.
    pub fn turned(&mut self, point: PointId, power: i32) -> PointId {
        let new = self.point(None, None);
        self.join(new, point, power);
        new
    }

    pub fn add_choice(&mut self, alternatives: Vec<Alternative>) {
        self.choices.push(alternatives);
    }

    pub fn add_epsilon(&mut self, points: Vec<PointId>) {
        self.epsilons.push(points);
    }

    /// Whether a point that is still open is an upper index, if anything fixes that.
    pub fn is_upper(&self, point: PointId) -> Option<bool> {
        self.points[point].is_upper.or_else(|| {
            let Walk { end, power } = walk(&self.lines, &mut vec![false; self.lines.len()], point);
            Some(self.points[end].is_upper? != (power % 2 != 0))
        })
    }

    /// A δ has to join an upper index to a lower one, and an ε indices of one kind.
    fn is_invariant(&self) -> bool {
        let partner = |point: PointId| {
            let Walk { end, power } = walk(&self.lines, &mut vec![false; self.lines.len()], point);
            self.points[end].is_upper.filter(|_| end != point).map(|is_upper| is_upper != (power % 2 != 0))
        };
        let mut fixed = self.points.iter().enumerate().filter_map(|(point, own)| Some((point, own.is_upper?)));
        fixed.all(|(point, is_upper)| partner(point) != Some(is_upper))
            && self.epsilons.iter().all(|points| points.iter().filter_map(|&point| partner(point)).all_equal())
    }

    pub fn contractions(self) -> Result<(Surd, Vec<(Rational, Contraction)>), Unwired> {
        if !self.is_invariant() {
            return Err(Unwired::Open(self.group));
        }
        if self
            .choices
            .iter()
            .try_fold(1usize, |count, own| count.checked_mul(own.len()))
            .is_none_or(|count| count > MOST_CONTRACTIONS)
        {
            return Err(TOO_LONG);
        }
        let (mut sum, mut work) = (Vec::new(), 0);
        for chosen in self.choices.iter().multi_cartesian_product() {
            let weight = chosen.iter().map(|(weight, _)| weight).product();
            let deltas = chosen.iter().flat_map(|(_, pairs)| pairs).map(|&[a, b]| (a, b, 0));
            self.reduce(
                weight,
                self.lines.iter().copied().chain(deltas).collect(),
                self.epsilons.clone(),
                &mut sum,
                &mut work,
            )?;
        }
        Ok((self.factor, sum))
    }

    /// Two εs that share an index are a determinant of δs.
    fn reduce(
        &self,
        weight: Rational,
        lines: Vec<Line>,
        mut epsilons: Vec<Vec<PointId>>,
        sum: &mut Vec<(Rational, Contraction)>,
        work: &mut usize,
    ) -> Result<(), Unwired> {
        *work += 1;
        if *work > MOST_CONTRACTIONS {
            return Err(TOO_LONG);
        }
        let owner = |point: PointId| epsilons.iter().position(|points| points.contains(&point));
        let ends = |points: &Vec<PointId>| {
            points.iter().find_map(|&point| owner(walk(&lines, &mut vec![false; lines.len()], point).end))
        };
        let Some((first, second)) = epsilons.iter().enumerate().find_map(|(own, points)| Some((own, ends(points)?)))
        else {
            sum.push(self.contraction(weight, &lines, &epsilons)?);
            return Ok(());
        };
        if first == second {
            return Ok(());
        }
        let [second, first] = [first.max(second), first.min(second)].map(|place| epsilons.remove(place));
        second.iter().permutations(second.len()).try_for_each(|order| {
            let deltas = first.iter().zip(&order).map(|(&a, &&b)| (a, b, 0));
            let sign = if is_odd(&order) { -1 } else { 1 };
            self.reduce(weight * sign, lines.iter().copied().chain(deltas).collect(), epsilons.clone(), sum, work)
        })
    }

    fn contraction(
        &self,
        mut weight: Rational,
        lines: &[Line],
        epsilons: &[Vec<PointId>],
    ) -> Result<(Rational, Contraction), Unwired> {
        let (mut contraction, mut is_used, group) = (Contraction::default(), vec![false; lines.len()], self.group);
        for points in epsilons {
            let slots: Option<SmallVec<_>> =
                points.iter().map(|&point| self.points[walk(lines, &mut is_used, point).end].slot).collect();
            contraction.links.push(Link { group, epsilon: true, slots: slots.ok_or(Unwired::Open(group))? });
        }
        // The slots of the fields that are left bare lead to no other slot.
        for (point, slot) in self.points.iter().enumerate().filter_map(|(point, own)| Some((point, own.slot?))) {
            let Walk { end, power } = walk(lines, &mut is_used, point);
            if let Some(other) = self.points[end].slot.filter(|_| end != point) {
                contraction.join_su2(group, slot, other, power);
            }
        }
        while let Some(unused) = is_used.iter().position(|used| !used) {
            let start = lines[unused].0;
            let Walk { end, power } = walk(lines, &mut is_used, start);
            weight *=
                if end == start { integer(self.n) * [1, 0, -1, 0][power.rem_euclid(4) as usize] } else { 1.into() };
        }
        Ok((weight, contraction))
    }
}

/// Follows the lines that are not used yet, and marks them.
fn walk(lines: &[Line], is_used: &mut [bool], start: PointId) -> Walk {
    let mut walk = Walk { end: start, power: 0 };
    while let Some(next) = (0..lines.len()).find(|&k| !is_used[k] && (lines[k].0 == walk.end || lines[k].1 == walk.end))
    {
        let (a, b, power) = lines[next];
        is_used[next] = true;
        walk = if a == walk.end {
            Walk { end: b, power: walk.power + power }
        } else {
            Walk { end: a, power: walk.power - power }
        };
    }
    walk
}
