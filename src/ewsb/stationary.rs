//! Which tadpole conditions are independent, and which parameters they can be solved for at generic VEVs.
//!
//! The conditions are linear in the couplings, so this is a question of rank. It is settled at pseudo-random VEVs.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::polynomial::{Parameter, Projection, Vev};
use super::tadpoles::Tadpole;
use crate::error::{Error, Result};
use crate::filter::Term;
use crate::group::linear::{Echelon, Row, is_zero};
use crate::group::modular::Residue;

/// A square system of linear equations.
#[derive(Debug)]
pub struct Stationary {
    /// Indices into the tadpoles. The other conditions follow from these by gauge invariance.
    pub conditions: Vec<usize>,
    /// Real parameters.
    pub unknowns: Vec<Parameter>,
}

impl Stationary {
    /// Takes the `preferred` entries, then those of the terms with the fewest fields.
    pub fn new(tadpoles: &[Tadpole], terms: &[Term], preferred: &[Parameter]) -> Result<Self> {
        let columns = columns(tadpoles);
        let mut rows = Echelon::default();
        // Of dependent conditions the Higgs field's is left out, as it has the most cancellations.
        let conditions = (0..tadpoles.len()).rev().filter(|&k| rows.insert(row(&columns, k))).sorted().collect_vec();

        let is_preferred = |p: &Parameter| preferred.iter().any(|own| own.term == p.term && own.indices == p.indices);
        // Changing one entry would break a constraint that ties three or more.
        let is_free = |p: &Parameter| terms[p.term].constraints().iter().all(|constraint| constraint.0.len() <= 1);
        let candidates = columns.iter().filter(|(parameter, _)| is_free(parameter));
        let candidates = candidates.sorted_by_cached_key(|(p, _)| (!is_preferred(p), terms[p.term].template.kind));

        let mut span = Echelon::default();
        let independent = candidates.filter(|(_, column)| span.insert((*column).clone()));
        let unknowns = independent.take(conditions.len()).map(|(&parameter, _)| parameter.clone()).collect_vec();
        if unknowns.len() < conditions.len() {
            return Err(Error::Unsupported("no free couplings can be solved for all tadpole conditions".into()));
        }
        Ok(Self { conditions, unknowns })
    }
}

/// The terms without generation indices whose imaginary part vanishes at every stationary point with real VEVs.
pub fn terms_without_phase(tadpoles: &[Tadpole]) -> BTreeSet<usize> {
    let columns = columns(tadpoles);
    let mut rows = Echelon::default();
    (0..tadpoles.len()).for_each(|k| _ = rows.insert(row(&columns, k)));

    let is_forced = |place: usize| {
        let mut unit = vec![Residue::ZERO; columns.len()];
        unit[place] = Residue::ONE;
        rows.reduce(&mut unit, rows.rank());
        is_zero(&unit)
    };
    // A column that depends on earlier ones is not forced to vanish, which spares most of the work.
    let mut span = Echelon::default();
    let independent = columns.iter().enumerate().filter(|(_, (_, column))| span.insert((*column).clone()));
    let phases =
        independent.take(rows.rank()).filter(|(_, (p, _))| p.projection == Projection::Im && p.indices.is_empty());
    phases.filter(|(place, _)| is_forced(*place)).map(|(_, (parameter, _))| parameter.term).collect()
}

/// What each real parameter adds to each condition. A column has one square root throughout, which is left out.
fn columns(tadpoles: &[Tadpole]) -> BTreeMap<&Parameter, Row> {
    let value = |vev: &Vev| Residue::random(u64::from(vev.field) << 8 | u64::from(vev.generation));
    let mut columns = BTreeMap::new();
    for (k, tadpole) in tadpoles.iter().enumerate() {
        for (coefficient, monomial) in tadpole.derivative.terms() {
            let column = columns.entry(&monomial.parameter).or_insert_with(|| vec![Residue::ZERO; tadpoles.len()]);
            column[k] += monomial.vevs.iter().fold(coefficient.rational.into(), |x: Residue, vev| x * value(vev));
        }
    }
    columns
}

fn row(columns: &BTreeMap<&Parameter, Row>, condition: usize) -> Row {
    columns.values().map(|column| column[condition]).collect()
}
