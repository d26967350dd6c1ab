//! What can be wrong with a typed Lagrangian.

use smallvec::SmallVec;

use crate::check::tensors::Flavour;
use crate::enumerate::Sector;
use crate::filter::Multiple;
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::model::Factor;
use crate::parse::source::Span;

/// What a real parameter multiplies.
#[derive(Clone, Debug)]
pub enum Operand {
    /// X, (X + H.c.) or (i X + H.c.), with X a piece of the file.
    Text { span: Span, with_conjugate: bool, times_i: bool },
    /// The derivative of the Lagrangian by a coupling, or by its real or imaginary part.
    Derivative { name: Option<String>, span: Span, imaginary: Option<bool> },
}

#[derive(Debug)]
pub enum Fault {
    Breaks {
        charges: Vec<(String, Rational)>,
        groups: Vec<String>,
        lorentz: bool,
    },
    /// The fields have an invariant of this group, but the brackets and indices do not make one.
    Open(String),
    NotRenormalizable {
        doubled_dimension: usize,
    },
    Vanishes,
    NotHermitian {
        lacks_conjugate: bool,
    },
    Repeats(Span),
    /// A coupling that is judged entry by entry is in the span of those before it.
    AddsNothing,
    Redundant {
        identity: (Operand, Vec<(Rational, Operand)>),
        partly: bool,
        indexed: bool,
    },
}

#[derive(Debug)]
pub struct Finding {
    pub span: Span,
    pub fault: Fault,
}

/// One of our terms, and how many of its real parameters the file lacks.
pub struct Missing {
    pub term: usize,
    pub parameters: u64,
}

/// What became of one product of the file.
pub struct TermReading {
    pub span: Span,
    pub reading: Reading,
}

pub enum Reading {
    Kinetic,
    Constant,
    /// It has only the Standard Model's fields, or is a self-interaction and those are omitted.
    Ignored,
    Linear,
    /// The H.c. at the end of a formula.
    LooseConjugate,
    /// With the fields that it was found to have.
    AtFault(Vec<Factor>),
    Sum(Box<ReadSum>),
}

/// A product as its coupling times a sum of our products.
pub struct ReadSum {
    pub flavour: Flavour,
    pub sector: Sector,
    /// The sector's place for each of the coupling's indices.
    pub places: SmallVec<[usize; 4]>,
    /// Each with its coefficient, which replaces the multiple's. The terms are those of the whole Lagrangian.
    pub multiples: Vec<(Surd, Multiple)>,
    /// Whether the file has the conjugate of that.
    pub is_conjugate: bool,
    /// Whether the file left a contraction open, and the only one was taken.
    pub is_taken: bool,
}
