//! Judges a typed Lagrangian with the engine's own linear algebra.

mod collect;
mod compare;
mod dictionary;
mod finding;
mod monomial;
mod operator;
mod parser;
mod scanner;

use itertools::Itertools;

pub use dictionary::{Dictionary, ScaledReference};
pub use finding::{Fault, Finding, Missing, Operand};

use crate::error::Result;
use crate::filter::Term;
use crate::limits;
use crate::model::Model;
use crate::parse::source::{Source, Span};
use collect::Collector;
use compare::{BySector, Comparison};
use operator::Spaces;

/// One of the user's couplings, as far as a report needs it.
pub struct ReportedCoupling {
    pub name: Option<String>,
    pub span: Span,
    /// How often its name is written.
    pub uses: usize,
}

pub struct Verdict {
    pub source: Source,
    pub couplings: Vec<ReportedCoupling>,
    pub ignored: usize,
    /// The couplings that are products of several names, one of which may be a misspelled field.
    pub products: Vec<String>,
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

pub fn check(
    model: &Model,
    terms: &[Term],
    omit_self_interaction: bool,
    name: &str,
    content: &[u8],
) -> Result<Verdict> {
    let mut source = Source::decode(name, content, limits::INPUT_BYTES)?;
    source.text = scanner::tidy(&source.text);
    let budget = limits::TYPED_PRODUCTS + limits::TYPED_PRODUCTS_PER_TERM * terms.len();
    let (monomials, headed) = parser::parse(model, &source.text, budget).map_err(|mistake| source.error(&mistake))?;
    let only_potential =
        headed && !monomials.iter().flat_map(|m| m.words()).any(|word| model.fields[word.field].is_fermion());
    let judged = terms.partition_point(|term| !only_potential || term.template.kind.is_scalar());
    let terms = &terms[..judged];
    let products = monomials.iter().flat_map(|monomial| &monomial.name).filter(|name| name.count > 1);
    let products = products.map(|name| name.text.clone()).unique().collect();
    let spaces = Spaces::new(model);
    let mut collector =
        Collector { model, source: &source, spaces, omit_self_interaction, findings: Vec::new(), ignored: Vec::new() };
    let couplings = collector.couplings(monomials)?;
    let Collector { mut spaces, findings, ignored, .. } = collector;

    let mut by_sector = BySector::new();
    terms.iter().enumerate().for_each(|(index, term)| by_sector.entry(term.sector).or_default().push(index));
    let mut comparison =
        Comparison { model, source: &source, terms, by_sector: &by_sector, findings, missing: Vec::new() };
    comparison.run(&couplings, &mut spaces)?;
    let Comparison { mut findings, missing, .. } = comparison;
    findings.sort_by_key(|finding| finding.span.start);

    let complete =
        missing.is_empty() && findings.iter().all(|f| matches!(f.fault, Fault::Redundant { .. } | Fault::Vanishes));
    let dictionary =
        complete.then(|| dictionary::dictionary(model, terms, &by_sector, &couplings, &spaces)).transpose()?;
    let couplings = couplings.into_iter().map(|coupling| ReportedCoupling {
        name: coupling.name,
        span: coupling.span,
        uses: coupling.uses.len(),
    });
    Ok(Verdict {
        couplings: couplings.collect(),
        ignored: ignored.iter().unique().count(),
        products,
        judged,
        findings,
        missing,
        dictionary,
        source,
    })
}
