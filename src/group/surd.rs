//! Numbers of the form q √n and i q √n.

use std::ops::Mul;

use num_complex::Complex64;

use super::rational::{Rational, to_float};

/// A rational number times the root of a square-free integer, and perhaps times i.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Surd {
    pub rational: Rational,
    pub radicand: i128,
    pub imaginary: bool,
}

impl Surd {
    pub const I: Self = Self { rational: Rational::new_raw(1, 1), radicand: 1, imaginary: true };

    pub fn inverse_root(n: i128) -> Self {
        let (mut outside, mut radicand) = (1, n);
        for factor in (2..).take_while(|factor| factor * factor <= n) {
            while radicand % (factor * factor) == 0 {
                (outside, radicand) = (outside * factor, radicand / (factor * factor));
            }
        }
        Self { rational: Rational::new(1, outside * radicand), radicand, imaginary: false }
    }

    /// The number must not be zero.
    pub fn inverse(self) -> Self {
        Self { rational: (self.rational * self.radicand).recip(), ..self }.conjugate()
    }

    pub fn conjugate(self) -> Self {
        if self.imaginary { Self { rational: -self.rational, ..self } } else { self }
    }
}

impl<T: Into<Rational>> From<T> for Surd {
    fn from(x: T) -> Self {
        Self { rational: x.into(), radicand: 1, imaginary: false }
    }
}

/// Most factors are ±1, which need no division to keep a fraction in its lowest terms.
fn product(a: Rational, b: Rational) -> Rational {
    let is_unit = |x: Rational| x.is_integer() && x.numer().abs() == 1;
    if is_unit(a) || is_unit(b) { Rational::new_raw(a.numer() * b.numer(), a.denom() * b.denom()) } else { a * b }
}

impl Mul for Surd {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let common = num_integer::gcd(self.radicand, other.radicand);
        let sign = if self.imaginary && other.imaginary { -1 } else { 1 };
        Self {
            rational: product(product(self.rational, other.rational), (sign * common).into()),
            radicand: (self.radicand / common) * (other.radicand / common),
            imaginary: self.imaginary != other.imaginary,
        }
    }
}

impl From<Surd> for Complex64 {
    fn from(surd: Surd) -> Self {
        let size = to_float(surd.rational) * (surd.radicand as f64).sqrt();
        if surd.imaginary { Self::new(0.0, size) } else { Self::new(size, 0.0) }
    }
}
