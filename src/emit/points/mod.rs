//! What is written about parameter points: templates, spectra and scans.

mod glossary;
mod json;
mod labels;
mod numbers;
mod particles;
mod remarks;
mod scan;
mod template;
mod text;

pub use json::json;
pub use labels::{Labels, NamedOutcome};
pub use numbers::exact;
pub use remarks::Reason;
pub use scan::ScanWriter;
pub use template::template;
pub use text::write;
