//! States that no symmetry protects at every mass, but that are stable if they are light.
//!
//! The lightest state of a class decays only into states of other classes that together have its charges, and Standard
//! Model particles. Such a *channel* is a neutral product with the class in it once. One that contains another channel
//! opens later, so the smallest ones decide, and these come from the Graver basis of the neutral products.

use itertools::Itertools;

use super::classes::LinkedClasses;
use super::graver::graver_superset;
use crate::group::lattice::Vector;

/// Steps that the search may take for one set of linked classes.
const SEARCH_WORK: usize = 20_000_000;

/// The lightest state of `fields` is stable if it is lighter than the products of each channel together.
#[derive(Debug)]
pub struct StableIfLight {
    pub fields: Vec<usize>,
    pub channels: Vec<Vec<DecayProduct>>,
}

/// `count` states or antistates of a class.
#[derive(Debug)]
pub struct DecayProduct {
    pub fields: Vec<usize>,
    pub count: i128,
}

/// Each class that has a channel. `None` if the search was cut short: some of the channels would prove nothing.
pub fn stable_if_light(linked: &LinkedClasses) -> Option<Vec<StableIfLight>> {
    let neutral = graver_superset(&linked.relations, SEARCH_WORK)?;
    let products = |counts: Vector| {
        let present = linked.classes.iter().zip(counts).filter(|(_, count)| *count != 0);
        present.map(|(fields, count)| DecayProduct { fields: fields.clone(), count }).collect()
    };
    let states = linked.classes.iter().enumerate().map(|(class, fields)| StableIfLight {
        fields: fields.clone(),
        channels: smallest_channels(&neutral, class).into_iter().map(products).collect(),
    });
    Some(states.filter(|state| !state.channels.is_empty()).collect())
}

/// How many states of each class a channel has, those with the fewest first.
fn smallest_channels(neutral: &[Vector], class: usize) -> Vec<Vector> {
    let channels = neutral.iter().filter(|product| product[class].abs() == 1).map(|product| {
        // A state and its antistate have one mass.
        let mut counts: Vector = product.iter().map(|count| count.abs()).collect();
        counts[class] = 0;
        counts
    });
    let size = |counts: &Vector| counts.iter().sum::<i128>();

    let mut smallest: Vec<Vector> = Vec::new();
    for channel in channels.sorted_by(|a, b| size(a).cmp(&size(b)).then(b.cmp(a))) {
        if !smallest.iter().any(|smaller| smaller.iter().zip(&channel).all(|(a, b)| a <= b)) {
            smallest.push(channel);
        }
    }
    smallest
}
