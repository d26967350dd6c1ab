//! Flags, exit codes and streams, which scripts rely on.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::run::{Case, items, run, run_with, shell, text, transcript};

#[test]
fn help_and_version() {
    insta::assert_snapshot!(run("--help").ok());
    assert!(run("-h").ok().contains("--omit-equivalent-scalars"));
    assert_eq!(run("--version").ok(), format!("minimal-lagrangians v{}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn list_is_sorted_and_indented() {
    let output = run_with("list --model-file -", "BSMModel('Mine', [])").ok();
    let names =
        output.strip_prefix("Available models are:\n").unwrap().lines().map(|line| line.strip_prefix('\t').unwrap());
    let names = names.collect_vec();
    assert!(names.is_sorted() && names.contains(&"Mine") && names.contains(&"T1-1-A"));
    assert!(run("list --details").ok().contains("\tT3-B   α = -1, 1\n"));
}

#[test]
fn list_as_json() {
    let source =
        "BSMModel('Mine', [FermionField('χ', 2, 1/3, su3=3, generations=2, charges={'X': 2})], [-1, 1/2], [Z('X', 3)])";
    let list = |flags: &str| run_with(&format!("list --model-file - {flags}"), source).ok();
    let json: Value = serde_json::from_str(&list("--format JSON")).unwrap();
    let models = items(&json["models"]);
    let named = |name: &str| models.iter().find(|model| model["name"] == name).unwrap();

    assert_eq!(json["format_version"], 1);
    assert_eq!(
        models.iter().map(|model| text(&model["name"])).collect_vec(),
        list("").lines().skip(1).map(str::trim).collect_vec()
    );
    assert_eq!([&named("Mine")["alphas"], &named("STS")["alphas"]], [&json!(["-1", "1/2"]), &json!([])]);
    assert_eq!(named("Mine")["symmetries"][4], json!({"name": "X", "group": "Z", "n": 3, "gauged": false}));
    let charges = json!({"SU3C": [1, 0], "SU2L": [1], "Y": "1/3", "Z2": 1, "X": 2});
    assert_eq!(
        named("Mine")["fields"],
        json!([{"symbol": "χ", "kind": "fermion", "generations": 2, "charges": charges}])
    );
    assert_eq!(list("--format json --details"), list("--format JSON"));
}

#[test]
fn list_stays_plain_for_latex_and_sarah() {
    for format in ["LaTeX", "SARAH"] {
        let listed = run(&format!("list --format {format}"));
        assert_eq!(listed.err, "warning: the list of models comes only as plain text or JSON\n");
        assert_eq!(listed.ok(), run("list").ok());
    }
}

#[test]
fn wrong_models_and_values_of_alpha() {
    let lines = [
        "",
        "sts",
        "T1-1-a 0",
        "nothing-like-it",
        "T3-B",
        "T3-B 2",
        "T3-B -1/3",
        "T3-B one",
        "STS 0",
        "STS --format PDF",
    ];
    insta::assert_snapshot!(transcript(lines, |line| run(line)));
}

#[test]
fn a_flag_without_effect_is_refused() {
    for flags in
        ["--latex-layout align", "--output-dir x", "--details", "--check - --format JSON", "--check - --summary"]
    {
        run(&format!("STS {flags}")).fails(2, "error:");
    }
}

#[test]
fn spellings_of_one_command_agree() {
    let same = [
        ("T3-B -1 --format LaTeX", "--format=latex T3-B -1"),
        ("T3-B -1 --format LaTeX", "T3-B --f LATEX -1"),
        ("T3-B -1", "T3-B -- -1"),
        ("T3-B -1", "T3-B -1.0"),
        ("STS --omit-self-interaction", "STS --omit-self"),
        ("T1-1-A 0 --omit-equivalent-scalars", "T1-1-A 0 --omit-e"),
        ("SDS --list-discarded-terms", "SDS --l"),
    ];
    for (full, other) in same {
        assert_eq!(run(full).ok(), run(other).ok(), "{other}");
    }
    run("STS --omit").fails(2, "--omit");
}

#[test]
fn without_self_interactions_the_masses_stay() {
    let expected = " - ½ M_T² Tr(T²) - ½ M_S² S²\n - λ₁ H^† T² H - λ₂ (H^† T H) S - λ₃ (H^† H) S²\n";
    assert_eq!(run("STS --omit-self-interaction").ok(), expected);
}

#[test]
fn the_default_model_file_is_read_only_when_asked_for() {
    let directory = tempfile::tempdir().unwrap();
    let line = |line| shell(directory.path(), line);
    line("minimal-lagrangians STS --model-file").fails(1, "cannot read ./models.py");
    std::fs::write(directory.path().join("models.py"), "[BSMModel('STS', [FermionField('N', 1, Y=0)])]").unwrap();
    assert_eq!(line("minimal-lagrangians STS --model-file").ok(), " - (½ M_N N N + H.c.)\n");
    assert_eq!(line("minimal-lagrangians STS").ok(), run("STS").ok());
    line("minimal-lagrangians STS --model-file .").fails(1, "cannot read .");
}

#[test]
fn alpha_may_be_a_negative_fraction() {
    let case = Case::from_source("a -2/3", "BSMModel('a', [ScalarField('S', 1, Y=0, su3=3)], [-2/3])".into());
    assert_eq!(case.json("")["alpha"], "-2/3");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let line = "(minimal-lagrangians doublets-18 --model-file benches/speed.py; echo $? >&2) | head -c 2";
    let run = shell(crate::support::run::ROOT.as_ref(), line);
    assert_eq!((run.out.as_str(), run.err.as_str()), (" -", "0\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    shell(".".as_ref(), "minimal-lagrangians STS >/dev/full").fails(1, "cannot write the output: No space left");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run(&format!("--completions {shell}")).ok().contains("mass-matrices"));
    }
}
