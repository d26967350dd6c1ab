//! Vector-like partners, anomalies that they cannot cancel, and the other warnings about a model.

use crate::support::run::{Case, transcript};

const B_MINUS_L: &str = "U1('X', gauged=True, sm={'Q': 1/3, 'u_R^c': -1/3, 'd_R^c': -1/3, 'L': -1, 'e_R^c': 1})";

fn doubled(fields: &str, symmetries: &str) -> String {
    Case::with_symmetries(fields, symmetries).json("")["vector_like"].to_string()
}

#[test]
fn an_anomaly_free_set_is_left_alone_even_if_chiral() {
    let family = "FermionField('q', 2, 1/3, su3=3), FermionField('u', 1, -4/3, su3=-3), FermionField('d', 1, 2/3, su3=-3), \
        FermionField('l', 2, -1), FermionField('e', 1, 2)";
    assert_eq!(doubled(family, ""), "[]");
    assert_eq!(
        doubled("*(FermionField(f'N{k}', 1, 0, charges={'X': q}) for k, q in enumerate([4, 4, -5]))", B_MINUS_L),
        "[]"
    );
    assert_eq!(
        doubled(
            "FermionField('χ', 1, 0, charges={'D': 10}), FermionField('ξ', 1, 0, charges={'D': -5})",
            "SU('D', 5, True)"
        ),
        "[]"
    );
}

#[test]
fn only_unpaired_fermions_get_partners() {
    assert_eq!(
        doubled(
            "FermionField('A', 2, 1), FermionField('B', 2, -1), FermionField('C', 1, 2), FermionField('N', 3, 0)",
            ""
        ),
        r#"["C"]"#
    );
    assert_eq!(doubled("FermionField('S', 1, 0, su3=6)", ""), r#"["S"]"#);
}

#[test]
fn components_under_a_global_group_count_as_generations() {
    let fields = |generations| {
        format!("FermionField('A', 1, 2, generations={generations}), FermionField('B', 1, -2, charges={{'F': 4}})")
    };
    assert_eq!(doubled(&fields(1), "SU('F', 4)"), r#"["A","B"]"#);
    assert_eq!(doubled(&fields(4), "SU('F', 4)"), "[]");
}

#[test]
fn the_witten_anomaly_follows_the_dynkin_index() {
    for (size, odd) in [(2, true), (3, false), (4, false), (6, true), (8, false), (10, true)] {
        let expected = if odd { r#"["F"]"# } else { "[]" };
        assert_eq!(doubled(&format!("FermionField('F', {size}, 0)"), ""), expected);
        assert_eq!(
            doubled(&format!("FermionField('F', 1, 0, charges={{'D': {size}}})"), "SU('D', 2, gauged=True)"),
            expected
        );
        assert_eq!(doubled(&format!("FermionField('F', 1, 0, charges={{'D': {size}}})"), "SU('D', 2)"), "[]");
    }
}

#[test]
fn messages() {
    let two_neutrinos = "FermionField('N', 1, 0, z2=1, generations=2, charges={'X': 1})";
    let cases = [
        ("a lone doublet", Case::new("FermionField('ψ', 2, Y=-1)")),
        ("B − L with two neutrinos", Case::with_symmetries(two_neutrinos, B_MINUS_L)),
        ("the same, allowed", Case::with_symmetries(two_neutrinos, B_MINUS_L).and("--allow-anomalies")),
        ("a forbidden Yukawa coupling", Case::with_symmetries("FermionField('N', 1, 0)", "Z('P', 2, sm={'e_R^c': 1})")),
        ("the other hypercharge convention", Case::new("FermionField('A', 2, Y=1/2), FermionField('B', 2, Y=-1/2)")),
        ("a partner whose symbol is taken", Case::new("FermionField('E', 1, Y=2), ScalarField('E₁', 1, Y=0)")),
    ];
    let case = |title: &&str| &cases.iter().find(|(known, _)| known == title).unwrap().1;
    insta::assert_snapshot!(transcript(cases.iter().map(|(title, _)| *title), |title| case(title).run("")));
}

#[test]
fn a_yukawa_coupling_that_another_doublet_has_is_not_warned_of() {
    for name in ["2HDM-type-I", "2HDM-type-II", "2HDM-lepton-specific", "2HDM-flipped"] {
        assert_eq!(Case::built_in(name).run("").err, "", "{name}");
    }
    for symmetry in ["Z('P', 2, sm={'e_R^c': 1})", "Z('P', 3, sm={'e_R^c': 1})", "U1('P', sm={'e_R^c': 1})"] {
        for doublet in ["Y=1, charges={'P': 1}", "Y=-1, charges={'P': -1}"] {
            let run = Case::with_symmetries(&format!("ScalarField('Φ', 2, z2=1, {doublet})"), symmetry).run("");
            assert!(run.err.is_empty() && run.out.contains(") e_R^c + H.c."), "{symmetry}, {doublet}: {run}");
        }
    }
}

#[test]
fn a_yukawa_coupling_that_no_doublet_has_is_warned_of() {
    let warning = |product: &str| format!("warning: Z3_P forbids the Standard Model Yukawa coupling {product}\n");
    let warnings = |field: &str, charges: &str| {
        let symmetries = format!("Z('P', 3, sm={{{charges}}}), SU('D', 2)");
        Case::with_symmetries(field, &symmetries).run("--allow-anomalies").err
    };
    for field in [
        "ScalarField('Φ', 2, Y=1, z2=1, charges={'P': 2})",
        "ScalarField('Φ', 2, Y=1, z2=-1, charges={'P': 1})",
        "ScalarField('Φ', 2, Y=3, z2=1, charges={'P': 1})",
        "ScalarField('Φ', 4, Y=1, z2=1, charges={'P': 1})",
        "ScalarField('Φ', 2, Y=1, z2=1, su3=8, charges={'P': 1})",
        "ScalarField('Φ', 2, Y=1, z2=1, charges={'P': 1, 'D': 2})",
        "FermionField('A', 2, Y=1, z2=1, charges={'P': 1}), FermionField('B', 2, Y=-1, z2=1, charges={'P': 2})",
    ] {
        assert_eq!(warnings(field, "'e_R^c': 1"), warning("H^† L e_R^c"), "{field}");
    }
    let for_leptons = "ScalarField('Φ', 2, Y=1, z2=1, charges={'P': 1})";
    assert_eq!(warnings(for_leptons, "'e_R^c': 1, 'u_R^c': 1"), warning("H Q u_R^c"));
}
