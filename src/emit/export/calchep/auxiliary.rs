//! CalcHEP has no vertex of four coloured fields. It joins two of three legs by a field with a constant propagator.

use crate::vertices::ColourRep;

pub struct Auxiliary {
    pub number: usize,
    /// That of the field which [`names`](Self::names) gives first.
    pub rep: ColourRep,
    pub kind: AuxiliaryKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum AuxiliaryKind {
    Scalar,
    Vector,
    RealVector,
}

impl Auxiliary {
    /// No particle's name has a `_`.
    pub fn names(&self) -> [String; 2] {
        [
            format!("x_{}", self.number),
            format!("{}_{}", if self.kind == AuxiliaryKind::RealVector { 'x' } else { 'y' }, self.number),
        ]
    }

    pub fn row(&self) -> [String; 11] {
        let (mut names, colour) = (self.names(), self.rep.signed_dimension());
        if colour < 0 {
            names.reverse();
        }
        let spin = if self.kind == AuxiliaryKind::Scalar { "0" } else { "2" };
        let [name, anti] = names.each_ref().map(String::as_str);
        [name, name, anti, "0", spin, "Maux", "0", &colour.abs().to_string(), "*", name, anti].map(String::from)
    }
}
