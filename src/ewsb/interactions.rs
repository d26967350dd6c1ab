//! The parts of a term that have three or four fluctuating states.

use itertools::Itertools;
use smallvec::SmallVec;

use super::entries::{coupling_entry, generation_choices};
use super::fluctuations::{Halves, Variable, excitations, fluctuations, unbroken_pairing, vev_components};
use super::polynomial::Monomial;
use super::vacuum::Vacuum;
use crate::error::Result;
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::model::Model;

/// One summand of the potential, in real parameters. Its Hermitian conjugate is not included.
pub struct Interaction {
    pub coefficient: Surd,
    pub monomial: Monomial,
    pub variables: SmallVec<[Variable; 4]>,
    /// Those of the variables in the term, in rising order. The coloured places are all there, as they have no VEV.
    pub places: SmallVec<[usize; 4]>,
}

/// What becomes of the contraction of colour and further SU(N)s.
#[derive(Clone, Copy, PartialEq)]
pub enum UnbrokenIndices {
    /// It joins two factors at most, and is counted as a multiple of the pairing in the mass matrices.
    Paired,
    /// The caller works it out.
    LeftOut,
}

pub fn interactions<'a>(
    model: &'a Model,
    vacuum: &'a Vacuum,
    number: usize,
    unbroken: UnbrokenIndices,
) -> Result<impl Iterator<Item = Interaction> + 'a> {
    let term = &vacuum.terms[number];
    let (product, contraction) = (term.product(model), &term.template.written.contraction);
    let pairings = match unbroken {
        UnbrokenIndices::Paired => unbroken_pairing(product, contraction)?,
        UnbrokenIndices::LeftOut => vec![(Rational::from(1), Halves::default())],
    };
    let excitations = excitations(contraction, &vev_components(product), [3, 4]);
    let fluctuations = fluctuations(product, &vacuum.states, &excitations, &pairings);
    let phase = if term.template.form.is_imaginary() { Surd::I } else { 1.into() };

    Ok(generation_choices(product).flat_map(move |generations| {
        let entry = coupling_entry(product, number, term, generations);
        let summands =
            entry.iter().cartesian_product(&fluctuations).map(|((factor, parameter), fluctuation)| Interaction {
                coefficient: fluctuation.coefficient * *factor * phase,
                monomial: Monomial {
                    parameter: parameter.clone(),
                    vevs: fluctuation.vevs(product.factors, generations),
                },
                places: fluctuation.variables.iter().map(|(place, _)| *place).collect(),
                variables: fluctuation.with_generations(generations).collect(),
            });
        summands.collect_vec()
    }))
}
