//! The terms of four coloured scalars as sums of squares, which is what auxiliary fields can give.
//!
//! They are a Hermitian sum of products J K of two currents, so each counts as |J + K†|²/4 − |J − K†|²/4.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::ewsb::Particles;
use crate::group::rational::Rational;
use crate::vertices::{Colour, ColourRep, Expression, Junction, Leg, Vertex, VertexPart};

/// Two legs in rising order, and how they are joined to an auxiliary field.
type JoinedPair = ([Leg; 2], Junction);

/// A sum of products of two fields.
#[derive(Default)]
pub struct Current(pub BTreeMap<JoinedPair, Expression>);

/// `sign` times a current times its conjugate.
pub struct Square {
    pub sign: i128,
    /// That of the auxiliary field which the current couples to.
    pub rep: ColourRep,
    pub current: Current,
}

/// For each J, which is one product, its K.
#[derive(Default)]
pub struct Quartics(BTreeMap<(JoinedPair, ColourRep), Current>);

impl Current {
    fn add(&mut self, ([a, b], junction): JoinedPair, value: &Expression, factor: Rational) {
        if a != b || !junction.is_odd() {
            let factor = if b < a && junction.is_odd() { -factor } else { factor };
            self.0.entry(([a.min(b), a.max(b)], junction)).or_default().add(value, factor.into());
        }
    }

    /// Its conjugate times a factor. Only −i f is imaginary among the junctions.
    pub fn conjugate(&self, particles: &Particles, factor: Rational) -> Self {
        let mut conjugate = Self::default();
        for (&(legs, junction), value) in &self.0 {
            let factor = if junction == Junction::Antisymmetric { -factor } else { factor };
            conjugate.add((legs.map(|leg| leg.conjugate(particles)), junction), &value.clone().conjugate(), factor);
        }
        conjugate
    }
}

impl Quartics {
    /// The Lagrangian has the vertex over the number of orders that its equal legs can stand in.
    pub fn add(&mut self, vertex: &Vertex, part: &VertexPart) {
        let Colour::Exchange { rep, partner, junctions } = part.colour else { return };
        let [first, second] = Colour::pairs(partner).map(|pair| pair.map(|place| vertex.legs[place]));
        let orders: usize =
            vertex.legs.iter().counts().into_values().map(|count| (1..=count).product::<usize>()).product();
        if second[0] != second[1] || !junctions[1].is_odd() {
            let current = self.0.entry(((second, junctions[1]), rep.conjugate())).or_default();
            current.add((first, junctions[0]), &part.value, Rational::new(1, orders as i128));
        }
    }

    pub fn squares(&self, particles: &Particles) -> impl Iterator<Item = Square> {
        let products = self.0.iter().filter(|(_, other)| !other.0.is_empty());
        products.cartesian_product([1, -1]).map(|((&(pair, rep), other), sign)| {
            let mut current = other.conjugate(particles, Rational::new(sign, 2));
            current.add(pair, &Expression::product(1, []), Rational::new(1, 2));
            Square { sign, rep, current }
        })
    }
}
