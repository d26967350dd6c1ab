//! `--check` on LaTeX as papers have it.

use itertools::Itertools;
use minimal_lagrangians::Format;

use crate::support::random;
use crate::support::run::{Case, built_in_cases, extended_cases, transcript};

/// The lines of the dictionary.
#[track_caller]
fn dictionary(case: &Case, typed: &str) -> String {
    let run = case.check(typed);
    assert_eq!(run.code, 0, "{typed}\n{run}");
    run.out
        .lines()
        .skip_while(|line| !line.starts_with("Our couplings"))
        .filter(|line| line.starts_with("  "))
        .join("\n")
}

/// Each spelling takes the place of `@` in the frame, and gives the dictionary that the first does.
#[track_caller]
fn mean_the_same(case: &Case, frame: &str, spellings: &[&str]) {
    let expected = dictionary(case, &frame.replace('@', spellings[0]));
    for spelling in &spellings[1..] {
        assert_eq!(dictionary(case, &frame.replace('@', spelling)), expected, "{spelling}");
    }
}

fn singlet() -> Case {
    Case::new("ScalarField('S', 1, 0)")
}

fn seesaw() -> Case {
    Case::new("FermionField('N', 1, 0, z2=1, generations=3)")
}

#[test]
fn our_own_latex_passes_in_each_layout() {
    for case in [built_in_cases(), extended_cases(), random::cases(42, 30)].concat() {
        let ours = case.worked_out();
        for format in [Format::Latex, Format::LatexAlign, Format::LatexDocument] {
            let latex = ours.render(format);
            let report = ours.check("own", latex.as_bytes()).unwrap_or_else(|error| panic!("{case:?}: {error}"));
            assert!(report.passed(), "{case:?}\n{latex}{report}");
        }
    }
}

#[test]
fn layout_changes_nothing() {
    mean_the_same(
        &singlet(),
        "@",
        &[
            "V = m S^2 - a/2 S^4 + b |H|^2 S^2",
            "V = m S^2 - a/2 S^4 + b |H|^2 S^2   (12)",
            "V = V_2 + V_4 = m S^2 - a/2 S^4 + b |H|^2 S^2",
            r"The potential is $V(H,S) = m S^2 - \frac a2 S^4 + b \lvert H \rvert^2 S^2$, as usual.",
            r"\[ -\mathcal{L} \supset m\,S^{2} - {a \over 2} S^4 + b \left| H \right|^2 S^2 + \dots \tag{3} \]",
            "\\begin{eqnarray} V &=& m S^2 - \\nonumber \\\\\n && - \\tfrac12 a S^4 + b H^\\dagger H S^2 \\;. \\label{v} \\end{eqnarray}",
            "\\def\\sq#1{#1^2} \\newcommand{\\norm}[2][H]{|#1|^#2}\n$$ V = m \\sq S - a/2\\, S^4 + b \\norm 2 \\sq{S} $$",
            r"\mathcal{L} = \mathcal{L}_{\rm SM} + \frac12 \partial_\mu S \partial^\mu S - m S^2 + \frac{a}{2} S^4 - b |H|^2 S^2",
            "\\begin{align} V &= m S^2 - \\frac a2 S^4 + b |H|^2 S^2 \\\\ &= m S^2 + \\frac b2 (v + h)^2 S^2 \\end{align}",
            "% \\chi := S\n% \\Phi := H\n$V = m \\chi^2 - \\frac a2 \\chi^4 + b \\Phi^\\dagger \\Phi \\chi^2$",
        ],
    );
}

#[test]
fn four_component_spinors() {
    mean_the_same(
        &seesaw(),
        "% N_R := N†\n% \\chi := (N, N†)\n$-\\mathcal{L} = M_{ij} N_i N_j + @ + h.c.$",
        &[
            r"Y_{ij}^* (H L_i) N_j",
            r"Y_{ij} \bar{L}_i \tilde{H} N_{R j}",
            r"Y_{ac} \bar{L}^a \tilde{H} N_R^c",
            r"Y_{\alpha i} \overline{\ell_{L \alpha}} H^c N_{R i}",
            r"Y_{ij} \bar{L}_i i\sigma_2 H^* P_R \chi_j",
            r"Y_{ij} \bar{L}_i \tilde{H} \frac{1 + \gamma_5}{2} \chi_j",
            r"Y^\dagger_{ji} \overline{N_{R j}} \tilde{H}^\dagger L_i",
            r"\overline{N_R} Y^\dagger \tilde{H}^\dagger L",
            r"Y_{ij} \epsilon_{ab} \bar{L}_i^a H^{b*} N_{R j}",
        ],
    );
    mean_the_same(
        &seesaw(),
        "% N_R := N†\n$-\\mathcal{L} = @ + Y L H N + h.c.$",
        &[r"M_{ij}^* N_i N_j", r"M_{ij} \overline{N_{R i}^c} N_{R j}", r"M_{ij} N_{R i}^T C N_{R j}"],
    );
    let typed = "% N_R := N†\n$-\\mathcal{L} = \\frac12 M N N + Y_{ij} \\bar{L}_j \\tilde{H} N_{R i} + h.c.$";
    assert_eq!(dictionary(&seesaw(), typed), "  M_N[i,j] = M[i,j]\n  y₁[i,j] = Y[j,i]^*");
}

#[test]
fn group_structure() {
    let frame = r"$V = m Tr(Δ† Δ) + a Tr(Δ† Δ)^2 + b |Tr(Δ Δ)|^2 + c |H|^2 Tr(Δ† Δ) + d @ + (e H† Δ \tilde H + h.c.)$";
    mean_the_same(
        &Case::built_in("SeesawII"),
        frame,
        &[
            "H† Δ Δ† H",
            "|Δ† H|^2",
            "Tr(H H† Δ Δ†)",
            r"\frac12 H† ([Δ, Δ†] + \{Δ, Δ†\}) H",
            r"\frac12 (H† H Tr(Δ† Δ) + H† \sigma^a H Tr(Δ† \sigma^a Δ))",
            r"\frac12 (H† H Δ^{a*} Δ^a + i \epsilon^{abc} Δ^a Δ^{b*} H† \sigma^c H)",
        ],
    );
    let leptoquark = "% R_2 := R\n$\\mathcal{L} = @ + h.c.$";
    let readings = [r"y_{ij} \bar{e}_R^i R_2^\dagger Q_L^j", r"y_{ij} \bar{e}_R^i R_2^{a*} Q_L^{j,a}"].map(|term| {
        let run = Case::built_in("leptoquark-R2").and("--reading").check(leptoquark.replace('@', term));
        run.out.lines().nth(2).unwrap().to_string()
    });
    assert!(readings[0] == readings[1] && readings[0].contains("y[i,j]"), "{readings:?}");
}

#[test]
fn the_only_contraction_is_taken_as_our_own() {
    let frame = r"$V = m Tr(Δ† Δ) + a Tr(Δ† Δ)^2 + b |Tr(Δ Δ)|^2 + c |Δ H|^2 + d |Δ† H|^2 + @$";
    let spellings =
        ["(e H Δ† H + h.c.)", "(e Δ† H H + h.c.)", "e Δ† HH + h.c.", "e H H Δ† + h.c.", "e^* Δ H† H† + h.c."];
    mean_the_same(&Case::built_in("SeesawII"), frame, &spellings);
}

#[test]
fn a_conjugate_turns_rows_and_indices_around() {
    let octet = Case::new("ScalarField('S', 1, 2/3, su3=3), ScalarField('O', 1, 0, su3=8)").and("--reading");
    let readings = ["S† O O S", "(O S)† O S", "|O S|^2", "(S† O^2 S)^*"]
        .map(|term| octet.check(format!("V = a {term}")).out.lines().nth(2).unwrap().trim().to_string());
    assert_eq!(readings, ["- a S^† O² S"; 4]);

    let doublets = Case::new("FermionField('A', 2, 1), FermionField('B', 2, -1)");
    mean_the_same(&doublets, r"$-\mathcal{L} = M @ + h.c.$", &["A B", "B_i A^i", r"\epsilon_{ij} B_i A_j"]);
}

#[test]
fn couplings_keep_their_spelling() {
    let typed = "-L = M_N[i,j] N[i] N[j]/2 + y₁[i,j] (H L[i]) N[j] + h.c.";
    assert_eq!(dictionary(&seesaw(), typed), "  M_N[i,j] = M_N[i,j]\n  y₁[i,j] = y₁[i,j]");
    assert!(dictionary(&singlet(), "V = m S^2 + a S^4 + bH†H S^2").contains("λ₁ = b\n"));
}

#[test]
fn sums_over_named_fields() {
    let case = Case::with_symmetries(
        "ScalarField('S_1', 1, 0), ScalarField('S_3', 1, 0, z2=1, charges={'P': 1})",
        "Z('P', 2)",
    );
    mean_the_same(
        &case,
        r"$V = @ + g S_1^2 S_3^2$",
        &[
            "m_1 S_1^2 + a_1 S_1^4 + b_1 |H|^2 S_1^2 + m_3 S_3^2 + a_3 S_3^4 + b_3 |H|^2 S_3^2",
            r"\sum_{n \in \{1, 3\}} (m_n S_n^2 + a_n S_n^4 + b_n |H|^2 S_n^2)",
            r"\sum_{n=1,3} (m_n S_n^2 + a_n S_n^4 + b_n |H|^2 S_n^2)",
        ],
    );
}

#[test]
fn couplings_with_fewer_entries_are_judged_as_such() {
    let missing = |mass: &str, yukawa: &str, condition: &str| {
        let report = seesaw().check(format!("-L = {mass} + {yukawa} + h.c.\n{condition}")).out;
        report
            .lines()
            .filter_map(|line| line.split_once("   (")?.1.split(' ').next()?.parse::<usize>().ok())
            .sum::<usize>()
    };
    let (mass, yukawa) = ("M_{ij} N_i N_j", "Y_{ij} (H L_i) N_j");
    assert_eq!(missing("M_{i} N_i N_i", yukawa, ""), 12 - 6);
    assert_eq!(missing(mass, "Y[i] Z[j] (H L[i]) N[j]", ""), 18 - 10);
    assert_eq!(missing(mass, "y_{j} (H L_e) N_j", ""), 18 - 6);
    assert_eq!(missing(mass, yukawa, "Y_{ij} = Y_{ji}"), 18 - 12);
    assert_eq!(missing(mass, yukawa, "Y^T = -Y"), 18 - 6);
    assert_eq!(missing(mass, "Y_{[ij]} (H L_i) N_j", ""), 18 - 6);
}

#[test]
fn what_is_unclear_is_refused() {
    let unclear = [
        r"V = m S^2 + LS S^4",
        r"V = m S^2 + d/2√2 S^4",
        r"V = m S^2 + b |\Phi|^2 S^2",
        r"V = m S^2 + \lambda \mathrm{Re}(S)^2",
        r"V = m {H^\dagger H S}^2 \,",
        r"V = m S^2 \input{other}",
        r"V = \begin{pmatrix} S \end{pmatrix}",
        "\\mathcal{L} = \\mathcal{L}_S + a S^4\n= m S^2 + a S^4",
    ];
    insta::assert_snapshot!(transcript(unclear, |typed| singlet().check(typed)));
    seesaw().check(r"-L = M \bar{N} N").fails(2, "left-handed, right-handed or a Majorana spinor");
    Case::built_in("SeesawII").check(r"V = a (H† \tau^a H) (Δ† T^a Δ)").fails(2, "Tr(Δ† [T^a, Δ])");
}

#[test]
fn readings_and_notes() {
    let typed = [
        r"V = M \Delta^\dagger \Delta + (\mu \Delta^\dagger HH + h.c.) + \lambda (|H|^2 - v^2/2)^2 + \dots",
        r"\mathcal{L} = (D_\mu \Delta)^\dagger D^\mu \Delta + f_{ij} L_i^T C i\sigma_2 \Delta L_j + c H H H + h.c.",
    ];
    insta::assert_snapshot!(transcript(typed, |typed| Case::built_in("SeesawII").and("--reading").check(typed)));
}
