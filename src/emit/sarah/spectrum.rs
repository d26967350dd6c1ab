//! The mass eigenstates: their symbols, rotations and Dirac spinors.

use itertools::Itertools;

use super::content::Content;
use super::names::{Names, charge_suffix};
use super::wolfram::list;
use crate::ewsb::{Group, Member, Nature, Role, Species, Vacuum, with_generations};
use crate::group::rational::Rational;

pub struct Particle<'a> {
    pub symbol: String,
    pub group: &'a Group,
    pub species: &'a Species,
}

#[derive(Default)]
pub struct Spectrum<'a> {
    pub particles: Vec<Particle<'a>>,
    pub rotations: Vec<String>,
    /// The rotation matrices that SARAH has no description for.
    pub matrices: Vec<String>,
    /// The Weyl spinors that rotations make.
    pub weyl_states: Vec<String>,
    pub spinors: Vec<String>,
    /// A Weyl spinor and the phase that absorbs that of its mass.
    pub phases: Vec<[String; 2]>,
}

struct Builder<'a, 'b> {
    content: &'b Content<'a>,
    names: &'b mut Names,
    spectrum: Spectrum<'a>,
    matrix_count: usize,
}

pub fn spectrum<'a>(content: &Content<'a>, vacuum: &'a Vacuum, names: &mut Names) -> Spectrum<'a> {
    let mut builder = Builder { content, names, spectrum: Spectrum::default(), matrix_count: 0 };
    let unnamed = |(group, species)| Particle { symbol: String::new(), group, species };
    let mut particles = vacuum.groups.iter().zip(&vacuum.species).map(unnamed).collect_vec();

    // Rotations are numbered in this order: the Standard Model's fermions, other fermions, scalars.
    let rank = |Particle { group, species, .. }: &Particle| {
        let role = species.role.filter(|_| !group.is_scalar());
        (role.is_none(), role, group.is_scalar())
    };
    for index in (0..particles.len()).sorted_by_key(|&index| rank(&particles[index])) {
        let (particle, number) = (&particles[index], builder.number_among_rivals(&particles, index));
        particles[index].symbol = match particle.group.is_scalar() {
            true => builder.scalars(particle.group, &number),
            false => builder.fermions(particle.group, particle.species.role, &number),
        };
    }
    Spectrum { particles, ..builder.spectrum }
}

impl Builder<'_, '_> {
    fn size(&self, members: &[Member]) -> usize {
        with_generations(self.content.model, members).count()
    }

    fn is_rotated(&self, group: &Group) -> bool {
        self.size(&group.rows) > 1 && (group.is_scalar() || !group.is_massless())
    }

    /// Rotated states are named after their spin and charge, and numbered where several share those.
    fn number_among_rivals(&self, particles: &[Particle], index: usize) -> String {
        let own = particles[index].group;
        let is_rival = |Particle { group, species, .. }: &Particle| {
            (group.is_scalar(), group.charge) == (own.is_scalar(), own.charge)
                && self.is_rotated(group)
                && (group.is_scalar() || species.role.is_none())
        };
        let rivals = particles.iter().positions(is_rival).collect_vec();
        let place = rivals.iter().position(|&rival| rival == index).filter(|_| rivals.len() > 1);
        place.map_or(String::new(), |place| (place + 1).to_string())
    }

    fn members(&self, members: &[Member]) -> String {
        list(members.iter().map(|member| self.content.member(member)))
    }

    fn matrix(&mut self, prefix: &str) -> String {
        self.matrix_count += 1;
        let symbol = self.names.symbol(&format!("{prefix}{}", self.matrix_count));
        self.spectrum.matrices.push(symbol.clone());
        symbol
    }

    fn scalars(&mut self, group: &Group, number: &str) -> String {
        if !self.is_rotated(group) {
            return self.content.state(group.rows[0].state).into();
        }
        let symbol = self.names.particle(&format!("smx{}{number}", charge_suffix(group.charge)));
        let rotation = list([self.members(&group.rows), list([&symbol, &self.matrix("ZZs")])]);
        self.spectrum.rotations.push(rotation);
        symbol
    }

    fn fermions(&mut self, group: &Group, role: Option<Role>, number: &str) -> String {
        let (rows, columns, is_majorana) =
            (self.members(&group.rows), self.members(&group.columns), group.nature == Nature::Majorana);
        let standard = match role {
            Some(Role::Up) => Some(["Fu", "UL", "Vu", "UR", "Uu"]),
            Some(Role::Down) => Some(["Fd", "DL", "Vd", "DR", "Ud"]),
            Some(Role::Lepton) => Some(["Fe", "EL", "Ve", "ER", "Ue"]),
            Some(_) if is_majorana => Some(["Fv", "VL", "Uneu", "VL", ""]),
            Some(_) => Some(["Fv", "VL", "Vneu", "VR", "Uneu"]),
            None => None,
        };
        // Majorana neutrinos are rotated even without a tree-level mass, so that they can get one from loops.
        let rotated = self.is_rotated(group) || (standard.is_some() && is_majorana);
        let [left, right] = if rotated {
            let [left, first, right, second] = match standard {
                Some([_, names @ ..]) => names.map(String::from),
                None => self.new_rotation(group.charge, is_majorana, number),
            };
            if role == Some(Role::Neutrino) {
                self.spectrum.matrices.extend([&first, &second].into_iter().filter(|name| !name.is_empty()).cloned());
            }
            self.spectrum.rotations.push(match is_majorana {
                true => list([rows, list([&left, &first])]),
                false => list([list([rows, columns]), list([list([&left, &first]), list([&right, &second])])]),
            });
            self.spectrum.weyl_states.extend([&left, &right].into_iter().dedup().cloned());
            [left, format!("conj[{right}]")]
        } else {
            let partner = group.columns.first().map(|member| self.content.member(member));
            if let Some(partner) = partner.as_ref().filter(|_| !group.is_massless()) {
                let phase = self.names.symbol(&format!("Phase{}", self.spectrum.phases.len() + 1));
                self.spectrum.phases.push([partner.clone(), phase]);
            }
            [self.content.member(&group.rows[0]), partner.map_or("0".into(), |partner| format!("conj[{partner}]"))]
        };
        let symbol = standard.map_or_else(|| self.names.particle(&format!("F{left}")), |names| names[0].into());
        self.spectrum.spinors.push(format!("{symbol} -> {}", list([left, right])));
        symbol
    }

    /// The left state and its matrix, then the right ones.
    fn new_rotation(&mut self, charge: Rational, is_majorana: bool, number: &str) -> [String; 4] {
        let left = self.names.symbol(&format!("fmx{}{number}", charge_suffix(charge)));
        if is_majorana {
            return [left.clone(), self.matrix("UUf"), left, String::new()];
        }
        let right = self.names.symbol(&format!(
            "fmx{}{number}{}",
            charge_suffix(-charge),
            if *charge.numer() == 0 { "c" } else { "" }
        ));
        [left, self.matrix("VVf"), right, self.matrix("UUf")]
    }
}
