//! Exact polynomials, made ready to be evaluated at many points.

use itertools::Itertools;
use nalgebra::DMatrix;
use num_complex::Complex64;
use smallvec::SmallVec;

use super::linear::{ROUNDING, Rounded};
use crate::ewsb::{Monomial, Polynomial, Projection};
use crate::group::surd::Surd;
use crate::point::{Inputs, Point};

/// A sum that knows how much of it may be rounding.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub sum: Complex64,
    pub size: f64,
}

impl Tally {
    pub fn add(&mut self, summand: Complex64) {
        self.sum += summand;
        self.size += summand.l1_norm();
    }

    /// The sum, or 0 if it is at most this share of its summands.
    pub fn above(self, share: f64) -> Complex64 {
        if self.sum.l1_norm() > share * self.size { self.sum } else { Complex64::ZERO }
    }
}

/// The entry of each VEV in a product, with its power. Sorted.
type VevPowers = SmallVec<[(u32, i32); 3]>;

/// `coefficient · cell · Π VEV^power`
#[derive(Clone, Debug)]
pub struct FormulaTerm {
    coefficient: Complex64,
    pub cell: usize,
    vevs: VevPowers,
}

impl FormulaTerm {
    /// What the cell is multiplied by.
    pub fn factor(&self, point: &Point) -> Complex64 {
        let power = |&(entry, power): &(u32, i32)| point.real(entry as usize).powi(power);
        self.coefficient * self.vevs.iter().map(power).product::<f64>()
    }

    pub fn value(&self, point: &Point) -> Complex64 {
        self.factor(point) * point.cells[self.cell]
    }

    pub fn has_vevs(&self) -> bool {
        !self.vevs.is_empty()
    }
}

/// Sorted by cell, with equal products merged.
#[derive(Clone, Debug, Default)]
pub struct Formula(pub Vec<FormulaTerm>);

impl Formula {
    pub fn new(polynomial: &Polynomial, inputs: &Inputs) -> Self {
        Self::of_monomials(polynomial.terms(), inputs)
    }

    pub fn of_monomials<'a>(monomials: impl IntoIterator<Item = (Surd, &'a Monomial)>, inputs: &Inputs) -> Self {
        let mut terms = Vec::new();
        for (coefficient, Monomial { parameter, vevs }) in monomials {
            let vevs: VevPowers =
                vevs.iter().dedup_with_count().map(|(n, &vev)| (inputs.vev(vev) as u32, n as i32)).collect();
            let (one, i, zero) = (Complex64::ONE, Complex64::I, Complex64::ZERO);
            let weights = match parameter.projection {
                Projection::Whole => [one, i],
                Projection::Conjugate => [one, -i],
                Projection::Re => [one, zero],
                Projection::Im => [zero, one],
            };
            let parts = if inputs.arrays[parameter.term].is_real { 1 } else { 2 };
            for (part, weight) in weights.into_iter().enumerate().take(parts).filter(|(_, weight)| *weight != zero) {
                let cell = 2 * inputs.entry(parameter) + part;
                terms.push(FormulaTerm {
                    coefficient: weight * Complex64::from(coefficient),
                    cell,
                    vevs: vevs.clone(),
                });
            }
        }
        Self::merged(terms)
    }

    fn merged(mut terms: Vec<FormulaTerm>) -> Self {
        terms.sort_by(|a, b| (a.cell, &a.vevs).cmp(&(b.cell, &b.vevs)));
        let merged = terms.chunk_by(|a, b| (a.cell, &a.vevs) == (b.cell, &b.vevs)).map(|equal| {
            let mut tally = Tally::default();
            equal.iter().for_each(|term| tally.add(term.coefficient));
            FormulaTerm { coefficient: tally.above(ROUNDING), ..equal[0].clone() }
        });
        Self(merged.filter(|term| term.coefficient != Complex64::ZERO).collect())
    }

    pub fn tally(&self, point: &Point) -> Tally {
        let mut tally = Tally::default();
        self.0.iter().filter(|term| point.cells[term.cell] != 0.0).for_each(|term| tally.add(term.value(point)));
        tally
    }

    pub fn minus(&self, other: &Self) -> Self {
        let negated = other.0.iter().map(|term| FormulaTerm { coefficient: -term.coefficient, ..term.clone() });
        Self::merged(self.0.iter().cloned().chain(negated).collect())
    }

    /// Less the multiple of a vanishing `condition` that removes a cell. `None` unless each has the cell once.
    pub fn without(&self, cell: usize, condition: &Self) -> Option<Self> {
        let [own, theirs] =
            [self, condition].map(|formula| formula.0.iter().filter(|term| term.cell == cell).exactly_one().ok());
        let (own, theirs) = own.zip(theirs)?;
        let scaled = condition.0.iter().map(|term| {
            let inverse = theirs.vevs.iter().map(|&(entry, power)| (entry, -power));
            let powers = term.vevs.iter().chain(&own.vevs).copied().chain(inverse).sorted();
            let powers = powers.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
            let coefficient = term.coefficient * own.coefficient / theirs.coefficient;
            FormulaTerm { coefficient, cell: term.cell, vevs: powers.filter(|(_, power)| *power != 0).collect() }
        });
        Some(self.minus(&Self(scaled.collect())))
    }
}

#[derive(Clone, Debug)]
pub struct FormulaMatrix(pub DMatrix<Formula>);

impl FormulaMatrix {
    pub fn new(matrix: &[Vec<Polynomial>], inputs: &Inputs) -> Self {
        Self(DMatrix::from_fn(matrix.len(), matrix[0].len(), |i, j| Formula::new(&matrix[i][j], inputs)))
    }

    pub fn at(&self, point: &Point) -> Rounded<Complex64> {
        let (rows, columns) = self.0.shape();
        let mut matrix = Rounded { value: DMatrix::zeros(rows, columns), size: DMatrix::zeros(rows, columns) };
        for (k, formula) in self.0.iter().enumerate() {
            let tally = formula.tally(point);
            (matrix.value[k], matrix.size[k]) = (tally.sum, tally.size);
        }
        matrix
    }

    pub fn terms(&self) -> impl Iterator<Item = &FormulaTerm> {
        self.0.iter().flat_map(|formula| &formula.0)
    }

    /// Whether it is real at every point.
    pub fn is_real(&self) -> bool {
        self.terms().all(|term| term.coefficient.im == 0.0)
    }
}

/// The matrices of nalgebra ask for this.
impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.minus(other).0.is_empty()
    }
}
