//! Tests of the real binary, with one module for each feature. Those that need an outside program are `#[ignore]`d.

mod anomalies;
mod check;
mod command_line;
mod dictionary;
mod encodings;
mod fuzz;
mod install;
mod lagrangians;
mod latex;
mod limits;
mod manual;
mod masses;
mod model_files;
mod proof;
mod python;
mod sarah_appendix;
mod sarah_checks;
mod sarah_directory;
mod sarah_roles;
mod sarah_values;
mod stability;
mod structure;
mod summary;
mod support;
mod symbols;
