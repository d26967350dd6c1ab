//! Baryon and lepton number: whether they extend to the new fields, and which couplings break them.
//!
//! Each term asks that its fields' charges add up to zero, which is a linear equation for the charges of the new fields.
//! A minimal set of couplings whose vanishing restores the number is the complement of a maximal solvable system.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Balance;
use crate::enumerate::Kind;
use crate::error::Result;
use crate::group::lattice::{Lattice, unit};
use crate::group::linear::{Row, Solver, add_multiple, is_zero};
use crate::group::modular::Residue;
use crate::group::partition::Partition;
use crate::group::rational::Rational;
use crate::model::{Model, standard};

const MOST_SETS: usize = 10;
/// Multiplications that the search for sets may take. It always finds one.
const SEARCH_WORK: usize = 5_000_000;

#[derive(Debug)]
pub struct Number {
    pub name: &'static str,
    pub status: Status,
}

#[derive(Debug)]
pub enum Status {
    /// The charge of each field. A field with a VEV has one only if the vacuum breaks the number.
    Conserved(Vec<Rational>),
    /// Sets of indices of new terms, smallest first, and whether these are all.
    Broken { sets: Vec<Vec<usize>>, all: bool },
}

pub fn numbers(model: &Model, lattice: &Lattice, terms: &[Balance], kinds: &[Kind]) -> Result<[Number; 2]> {
    let (width, mut with_vevs) = (model.fields.len(), lattice.clone());
    model.fields.iter().positions(|field| field.vev).try_for_each(|field| with_vevs.insert(unit(width, field, 1)))?;
    let number = |name, thirds: [i128; standard::COUNT]| -> Result<Number> {
        let status = match extension(lattice, width, thirds)? {
            Some(charges) => Status::Conserved(extension(&with_vevs, width, thirds)?.unwrap_or(charges)),
            None => broken(model, terms, kinds, thirds),
        };
        Ok(Number { name, status })
    };
    Ok([number("baryon number", standard::BARYON_THIRDS)?, number("lepton number", standard::LEPTON_THIRDS)?])
}

/// Charges for all fields that every term conserves, given three times those of the Standard Model's.
/// Where there is a choice, the later fields stay neutral.
pub fn extension(lattice: &Lattice, width: usize, thirds: [i128; standard::COUNT]) -> Result<Option<Vec<Rational>>> {
    let column = |field: usize| lattice.basis().map(|row| Residue::from(row[field])).collect_vec();
    let mut target = vec![Residue::ZERO; lattice.basis().count()];
    (0..standard::COUNT).for_each(|field| add_multiple(&mut target, (-thirds[field]).into(), &column(field)));
    let solution = Solver::new((standard::COUNT..width).map(column)).solve(target)?;
    Ok(solution.map(|parts| {
        let mut charges = thirds.iter().map(|&q| Rational::new(q, 3)).pad_using(width, |_| 0.into()).collect_vec();
        parts.into_iter().for_each(|(k, charge)| charges[standard::COUNT + k] = charge / 3);
        charges
    }))
}

fn broken(model: &Model, terms: &[Balance], kinds: &[Kind], thirds: [i128; standard::COUNT]) -> Status {
    // Terms with the same equation stand and fall together. The constant comes last, as if it were a field.
    let constant = model.fields.len();
    let mut equations = BTreeMap::<Balance, Vec<usize>>::new();
    for (term, balance) in terms.iter().enumerate() {
        let (known, unknown): (Balance, Balance) =
            balance.iter().copied().partition(|(field, _)| *field < standard::COUNT);
        let offset = known.iter().map(|&(field, count)| count * thirds[field]).sum::<i128>();
        let free = unknown.into_iter().filter(|(field, _)| !model.fields[*field].real);
        let equation: Balance = free.chain((offset != 0).then_some((constant, offset))).collect();
        if let Some((_, first)) = equation.first() {
            let divisor = equation.iter().fold(0, |gcd, (_, count)| num_integer::gcd(gcd, *count)) * first.signum();
            equations
                .entry(equation.iter().map(|&(field, count)| (field, count / divisor)).collect())
                .or_default()
                .push(term);
        }
    }
    // Only the equations that are linked to a constant matter.
    let mut partition = Partition::new(constant + 1);
    equations.keys().for_each(|equation| partition.join_all(equation.iter().map(|(field, _)| *field)));
    let columns = (0..=constant).filter(|&field| partition.first(field) == partition.first(constant)).collect_vec();
    let relevant = equations.iter().filter(|(equation, _)| columns.binary_search(&equation[0].0).is_ok());
    // Keeping the equations with many couplings first tends to leave small sets.
    let mut relevant = relevant.sorted_by_key(|(_, terms)| (std::cmp::Reverse(terms.len()), terms[0])).collect_vec();
    let row = |equation: &Balance| {
        let mut row = vec![Residue::ZERO; columns.len()];
        equation
            .iter()
            .for_each(|(field, count)| row[columns.partition_point(|column| column < field)] = (*count).into());
        row
    };
    let search = |equations: &[(&Balance, &Vec<usize>)], work: usize| {
        let mut search = Search { work, found: Vec::new(), all: true };
        search.run(equations.iter().map(|(equation, _)| row(equation)).collect());
        let terms = |set: &Vec<usize>| set.iter().flat_map(|&k| equations[k].1).copied().sorted().collect_vec();
        (search.found.iter().map(terms).collect_vec(), search.all)
    };
    let (mut sets, all) = search(&relevant, 0);
    // A search that is cut short should still find "all Majorana masses": one more set for each kind, kept last.
    for kind in kinds.iter().dedup().filter(|_| !all) {
        relevant.sort_by_cached_key(|(_, terms)| terms.iter().any(|&term| kinds[term] == *kind));
        sets.extend(search(&relevant, SEARCH_WORK).0);
    }
    let sets = sets.into_iter().sorted_by(|a, b| (a.len(), a).cmp(&(b.len(), b))).dedup().collect_vec();
    Status::Broken { all: all && sets.len() <= MOST_SETS, sets: sets.into_iter().take(MOST_SETS).collect() }
}

struct Search {
    work: usize,
    found: Vec<Vec<usize>>,
    all: bool,
}

/// The equations modulo those that were kept, and which of them are to end up violated.
struct Branch {
    rows: Vec<Row>,
    dropped: Vec<bool>,
}

impl Search {
    fn run(&mut self, rows: Vec<Row>) {
        let size = rows.len() * rows.first().map_or(0, Vec::len);
        let mut open = vec![Branch { dropped: vec![false; rows.len()], rows }];
        while let Some(mut branch) = open.pop() {
            if self.work > SEARCH_WORK {
                self.all = false;
                return;
            }
            let unknown = |row: &Row| row[..row.len() - 1].iter().position(|x| !x.is_zero());
            while let Some((k, pivot)) = branch
                .rows
                .iter()
                .enumerate()
                .filter(|(k, _)| !branch.dropped[*k])
                .find_map(|(k, row)| Some((k, unknown(row)?)))
            {
                self.work += size;
                // The alternative of dropping this equation is remembered only while there is work left to spend on it.
                if self.work <= SEARCH_WORK {
                    let mut dropped = branch.dropped.clone();
                    dropped[k] = true;
                    open.push(Branch { rows: branch.rows.clone(), dropped });
                } else {
                    self.all = false;
                }
                let (kept, scale) = (branch.rows[k].clone(), -branch.rows[k][pivot].inverse());
                for row in branch.rows.iter_mut().filter(|row| !row[pivot].is_zero()) {
                    let factor = row[pivot] * scale;
                    add_multiple(row, factor, &kept);
                }
            }
            // The system is maximal if each dropped equation now contradicts it.
            if branch
                .rows
                .iter()
                .zip(&branch.dropped)
                .all(|(row, &dropped)| !dropped || (unknown(row).is_none() && !is_zero(row)))
            {
                self.found.push(branch.rows.iter().positions(|row| !is_zero(row)).collect());
            }
        }
    }
}
