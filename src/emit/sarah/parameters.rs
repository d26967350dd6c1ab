//! The model's parameters, and `parameters.m`.

use itertools::Itertools;

use super::Plan;
use super::content::Content;
use super::names::{Names, stem};
use super::spectrum::Role;
use super::wolfram::{described, indexed, list, string, table};
use crate::emit::typeset::Typesetter;
use crate::ewsb::{Vacuum, weight_in_w_mass};
use crate::filter::{Coupling, Form};
use crate::model::standard;

/// Numbers below this are left to the Standard Model in MINPAR.
const FIRST_NUMBER: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// An index into the vacuum's terms.
    Term(usize),
    /// The VEV of a field.
    Vev(usize),
    Gauge,
}

pub struct Parameter {
    pub origin: Origin,
    pub symbol: String,
    /// The symbol for its value in MINPAR.
    pub input: String,
    /// Its place in MINPAR and in the model's block. One with indices has a block of its own, but keeps its number.
    pub number: usize,
    pub indices: usize,
    pub real: bool,
    pub latex: String,
}

/// The couplings without H.c., those with it, the VEVs, then the gauge couplings.
pub fn parameters(content: &Content, vacuum: &Vacuum, latex: &Typesetter, names: &mut Names) -> Vec<Parameter> {
    let (model, mut all) = (content.model, Vec::new());
    let terms = vacuum.terms.iter().enumerate().filter(|(_, term)| !term.sector.is_standard(model));
    for (index, term) in terms.sorted_by_key(|(_, term)| term.template.form.has_conjugate()) {
        let wish = match term.coupling {
            Coupling::Lambda(number) => format!("lambda{number}"),
            Coupling::Yukawa(number) => format!("y{number}"),
            _ => {
                let (fields, squared) = term.mass_name(model);
                let stems = fields.iter().map(|&f| {
                    if model.fields[f].standard {
                        content.multiplets[f].symbol.clone()
                    } else {
                        stem(&model.fields[f].symbol)
                    }
                });
                format!("M{}{}", stems.format(""), if squared { "2" } else { "" })
            }
        };
        let indices = term.template.written.indexed(term.product(model)).len();
        let real = vacuum.made_real.contains(&index) || (term.template.form != Form::Complex && indices == 0);
        all.push((Origin::Term(index), names.symbol(&wish), indices, real, latex.coupling(term, &[], false)));
    }
    for (field, multiplet) in content.multiplets.iter().enumerate().skip(standard::COUNT) {
        let (indices, latex) =
            (usize::from(model.fields[field].generations > 1), format!("v_{{{}}}", latex.symbol(field)));
        all.extend(multiplet.vev.clone().map(|vev| (Origin::Vev(field), vev, indices, true, latex)));
    }
    let u1 = content.u1.map_or([].as_slice(), |(_, broken)| if broken { &["g1p", "g1p1", "g11p"] } else { &["g1p"] });
    let gauge = u1.iter().copied().chain(content.dark.iter().map(|group| group.coupling.as_str()));
    all.extend(gauge.map(|symbol| (Origin::Gauge, symbol.into(), 0, true, format!("g_{{{}}}", &symbol[1..]))));
    let parameter = |(number, (origin, symbol, indices, real, latex)): (usize, (_, String, _, _, _))| Parameter {
        origin,
        input: names.symbol(&format!("{}Input", symbol.trim_start_matches("Bsm"))),
        symbol,
        number,
        indices,
        real,
        latex,
    };
    (FIRST_NUMBER..).zip(all).map(parameter).collect()
}

/// `- 4 vT^2` and so on: what the new VEVs take from the square of the Higgs VEV.
pub fn other_vevs(plan: &Plan, name: impl Fn(&Parameter, &[u8]) -> String) -> String {
    let mut out = String::new();
    for parameter in &plan.parameters {
        let Origin::Vev(field) = parameter.origin else { continue };
        let (field, mut weight) = (&plan.content.model.fields[field], String::new());
        match weight_in_w_mass(field).to_integer() {
            0 => continue,
            1 => {}
            more => weight = format!("{more} "),
        }
        for generation in 0..field.generations as u8 {
            out += &format!(" - {weight}{}^2", name(parameter, &[generation][..parameter.indices]));
        }
    }
    out
}

pub fn file(plan: &Plan, names: &mut Names) -> String {
    let block = string(&names.block(&plan.name));
    let mut entries = Vec::new();
    let mut own = |symbol: &str, what: &str, indices: usize, number: usize, real: bool, latex: &str| {
        let place = if indices > 0 { string(&names.block(symbol)) } else { list([block.clone(), number.to_string()]) };
        let output = [("OutputName", string(&names.output(symbol, indices)))].into_iter();
        let keys = output
            .chain(real.then(|| ("Real", "True".into())))
            .chain([("LesHouches", place), ("LaTeX", string(latex))]);
        entries.push(described(symbol, &format!("BSM {what} {symbol}"), &keys.collect_vec()));
    };
    let is_described = |parameter: &&Parameter| parameter.origin == Origin::Gauge && parameter.symbol.starts_with("g1");
    for Parameter { symbol, indices, number, real, latex, .. } in plan.parameters.iter().filter(|p| !is_described(p)) {
        own(symbol, "parameter", *indices, *number, *real, latex);
    }
    for (number, [_, phase]) in (FIRST_NUMBER + plan.parameters.len()..).zip(&plan.spectrum.phases) {
        own(phase, "phase", 0, number, false, &format!("\\text{{{phase}}}"));
    }
    plan.spectrum.matrices.iter().for_each(|matrix| own(matrix, "mixing matrix", 2, 0, false, matrix));
    table("ParameterDefinitions", entries.into_iter().chain(standard_entries(plan)))
}

fn standard_entries(plan: &Plan) -> Vec<String> {
    let broken = matches!(plan.content.u1, Some((_, true)));
    let mut plain = vec![
        ("g1", "Hypercharge-Coupling"),
        ("g2", "Left-Coupling"),
        ("g3", "Strong-Coupling"),
        ("AlphaS", "Alpha Strong"),
        ("e", "electric charge"),
        ("Gf", "Fermi's constant"),
        ("aEWinv", "inverse weak coupling constant at mZ"),
        ("mu2", "SM Mu Parameter"),
        ("ZZ", if broken { "Photon-Z-Z' Mixing Matrix" } else { "Photon-Z Mixing Matrix" }),
        ("Vu", "Left-Up-Mixing-Matrix"),
        ("Vd", "Left-Down-Mixing-Matrix"),
        ("Ve", "Left-Lepton-Mixing-Matrix"),
        ("Uu", "Right-Up-Mixing-Matrix"),
        ("Ud", "Right-Down-Mixing-Matrix"),
        ("Ue", "Right-Lepton-Mixing-Matrix"),
    ];
    if broken {
        plain.extend([("g1p1", "Mixed Gauge Coupling 1"), ("g11p", "Mixed Gauge Coupling 2"), ("MZp", "Z' mass")]);
    }
    let mut entries = plain.into_iter().map(|(symbol, description)| described(symbol, description, &[])).collect_vec();
    let mut add = |symbol, description, keys: &[_]| entries.push(described(symbol, description, keys));
    let numerically = |formula: String| ("DependenceNum", formula);
    if plan.content.u1.is_some() {
        add("g1p", "B-L-Coupling", &[("GUTnormalization", "1".into())]);
    }
    if broken {
        add("ThetaWp", "Theta'", &[numerically("None".into())]);
    }
    let others = other_vevs(plan, |parameter, indices| indexed(&parameter.symbol, indices));
    add(
        "v",
        "EW-VEV",
        &[numerically(format!("Sqrt[4 Mass[VWp]^2/g2^2{others}]")), ("DependenceSPheno", "None".into())],
    );
    add("ThetaW", "Weinberg-Angle", &[numerically("ArcSin[Sqrt[1 - Mass[VWp]^2/Mass[VZ]^2]]".into())]);
    add("ZW", "W Mixing Matrix", &[("Dependence", "1/Sqrt[2] {{1, 1}, {I, -I}}".into())]);

    // These shortcuts from masses to couplings hold only where nothing new adds to the mass.
    let untouched = |role| {
        let particle = plan.spectrum.particles.iter().find(|particle| particle.role == Some(role) && !particle.is_new);
        particle.is_some_and(|particle| role == Role::Higgs || particle.group.matrix[0][0].terms().count() == 1)
    };
    add(
        "\\[Lambda]",
        "SM Higgs Selfcouplings",
        untouched(Role::Higgs).then(|| numerically("Mass[hh]^2/v^2".into())).as_slice(),
    );
    let yukawas = [
        ('u', "Yu", "Up-Yukawa-Coupling", Role::Up),
        ('d', "Yd", "Down-Yukawa-Coupling", Role::Down),
        ('e', "Ye", "Lepton-Yukawa-Coupling", Role::Lepton),
    ];
    for (letter, symbol, description, role) in yukawas.into_iter().filter(|yukawa| plan.has_yukawa(yukawa.0)) {
        let row = |i| list((1..=3).map(|j| if i == j { format!("Mass[F{letter},{i}]") } else { "0".into() }));
        add(
            symbol,
            description,
            untouched(role).then(|| numerically(format!("Sqrt[2]/v {}", list((1..=3).map(row))))).as_slice(),
        );
    }
    entries
}
