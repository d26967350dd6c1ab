//! The maximal solvable parts of a system of linear equations.
//!
//! This is Gaussian elimination that forks at each pivot: the equation is either kept, or dropped. An equation is a row
//! with the coefficients of the unknowns, and then the constant.

use itertools::Itertools;

use crate::group::linear::{Row, add_multiple, is_zero};

pub struct ViolatedSets {
    /// For each maximal solvable part, the indices of the equations outside it.
    pub sets: Vec<Vec<usize>>,
    /// Whether there are no others.
    pub complete: bool,
}

/// Forks for as long as `work` multiplications last. With none, it finds the part that keeps the earliest equations.
pub fn violated_sets(equations: Vec<Row>, work: usize) -> ViolatedSets {
    let work_per_step: usize = equations.iter().map(Vec::len).sum();
    let mut open = vec![Branch { dropped: vec![false; equations.len()], equations }];
    let (mut sets, mut spent) = (Vec::new(), 0);

    while let Some(mut branch) = open.pop() {
        while let Some(pivot) = branch.next_pivot() {
            spent += work_per_step;
            if spent <= work {
                open.push(branch.without(pivot.equation));
            }
            branch.eliminate(pivot);
        }
        if branch.is_maximal() {
            sets.push(branch.violated());
        }
        if spent > work {
            return ViolatedSets { sets, complete: false };
        }
    }
    ViolatedSets { sets, complete: true }
}

#[derive(Clone, Copy)]
struct Pivot {
    equation: usize,
    unknown: usize,
}

#[derive(Clone)]
struct Branch {
    /// Modulo those that were kept.
    equations: Vec<Row>,
    /// Which are to end up violated.
    dropped: Vec<bool>,
}

fn first_unknown(equation: &Row) -> Option<usize> {
    let (_constant, coefficients) = equation.split_last()?;
    coefficients.iter().position(|coefficient| !coefficient.is_zero())
}

/// Whether it reads 0 = c, with c ≠ 0.
fn is_contradiction(equation: &Row) -> bool {
    first_unknown(equation).is_none() && !is_zero(equation)
}

impl Branch {
    /// In the first equation that is neither dropped nor decided by those that were kept.
    fn next_pivot(&self) -> Option<Pivot> {
        let mut candidates = self.dropped.iter().positions(|&dropped| !dropped);
        candidates.find_map(|equation| Some(Pivot { equation, unknown: first_unknown(&self.equations[equation])? }))
    }

    fn without(&self, equation: usize) -> Self {
        let mut branch = self.clone();
        branch.dropped[equation] = true;
        branch
    }

    /// Keeps the pivot's equation, and uses it to remove the pivot's unknown from all.
    fn eliminate(&mut self, pivot: Pivot) {
        let kept = self.equations[pivot.equation].clone();
        let scale = -kept[pivot.unknown].inverse();
        for equation in &mut self.equations {
            let coefficient = equation[pivot.unknown];
            if !coefficient.is_zero() {
                add_multiple(equation, coefficient * scale, &kept);
            }
        }
    }

    /// Whether no dropped equation could be taken back.
    fn is_maximal(&self) -> bool {
        self.dropped.iter().positions(|&dropped| dropped).all(|k| is_contradiction(&self.equations[k]))
    }

    fn violated(&self) -> Vec<usize> {
        self.equations.iter().positions(is_contradiction).collect()
    }
}
