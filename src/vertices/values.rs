//! The values of expressions at one point.

use num_complex::Complex64;

use super::expression::{Atom, AtomId, Atoms, Expression};
use crate::spectrum::TreeLevel;

pub struct AtomValues(Vec<f64>);

impl AtomValues {
    /// `masses` has one for each particle.
    pub fn new(atoms: &Atoms, tree: &TreeLevel, masses: &[f64]) -> Self {
        let mut values = Self(Vec::with_capacity(atoms.all.len()));
        for &atom in &atoms.all {
            let value = match atom {
                Atom::SineSquared => tree.vectors.sine_squared,
                Atom::Abelian { charge, boson } => tree.vectors.abelian[(charge, boson - 1)],
                Atom::Mass(particle) => masses[particle],
                Atom::Cell(cell) => tree.point.cells[cell],
                Atom::Mixing { home, side, is_imaginary, state, member } => {
                    let entry = tree.mixing(home, side, state, member);
                    if is_imaginary { entry.im } else { entry.re }
                }
                Atom::Charge => tree.vectors.charge,
                Atom::Weak => tree.vectors.weak(),
                Atom::WeakNeutral => tree.vectors.weak_neutral(),
                Atom::Inverse(id) => values.atom(id).recip(),
                Atom::Sum(sum) => values.of(&atoms.sums[sum]).re,
            };
            values.0.push(value);
        }
        values
    }

    pub fn atom(&self, id: AtomId) -> f64 {
        self.0[id as usize]
    }

    pub fn of(&self, expression: &Expression) -> Complex64 {
        let addends = expression.0.iter();
        addends
            .map(|addend| {
                Complex64::from(addend.coefficient) * addend.atoms.iter().map(|&id| self.atom(id)).product::<f64>()
            })
            .sum()
    }
}
