//! The scalars: Goldstone bosons, the Higgs boson with its given mass, and all others.

use std::f64::consts::FRAC_1_SQRT_2;

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::formula::FormulaMatrix;
use super::linear::{Eigenpair, MassState, Number, Rounded, complement, eigenpairs, level_shift};
use super::obstacle::Obstacle;
use super::vectors::{Electroweak, nearest_eigenpair};
use crate::ewsb::{BrokenPhase, Half, Nature, Part, Role, Side, State, Vev, entry, raising, vev_sum_rule};
use crate::group::rational::to_float;
use crate::model::{Field, standard};
use crate::point::{Inputs, Measured, Point};

/// Squared masses that are all this close to each other get their distances from a matrix of differences.
const CLOSE: f64 = 1e-4;

/// The scalars at one point.
pub struct ScalarSector<'a> {
    pub phase: &'a BrokenPhase<'a>,
    pub inputs: &'a Inputs,
    pub point: &'a Point,
    pub vectors: &'a Electroweak,
}

impl ScalarSector<'_> {
    /// The Goldstone bosons, then the Higgs boson, then the others in rising order.
    pub fn states(&self, number: usize, matrix: Rounded<Complex64>) -> Vec<MassState> {
        let goldstones = self.goldstones(number);
        let massless = goldstones.iter().map(|direction| MassState::new(0.0, 0.0, direction.map(Into::into)));
        if self.phase.vacuum.group(number).nature == Nature::ComplexScalars {
            return massless.chain(physical(&matrix, &goldstones).into_iter().map(MassState::from)).collect();
        }
        let mut pairs = physical(&matrix.real_part(), &goldstones);
        if self.phase.vacuum.role(number) == Some(Role::Higgs) {
            self.put_higgs_first(&mut pairs);
        }
        massless.chain(pairs.into_iter().map(MassState::from)).collect()
    }

    /// The unit vector in the Higgs boson's group that has all of the coupling to two W bosons.
    pub fn standard_direction(&self, length: usize) -> DVector<f64> {
        let mut direction = DVector::zeros(length);
        let higgs_group = self.phase.vacuum.group_with(Role::Higgs);
        for (vev, weight) in vev_sum_rule(self.phase.model).into_iter().chain([(Vev::HIGGS, 1.into())]) {
            let seats =
                [Part::Even, Part::Real].map(|part| self.phase.seat_of(self.neutral_state(vev, part), vev.generation));
            for seat in seats.into_iter().flatten().filter(|seat| Some(seat.group) == higgs_group) {
                direction[seat.index] = to_float(weight) * self.vev(vev);
            }
        }
        direction.normalize()
    }

    fn put_higgs_first(&self, pairs: &mut [Eigenpair<f64>]) {
        let direction = self.standard_direction(pairs[0].vector.len());
        let coupling = |pair: &Eigenpair<f64>| pair.vector.dot(&direction).abs();
        let place = if self.point.has_higgs_quartic {
            pairs.iter().position_max_by(|a, b| coupling(a).total_cmp(&coupling(b))).unwrap_or_default()
        } else {
            let square = self.point.real(self.inputs.measured(Measured::HiggsMass)).powi(2);
            let place = nearest_eigenpair(pairs, square, coupling);
            pairs[place].value = square;
            place
        };
        pairs[..=place].rotate_right(1);
    }

    fn vev(&self, vev: Vev) -> f64 {
        self.point.real(self.inputs.vev(vev))
    }

    fn field(&self, vev: Vev) -> &Field {
        &self.phase.model.fields[usize::from(vev.field)]
    }

    fn neutral_state(&self, vev: Vev, part: Part) -> State {
        State { part, ..State::whole(vev.field.into(), self.field(vev).neutral_component().unwrap_or_default()) }
    }

    /// Each is the direction in which a broken generator moves the vacuum.
    fn goldstones(&self, number: usize) -> Vec<DVector<f64>> {
        let (vacuum, group) = (&self.phase.vacuum, self.phase.vacuum.group(number));
        let direction = |index: usize| {
            let mut direction = DVector::zeros(group.size(Side::Rows));
            for vev in Vev::all(self.phase.model) {
                let parts = if group.nature == Nature::RealScalars {
                    self.neutral_motion(vev, index)
                } else {
                    self.charged_motion(vev)
                };
                let seated =
                    parts.into_iter().filter_map(|(state, x)| Some((self.phase.seat_of(state, vev.generation)?, x)));
                seated.filter(|(seat, _)| seat.group == number).for_each(|(seat, x)| direction[seat.index] += x);
            }
            direction.normalize()
        };
        (0..vacuum.species.get(number).map_or(0, |species| species.goldstones())).map(direction).collect()
    }

    fn neutral_motion(&self, vev: Vev, vector: usize) -> Vec<(State, f64)> {
        let masses = self.vectors.masses_from(self.phase, vev, self.vev(vev));
        let mass = masses.iter().zip(&self.vectors.neutral[vector].rows).map(|(mass, weight)| mass * weight.re).sum();
        vec![(self.neutral_state(vev, Part::Odd), mass)]
    }

    /// T⁺ moves the VEV into the component of charge 1, and T⁻ into the one whose conjugate has that charge.
    fn charged_motion(&self, vev: Vev) -> Vec<(State, f64)> {
        let (field, neutral) = (self.field(vev), self.neutral_state(vev, Part::Complex));
        let sign = |component: usize| Complex64::from(entry(field, component, Half::Both).factor).re.signum();
        let value = sign(neutral.component) * self.vev(vev) * if field.real { 1.0 } else { FRAC_1_SQRT_2 };
        let motion = |component: usize, direction: f64| {
            let step = Complex64::from(raising(field, component.max(neutral.component))).re;
            (State { component, ..neutral }, direction * sign(component) * step * value)
        };
        let above = neutral.component.checked_sub(1).map(|component| motion(component, 1.0));
        let below = Some(neutral.component + 1).filter(|&component| component < field.multiplicity());
        above.into_iter().chain(below.map(|component| motion(component, -1.0))).collect()
    }
}

/// The eigenpairs that are orthogonal to the Goldstone bosons.
fn physical<T: Number>(matrix: &Rounded<T>, goldstones: &[DVector<f64>]) -> Vec<Eigenpair<T>> {
    if goldstones.is_empty() {
        return eigenpairs(matrix);
    }
    let rest = complement(goldstones, matrix.value.nrows());
    let basis = DMatrix::from_fn(matrix.value.nrows(), rest.len(), |i, k| T::from_real(rest[k][i]));
    let pairs = eigenpairs(&matrix.in_basis(&basis)).into_iter();
    pairs.map(|pair| Eigenpair { vector: &basis * pair.vector, ..pair }).collect()
}

/// The λ_H for which the Higgs mass is an eigenvalue. `matrix` is that of the Higgs boson's group at λ_H = 0.
pub fn higgs_quartic(
    phase: &BrokenPhase,
    inputs: &Inputs,
    point: &Point,
    matrix: &Rounded<f64>,
) -> Result<f64, Obstacle> {
    let seat = phase.seat_of(State { part: Part::Even, ..State::whole(standard::HIGGS, 1) }, 0);
    let (index, square) = (seat.map_or(0, |seat| seat.index), point.real(inputs.measured(Measured::HiggsMass)).powi(2));
    let needed = square + level_shift(matrix, index, square).ok_or(Obstacle::HiggsMass)?;
    Ok((needed - matrix.value[(index, index)]) / (2.0 * point.real(inputs.vev(Vev::HIGGS)).powi(2)))
}

/// The matrix less its first entry on all of the diagonal.
pub fn differences(matrix: &FormulaMatrix) -> FormulaMatrix {
    let mut differences = matrix.clone();
    (0..matrix.0.nrows()).for_each(|k| differences.0[(k, k)] = matrix.0[(k, k)].minus(&matrix.0[(0, 0)]));
    differences
}

/// The states from [`differences`], if they are close. A radiative neutrino mass goes with the small distance.
pub fn close_states(centre: f64, differences: Rounded<Complex64>) -> Option<Vec<MassState>> {
    let is_close = differences.value.iter().all(|x| x.l1_norm() < CLOSE * centre);
    let state = |pair: Eigenpair<f64>| MassState { centre, offset: pair.value, ..pair.into() };
    is_close.then(|| eigenpairs(&differences.real_part()).into_iter().map(state).collect())
}
