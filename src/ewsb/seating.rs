//! Where each state stands in the mass matrices.

use super::fluctuations::Variable;
use super::mixing::{Nature, Side};
use super::vacuum::Vacuum;
use crate::model::Model;

/// A row or column of a group's matrix, or the conjugate of what stands there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Seat {
    /// Among the vacuum's groups and their twins.
    pub group: usize,
    pub side: Side,
    pub index: usize,
    pub conjugated: bool,
}

/// The seat of the first generation of each state.
#[derive(Debug)]
pub struct Seating(Vec<Seat>);

impl Seating {
    pub fn new(model: &Model, vacuum: &Vacuum) -> Self {
        let mut seats = vec![Seat { group: 0, side: Side::Rows, index: 0, conjugated: false }; vacuum.states.all.len()];
        for (number, group) in vacuum.all_groups().enumerate() {
            for side in Side::BOTH.into_iter().filter(|&side| side == Side::Rows || group.nature == Nature::Dirac) {
                let mut index = 0;
                for member in group.side(side) {
                    if let Some(state) = vacuum.states.number(member.state) {
                        seats[state] = Seat { group: number, side, index, conjugated: member.conjugated };
                    }
                    index += model.fields[member.state.field].generations;
                }
            }
        }
        Self(seats)
    }

    pub fn of(&self, variable: Variable) -> Seat {
        let first = self.0[variable.state];
        let index = first.index + usize::from(variable.generation);
        Seat { index, conjugated: first.conjugated != variable.conjugated, ..first }
    }
}
