//! Total widths from the decays into two particles, at tree level.

use std::f64::consts::PI;

use itertools::Itertools;
use num_complex::Complex64;

use super::lorentz::Lorentz;
use super::values::AtomValues;
use super::vertex::{Vertex, VertexPart};
use crate::ewsb::{Particles, SpinKind};

/// In GeV, for each particle. A massless vector is in no open channel, as it changes no mass.
pub fn widths(particles: &Particles, vertices: &[Vertex], values: &AtomValues, masses: &[f64]) -> Vec<f64> {
    let mut widths = vec![0.0; particles.all.len()];
    for vertex in vertices.iter().filter(|vertex| vertex.legs.len() == 3) {
        let own = [0, 1, 2].map(|leg| &particles.all[vertex.legs[leg].particle]);
        if own
            .iter()
            .any(|particle| particle.eaten_by.is_some() || (particle.spin == SpinKind::Vector && particle.is_massless))
        {
            continue;
        }
        let leg_masses = [0, 1, 2].map(|leg| masses[vertex.legs[leg].particle]);
        for [parent, a, b] in [[0, 1, 2], [1, 0, 2], [2, 0, 1]] {
            let (leg, mass) = (vertex.legs[parent], leg_masses[parent]);
            if !leg.is_anti && own[parent].may_decay() && mass > leg_masses[a] + leg_masses[b] {
                let polarisations = [2.0, 3.0, 1.0][own[parent].spin as usize];
                let states = polarisations * f64::from(leg.rep(particles).signed_dimension());
                let symmetry = if vertex.legs[a] == vertex.legs[b] { 2.0 } else { 1.0 };
                let phase_space = kallen(leg_masses).sqrt() / (16.0 * PI * mass.powi(3));
                widths[leg.particle] +=
                    phase_space * squared_amplitude(particles, vertex, values, leg_masses) / (states * symmetry);
            }
        }
    }
    widths
}

/// λ(a², b², c²)
fn kallen([a, b, c]: [f64; 3]) -> f64 {
    (a + b + c) * (a - b - c) * (a + b - c) * (a - b + c)
}

/// Summed over all spins and colours. The colour tensors of three legs are orthogonal.
fn squared_amplitude(particles: &Particles, vertex: &Vertex, values: &AtomValues, masses: [f64; 3]) -> f64 {
    let reps = vertex.legs.iter().map(|leg| leg.rep(particles)).collect_vec();
    let colours = vertex.parts.chunk_by(|a, b| a.colour == b.colour).map(|parts| {
        let norm = parts[0].colour.junctions().first().map_or(1.0, |junction| junction.squared_norm(&reps));
        norm * spin_sum(parts, values, masses)
    });
    colours.sum()
}

/// With all momenta incoming. Crossing a fermion turns the sign.
fn spin_sum(parts: &[VertexPart], values: &AtomValues, masses: [f64; 3]) -> f64 {
    let couplings = parts.iter().map(|part| values.of(&part.value)).collect_vec();
    let squares: f64 = couplings.iter().map(Complex64::norm_sqr).sum();
    // Of the two chiralities.
    let interference =
        if let [left, right] = couplings[..] { (left * right.conj()).re * masses[0] * masses[1] } else { 0.0 };

    let [a, b, c] = masses.map(|mass| mass * mass);
    let sum = match parts[0].lorentz {
        Lorentz::Left | Lorentz::Right => squares * (c - a - b) - 4.0 * interference,
        Lorentz::LeftCurrent | Lorentz::RightCurrent => {
            squares * (c - a - b + (b - a - c) * (a - b - c) / c) + 12.0 * interference
        }
        Lorentz::Momenta => squares * kallen(masses) / a,
        Lorentz::Metric => squares * (2.0 + (c - a - b).powi(2) / (4.0 * a * b)),
        Lorentz::ThreeVectors => {
            squares * kallen(masses) * (a * a + b * b + c * c + 10.0 * (a * b + a * c + b * c)) / (4.0 * a * b * c)
        }
        Lorentz::One | Lorentz::Metrics(_) => squares,
    };
    sum.abs()
}
