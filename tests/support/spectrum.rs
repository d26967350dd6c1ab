//! Runs at a parameter point, and reads the spectrum's JSON.

use num_complex::Complex64;
use serde_json::Value;

use super::run::{Case, Run, items};

impl Case {
    /// With each of these files in the directory of the run.
    pub fn run_beside(&self, files: &[(&str, &[u8])], flags: &str) -> Run {
        let directory = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, content)| std::fs::write(directory.path().join(name), content).unwrap());
        self.run_in(directory.path(), flags)
    }

    pub fn run_at(&self, point: impl AsRef<[u8]>, flags: &str) -> Run {
        self.run_beside(&[("point.txt", point.as_ref())], &format!("--point point.txt {flags}"))
    }

    #[track_caller]
    pub fn spectrum(&self, point: &str) -> Spectrum {
        Spectrum::from_json(&self.run_at(point, "--format JSON").ok())
    }
}

#[derive(Debug, PartialEq)]
pub struct Spectrum(pub Value);

impl Spectrum {
    pub fn from_json(text: &str) -> Self {
        Self(serde_json::from_str::<Value>(text).unwrap()["spectrum"].take())
    }

    #[track_caller]
    pub fn particle(&self, name: &str) -> &Value {
        items(&self.0["particles"]).iter().find(|particle| particle["name"] == name).expect(name)
    }

    #[track_caller]
    pub fn mass(&self, name: &str) -> f64 {
        number(&self.particle(name)["mass"])
    }

    /// By its printed name, with indices from 0.
    #[track_caller]
    pub fn parameter(&self, name: &str, indices: &[usize]) -> Complex64 {
        let is_wanted = |own: &&Value| own["text"] == name && own["indices"] == serde_json::json!(indices);
        complex(&items(&self.0["parameters"]).iter().find(is_wanted).expect(name)["value"])
    }

    #[track_caller]
    pub fn real(&self, name: &str) -> f64 {
        self.parameter(name, &[]).re
    }
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

pub fn complex(value: &Value) -> Complex64 {
    Complex64::new(number(&value[0]), number(&value[1]))
}

pub fn matrix(value: &Value) -> Vec<Vec<Complex64>> {
    items(value).iter().map(|row| items(row).iter().map(complex).collect()).collect()
}

#[track_caller]
pub fn assert_near(found: impl Into<Complex64>, expected: impl Into<Complex64>, tolerance: f64) {
    let (found, expected) = (found.into(), expected.into());
    assert!((found - expected).norm() <= tolerance * expected.norm(), "{found} is not {expected}");
}
