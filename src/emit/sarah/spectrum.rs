//! The mass eigenstates: their rotations, Dirac spinors and PDG numbers.

use itertools::Itertools;

use super::content::Content;
use super::names::{Names, charge_suffix};
use super::refusal;
use super::wolfram::list;
use crate::error::Result;
use crate::ewsb::{Group, Member, Nature, Part, Vacuum, with_generations};
use crate::group::rational::Rational;
use crate::model::standard;

const FIRST_PDG: usize = 900;

/// What a state is to SARAH, which knows these by their descriptions.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Higgs,
    Pseudoscalar,
    ChargedHiggs,
    Up,
    Down,
    Lepton,
    Neutrino,
}

pub struct Particle<'a> {
    pub symbol: String,
    pub group: &'a Group,
    pub role: Option<Role>,
    /// One for each mass eigenstate. Goldstone bosons come first, with 0.
    pub pdg: Vec<usize>,
    /// Whether it has any new field in it.
    pub is_new: bool,
}

impl Particle<'_> {
    pub fn goldstones(&self) -> usize {
        self.pdg.iter().filter(|&&number| number == 0).count()
    }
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

fn role(group: &Group) -> Option<Role> {
    let has = |field, component, part| {
        group.members().any(|m| (m.state.field, m.state.component, m.state.part) == (field, component, part))
    };
    let roles = [
        (has(standard::HIGGS, 1, Part::Even), Role::Higgs),
        (has(standard::HIGGS, 1, Part::Odd), Role::Pseudoscalar),
        (has(standard::HIGGS, 0, Part::Complex), Role::ChargedHiggs),
        (has(standard::QUARK, 0, Part::Complex), Role::Up),
        (has(standard::QUARK, 1, Part::Complex), Role::Down),
        (has(standard::LEPTON, 1, Part::Complex), Role::Lepton),
        (has(standard::LEPTON, 0, Part::Complex), Role::Neutrino),
    ];
    roles.into_iter().find(|(present, _)| *present).map(|(_, role)| role)
}

struct Builder<'a, 'b> {
    content: &'b Content<'a>,
    names: &'b mut Names,
    spectrum: Spectrum<'a>,
    matrix_count: usize,
}

pub fn spectrum<'a>(content: &Content<'a>, vacuum: &'a Vacuum, names: &mut Names) -> Result<Spectrum<'a>> {
    let mut builder = Builder { content, names, spectrum: Spectrum::default(), matrix_count: 0 };
    vacuum.groups.iter().try_for_each(|group| builder.check(group))?;
    // Rotations are numbered with the fermions first, and PDG numbers with the scalars first.
    let mut symbols = vec![String::new(); vacuum.groups.len()];
    let listed = |&(_, group): &(usize, &Group)| {
        (role(group).filter(|_| !group.is_scalar()).map_or(9, |role| role as u8), group.is_scalar())
    };
    for (index, group) in vacuum.groups.iter().enumerate().sorted_by_key(listed) {
        let rivals = vacuum.groups.iter().enumerate().filter(|(_, other)| {
            (other.is_scalar(), other.charge) == (group.is_scalar(), group.charge)
                && builder.is_rotated(other)
                && (other.is_scalar() || role(other).is_none())
        });
        let rivals = rivals.map(|(other, _)| other).collect_vec();
        let number = rivals.iter().position(|&other| other == index).filter(|_| rivals.len() > 1);
        let number = number.map_or(String::new(), |number| (number + 1).to_string());
        symbols[index] =
            if group.is_scalar() { builder.scalars(group, &number) } else { builder.fermions(group, &number) };
    }
    let mut next = FIRST_PDG;
    for (group, symbol) in vacuum.groups.iter().zip(symbols) {
        let (role, size) = (role(group), builder.size(&group.rows));
        let is_new = group.members().any(|member| !content.model.fields[member.state.field].standard);
        let has_odd_higgs = group.rows.iter().any(|m| m.state.field == standard::HIGGS && m.state.part == Part::Odd);
        let neutral_goldstones = usize::from(has_odd_higgs) * if matches!(content.u1, Some((_, true))) { 2 } else { 1 };
        let known: &[usize] = match role {
            Some(Role::Higgs) => &[25],
            Some(Role::ChargedHiggs) => &[0],
            Some(Role::Up) => &[2, 4, 6],
            Some(Role::Down) => &[1, 3, 5],
            Some(Role::Lepton) => &[11, 13, 15],
            Some(Role::Neutrino) => &[12, 14, 16],
            Some(Role::Pseudoscalar) | None => &[],
        };
        let known = std::iter::repeat_n(0, neutral_goldstones).chain(known.iter().copied()).collect_vec();
        let pdg = (0..size).map(|slot| known.get(slot).copied().unwrap_or(next + slot)).collect();
        next += if is_new { size } else { 0 };
        builder.spectrum.particles.push(Particle { symbol, group, role, pdg, is_new });
    }
    Ok(builder.spectrum)
}

impl Builder<'_, '_> {
    fn size(&self, members: &[Member]) -> usize {
        with_generations(self.content.model, members).count()
    }

    fn is_rotated(&self, group: &Group) -> bool {
        self.size(&group.rows) > 1 && (group.is_scalar() || !group.is_massless())
    }

    fn check(&self, group: &Group) -> Result<()> {
        let model = self.content.model;
        let fields = group.members().map(|member| &model.fields[member.state.field].symbol).unique().join(", ");
        let (rows, columns) = (self.size(&group.rows), self.size(&group.columns));
        if group.members().any(|member| member.state.half == Some(true)) {
            return Err(refusal(format!(
                "the mass term of {fields} is antisymmetric in an unbroken index, which SARAH cannot rotate"
            )));
        }
        if rows != columns && columns > 0 {
            return Err(refusal(format!(
                "the Dirac mass matrix of {fields} is {rows} × {columns}, and SARAH needs a square one"
            )));
        }
        if matches!(role(group), Some(Role::Up | Role::Down | Role::Lepton)) && group.is_massless() {
            return Err(refusal(format!(
                "the symmetries leave a charged fermion of {fields} massless, so SPheno cannot match the Standard Model"
            )));
        }
        Ok(())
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

    fn fermions(&mut self, group: &Group, number: &str) -> String {
        let (rows, columns, is_majorana) =
            (self.members(&group.rows), self.members(&group.columns), group.nature == Nature::Majorana);
        let standard = match role(group) {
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
            if role(group) == Some(Role::Neutrino) {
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
