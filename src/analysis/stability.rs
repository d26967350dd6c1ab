//! Which new states cannot all decay.
//!
//! A set of fields is *protected* if some symmetry acts on each of them and on no other field, Standard Model fields
//! and those with a VEV included. The lightest state of such a set is stable. Components of one multiplet turn into
//! each other by emitting a W, so whole multiplets are enough.

use itertools::Itertools;

use crate::error::Result;
use crate::group::lattice::{Lattice, unit};
use crate::group::partition::Partition;
use crate::model::{Model, WEAK};

/// Vector entries that the search for the smallest sets may handle.
const SEARCH_WORK: usize = 5_000_000;

#[derive(Debug, PartialEq)]
pub struct StableSet {
    pub fields: Vec<usize>,
}

impl StableSet {
    /// The neutral colourless states, as (field, component).
    pub fn candidates(&self, model: &Model) -> impl Iterator<Item = (usize, usize)> {
        let colourless = self.fields.iter().filter(|&&field| !model.fields[field].is_coloured());
        colourless.filter_map(|&field| Some((field, model.fields[field].neutral_component()?)))
    }
}

/// The smallest protected sets, and whether the search was complete.
pub fn stable_sets(model: &Model, terms: &Lattice) -> Result<(Vec<StableSet>, bool)> {
    let width = model.fields.len();
    let mut absorbed = terms.clone();
    for field in model.fields.iter().positions(|field| field.standard || field.vev) {
        absorbed.insert(unit(width, field, 1))?;
    }
    // Fields with the same or opposite charges are in the same sets.
    let class = |field: usize| {
        Ok([1, -1]
            .map(|sign| absorbed.reduce(unit(width, field, sign)))
            .into_iter()
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .min())
    };
    let classes: Vec<_> = (0..width).map(class).collect::<Result<_>>()?;
    let is_charged = |field: usize| classes[field].iter().flatten().any(|&q| q != 0);
    let mut partition = Partition::new(width);
    absorbed
        .basis()
        .for_each(|row| partition.join_all(row.iter().positions(|&q| q != 0).filter(|&field| is_charged(field))));

    let (mut sets, mut search) = (Vec::new(), ProtectedSetSearch { work: 0, complete: true });
    for sector in partition.sets().into_iter().filter(|sector| is_charged(sector[0])) {
        let rows = absorbed.basis().map(|row| sector.iter().map(|&field| row[field]).collect());
        let members =
            (0..sector.len()).into_group_map_by(|&k| &classes[sector[k]]).into_values().sorted().collect_vec();
        for set in search.smallest(&Lattice::new(sector.len(), rows)?, &members, sector.len())? {
            sets.push(set.into_iter().map(|k| sector[k]).sorted().collect_vec());
        }
    }
    // Nothing can carry away the charge of an unbroken global SU(N), not even in the adjoint representation.
    for group in (WEAK + 1..model.simple.len()).filter(|&group| !model.simple[group].gauged) {
        let charged = model.fields.iter().positions(|field| !field.irreps[group].is_singlet()).collect_vec();
        let is_covered = sets.iter().any(|set| set.iter().all(|field| charged.contains(field)));
        sets.extend(
            (!charged.is_empty() && !is_covered && charged.iter().all(|&field| !model.fields[field].vev))
                .then_some(charged),
        );
    }
    Ok((sets.into_iter().sorted().map(|fields| StableSet { fields }).collect(), search.complete))
}

struct ProtectedSetSearch {
    work: usize,
    complete: bool,
}

impl ProtectedSetSearch {
    /// Goes through the sets of classes by size. One is protected if no member is a product of the other classes.
    fn smallest(&mut self, relations: &Lattice, classes: &[Vec<usize>], width: usize) -> Result<Vec<Vec<usize>>> {
        let mut found: Vec<Vec<usize>> = Vec::new();
        for set in (0..classes.len()).powerset().skip(1) {
            if self.work > SEARCH_WORK && classes.len() > 1 {
                self.complete = false;
                found.extend(found.is_empty().then(|| (0..classes.len()).collect()));
                break;
            }
            self.work += width;
            if found.iter().any(|smaller| smaller.iter().all(|class| set.contains(class))) {
                continue;
            }
            self.work += width * width * 4;
            let mut others = relations.clone();
            (0..classes.len())
                .filter(|class| !set.contains(class))
                .try_for_each(|class| others.insert(unit(width, classes[class][0], 1)))?;
            let decays: Vec<bool> =
                set.iter().map(|&class| others.contains(unit(width, classes[class][0], 1))).try_collect()?;
            found.extend((!decays.contains(&true)).then_some(set));
        }
        Ok(found.into_iter().map(|set| set.into_iter().flat_map(|class| classes[class].clone()).collect()).collect())
    }
}
