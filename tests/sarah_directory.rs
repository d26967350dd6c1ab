//! Writing the directory: names, backups, failures and refusals.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use itertools::Itertools;

use crate::sarah_checks::check;
use crate::support::run::{Case, built_in_cases, extended_cases, shell};
use crate::support::sarah::Sarah;

fn contents(directory: &Path) -> BTreeMap<String, Option<String>> {
    let entries = fs::read_dir(directory).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).ok())).collect()
}

fn odd_names() -> Case {
    let name = "../a\"*)(*\\b];Quit[];é";
    let symbols = ["N", "D", "Pi", "hh", "Hp", "v", "a\"*)", "1x", "ϕ", "phi", "Phi", "MN", "中", "lambda1", "x_"];
    let fields = symbols.iter().enumerate().map(|(k, symbol)| {
        format!(
            "{}Field({symbol:?}, 1, Y=0, u1=[{}])",
            if k % 2 == 0 { "Scalar" } else { "Fermion" },
            if k % 2 == 0 { 5i64.pow(k as u32) } else { 0 }
        )
    });
    Case::from_source(name, format!("BSMModel({name:?}, [{}])", fields.format(", ")))
}

#[test]
fn the_directory_is_named_and_dated() {
    let directory = tempfile::tempdir().unwrap();
    let output = Case::built_in("T3-B -1").run_in(directory.path(), "--format sarah --output-dir a/b").ok();
    assert!(output.starts_with("LagBSMNoHC = (") && output.ends_with("directory a/b/SARAH_model_T3_B_alpha_m1/\n"));
    let files = contents(&directory.path().join("a/b/SARAH_model_T3_B_alpha_m1"));
    assert!(files["T3_B_alpha_m1.m"].as_ref().unwrap().contains("Model`Date = \"2020-09-13\";"));
    shell(directory.path(), "SOURCE_DATE_EPOCH=soon minimal-lagrangians STS --format SARAH")
        .fails(1, "SOURCE_DATE_EPOCH");
}

#[test]
fn any_name_is_harmless() {
    let case = odd_names();
    let sarah = Sarah::new(&case).unwrap();
    assert!(
        sarah
            .files
            .keys()
            .all(|name| name.trim_end_matches(".m").chars().all(|c| c.is_ascii_alphanumeric() || c == '_'))
    );
    check(&case, &sarah);
}

#[test]
fn fractional_global_charges_stay_exact() {
    let sarah = Sarah::new(&Case::new("ScalarField('A', 1, 0, u1=[0.5]), ScalarField('B', 1, 0, u1=[1.5])")).unwrap();
    assert_eq!([6, 7].map(|field| sarah.multiplets[field].last().unwrap().real()), [0.5, 1.5]);
}

#[test]
fn edited_files_are_kept() {
    let directory = tempfile::tempdir().unwrap();
    let (model, write) = (directory.path().join("SARAH_model_STS"), |flags: &str| {
        Case::built_in("STS --format SARAH").run_in(directory.path(), flags)
    });
    write("--omit-self-interaction").ok();
    assert_eq!(write("").err, "");
    let fresh = contents(&model);
    assert_eq!(fresh.len(), 4);

    let mut expected = fresh.clone();
    for (backup, edit) in [("SPheno.m.bak", "(* mine *)"), ("SPheno.m.bak2", "(* again *)")] {
        let edited = fresh["SPheno.m"].clone().unwrap() + edit;
        fs::write(model.join("SPheno.m"), &edited).unwrap();
        assert!(write("").err.contains(&format!("was changed by hand, and is kept as ./SARAH_model_STS/{backup}")));
        expected.insert(backup.into(), Some(edited));
        assert_eq!(contents(&model), expected);
    }
}

#[test]
fn a_failed_write_leaves_what_was_there() {
    let directory = tempfile::tempdir().unwrap();
    let (model, line) = (directory.path().join("SARAH_model_STS"), |line| shell(directory.path(), line));
    // A limit on the size of files stands in for a full disk.
    let full = "trap '' XFSZ; ulimit -f 2; minimal-lagrangians STS --format SARAH";
    line(full).fails(1, "nothing was changed");
    assert!(contents(directory.path()).is_empty());

    line("minimal-lagrangians STS --format SARAH --omit-self-interaction").ok();
    let before = contents(&model);
    line(full).fails(1, "cannot write ./SARAH_model_STS");
    assert_eq!(contents(&model), before);

    line("rm SARAH_model_STS/SPheno.m && mkdir SARAH_model_STS/SPheno.m").ok();
    let before = contents(&model);
    line("minimal-lagrangians STS --format SARAH").fails(1, "SPheno.m is in the way");
    assert_eq!(contents(&model), before);
    line("minimal-lagrangians STS --format SARAH --output-dir SARAH_model_STS/STS.m").fails(1, "Not a directory");
}

#[test]
fn what_sarah_cannot_express_is_refused() {
    let refusals = [
        ("ScalarField('S', 1, 0, charges={'F': 3})", "SU('F', 3)", "is a global SU(N)"),
        ("ScalarField('S', 1, 0, charges={'D': 2}, vev=True)", "SU('D', 2, gauged=True)", "would break"),
        ("ScalarField('X', 9, 0)", "", "up to the 8-plet"),
        ("ScalarField('Δ', 3, 2, z2=1, vev=False)", "", "mixes with the Higgs boson but has no VEV"),
        ("ScalarField('Φ', 2, 1, z2=1, generations=2)", "", "use --expand-generations"),
        ("", "U1('A', gauged=True), U1('B', gauged=True)", "one further gauged U(1)"),
    ];
    for (fields, symmetries, reason) in refusals {
        assert!(Sarah::new(&Case::with_symmetries(fields, symmetries)).err().unwrap().contains(reason), "{reason}");
    }
}

#[test]
fn a_gauged_u1_has_its_z_prime() {
    let sarah = Sarah::new(&Case::built_in("B-L")).unwrap();
    let has = |table: &str, symbol: &str| sarah.list(table).iter().any(|entry| entry.list()[0].to_string() == symbol);
    assert!(["VZp", "gZp"].iter().all(|symbol| has("ParticleDefinitions[EWSB]", symbol)));
    assert!(
        ["g1p", "g11p", "g1p1"]
            .iter()
            .all(|symbol| has("ParameterDefinitions", symbol) && has("BoundaryLowScaleInput", symbol))
    );
}

#[test]
#[ignore = "needs Mathics3"]
fn mathics_loads_the_files_and_finds_all_terms() {
    let directory = tempfile::tempdir().unwrap();
    let mut script = String::from("count[x_] := Which[Head[x] === Plus, Length[x], Head[x] === Symbol, 0, True, 1];\n");
    let mut expected = Vec::new();
    for (k, case) in built_in_cases().iter().chain(&extended_cases()).chain([&odd_names()]).enumerate() {
        let Ok(sarah) = Sarah::new(case) else { continue };
        script += "Clear[LagBSMHC, LagBSMNoHC, DEFINITION]; Gauge = Global = FermionFields = ScalarFields = Table[0, {99}];\n";
        for (name, text) in &sarah.files {
            fs::write(directory.path().join(format!("{k}-{name}")), text).unwrap();
            script += &format!("Get[\"{k}-{name}\"];\n");
        }
        script +=
            "Print[\"terms \", count[LagBSMHC] + count[LagBSMNoHC], \" parameters \", Length[ParameterDefinitions]];\n";
        expected.push(format!(
            "terms {} parameters {}",
            sarah.terms("LagBSM").len(),
            sarah.list("ParameterDefinitions").len()
        ));
    }
    assert!(expected.len() > built_in_cases().len());
    fs::write(directory.path().join("load.m"), script).unwrap();
    let output = Command::new("mathics3")
        .args(["-q", "--no-readline", "-f", "load.m"])
        .current_dir(&directory)
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    // Mathics exits with 0 whatever happens. Its messages look like Syntax::sntxi.
    assert!(!printed.contains("::"), "{printed}");
    assert_eq!(printed.lines().filter(|line| line.starts_with("terms")).collect_vec(), expected);
}
