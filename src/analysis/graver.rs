//! The Graver basis of a lattice: its vectors that are no sum of two others with the same signs.
//!
//! This is Pottier's completion. The sum of two known vectors is reduced by the known vectors that fit into it, and
//! what is left becomes known. Once every sum reduces to zero, the known vectors include the Graver basis.

use std::collections::BTreeSet;

use crate::group::lattice::{Lattice, Vector};

/// Below this no sum of entries can overflow, and JSON has a number for each.
const LARGEST_LENGTH: u128 = 1 << 53;

/// Vectors of the lattice, among them the Graver basis up to signs. `None` if that takes more steps than `work`.
pub fn graver_superset(lattice: &Lattice, work: usize) -> Option<Vec<Vector>> {
    let mut completion = Completion { known: Vec::new(), waiting: BTreeSet::new(), work };
    for vector in lattice.basis() {
        completion.enqueue(vector.clone())?;
    }
    while let Some((_, vector)) = completion.waiting.pop_first() {
        let rest = completion.reduce(vector)?;
        if rest.iter().any(|&x| x != 0) {
            completion.learn(rest)?;
        }
    }
    Some(completion.known)
}

struct Completion {
    known: Vec<Vector>,
    /// By length, since short vectors reduce the long ones.
    waiting: BTreeSet<(u128, Vector)>,
    /// The steps that are left.
    work: usize,
}

impl Completion {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.work = self.work.checked_sub(steps)?;
        Some(())
    }

    fn enqueue(&mut self, mut vector: Vector) -> Option<()> {
        if vector.iter().find(|&&x| x != 0).is_some_and(|&first| first < 0) {
            vector.iter_mut().for_each(|x| *x = -*x);
        }
        let length = vector.iter().map(|x| x.unsigned_abs()).fold(0, u128::saturating_add);
        self.waiting.insert((length, vector));
        (length < LARGEST_LENGTH).then_some(())
    }

    fn reduce(&mut self, mut vector: Vector) -> Option<Vector> {
        for k in 0..self.known.len() {
            self.spend(1)?;
            let times = times_within(&self.known[k], &vector);
            if times != 0 {
                vector = combination(&vector, -times, &self.known[k]);
                if vector.iter().all(|&x| x == 0) {
                    break;
                }
            }
        }
        Some(vector)
    }

    fn learn(&mut self, new: Vector) -> Option<()> {
        for k in 0..self.known.len() {
            for sign in [1, -1] {
                self.spend(4 * new.len())?;
                // A sum in which nothing cancels reduces to zero.
                if new.iter().zip(&self.known[k]).any(|(a, b)| a.signum() * b.signum() == -sign) {
                    self.enqueue(combination(&new, sign, &self.known[k]))?;
                }
            }
        }
        self.known.push(new);
        Some(())
    }
}

/// `a + scale · b`
fn combination(a: &[i128], scale: i128, b: &[i128]) -> Vector {
    a.iter().zip(b).map(|(a, b)| a + scale * b).collect()
}

/// The largest multiple of `part`, positive or negative, that leaves `whole` without an entry passing through zero.
fn times_within(part: &[i128], whole: &[i128]) -> i128 {
    let pairs = || part.iter().zip(whole).filter(|(part, _)| **part != 0);
    let sign = pairs().next().map_or(0, |(part, whole)| part.signum() * whole.signum());
    if pairs().any(|(part, whole)| part.abs() > whole.abs() || part.signum() * whole.signum() != sign) {
        return 0;
    }
    sign * pairs().map(|(part, whole)| whole.abs() / part.abs()).min().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The solutions of a + 2b + c = 0.
    fn lattice() -> Lattice {
        Lattice::new(3, [vec![2, -1, 0], vec![1, 0, -1]]).unwrap()
    }

    #[test]
    fn a_known_basis() {
        let found = graver_superset(&lattice(), 10_000).unwrap();
        for vector in [[2, -1, 0], [1, 0, -1], [1, -1, 1], [0, 1, -2]] {
            assert!(found.contains(&vector.into()) || found.contains(&vector.map(|x| -x).into()), "{vector:?}");
        }
    }

    #[test]
    fn too_little_work_gives_nothing() {
        assert_eq!(graver_superset(&lattice(), 10), None);
    }
}
