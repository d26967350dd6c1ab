//! Writes any colour contraction in the tensors of [`Colour`], by comparing values at pseudo-random points.
//!
//! A leg is a tensor with the indices of the fundamental representation. An octet is √2 T^a O_a with the lower index as
//! its row, so that Tr(O O′) = O_a O′_a, and a sextet is the symmetric matrix with the norm of its components.

use std::array::from_fn;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::colour::{Colour, ColourRep, Junction};
use crate::error::Result;
use crate::group::contraction::{Contraction, Link};
use crate::group::irrep::Tensor;
use crate::group::linear::{Row, Solver};
use crate::group::modular::Residue;
use crate::group::permutation::is_odd;
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::model::COLOUR;

/// Four octets have the most invariants, which are eight.
const SAMPLES: u64 = 10;

pub type ColourSum = SmallVec<[(Surd, Colour); 2]>;
pub type LegReps = SmallVec<[ColourRep; 4]>;

/// The value of one leg. A triplet is the first row.
#[derive(Clone, Copy)]
struct LegTensor {
    rep: ColourRep,
    entries: [[Residue; 3]; 3],
}

#[derive(Default)]
pub struct Decomposer {
    bases: FxHashMap<LegReps, (Vec<Colour>, Solver)>,
    exchanges: FxHashMap<(LegReps, Colour), Option<ColourSum>>,
}

impl Decomposer {
    /// The colour links of a contraction, without its sign. `legs` has the place and the tensor of each leg.
    /// `None` if the tensors of [`Colour`] do not span it.
    pub fn contraction(&mut self, contraction: &Contraction, legs: &[(usize, Tensor)]) -> Result<Option<ColourSum>> {
        let Some(reps) = legs.iter().map(|(_, tensor)| ColourRep::new(tensor.representation())).collect() else {
            return Ok(None);
        };
        let links = contraction.within(COLOUR).collect_vec();
        if links.is_empty() {
            return Ok(Some(SmallVec::from_slice(&[(1.into(), Colour::None)])));
        }
        self.decomposed(reps, 1.into(), |values| contracted(&links, legs, values))
    }

    /// A tensor once its legs stand in this order.
    pub fn reordered(&mut self, reps: &LegReps, colour: Colour, order: &[usize]) -> Result<Option<ColourSum>> {
        let (sign, colour) = colour.reordered(reps, order);
        if !matches!(colour, Colour::Exchange { .. }) {
            return Ok(Some(SmallVec::from_slice(&[(sign.into(), colour)])));
        }
        // Exchanges are not independent, so one may have to be written in terms of others.
        let key = (order.iter().map(|&old| reps[old]).collect::<LegReps>(), colour);
        if !self.exchanges.contains_key(&key) {
            let sum = self.decomposed(key.0.clone(), norm(colour), |values| value(colour, values))?;
            self.exchanges.insert(key.clone(), sum);
        }
        let signed = |sum: &ColourSum| sum.iter().map(|&(factor, own)| (factor * sign.into(), own)).collect();
        Ok(self.exchanges[&key].as_ref().map(signed))
    }

    fn decomposed(
        &mut self,
        reps: LegReps,
        factor: Surd,
        form: impl Fn(&[LegTensor]) -> Residue,
    ) -> Result<Option<ColourSum>> {
        let row = sampled(&reps, form);
        let (basis, solver) = self.bases.entry(reps).or_insert_with_key(|reps| {
            let basis = Colour::candidates(reps);
            let solver = Solver::new(basis.iter().map(|&colour| sampled(reps, |values| value(colour, values))));
            (basis, solver)
        });
        let summand =
            |(k, coefficient): (usize, Rational)| (factor * coefficient.into() * norm(basis[k]).inverse(), basis[k]);
        Ok(solver.solve(row)?.map(|combination| combination.into_iter().map(summand).collect()))
    }
}

fn sampled(reps: &[ColourRep], form: impl Fn(&[LegTensor]) -> Residue) -> Row {
    let leg = |sample: u64, (leg, &rep): (u64, &ColourRep)| {
        LegTensor::projected(
            rep,
            from_fn(|i| from_fn(|j| Residue::random(sample << 8 | leg << 4 | (3 * i + j) as u64))),
        )
    };
    (0..SAMPLES).map(|sample| form(&(0..).zip(reps).map(|own| leg(sample, own)).collect_vec())).collect()
}

impl LegTensor {
    /// The part of any matrix that is in a representation.
    fn projected(rep: ColourRep, matrix: [[Residue; 3]; 3]) -> Self {
        // 2¹²⁷ is 1, and 3 divides 2¹²⁷ − 2.
        let (half, third) = (Residue::from(1i128 << 126), -Residue::from((i128::MAX - 1) / 3));
        let trace = (matrix[0][0] + matrix[1][1] + matrix[2][2]) * third;
        let entry = |i: usize, j: usize| match rep {
            ColourRep::Octet if i == j => matrix[i][j] - trace,
            ColourRep::Sextet | ColourRep::AntiSextet => (matrix[i][j] + matrix[j][i]) * half,
            _ => matrix[i][j],
        };
        Self { rep, entries: from_fn(|i| from_fn(|j| entry(i, j))) }
    }

    fn unit(rep: ColourRep, row: usize, column: usize) -> Self {
        Self::projected(rep, from_fn(|i| from_fn(|j| i128::from((i, j) == (row, column)).into())))
    }
}

/// What the values of [`value`] have to be multiplied by.
fn norm(colour: Colour) -> Surd {
    let root = Surd::inverse_root(2);
    colour.junctions().iter().fold(1.into(), |norm, junction| match junction {
        Junction::Generator | Junction::Symmetric => norm * root,
        Junction::Antisymmetric => norm * root * (-1).into(),
        _ => norm,
    })
}

fn sum(terms: impl Iterator<Item = Residue>) -> Residue {
    terms.fold(Residue::ZERO, |sum, term| sum + term)
}

fn value(colour: Colour, legs: &[LegTensor]) -> Residue {
    match colour {
        Colour::None => Residue::ONE,
        Colour::Single(junction) => junction_value(junction, legs),
        Colour::Exchange { rep, partner, junctions } => {
            let [[a, b], [c, d]] = Colour::pairs(partner).map(|pair| pair.map(|leg| legs[leg]));
            let (rows, columns) = [(1, 1), (3, 3), (1, 3), (1, 3), (3, 3), (3, 3)][rep as usize];
            sum((0..rows).cartesian_product(0..columns).map(|(i, j)| {
                let dual = if rep == ColourRep::Octet {
                    LegTensor::unit(rep, j, i)
                } else {
                    LegTensor::unit(rep.conjugate(), i, j)
                };
                junction_value(junctions[0], &[a, b, LegTensor::unit(rep, i, j)])
                    * junction_value(junctions[1], &[c, d, dual])
            }))
        }
    }
}

fn junction_value(junction: Junction, legs: &[LegTensor]) -> Residue {
    // The sort keeps the order of legs in one representation.
    let legs = legs.iter().filter(|leg| leg.rep != ColourRep::Singlet).sorted_by_key(|leg| leg.rep).collect_vec();
    let (a, b, c) = (&legs[0].entries, &legs[1].entries, &legs[legs.len() - 1].entries);
    let over_two = |term: &dyn Fn(usize, usize) -> Residue| sum((0..9).map(|n| term(n / 3, n % 3)));
    let over_three =
        |term: &dyn Fn(usize, usize, usize) -> Residue| sum((0..27).map(|n| term(n / 9, n / 3 % 3, n % 3)));
    match (junction, legs[1].rep) {
        (Junction::Delta, ColourRep::Octet) => over_two(&|i, j| a[i][j] * b[j][i]),
        (Junction::Delta, ColourRep::AntiTriplet) => sum((0..3).map(|i| a[0][i] * b[0][i])),
        (Junction::Delta, _) => over_two(&|i, j| a[i][j] * b[i][j]),
        (Junction::Generator, ColourRep::Triplet) => over_two(&|i, j| c[0][i] * a[i][j] * b[0][j]),
        (Junction::Generator, _) => Residue::from(2) * over_three(&|i, j, k| c[i][k] * a[i][j] * b[j][k]),
        (Junction::Antisymmetric, _) => trace([a, b, c]) - trace([b, a, c]),
        (Junction::Symmetric, _) => trace([a, b, c]) + trace([b, a, c]),
        (Junction::Epsilon, _) => over_three(&|i, j, k| epsilon(&[i, j, k]) * a[0][i] * b[0][j] * c[0][k]),
        (Junction::SextetPair, _) => over_two(&|i, j| a[0][i] * b[0][j] * c[i][j]),
    }
}

/// The last matrix is mostly a unit of an exchange, with one entry or three.
fn trace([a, b, c]: [&[[Residue; 3]; 3]; 3]) -> Residue {
    let entries = (0..9).map(|n| (n / 3, n % 3)).filter(|&(k, i)| !c[k][i].is_zero());
    sum(entries.map(|(k, i)| c[k][i] * (a[i][0] * b[0][k] + a[i][1] * b[1][k] + a[i][2] * b[2][k])))
}

fn epsilon(indices: &[usize]) -> Residue {
    Residue::from(if !indices.iter().all_unique() {
        0
    } else if is_odd(indices) {
        -1
    } else {
        1
    })
}

/// The sum over all values of the indices.
fn contracted(links: &[&Link], legs: &[(usize, Tensor)], values: &[LegTensor]) -> Residue {
    let cases = |link: &&Link| match link.epsilon {
        true => (0..3).permutations(3).map(|indices| (epsilon(&indices), indices)).collect_vec(),
        false => (0..3).map(|index| (Residue::ONE, vec![index; 2])).collect(),
    };
    sum(links.iter().map(cases).multi_cartesian_product().map(|chosen| {
        let (mut indices, mut product) = ([[0; 2]; 4], Residue::ONE);
        for (link, (sign, own)) in links.iter().zip(&chosen) {
            link.slots
                .iter()
                .zip(own)
                .for_each(|(slot, &index)| indices[slot.place()][usize::from(slot.index)] = index);
            product *= *sign;
        }
        legs.iter().zip(values).fold(product, |product, (&(place, tensor), leg)| {
            let [i, j] = indices[place];
            match leg.rep {
                ColourRep::Singlet => product,
                ColourRep::Triplet | ColourRep::AntiTriplet => product * leg.entries[0][i],
                // Conjugation makes the first index the upper one.
                _ if tensor.conjugated => product * leg.entries[j][i],
                _ => product * leg.entries[i][j],
            }
        })
    }))
}
