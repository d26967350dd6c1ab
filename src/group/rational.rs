//! Exact rational numbers, and how to read them from text.

use num_traits::{CheckedDiv, CheckedMul, Zero};

use crate::limits;

pub type Rational = num_rational::Ratio<i128>;

pub fn integer(n: impl TryInto<i128>) -> Rational {
    Rational::from_integer(n.try_into().unwrap_or(i128::MAX))
}

pub fn to_float(x: Rational) -> f64 {
    *x.numer() as f64 / *x.denom() as f64
}

/// `a + b`, but faster for small numbers.
pub fn sum(a: Rational, b: Rational) -> Rational {
    match (small(a), small(b)) {
        (Some((p, q)), Some((r, s))) => lowest_terms(p * s + r * q, q * s),
        _ => a + b,
    }
}

/// `a * b`, but faster for small numbers.
pub fn product(a: Rational, b: Rational) -> Rational {
    match (small(a), small(b)) {
        (Some((p, q)), Some((r, s))) => lowest_terms(p * r, q * s),
        _ => a * b,
    }
}

/// Numerator and denominator, if they have 32 bits. Two such fractions can be added and multiplied in 64 bits, where
/// the processor has an instruction to divide.
fn small(x: Rational) -> Option<(i64, i64)> {
    Some((i32::try_from(*x.numer()).ok()?.into(), i32::try_from(*x.denom()).ok()?.into()))
}

/// `below` is positive.
fn lowest_terms(above: i64, below: i64) -> Rational {
    let common = num_integer::gcd(above, below);
    Rational::new_raw((above / common).into(), (below / common).into())
}

pub fn within_limit(x: &Rational) -> bool {
    x.numer().unsigned_abs() <= limits::NUMBER as u128 && *x.denom() <= limits::NUMBER
}

#[derive(Debug, PartialEq)]
pub enum BadNumber {
    Malformed,
    TooLarge,
}

/// Reads `-2`, `2/3`, `0.5` or `1e-3`, with either minus sign.
pub fn parse(text: &str) -> Result<Rational, BadNumber> {
    let text = text.trim().replace('−', "-").replace('_', "");
    let value = match text.split_once('/') {
        None => decimal(&text)?,
        Some((above, below)) => {
            let below = decimal(below.trim())?;
            if below.is_zero() {
                return Err(BadNumber::Malformed);
            }
            decimal(above.trim())?.checked_div(&below).ok_or(BadNumber::TooLarge)?
        }
    };
    Some(value).filter(within_limit).ok_or(BadNumber::TooLarge)
}

fn decimal(text: &str) -> Result<Rational, BadNumber> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_digits = |s: &str| !s.is_empty() && s.bytes().all(|b| b.is_ascii_digit());
    if !is_digits(&format!("{whole}{fraction}")) || !is_digits(exponent.strip_prefix(['-', '+']).unwrap_or(exponent)) {
        return Err(BadNumber::Malformed);
    }
    let fraction = fraction.trim_end_matches('0');
    let value = || {
        let digits: i128 = format!("0{whole}{fraction}").parse().ok()?;
        let shift = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
        let scale = Rational::from(10i128.checked_pow(shift.unsigned_abs())?);
        let signed = Rational::from(if mantissa.starts_with('-') { -digits } else { digits });
        if shift < 0 { signed.checked_div(&scale) } else { signed.checked_mul(&scale) }
    };
    value().ok_or(BadNumber::TooLarge)
}

/// The least common denominator, and the numbers times it. `None` if these pass the limit on numbers.
pub fn clear_denominators(numbers: &[Rational]) -> Option<(i128, Vec<i128>)> {
    let mut scale = 1i128;
    for x in numbers {
        scale = scale.checked_mul(x.denom() / num_integer::gcd(scale, *x.denom()))?;
    }
    let scaled =
        |x: &Rational| i128::checked_mul(*x.numer(), scale / x.denom()).filter(|n| n.abs() <= limits::NUMBER.pow(2));
    Some((scale, numbers.iter().map(scaled).collect::<Option<_>>()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_products_are_in_lowest_terms() {
        let (least, most) = (i128::from(i32::MIN), i128::from(i32::MAX));
        let numbers = [(0, 1), (1, 2), (-1, 2), (4, 3), (least, most), (most, 1), (most + 1, 3), (1, limits::NUMBER)];
        let numbers = numbers.map(Rational::from);
        for (a, b) in itertools::iproduct!(numbers, numbers) {
            assert_eq!(sum(a, b).into_raw(), (a + b).into_raw());
            assert_eq!(product(a, b).into_raw(), (a * b).into_raw());
        }
    }

    #[test]
    fn numbers_are_exact() {
        for (text, above, below) in [("0.5", 1, 2), (" −4/3", -4, 3), ("1e-3", 1, 1000), ("2.", 2, 1), (".10", 1, 10)]
        {
            assert_eq!(parse(text), Ok(Rational::new(above, below)), "{text}");
        }
        for text in ["", "-", "1/0", "1e", "0x1", "--1", "."] {
            assert_eq!(parse(text), Err(BadNumber::Malformed), "{text}");
        }
        for text in ["1e19", "1e-19", "1e99999999999", "123456789012345678901234567890123456789012"] {
            assert_eq!(parse(text), Err(BadNumber::TooLarge), "{text}");
        }
    }
}
