//! What is particular to LaTeX: users' text, and lines that fit the page.

pub mod escape;
pub mod lines;
