//! Fields, and their occurrences in a term.

use num_traits::Zero;

use super::symmetry::{AbelianGroup, COLOUR, HYPERCHARGE, WEAK};
use crate::group::irrep::Irrep;
use crate::group::rational::{Rational, integer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spin {
    Scalar,
    /// A left-handed Weyl spinor.
    Fermion,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub symbol: String,
    pub spin: Spin,
    /// One for each simple group.
    pub irreps: Vec<Irrep>,
    /// One for each abelian group.
    pub charges: Vec<Rational>,
    pub generations: usize,
    pub real: bool,
    /// Whether the neutral component has a vacuum expectation value.
    pub vev: bool,
    pub standard: bool,
}

impl Field {
    pub fn is_fermion(&self) -> bool {
        self.spin == Spin::Fermion
    }

    pub fn is_coloured(&self) -> bool {
        !self.irreps[COLOUR].is_singlet()
    }

    /// The dimension of its weak multiplet.
    pub fn multiplicity(&self) -> usize {
        usize::from(self.irreps[WEAK].labels()[0]) + 1
    }

    /// Q = T₃ + Y/2 of a component, counted from the highest T₃.
    pub fn electric_charge(&self, component: usize) -> Rational {
        (integer(self.multiplicity() - 1) - integer(2 * component) + self.charges[HYPERCHARGE]) / 2
    }

    pub fn neutral_component(&self) -> Option<usize> {
        (0..self.multiplicity()).find(|&component| self.electric_charge(component).is_zero())
    }

    /// The field with the conjugate quantum numbers.
    pub fn mirrored(&self, abelian: &[AbelianGroup]) -> Self {
        Self {
            irreps: self.irreps.iter().map(|irrep| irrep.conjugate()).collect(),
            charges: abelian.iter().zip(&self.charges).map(|(group, charge)| group.normalise(-charge)).collect(),
            ..self.clone()
        }
    }

    pub fn has_quantum_numbers_of(&self, other: &Self) -> bool {
        self.irreps == other.irreps && self.charges == other.charges
    }

    /// Whether its quantum numbers allow a scalar to equal its own conjugate.
    pub fn can_be_real(&self, abelian: &[AbelianGroup]) -> bool {
        self.has_quantum_numbers_of(&self.mirrored(abelian))
            && self.irreps.iter().filter(|irrep| irrep.is_pseudoreal()).count().is_multiple_of(2)
    }
}

/// A field of the model or its Hermitian conjugate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Factor {
    field: u16,
    pub conjugated: bool,
}

impl Factor {
    pub const fn new(field: usize, conjugated: bool) -> Self {
        Self { field: field as u16, conjugated }
    }

    pub fn field(self) -> usize {
        self.field.into()
    }

    /// What the field's charges are multiplied by.
    pub fn sign(self) -> i128 {
        if self.conjugated { -1 } else { 1 }
    }
}
