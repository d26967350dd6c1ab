//! Floating-point numbers as text.

use num_complex::Complex64;

use crate::emit::typeset::Typesetter;

/// The shortest text that is read as the same number.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { (value + 0.0).to_string() } else { format!("{value:e}") }
}

/// To so many significant digits, without zeros at the end.
pub fn rounded(value: f64, digits: usize) -> String {
    exact(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}

/// Such as `0.1-0.2i`.
pub fn complex(value: Complex64, real: impl Fn(f64) -> String, unit: &str) -> String {
    match (value.re, value.im) {
        (_, 0.0) => real(value.re),
        (0.0, _) => format!("{}{unit}", real(value.im)),
        (_, imaginary) => {
            format!("{}{}{}{unit}", real(value.re), if imaginary > 0.0 { "+" } else { "" }, real(imaginary))
        }
    }
}

/// A part that is too small to show in the digits of the other is left out.
pub fn typeset(setter: &Typesetter, value: impl Into<Complex64>, digits: usize) -> String {
    let value = value.into();
    let shown = |part: f64| if part.abs() > value.l1_norm() * 0.1f64.powi(digits as i32 + 1) { part } else { 0.0 };
    let real = |part: f64| match rounded(part, digits).split_once('e') {
        Some((mantissa, exponent)) if !setter.is_plain() => format!("{mantissa} \\cdot 10^{{{exponent}}}"),
        _ => rounded(part, digits),
    };
    complex(Complex64::new(shown(value.re), shown(value.im)), real, setter.pick("i", "\\,\\mathrm{i}"))
}
