//! Numbers of the form q √n and i q √n.

use std::hash::{Hash, Hasher};
use std::ops::Mul;

use num_complex::Complex64;

use super::rational::{Rational, product, to_float};

/// A rational number times the root of a square-free integer, and perhaps times i.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// The fraction is always in its lowest terms, so it needs none of the divisions that its own hash makes.
impl Hash for Surd {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.rational.into_raw(), self.radicand, self.imaginary).hash(hasher);
    }
}

/// √a √b = n √c, as n and c.
fn product_of_roots(a: i128, b: i128) -> (i128, i128) {
    if a == 1 || b == 1 {
        return (1, a * b);
    }
    let common = num_integer::gcd(a, b);
    (common, (a / common) * (b / common))
}

impl Mul for Surd {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let (outside, radicand) = product_of_roots(self.radicand, other.radicand);
        let sign = if self.imaginary && other.imaginary { -1 } else { 1 };
        let mut rational = product(self.rational, other.rational);
        if sign * outside != 1 {
            rational = product(rational, (sign * outside).into());
        }
        Self { rational, radicand, imaginary: self.imaginary != other.imaginary }
    }
}

impl From<Surd> for Complex64 {
    fn from(surd: Surd) -> Self {
        let size = to_float(surd.rational) * (surd.radicand as f64).sqrt();
        if surd.imaginary { Self::new(0.0, size) } else { Self::new(size, 0.0) }
    }
}
