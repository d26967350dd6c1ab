//! Symmetries, multiplets and their components, as SARAH declares them.

use itertools::Itertools;
use num_traits::Signed;

use super::globals::{self, Global};
use super::names::{Names, charge_suffix, stem};
use super::wolfram::{conjugate, list};
use crate::ewsb::{self, Fate, FurtherU1, Half, Member, Part, Remnant, State, Vacuum};
use crate::group::irrep::Irrep;
use crate::model::{COLOUR, Field, HYPERCHARGE, Model, WEAK, standard};

/// SARAH makes seven index names for each group.
pub const INDEX_SUFFIXES: [&str; 7] = ["", "b", "c", "d", "e", "f", "g"];

pub struct Multiplet {
    pub symbol: String,
    /// The independent components, from the highest T₃.
    pub components: Vec<String>,
    /// The symbols of the odd and even parts of the neutral component, where it is split or shifted.
    pub odd: Option<String>,
    pub even: Option<String>,
    pub vev: Option<String>,
}

/// A gauged SU(N) of the model's own.
pub struct DarkGroup {
    pub stem: String,
    pub coupling: String,
}

pub struct Content<'a> {
    pub model: &'a Model,
    pub multiplets: Vec<Multiplet>,
    pub u1: Option<FurtherU1>,
    pub dark: Vec<DarkGroup>,
    pub globals: Vec<Global>,
}

/// SARAH names indices by the first three letters of this.
pub fn index_name(group: usize) -> String {
    match group {
        COLOUR => "color".into(),
        WEAK => "left".into(),
        _ => format!("dk{}Index", char::from(b'a' + (group - WEAK - 1) as u8)),
    }
}

impl<'a> Content<'a> {
    pub fn new(model: &'a Model, vacuum: &Vacuum, remnant: &Remnant, names: &mut Names) -> Self {
        let standard: [(&str, &[&str]); standard::COUNT] = [
            ("H", &["Hp", "H0"]),
            ("l", &["vL", "eL"]),
            ("q", &["uL", "dL"]),
            ("e", &["conj[eR]"]),
            ("u", &["conj[uR]"]),
            ("d", &["conj[dR]"]),
        ];
        let known = standard.map(|(symbol, components)| {
            let [odd, even, vev] = ["Ah", "hh", "v"].map(|name| (symbol == "H").then(|| name.into()));
            Multiplet {
                symbol: symbol.into(),
                components: components.iter().map(|&c| c.into()).collect(),
                odd,
                even,
                vev,
            }
        });
        let new = model.fields.iter().enumerate().skip(standard::COUNT).map(|(index, field)| {
            let stem = stem(&field.symbol);
            let components = (0..ewsb::independent_components(field))
                .map(|k| stem.clone() + &charge_suffix(field.electric_charge(k)));
            let split = vacuum.states.iter().any(|state| state.field == index && state.part == Part::Odd);
            // SARAH solves a tadpole only where there is a VEV, so one that is held at zero needs a symbol too.
            let shifted = field.vev || vacuum.is_held_at_zero(index);
            Multiplet {
                components: components.map(|wish| names.particle(&wish)).collect(),
                odd: split.then(|| names.particle(&format!("{stem}0Im"))),
                even: (split || shifted).then(|| names.particle(&format!("{stem}0Re"))),
                vev: shifted.then(|| names.symbol(&format!("v{stem}0"))),
                symbol: names.symbol(&stem),
            }
        });
        let multiplets = known.into_iter().chain(new).collect();

        let dark = (1..model.simple.len() - WEAK).map(|n| {
            // SARAH derives the vector and the ghost from the stem.
            let stem = format!("BsmG{n}x");
            _ = names.symbol(&stem[3..]);
            DarkGroup { stem, coupling: names.symbol(&format!("gD{n}")) }
        });
        let dark = dark.collect();
        let globals = globals::globals(model, remnant, names);
        Self { model, multiplets, u1: ewsb::further_u1s(model).pop(), dark, globals }
    }

    pub fn has_z_prime(&self) -> bool {
        self.u1.is_some_and(|u1| u1.fate == Fate::Broken)
    }

    pub fn has_dark_photon(&self) -> bool {
        self.u1.is_some_and(|u1| u1.fate == Fate::Unbroken)
    }

    pub fn state(&self, state: State) -> &str {
        let multiplet = &self.multiplets[state.field];
        let part = match state.part {
            Part::Odd => multiplet.odd.as_ref(),
            Part::Even | Part::Real => multiplet.even.as_ref(),
            Part::Complex => None,
        };
        part.unwrap_or(&multiplet.components[state.component])
    }

    pub fn member(&self, member: &Member) -> String {
        conjugate(self.state(member.state), member.conjugated)
    }

    fn components(&self, index: usize) -> String {
        let (field, symbols) = (&self.model.fields[index], &self.multiplets[index].components);
        let entry = |component: usize, sign: i128| {
            let entry = ewsb::entry(field, component, Half::Both);
            let (size, negative) = (entry.factor.rational, (entry.factor.rational * sign).is_negative());
            let below = (size * size * entry.factor.radicand).recip();
            let root = if below == 1.into() { String::new() } else { format!("/Sqrt[{below}]") };
            format!(
                "{}{}{root}",
                if negative { "-" } else { "" },
                conjugate(&symbols[entry.component], entry.conjugated)
            )
        };
        fn nested(depth: usize, component: usize, entry: &dyn Fn(usize) -> String) -> String {
            if depth == 0 {
                entry(component)
            } else {
                list([0, 1].map(|more| nested(depth - 1, component + more, entry)))
            }
        }
        match field.multiplicity() {
            // The matrix T ε⁻¹.
            3 => list([list([entry(1, 1), entry(0, -1)]), list([entry(2, 1), entry(1, -1)])]),
            size => nested(size - 1, 0, &|component| entry(component, 1)),
        }
    }

    fn field(&self, index: usize) -> String {
        let field: &Field = &self.model.fields[index];
        let head = [self.multiplets[index].symbol.clone(), field.generations.to_string(), self.components(index)];
        let gauge = [
            (field.charges[HYPERCHARGE] / 2).to_string(),
            field.irreps[WEAK].to_string(),
            field.irreps[COLOUR].to_string(),
        ];
        let further = self.u1.map(|u1| field.charges[u1.group].to_string()).into_iter();
        let further = further.chain(field.irreps[WEAK + 1..].iter().map(Irrep::to_string));
        list(head.into_iter().chain(gauge).chain(further).chain(self.globals.iter().map(|global| global.charge(index))))
    }

    pub fn declarations(&self) -> String {
        let model = self.model;
        let numbered = |table: &str, rows: Vec<String>| {
            (1..).zip(rows).map(|(n, row)| format!("{table}[[{n}]] = {row};\n")).join("")
        };
        let globals = self.globals.iter().map(|global| list([&global.group(), &global.symbol]));
        let standard = ["B, U[1], hypercharge, g1, False", "WB, SU[2], left, g2, True", "G, SU[3], color, g3, False"];
        let dark = (WEAK + 1..).zip(&self.dark).map(|(g, group)| {
            format!("{}, SU[{}], {}, {}, False", group.stem, model.simple[g].n, index_name(g), group.coupling)
        });
        let gauges =
            standard.into_iter().chain(self.u1.map(|_| "Bp, U[1], chargeX, g1p, False")).map(String::from).chain(dark);
        let gauges =
            gauges.map(|gauge| list([gauge].into_iter().chain(self.globals.iter().map(Global::neutral_charge))));

        let order =
            [standard::QUARK, standard::LEPTON, standard::UP, standard::DOWN, standard::ELECTRON, standard::HIGGS];
        let order = order.into_iter().chain(standard::COUNT..model.fields.len());
        let rows = |fermions| {
            order.clone().filter(|&f| model.fields[f].is_fermion() == fermions).map(|f| self.field(f)).collect()
        };
        // Listing a multiplet would make each of its components real.
        let real = model.fields.iter().zip(&self.multiplets).filter(|(field, _)| field.real);
        let real = real
            .flat_map(|(field, m)| if field.multiplicity() == 1 { Some(&m.symbol) } else { m.components.last() })
            .collect_vec();

        let mut out = String::from("(* Symmetries. A global one that a VEV breaks is not listed. *)\n");
        out += &numbered("Global", globals.collect());
        out += &numbered("Gauge", gauges.collect());
        if self.has_dark_photon() {
            out += "(* With two massless neutral vectors, kinetic mixing would leave their rotation undefined. *)\n";
            out += "NoU1Mixing = True;\n";
        }
        out += "\n(* Name, generations, components, Y/2, the other gauge charges, the global charges. *)\n";
        out += &(numbered("FermionFields", rows(true)) + &numbered("ScalarFields", rows(false)));
        if !real.is_empty() {
            out += &format!("RealScalars = {};\n", list(real));
        }
        out
    }

    /// SARAH takes the tadpole equations to be those of the first entries, so those without a VEV come last.
    pub fn vevs(&self) -> impl Iterator<Item = String> {
        let fields = self.model.fields.iter().zip(&self.multiplets);
        let fields = fields.sorted_by_key(|(_, multiplet)| multiplet.vev.is_none());
        fields.filter_map(|(field, Multiplet { components, odd, even, vev, .. })| {
            let (neutral, even) = (&components[field.neutral_component()?.min(components.len() - 1)], even.as_ref()?);
            let norm = if odd.is_some() { "1/Sqrt[2]" } else { "1" };
            let vev = vev.as_ref().map_or("{0, 0}".into(), |vev| list([vev, norm]));
            let odd = odd.as_ref().map_or("{0, 0}".into(), |odd| list([odd, "I/Sqrt[2]"]));
            Some(list([neutral, &vev, &odd, &list([even, norm])]))
        })
    }
}
