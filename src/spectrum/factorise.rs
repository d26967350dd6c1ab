//! The mass eigenstates of fermions, as eigenvectors of a Hermitian matrix of twice the size.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::linear::{
    Eigenpair, MassState, Number, ROUNDING, Rounded, complement, first_largest, positive_eigenpairs, remove_part,
};

/// A state that is so many times heavier than another may mix with it by less than the rounding error.
const HIERARCHY: f64 = 1e4;

/// Takagi's factorisation of a symmetric matrix, in rising order.
///
/// With M = A + iB, the real matrix ((A, −B), (−B, −A)) has the eigenvalues ±m, and (x, y) for +m gives x + iy.
pub fn majorana_states(matrix: &Rounded<Complex64>) -> Vec<MassState> {
    let n = matrix.value.nrows();
    let value = DMatrix::from_fn(2 * n, 2 * n, |i, j| match (i < n, j < n, matrix.value[(i % n, j % n)]) {
        (true, true, x) => x.re,
        (false, false, x) => -x.re,
        (.., x) => -x.im,
    });
    let size = DMatrix::from_fn(2 * n, 2 * n, |i, j| matrix.size[(i % n, j % n)]);
    let massive = positive_eigenpairs(&Rounded { value, size }, n, n);

    let joined = |pair: &Eigenpair<f64>| DVector::from_fn(n, |i, _| Complex64::new(pair.vector[i], pair.vector[n + i]));
    let vectors = orthonormal(massive.iter().map(joined).collect());
    let massless = complement(&vectors, n).into_iter().map(|vector| MassState::new(0.0, 0.0, vector));
    let massive = massive.iter().zip(vectors).map(|(pair, rows)| MassState::new(pair.value, pair.noise, rows));
    purified(massless.chain(massive).collect(), &matrix.value)
}

/// The singular values of any matrix, in rising order, after the Weyl fermions that have no partner.
///
/// The Hermitian matrix ((0, M), (M†, 0)) has the eigenvalues ±m, and (u, v) for +m gives the rows u* and the columns v.
pub fn dirac_states(matrix: &Rounded<Complex64>) -> Vec<MassState> {
    let (rows, columns) = matrix.value.shape();
    let doubled = Rounded { value: off_diagonal(&matrix.value), size: off_diagonal(&matrix.size) };
    let massive = positive_eigenpairs(&doubled, rows + columns, rows.min(columns));
    let left = orthonormal(massive.iter().map(|pair| pair.vector.rows(0, rows).conjugate()).collect());
    let right = orthonormal(massive.iter().map(|pair| pair.vector.rows(rows, columns).into_owned()).collect());

    let count = rows.max(columns) - massive.len();
    let padded = |massive: &[DVector<Complex64>], length: usize| {
        let massless = complement(massive, length);
        vec![DVector::zeros(length); count - massless.len()].into_iter().chain(massless)
    };
    let massless = padded(&left, rows).zip(padded(&right, columns));
    let massless = massless.map(|(rows, columns)| MassState { columns, ..MassState::new(0.0, 0.0, rows) });
    let massive = itertools::izip!(&massive, &left, &right).map(|(pair, left, right)| {
        let largest = left[first_largest(left.iter().map(|x| x.norm_sqr()))];
        let phase = largest / largest.norm();
        MassState { columns: right * phase, ..MassState::new(pair.value, pair.noise, left * phase.conj()) }
    });
    purified(massless.chain(massive).collect(), &matrix.value)
}

/// Takes out of each state what rounding has left in it of much heavier ones. The mass matrix shows that part, since it
/// has no entry between two true eigenstates. Made orthogonal to the result, a heavy state has its small entries right too.
fn purified(mut states: Vec<MassState>, matrix: &DMatrix<Complex64>) -> Vec<MassState> {
    for count in (1..states.len()).rev() {
        let (lighter, [heavy, ..]) = states.split_at_mut(count) else { continue };
        let (mass, is_dirac) = (heavy.value(), !heavy.columns.is_empty());
        for light in lighter.iter_mut().take_while(|light| HIERARCHY * light.value() < mass) {
            let partner = if is_dirac { &heavy.columns } else { &heavy.rows };
            subtract_rounding(&mut light.rows, &heavy.rows, &(matrix * partner).unscale(mass));
            remove_part(&mut heavy.rows, &light.rows);
            if is_dirac {
                subtract_rounding(&mut light.columns, &heavy.columns, &matrix.tr_mul(&heavy.rows).unscale(mass));
                remove_part(&mut heavy.columns, &light.columns);
            }
        }
    }
    states
}

/// A larger part is the rounding of a mass that has cancelled, and no part of the vector.
fn subtract_rounding(vector: &mut DVector<Complex64>, heavy: &DVector<Complex64>, dual: &DVector<Complex64>) {
    let part = vector.dot(dual);
    if part.l1_norm() < 4.0 * ROUNDING {
        vector.axpy(-part, heavy, Complex64::ONE);
    }
}

fn off_diagonal<T: Number>(matrix: &DMatrix<T>) -> DMatrix<T> {
    let (rows, columns) = matrix.shape();
    DMatrix::from_fn(rows + columns, rows + columns, |i, j| match (i.checked_sub(rows), j.checked_sub(rows)) {
        (None, Some(column)) => matrix[(i, column)],
        (Some(column), None) => matrix[(j, column)].conjugate(),
        _ => T::zero(),
    })
}

/// Gram–Schmidt from the last vector on, as the heaviest states are known best.
fn orthonormal(mut vectors: Vec<DVector<Complex64>>) -> Vec<DVector<Complex64>> {
    for count in (0..vectors.len()).rev() {
        let (lighter, heavier) = vectors.split_at_mut(count);
        heavier[0].normalize_mut();
        lighter.iter_mut().for_each(|vector| remove_part(vector, &heavier[0]));
    }
    vectors
}
