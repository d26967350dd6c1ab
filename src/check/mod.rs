//! `--check`: text to tokens, to a tree, to typed factors, to monomials, to contractions, to a verdict.

mod judge;
mod meaning;
mod syntax;
mod tensors;

pub use judge::{Dictionary, Fault, Finding, Missing, Operand, ReadSum, Reading, ScaledReference, TermReading};
pub use tensors::{FlavourSlot, Restriction};

use crate::error::Result;
use crate::filter::Term;
use crate::limits;
use crate::model::Model;
use crate::parse::source::{Mistake, Parsed, Source, Span, straightened};
use judge::{Collected, Collector, Comparison, MonomialEvaluator, OurBasis};
use meaning::{Constant, Entity, FileContent};
use syntax::{SyntaxReader, TextDialect};

/// One of the user's couplings, as far as a report needs it.
pub struct ReportedCoupling {
    pub name: Option<String>,
    pub span: Span,
    /// How often its name is written.
    pub uses: usize,
    pub restriction: Option<Restriction>,
    pub is_product: bool,
    /// Whether it follows from other couplings.
    pub is_derived: bool,
}

pub struct Verdict {
    pub source: Source,
    pub couplings: Vec<ReportedCoupling>,
    pub readings: Vec<TermReading>,
    /// The parts that the file names and does not write out, and whether it has dots for some.
    pub left_out: Vec<Span>,
    pub has_dots: bool,
    /// Where second forms of formulas start.
    pub restatements: Vec<Span>,
    /// Whether it has a `·` after a doublet, whose sign is a convention.
    pub has_dot_product: bool,
    /// Whether it has Pauli matrices or generators, on whose normalisation the dictionary depends.
    pub has_generators: bool,
    /// How many of our terms the file was held against: all, or for a file headed `V =` the scalar ones.
    pub judged: usize,
    /// In the order of the file.
    pub findings: Vec<Finding>,
    pub missing: Vec<Missing>,
    /// If the file is Hermitian and invariant, and has all terms.
    pub dictionary: Option<Dictionary>,
}

impl Verdict {
    pub fn passed(&self) -> bool {
        self.findings.is_empty() && self.missing.is_empty()
    }
}

/// What a file is held against.
pub struct Checker<'a> {
    pub model: &'a Model,
    pub terms: &'a [Term],
    pub omit_self_interaction: bool,
    /// Whether the verdict is to say how each term was read.
    pub reads_all: bool,
}

impl Checker<'_> {
    pub fn check(&self, name: &str, content: &[u8]) -> Result<Verdict> {
        let mut source = Source::decode(name, content, limits::INPUT_BYTES)?;
        source.text = source.text.chars().map(straightened).collect();
        let reader = SyntaxReader::new(self.model);
        let dialects = reader.dialects(&source.text);

        let verdict = self.check_as(&reader, &source, dialects[0]);
        verdict.or_else(|error| {
            dialects.get(1).and_then(|&other| self.check_as(&reader, &source, other).ok()).ok_or(error)
        })
    }

    fn check_as(&self, reader: &SyntaxReader, source: &Source, dialect: TextDialect) -> Result<Verdict> {
        let (model, located) = (self.model, |mistake| source.error(&mistake));
        let budget = limits::TYPED_PRODUCTS + limits::TYPED_PRODUCTS_PER_TERM * self.terms.len();
        let document = reader.document(&source.text, dialect, budget).map_err(located)?;
        let content =
            meaning::read(model, &reader.field_words, &source.text, dialect, document, budget).map_err(located)?;
        let (judged, has_generators) = (self.judged(&content), has_generators(&content));
        let FileContent {
            monomials, conditions, left_out, has_dots, has_dot_product, restatements, leading_runs, ..
        } = content;

        let mut basis = OurBasis::new(model, self.terms);
        let evaluator =
            MonomialEvaluator { basis: &mut basis, source, dialect, omit_self_interaction: self.omit_self_interaction };
        let Collected { mut couplings, findings, readings } =
            Collector::new(evaluator, self.reads_all).collect(monomials)?;
        refuse_runs_at_fault(&source.text, &leading_runs, &findings).map_err(located)?;
        judge::add_conditions(&mut couplings, &conditions, !findings.is_empty()).map_err(located)?;

        let mut comparison = Comparison { model, source, basis: &mut basis, judged, findings, missing: Vec::new() };
        comparison.run(&couplings)?;
        let Comparison { mut findings, missing, .. } = comparison;
        findings.sort_by_key(|finding| finding.span.start);

        let is_harmless =
            |finding: &Finding| matches!(finding.fault, Fault::Redundant { .. } | Fault::AddsNothing | Fault::Vanishes);
        let dictionary = (missing.is_empty() && findings.iter().all(is_harmless))
            .then(|| judge::dictionary(&mut basis, &couplings))
            .transpose()?;
        let couplings = couplings.into_iter().map(|own| ReportedCoupling {
            is_product: own.symbols.len() > 1,
            is_derived: own.is_derived,
            name: own.name,
            span: own.span,
            uses: own.uses.len(),
            restriction: own.restriction,
        });
        let (source, couplings) = (source.clone(), couplings.collect());
        Ok(Verdict {
            source,
            couplings,
            readings,
            left_out,
            has_dots,
            restatements,
            has_dot_product,
            has_generators,
            judged,
            findings,
            missing,
            dictionary,
        })
    }

    fn judged(&self, content: &FileContent) -> usize {
        let mut factors = content.monomials.iter().flat_map(|monomial| monomial.factors());
        let is_potential = content.is_potential && !factors.any(|factor| self.model.field(factor).is_fermion());
        self.terms.partition_point(|term| !is_potential || term.template.kind.is_scalar())
    }
}

fn has_generators(content: &FileContent) -> bool {
    let mut leaves =
        content.monomials.iter().filter(|monomial| monomial.lorentz.is_none()).flat_map(|monomial| monomial.leaves());
    leaves
        .any(|leaf| matches!(leaf.entity, Entity::Constant(Constant::Pauli | Constant::GellMann | Constant::Generator)))
}

/// If `LS S^4` is no term with the fields L and S, its author may have meant a coupling. `runs` are in rising order.
fn refuse_runs_at_fault(text: &str, runs: &[Span], findings: &[Finding]) -> Parsed<()> {
    let run_of = |finding: &Finding| runs.binary_search_by_key(&finding.span.start, |run| run.start).ok();
    findings.iter().find_map(run_of).map_or(Ok(()), |number| {
        let word = &text[runs[number].clone()];
        let help = format!("put spaces between fields, or add the line  {word} := coupling");
        Err(Mistake::new(&runs[number], format!("`{word}` may be a product of fields, or a coupling"), help))
    })
}
