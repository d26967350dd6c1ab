//! The Standard Model's Yukawa couplings, which the JSON output does not list among its terms.

use serde_json::Value;

use super::run::{fraction, items, text};

/// The name of each coupling, and its fields with −1 for a conjugate.
const YUKAWAS: [(&str, [(&str, f64); 3]); 3] = [
    ("Y_u", [("H", 1.0), ("Q", 1.0), ("u_R^c", 1.0)]),
    ("Y_d", [("H", -1.0), ("Q", 1.0), ("d_R^c", 1.0)]),
    ("Y_e", [("H", -1.0), ("L", 1.0), ("e_R^c", 1.0)]),
];

/// Those that every U(1) and Z_N of the model allows.
pub fn allowed(json: &Value) -> impl Iterator<Item = (&'static str, [(&'static str, f64); 3])> {
    let charge = |symbol: &str, symmetry: &Value| {
        let field = items(&json["fields"]).iter().find(|field| field["symbol"] == symbol).unwrap();
        let charge = &field["charges"][text(&symmetry["name"])];
        charge.as_f64().unwrap_or_else(|| fraction(text(charge)))
    };
    YUKAWAS.into_iter().filter(move |(_, factors)| {
        items(&json["symmetries"]).iter().filter(|symmetry| symmetry["group"] != "SU").all(|symmetry| {
            let total: f64 = factors.iter().map(|(symbol, sign)| sign * charge(symbol, symmetry)).sum();
            (total % symmetry["n"].as_f64().filter(|_| symmetry["group"] == "Z").unwrap_or(f64::INFINITY)).abs() < 1e-9
        })
    })
}
