//! The fermions. The Standard Model's Yukawa couplings are set so that its masses and the CKM matrix come out.
//!
//! Couplings refer to the basis in which the light down quarks and charged leptons do not mix among themselves.

use std::f64::consts::FRAC_1_SQRT_2;

use itertools::Itertools;
use nalgebra::{DMatrix, DVector, Matrix3};
use num_complex::Complex64;

use super::factorise::{dirac_states, majorana_states};
use super::formula::FormulaMatrix;
use super::linear::{MassState, Rounded, eigenpairs};
use super::obstacle::Obstacle;
use crate::ewsb::{BrokenPhase, Family, Nature, Role, Side, YukawaMatching, with_generations};
use crate::group::rational::to_float;
use crate::model::standard::{self, GENERATIONS};
use crate::point::{Inputs, Measured, Point};

const MOST_ROUNDS: usize = 500;
/// How far a matched mass may be off before it is set to the given one.
const TOLERANCE: f64 = 1e-8;
/// A light neutrino has more than this in lepton doublets. A pseudo-Dirac one has a half.
const ACTIVE_SHARE: f64 = 0.3;

type FlavourMatrix = Matrix3<Complex64>;

/// The states of a group that has none of the Standard Model's charged fermions.
pub fn states(phase: &BrokenPhase, number: usize, matrix: &Rounded<Complex64>) -> Vec<MassState> {
    let group = phase.vacuum.group(number);
    let (rows, columns) = matrix.value.shape();
    let (mut states, unpaired) = match group.nature {
        Nature::Majorana => (majorana_states(matrix), 0),
        _ => (dirac_states(matrix), rows.abs_diff(columns)),
    };
    let is_neutrino = phase.vacuum.role(number) == Some(Role::Neutrino);
    // Left-handed neutrinos without a partner come first, and any other Weyl fermions last.
    let (first, last) = if is_neutrino && rows > columns { (unpaired, 0) } else { (0, unpaired) };
    states.rotate_left(last);

    if is_neutrino && states.len() > GENERATIONS && first < GENERATIONS {
        let lepton = &phase.model.fields[standard::LEPTON];
        let members =
            with_generations(phase.model, &group.rows).map(|(member, _)| &phase.model.fields[member.state.field]);
        let is_active = members.map(|field| field.has_quantum_numbers_of(lepton)).collect_vec();
        let share = |state: &MassState| {
            state.rows.iter().zip(&is_active).filter(|(_, is)| **is).map(|(x, _)| x.norm_sqr()).sum()
        };
        let end = states.len() - last;
        move_to_front(&mut states[first..end], GENERATIONS - first, |state| ACTIVE_SHARE.min(share(state)));
    }
    states
}

/// Moves the `count` states with the largest weights to the front. Otherwise, and for equal weights, the order stays.
pub fn move_to_front(states: &mut [MassState], count: usize, weight: impl Fn(&MassState) -> f64) {
    let weights = states.iter().map(weight).collect_vec();
    let chosen = (0..states.len()).sorted_by(|&a, &b| weights[b].total_cmp(&weights[a])).take(count).sorted();
    chosen.enumerate().for_each(|(to, from)| states[to..=from].rotate_right(1));
}

/// One family of the Standard Model's charged fermions, with whatever mixes with it.
pub struct MatchedFamily<'a> {
    pub matching: &'a YukawaMatching,
    pub matrix: &'a FormulaMatrix,
    pub inputs: &'a Inputs,
}

impl MatchedFamily<'_> {
    /// Sets the Yukawa coupling. The Standard Model's states come first.
    pub fn states(&self, point: &mut Point) -> Result<Vec<MassState>, Obstacle> {
        let family = self.matching.family;
        let masses = [0, 1, 2].map(|k| point.real(self.inputs.measured(Measured::FermionMass(family, k))));
        let rotation =
            if family == Family::Up { ckm(self.inputs, point)?.adjoint() } else { FlavourMatrix::identity() };
        let target = FlavourMatrix::from_fn(|i, k| rotation[(i, k)].conj() * masses[k]);

        self.inputs.arrays[self.matching.solved_term()].entries().for_each(|entry| point.set(entry, 0.0));
        let rest = self.matrix.at(point);
        let (block, states) = if rest.value.shape() == (GENERATIONS, GENERATIONS) {
            (target, unmixed_states(&rotation, masses))
        } else {
            fitted(rest.clone(), &target, masses).ok_or(Obstacle::FermionMasses(family))?
        };

        for (i, j) in (0..GENERATIONS).cartesian_product(0..GENERATIONS) {
            let source = &self.matching.entries[i][j][0];
            let factor = to_float(source.sign) * point.real(self.inputs.vev(source.vev)) * FRAC_1_SQRT_2;
            point.set(self.inputs.entry(&source.coupling), (block[(i, j)] - rest.value[(i, j)]) / factor);
        }
        Ok(states)
    }
}

fn unmixed_states(rotation: &FlavourMatrix, masses: [f64; 3]) -> Vec<MassState> {
    let state = |k: usize| MassState {
        columns: DVector::from_fn(GENERATIONS, |i, _| f64::from(u8::from(i == k)).into()),
        ..MassState::new(masses[k], 0.0, DVector::from_fn(GENERATIONS, |i, _| rotation[(i, k)]))
    };
    (0..GENERATIONS).map(state).collect()
}

/// The Standard Model's block for which the three light states have the mass matrix `target`, and all states.
fn fitted(
    mut matrix: Rounded<Complex64>,
    target: &FlavourMatrix,
    masses: [f64; 3],
) -> Option<(FlavourMatrix, Vec<MassState>)> {
    let (mut block, mut best) = (*target, None);
    let mut least_error = f64::INFINITY;
    for _ in 0..MOST_ROUNDS {
        matrix.value.fixed_view_mut::<3, 3>(0, 0).copy_from(&block);
        matrix.size.fixed_view_mut::<3, 3>(0, 0).copy_from(&block.map(|x| x.l1_norm()));
        let states = standard_states_first(&matrix);

        // With the polar decomposition H P of each side's overlaps, the light states have the matrix P* m P†.
        let [left, right] = Side::BOTH.map(|side| overlaps(&states, side));
        let (left_inverse, right_inverse) = (inverse_modulus(&left)?, inverse_modulus(&right)?);
        let found = FlavourMatrix::from_diagonal(&[0, 1, 2].map(|k| states[k].value().into()).into());
        let residue = target - (left_inverse * left).conjugate() * found * (right_inverse * right).adjoint();

        let error = residue.iter().map(|x| x.l1_norm()).sum::<f64>();
        if error < least_error {
            (least_error, best) = (error, Some((block, states)));
        } else if least_error < TOLERANCE * target.norm() {
            break;
        }
        block += left_inverse.conjugate() * residue * right_inverse;
    }
    let (block, states) = best.filter(|_| least_error <= TOLERANCE * target.norm())?;
    Some((block, with_given_masses(states, masses)?))
}

/// Sorts the light states by generation, and removes what rounding left of their error.
fn with_given_masses(mut states: Vec<MassState>, masses: [f64; 3]) -> Option<Vec<MassState>> {
    let largest = masses.into_iter().fold(0.0, f64::max);
    let light = states[..GENERATIONS].to_vec();
    for (generation, state) in (0..GENERATIONS).sorted_by(|&a, &b| masses[a].total_cmp(&masses[b])).zip(light) {
        if (state.value() - masses[generation]).abs() > TOLERANCE * masses[generation].max(1e-5 * largest) {
            return None;
        }
        states[generation] = MassState { centre: masses[generation], ..state };
    }
    Some(states)
}

fn standard_states_first(matrix: &Rounded<Complex64>) -> Vec<MassState> {
    let (mut states, (rows, columns)) = (dirac_states(matrix), matrix.value.shape());
    states.rotate_left(rows.abs_diff(columns));
    let share = |vector: &DVector<Complex64>| vector.rows(0, GENERATIONS).norm_squared();
    move_to_front(&mut states[..rows.min(columns)], GENERATIONS, |state| share(&state.rows) + share(&state.columns));
    states
}

/// By the Standard Model's generation, then by light state.
fn overlaps(states: &[MassState], side: Side) -> FlavourMatrix {
    FlavourMatrix::from_fn(|i, k| if side == Side::Rows { states[k].rows[i] } else { states[k].columns[i] })
}

/// (A A†)^(−1/2)
fn inverse_modulus(matrix: &FlavourMatrix) -> Option<FlavourMatrix> {
    let square = matrix * matrix.adjoint();
    let pairs = eigenpairs(&Rounded::exact(DMatrix::from_column_slice(3, 3, square.as_slice())));
    let entry =
        |i: usize, j: usize| pairs.iter().map(|pair| pair.vector[i] * pair.vector[j].conj() / pair.value.sqrt()).sum();
    (pairs[0].value > 0.0).then(|| FlavourMatrix::from_fn(entry))
}

/// In the standard parametrisation, with the relations to λ, A, ρ̄ and η̄ that hold to all orders.
fn ckm(inputs: &Inputs, point: &Point) -> Result<FlavourMatrix, Obstacle> {
    let [lambda, a, rho, eta] = [0, 1, 2, 3].map(|k| point.real(inputs.measured(Measured::Wolfenstein(k))));
    let (apex, s12, s23) = (Complex64::new(rho, eta), lambda, a * lambda * lambda);
    let (c12, c23) = ((1.0 - s12 * s12).sqrt(), (1.0 - s23 * s23).sqrt());
    // sin θ₁₃ with its phase.
    let s13 = s12 * s23 * apex * c23 / (c12 * (1.0 - s23 * s23 * apex));
    let c13 = Complex64::from((1.0 - s13.norm_sqr()).sqrt());
    let rows = [
        [c12 * c13, s12 * c13, s13.conj()],
        [-s12 * c23 - c12 * s23 * s13, c12 * c23 - s12 * s23 * s13, s23 * c13],
        [s12 * s23 - c12 * c23 * s13, -c12 * s23 - s12 * c23 * s13, c23 * c13],
    ];
    if c13.is_finite() { Ok(FlavourMatrix::from_fn(|i, j| rows[i][j])) } else { Err(Obstacle::Ckm) }
}
