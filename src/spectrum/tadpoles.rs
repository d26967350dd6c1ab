//! Solves the tadpole conditions, which are linear in the parameters that they fix.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::formula::{Formula, FormulaMatrix};
use super::obstacle::Obstacle;
use crate::ewsb::{BrokenPhase, Part};
use crate::group::rational::to_float;
use crate::point::{Inputs, Point};

/// How far a condition may be off after solving, relative to its summands.
const TOLERANCE: f64 = 1e-9;

#[derive(Debug)]
pub struct TadpoleSystem {
    conditions: Vec<Formula>,
    /// The cells that are solved for.
    unknowns: Vec<usize>,
    /// The cells that are multiples of those: each with its factor and the cell that is solved for.
    mirrors: Vec<(usize, f64, usize)>,
    /// The cell of each squared mass of a field with a VEV, and the one condition of a scalar that has it.
    masses: Vec<(usize, usize)>,
}

impl TadpoleSystem {
    pub fn new(phase: &BrokenPhase, inputs: &Inputs) -> Self {
        let tadpoles = phase.stationary.conditions.iter().map(|&k| &phase.vacuum.tadpoles[k]).collect_vec();
        let conditions = tadpoles.iter().map(|tadpole| Formula::new(&tadpole.derivative, inputs)).collect_vec();
        let own_condition = |cell: usize| {
            let has_cell =
                |&k: &usize| tadpoles[k].state.part != Part::Odd && conditions[k].0.iter().any(|t| t.cell == cell);
            Some((cell, (0..conditions.len()).find(has_cell)?))
        };
        let masses = phase.vacuum.solved.iter().filter_map(|parameter| own_condition(inputs.cell(parameter))).collect();
        let mirrors = phase.stationary.unknowns.iter().flat_map(|unknown| {
            let own = phase.mirrors(unknown).into_iter();
            own.map(|(factor, mirror)| (inputs.cell(&mirror), to_float(factor), inputs.cell(unknown)))
        });
        Self {
            mirrors: mirrors.collect(),
            unknowns: phase.stationary.unknowns.iter().map(|unknown| inputs.cell(unknown)).collect(),
            conditions,
            masses,
        }
    }

    /// Takes the solved squared masses out of a diagonal. With a large VEV they would cancel against other summands.
    pub fn substitute(&self, matrix: &mut FormulaMatrix) {
        for (k, &(cell, condition)) in (0..matrix.0.nrows()).cartesian_product(&self.masses) {
            if let Some(shorter) = matrix.0[(k, k)].without(cell, &self.conditions[condition]) {
                matrix.0[(k, k)] = shorter;
            }
        }
    }

    pub fn solve(&self, point: &mut Point) -> Result<(), Obstacle> {
        self.unknowns.iter().for_each(|&cell| point.cells[cell] = 0.0);
        let count = self.unknowns.len();
        let (mut factors, mut rest) = (DMatrix::<f64>::zeros(count, count), DVector::<f64>::zeros(count));
        for (row, condition) in self.conditions.iter().enumerate() {
            for term in &condition.0 {
                match self.unknowns.iter().position(|&cell| cell == term.cell) {
                    Some(column) => factors[(row, column)] += term.factor(point).re,
                    None => rest[row] -= term.value(point).re,
                }
            }
        }

        let values = factors.lu().solve(&rest).ok_or(Obstacle::Tadpoles)?;
        self.unknowns.iter().zip(&values).for_each(|(&cell, &value)| point.cells[cell] = value + 0.0);
        self.mirrors.iter().for_each(|&(cell, factor, solved)| point.cells[cell] = factor * point.cells[solved] + 0.0);
        let holds = |condition: &Formula| condition.tally(point).above(TOLERANCE).re == 0.0;
        if values.iter().all(|x| x.is_finite()) && self.conditions.iter().all(holds) {
            Ok(())
        } else {
            Err(Obstacle::Tadpoles)
        }
    }
}
