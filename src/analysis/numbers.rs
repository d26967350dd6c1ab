//! Baryon and lepton number: whether they extend to the new fields.
//!
//! Each term asks that its fields' charges add up to zero, which is a linear equation for the charges of the new fields.

use itertools::Itertools;

use super::restoring::{RestoringSets, restoring_sets};
use crate::error::Result;
use crate::filter::Term;
use crate::group::lattice::{Lattice, unit};
use crate::group::linear::{Row, Solver, add_multiple};
use crate::group::modular::Residue;
use crate::group::rational::Rational;
use crate::model::{Model, standard};

/// Three times the charge of each Standard Model field.
type Thirds = [i128; standard::COUNT];

#[derive(Debug)]
pub struct FermionNumber {
    pub name: &'static str,
    pub conservation: Conservation,
}

#[derive(Debug)]
pub enum Conservation {
    /// The charge of each field. A field with a VEV has one only if the vacuum breaks the number.
    Conserved(Vec<Rational>),
    Broken(RestoringSets),
}

/// Baryon number, then lepton number.
pub fn numbers(model: &Model, terms: &[Term], invariant: &Lattice) -> Result<[FermionNumber; 2]> {
    let baryon = conservation(model, terms, invariant, standard::BARYON_THIRDS)?;
    let lepton = conservation(model, terms, invariant, standard::LEPTON_THIRDS)?;
    Ok([
        FermionNumber { name: "baryon number", conservation: baryon },
        FermionNumber { name: "lepton number", conservation: lepton },
    ])
}

fn conservation(model: &Model, terms: &[Term], invariant: &Lattice, thirds: Thirds) -> Result<Conservation> {
    let width = model.fields.len();
    let Some(charges) = extension(invariant, width, thirds)? else {
        return Ok(Conservation::Broken(restoring_sets(model, terms, &thirds)));
    };

    // Of several choices, one that the vacuum respects is the best.
    let mut with_vevs = invariant.clone();
    for field in model.fields.iter().positions(|field| field.vev) {
        with_vevs.insert(unit(width, field, 1))?;
    }
    let unbroken = extension(&with_vevs, width, thirds)?;
    Ok(Conservation::Conserved(unbroken.unwrap_or(charges)))
}

/// How often a field occurs in each of the products that span the lattice.
pub fn column(invariant: &Lattice, field: usize) -> Row {
    invariant.basis().map(|product| Residue::from(product[field])).collect()
}

/// Charges for all fields under which each of the `invariant` products is neutral, given those of the Standard Model's.
/// Where there is a choice, the later fields stay neutral.
pub fn extension(invariant: &Lattice, width: usize, thirds: Thirds) -> Result<Option<Vec<Rational>>> {
    // In each product, the new fields have to make up for the charge of the Standard Model's.
    let mut deficits = vec![Residue::ZERO; invariant.basis().count()];
    for (field, charge) in thirds.into_iter().enumerate() {
        add_multiple(&mut deficits, Residue::from(-charge), &column(invariant, field));
    }

    let new_fields = Solver::new((standard::COUNT..width).map(|field| column(invariant, field)));
    let Some(solution) = new_fields.solve(deficits)? else { return Ok(None) };

    let mut charges = thirds.map(|charge| Rational::new(charge, 3)).to_vec();
    charges.resize(width, 0.into());
    for (new_field, charge) in solution {
        charges[standard::COUNT + new_field] = charge / 3;
    }
    Ok(Some(charges))
}
