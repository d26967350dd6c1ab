//! Reads the dictionary of `--check`, and multiplies the matrices that it is held against.

use std::collections::BTreeMap;

use itertools::Itertools;
use regex::Regex;

use super::run::{fraction, items, text, whole};
use super::tensor::{C, Tensor, einsum};
use super::theory::{Point, Theory};

/// Our potential with the couplings that the report gives in terms of `theirs`.
pub fn translated(theory: &Theory, report: &str, theirs: &BTreeMap<String, Tensor>, point: &Point) -> C {
    let summand = Regex::new(r"([-+=]) (?:([\d/]+) )?(i )?(\p{L}[^\s\[^]*)(?:\[(.*?)\])?(\^\*)?").unwrap();
    let lines = report.lines().skip_while(|line| !line.starts_with("Our couplings")).skip(1);
    let coupling = |(line, term): (&str, &serde_json::Value)| {
        let shape = items(&term["coupling_shape"]).iter().map(whole).collect_vec();
        let letters = ["i", "j", "k", "l"].map(String::from);
        assert!(line.trim_start().starts_with(text(&term["coupling"])));
        summand.captures_iter(&line[line.find(" = ").unwrap()..]).fold(
            Tensor::from_fn(&shape, |_| C::ZERO),
            |sum, parts| {
                let indices = parts.get(5).map_or(vec![], |all| all.as_str().split(',').map(String::from).collect());
                let entry = einsum(
                    vec![(theirs[&parts[4]].conjugated(parts.get(6).is_some()), indices)],
                    &letters[..shape.len()],
                );
                let size = parts.get(2).map_or(1.0, |size| fraction(size.as_str()))
                    * if &parts[1] == "-" { -1.0 } else { 1.0 };
                entry.times(size * parts.get(3).map_or(C::ONE, |_| C::I)).plus(&sum)
            },
        )
    };
    theory.potential(&lines.zip(theory.terms()).map(coupling).collect_vec(), point)
}

pub fn product(factors: &[&Tensor]) -> Tensor {
    let operands =
        factors.iter().enumerate().map(|(k, &matrix)| (matrix.clone(), vec![k.to_string(), (k + 1).to_string()]));
    einsum(operands.collect(), &["0".into(), factors.len().to_string()])
}

pub fn trace(factors: &[&Tensor]) -> C {
    let matrix = product(factors);
    (0..matrix.shape[0]).map(|k| matrix.at(&[k, k])).sum()
}

pub fn adjoint(matrix: &Tensor) -> Tensor {
    Tensor::from_fn(&[matrix.shape[1], matrix.shape[0]], |index| matrix.at(&[index[1], index[0]]).conj())
}
