//! One Feynman rule.

use smallvec::SmallVec;

use super::colour::{Colour, ColourRep};
use super::expression::Expression;
use super::lorentz::Lorentz;
use crate::ewsb::Particles;

/// The field that annihilates a particle, or its antiparticle if that is another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Leg {
    pub particle: usize,
    pub is_anti: bool,
}

impl Leg {
    pub fn conjugate(self, particles: &Particles) -> Self {
        Self { is_anti: !self.is_anti && !particles.all[self.particle].is_self_conjugate, ..self }
    }

    pub fn rep(self, particles: &Particles) -> ColourRep {
        let rep = ColourRep::new(particles.all[self.particle].colour).unwrap_or(ColourRep::Singlet);
        if self.is_anti { rep.conjugate() } else { rep }
    }
}

#[derive(Clone, Debug)]
pub struct VertexPart {
    pub colour: Colour,
    pub lorentz: Lorentz,
    /// Without the strong coupling.
    pub value: Expression,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    /// Fermions, then vectors with gluons first, then scalars.
    pub legs: SmallVec<[Leg; 4]>,
    /// The power of the strong coupling.
    pub strong: usize,
    pub parts: Vec<VertexPart>,
}
