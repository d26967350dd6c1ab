//! What can be wrong with a typed Lagrangian.

use crate::group::rational::Rational;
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
    Linear,
    Vanishes,
    NotHermitian {
        lacks_conjugate: bool,
    },
    Repeats(Span),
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
