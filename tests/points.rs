//! Reading parameter points.

use itertools::Itertools;
use num_complex::Complex64;

use crate::encodings::variants;
use crate::support::run::{Case, run, run_with, transcript};
use crate::support::sarah::Sarah;
use crate::support::spectrum::{Spectrum, assert_near};

const MASSES: &str = "M_eta^2 = 250000\nM_N[1,1] = 700\nM_N[2,2] = 800\nM_N[3,3] = 900\n";

fn scotogenic() -> Case {
    Case::built_in("scotogenic")
}

#[test]
fn templates() {
    insta::assert_snapshot!(transcript(["B-L --point-template", "2HDM-type-II --point-template"], |line| run(line)));
}

#[test]
fn a_name_has_many_spellings() {
    let at = |line: &str| scotogenic().spectrum(&format!("{MASSES}{line} = 0.25"));
    for name in ["lambda1", "λ₁", "λ1", "lambda_1", r"\lambda_{1}"] {
        assert_eq!(at(name).real("λ₁"), 0.25, "{name}");
    }
    for name in ["y1[1,2]", "y₁[1, 2]", "y_1[1][2]", "y1(1,2)"] {
        let spectrum = at(name);
        assert_eq!([[0, 1], [1, 0]].map(|indices| spectrum.parameter("y₁", &indices).re), [0.25, 0.0], "{name}");
    }
}

#[test]
fn values() {
    let values = [
        ("2e-3", 2e-3, 0.0),
        ("1.5D+1", 15.0, 0.0),
        ("−0.5", -0.5, 0.0),
        ("0.1-0.2i", 0.1, -0.2),
        ("(1+2j)", 1.0, 2.0),
        ("3 + 4*I;", 3.0, 4.0),
        ("2×10⁻³", 2e-3, 0.0),
        ("-2^2", -4.0, 0.0),
        ("2*exp(i*pi/2)", 0.0, 2.0),
        ("1.2 TeV # heavy", 1200.0, 0.0),
        ("sqrt(4 GeV^2)", 2.0, 0.0),
    ];
    for (text, real, imaginary) in values {
        let spectrum = scotogenic().spectrum(&format!("{MASSES}M_N[1,2] = {text}"));
        assert_near(spectrum.parameter("M_N", &[1, 0]), Complex64::new(real, imaginary), 1e-15);
    }
}

#[test]
fn mistakes() {
    let lines = [
        "lamda1 = 0.1",
        "M_eta = 500",
        "lambda1 = 0.1\nλ₁ = 0.2",
        "lambda1 = 0,5",
        "M_N[1,2] = 1,000",
        "lambda1 = 1 000",
        "lambda1 = 0.1i",
        "lambda1 = 3 GeV",
        "lambda1 = nan",
        "lambda1 0.1",
        "y1 = 0.1",
        "y1[0,1] = 0.1",
        "M_N[1,2] = 10\nM_N[2,1] = 20",
        "lambda1 = 0.5\nlambda3 = -11",
        "M_H^2 = -8000",
        "Y_u[3,3] = 1",
        "v = 246",
        "m_h = 125\nlambda_H = 0.13",
        "alpha = 128",
        "m_Z = 50",
    ];
    insta::assert_snapshot!(transcript(lines, |line| scotogenic().run_at(format!("{MASSES}{line}\n"), "")));
}

#[test]
fn vevs_are_checked() {
    Case::built_in("SSDM").run_at("lambda4 = 0.1", "").fails(1, "the VEV v_S is not given");
    Case::built_in("2HDM").run_at("v_Phi = 300", "").fails(1, "the new VEVs alone are more than G_F allows");
}

#[test]
fn what_is_left_out_is_zero_with_a_warning() {
    let run = scotogenic().run_at(format!("{MASSES}lambda2 = 0.1\ny1[1,1] = 0.2"), "--format JSON");
    let warning = "warning: these are not given, and so are zero: λ₁, λ₃, λ₄, 3 entries of M_N, 8 entries of y₁\n";
    assert_eq!(run.err, warning);
    assert_eq!(Spectrum::from_json(&run.out).real("λ₃"), 0.0);
}

#[test]
fn constraints_fill_in_entries() {
    let case = Case::built_in("Zee-Babu");
    let template = case.out("--point-template");
    let antisymmetric = template
        .lines()
        .find(|line| line.contains("] = - "))
        .unwrap()
        .split_whitespace()
        .find(|word| word.contains('['))
        .unwrap();
    let name = antisymmetric.split('[').next().unwrap();
    let masses = template.lines().filter(|line| line.starts_with('M')).join("\n");
    let spectrum = case.spectrum(&format!("{masses}\n{name}[3,1] = 0.1+0.2i"));
    assert_eq!(spectrum.parameter(name, &[0, 2]), Complex64::new(-0.1, -0.2));
    case.run_at(format!("{masses}\n{name}[2,2] = 0.1"), "").fails(1, "is broken at");
}

#[test]
fn what_the_tadpoles_fix_keeps_its_constraints() {
    let case = Case::new("ScalarField('T', 3, 2, z2=1, generations=2)");
    let template = case
        .out("--point-template")
        .lines()
        .map(|line| format!("{line}{}", if line.starts_with("lambda1[2]") { "+2i" } else { "" }))
        .join("\n");
    let spectrum = case.spectrum(&template);
    assert!(spectrum.parameter("M_T²", &[0, 1]).im != 0.0);
    assert_eq!(spectrum.parameter("M_T²", &[1, 0]), spectrum.parameter("M_T²", &[0, 1]).conj());
}

#[test]
fn the_quartic_can_stand_for_the_higgs_mass() {
    let case = Case::built_in("SSDM");
    let template = case.out("--point-template");
    let first = case.spectrum(&template);
    let second = case.spectrum(&template.replace("m_h = 125.2", &format!("lambda_H = {}", first.real("λ_H"))));
    assert_near(second.mass("h"), 125.2, 1e-10);
    assert_near(second.mass("h2"), first.mass("h2"), 1e-10);
}

#[test]
fn saved_and_pasted_files() {
    let point = format!("# Modele\n{MASSES}    λ₃ = -0.1\ny1[1,2] = 2e-3\n");
    let expected = run_with("scotogenic --point -", point.as_str());
    assert!(expected.out.contains("Spectrum"));
    for (name, bytes) in variants(&point) {
        assert_eq!(run_with("scotogenic --point -", bytes), expected, "{name}");
    }
}

#[test]
fn a_template_of_a_point_gives_that_point() {
    let point = format!("{MASSES}y1[2,1] = 0.1-1e-7i\nlambda_H = 0.14\nalpha_inv = 137");
    let template = scotogenic().run_at(&point, "--point-template").ok();
    assert_eq!(scotogenic().spectrum(&template), scotogenic().spectrum(&point));
}

/// The numbers are read from the model's own SARAH files.
#[test]
fn a_card_for_spheno() {
    let case = Case::built_in("B-L");
    let spheno = &Sarah::new(&case).unwrap().files["SPheno.m"];
    let number =
        |symbol: &str| spheno.split_once(&format!(", {symbol}Input}}")).expect(symbol).0.rsplit('{').next().unwrap();
    let minpar =
        [("lambda", 0.26), ("lambda1", 0.01), ("lambda2", 0.2), ("vS0", 4000.0), ("Bsmg1p", 0.3), ("Bsmg11p", -0.05)];
    let card = format!(
        "Block MODSEL\n 1 0\nBlock SMINPUTS # Standard Model\n 4 9.11876E+01\n 6 173.5\nBlock MINPAR\n{}\
         BLOCK Y1IN\n 1 1 0.1\n 2 2 0.2\n 3 3 0.3\nBlock Y2IN\n 1 2 1e-6\nBlock IMY2IN\n 1 2 2e-6\n",
        minpar.iter().map(|(symbol, value)| format!(" {} {value} # {symbol}\n", number(symbol))).format("")
    );
    let lines = "lambda_H = 0.13\nlambda1 = 0.01\nlambda2 = 0.2\nv_S = 4000\ng_BL = 0.3\ng_Y_BL = -0.05\nm_Z = 91.1876\n\
        m_t = 173.5\ny1[1,1] = 0.1\ny1[2,2] = 0.2\ny1[3,3] = 0.3\ny2[1,2] = 1e-6+2e-6i";
    assert_eq!(case.spectrum(&card), case.spectrum(lines));
    case.run_at(card.clone() + "Block MINPAR\n 99 1\n", "").fails(1, "no entry 99 in MINPAR");
    case.run_at(case.out("--format SLHA"), "").fails(1, "this card is a spectrum");
}

#[test]
fn fields_whose_ascii_names_are_equal_stay_apart() {
    let case =
        Case::new("ScalarField('φ', 1, 0), ScalarField('phi', 1, 2), ScalarField('ϕ', 1, 4), ScalarField('中', 1, 6)");
    let template = case.out("--point-template");
    let masses = template.lines().filter(|line| line.starts_with("M_")).collect_vec();
    assert!(masses.iter().all(|line| line.is_ascii()) && masses.len() == 4, "{masses:?}");
    assert_eq!(case.spectrum(&template), Spectrum::from_json(&case.out("--spectrum --format JSON")));
}

#[test]
fn flags_that_do_not_go_together() {
    let conflicts = [
        "--split-masses",
        "--spectrum --format SARAH",
        "--spectrum --format SLHA",
        "--format SLHA --output-dir x",
        "--point-template --format JSON",
        "--point-template --summary",
        "--scan x --format LaTeX",
        "--scan - --point -",
        "--spectrum --omit-self-interaction",
    ];
    conflicts.iter().for_each(|flags| run(&format!("STS {flags}")).fails(2, "error:"));
    run("STS --format UFO --omit-self-interaction").fails(1, "needs all terms");
    assert_eq!(run("2HDM --mass-matrices --s").ok(), run("2HDM --mass-matrices --sarah-no-scalar-cpv").ok());
}
