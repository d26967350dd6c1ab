//! The colour tensors of vertices: those of two or three legs, and two of these joined.

use itertools::Itertools;
use smallvec::SmallVec;

use crate::group::irrep::Irrep;
use crate::group::permutation::is_odd;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ColourRep {
    Singlet,
    Octet,
    Triplet,
    AntiTriplet,
    Sextet,
    AntiSextet,
}

use ColourRep::{AntiSextet, AntiTriplet, Octet, Sextet, Singlet, Triplet};

impl ColourRep {
    pub const ALL: [Self; 6] = [Singlet, Octet, Triplet, AntiTriplet, Sextet, AntiSextet];

    pub fn new(irrep: Irrep) -> Option<Self> {
        let labels = [[0, 0], [1, 1], [1, 0], [0, 1], [2, 0], [0, 2]];
        Some(Self::ALL[labels.iter().position(|labels| irrep.labels() == labels)?])
    }

    pub fn conjugate(self) -> Self {
        [Singlet, Octet, AntiTriplet, Triplet, AntiSextet, Sextet][self as usize]
    }

    /// Negative for an antitriplet and an antisextet.
    pub fn signed_dimension(self) -> i32 {
        [1, 8, 3, -3, 6, -6][self as usize]
    }
}

/// A tensor of two or three coloured legs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Junction {
    Delta,
    /// The generator of the triplet or the sextet, with its row on the conjugate leg.
    Generator,
    /// −i f, with the legs in order. This is the generator of the octet.
    Antisymmetric,
    /// d
    Symmetric,
    /// With the legs in order.
    Epsilon,
    /// The Clebsch–Gordan coefficients of a sextet and two triplets, normalised to the unit matrix on the sextet.
    SextetPair,
}

impl Junction {
    /// Those that can join these legs. Singlets among them do not count.
    pub fn between(reps: &[ColourRep]) -> &'static [Self] {
        match reps.iter().copied().filter(|&rep| rep != Singlet).sorted().collect_vec()[..] {
            [a, b] if a == b.conjugate() => &[Self::Delta],
            [Octet, Octet, Octet] => &[Self::Antisymmetric, Self::Symmetric],
            [Octet, a, b] if a == b.conjugate() => &[Self::Generator],
            [Triplet, Triplet, Triplet] | [AntiTriplet, AntiTriplet, AntiTriplet] => &[Self::Epsilon],
            [Triplet, Triplet, AntiSextet] | [AntiTriplet, AntiTriplet, Sextet] => &[Self::SextetPair],
            _ => &[],
        }
    }

    /// The generator between a gluon, the conjugate of a field and the field, and its sign.
    pub fn generator(rep: ColourRep) -> (i128, Self) {
        (rep.signed_dimension().signum().into(), if rep == Octet { Self::Antisymmetric } else { Self::Generator })
    }

    /// Whether it turns its sign when two legs of one representation change places.
    pub fn is_odd(self) -> bool {
        matches!(self, Self::Antisymmetric | Self::Epsilon)
    }

    /// The sum of its squared entries.
    pub fn squared_norm(self, reps: &[ColourRep]) -> f64 {
        let largest = reps.iter().map(|rep| rep.signed_dimension().abs()).max().unwrap_or(1);
        match self {
            Self::Delta => largest.into(),
            Self::Generator if reps.contains(&Sextet) => 20.0,
            Self::Generator => 4.0,
            Self::Antisymmetric => 24.0,
            Self::Symmetric => 40.0 / 3.0,
            Self::Epsilon | Self::SextetPair => 6.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Colour {
    None,
    /// On the two or three coloured legs.
    Single(Junction),
    /// On four coloured legs. The first junction has leg 0, leg `partner` and an inner leg in `rep`. The second has the
    /// other two in order, and an inner leg in the conjugate of `rep`.
    Exchange {
        rep: ColourRep,
        partner: u8,
        junctions: [Junction; 2],
    },
}

impl Colour {
    /// The outer legs of the two junctions of an exchange.
    pub fn pairs(partner: u8) -> [[usize; 2]; 2] {
        [[[0, 1], [2, 3]], [[0, 2], [1, 3]], [[0, 3], [1, 2]]][usize::from(partner) - 1]
    }

    /// All that these legs can have. Those with d come last, since CalcHEP does not have it.
    pub fn candidates(reps: &[ColourRep]) -> Vec<Self> {
        match reps.iter().filter(|&&rep| rep != Singlet).count() {
            0 => vec![Self::None],
            1..=3 => Junction::between(reps).iter().map(|&junction| Self::Single(junction)).collect(),
            _ => {
                let exchanges = ColourRep::ALL.into_iter().cartesian_product(1..4).flat_map(|(rep, partner)| {
                    let [[a, b], [c, d]] = Self::pairs(partner).map(|pair| pair.map(|leg| reps[leg]));
                    let both = Junction::between(&[a, b, rep]).iter().cartesian_product(Junction::between(&[
                        c,
                        d,
                        rep.conjugate(),
                    ]));
                    both.map(move |(&first, &second)| Self::Exchange { rep, partner, junctions: [first, second] })
                });
                exchanges.sorted_by_key(|colour| colour.junctions().contains(&Junction::Symmetric)).collect()
            }
        }
    }

    /// The tensor and its sign once legs with these representations stand in this order.
    pub fn reordered(self, reps: &[ColourRep], order: &[usize]) -> (i128, Self) {
        let sign = |is_turned: bool| if is_turned { -1 } else { 1 };
        let Self::Exchange { rep, partner, junctions } = self else {
            let coloured: SmallVec<[usize; 4]> = order.iter().copied().filter(|&leg| reps[leg] != Singlet).collect();
            return (sign(self.junctions().iter().any(|junction| junction.is_odd()) && is_odd(&coloured)), self);
        };
        let place = |old: usize| order.iter().position(|&leg| leg == old).unwrap_or_default();
        let pairs = Self::pairs(partner).map(|pair| pair.map(place));
        let [first, second] = [0, 1].map(|half| junctions[half].is_odd() && pairs[half][0] > pairs[half][1]);
        let (rep, junctions, [a, b]) = match pairs[0].contains(&0) {
            true => (rep, junctions, pairs[0]),
            false => (rep.conjugate(), [junctions[1], junctions[0]], pairs[1]),
        };
        (sign(first != second), Self::Exchange { rep, partner: a.max(b) as u8, junctions })
    }

    pub fn junctions(&self) -> &[Junction] {
        match self {
            Self::None => &[],
            Self::Single(junction) => std::slice::from_ref(junction),
            Self::Exchange { junctions, .. } => junctions,
        }
    }
}
