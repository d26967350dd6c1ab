//! UFO and CalcHEP directories, and the SLHA card that both read. All three come from one list of vertices.

pub mod calchep;
mod card;
mod formulas;
pub mod slha;
mod source;
pub mod ufo;

pub use source::Export;
