//! Every phase rotation of the fields that leaves all terms alone, the same for each generation.
//!
//! With the terms' field counts as the rows of a matrix A, these are the θ with A θ ≡ 0 (mod 1). The Smith normal form
//! of A gives their group; the generators are then chosen among those that have names, as far as these reach.

use itertools::Itertools;
use num_traits::Zero;

use super::numbers::{column, extension};
use crate::error::Result;
use crate::group::lattice::{Lattice, Vector, overflow, subtract_multiple, unit};
use crate::group::linear::{Echelon, Solver};
use crate::group::rational::Rational;
use crate::group::smith::smith;
use crate::model::{Model, standard};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Why {
    Gauged,
    Imposed,
    /// Imposed, but a combination of the other listed symmetries.
    ImposedAndImplied,
    Accidental,
}

#[derive(Debug)]
pub struct PhaseSymmetry {
    pub name: Option<String>,
    pub why: Why,
    /// The N of a Z_N.
    pub order: Option<i128>,
    /// One for each field.
    pub charges: Vec<Rational>,
}

#[derive(Debug)]
pub struct PhaseGroup {
    /// The group is U(1)^`continuous` times a Z_d for each of the `invariant_factors`.
    pub continuous: usize,
    pub invariant_factors: Vec<i128>,
    pub generators: Vec<PhaseSymmetry>,
}

pub fn symmetries(model: &Model, lattice: &Lattice) -> Result<PhaseGroup> {
    let (width, rows) = (model.fields.len(), lattice.basis().collect_vec());
    let normal = smith(&rows, width)?;
    let imposed = |continuous: bool| {
        let groups = model.abelian.iter().enumerate().filter(move |(_, group)| group.order.is_none() == continuous);
        let symmetries = groups.map(|(g, group)| PhaseSymmetry {
            name: Some(group.title()),
            why: if group.gauged { Why::Gauged } else { Why::Imposed },
            order: group.order,
            charges: model.fields.iter().map(|field| field.charges[g]).collect(),
        });
        symmetries.filter(|symmetry| !symmetry.charges.iter().all(Zero::is_zero))
    };
    let mut generators = Vec::new();
    let mut offer = |mut symmetry: PhaseSymmetry, is_new: bool| {
        if !is_new && symmetry.why == Why::Imposed {
            symmetry.why = Why::ImposedAndImplied;
        }
        generators.extend((is_new || symmetry.why != Why::Accidental).then_some(symmetry));
    };

    let mut span = Echelon::default();
    for symmetry in imposed(true).chain(continuous_candidates(lattice, width, &normal.kernel)?) {
        let is_new = span.insert(symmetry.charges.iter().map(|&charge| charge.into()).collect());
        offer(symmetry, is_new);
    }

    // A θ is an integer vector, and θ is part of a U(1) exactly when that lies in the lattice of A's columns.
    let mut reached = Lattice::new(rows.len(), (0..width).map(|field| rows.iter().map(|row| row[field]).collect()))?;
    let flips = (standard::COUNT..width).map(|field| (2, unit(width, field, 1)));
    let flips =
        flips.filter(|(_, flip)| rows.iter().all(|row| row.iter().zip(flip).all(|(count, q)| q * count % 2 == 0)));
    let others: Vec<_> = normal
        .cyclic
        .iter()
        .map(|(order, charges)| Ok((*order, simplified(*order, charges, &normal.kernel)?)))
        .collect::<Result<_>>()?;
    for symmetry in imposed(false).chain(flips.chain(others).map(discrete)) {
        let order = symmetry.order.unwrap_or(1);
        let total = |row: &&Vector| {
            row.iter()
                .zip(&symmetry.charges)
                .try_fold(0i128, |sum, (count, q)| sum.checked_add(count.checked_mul(q.to_integer())?))
        };
        let image: Vector =
            rows.iter().map(|row| Ok(total(row).ok_or_else(overflow)? / order)).collect::<Result<_>>()?;
        let is_new = !reached.contains(image.clone())?;
        reached.insert(image)?;
        offer(symmetry, is_new);
    }
    let invariant_factors = normal.cyclic.iter().map(|(order, _)| *order).collect();
    Ok(PhaseGroup { continuous: normal.kernel.len(), invariant_factors, generators })
}

/// The numbers that have names, then those of new fields alone, then whatever else the kernel has.
fn continuous_candidates(lattice: &Lattice, width: usize, kernel: &[Vector]) -> Result<Vec<PhaseSymmetry>> {
    let accidental = |name: Option<&str>, charges| PhaseSymmetry {
        name: name.map(String::from),
        why: Why::Accidental,
        order: None,
        charges,
    };
    let mut candidates = Vec::new();
    let named = [
        ("baryon number", 1, 0),
        ("lepton number", 0, 1),
        ("B − L", 1, -1),
        ("B + L", 1, 1),
        ("3B − L", 3, -1),
        ("3B + L", 3, 1),
    ];
    for (name, baryon, lepton) in named {
        let thirds = std::array::from_fn(|field| {
            baryon * standard::BARYON_THIRDS[field] + lepton * standard::LEPTON_THIRDS[field]
        });
        candidates.extend(extension(lattice, width, thirds)?.map(|charges| accidental(Some(name), charges)));
    }
    // A new field's column that depends on the earlier ones gives a symmetry with charge 1 for that field.
    let mut solver = Solver::default();
    for field in standard::COUNT..width {
        let column = column(lattice, field);
        if let Some(parts) = solver.solve(column.clone())? {
            let mut charges = vec![Rational::zero(); width];
            charges[field] = 1.into();
            parts.into_iter().for_each(|(k, charge)| charges[standard::COUNT + k] = -charge);
            candidates.push(accidental(None, charges));
        }
        solver.push(column);
    }
    Ok(candidates
        .into_iter()
        .chain(kernel.iter().map(|q| accidental(None, q.iter().map(|&q| q.into()).collect())))
        .collect())
}

/// The same element up to U(1)s, with as many of the Standard Model's fields neutral as possible.
fn simplified(order: i128, charges: &Vector, kernel: &[Vector]) -> Result<Vector> {
    let reduced = |vector: &Vector| vector.iter().map(|q| q.rem_euclid(order)).collect_vec();
    let (mut charges, mut rotations) = (charges.clone(), kernel.iter().map(reduced).collect_vec());
    for field in [standard::HIGGS, standard::QUARK].into_iter().chain(0..charges.len()) {
        let inverse = |rotation: &Vector| {
            let euclid = num_integer::Integer::extended_gcd(&rotation[field], &order);
            (euclid.gcd == 1).then_some(euclid.x)
        };
        let Some((index, inverse)) =
            rotations.iter().enumerate().find_map(|(k, rotation)| Some((k, inverse(rotation)?)))
        else {
            continue;
        };
        let pivot = rotations.swap_remove(index);
        for vector in rotations.iter_mut().chain([&mut charges]).filter(|vector| vector[field] != 0) {
            let scale = vector[field].checked_mul(inverse).ok_or_else(overflow)? % order;
            subtract_multiple(vector, scale, &pivot)?;
            *vector = reduced(vector);
        }
    }
    Ok(charges)
}

/// Whether a Z_N acts on the Standard Model's fields as lepton number modulo N does, and not as a subgroup of that.
fn is_lepton_number(order: i128, charges: &[i128]) -> bool {
    let unit = charges[standard::LEPTON];
    let mut pairs = charges.iter().zip(standard::LEPTON_THIRDS);
    num_integer::gcd(unit, order) == 1
        && pairs.all(|(charge, thirds)| charge.rem_euclid(order) == (unit * (thirds / 3)).rem_euclid(order))
}

fn discrete((order, charges): (i128, Vector)) -> PhaseSymmetry {
    let name = is_lepton_number(order, &charges)
        .then(|| if order == 2 { "lepton parity".into() } else { format!("lepton number modulo {order}") });
    PhaseSymmetry {
        name,
        why: Why::Accidental,
        order: Some(order),
        charges: charges.into_iter().map(Rational::from).collect(),
    }
}
