//! Symmetries, multiplets and their components, as SARAH declares them.

use itertools::Itertools;
use num_traits::{Signed, Zero};

use super::names::{Names, charge_suffix, stem};
use super::wolfram::{conjugate, list};
use crate::ewsb::{self, Fate, FurtherU1, Half, Member, Part, State};
use crate::group::irrep::Irrep;
use crate::group::rational::Rational;
use crate::model::{COLOUR, Field, HYPERCHARGE, Model, PARITY, WEAK, standard};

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
    /// The global symmetries that no VEV breaks, with their symbols. SARAH allows no other.
    globals: Vec<(usize, String)>,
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
    /// `states` are all of the model's.
    pub fn new(model: &'a Model, states: &[State], names: &mut Names) -> Self {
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
            let split = states.iter().any(|state| state.field == index && state.part == Part::Odd);
            Multiplet {
                components: components.map(|wish| names.particle(&wish)).collect(),
                odd: split.then(|| names.particle(&format!("{stem}0Im"))),
                even: (split || field.vev).then(|| names.particle(&format!("{stem}0Re"))),
                vev: field.vev.then(|| names.symbol(&format!("v{stem}0"))),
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
        let globals = ewsb::unbroken_globals(model).map(|g| match model.abelian[g].name.starts_with("U1_") {
            _ if g == PARITY => (g, "Z2".into()),
            true => (g, names.symbol(&format!("U1{g}"))),
            false => (g, names.symbol(&stem(&model.abelian[g].name))),
        });
        Self { model, multiplets, u1: ewsb::further_u1s(model).pop(), dark, globals: globals.collect() }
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

    fn global_charges(&self, charge: impl Fn(usize) -> Rational) -> impl Iterator<Item = String> {
        self.globals.iter().map(move |&(g, _)| match (self.model.abelian[g].order, charge(g)) {
            (None, q) => q.to_string(),
            (Some(_), q) if q.is_zero() => "1".into(),
            (Some(order), q) if q * 2 == order.into() => "-1".into(),
            (Some(order), q) => format!("Exp[2*Pi*I*{q}/{order}]"),
        })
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
        list(head.into_iter().chain(gauge).chain(further).chain(self.global_charges(|g| field.charges[g])))
    }

    pub fn declarations(&self) -> String {
        let model = self.model;
        let numbered = |table: &str, rows: Vec<String>| {
            (1..).zip(rows).map(|(n, row)| format!("{table}[[{n}]] = {row};\n")).join("")
        };
        let globals = self.globals.iter().map(|(g, symbol)| {
            list([model.abelian[*g].order.map_or("U[1]".into(), |order| format!("Z[{order}]")), symbol.clone()])
        });
        let standard = ["B, U[1], hypercharge, g1, False", "WB, SU[2], left, g2, True", "G, SU[3], color, g3, False"];
        let dark = (WEAK + 1..).zip(&self.dark).map(|(g, group)| {
            format!("{}, SU[{}], {}, {}, False", group.stem, model.simple[g].n, index_name(g), group.coupling)
        });
        let gauges =
            standard.into_iter().chain(self.u1.map(|_| "Bp, U[1], chargeX, g1p, False")).map(String::from).chain(dark);
        let gauges = gauges.map(|gauge| list([gauge].into_iter().chain(self.global_charges(|_| 0.into()))));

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

    pub fn vevs(&self) -> impl Iterator<Item = String> {
        let fields = self.model.fields.iter().zip(&self.multiplets);
        fields.filter_map(|(field, Multiplet { components, odd, even, vev, .. })| {
            let (neutral, even) = (&components[field.neutral_component()?.min(components.len() - 1)], even.as_ref()?);
            let norm = if odd.is_some() { "1/Sqrt[2]" } else { "1" };
            let vev = vev.as_ref().map_or("{0, 0}".into(), |vev| list([vev, norm]));
            let odd = odd.as_ref().map_or("{0, 0}".into(), |odd| list([odd, "I/Sqrt[2]"]));
            Some(list([neutral, &vev, &odd, &list([even, norm])]))
        })
    }
}
