//! Terms and their couplings.

use std::sync::Arc;

use smallvec::SmallVec;

use super::constraints::Constraint;
use crate::enumerate::{Candidate, Kind, Sector};
use crate::group::contraction::Contraction;
use crate::group::permutation::Permutation;
use crate::group::rational::Rational;
use crate::model::{Factor, Model, Product};
use crate::notation::{Piece, Precedence};

/// How a product X is made Hermitian.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// `λ X` or `λ i X`
    Hermitian { imaginary: bool },
    /// `(λ X + H.c.)`
    Complex,
    /// `λ (X + H.c.)` or `λ (i X + H.c.)`
    RealPart { imaginary: bool },
}

impl Form {
    pub fn has_conjugate(self) -> bool {
        !matches!(self, Self::Hermitian { .. })
    }

    pub fn is_imaginary(self) -> bool {
        matches!(self, Self::Hermitian { imaginary: true } | Self::RealPart { imaginary: true })
    }
}

/// A contraction as it is written. It refers to factors by place, so it serves every sector of one shape.
#[derive(Clone, Debug)]
pub struct Written {
    pub pieces: Vec<Piece>,
    /// The places from left to right.
    pub order: SmallVec<[usize; 4]>,
    pub contraction: Contraction,
    pub precedence: Precedence,
}

impl Written {
    pub fn new(product: Product, candidate: &Candidate) -> Self {
        let order: SmallVec<_> = candidate.layout.words().map(|word| word.place).collect();
        let mut precedence = Precedence::of(product, &order);
        precedence.has_indices = candidate.layout.words().any(|word| !word.indices.is_empty());
        Self { pieces: candidate.layout.pieces(product), contraction: candidate.contraction.clone(), order, precedence }
    }

    /// The places that have a generation index, in the order of the coupling's indices.
    pub fn indexed(&self, product: Product) -> SmallVec<[usize; 4]> {
        self.order.iter().copied().filter(|&place| product.field(place).generations > 1).collect()
    }
}

/// A kept term of some shape.
#[derive(Debug)]
pub struct Template {
    pub written: Written,
    pub kind: Kind,
    pub form: Form,
    /// Whether it is a mass term of two equal factors, which has a ½.
    pub halved: bool,
    /// What it adds to the terms before it.
    pub real_parameters: u64,
    pub constraints: Vec<Constraint>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coupling {
    /// Named after its fields, with primes where that name is taken.
    Mass {
        primes: u16,
    },
    /// Of a linear term, and named after its field.
    Linear,
    Lambda(u32),
    Yukawa(u32),
    HiggsQuartic,
    StandardYukawa(char),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub sector: Sector,
    pub template: Arc<Template>,
    pub coupling: Coupling,
}

impl Term {
    pub fn product<'a>(&'a self, model: &'a Model) -> Product<'a> {
        self.sector.product(model)
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.template.constraints
    }

    /// The fields that a mass is named after, and whether it is written as a square.
    pub fn mass_name(&self, model: &Model) -> (SmallVec<[usize; 2]>, bool) {
        let [a, b]: [Factor; 2] = [0, 1].map(|k| self.sector.factors()[self.template.written.order[k]]);
        let squared = self.template.kind == Kind::ScalarMass && model.conjugate(a) == b;
        let single = squared || (a == b && model.field(a).is_fermion());
        ([a.field(), b.field()].into_iter().take(if single { 1 } else { 2 }).collect(), squared)
    }
}

pub fn real_parameters<'a>(terms: impl IntoIterator<Item = &'a Term>) -> u64 {
    terms.into_iter().map(|term| term.template.real_parameters).sum()
}

/// A multiple of a kept product X, or of X†, in which place `p` has the generation index of place `indices.of(p)`.
#[derive(Clone, Copy, Debug)]
pub struct Multiple {
    pub coefficient: Rational,
    /// Its number among the kept terms of the sector.
    pub term: usize,
    pub conjugated: bool,
    pub indices: Permutation,
}

/// A candidate that is not needed, with the kept terms of its sector that it is a sum of.
#[derive(Clone, Debug)]
pub struct Discarded {
    pub sector: Sector,
    pub written: Written,
    pub identity: Vec<(Multiple, Arc<Template>)>,
}
