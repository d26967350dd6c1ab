//! Exact expressions that are linear in the couplings and polynomial in the VEVs.

use std::collections::BTreeMap;

use num_traits::Zero;
use smallvec::SmallVec;

use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::model::{Model, standard};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Projection {
    Whole,
    Conjugate,
    Re,
    Im,
}

/// One entry of a coupling, or a projection of it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parameter {
    /// An index into the vacuum's terms.
    pub term: usize,
    /// Generations, from 0, in the order of the coupling's indices.
    pub indices: SmallVec<[u8; 4]>,
    pub projection: Projection,
}

/// The VEV of one generation of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Vev {
    pub field: u16,
    pub generation: u8,
}

impl Vev {
    pub const HIGGS: Self = Self { field: standard::HIGGS as u16, generation: 0 };

    /// Those of every field and generation, the Higgs field's first.
    pub fn all(model: &Model) -> impl Iterator<Item = Self> {
        let fields = model.fields.iter().enumerate().filter(|(_, field)| field.vev);
        fields.flat_map(|(index, field)| {
            (0..field.generations as u8).map(move |generation| Self { field: index as u16, generation })
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    pub parameter: Parameter,
    /// Sorted.
    pub vevs: SmallVec<[Vev; 3]>,
}

#[derive(Clone, Debug, Default)]
pub struct Polynomial(BTreeMap<(Monomial, u32, bool), Rational>);

impl Polynomial {
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, coefficient: Surd, monomial: Monomial) {
        // The radicands are products of different primes below the largest dimension of a multiplet.
        let key = (monomial, coefficient.radicand as u32, coefficient.imaginary);
        let sum = self.0.remove(&key).unwrap_or_default() + coefficient.rational;
        if !sum.is_zero() {
            self.0.insert(key, sum);
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = (Surd, &Monomial)> {
        self.0.iter().map(|((monomial, radicand, imaginary), &rational)| {
            (Surd { rational, radicand: (*radicand).into(), imaginary: *imaginary }, monomial)
        })
    }

    /// Replaces the projection of each parameter by a sum of projections.
    fn substituted(&self, sum: impl Fn(&Parameter) -> Vec<(Surd, Projection)>) -> Self {
        let mut result = Self::default();
        for (coefficient, monomial) in self.terms() {
            for (factor, projection) in sum(&monomial.parameter) {
                let parameter = Parameter { projection, ..monomial.parameter.clone() };
                result.add(coefficient * factor, Monomial { parameter, vevs: monomial.vevs.clone() });
            }
        }
        result
    }

    /// With the couplings of these terms taken as real.
    pub fn with_real(&self, is_real: impl Fn(usize) -> bool) -> Self {
        self.substituted(|parameter| match parameter.projection {
            Projection::Im if is_real(parameter.term) => vec![],
            Projection::Re if is_real(parameter.term) => vec![(1.into(), Projection::Whole)],
            projection => vec![(1.into(), projection)],
        })
    }

    /// In terms of λ and λ* instead of Re λ and Im λ.
    pub fn recombined(&self) -> Self {
        let half = Surd::from(Rational::new(1, 2));
        self.substituted(|parameter| match parameter.projection {
            Projection::Re => vec![(half, Projection::Whole), (half, Projection::Conjugate)],
            Projection::Im => {
                vec![(half * Surd::I.conjugate(), Projection::Whole), (half * Surd::I, Projection::Conjugate)]
            }
            projection => vec![(1.into(), projection)],
        })
    }
}
