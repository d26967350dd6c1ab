//! Reads a typed Lagrangian, and multiplies it out.

mod factor;

use itertools::Itertools;

use super::monomial::{Monomial, Origin};
use super::scanner::{Heading, Scanner, Spellings};
use crate::group::surd::Surd;
use crate::limits;
use crate::model::Model;
use crate::parse::source::{Mistake, Span};

/// A product may have more fields than a renormalizable term, so that it can be reported as such.
const MOST_FACTORS: usize = 12;
const LARGEST_RADICAND: i128 = 1_000_000;

type Sum = Vec<Monomial>;
type Outcome<T> = Result<T, Mistake>;

struct Parser<'a> {
    scanner: Scanner<'a>,
    depth: usize,
    /// Whether the current outermost term has had a name or a field.
    begun: bool,
    /// How many monomials multiplying out has made, and may make.
    spent: usize,
    budget: usize,
}

/// The monomials of the Lagrangian, and whether all stand under a heading `V =`, which negates them.
pub fn parse(model: &Model, text: &str, budget: usize) -> Outcome<(Sum, bool)> {
    let spellings = Spellings::new(model);
    let mut parser =
        Parser { scanner: Scanner::new(model, &spellings, text), depth: 0, begun: false, spent: 0, budget };
    let (mut all, mut only_potential) = (Sum::new(), true);
    loop {
        parser.scanner.skip_blanks();
        if parser.scanner.peek().is_none() {
            only_potential &= !all.is_empty();
            return Ok((all, only_potential));
        }
        let Heading { potential, negated } = parser.scanner.heading().unwrap_or_default();
        only_potential &= potential;
        let mut sum = parser.sum()?;
        sum.iter_mut().filter(|_| negated).for_each(|monomial| monomial.scale((-1).into()));
        all.extend(sum);
        if parser.scanner.peek().is_some() && !parser.at_heading() {
            return Err(parser.scanner.unexpected());
        }
    }
}

impl Parser<'_> {
    fn at_heading(&self) -> bool {
        self.depth == 0 && self.scanner.clone().heading().is_some()
    }

    fn spend(&mut self, count: usize, span: &Span) -> Outcome<()> {
        self.spent = self.spent.saturating_add(count);
        if self.spent > self.budget {
            return Err(Mistake::limit(
                span,
                "this multiplies out to too many products",
                format!("{} for this model", self.budget),
            ));
        }
        Ok(())
    }

    fn sum(&mut self) -> Outcome<Sum> {
        let (mut sum, mut unconjugated) = (Sum::new(), 0);
        for first in std::iter::once(true).chain(std::iter::repeat(false)) {
            self.scanner.skip_blanks();
            if !first && (self.at_heading() || !self.scanner.rest().starts_with(['+', '-'])) {
                break;
            }
            let mut sign = 1;
            while let Some(c @ ('+' | '-')) = self.scanner.peek() {
                sign *= if c == '-' { -1 } else { 1 };
                self.scanner.at += 1;
                self.scanner.skip_blanks();
            }
            self.begun &= self.depth > 0;
            let start = self.scanner.at;
            let is_conjugate = self.scanner.conjugate_sign();
            let mut terms = if is_conjugate { self.conjugates(&sum[unconjugated..], start)? } else { self.product()? };
            self.spend(terms.len(), &self.scanner.since(start).1)?;
            terms.iter_mut().for_each(|monomial| monomial.scale(sign.into()));
            if is_conjugate && sign < 0 {
                sum[unconjugated..].iter_mut().for_each(|monomial| monomial.operator = None);
            }
            sum.extend(terms);
            unconjugated = if is_conjugate { sum.len() } else { unconjugated };
        }
        Ok(sum)
    }

    fn conjugates(&self, terms: &[Monomial], start: usize) -> Outcome<Sum> {
        if terms.is_empty() {
            return Err(Mistake::new(&self.scanner.since(start).1, "no term stands before this H.c.", "remove it"));
        }
        let origin = if self.depth == 0 { Origin::LooseConjugate } else { Origin::Conjugate };
        Ok(terms.iter().map(|term| Monomial { origin, ..term.conjugate(self.scanner.model) }).collect())
    }

    fn product(&mut self) -> Outcome<Sum> {
        let (start, mut factors) = (self.scanner.at, Vec::<(Sum, Span)>::new());
        let mut end = start;
        loop {
            let from = self.scanner.at;
            let divides = !factors.is_empty() && self.scanner.eat("/");
            let joined = divides || (!factors.is_empty() && self.scanner.eat_any(&["*", "·", "⋅", "×", "\\cdot"]));
            self.scanner.skip_blanks();
            let after_field = factors.iter().any(|(sum, _)| sum.iter().any(|monomial| !monomial.scopes.is_empty()));
            let Some(mut factor) = self.factor(after_field)? else {
                if joined || factors.is_empty() {
                    return Err(self.scanner.unexpected());
                }
                break;
            };
            end = self.scanner.at;
            if divides {
                factor = reciprocal(&factor, &(from..end))?;
            }
            if factors.len() > 4 * MOST_FACTORS {
                return Err(Mistake::limit(
                    &(start..end),
                    "this product is too long; is a sign missing?",
                    "48 factors",
                ));
            }
            factors.push((factor, from..end));
            self.scanner.skip_blanks();
            if self.at_heading() {
                break;
            }
        }
        let mut product = vec![Monomial::number(1.into(), start..end)];
        for (factor, _) in &factors {
            product = self.multiply(&product, factor, &(start..end))?;
        }
        describe(&mut product, &factors);
        Ok(product)
    }

    fn multiply(&mut self, left: &Sum, right: &Sum, span: &Span) -> Outcome<Sum> {
        self.spend((left.len() * right.len()).saturating_sub(1), span)?;
        let multiply = |(a, b): (&Monomial, &Monomial)| {
            let product = a.times(b);
            if product.words().count() + product.epsilons.len() > 2 * MOST_FACTORS
                || product.name.as_ref().is_some_and(|n| n.text.len() > 2_000)
            {
                return Err(Mistake::limit(span, "this product is too long; is a sign missing?", "24 fields"));
            }
            bounded(product.coefficient, span).map(|_| product)
        };
        left.iter().cartesian_product(right).map(multiply).collect()
    }
}

fn too_large(span: &Span) -> Mistake {
    Mistake::limit(
        span,
        "this factor has too many digits",
        "10¹² for numerators and denominators, and 10⁶ under a root",
    )
}

/// Every coefficient passes through here, so that no product or quotient of two can overflow.
fn bounded(x: Surd, span: &Span) -> Outcome<Surd> {
    let fits =
        x.rational.numer().abs().max(*x.rational.denom()) <= limits::TYPED_NUMBER && x.radicand <= LARGEST_RADICAND;
    if fits { Ok(x) } else { Err(too_large(span)) }
}

fn reciprocal(divisor: &Sum, span: &Span) -> Outcome<Sum> {
    match divisor.as_slice() {
        [only] if only.name.is_none() && !only.has_tensors() && *only.coefficient.rational.numer() != 0 => {
            Ok(vec![Monomial::number(bounded(only.coefficient.inverse(), span)?, span.clone())])
        }
        _ => Err(Mistake::new(span, "this is not a division by a number", "divide by a number other than 0")),
    }
}

/// Gives each monomial of a product the text that stands for it.
fn describe(product: &mut Sum, factors: &[(Sum, Span)]) {
    let typed = |sum: &Sum| sum.iter().filter(|monomial| monomial.origin == Origin::Typed).count();
    let with_tensors = factors.iter().positions(|(sum, _)| sum.iter().any(Monomial::has_tensors)).collect_vec();
    let (Some(&first), Some(&last)) = (with_tensors.first(), with_tensors.last()) else { return };
    let is_plain = |(sum, _): &(Sum, Span)| matches!(sum.as_slice(), [only] if only.name.is_none());
    let choices = factors.iter().map(|(sum, _)| sum).multi_cartesian_product();
    for (monomial, parts) in product.iter_mut().zip(choices) {
        // In a sum of several terms, the term is what the user looks for.
        if let Some((part, _)) = parts.iter().zip(factors).find(|(part, (sum, _))| typed(sum) > 1 && part.has_tensors())
        {
            monomial.span = part.span.clone();
        }
        let outside =
            parts[..first].iter().chain(&parts[last + 1..]).fold(Surd::from(1), |all, part| all * part.coefficient);
        monomial.operator = match &parts[first].operator {
            _ if factors[first..=last].iter().all(is_plain) => {
                Some((factors[first].1.start..factors[last].1.end, outside))
            }
            Some((inner, factor)) if first == last => Some((inner.clone(), outside * *factor)),
            _ => None,
        };
    }
}
