//! `int`, `float` and `Fraction`, and the strings that each of them reads.

use ruff_python_ast::Operator;

use super::call::Call;
use super::operators::arithmetic;
use super::steps::Steps;
use super::value::{Located, NumberType, Value, too_large};
use crate::group::rational::{self, BadNumber, Rational};
use crate::parse::source::{Mistake, Parsed};

pub fn int(call: &Call, _: &mut Steps) -> Parsed<Value> {
    Ok(Value::int(read(call.only()?, NumberType::Int)?.to_integer()))
}

pub fn float(call: &Call, _: &mut Steps) -> Parsed<Value> {
    Ok(Value::Number(read(call.only()?, NumberType::Float)?, NumberType::Float))
}

pub fn fraction(call: &Call, _: &mut Steps) -> Parsed<Value> {
    match call.bind(["numerator"], ["denominator"])? {
        ([x], [None]) => Ok(Value::Number(read(x, NumberType::Fraction)?, NumberType::Fraction)),
        ([above], [Some(below)]) => arithmetic(part(above)?, Operator::Div, part(below)?, &call.span),
    }
}

/// A numerator or denominator.
fn part(given: &Located) -> Parsed<(Rational, NumberType)> {
    match given.value.as_number() {
        Some((x, NumberType::Int | NumberType::Fraction)) => Ok((x, NumberType::Fraction)),
        _ => Err(Mistake::new(&given.span, "Python needs an int or a Fraction here", "put Fraction(…) around it")),
    }
}

/// A number, or a string that the function of this type reads.
fn read(given: &Located, kind: NumberType) -> Parsed<Rational> {
    let Value::Text(text) = &given.value else {
        return given.value.as_number().map_or_else(|| given.rational(), |(x, _)| Ok(x));
    };
    match rational::parse(text) {
        Ok(x) if is_spelled_as(kind, text.trim()) => Ok(x),
        Err(BadNumber::TooLarge) => Err(too_large(&given.span)),
        _ => Err(match kind {
            NumberType::Int => Mistake::new(&given.span, "this is not a whole number", "write it like '-4'"),
            NumberType::Float => Mistake::new(&given.span, "this is not a decimal number", "write it like '-0.5'"),
            NumberType::Fraction => Mistake::new(&given.span, "this is not a number", "write it like '-4/3' or '0.5'"),
        }),
    }
}

/// What Python demands of a text beyond [`rational::parse`].
fn is_spelled_as(kind: NumberType, text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let is_whole = |digits: &str| digits.chars().all(|c| is_digit(c) || c == '_');
    let between_digits = |(at, _): (usize, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    let unsigned = text.trim_start_matches(['+', '-', '−']);
    text.match_indices('_').all(between_digits)
        && match (kind, unsigned.split_once('/')) {
            (NumberType::Int, _) => is_whole(unsigned),
            (NumberType::Fraction, Some((above, below))) => is_whole(above.trim()) && is_whole(below.trim()),
            (_, quotient) => quotient.is_none(),
        }
}
