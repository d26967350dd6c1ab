//! Fields, symmetries and the Standard Model.

mod advice;
pub mod alphabet;
mod extension;
mod field;
mod product;
pub mod standard;
mod symmetry;
mod variants;

pub use extension::Model;
pub use field::{Factor, Field, Spin};
pub use product::Product;
pub use symmetry::{AbelianGroup, COLOUR, HYPERCHARGE, PARITY, SimpleGroup, WEAK};
