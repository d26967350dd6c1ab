//! The Python that model files may use, and the messages for what they may not.

use itertools::Itertools;

use crate::support::run::{Case, items, run_with, text, transcript};

/// The symbol and hypercharge of each new field of the model `m`.
fn fields(source: &str) -> String {
    let json = Case::from_source("m --allow-anomalies", source.into()).json("");
    items(&json["fields"])[6..]
        .iter()
        .map(|field| format!("{}:{}", text(&field["symbol"]), text(&field["charges"]["Y"])))
        .join(" ")
}

#[test]
fn numbers_are_exact_and_follow_python() {
    let numbers = [
        ("2/3", "2/3"),
        ("0.5", "1/2"),
        ("1e-2 + .1", "11/100"),
        ("-7 // 2", "-4"),
        ("-7 % 3", "2"),
        ("-2 ** 2", "-4"),
        ("2 ** -2", "1/4"),
        ("0x10 + 1_0", "26"),
        ("Fraction(1, 3) + Fraction('1/6')", "1/2"),
        ("[0, 1, 2][-1] if 1 < 2 <= 2 else 9", "2"),
        ("abs(-3) * len('ab') + sum(range(4)) + max(1, 2)", "14"),
    ];
    for (written, value) in numbers {
        assert_eq!(
            fields(&format!("BSMModel('m', [ScalarField('S', 1, {written})])")),
            format!("S:{value}"),
            "{written}"
        );
    }
}

#[test]
fn ways_to_write_one_model() {
    let sources = [
        "[BSMModel('m', [ScalarField('S1', 1, Y=0), ScalarField('S2', 1, Y=2)])]",
        "(BSMModel(fields=(ScalarField(Y=0, symbol='S1', su2_multiplicity=1), ScalarField('S2', 1, 2, -1, [])), name='m'),)",
        "BSMModel('m', (ScalarField(f'S{k + 1}', 1, 2 * k) for k in range(2)))",
        "BSMModel('m', [*[ScalarField('S%d' % k, 1, y) for k, y in zip([1, 2], (0, 2))]])",
        "BSMModel('m', [ScalarField('{}{n}'.format('S', n=k), 1, k * 2 - 2) for k in range(9) if k in (1, 2)])",
        "'''Mine.'''\nfrom fractions import Fraction\nfirst = ScalarField('S' '1', 1, Fraction(0))\n\
         [BSMModel('m', [first] + [ScalarField('S' + str(2), *(1, 2), **{'z2': -1})])]",
        "import fractions\nBSMModel('m', [ScalarField(s, 1, fractions.Fraction(y)) for s, y in {'S1': 0, 'S2': 2}.items()])",
    ];
    for source in sources {
        assert_eq!(fields(source), "S1:0 S2:2", "{source}");
    }
}

#[test]
fn the_two_phis_are_two_fields() {
    assert_eq!(fields("BSMModel('m', [ScalarField('ϕ', 1, 0), ScalarField('φ', 1, 2)])"), "ϕ:0 φ:2");
}

#[test]
fn nothing_is_executed() {
    let directory = tempfile::tempdir().unwrap();
    for source in ["open('made', 'w')", "__import__('os').mkdir('made')", "import os\nos.mkdir('made')", "exec('1')"] {
        Case::from_source("m", source.into()).run_in(directory.path(), "").fails(1, "<stdin>:1:1");
    }
    assert_eq!(std::fs::read_dir(directory.path()).unwrap().count(), 0);
}

#[test]
fn mistakes() {
    let in_model = [
        "ScalarField('S', 1, Y=0) ScalarField('T', 3, Y=0)",
        "ScalarField('S', 1, Y=0), FermionField('S', 1, Y=0)",
        "ScalarField('H', 2, Y=1)",
        "ScalarField('S', 1, Y=0, z2=0)",
        "ScalarField('S', 1, 0, u1=[1]), ScalarField('T', 1, 0, u1=[1, 2])",
        "ScalarField('S', 1)",
        "ScalarField('S', 1, y=0)",
        "Scalarfield('S', 1, Y=0)",
        "ScalarField(S, 1, Y=0)",
        "ScalarField('S', 0, Y=0)",
        "ScalarField('S', 1.5, Y=0)",
        "ScalarField('S', 1, Y='1')",
        "ScalarField('S', 1, Y=1/0)",
        "ScalarField('S', 1, Y=2 ** 0.5)",
        "ScalarField('\\varphi', 1, Y=0)",
        "ScalarField('S', 1, Y=0, su3=4)",
        "ScalarField('S', 1, Y=0, su3=15)",
        "ScalarField('S', 2, Y=1, real=True)",
        "ScalarField('S', 1, Y=2, vev=True)",
        "ScalarField('S', 1, Y=0, charges={'X': 1})",
        "FermionField('N', 1, Y=0, real=True)",
        "[ScalarField('S', 1, Y=0)]",
        "ScalarField('S', 1, Y=0), …",
        "ScalarField('S', 1, Y=–2)",
        "ScalarField('S', 1, Y=0.333, su3=3, u1=[1], z2=1)",
    ];
    let whole = [
        "",
        "def models(): pass",
        "import numpy",
        "[BSMModel('m', []), BSMModel('m', [])]",
        "BSMModel('m', [], symmetries=[U1('X', sm={'eR': 1})])",
        "BSMModel('m', [], symmetries=[Z('Z2', 2)])",
        "BSMModel('m', [])",
    ];
    let sources =
        in_model.map(|fields| format!("BSMModel('m', [{fields}])")).into_iter().chain(whole.map(String::from));
    insta::assert_snapshot!(transcript(sources, |source| run_with("m --model-file -", source.as_str())));
}
