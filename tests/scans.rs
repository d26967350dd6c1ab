//! Tables of points.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::encodings::variants;
use crate::support::run::{Case, Run, shell, transcript};
use crate::support::spectrum::number;

const POINT: &str = "M_eta^2 = 250000\nM_N[1,1] = 700\nM_N[2,2] = 800\nM_N[3,3] = 900\ny1[1,1] = 0.01\n";

fn scan(table: impl AsRef<[u8]>) -> Run {
    let files = [("point.txt", POINT.as_bytes()), ("table.csv", table.as_ref())];
    Case::built_in("scotogenic").run_beside(&files, "--point point.txt --scan table.csv")
}

fn rows(output: &str, delimiter: u8) -> Vec<BTreeMap<String, String>> {
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(output.as_bytes());
    let header = reader.headers().unwrap().clone();
    reader
        .records()
        .map(|row| header.iter().map(String::from).zip(row.unwrap().iter().map(String::from)).collect())
        .collect()
}

/// Without the cells of the input.
fn results(run: Run, delimiter: u8) -> Vec<Vec<String>> {
    let is_result = |title: &String| title.starts_with("mass_") || title.starts_with("m_nu") || title == "error";
    let results = |row: BTreeMap<String, String>| {
        row.into_iter().filter(|(title, _)| is_result(title)).map(|(_, cell)| cell).collect()
    };
    rows(&run.ok(), delimiter).into_iter().map(results).collect()
}

#[test]
fn a_row_has_the_spectrum_of_its_point() {
    let found = rows(&scan("lambda2,y1[1,2],M_N[1,1]\n0.1,0.2+0.1i,300\n-1e-6,0,1.5 TeV\n").ok(), b',');
    for (row, [lambda, yukawa, mass]) in found.iter().zip_eq([["0.1", "0.2+0.1i", "300"], ["-1e-6", "0", "1500"]]) {
        let point = format!("{}lambda2 = {lambda}\ny1[1,2] = {yukawa}", POINT.replace("700", mass));
        let (spectrum, cell) =
            (Case::built_in("scotogenic").spectrum(&point), |title: &str| row[title].parse::<f64>().unwrap());
        let is_near = |title: &str, expected: f64| (cell(title) - expected).abs() <= 1e-14 * expected && expected > 0.0;
        assert!(
            ["eta+", "eta1", "eta2", "N1", "N3"]
                .iter()
                .all(|name| is_near(&format!("mass_{name}"), spectrum.mass(name)))
        );
        assert!(is_near("splitting_eta+", number(&spectrum.particle("eta+")["splitting"])));
        assert!(is_near("m_nu3_eV", 1e9 * number(&spectrum.0["neutrinos"]["masses"][2])));
    }
    assert_eq!(found.iter().map(|row| row["stable"].as_str()).collect_vec(), ["N1", "eta1"]);
}

#[test]
fn a_bad_point_does_not_stop_the_scan() {
    let run = scan(
        "name,lambda1,lambda3\nfine,0.1,0\ntachyon,-50,0\nempty,,0\nword,abc,0\ncomma,0,1,0\nshort,1\ncomplex,1i,0\ncharged,0,1\n",
    );
    assert!(run.err.ends_with("warning: points without a spectrum: 6 of 8; the last column says why\n"));
    let remarks = rows(&run.ok(), b',')
        .into_iter()
        .map(|row| format!("{}: {} | {}\n", row["name"], row["warnings"], row["error"]));
    insta::assert_snapshot!(remarks.collect::<String>());
}

#[test]
fn as_spreadsheets_save_it() {
    let table = "lambda2,y1[1,2]\n0.125,-2.5e-3\n0.25,0.5\n";
    let expected = results(scan(table), b',');
    assert!(expected.len() == 2 && expected[0] != expected[1]);
    let quoted = "\"λ₂\",\"y₁[1,2]\",,\n\"0,125\",-2.5E-03,,\n,,,\n0.25,0.5,,\n".to_string();
    for (name, bytes) in variants(table).into_iter().chain([("quoted", quoted.into())]) {
        assert_eq!(results(scan(bytes), b','), expected, "{name}");
    }
    assert_eq!(results(scan(table.replace("2,y", "2\ty").replace("5,", "5\t")), b'\t'), expected);

    let with_commas =
        expected.iter().map(|row| row.iter().map(|cell| cell.replace('.', ",")).collect_vec()).collect_vec();
    assert_eq!(results(scan("sep=;\r\nlambda2;y1[1,2]\r\n0,125;-2,5E-03\r\n0,25;0,5\r\n"), b';'), with_commas);
}

#[test]
fn a_mark_for_thousands_is_never_a_decimal_mark() {
    for (table, delimiter) in [
        ("M_N[1,1];lambda1\n1.500;0\n", b';'),
        ("M_N[1,1]\tlambda1\n1.500\t0,1\n", b'\t'),
        ("M_N[1,1],lambda1\n\"1,500\",0\n", b','),
    ] {
        assert!(rows(&scan(table).ok(), delimiter)[0]["error"].contains("mark for thousands"), "{table}");
    }
}

#[test]
fn brackets_may_be_a_minus_sign() {
    assert!(rows(&scan("lambda1\n(0.1)\n").ok(), b',')[0]["error"].contains("may be a negative number"));
}

#[test]
fn no_cell_is_a_formula() {
    let found = rows(&scan("name,lambda1\n=1+1,-0.1\n@SUM(A1),-1+cmd|x\n\" +a\",+0.1\n").ok(), b',');
    let echoed = found.iter().flat_map(|row| [row["name"].as_str(), &row["lambda1"]]).collect_vec();
    assert_eq!(echoed, ["'=1+1", "-0.1", "'@SUM(A1)", "'-1+cmd|x", "' +a", "+0.1"]);
}

#[test]
fn wrong_headers() {
    let tables = [
        "",
        "lambda1,lamda2\n1,2\n",
        "lambda1,λ₁\n1,2\n",
        "0.1,0.2\n0.3,0.4\n",
        "name\na\n",
        "m_h,lambda_H\n125,0.1\n",
    ];
    insta::assert_snapshot!(transcript(tables, |table| scan(table)));
}

#[test]
fn an_endless_table_is_read_row_by_row() {
    let line = "(echo M_S^2; yes 1e6) | minimal-lagrangians Z3-singlet --scan - 2>/dev/null | head -n 2000 | tail -n 1";
    assert!(shell(".".as_ref(), line).ok().starts_with("1e6,91.188,"));
}
