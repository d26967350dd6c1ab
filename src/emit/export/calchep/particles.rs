//! The table of particles, in which tildes mark the dark sectors.

use itertools::Itertools;

use crate::emit::export::slha::spin_states;
use crate::emit::export::source::Export;
use crate::error::{Error, Result};
use crate::ewsb::{Home, Particle, Side, SpinKind};
use crate::vertices::Leg;

pub const HEAD: [&str; 11] =
    ["Full name", "P", "aP", "PDG", "2*spin", "mass", "width", "color", "aux", "LaTeX(P)", "LaTeX(aP)"];
/// CalcHEP's limit.
const NAME_LENGTH: usize = 9;

/// Of each particle and its antiparticle.
pub struct CalchepNames(Vec<[String; 2]>);

pub fn refusal(reason: String) -> Error {
    Error::Unsupported(format!("CalcHEP cannot express this model: {reason}"))
}

impl CalchepNames {
    pub fn new(export: &Export) -> Result<Self> {
        let (phase, mut all) = (&export.labels.calculator.phase, Vec::new());
        // A set with a massless state is no dark matter.
        let has_masses = |groups: &&Vec<usize>| {
            groups
                .iter()
                .flat_map(|&group| phase.particles.of(Home::Group(group)))
                .all(|own| !phase.particles.all[own].is_massless)
        };
        let sectors = phase.dark_sectors.iter().filter(has_masses).collect_vec();

        for (particle, name) in export.particles.all.iter().zip(&export.labels.particles) {
            if !(particle.charge * 3).is_integer() {
                return Err(refusal(format!("the charge {} of {} is no multiple of 1/3", particle.charge, name.plain)));
            }
            let sector =
                sectors.iter().position(|groups| groups.iter().any(|&group| particle.home == Home::Group(group)));
            let tildes = "~".repeat(sector.map_or(0, |sector| sector + 1));
            let names = [&name.ascii, &name.anti].map(|name| format!("{tildes}{name}"));
            if names.iter().any(|name| name.len() > NAME_LENGTH) {
                let (plain, count) = (&name.plain, tildes.len());
                return Err(refusal(format!(
                    "with the {count} tildes of its dark sector, the name of {plain} is too long; give the field a shorter symbol"
                )));
            }
            all.push(names);
        }
        Ok(Self(all))
    }

    pub fn of(&self, leg: Leg) -> String {
        self.0[leg.particle][usize::from(leg.is_anti)].clone()
    }
}

pub fn rows<'a>(export: &'a Export, names: &'a CalchepNames) -> impl Iterator<Item = [String; 11]> {
    export.particles.physical().map(|(number, particle)| {
        let (leg, [name, anti]) = (Leg { particle: number, is_anti: false }, names.0[number].clone());
        let [latex, anti_latex] =
            [leg, leg.conjugate(export.particles)].map(|leg| export.leg_name(leg).replace('~', "\\sim"));
        [
            export.leg_name(leg).into(),
            name,
            anti,
            particle.pdg.to_string(),
            (spin_states(particle.spin) - 1).to_string(),
            export.card.masses[number].clone().unwrap_or("0".into()),
            export.card.widths[number].as_ref().map_or("0".into(), |width| format!("!{width}")),
            leg.rep(export.particles).signed_dimension().to_string(),
            format!("{}{}", particle.charge * 3, mark(particle)),
            latex,
            anti_latex,
        ]
    })
}

/// That of a gauge boson, or the helicity of a Weyl fermion.
fn mark(particle: &Particle) -> &'static str {
    match particle.only_side {
        Some(side) if (side == Side::Rows) != particle.is_conjugated => "L",
        Some(_) => "R",
        None if particle.spin == SpinKind::Vector && particle.is_massless => "G",
        None => "",
    }
}
