//! Diagonalisation that keeps small masses beside large ones.
//!
//! A QR eigensolver is off by the rounding error of the largest eigenvalue. Jacobi rotations of what it leaves remove
//! that error, since the products that make a small eigenvalue are small themselves.

use itertools::Itertools;
use nalgebra::{ComplexField, DMatrix, DVector, SymmetricEigen};
use num_complex::Complex64;

use crate::group::partition::Partition;

/// The rounding error of a sum, relative to the sizes of its summands.
pub const ROUNDING: f64 = 16.0 * f64::EPSILON;
const MOST_SWEEPS: usize = 40;
/// Weights that differ by less than this count as equal, so that rounding picks no flavour.
const TIE: f64 = 1e-9;

pub trait Number: ComplexField<RealField = f64> + Copy + Into<Complex64> {}
impl Number for f64 {}
impl Number for Complex64 {}

/// A matrix, with the sum of the sizes of the summands of each entry.
#[derive(Clone, Debug)]
pub struct Rounded<T> {
    pub value: DMatrix<T>,
    pub size: DMatrix<f64>,
}

impl<T: Number> Rounded<T> {
    pub fn exact(value: DMatrix<T>) -> Self {
        Self { size: value.map(T::norm1), value }
    }

    /// B† M B
    pub fn in_basis(&self, basis: &DMatrix<T>) -> Self {
        let sizes = basis.map(T::norm1);
        Self { value: basis.ad_mul(&(&self.value * basis)), size: sizes.tr_mul(&(&self.size * &sizes)) }
    }

    pub fn select(&self, kept: &[usize]) -> Self {
        let count = kept.len();
        Self {
            value: DMatrix::from_fn(count, count, |i, j| self.value[(kept[i], kept[j])]),
            size: DMatrix::from_fn(count, count, |i, j| self.size[(kept[i], kept[j])]),
        }
    }
}

impl Rounded<Complex64> {
    pub fn real_part(self) -> Rounded<f64> {
        Rounded { value: self.value.map(|x| x.re), size: self.size }
    }
}

#[derive(Clone, Debug)]
pub struct Eigenpair<T> {
    pub value: f64,
    /// A bound on the rounding error of the value.
    pub noise: f64,
    pub vector: DVector<T>,
}

/// One mass eigenstate. Each row of the mass matrix is the sum of the eigenstates times their `rows`.
#[derive(Clone, Debug)]
pub struct MassState {
    /// The mass of a fermion, or the squared mass of a boson, is `centre + offset`.
    pub centre: f64,
    /// Not zero only where states are so close that their distance was worked out apart from their common `centre`.
    pub offset: f64,
    pub noise: f64,
    pub rows: DVector<Complex64>,
    /// Empty, unless it is a Dirac fermion. A Weyl fermion has zeros on one side.
    pub columns: DVector<Complex64>,
}

impl MassState {
    pub fn new(value: f64, noise: f64, rows: DVector<Complex64>) -> Self {
        Self { centre: value, offset: 0.0, noise, rows, columns: DVector::zeros(0) }
    }

    pub fn value(&self) -> f64 {
        self.centre + self.offset
    }
}

impl<T: Number> From<Eigenpair<T>> for MassState {
    fn from(pair: Eigenpair<T>) -> Self {
        Self::new(pair.value, pair.noise, pair.vector.map(Into::into))
    }
}

/// Of a Hermitian matrix, in rising order. A value within its rounding error is 0.
pub fn eigenpairs<T: Number>(matrix: &Rounded<T>) -> Vec<Eigenpair<T>> {
    with_flavours(all_eigenpairs(matrix), matrix.value.nrows())
}

/// Σ |b·u|²/(c − target) over the eigenpairs (c, u) of the matrix without one row and column b. `target` is an
/// eigenvalue if the entry that was left out is `target` plus this. `None` if some c is the target.
pub fn level_shift(matrix: &Rounded<f64>, index: usize, target: f64) -> Option<f64> {
    let others = (0..matrix.value.nrows()).filter(|&other| other != index).collect_vec();
    let mut shift = 0.0;
    for pair in all_eigenpairs(&matrix.select(&others)) {
        let overlap: f64 = others.iter().zip(&pair.vector).map(|(&other, x)| x * matrix.value[(index, other)]).sum();
        if overlap != 0.0 {
            let distance = Some(pair.value - target).filter(|distance| distance.abs() > pair.noise)?;
            shift += overlap * overlap / distance;
        }
    }
    Some(shift)
}

/// An orthonormal basis of all that is orthogonal to these orthonormal vectors, as close to single flavours as can be.
pub fn complement<T: Number>(vectors: &[DVector<T>], length: usize) -> Vec<DVector<T>> {
    if vectors.len() >= length {
        return Vec::new();
    }
    let rest = |flavour: usize| {
        let mut unit = DVector::from_fn(length, |i, _| if i == flavour { T::one() } else { T::zero() });
        vectors.iter().for_each(|vector| remove_part(&mut unit, vector));
        unit
    };
    flavour_basis((0..length).map(rest).collect(), length - vectors.len(), length)
}

/// At most `most` of them. Places that differ by `flavours` are the same flavour.
pub fn positive_eigenpairs<T: Number>(matrix: &Rounded<T>, flavours: usize, most: usize) -> Vec<Eigenpair<T>> {
    let mut pairs = all_eigenpairs(matrix);
    pairs.drain(..pairs.len() - most);
    pairs.retain(|pair| pair.value > 0.0);
    with_flavours(pairs, flavours)
}

/// In rising order, with any basis for equal values.
fn all_eigenpairs<T: Number>(matrix: &Rounded<T>) -> Vec<Eigenpair<T>> {
    let count = matrix.value.nrows();
    let mut blocks = Partition::new(count);
    let joined = (0..count).tuple_combinations().filter(|&(i, j)| !matrix.value[(i, j)].is_zero());
    joined.for_each(|(i, j)| blocks.join_all([i, j]));

    let mut pairs = Vec::with_capacity(count);
    for block in blocks.sets() {
        let mut push = |value: f64, noise: f64, entries: &[T]| {
            let mut vector = DVector::zeros(count);
            block.iter().zip(entries).for_each(|(&place, &x)| vector[place] = x);
            pairs.push(Eigenpair { value: if value.abs() > noise { value } else { 0.0 }, noise, vector });
        };
        if let [only] = block[..] {
            push(matrix.value[(only, only)].real(), ROUNDING * matrix.size[(only, only)], &[T::one()]);
            continue;
        }
        let (values, noises, vectors) = block_eigenpairs(&matrix.select(&block));
        (0..block.len()).for_each(|k| push(values[k], noises[k], vectors.column(k).as_slice()));
    }
    pairs.sort_by(|a, b| a.value.total_cmp(&b.value));
    pairs
}

/// The values, their rounding errors, and the vectors as columns.
fn block_eigenpairs<T: Number>(matrix: &Rounded<T>) -> (Vec<f64>, Vec<f64>, DMatrix<T>) {
    let count = matrix.value.nrows();
    let rough =
        SymmetricEigen::try_new(matrix.value.clone(), f64::EPSILON, 100 * count).map(|found| found.eigenvectors);
    let rough = rough.filter(|basis| basis.iter().all(T::is_finite)).unwrap_or_else(|| DMatrix::identity(count, count));

    let Rounded { mut value, size } = matrix.in_basis(&rough);
    let rotation = jacobi(&mut value);
    let noise = |k: usize| {
        let weight = |i: usize| rotation[(i, k)].norm1();
        ROUNDING
            * (0..count).cartesian_product(0..count).map(|(i, j)| weight(i) * size[(i, j)] * weight(j)).sum::<f64>()
    };
    ((0..count).map(|k| value[(k, k)].real()).collect(), (0..count).map(noise).collect(), rough * &rotation)
}

/// Rotates a Hermitian matrix until each entry is negligible beside its own two diagonal ones. Returns the rotation.
fn jacobi<T: Number>(matrix: &mut DMatrix<T>) -> DMatrix<T> {
    let count = matrix.nrows();
    let mut rotation = DMatrix::identity(count, count);
    for _ in 0..MOST_SWEEPS {
        let mut is_diagonal = true;
        for (p, q) in (0..count).tuple_combinations() {
            let scale = (matrix[(p, p)].real() * matrix[(q, q)].real()).abs();
            if matrix[(p, q)].modulus_squared() > scale * (4.0 * f64::EPSILON).powi(2) {
                is_diagonal = false;
                rotate(matrix, &mut rotation, p, q);
            }
        }
        if is_diagonal {
            break;
        }
    }
    rotation
}

/// One Jacobi rotation, which clears the entry (p, q).
fn rotate<T: Number>(matrix: &mut DMatrix<T>, rotation: &mut DMatrix<T>, p: usize, q: usize) {
    let (first, second, entry) = (matrix[(p, p)].real(), matrix[(q, q)].real(), matrix[(p, q)]);
    let size = entry.modulus();
    let ratio = (second - first) / (2.0 * size);
    let tangent = 1f64.copysign(ratio) / (ratio.abs() + (1.0 + ratio * ratio).sqrt());
    let cosine = (1.0 + tangent * tangent).sqrt().recip();
    let sine = entry.scale(tangent * cosine / size);

    for target in [&mut *matrix, rotation] {
        for row in 0..target.nrows() {
            let (x, y) = (target[(row, p)], target[(row, q)]);
            (target[(row, p)], target[(row, q)]) = (x.scale(cosine) - y * sine.conjugate(), x * sine + y.scale(cosine));
        }
    }
    for other in 0..matrix.nrows() {
        (matrix[(p, other)], matrix[(q, other)]) = (matrix[(other, p)].conjugate(), matrix[(other, q)].conjugate());
    }
    (matrix[(p, p)], matrix[(q, q)]) = (T::from_real(first - tangent * size), T::from_real(second + tangent * size));
    (matrix[(p, q)], matrix[(q, p)]) = (T::zero(), T::zero());
}

/// Gives equal values the basis of [`flavour_basis`], and each vector a definite phase.
fn with_flavours<T: Number>(mut pairs: Vec<Eigenpair<T>>, flavours: usize) -> Vec<Eigenpair<T>> {
    let are_equal = |a: &Eigenpair<T>, b: &Eigenpair<T>| (a.value - b.value).abs() <= a.noise.min(b.noise);
    for cluster in pairs.chunk_by_mut(are_equal) {
        let frame = cluster.iter_mut().map(|pair| std::mem::replace(&mut pair.vector, DVector::zeros(0))).collect();
        let (basis, value) = (flavour_basis(frame, cluster.len(), flavours), cluster[0].value);
        cluster.iter_mut().zip(basis).for_each(|(pair, vector)| (pair.value, pair.vector) = (value, vector));
    }
    pairs
}

/// An orthonormal basis of the space whose projector is Σ u u†. Each vector in turn is the projection of the flavour
/// that is most in what is left. They are sorted by these flavours.
fn flavour_basis<T: Number>(mut frame: Vec<DVector<T>>, dimension: usize, flavours: usize) -> Vec<DVector<T>> {
    let (length, mut basis) = (frame[0].len(), Vec::with_capacity(dimension));
    for _ in 0..dimension {
        let flavour = first_largest((0..length).map(|a| frame.iter().map(|u| u[a].modulus_squared()).sum()));
        let mut projection = DVector::zeros(length);
        frame.iter().for_each(|u| projection.axpy(u[flavour].conjugate(), u, T::one()));
        projection.normalize_mut();
        frame.iter_mut().for_each(|u| remove_part(u, &projection));
        basis.push((flavour % flavours, projection));
    }
    basis.sort_by_key(|(flavour, _)| *flavour);
    basis.into_iter().map(|(_, vector)| vector).collect()
}

pub fn first_largest(weights: impl Iterator<Item = f64>) -> usize {
    weights.enumerate().fold((0, -1.0), |best, (k, weight)| if weight > best.1 + TIE { (k, weight) } else { best }).0
}

pub fn remove_part<T: Number>(vector: &mut DVector<T>, unit: &DVector<T>) {
    vector.axpy(-unit.dotc(vector), unit, T::one());
}
