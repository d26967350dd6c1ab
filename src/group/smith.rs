//! The Smith normal form of an integer matrix.

use super::lattice::{Vector, subtract_multiple, unit};
use crate::error::Result;

/// The solutions of `A θ ≡ 0 (mod 1)`: a product of cyclic groups and U(1)s.
pub struct Smith {
    /// Each invariant factor d > 1, with integers q such that θ = q/d generates its Z_d. Each d divides the next.
    pub cyclic: Vec<(i128, Vector)>,
    /// A basis of the integer kernel.
    pub kernel: Vec<Vector>,
}

/// `rows` are the independent rows of A.
pub fn smith(rows: &[&Vector], width: usize) -> Result<Smith> {
    // Each column of A is stored with the same column of the identity below it, which records the column operations.
    let height = rows.len();
    let mut columns: Vec<Vector> =
        (0..width).map(|j| rows.iter().map(|row| row[j]).chain(unit(width, j, 1)).collect()).collect();
    for k in 0..height {
        while !isolate(&mut columns, height, k)? {}
    }
    let mut result = Smith { cyclic: Vec::new(), kernel: Vec::new() };
    for (k, mut column) in columns.into_iter().enumerate() {
        let charges = column.split_off(height);
        match column.get(k).map(|d| d.abs()) {
            None => result.kernel.push(charges),
            Some(order @ 2..) => result.cyclic.push((order, charges.iter().map(|q| q.rem_euclid(order)).collect())),
            Some(_) => {}
        }
    }
    Ok(result)
}

/// One round of clearing row and column `k`. True when the diagonal entry is alone and divides all that is left.
fn isolate(columns: &mut [Vector], height: usize, k: usize) -> Result<bool> {
    let rest = || itertools::iproduct!(k..height, k..columns.len()).filter(|&(i, j)| columns[j][i] != 0);
    let size = |&(i, j): &(usize, usize)| columns[j][i].unsigned_abs();
    let Some((i, j)) = rest().find(|at| size(at) == 1).or_else(|| rest().min_by_key(size)) else { return Ok(true) };
    columns.swap(k, j);
    columns.iter_mut().for_each(|column| column.swap(k, i));
    let pivot = columns[k].clone();
    for column in &mut columns[k + 1..] {
        let quotient = column[k] / pivot[k];
        subtract_multiple(column, quotient, &pivot)?;
    }
    let quotients: Vector = (0..height).map(|i| if i > k { pivot[i] / pivot[k] } else { 0 }).collect();
    for column in &mut columns[k..] {
        let entry = column[k];
        subtract_multiple(column, entry, &quotients)?;
    }
    if columns[k][k + 1..height].iter().any(|&x| x != 0) || columns[k + 1..].iter().any(|column| column[k] != 0) {
        return Ok(false);
    }
    if pivot[k].abs() == 1 {
        return Ok(true);
    }
    let undivided = (k + 1..height).find(|&i| columns[k + 1..].iter().any(|column| column[i] % pivot[k] != 0));
    let Some(i) = undivided else { return Ok(true) };
    // With row i added to row k, a column operation leaves a remainder that is smaller than the pivot.
    let pivot = columns[k].clone();
    for column in &mut columns[k + 1..] {
        column[k] = column[i];
        let quotient = column[k] / pivot[k];
        subtract_multiple(column, quotient, &pivot)?;
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn invariant_factors_and_generators() {
        let rows = [vec![2, 0, 0, 2], vec![0, 3, 0, 0], vec![2, 3, 4, 6]];
        let result = smith(&rows.iter().collect::<Vec<_>>(), 4).unwrap();
        assert_eq!(result.cyclic.iter().map(|(order, _)| *order).collect::<Vec<_>>(), [2, 12]);
        let product = |row: &Vector, q: &Vector| row.iter().zip(q).map(|(a, b)| a * b).sum::<i128>();
        assert!(rows.iter().all(|row| result.cyclic.iter().all(|(order, q)| product(row, q) % order == 0)));
        assert_eq!(result.kernel.len(), 1);
        assert!(rows.iter().all(|row| product(row, &result.kernel[0]) == 0));
    }
}
