//! Particular Lagrangians: the paper's, the literature's, and the known traps.

use itertools::Itertools;

use crate::support::run::{Case, built_in_cases, extended_cases, items, paper_cases, run, terms, transcript, whole};

fn parameters(case: &Case) -> usize {
    whole(&case.json("")["real_parameters"])
}

fn only_output(case: &Case) -> String {
    format!("==== {}\n{}", case.arguments, case.out(""))
}

/// Coupling names and their order are part of the interface.
#[test]
fn all_built_in_models() {
    insta::assert_snapshot!(built_in_cases().iter().map(only_output).join(""));
}

#[test]
fn notation_beyond_the_paper() {
    let names = ["septuplet-complex", "quadruplet-seesaw", "3HDM", "three-real-triplets", "sextet", "dark-"];
    let cases = extended_cases().into_iter().filter(|case| names.iter().any(|name| case.arguments.starts_with(name)));
    insta::assert_snapshot!(cases.map(|case| only_output(&case)).join(""));
}

#[test]
fn json() {
    let fields = "ScalarField('h', 1, Y=2, z2=1), ScalarField('D', 2, Y=-1)";
    insta::assert_snapshot!(Case::new(fields).out("--format JSON --list-discarded-terms --omit-self-interaction"));
}

#[test]
fn the_examples_of_the_paper() {
    let t1_1_a = [
        " - M_ϕ'² ϕ'^† ϕ' - ½ M_φ² φ²",
        " - (λ₁ (H ϕ') φ + H.c.)",
        " - λ₂ (H^† H) (ϕ'^† ϕ') - λ₃ (H^† ϕ') (ϕ'^† H) - λ₄ (ϕ'^† ϕ')² - λ₅ (H^† H) φ² - λ₆ (ϕ'^† ϕ') φ² \
         - (λ₇ (H ϕ')² + H.c.) - λ₈ φ⁴",
        " - (½ M_ψ ψ ψ + H.c.)",
        " - (y₁ (ϕ'^† L) ψ + H.c.)\n",
    ];
    assert_eq!(run("T1-1-A 0 --omit-equivalent-scalars").ok(), t1_1_a.join("\n"));
    let quartics = " - λ₁ H^† T² H - λ₂ (H^† T H) S - λ₃ (H^† H) S² - λ₄ Tr(T²)² - λ₅ Tr(T²) S² - λ₆ S⁴";
    assert_eq!(run("STS").ok(), format!(" - ½ M_T² Tr(T²) - ½ M_S² S²\n{quartics}\n"));
}

/// The models that the paper compares with the literature, each typed in another basis than ours.
#[test]
fn the_models_of_the_papers_verification() {
    let doublet = "m² |D|² + a |H|² |D|² + b |H^† D|² + c |D|⁴ + (d (D^† H)² + e S H^† D + h.c.)";
    let models = [
        ("SDF", "M S S/2 + m D_2 D_1 + a S H D_1 + b S H^† D_2 + h.c.".to_string()),
        ("SDS", format!("{doublet} + μ² S²/2 + f S² |H|² + g S² |D|² + k S⁴")),
        ("STS", "a S² + b Tr T² + c S² |H|² + d |H|² Tr T² + e S H^† T H + f S⁴ + g Tr T⁴ + k S² Tr T²".into()),
        ("SeesawI", "M N N/2 + y L H N + h.c.".into()),
        ("SeesawIII", "M Tr(Σ Σ)/2 + y L Σ H + h.c.".into()),
        (
            "Higgs-triplet",
            "m Tr Δ†Δ + a (Tr Δ†Δ)² + b Tr(Δ†ΔΔ†Δ) + c H†H Tr Δ†Δ + d H†ΔΔ†H + (μ H Δ† H + y L Δ L + h.c.)".into(),
        ),
        (
            "T1-3-B 0",
            "m Tr ϕ² + a |H|² Tr ϕ² + b Tr ϕ⁴ + (M Ψ Ψ + μ ψ' ψ + c H^† ψ' Ψ + d H ψ Ψ + e ψ' ϕ L + h.c.)".into(),
        ),
        (
            "T1-1-A 0 --omit-equivalent-scalars",
            "a |ϕ'|² + b φ² + c |ϕ'|⁴ + d φ⁴ + e φ² |H|² + f φ² |ϕ'|² + g |H|² |ϕ'|² + k |H ϕ'|² \
             + (m φ ϕ' H + n (H ϕ')² + M ψ ψ + y L ϕ'^† ψ + h.c.)"
                .into(),
        ),
    ];
    for (name, typed) in models {
        assert!(Case::built_in(name).check(typed).ok().contains("complete and minimal"), "{name}");
    }
}

#[test]
fn the_seven_identities_of_the_paper() {
    let scalars = |list: &[(&str, u8, i8)]| {
        Case::new(
            &list.iter().map(|(symbol, size, y)| format!("ScalarField('{symbol}', {size}, Y={y}, z2=1)")).join(", "),
        )
    };
    let discards = |case: &Case, identity: &str| {
        let output = case.out("--list-discarded-terms");
        assert!(output.lines().any(|line| line.trim() == identity), "{identity} is not in {output}");
    };
    // Where two spellings are one contraction, only --check has to tell them apart.
    let finds = |case: &Case, typed: &str, identity: &str| {
        let report = case.check(typed).out;
        assert!(report.lines().any(|line| line.ends_with(identity)), "{identity} is not in {report}");
    };
    discards(&scalars(&[("S", 1, -2)]), "(H H) S = 0");
    discards(&scalars(&[("D", 2, 5)]), "(D^† H^†) (D H) = (D^† D) (H^† H) - (D^† H) (H^† D)");
    let doublets = scalars(&[("A", 2, 5), ("B", 2, -5), ("S", 3, 0), ("T", 3, 0)]);
    finds(&doublets, "(a A T B + b B T A + h.c.)", "(B T A + H.c.) = (A T B + H.c.)");
    let triplets = scalars(&[("A", 3, 0), ("B", 3, 0), ("C", 3, 0), ("D", 3, 0)]);
    finds(&triplets, "a i Tr(A B C) + b i Tr(A C B)", "∂L/∂b = - ∂L/∂a");
    discards(&triplets, "Tr(A² B) = 0");
    discards(&triplets, "Tr(A B C D) = 1/2 Tr(A B) Tr(C D) - 1/2 Tr(A C) Tr(B D) + 1/2 Tr(A D) Tr(B C)");
    discards(&triplets, "(H^† H) Tr(A B) = H^† A B H + (H^† A B H)^†");
    finds(&doublets, "(a H^† S T H + b H T S H^† + h.c.)", "(H T S H^† + H.c.) = - (H^† S T H + H.c.)");
}

#[test]
fn discarded_terms() {
    insta::assert_snapshot!(transcript(["SeesawII", "inert-doublet", "SeesawI"], |name| run(&format!(
        "{name} --list-discarded-terms"
    ))));
}

#[test]
fn faults_of_the_python_program() {
    let triplets = |list: &str| Case::new(&format!("*(ScalarField(s, 3, Y=y, z2=z) for s, y, z in [{list}])")).out("");
    assert!(triplets("('A', 0, -1), ('B', 2, -1)").contains(" H B^† A H + H.c.)"));
    assert!(triplets("('A', 0, -1), ('B', 0, -1)").contains(" H^† A B H + H.c.)"));
    assert!(triplets("('A', 0, 1), ('B', 0, -1), ('C', 0, -1)").contains(" i Tr(A B C)"));
    assert_eq!(Case::new("FermionField('F', 2, Y=0), FermionField('G', 2, Y=0)").out(""), " - (M_FG F G + H.c.)\n");
}

#[test]
fn known_traps() {
    let own = |case: Case| terms(&case.out("")).into_iter().filter(|term| !term.contains("H^†")).join(", ");
    assert_eq!(own(Case::new("ScalarField('T', 3, Y=0, z2=1)")), "½ M_T² Tr(T²), λ₃ Tr(T²)²");
    assert_eq!(own(Case::new("ScalarField('O', 1, Y=0, z2=1, su3=8)")), "½ M_O² Tr(O²), λ₁ Tr(O³), λ₃ Tr(O²)²");
    assert!(own(Case::built_in("Z3-singlet")).starts_with("M_S² S^† S, (λ₁ S³ + H.c.), λ₃"));

    let majoron = Case::new("ScalarField('S', 1, Y=0, z2=1), FermionField('N', 1, Y=0, generations=3)").out("");
    assert!(
        majoron.contains("y₁[i,j] N[i] N[j] S") && majoron.contains("# y₁[i,j]: 12 real parameters; y₁[i,j] = y₁[j,i]")
    );
    let zee = Case::new("ScalarField('h', 1, Y=2, z2=1)").out("--generation-indices");
    assert!(zee.contains("y₁[i,j] (L[i] L[j]) h") && zee.contains("# y₁[i,j]: 6 real parameters; y₁[i,j] = - y₁[j,i]"));
}

#[test]
fn the_n_doublet_potential() {
    for n in 2..=11usize {
        let generations = Case::new(&format!("ScalarField('D', 2, Y=1, z2=1, generations={})", n - 1));
        let fields = Case::new(&format!("*(ScalarField(f'D{{k}}', 2, Y=1, z2=1) for k in range({}))", n - 1));
        for case in [generations.and("--expand-generations"), generations, fields] {
            let json = case.json("");
            let potential = items(&json["terms"]).iter().filter(|term| term["kind"] != "Yukawa");
            let found: usize = potential.map(|term| whole(&term["real_parameters"])).sum();
            assert_eq!(found + 2, n.pow(2) + n.pow(2) * (n.pow(2) + 1) / 2, "{case:?}");
        }
    }
}

/// The numbers are from characters, worked out apart from this program.
#[test]
fn parameter_counts_beyond_the_paper() {
    let expected = [2, 3, 4, 7, 21, 4, 40, 28, 27, 36, 66, 160, 59, 47, 69, 61, 4, 51, 16, 6, 17, 5, 42, 33, 5, 15];
    assert_eq!(extended_cases().iter().map(|case| parameters(&case.and("--allow-anomalies"))).collect_vec(), expected);
}

#[test]
fn the_output_does_not_depend_on_the_run() {
    for case in paper_cases() {
        assert_eq!(case.run("--list-discarded-terms --summary"), case.run("--list-discarded-terms --summary"));
    }
}
