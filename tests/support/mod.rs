//! What the tests share. Nothing here calls the library: it sees only what the binary prints.

pub mod count;
pub mod dictionary;
pub mod plain;
pub mod random;
pub mod run;
pub mod sarah;
pub mod spectrum;
pub mod tensor;
pub mod theory;
pub mod wolfram;
pub mod yukawas;
