//! The Lorentz structures of renormalizable vertices. Legs count from 0: fermions, then vectors, then scalars.
//!
//! For the fermions A and B, a structure Γ means the bilinear of the conjugate of A, barred, with Γ B.

use crate::group::permutation::is_odd;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Lorentz {
    /// Scalars alone.
    One,
    /// P_L
    Left,
    /// P_R
    Right,
    /// γ^μ P_L
    LeftCurrent,
    /// γ^μ P_R
    RightCurrent,
    /// (p₁ − p₂)^μ, for a vector and two scalars.
    Momenta,
    /// g^μν, for two vectors and one or two scalars.
    Metric,
    /// g^μν (p₀ − p₁)^ρ and its cyclic images.
    ThreeVectors,
    /// Two metrics, of which one joins leg 0 to this leg.
    Metrics(u8),
}

impl Lorentz {
    /// The structure and its sign once the legs stand in this order. Only legs of one spin may change places, unless
    /// the structure has no vector index.
    pub fn reordered(self, order: &[usize]) -> (i128, Self) {
        let sign = if is_odd(order) { -1 } else { 1 };
        match self {
            Self::LeftCurrent if sign < 0 => (sign, Self::RightCurrent),
            Self::RightCurrent if sign < 0 => (sign, Self::LeftCurrent),
            Self::Momenta | Self::ThreeVectors => (sign, self),
            Self::Metrics(partner) => {
                // The pairs of a pairing of 0, 1, 2, 3 have the same exclusive or.
                let joined = order.iter().position(|&leg| leg == order[0] ^ usize::from(partner));
                (1, Self::Metrics(joined.unwrap_or_default() as u8))
            }
            _ => (1, self),
        }
    }

    pub fn has_momentum(self) -> bool {
        matches!(self, Self::Momenta | Self::ThreeVectors)
    }
}
