//! A part of Python. It is parsed by Ruff's parser and worked out here; nothing is executed.
//!
//! The caller adds functions of its own through a [`Dialect`]. What they return stays opaque.

mod builtins;
mod call;
mod dialect;
mod eval;
mod format;
mod operators;
mod statements;
mod syntax;
mod tidy;
mod value;

pub use call::Call;
pub use dialect::{Dialect, Function};
pub use statements::evaluate;
pub use tidy::tidy;
pub use value::{Located, Opaque, Steps, Value};
