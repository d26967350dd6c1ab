//! LaTeX's names for Greek letters, accents and primes in the symbol of a field.

use std::collections::BTreeMap;
use std::fs;

use crate::support::run::{Case, text};

/// What is written, the symbol that it is, and that symbol in LaTeX.
const READ: [(&str, &str, &str); 17] = [
    (r"\phi", "ϕ", r"\phi"),
    (r"\varphi", "φ", r"\varphi"),
    (r"\Delta_1", "Δ_1", r"\Delta_1"),
    (r"\psi L", "ψL", r"\psi L"),
    (r"\nu_{\mu}", "ν_{μ}", r"\nu_{\mu}"),
    (r"\tilde{\chi}", "χ\u{303}", r"{}\tilde{\chi}"),
    (r"{\widetilde\chi}_1", "χ\u{303}_1", r"{}\tilde{\chi}_1"),
    (r"\tilde N", "Ñ", r"{}\tilde{N}"),
    (r"\bar{\psi_R}", "ψ\u{304}_R", r"{}\bar{\psi}_R"),
    (r"\dot{\hat{X}}", "X\u{302}\u{307}", r"{}\dot{\hat{X}}"),
    (r"\vec\rho", "ρ\u{20D7}", r"{}\vec{\rho}"),
    (r"S_\tilde\ell", "S_ℓ\u{303}", r"S_{\tilde{\ell}}"),
    (r"\eta\prime", "η'", r"\eta'"),
    (r"\eta^\prime", "η'", r"\eta'"),
    (r"\eta_1^{\prime\prime}", "η_1''", r"\eta''_1"),
    (r"E^{\prime c}", "E'^{c}", r"E^{\prime c}"),
    (r"\tilde{H}", "H\u{303}", r"{}\tilde{H}"),
];

fn scalar(symbol: &str) -> Case {
    Case::new(&format!("ScalarField(r\"{symbol}\", 1, 0)"))
}

fn symbol_of(case: &Case) -> String {
    text(&case.json("")["fields"][6]["symbol"]).into()
}

fn sarah_files(case: &Case) -> BTreeMap<String, String> {
    let parent = tempfile::tempdir().unwrap();
    case.run_in(parent.path(), "--format SARAH").ok();
    let paths = fs::read_dir(parent.path().join("SARAH_model_test")).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.file_name().unwrap().display().to_string(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn commands_are_the_characters_that_they_stand_for() {
    for (written, symbol, latex) in READ {
        let case = scalar(written);
        assert_eq!(symbol_of(&case), symbol);
        assert!(case.out("").starts_with(&format!(" - ½ M_{symbol}² {symbol}²\n")), "{written}");
        assert!(
            case.out("--format LaTeX").starts_with(&format!(" - \\frac{{1}}{{2}} M_{{{latex}}}^{{2}}")),
            "{written}"
        );

        let files = sarah_files(&case);
        assert_eq!(files, sarah_files(&scalar(symbol)));
        assert!(files["particles.m"].contains(&latex.replace('\\', r"\\")), "{written}");
    }
}

#[test]
fn other_commands_stay_text() {
    let others = [
        r"\input{x}",
        r"\mathcal{S}",
        r"\phix",
        r"\\phi",
        r"\tilde",
        r"\tilde{}",
        r"\bar{ab}",
        r"\hat{\end}",
        r"\dot{S",
        "{S}",
    ];
    for written in others {
        let case = scalar(written);
        assert_eq!(symbol_of(&case), written);
        let latex = case.out("--format LaTeX");
        assert!(latex.starts_with(r" - \frac{1}{2} M_{\text{\texttt{\char"), "{latex}");
    }
    let mixed = scalar(r"\tilde{\chi_{\input{x}}}");
    assert_eq!(symbol_of(&mixed), "χ\u{303}_{\\input{x}}");
    assert!(!mixed.out("--format LaTeX").contains(r"\input"));
    assert!(sarah_files(&mixed).values().all(|file| !file.contains(r"\input")));
}

#[test]
fn two_spellings_are_one_symbol() {
    Case::new(r"ScalarField(r'\phi', 1, 0), ScalarField('ϕ', 1, 2)").run("").fails(1, "already has a field `ϕ`");
}

#[test]
fn an_accent_keeps_its_letter_in_a_sentence() {
    let summary =
        Case::new(r"FermionField(r'\tilde\chi', 1, 2)").out("--summary --format LaTeX --latex-layout document");
    assert!(summary.contains(r"cancel them: $\tilde{\chi}$."), "{summary}");
}

#[test]
fn the_plain_output_passes_the_check() {
    for (written, ..) in READ {
        let case = scalar(written);
        assert!(case.check(case.out("")).ok().contains("complete and minimal, with 3 real"), "{written}");
    }
}

#[test]
fn the_check_reads_a_greek_letter_as_it_was_declared() {
    let report = scalar(r"\phi").check(r"V = m \phi^2 + a |H|^2 \phi^2 + b \phi^4").ok();
    assert!(report.contains("  M_ϕ² = 2 m\n  λ₁ = a\n  λ₂ = b\n"), "{report}");
}

#[test]
fn the_check_reads_accents_and_primes_as_they_were_declared() {
    for symbol in [r"\tilde{\chi}", r"\tilde\chi_1", r"\bar N", r"\eta^\prime", r"S^{\prime}"] {
        let report = scalar(symbol).check(format!("V = m {symbol} {symbol} + a |H|^2 ({symbol})^2 + b ({symbol})^4"));
        assert!(report.ok().contains(" = 2 m\n  λ₁ = a\n  λ₂ = b\n"), "{symbol}");
    }
}
