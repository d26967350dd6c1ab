//! How the terms were read, and our couplings in terms of the user's.

use std::fmt::Write;

use itertools::Itertools;
use num_traits::Signed;

use super::places::{ReportWriter, with_indices};
use crate::check::{Dictionary, ReadSum, Reading, ScaledReference, TermReading};
use crate::emit::typeset::{Letters, equation};
use crate::filter::Term;
use crate::group::surd::Surd;
use crate::model::Product;
use crate::notation::spelling::GENERATION_LETTERS;

impl ReportWriter<'_> {
    pub fn readings(&self, out: &mut String, terms: &[Term]) {
        out.push_str("How each term was read, as a part of the Lagrangian:\n");
        let sorted = self.verdict.readings.iter().sorted_by_key(|own| (own.span.start, own.span.end)).collect_vec();
        for own in sorted.chunk_by(|a, b| a.span == b.span) {
            _ = writeln!(out, "{}", self.cited(&own[0].span));
            let lines = own
                .iter()
                .map(|TermReading { reading, .. }| (self.reading(reading, terms), matches!(reading, Reading::Sum(_))));
            let (lines, counts) = (lines.clone().unique(), lines.counts());
            for line in lines {
                let times =
                    if line.1 && counts[&line] > 1 { format!("   ({} times)", counts[&line]) } else { String::new() };
                _ = writeln!(out, "    {}{times}", line.0);
            }
        }
        out.push('\n');
    }

    fn reading(&self, reading: &Reading, terms: &[Term]) -> String {
        match reading {
            Reading::Kinetic => "a kinetic term".into(),
            Reading::Constant => "a constant".into(),
            Reading::Ignored => "a term that is not judged".into(),
            Reading::LooseConjugate => "and its H.c., unless it is Hermitian".into(),
            Reading::Linear => "a linear term".into(),
            Reading::AtFault(factors) => format!("a product of {}", Product { model: self.setter.model, factors }),
            Reading::Sum(sum) => self.sum(sum, terms),
        }
    }

    pub fn sum(&self, sum: &ReadSum, terms: &[Term]) -> String {
        let (setter, flavour, mut letters) = (&self.indexed, &sum.flavour, Letters::default());
        sum.places.iter().zip(GENERATION_LETTERS).for_each(|(&place, letter)| letters[place] = Some(letter));
        let name = flavour.name.as_ref().map_or(String::new(), |name| {
            with_indices(
                &name.text,
                flavour.restriction.as_ref(),
                &GENERATION_LETTERS[..sum.places.len()],
                name.is_conjugated != sum.is_conjugate,
            )
        });
        let summands = sum.multiples.iter().map(|(factor, multiple)| {
            let operator =
                setter.part(true, sum.sector.product(setter.model), multiple, &terms[multiple.term].template, letters);
            (*factor, vec![name.clone(), operator])
        });
        let text = self.summands(summands).join(" ");
        if sum.is_conjugate { format!("the H.c. of  {text}") } else { text }
    }

    fn summands(&self, all: impl Iterator<Item = (Surd, Vec<String>)>) -> Vec<String> {
        let summand = |(k, (factor, parts)): (usize, (Surd, _))| {
            self.setter.summand(k == 0, factor.rational.signum(), &self.setter.scaled(factor, parts))
        };
        all.enumerate().map(summand).collect()
    }

    pub fn dictionary(&self, out: &mut String, terms: &[Term], dictionary: &Dictionary) {
        out.push_str("\nOur couplings (left) in terms of yours (right):\n");
        for (term, sum) in terms.iter().zip(dictionary) {
            let letters = self.indexed.own_letters(term);
            let sum = sum.iter().map(|ScaledReference { factor, reference }| {
                let coupling = &self.verdict.couplings[reference.coupling];
                let indices = reference.places.iter().filter_map(|&place| letters[place]).collect_vec();
                let name = self.name(&coupling.name, &coupling.span);
                (*factor, vec![with_indices(&name, coupling.restriction.as_ref(), &indices, reference.conjugated)])
            });
            _ = writeln!(
                out,
                "  {}",
                equation(&self.indexed.lettered(term, letters, false), self.summands(sum)).join(" ")
            );
        }
        if self.verdict.couplings.iter().any(|coupling| coupling.name.is_none()) {
            out.push_str("c(line:column) is the coupling of the term that starts there.\n");
        }
        if self.verdict.has_dot_product {
            out.push_str(
                "For two doublets, A · B is our (A B), which is A₂ B₁ - A₁ B₂. An author's may have the other sign.\n",
            );
        }
        if self.verdict.has_generators {
            out.push_str("σ and τ are Pauli's matrices, λ Gell-Mann's, and T is half of those. A field X^a is the matrix X^a σ^a/√2.\n");
        }
    }
}
