//! What a coupling with generation indices must satisfy so that each of its free entries matters.
//!
//! If Σ c X_(a∘τ) + Σ d (X_(a∘τ))† lies in the span of the earlier terms for every assignment `a`, then the matching
//! direction of the coupling has no effect of its own. Asking Σ c λ_(a∘τ) + Σ d λ*_(a∘τ) = 0 removes exactly that one.

use itertools::Itertools;

use super::space::{Space, Values};
use super::subspace::{Mark, Subspace};
use crate::error::Result;
use crate::group::linear::{Solver, add_multiple, relative_sign};
use crate::group::modular::Residue;
use crate::group::permutation::Permutation;
use crate::group::rational::Rational;

/// The coupling, or its conjugate, in which place `p` has the index that place `indices.of(p)` normally has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PermutedCoupling {
    pub conjugated: bool,
    pub indices: Permutation,
}

/// `λ = Σ coefficient · entry`
#[derive(Clone, Debug)]
pub struct Constraint(pub Vec<(Rational, PermutedCoupling)>);

/// Constraints that leave exactly `free` dimensions, or `None` if none are found. `values` are those of the term and,
/// in a self-conjugate sector, of its conjugate. `kept` is the span as it was before the term, at the mark.
pub fn constraints(
    space: &Space,
    kept: (&Subspace, &Mark),
    values: &[&Values],
    free: u64,
) -> Result<Option<Vec<Constraint>>> {
    let elements = (0..values.len()).cartesian_product(space.index_orders.iter().copied()).collect_vec();
    let remainder = |&(side, tau): &(usize, Permutation)| kept.0.remainder(kept.1, &space.reindexed(values[side], tau));
    let remainders = elements.iter().map(remainder).collect_vec();

    // First the symmetries λ = ±λ_τ, then the longer relations among one element of each coset of those.
    let (mut symmetries, mut longer) = (Vec::new(), Vec::new());
    let (mut solver, mut cosets) = (Solver::default(), Vec::new());
    for (k, row) in remainders.iter().enumerate() {
        match cosets.iter().find_map(|&known: &usize| Some((known, relative_sign(row, &remainders[known])?))) {
            Some((0, sign)) => symmetries.push(vec![(0, Rational::from(-sign)), (k, 1.into())]),
            Some(_) => {}
            None => {
                if let Some(parts) = solver.solve(row.clone())? {
                    longer.push(parts.into_iter().map(|(i, c)| (cosets[i], -c)).chain([(k, 1.into())]).collect_vec());
                }
                solver.push(row.clone());
                cosets.push(k);
            }
        }
    }
    longer.sort_by_key(Vec::len);

    // The coupling's entries are the coordinates of a term with no relations at all.
    let (count, mirror) = (space.orders.len(), space.mirror.unwrap_or(Permutation::IDENTITY));
    let width = values.len() * count;
    let formal = |side: usize, tau: Permutation| {
        let unit = |i: usize| Residue::from(i128::from(i % width == side * count + i / width));
        space.reindexed(&(0..count * width).map(unit).collect_vec(), tau)
    };
    let mut everything = Subspace::new(space);
    let entries: u64 = (0..values.len()).map(|side| everything.add(&formal(side, Permutation::IDENTITY))).sum();
    let (mut imposed, mut chosen) = (Subspace::new(space), Vec::new());
    for relation in symmetries.into_iter().chain(longer) {
        let mut gained = 0;
        for flip in 0..values.len() {
            let mut sum = vec![Residue::ZERO; count * width];
            for &(k, coefficient) in &relation {
                let (side, tau) = elements[k];
                let tau = if flip == 1 { mirror.after(tau).after(mirror) } else { tau };
                add_multiple(&mut sum, coefficient.into(), &formal(side ^ flip, tau));
            }
            gained += imposed.add(&sum);
        }
        if gained > 0 {
            chosen.push(solved(&relation, &elements, mirror));
        }
    }
    Ok((entries - imposed.dimension() == free).then_some(chosen))
}

/// The relation solved for its first element, with the indices renamed so that this is the plain coupling.
fn solved(relation: &[(usize, Rational)], elements: &[(usize, Permutation)], mirror: Permutation) -> Constraint {
    let entry = |k: usize| match elements[k] {
        (0, tau) => PermutedCoupling { conjugated: false, indices: tau },
        (_, tau) => PermutedCoupling { conjugated: true, indices: tau.after(mirror) },
    };
    let (first, lead) = (entry(relation[0].0), relation[0].1);
    let renamed = |&(k, coefficient): &(usize, Rational)| {
        let PermutedCoupling { conjugated, indices } = entry(k);
        (
            -coefficient / lead,
            PermutedCoupling {
                conjugated: conjugated != first.conjugated,
                indices: first.indices.inverse().after(indices),
            },
        )
    };
    Constraint(relation[1..].iter().map(renamed).collect())
}
