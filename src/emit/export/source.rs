//! What every exported file is written from.

use super::card::ParameterCard;
use crate::emit::ascii::spelled;
use crate::emit::points::Labels;
use crate::emit::sarah::model_name;
use crate::ewsb::Particles;
use crate::point::Point;
use crate::vertices::{FeynmanRules, Leg, RuleNumbers};

pub struct Export<'a> {
    /// The model's, in letters, digits and `_`.
    pub name: String,
    pub labels: &'a Labels<'a>,
    pub particles: &'a Particles,
    pub rules: FeynmanRules,
    pub card: ParameterCard,
}

impl<'a> Export<'a> {
    pub fn new(labels: &'a Labels<'a>, rules: FeynmanRules, numbers: &RuleNumbers, point: &Point) -> Self {
        let phase = &labels.calculator.phase;
        let card = ParameterCard::new(labels, &rules, numbers, point);
        Self { name: spelled(&model_name(phase.model), "_"), labels, particles: &phase.particles, rules, card }
    }

    pub fn leg_name(&self, leg: Leg) -> &str {
        let name = &self.labels.particles[leg.particle];
        if leg.is_anti { &name.anti } else { &name.ascii }
    }
}
