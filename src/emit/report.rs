//! The report of `--check`.

use std::fmt::{self, Write};

use itertools::Itertools;
use num_traits::Signed;

use super::typeset::{Markup, Typesetter, counted, equation};
use crate::analysis::check::{Dictionary, Fault, Finding, Missing, Operand, ScaledReference, Verdict};
use crate::filter::{Form, Term, real_parameters};
use crate::group::rational::Rational;
use crate::lagrangian::Lagrangian;
use crate::parse::source::Span;

/// What [`Lagrangian::check`] found. It displays as the text that `--check` prints.
#[derive(Clone, Debug)]
pub struct Report {
    text: String,
    passed: bool,
}

impl Report {
    /// Whether the checked Lagrangian is complete and minimal.
    pub fn passed(&self) -> bool {
        self.passed
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

struct ReportWriter<'a> {
    setter: Typesetter<'a>,
    verdict: &'a Verdict,
    /// For each stretch of the file, where it starts and the line and column there. Lines can be very long.
    landmarks: Vec<(usize, (usize, usize))>,
}

fn advanced((line, column): (usize, usize), c: char) -> (usize, usize) {
    if c == '\n' { (line + 1, 1) } else { (line, column + 1) }
}

pub fn report(lagrangian: &Lagrangian, verdict: &Verdict) -> Report {
    let places = verdict
        .source
        .text
        .char_indices()
        .scan((1, 1), |place, (at, c)| Some((at, std::mem::replace(place, advanced(*place, c)))));
    let setter = Typesetter::new(&lagrangian.model, Markup::Plain, lagrangian.generation_indices);
    let writer = ReportWriter { setter, verdict, landmarks: places.step_by(256).collect() };
    let ((terms, unjudged), mut text) = (lagrangian.terms.kept.split_at(verdict.judged), String::new());
    for finding in &verdict.findings {
        _ = writeln!(
            text,
            "{}:{}: `{}` {}",
            verdict.source.name,
            writer.place(&finding.span),
            writer.quote(&finding.span),
            writer.fault(finding)
        );
    }
    for missing in &verdict.missing {
        let (term, all) = (&terms[missing.term], terms[missing.term].template.real_parameters);
        let portion = if missing.parameters < all {
            format!("   ({} of its {all} real parameters)", missing.parameters)
        } else {
            String::new()
        };
        _ = writeln!(text, "missing: - {}{portion}", writer.setter.term(term));
    }
    let lacks_phase = |missing: &Missing| {
        let template = &terms[missing.term].template;
        (missing.parameters, template.real_parameters) == (1, 2) && template.form == Form::Complex
    };
    if verdict.missing.iter().any(lacks_phase) {
        text += "note: λ (X + H.c.) has a real coupling and (λ X + H.c.) a complex one; phases are not absorbed into fields\n";
    }
    for coupling in verdict.couplings.iter().filter(|coupling| coupling.uses > 1 && !verdict.missing.is_empty()) {
        let name = coupling.name.as_deref().unwrap_or_default();
        _ = writeln!(text, "note: {name} is the coupling of {} terms, which therefore count as one", coupling.uses);
    }
    for name in &verdict.products {
        _ = writeln!(text, "note: `{name}` has no field of the model, and is read as one coupling");
    }
    if verdict.findings.is_empty()
        && !verdict.passed()
        && verdict.missing.iter().all(|m| !terms[m.term].template.kind.is_scalar())
    {
        text += "note: only terms with fermions are missing; to check the potential alone, start it with V =\n";
    }
    if verdict.ignored > 0 {
        let which = if lagrangian.options.omit_self_interaction {
            "Standard Model or self-interaction term"
        } else {
            "Standard Model term"
        };
        _ = writeln!(text, "note: ignored {}", counted(verdict.ignored, which));
    }
    let mut title = lagrangian.model.title();
    if !unjudged.is_empty() {
        _ = writeln!(
            text,
            "note: the file is a potential V; the Lagrangian also has {} with fermions",
            counted(unjudged.len(), "term")
        );
        title += ", scalar potential";
    }
    _ = match verdict.passed() {
        true => {
            writeln!(text, "{title}: complete and minimal, with {}.", counted(real_parameters(terms), "real parameter"))
        }
        false => writeln!(
            text,
            "{title}: {} at fault, {} missing.",
            counted(verdict.findings.len(), "term"),
            verdict.missing.len()
        ),
    };
    if let Some(dictionary) = verdict.dictionary.as_ref().filter(|dictionary| !dictionary.is_empty()) {
        writer.dictionary(&mut text, terms, dictionary);
    }
    Report { text, passed: verdict.passed() }
}

impl ReportWriter<'_> {
    fn place(&self, span: &Span) -> String {
        let (from, place) = self.landmarks[self.landmarks.partition_point(|(at, _)| *at <= span.start) - 1];
        let (line, column) = self.verdict.source.text[from..span.start].chars().fold(place, advanced);
        format!("{line}:{column}")
    }

    fn quote(&self, span: &Span) -> String {
        let text = &self.verdict.source.text[span.clone()];
        let shown = &text[..text.floor_char_boundary(1_000)];
        shown
            .lines()
            .map(|line| if text.contains('\n') { line.split(" #").next().unwrap_or(line) } else { line })
            .flat_map(str::split_whitespace)
            .join(" ")
    }

    fn name(&self, name: &Option<String>, span: &Span) -> String {
        name.clone().unwrap_or_else(|| format!("c({})", self.place(span)))
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Text { span, with_conjugate: false, .. } => self.quote(span),
            Operand::Text { span, times_i, .. } => {
                format!("({}{} + H.c.)", if *times_i { "i " } else { "" }, self.quote(span))
            }
            Operand::Derivative { name, span, imaginary: None } => format!("∂L/∂{}", self.name(name, span)),
            Operand::Derivative { name, span, imaginary: Some(imaginary) } => {
                format!("∂L/∂{}({})", if *imaginary { "Im" } else { "Re" }, self.name(name, span))
            }
        }
    }

    fn fault(&self, finding: &Finding) -> String {
        match &finding.fault {
            Fault::Breaks { charges, groups, lorentz } => {
                let charges = charges.iter().map(|(group, charge)| format!("{group} by {charge}"));
                let groups = groups.iter().map(|group| format!("{group} (its fields have no singlet)"));
                let lorentz = lorentz
                    .then(|| "Lorentz invariance (it needs two fermions, both with or both without a dagger)".into());
                format!("breaks {}", charges.chain(groups).chain(lorentz).join(" and "))
            }
            Fault::Open(group) => {
                format!("breaks {group}: as written, it does not contract each index once; use brackets, Tr or indices")
            }
            Fault::NotRenormalizable { doubled_dimension } => {
                format!("is not renormalizable: it has mass dimension {}", Rational::new(*doubled_dimension as i128, 2))
            }
            Fault::Linear => "is redundant: a shift of the field removes a linear term".into(),
            Fault::Vanishes => "vanishes identically".into(),
            Fault::NotHermitian { lacks_conjugate: true } => {
                "is not Hermitian: it lacks its H.c., or a factor i".into()
            }
            Fault::NotHermitian { lacks_conjugate: false } => "is not Hermitian, even with its H.c.".into(),
            Fault::Repeats(first) => format!("is redundant: it repeats the term at {}", self.place(first)),
            Fault::Redundant { identity: (own, parts), partly, indexed } => {
                let sum = parts
                    .iter()
                    .enumerate()
                    .map(|(k, (factor, operand))| self.setter.summand(k == 0, *factor, &self.operand(operand)));
                format!(
                    "{}: {}{}",
                    if *partly {
                        "has a redundant real parameter"
                    } else if parts.is_empty() {
                        "vanishes"
                    } else {
                        "is redundant"
                    },
                    equation(&self.operand(own), sum).join(" "),
                    if *indexed { ", up to the order of generation indices" } else { "" }
                )
            }
        }
    }

    fn dictionary(&self, out: &mut String, terms: &[Term], dictionary: &Dictionary) {
        out.push_str("\nOur couplings (left) in terms of yours (right):\n");
        let setter = Typesetter::new(self.setter.model, Markup::Plain, true);
        for (term, sum) in terms.iter().zip(dictionary) {
            let letters = setter.own_letters(term);
            let sum = sum.iter().enumerate().map(|(k, ScaledReference { factor, reference })| {
                let coupling = &self.verdict.couplings[reference.coupling];
                let indices = reference.places.iter().filter_map(|&place| letters[place]).join(",");
                let indices = if indices.is_empty() { indices } else { format!("[{indices}]") };
                let name =
                    self.name(&coupling.name, &coupling.span) + &indices + if reference.conjugated { "^*" } else { "" };
                setter.summand(k == 0, factor.rational.signum(), &setter.scaled(*factor, [name]))
            });
            _ = writeln!(out, "  {}", equation(&setter.lettered(term, letters, false), sum).join(" "));
        }
        if self.verdict.couplings.iter().any(|coupling| coupling.name.is_none()) {
            out.push_str("c(line:column) is the coupling of the term that starts there.\n");
        }
    }
}
