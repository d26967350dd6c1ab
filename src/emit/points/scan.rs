//! The results of a scan, as a table in the dialect of its input.

use std::fmt::Write as _;
use std::io::{self, Write};

use itertools::Itertools;

use super::labels::Labels;
use super::text::EV_PER_GEV;
use crate::point::TableDialect;
use crate::spectrum::Outcome;

const LAST_NUMBERS: [&str; 10] = [
    "m_nu1_eV",
    "m_nu2_eV",
    "m_nu3_eV",
    "dm2_21_eV2",
    "dm2_31_eV2",
    "theta12_deg",
    "theta13_deg",
    "theta23_deg",
    "delta_deg",
    "rho",
];
const TEXTS: [&str; 3] = ["stable", "warnings", "error"];

pub struct ScanWriter<'a> {
    labels: &'a Labels<'a>,
    out: csv::Writer<&'a mut dyn Write>,
    dialect: TableDialect,
    input_columns: usize,
    /// The particles whose masses have a column, and those whose splittings have one.
    masses: Vec<usize>,
    splittings: Vec<usize>,
    cell: String,
}

impl<'a> ScanWriter<'a> {
    /// Writes the header.
    pub fn new(
        labels: &'a Labels<'a>,
        dialect: TableDialect,
        header: &[String],
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        let (calculator, particles) = (labels.calculator, &labels.calculator.phase.particles);
        let masses = particles.physical().filter(|(_, particle)| calculator.phase.is_of_interest(particle));
        let masses = masses.map(|(number, _)| number).collect_vec();
        let splittings =
            masses.iter().copied().filter(|&number| calculator.splitting.applies_to(&particles.all[number])).collect();
        let out = csv::WriterBuilder::new().delimiter(dialect.delimiter).from_writer(out);
        let mut writer =
            Self { labels, out, dialect, input_columns: header.len(), masses, splittings, cell: String::new() };

        let titles = |kind: &str, numbers: &[usize]| {
            numbers.iter().map(|&k| format!("{kind}_{}", labels.particles[k].ascii)).collect_vec()
        };
        let titles =
            [header.to_vec(), titles("mass", &writer.masses), titles("splitting", &writer.splittings)].concat();
        titles.iter().map(String::as_str).chain(LAST_NUMBERS).chain(TEXTS).try_for_each(|title| writer.text(title))?;
        writer.end_row()?;
        Ok(writer)
    }

    /// The input's cells, then the results or why there are none.
    pub fn row(
        &mut self,
        cells: impl Iterator<Item = impl AsRef<str>>,
        result: &Result<Outcome, String>,
    ) -> io::Result<()> {
        let mut cells = cells.fuse();
        for _ in 0..self.input_columns {
            self.text(cells.next().as_ref().map_or("", AsRef::as_ref))?;
        }
        match result {
            Ok(outcome) => self.results(outcome)?,
            Err(reason) => {
                let empty = self.masses.len() + self.splittings.len() + LAST_NUMBERS.len() + TEXTS.len() - 1;
                std::iter::repeat_n("", empty).chain([reason.as_str()]).try_for_each(|cell| self.text(cell))?;
            }
        }
        self.end_row()
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }

    fn results(&mut self, outcome: &Outcome) -> io::Result<()> {
        let neutrinos = &outcome.neutrinos;
        let mut numbers = self.masses.iter().map(|&particle| outcome.masses[particle]).collect_vec();
        numbers.extend(self.splittings.iter().map(|&particle| outcome.shifts[particle]));
        numbers.extend(neutrinos.masses.map(|mass| mass * EV_PER_GEV));
        numbers.extend(neutrinos.squared_differences().map(|square| square * EV_PER_GEV.powi(2)));
        numbers.extend(neutrinos.angles().map(f64::to_degrees));
        numbers.into_iter().chain([outcome.tree.vectors.rho]).try_for_each(|number| self.number(number))?;

        let stable = outcome.stable.iter().map(|&particle| &self.labels.particles[particle].ascii).join(" ");
        let warnings = outcome.concerns.iter().map(|&concern| self.labels.concern(concern, outcome)).join("; ");
        [stable.as_str(), &warnings, ""].into_iter().try_for_each(|cell| self.text(cell))
    }

    fn number(&mut self, number: f64) -> io::Result<()> {
        self.cell.clear();
        _ = write!(self.cell, "{:?}", number + 0.0);
        if self.dialect.has_decimal_comma() {
            self.cell = self.cell.replace('.', ",");
        }
        self.out.write_field(&self.cell).map_err(io_error)
    }

    /// A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe.
    fn text(&mut self, text: &str) -> io::Result<()> {
        let trimmed = text.trim();
        let is_formula = trimmed.starts_with(['=', '+', '-', '@']) && !is_number(trimmed);
        match is_formula {
            true => self.out.write_field(format!("'{text}")),
            false => self.out.write_field(text),
        }
        .map_err(io_error)
    }

    fn end_row(&mut self) -> io::Result<()> {
        self.out.write_record(None::<&[u8]>).map_err(io_error)
    }
}

fn is_number(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit() || c == '.') && text.replace(',', ".").parse::<f64>().is_ok()
}

/// Keeps the kind, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
