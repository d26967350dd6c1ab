//! What SARAH's SPheno and CalcHEP writers take from a model beyond `CheckModel`: roles, descriptions and array sizes.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rand::Rng;

use crate::support::random::{self, Random, seeded};
use crate::support::run::{Case, built_in_cases, extended_cases, items, text};
use crate::support::sarah::{Sarah, Term};
use crate::support::tensor::{C, Tensor, close, random_complex};
use crate::support::theory::{Point, WEAK};
use crate::support::wolfram::Expr;

const PARTICLES: &str = "ParticleDefinitions[EWSB]";
const PARAMETERS: &str = "ParameterDefinitions";

/// The description, the field of the doublet and its component, the field of the singlet, and the letter in `YuSM`.
const FAMILIES: [(&str, usize, usize, usize, char); 3] = [
    ("Up-Yukawa-Coupling", 2, 0, 4, 'u'),
    ("Down-Yukawa-Coupling", 2, 1, 5, 'd'),
    ("Lepton-Yukawa-Coupling", 1, 1, 3, 'e'),
];

fn symbol(entry: &Expr) -> String {
    entry.list()[0].to_string()
}

fn option(entry: &Expr, key: &str) -> Option<String> {
    entry.option(key).map(Expr::to_string)
}

/// The states that are rotated into `state`, and the matrix.
fn rotation<'a>(sarah: &'a Sarah, state: &str) -> Option<(&'a [Expr], String)> {
    let sides = sarah.list("DEFINITION[EWSB][MatterSector]").iter().flat_map(|entry| {
        let [old, new] = [&entry.list()[0], &entry.list()[1]];
        match new.list()[0].arguments_of("List") {
            Some(_) => old.list().iter().zip(new.list()).collect_vec(),
            None => vec![(old, new)],
        }
    });
    sides.into_iter().find(|(_, new)| symbol(new) == state).map(|(old, new)| (old.list(), new.list()[1].to_string()))
}

fn scalar_matrices_are_described(sarah: &Sarah) {
    for (particle, matrix) in
        [("Higgs", "Scalar-Mixing-Matrix"), ("Pseudo-Scalar Higgs", "Pseudo-Scalar-Mixing-Matrix")]
    {
        let rotated = rotation(sarah, &symbol(sarah.described(PARTICLES, particle).unwrap()));
        let described = sarah.described(PARAMETERS, matrix);
        assert_eq!(described.map(symbol), rotated.map(|(_, matrix)| matrix));
        assert!(described.is_none_or(|entry| option(entry, "DependenceOptional").unwrap() == "None"));
    }
}

/// SPheno's arrays of tadpoles have the length of the Higgs boson's group, and are filled from the first VEVs.
fn each_higgs_boson_has_a_tadpole(sarah: &Sarah) {
    let higgs = sarah.described(PARTICLES, "Higgs").unwrap();
    let members: BTreeSet<_> = match rotation(sarah, &symbol(higgs)) {
        Some((old, _)) => old.iter().map(Expr::to_string).collect(),
        None => [symbol(higgs)].into(),
    };
    let (shifted, others) = sarah.list("DEFINITION[EWSB][VEVs]").split_at(members.len());
    assert_eq!(shifted.iter().map(|entry| symbol(&entry.list()[3])).collect::<BTreeSet<_>>(), members);
    assert!(shifted.iter().all(|entry| symbol(&entry.list()[1]) != "0"));
    assert!(others.iter().all(|entry| symbol(&entry.list()[1]) == "0"));
    assert_eq!(sarah.list("ParametersToSolveTadpoles").len(), higgs.option("PDG").unwrap().list().len());
}

/// The values of the symbols after the matching, for random inputs.
struct Matched(BTreeMap<String, Tensor>);

impl Matched {
    fn new(sarah: &Sarah, random: &mut Random) -> Self {
        let mut values = BTreeMap::from([("vSM".to_string(), Tensor::from_fn(&[3, 3], |_| 246.0.into()))]);
        let conditions = sarah.list("DEFINITION[MatchingConditions]");
        let targets = conditions.iter().map(symbol).collect_vec();
        for name in conditions.iter().flat_map(|condition| condition.list()[1].symbols()) {
            let size = C::from(random.random_range(1.0..9.0));
            let entry = |_: &[usize]| if name.ends_with("Input") { size } else { random_complex(random) };
            let value = Tensor::from_fn(&[3, 3], entry);
            if !targets.contains(&name) {
                values.entry(name).or_insert(value);
            }
        }
        let mut this = Self(values);
        for condition in conditions {
            let value = Tensor::from_fn(&[3, 3], |index| this.entry(&condition.list()[1], index[0], index[1]));
            this.0.insert(symbol(condition), value);
        }
        this
    }

    /// A number is the same in every entry.
    fn entry(&self, expression: &Expr, i: usize, j: usize) -> C {
        expression
            .value(&|part| match part.arguments_of("Transpose") {
                Some(matrix) => Some(self.entry(&matrix[0], j, i)),
                None => self.0.get(&part.to_string()).map(|value| value.at(&[i, j])),
            })
            .unwrap_or_else(|| panic!("{expression} is used before it has a value"))
    }
}

/// Each field whose VEV the matching sets, with the symbol of the VEV and the neutral component.
fn electroweak_vevs(sarah: &Sarah) -> Vec<(usize, String, usize)> {
    let entries = sarah.list("DEFINITION[EWSB][VEVs]").iter().filter(|entry| symbol(&entry.list()[1]) != "0");
    let with_field = entries.map(|entry| {
        let field = sarah.multiplets.iter().position(|row| row[2].symbols().contains(&symbol(entry))).unwrap();
        let neutral = (sarah.multiplets[field][4].real() - 1.0) / 2.0 + sarah.multiplets[field][3].real();
        (field, symbol(&entry.list()[1]), neutral.round() as usize)
    });
    with_field.filter(|(field, ..)| sarah.multiplets[*field][4].real() > 1.0).collect()
}

fn is_doublet(sarah: &Sarah, field: usize) -> bool {
    sarah.theory.fields[field].labels[WEAK] == [1]
}

/// The doublets at their VEVs, and one colour of the family's two fermions at 1.
fn yukawa_point(sarah: &Sarah, matched: &Matched, (doublet, component, singlet): (usize, usize, usize)) -> Point {
    let mut point: Point = sarah.theory.point(&mut seeded(0)).iter().map(|tensor| tensor.times(0.0)).collect();
    let mut set = |field: usize, component: usize, value: C| {
        let rank = point[field].shape.len();
        let is_set = |index: &[usize]| (1..rank).all(|axis| index[axis] == component * usize::from(axis == rank - 1));
        point[field] = Tensor::from_fn(&point[field].shape, |index| value * f64::from(is_set(index)));
    };
    set(doublet, component, C::ONE);
    set(singlet, 0, C::ONE);
    for (field, vev, neutral) in electroweak_vevs(sarah).into_iter().filter(|(field, ..)| is_doublet(sarah, *field)) {
        set(field, neutral, matched.0[&vev].data[0]);
    }
    point
}

/// √2 times each family's mass matrix, over `YuSM vSM` and so on. It must be one number.
fn masses_over_the_standard_ones(sarah: &Sarah) -> [C; 3] {
    let matched = Matched::new(sarah, &mut seeded(6));
    FAMILIES.map(|(description, doublet, component, singlet, letter)| {
        let point = yukawa_point(sarah, &matched, (doublet, component, singlet));
        let place = |term: &Term, field: usize| term.factors.iter().position(|factor| factor.0 == field);
        let terms =
            sarah.terms("Lag").into_iter().filter(|term| place(term, doublet).and(place(term, singlet)).is_some());
        let terms = terms.filter(|term| sarah.operator(term, &point).norm_squared() > 0.0).collect_vec();

        let described = symbol(sarah.described(PARAMETERS, description).unwrap());
        let own = terms.iter().find(|term| term.coupling == described).unwrap();
        assert!(place(own, singlet) < place(own, doublet), "{described} has the doublet's index first");

        let ratio = |(i, j)| {
            let part = |term: &Term| {
                let index = if place(term, singlet) < place(term, doublet) { [i, j] } else { [j, i] };
                matched.0[&term.coupling].at(&index) * sarah.operator(term, &point).data[0]
            };
            terms.iter().map(part).sum::<C>() / matched.0[&format!("Y{letter}SM")].at(&[i, j]) / 246.0
        };
        assert!((0..3).cartesian_product(0..3).all(|entry| close(ratio(entry), ratio((0, 0)))), "{description}");
        ratio((0, 0))
    })
}

/// 4 m_W²/g² is the sum of 2 (T (T + 1) − T₃²) v² over the VEVs.
fn the_w_boson_keeps_its_mass(sarah: &Sarah) {
    let matched = Matched::new(sarah, &mut seeded(6));
    let part = |(field, vev, _): (usize, String, usize)| {
        let (isospin, third) = ((sarah.multiplets[field][4].real() - 1.0) / 2.0, sarah.multiplets[field][3].real());
        2.0 * (isospin * (isospin + 1.0) - third * third) * matched.0[&vev].data[0].powi(2)
    };
    assert!(close(electroweak_vevs(sarah).into_iter().map(part).sum(), 246f64.powi(2).into()));
}

fn doublet_vevs_are_described(sarah: &Sarah) {
    let doublets = electroweak_vevs(sarah).into_iter().filter(|(field, ..)| is_doublet(sarah, *field));
    let doublets: BTreeSet<_> = doublets.map(|(_, vev, _)| vev).collect();
    let described = ["Up-VEV", "Down-VEV"].into_iter().filter_map(|role| sarah.described(PARAMETERS, role).map(symbol));
    let electroweak = sarah.described(PARAMETERS, "EW-VEV").unwrap();
    if doublets.len() == 2 {
        assert_eq!(described.collect::<BTreeSet<_>>(), doublets);
        assert_eq!(
            electroweak.option("DependenceSPheno").unwrap().symbols().into_iter().collect::<BTreeSet<_>>(),
            doublets
        );
    } else {
        assert_eq!((described.count(), symbol(electroweak)), (0, "v".into()));
        assert_eq!(doublets.len() > 2, sarah.warnings.contains("do not rely on those results"));
    }
}

fn neutrinos_are_described(sarah: &Sarah) {
    let rotated = rotation(sarah, "VL");
    assert_eq!(sarah.described(PARAMETERS, "Neutrino-Mixing-Matrix").map(symbol), rotated.clone().map(|r| r.1));

    let groups = items(&sarah.theory.json["mass_matrices"]["groups"]);
    let group = groups.iter().find(|group| items(&group["rows"]).iter().any(|row| row["text"] == "ν_L[1]")).unwrap();
    let has_mass = items(&group["matrix"]).iter().flat_map(items).any(|entry| entry["text"] != "0");
    let lepton_number = &sarah.theory.json["summary"]["lepton_number"];
    let is_protected = lepton_number["conserved"] == true && lepton_number["broken_by_vevs"] == false;
    assert!(rotated.is_some() || !has_mass);
    assert!(rotated.is_none() || has_mass || !is_protected, "massless neutrinos are rotated");
}

/// The fields that `MakeCHep[]` gives a tilde.
fn odd_fields(sarah: &Sarah) -> Vec<usize> {
    let parity = sarah.rows("Global").iter().position(|group| group[0].to_string() == "Z[2]");
    let column = parity.map(|parity| 3 + sarah.rows("Gauge").len() + parity);
    sarah.multiplets.iter().positions(|row| column.is_some_and(|column| row[column].real() < 0.0)).collect()
}

fn dark_matter_is_marked(sarah: &Sarah) {
    let odd = odd_fields(sarah);
    let unmarked = sarah.warnings.lines().find(|line| line.contains("MakeCHep[] does not mark")).unwrap_or_default();
    assert!(odd.iter().all(|&field| !sarah.theory.fields[field].standard), "a Standard Model field is odd");
    for sector in items(&sarah.theory.json["summary"]["stable_sets"]) {
        for field in items(&sector["fields"]).iter().map(text) {
            assert!(odd.contains(&sarah.theory.index(field)) || unmarked.contains(field), "{field} has no tilde");
        }
    }
}

fn new_particles_are_complete(sarah: &Sarah) {
    let odd_components = odd_fields(sarah).into_iter().flat_map(|field| sarah.multiplets[field][2].symbols());
    let mut odd: BTreeSet<_> = odd_components.collect();
    for table in ["VEVs", "MatterSector", "DiracSpinors"] {
        for symbols in sarah.list(&format!("DEFINITION[EWSB][{table}]")).iter().map(Expr::symbols) {
            if symbols.iter().any(|symbol| odd.contains(symbol)) {
                odd.extend(symbols.into_iter().filter(|symbol| symbol != "I"));
            }
        }
    }
    let is_new = |entry: &&Expr| option(entry, "Description").unwrap().starts_with("\"BSM field");
    for entry in sarah.list(PARTICLES).iter().filter(is_new) {
        assert_eq!(option(entry, "Mass").unwrap(), "LesHouches");
        let states = entry.option("PDG").unwrap().list().len();
        let digits = if states > 1 { states.to_string().len() } else { 0 };
        let name = option(entry, "OutputName").unwrap();
        assert!(name.len() - 2 + digits + usize::from(odd.contains(&symbol(entry))) <= 8, "{name} would be cut");
    }
}

fn rotations_of_real_scalars_are_real(sarah: &Sarah) {
    let parts = sarah.list("DEFINITION[EWSB][VEVs]").iter().flat_map(|entry| entry.list()[2..].iter().map(symbol));
    let real = sarah.list("RealScalars").iter().flat_map(|listed| {
        let singlet = sarah.multiplets.iter().find(|row| row[0] == *listed);
        singlet.map_or(listed, |row| &row[2]).symbols()
    });
    let real = parts.chain(real).collect_vec();
    for entry in sarah.list("DEFINITION[EWSB][MatterSector]").iter().map(Expr::list) {
        let matrix = entry[1].symbols().pop().unwrap();
        assert_eq!(sarah.is_real(&matrix), real.contains(&entry[0].symbols()[0]), "{matrix}");
    }
}

fn check(case: &Case, sarah: &Sarah, standard_masses: [C; 3]) {
    // Shown only if a check fails.
    println!("{case:?}");
    scalar_matrices_are_described(sarah);
    each_higgs_boson_has_a_tadpole(sarah);
    assert!(masses_over_the_standard_ones(sarah).into_iter().zip(standard_masses).all(|(a, b)| close(a, b)));
    the_w_boson_keeps_its_mass(sarah);
    doublet_vevs_are_described(sarah);
    neutrinos_are_described(sarah);
    dark_matter_is_marked(sarah);
    new_particles_are_complete(sarah);
    rotations_of_real_scalars_are_real(sarah);
}

/// Those of a model that keeps SARAH's own Yukawa terms.
fn standard_masses() -> [C; 3] {
    let masses = masses_over_the_standard_ones(&Sarah::new(&Case::built_in("STS")).unwrap());
    assert!(masses.iter().all(|ratio| close(ratio.norm().into(), C::ONE)));
    masses
}

#[test]
fn built_in_models() {
    let standard = standard_masses();
    built_in_cases().iter().for_each(|case| check(case, &Sarah::new(case).unwrap(), standard));
}

#[test]
fn extended_and_random_models() {
    let standard = standard_masses();
    for case in extended_cases().iter().chain(&random::cases(3, 60)) {
        Sarah::new(case).iter().for_each(|sarah| check(case, sarah, standard));
    }
}

#[test]
fn couplings_that_would_mix_the_higgs_boson_with_pseudoscalars_are_real_and_named() {
    let sarah = Sarah::new(&Case::built_in("SeesawII")).unwrap();
    assert!(sarah.warnings.contains("these couplings are taken as real: λ₁ (lambda1)\n"), "{}", sarah.warnings);
    assert!(sarah.is_real("lambda1") && !sarah.is_real("y1"));

    let inert = Sarah::new(&Case::built_in("inert-doublet")).unwrap();
    assert_eq!((inert.warnings.as_str(), inert.is_real("lambda2")), ("", false));
}

#[test]
fn the_parity_of_dark_matter_comes_first() {
    let first_global = |fields, symmetries| {
        let sarah = Sarah::new(&Case::with_symmetries(fields, symmetries)).unwrap();
        (sarah.rows("Global")[0][1].to_string(), odd_fields(&sarah))
    };
    assert_eq!(first_global("ScalarField('S', 1, 0, z2=1, charges={'Pd': 1})", "Z('Pd', 2)"), ("Pd".into(), vec![6]));
    // A fermion quintuplet is stable by accident.
    assert_eq!(first_global("FermionField('X', 5, 0, z2=1)", ""), ("BsmDarkParity".into(), vec![6]));
}

#[test]
fn dark_matter_under_a_z3_gets_its_command() {
    let case = Case::with_symmetries("ScalarField('S', 1, 0, z2=1, charges={'Z3': 1})", "Z('Z3', 3)");
    let warnings = Sarah::new(&case).unwrap().warnings;
    assert!(warnings.contains("MakeCHep[DMcandidate1 -> Z3 == Exp[2*Pi*I*1/3]]"), "{warnings}");
}

#[test]
fn a_singlet_without_a_vev_has_its_tadpole_solved_by_its_linear_term() {
    let case = Case::new("ScalarField('S', 1, 0, z2=1, vev=False)");
    let sarah = Sarah::new(&case).unwrap();
    check(&case, &sarah, standard_masses());
    crate::sarah_checks::check(&case, &sarah);
    assert_eq!(sarah.list("ParametersToSolveTadpoles").iter().join(" "), "mu2 tS");
    assert!(sarah.list("BoundaryLowScaleInput").iter().any(|row| row.to_string() == "{vS0, 0}"));
}

#[test]
fn no_parameter_has_the_name_of_a_known_mass() {
    let fields = "FermionField('W', 3, 0), FermionField('h', 1, 0), ScalarField('Z', 1, 0), ScalarField('d', 1, 0)";
    let sarah = Sarah::new(&Case::new(fields)).unwrap();
    let entries = sarah.list("ParameterDefinitions");
    let symbols: Vec<String> = entries.iter().map(symbol).collect();
    assert!(symbols.contains(&"BsmMW".into()) && symbols.contains(&"BsmMZ2".into()), "{symbols:?}");

    let output_name = |wanted| option(entries.iter().find(|entry| symbol(entry) == wanted).unwrap(), "OutputName");
    for wanted in ["Mh", "Md2"] {
        assert!(!output_name(wanted).unwrap().contains(wanted), "{wanted}");
    }
}

#[test]
fn mixing_that_shifts_the_known_masses_gets_a_warning() {
    let sarah = Sarah::new(&Case::new("FermionField('E', 1, -2, z2=1), FermionField('F', 1, 2, z2=1)")).unwrap();
    assert!(sarah.warnings.contains("new fermions mix with the Standard Model's (e)"), "{}", sarah.warnings);
}
