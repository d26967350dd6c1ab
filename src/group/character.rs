//! Counting singlets with characters.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::irrep::{Irrep, Weight};
use super::permutation::is_odd;
use crate::limits::RANK;

/// The characters χ_R(gᵏ) in a product, as (R, k).
pub type CharacterProduct = SmallVec<[(Irrep, u8); 4]>;

/// Integrates products of characters over SU(N), and remembers the results.
#[derive(Default)]
pub struct Characters {
    weights: FxHashMap<Irrep, Vec<Weight>>,
    known: FxHashMap<CharacterProduct, i64>,
}

impl Characters {
    /// The coefficient of the singlet in the product.
    pub fn singlets(&mut self, mut product: CharacterProduct) -> i64 {
        product.retain(|(irrep, _)| !irrep.is_singlet());
        if product.is_empty() {
            return 1;
        }
        product.sort_unstable();
        if let Some(&count) = self.known.get(&product) {
            return count;
        }
        let count = self.decompose(&product);
        self.known.insert(product, count);
        count
    }

    /// The Racah–Speiser algorithm. An irreducible character is kept as its highest weight plus the Weyl vector.
    fn decompose(&mut self, product: &CharacterProduct) -> i64 {
        let n = product[0].0.n();
        let mut weyl = [0; RANK];
        (0..n).for_each(|i| weyl[i] = (n - 1 - i) as i16);
        let mut sum = FxHashMap::from_iter([(weyl, 1)]);
        for (irrep, power) in product {
            let weights = self.weights.entry(*irrep).or_insert_with(|| irrep.weights());
            let mut next = FxHashMap::default();
            for (highest, count) in &sum {
                for weight in weights.iter() {
                    let shifted = std::array::from_fn(|i| highest[i] + i16::from(*power) * weight[i]);
                    if let Some((dominant, sign)) = reflect(shifted, n) {
                        *next.entry(dominant).or_insert(0) += sign * count;
                    }
                }
            }
            sum = next;
        }
        sum.get(&weyl).copied().unwrap_or(0)
    }
}

/// Moves a weight into the dominant chamber, with the sign of that move. `None` if it lies on a wall.
fn reflect(mut weight: Weight, n: usize) -> Option<(Weight, i64)> {
    let entries = &mut weight[..n];
    entries.reverse();
    let sign = if is_odd(entries) { -1 } else { 1 };
    entries.sort_unstable_by(|a, b| b.cmp(a));
    let last = entries[n - 1];
    entries.iter_mut().for_each(|x| *x -= last);
    entries.windows(2).all(|pair| pair[0] != pair[1]).then_some((weight, sign))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn textbook_counts() {
        let singlets = |labels: &[u8], powers: &[u8]| {
            Characters::default().singlets(powers.iter().map(|&k| (Irrep::with_labels(labels), k)).collect())
        };
        assert_eq!(singlets(&[1, 1], &[1, 1, 1]), 2, "f and d");
        assert_eq!(singlets(&[1, 1], &[1, 1, 1, 1]), 8);
        assert_eq!(singlets(&[1, 0, 0, 1], &[1, 1, 1, 1]), 9);
        assert_eq!(singlets(&[14], &[1, 1, 1, 1]), 15);
        // The Frobenius–Schur indicators of a pseudoreal, a real and a complex representation.
        assert_eq!([singlets(&[1], &[2]), singlets(&[2], &[2]), singlets(&[1, 0], &[2])], [-1, 1, 0]);
    }
}
