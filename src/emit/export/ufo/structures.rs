//! Colour and Lorentz structures in the UFO's notation.
//!
//! A UFO lists the antiparticle of each leg, and its momenta go out. Its first fermion is the column of Γ.

use itertools::Itertools;

use crate::vertices::{Colour, ColourRep, Junction, Lorentz};

/// A leg by its place in the list, from 1, or the summed index.
#[derive(Clone, Copy)]
pub struct ColourIndex {
    pub slot: i32,
    pub rep: ColourRep,
}

/// `legs` are in the order that the tensor refers to.
pub fn colour(colour: Colour, legs: &[ColourIndex]) -> String {
    match colour {
        Colour::None => "1".into(),
        Colour::Single(own) => junction(own, legs),
        Colour::Exchange { rep, partner, junctions } => {
            let halves = itertools::izip!(junctions, Colour::pairs(partner), [rep, rep.conjugate()]);
            halves.map(|(own, [a, b], rep)| junction(own, &[legs[a], legs[b], ColourIndex { slot: -1, rep }])).join("*")
        }
    }
}

fn junction(junction: Junction, legs: &[ColourIndex]) -> String {
    use ColourRep::{AntiSextet, AntiTriplet, Octet, Sextet, Singlet, Triplet};

    let has = |rep| legs.iter().any(|leg| leg.rep == rep);
    let (name, order) = match junction {
        Junction::Delta => ("Identity", [Octet, AntiTriplet, Triplet, AntiSextet, Sextet]),
        Junction::Generator => {
            (if has(Sextet) { "T6" } else { "T" }, [Octet, AntiTriplet, Triplet, AntiSextet, Sextet])
        }
        Junction::Antisymmetric => ("f", [Octet; 5]),
        Junction::Symmetric => ("d", [Octet; 5]),
        Junction::Epsilon => (if has(AntiTriplet) { "Epsilon" } else { "EpsilonBar" }, [Octet; 5]),
        Junction::SextetPair => {
            (if has(AntiSextet) { "K6" } else { "K6Bar" }, [AntiSextet, Sextet, AntiTriplet, Triplet, Octet])
        }
    };
    let coloured = legs.iter().filter(|leg| leg.rep != Singlet);
    let slots = coloured.sorted_by_key(|leg| order.iter().position(|&rep| rep == leg.rep)).map(|leg| leg.slot);
    format!("{name}({})", slots.format(","))
}

/// With `has_both_chiralities`, the sum of a left-handed structure and the right-handed one.
pub fn lorentz(lorentz: Lorentz, has_both_chiralities: bool) -> &'static str {
    match lorentz {
        Lorentz::One => "1",
        Lorentz::Left | Lorentz::Right if has_both_chiralities => "Identity(2,1)",
        Lorentz::LeftCurrent | Lorentz::RightCurrent if has_both_chiralities => "Gamma(3,2,1)",
        Lorentz::Left => "ProjM(2,1)",
        Lorentz::Right => "ProjP(2,1)",
        Lorentz::LeftCurrent => "Gamma(3,2,-1)*ProjM(-1,1)",
        Lorentz::RightCurrent => "Gamma(3,2,-1)*ProjP(-1,1)",
        Lorentz::Momenta => "P(1,2) - P(1,3)",
        Lorentz::Metric => "Metric(1,2)",
        Lorentz::ThreeVectors => {
            "P(3,1)*Metric(1,2) - P(3,2)*Metric(1,2) + P(1,2)*Metric(2,3) - P(1,3)*Metric(2,3) + P(2,3)*Metric(1,3) - \
             P(2,1)*Metric(1,3)"
        }
        Lorentz::Metrics(1) => "Metric(1,2)*Metric(3,4)",
        Lorentz::Metrics(2) => "Metric(1,3)*Metric(2,4)",
        Lorentz::Metrics(_) => "Metric(1,4)*Metric(2,3)",
    }
}
