//! `parameters.m`

use itertools::Itertools;

use super::inputs::{FIRST_NUMBER, Input, Origin};
use super::names::Names;
use super::plan::Plan;
use super::wolfram::{described, list, string, table};
use crate::ewsb::{Family, Role};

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
    let is_described = |parameter: &&Input| parameter.origin == Origin::Gauge && parameter.symbol.starts_with("g1");
    for Input { symbol, indices, number, real, latex, .. } in plan.inputs.iter().filter(|p| !is_described(p)) {
        own(symbol, "parameter", *indices, *number, *real, latex);
    }
    for (number, [_, phase]) in (FIRST_NUMBER + plan.inputs.len()..).zip(&plan.spectrum.phases) {
        own(phase, "phase", 0, number, false, &format!("\\text{{{phase}}}"));
    }
    plan.spectrum.matrices.iter().for_each(|matrix| own(matrix, "mixing matrix", 2, 0, false, matrix));
    table("ParameterDefinitions", entries.into_iter().chain(standard_entries(plan)))
}

fn standard_entries(plan: &Plan) -> Vec<String> {
    let broken = plan.content.has_z_prime();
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
    let mut add = |symbol: &str, description, keys: &[_]| entries.push(described(symbol, description, keys));
    let numerically = |formula: String| ("DependenceNum", formula);
    if plan.content.u1.is_some() {
        add("g1p", "B-L-Coupling", &[("GUTnormalization", "1".into())]);
    }
    if broken {
        add("ThetaWp", "Theta'", &[numerically("None".into())]);
    }
    let others = plan.less_other_vevs(|vev| plan.vev(vev));
    add(
        "v",
        "EW-VEV",
        &[numerically(format!("Sqrt[4 Mass[VWp]^2/g2^2{others}]")), ("DependenceSPheno", "None".into())],
    );
    add("ThetaW", "Weinberg-Angle", &[numerically("ArcSin[Sqrt[1 - Mass[VWp]^2/Mass[VZ]^2]]".into())]);
    add("ZW", "W Mixing Matrix", &[("Dependence", "1/Sqrt[2] {{1, 1}, {I, -I}}".into())]);

    // These shortcuts from masses to couplings hold only where nothing new adds to the mass.
    let untouched = |role| {
        let found = plan.vacuum.with_role(role).find(|(_, species)| !species.is_new);
        found.is_some_and(|(group, _)| role == Role::Higgs || group.matrix[0][0].terms().count() == 1)
    };
    add(
        "\\[Lambda]",
        "SM Higgs Selfcouplings",
        untouched(Role::Higgs).then(|| numerically("Mass[hh]^2/v^2".into())).as_slice(),
    );
    let yukawas = Family::ALL.into_iter().zip(["Up-Yukawa-Coupling", "Down-Yukawa-Coupling", "Lepton-Yukawa-Coupling"]);
    for (family, description) in yukawas.filter(|(family, _)| plan.has_standard_yukawa(*family)) {
        let (letter, role) = (family.letter(), family.role());
        let row = |i| list((1..=3).map(|j| if i == j { format!("Mass[F{letter},{i}]") } else { "0".into() }));
        add(
            &format!("Y{letter}"),
            description,
            untouched(role).then(|| numerically(format!("Sqrt[2]/v {}", list((1..=3).map(row))))).as_slice(),
        );
    }
    entries
}
