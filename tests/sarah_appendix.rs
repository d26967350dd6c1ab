//! The example in the paper's appendix, definition by definition. `docs/sarah.md` lists the differences.

use itertools::Itertools;

use crate::support::run::Case;
use crate::support::sarah::Sarah;

const COUPLINGS: [&str; 12] = [
    "Mphiq2", "Mvarphi2", "lambda2", "lambda3", "lambda4", "lambda5", "lambda6", "lambda8", "lambda1", "lambda7",
    "Mpsi", "y1",
];

fn example() -> Sarah {
    Sarah::new(&Case::built_in("T1-1-A 0 --omit-equivalent-scalars --sarah-no-scalar-cpv")).unwrap()
}

#[test]
fn fields_and_mixing() {
    let sarah = example();
    let definition = |name: &str| sarah.get(name).unwrap().to_string();
    assert_eq!(sarah.files.keys().collect_vec(), ["SPheno.m", "T1_1_A_alpha_0.m", "parameters.m", "particles.m"]);
    assert_eq!(["Model`Name", "Model`NameLaTeX"].map(definition), ["\"T1_1_A_alpha_0\"", r#""T1-1-A (\\alpha = 0)""#]);
    assert_eq!(definition("Global[1]"), "{Z[2], Z2}");
    assert_eq!(definition("RealScalars"), "{varphi}");
    let new = sarah.multiplets[6..]
        .iter()
        .map(|row| (format!("{} {}", row[0], row[2]), [1, 3, 4, 5, 6].map(|k| row[k].real())));
    let expected = [
        ("phiq {phiq0, phiqm}", [1.0, -0.5, 2.0, 1.0, -1.0]),
        ("psi psi0", [1.0, 0.0, 1.0, 1.0, -1.0]),
        ("varphi varphi0", [1.0, 0.0, 1.0, 1.0, -1.0]),
    ];
    assert_eq!(
        new.sorted_by(|a, b| a.0.cmp(&b.0)).collect_vec(),
        expected.map(|(name, numbers)| (name.to_string(), numbers))
    );

    let new = |table: &str, standard: usize| sarah.list(&format!("DEFINITION[EWSB][{table}]"))[standard..].iter();
    assert_eq!(new("VEVs", 1).map(|entry| entry.symbols().join(" ")).collect_vec(), ["phiq0 phiq0Im I phiq0Re"]);
    assert_eq!(new("MatterSector", 3).join(" "), "{{vL}, {VL, Uneu}} {{varphi0, phiq0Re}, {smx0, ZZs1}}");
    assert_eq!(new("DiracSpinors", 4).join(" "), "Rule[Fpsi0, {psi0, conj[psi0]}]");
    assert_eq!(definition("ParametersToSolveTadpoles"), "{mu2}");
    assert_eq!(definition("ListDecayParticles"), "{Fu, Fd, Fe, hh, Fpsi0, phiq0Im, phiqm, smx0}");
}

#[test]
fn terms() {
    let sarah = example();
    let products = [
        (-1.0, "phiq* phiq"),
        (-0.5, "varphi varphi"),
        (-1.0, "H* H phiq* phiq"),
        (-1.0, "H* phiq phiq* H"),
        (-1.0, "phiq* phiq phiq* phiq"),
        (-1.0, "H* H varphi varphi"),
        (-1.0, "phiq* phiq varphi varphi"),
        (-1.0, "varphi varphi varphi varphi"),
        // The appendix has −1 here, with SARAH's ε, which makes it minus the plain term.
        (1.0, "H phiq varphi"),
        (-1.0, "H phiq H phiq"),
        (-0.5, "psi psi"),
        (-1.0, "phiq* l psi"),
    ];
    for (k, (term, (number, product))) in sarah.terms("LagBSM").iter().zip_eq(products).enumerate() {
        let mut factors = term
            .factors
            .iter()
            .map(|&(f, conjugated)| format!("{}{}", sarah.multiplets[f][0], if conjugated { "*" } else { "" }));
        assert_eq!(
            (&*term.coupling, term.number.re, &*factors.join(" "), term.add_conjugate),
            (COUPLINGS[k], number, product, k >= 8)
        );
    }
}

#[test]
fn numbers_on_the_input_card() {
    let sarah = example();
    let entry = |table: &str, symbol: &str, key: &str| {
        let entry = sarah.list(table).iter().find(|entry| entry.list()[0].to_string() == symbol).unwrap();
        entry.option(key).unwrap().to_string()
    };
    for (symbol, numbers) in [("phiqm", "{900}"), ("phiq0Im", "{901}"), ("smx0", "{902, 903}"), ("Fpsi0", "{904}")] {
        let option = |key| entry("ParticleDefinitions[EWSB]", symbol, key);
        assert_eq!(
            ["PDG", "FeynArtsNr", "OutputName"].map(option),
            [numbers, &numbers[1..4], &format!("\"{symbol}\"")]
        );
    }
    let mut minpar = vec!["{1, lambdaInput}".to_string()];
    for (number, symbol) in (10..).zip(COUPLINGS) {
        let option = |key| entry("ParameterDefinitions", symbol, key);
        assert_eq!(option("OutputName"), format!("\"{}\"", symbol.replace("lambda", "lam")));
        assert_eq!(
            option("LesHouches"),
            if symbol == "y1" { "\"Y1\"".into() } else { format!("{{\"T11AALPHA0\", {number}}}") }
        );
        minpar.extend((symbol != "y1").then(|| format!("{{{number}, {symbol}Input}}")));
    }
    assert_eq!(sarah.list("MINPAR").iter().map(|row| row.to_string()).collect_vec(), minpar);
    assert_eq!(
        ["Uneu", "ZZs1"].map(|matrix| entry("ParameterDefinitions", matrix, "LesHouches")),
        ["\"UNEU\"", "\"ZZS1\""]
    );
}

/// The Standard Model's definitions are in here too.
#[test]
fn whole_files() {
    insta::assert_snapshot!(example().files.iter().map(|(name, text)| format!("==== {name}\n{text}")).join("\n"));
}
