//! One value as text. Floating point is used here alone, to give the digits that Python gives.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::value::{Located, NumberType, Value};
use crate::group::rational::Rational;
use crate::parse::source::{Mistake, Parsed};

/// The part `[[fill]align][+][0][width][.precision][code]` of Python's format specifications.
struct Specification<'a> {
    fill: Option<char>,
    align: Option<char>,
    plus: bool,
    zero: bool,
    width: usize,
    precision: Option<usize>,
    code: &'a str,
}

/// What `format(argument, written)` gives.
pub fn formatted(argument: &Located, written: &str) -> Parsed<String> {
    let text = match (&argument.value, argument.value.as_number()) {
        (Value::None, _) => written.is_empty().then(|| "None".into()),
        (Value::Bool(truth), _) if written.is_empty() => Some(if *truth { "True" } else { "False" }.into()),
        (Value::Text(text), _) => Specification::read(written).and_then(|specification| specification.text(text)),
        (_, Some((x, kind))) => Specification::read(written).and_then(|specification| specification.number(x, kind)),
        _ => return Err(argument.expected("a number or a string", "only those can be put into a string")),
    };
    text.ok_or_else(|| {
        let help = "use a format such as d, +d, 02d, .1f or >3 on a number, or leave it out";
        Mistake::new(&argument.span, format!("the format `{written}` is not supported for this value"), help)
    })
}

/// Takes a character from the start of the text, if it is wanted.
fn take(text: &mut &str, wanted: impl Fn(char) -> bool) -> Option<char> {
    let first = text.chars().next().filter(|&c| wanted(c))?;
    *text = &text[first.len_utf8()..];
    Some(first)
}

fn take_number(text: &mut &str, most_digits: usize) -> Option<usize> {
    let digits = std::iter::from_fn(|| take(text, |c| c.is_ascii_digit())).take(most_digits);
    digits.collect::<String>().parse().ok()
}

impl<'a> Specification<'a> {
    fn read(mut rest: &'a str) -> Option<Self> {
        let aligns = |c: char| matches!(c, '<' | '>');
        let has_fill = rest.chars().nth(1).is_some_and(aligns);
        Some(Self {
            fill: take(&mut rest, |_| has_fill),
            align: take(&mut rest, aligns),
            plus: take(&mut rest, |c| c == '+').is_some(),
            zero: take(&mut rest, |c| c == '0').is_some(),
            width: take_number(&mut rest, 3).unwrap_or(0),
            precision: if take(&mut rest, |c| c == '.').is_some() { Some(take_number(&mut rest, 2)?) } else { None },
            code: rest,
        })
    }

    fn text(&self, text: &str) -> Option<String> {
        let fits = matches!(self.code, "" | "s") && !self.plus && self.precision.is_none();
        fits.then(|| self.padded("", text, self.align.unwrap_or('<')))
    }

    fn number(&self, x: Rational, kind: NumberType) -> Option<String> {
        let size = x.abs();
        let digits = match (kind, self.code, self.precision) {
            (NumberType::Int, "" | "d", None) => size.to_string(),
            (NumberType::Fraction, "", None) if !self.zero => size.to_string(),
            (NumberType::Float, "", None) => format!("{:?}", without_exponent(size)?),
            (NumberType::Fraction, ..) if self.zero && self.align.is_some() => return None,
            (_, "f", places) => fixed(&stored(size, kind)?, places.unwrap_or(6)),
            (_, "g", None) => without_exponent(size).and(six_digits(&stored(size, kind)?))?,
            _ => return None,
        };
        let sign = match (x.is_negative(), self.plus) {
            (true, _) => "-",
            (false, true) => "+",
            (false, false) => "",
        };
        Some(self.padded(sign, &digits, self.align.unwrap_or(if self.zero { '=' } else { '>' })))
    }

    /// As in Python, `=` puts the padding after the sign.
    fn padded(&self, sign: &str, body: &str, align: char) -> String {
        let fill = self.fill.unwrap_or(if self.zero { '0' } else { ' ' });
        let padding = fill.to_string().repeat(self.width.saturating_sub(sign.len() + body.chars().count()));
        match align {
            '<' => [sign, body, &padding].concat(),
            '=' => [sign, &padding, body].concat(),
            _ => [&padding, sign, body].concat(),
        }
    }
}

/// The nearest float, if it is in the range in which Python never turns to exponents.
fn without_exponent(size: Rational) -> Option<f64> {
    size.to_f64().filter(|size| *size == 0.0 || (1e-4..999_999.0).contains(size))
}

/// The number whose digits Python rounds: a `Fraction` itself, or else the nearest float.
fn stored(x: Rational, kind: NumberType) -> Option<BigRational> {
    match kind {
        NumberType::Fraction => Some(BigRational::new((*x.numer()).into(), (*x.denom()).into())),
        NumberType::Int | NumberType::Float => BigRational::from_float(x.to_f64()?),
    }
}

/// The size times 10 to the `places`, rounded to a whole number. A tie goes to the even one.
fn rounded(size: &BigRational, places: usize) -> BigInt {
    let (whole, remainder) = (size.numer() * num_traits::pow(BigInt::from(10), places)).div_rem(size.denom());
    let twice: BigInt = remainder * 2;
    let goes_up = twice > *size.denom() || (twice == *size.denom() && whole.is_odd());
    whole + u8::from(goes_up)
}

fn fixed(size: &BigRational, places: usize) -> String {
    let mut digits = format!("{:0>1$}", rounded(size, places).to_string(), places + 1);
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    digits
}

/// Six significant digits, without zeros after the last decimal.
fn six_digits(size: &BigRational) -> Option<String> {
    let places = (0..=9).rev().find(|&places| rounded(size, places) < 1_000_000.into())?;
    let digits = fixed(size, places);
    Some(if places == 0 { digits } else { digits.trim_end_matches('0').trim_end_matches('.').into() })
}
