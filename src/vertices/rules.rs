//! All vertices of a model.

use super::colour::ColourRep;
use super::expression::Atoms;
use super::rotate::Rotator;
use super::vertex::Vertex;
use super::{gauge, potential};
use crate::error::{Error, Result};
use crate::model::{COLOUR, Model, WEAK};
use crate::spectrum::Calculator;

#[derive(Debug)]
pub struct FeynmanRules {
    /// Each set of legs once, its conjugate as a vertex of its own. Those with Goldstone bosons are of Feynman gauge.
    pub vertices: Vec<Vertex>,
    pub atoms: Atoms,
}

impl FeynmanRules {
    pub fn new(calculator: &Calculator) -> Result<Self> {
        refuse_other_representations(calculator.phase.model)?;
        let mut rotator = Rotator::new(calculator);
        gauge::add_all(&mut rotator)?;
        potential::add_all(&mut rotator)?;
        let (vertices, atoms) = rotator.finish()?;
        Ok(Self { vertices, atoms })
    }
}

fn refuse_other_representations(model: &Model) -> Result<()> {
    for field in model.new_fields() {
        let (symbol, colour) = (&field.symbol, field.irreps[COLOUR]);
        if let Some(group) = (WEAK + 1..model.simple.len()).find(|&group| !field.irreps[group].is_singlet()) {
            let group = model.simple[group].title();
            return Err(Error::Unsupported(format!(
                "{symbol} is a multiplet of {group}, and colour is the only index that a particle can have"
            )));
        }
        if ColourRep::new(colour).is_none() {
            return Err(Error::Unsupported(format!(
                "{symbol} is a {colour} of colour, and only triplets, sextets and octets are known"
            )));
        }
    }
    Ok(())
}
