//! Parameter points: which numbers a model needs, and reading them from files, SARAH cards and tables.

mod assignments;
mod card;
mod constraints;
mod filling;
mod glossary;
mod inputs;
mod lines;
mod measured;
mod table;
mod value;

pub use assignments::PointFile;
pub use card::CardLayout;
pub use constraints::Ties;
pub use filling::{Filling, Misfit};
pub use glossary::{Conversion, Glossary, InputName};
pub use inputs::{Derivation, GaugeInput, InputArray, Inputs, Point, Quantity};
pub use lines::read;
pub use measured::Measured;
pub use table::{Table, TableDialect};
