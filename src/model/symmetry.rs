//! The factors of a model's symmetry group.

use crate::group::rational::Rational;

/// Places in a model's list of simple groups.
pub const COLOUR: usize = 0;
pub const WEAK: usize = 1;
/// Places in its list of abelian groups.
pub const HYPERCHARGE: usize = 0;
pub const PARITY: usize = 1;

/// An SU(n).
#[derive(Clone, Debug)]
pub struct SimpleGroup {
    pub name: String,
    pub n: usize,
    pub gauged: bool,
}

impl SimpleGroup {
    /// Such as `SU(2)_L`.
    pub fn title(&self) -> String {
        match self.name.as_str() {
            "SU3C" => "SU(3)_C".into(),
            "SU2L" => "SU(2)_L".into(),
            name => format!("SU({})_{name}", self.n),
        }
    }
}

/// A U(1), or with an `order` a Z_N. Charges are additive in both.
#[derive(Clone, Debug)]
pub struct AbelianGroup {
    pub name: String,
    pub order: Option<i128>,
    pub gauged: bool,
}

impl AbelianGroup {
    /// Such as `U(1)_Y`, `Z2` or `Z2_P`.
    pub fn title(&self) -> String {
        match self.order {
            None => format!("U(1)_{}", self.name.strip_prefix("U1_").unwrap_or(&self.name)),
            Some(order) if self.name == format!("Z{order}") => self.name.clone(),
            Some(order) => format!("Z{order}_{}", self.name),
        }
    }

    /// Brings a Z_N charge into 0 … N − 1.
    pub fn normalise(&self, charge: Rational) -> Rational {
        self.order.map_or(charge, |order| charge.to_integer().rem_euclid(order).into())
    }
}
