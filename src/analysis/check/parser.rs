//! Reads a typed Lagrangian, and multiplies it out.

use itertools::Itertools;

use super::monomial::{CouplingName, Provenance, Scope, TypedMonomial};
use super::scanner::{Heading, Mention, Scanner, Spellings};
use crate::group::surd::Surd;
use crate::limits;
use crate::model::{Model, WEAK};
use crate::notation::Bracket;
use crate::notation::letters::{from_subscript, greek_names};
use crate::parse::nearest;
use crate::parse::source::{Mistake, Parsed, Span};

/// A product may have more fields than a renormalizable term, so that it can be reported as such.
const MOST_FACTORS: usize = 12;
const LARGEST_RADICAND: i128 = 1_000_000;

type Sum = Vec<TypedMonomial>;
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
pub fn parse(model: &Model, text: &str, budget: usize) -> Parsed<(Sum, bool)> {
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

    fn spend(&mut self, count: usize, span: &Span) -> Parsed<()> {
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

    fn sum(&mut self) -> Parsed<Sum> {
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

    fn conjugates(&self, terms: &[TypedMonomial], start: usize) -> Parsed<Sum> {
        if terms.is_empty() {
            return Err(Mistake::new(&self.scanner.since(start).1, "no term stands before this H.c.", "remove it"));
        }
        let provenance = if self.depth == 0 { Provenance::LooseConjugate } else { Provenance::Conjugate };
        Ok(terms.iter().map(|term| TypedMonomial { provenance, ..term.conjugate(self.scanner.model) }).collect())
    }

    fn product(&mut self) -> Parsed<Sum> {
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
        let mut product = vec![TypedMonomial::number(1.into(), start..end)];
        for (factor, _) in &factors {
            product = self.multiply(&product, factor, &(start..end))?;
        }
        describe(&mut product, &factors);
        Ok(product)
    }

    fn multiply(&mut self, left: &Sum, right: &Sum, span: &Span) -> Parsed<Sum> {
        self.spend((left.len() * right.len()).saturating_sub(1), span)?;
        let multiply = |(a, b): (&TypedMonomial, &TypedMonomial)| {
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
fn bounded(x: Surd, span: &Span) -> Parsed<Surd> {
    let fits =
        x.rational.numer().abs().max(*x.rational.denom()) <= limits::TYPED_NUMBER && x.radicand <= LARGEST_RADICAND;
    if fits { Ok(x) } else { Err(too_large(span)) }
}

fn reciprocal(divisor: &Sum, span: &Span) -> Parsed<Sum> {
    match divisor.as_slice() {
        [only] if only.name.is_none() && !only.has_tensors() && *only.coefficient.rational.numer() != 0 => {
            Ok(vec![TypedMonomial::number(bounded(only.coefficient.inverse(), span)?, span.clone())])
        }
        _ => Err(Mistake::new(span, "this is not a division by a number", "divide by a number other than 0")),
    }
}

/// Gives each monomial of a product the text that stands for it.
fn describe(product: &mut Sum, factors: &[(Sum, Span)]) {
    let typed = |sum: &Sum| sum.iter().filter(|monomial| monomial.provenance == Provenance::Typed).count();
    let with_tensors = factors.iter().positions(|(sum, _)| sum.iter().any(TypedMonomial::has_tensors)).collect_vec();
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

/// One factor of a product: a number, bracket, trace, modulus, ε, field or coupling.
impl Parser<'_> {
    /// `None` if no factor starts here.
    fn factor(&mut self, after_field: bool) -> Parsed<Option<Sum>> {
        let (start, model) = (self.scanner.at, self.scanner.model);
        let base = if let Some(number) = self.scanner.number() {
            let span = self.scanner.since(start).1;
            if after_field && self.scanner.is_attached(start) {
                return Err(Mistake::new(
                    &span,
                    "this number follows a field directly",
                    "write ^ before a power, or * before a factor",
                ));
            }
            let number = bounded(number.ok_or_else(|| too_large(&span))?.into(), &span)?;
            vec![TypedMonomial::number(number, span)]
        } else if self.scanner.eat("√") || self.scanner.eat_word(&["sqrt", "\\sqrt", "Sqrt"]) {
            self.root(start)?
        } else if self.trace_sign() {
            self.trace(start)?
        } else if self.scanner.rest().starts_with(['(', '[', '{']) {
            self.bracket(false)?
        } else if self.scanner.rest().starts_with('|') {
            return self.modulus();
        } else if let Some(epsilon) = self.epsilon() {
            vec![epsilon]
        } else if let Some(mention) = self.mention() {
            vec![self.field(mention, start)?]
        } else if self.scanner.eat_word(&["i", "I", "ⅈ"]) {
            vec![TypedMonomial::number(Surd::I, start..self.scanner.at)]
        } else if self.scanner.clone().conjugate_sign() {
            return Err(Mistake::new(&(start..start + 1), "H.c. stands in a product", "put a + before it"));
        } else {
            return Ok(self.coupling(after_field)?.map(|coupling| vec![coupling]));
        };
        let conjugated = self.scanner.dagger() || self.scanner.eat("^*");
        let base = if conjugated { base.iter().map(|monomial| monomial.conjugate(model)).collect() } else { base };
        let power = self.scanner.power().unwrap_or(1);
        self.raise(base, power, start).map(Some)
    }

    fn raise(&mut self, base: Sum, power: usize, start: usize) -> Parsed<Sum> {
        let span = self.scanner.since(start).1;
        if !(1..=MOST_FACTORS).contains(&power) {
            return Err(Mistake::new(
                &span,
                "this power is not supported",
                format!("write one from 1 to {MOST_FACTORS}"),
            ));
        }
        (1..power).try_fold(base.clone(), |product, _| self.multiply(&product, &base, &span))
    }

    fn inner(&mut self, read: impl FnOnce(&mut Self) -> Parsed<Sum>) -> Parsed<Sum> {
        let at = self.scanner.at;
        if self.depth >= limits::NESTING {
            return Err(Mistake::limit(&(at..at + 1), "brackets are nested too deeply", limits::NESTING));
        }
        (self.depth, self.scanner.at) = (self.depth + 1, at + 1);
        let sum = read(self);
        self.depth -= 1;
        sum
    }

    fn bracket(&mut self, trace: bool) -> Parsed<Sum> {
        let start = self.scanner.at;
        let closing = match self.scanner.peek() {
            Some('[') => "]",
            Some('{') => "}",
            _ => ")",
        };
        let mut sum = self.inner(Self::sum)?;
        if !self.scanner.eat(closing) {
            let unclosed = Mistake::new(&(start..start + 1), "this bracket is not closed", format!("add {closing}"));
            return Err(if self.scanner.peek().is_none_or(|c| ")]}".contains(c)) {
                unclosed
            } else {
                self.scanner.unexpected()
            });
        }
        sum.iter_mut().for_each(|monomial| monomial.enclose(self.scanner.model, trace));
        Ok(sum)
    }

    /// A field may be called `tr`, and is then no trace unless a bracket follows.
    fn trace_sign(&mut self) -> bool {
        let is_field = self.scanner.clone().mention().is_some();
        let read = |s: &mut Scanner| {
            s.eat_any(&["Tr", "tr", "TR", "\\Tr"]).then_some(())?;
            let is_word = s.clone().eat_word(&[""]) || s.clone().mention().is_some();
            s.skip_blanks();
            (s.rest().starts_with(['(', '[', '{']) || (is_word && !is_field)).then_some(())
        };
        self.scanner.attempt(read).is_some()
    }

    /// What follows `Tr`: a bracket, or else all the matrices that come next.
    fn trace(&mut self, start: usize) -> Parsed<Sum> {
        if self.scanner.rest().starts_with(['(', '[', '{']) {
            return self.bracket(true);
        }
        let model = self.scanner.model;
        let is_matrix = |mention: Mention| model.fields[mention.field].irreps.iter().any(|irrep| irrep.is_adjoint());
        let (mut product, mut end) = (vec![TypedMonomial::number(1.into(), start..start)], start);
        while self.scanner.clone().mention().is_some_and(is_matrix) {
            let Some(factor) = self.factor(true)? else { break };
            end = self.scanner.at;
            product = self.multiply(&product, &factor, &(start..end))?;
            self.scanner.skip_blanks();
        }
        if end == start {
            return Err(Mistake::new(&(start..start + 2), "no matrix follows this trace", "write Tr(Δ^† Δ)"));
        }
        self.scanner.at = end;
        product.iter_mut().for_each(|monomial| monomial.enclose(model, true));
        Ok(product)
    }

    /// `|X|²`. A bar that is followed by a power closes one.
    fn modulus(&mut self) -> Parsed<Option<Sum>> {
        let (start, model) = (self.scanner.at, self.scanner.model);
        if self.scanner.clone().attempt(|s| s.eat("|").then(|| s.power())?).is_some() {
            return Ok(None);
        }
        let inner = self.inner(Self::sum)?;
        let power = self.scanner.eat("|").then(|| self.scanner.power()).flatten().filter(|power| power % 2 == 0);
        let span = self.scanner.since(start).1;
        let power = power.ok_or_else(|| Mistake::new(&span, "a modulus needs an even power", "write |X|² or |X|^4"))?;
        let conjugate = inner.iter().map(|monomial| monomial.conjugate(model)).collect();
        let mut square = self.multiply(&conjugate, &inner, &span)?;
        for monomial in &mut square {
            let is_pair = monomial.words().count() == 2;
            monomial
                .scopes
                .iter_mut()
                .filter(|scope| is_pair && scope.bracket == Bracket::None)
                .for_each(|scope| scope.bracket = Bracket::Round);
            monomial.enclose(model, false);
            if let (Some(name), [only]) = (&mut monomial.name, inner.as_slice()) {
                (name.text, name.conjugated) =
                    (format!("|{}|²", only.name.as_ref().map_or("", |name| &name.text)), false);
                name.count /= 2;
            }
        }
        self.raise(square, power / 2, start).map(Some)
    }

    fn root(&mut self, start: usize) -> Parsed<Sum> {
        let bracketed = self.scanner.eat_any(&["(", "{", "["]);
        let radicand = self.scanner.number().flatten().filter(|_| !bracketed || self.scanner.eat_any(&[")", "}", "]"]));
        let span = self.scanner.since(start).1;
        match radicand.filter(|x| x.is_integer() && (1..=LARGEST_RADICAND).contains(x.numer())) {
            Some(x) => Ok(vec![TypedMonomial::number(Surd::inverse_root(x.to_integer()).inverse(), span)]),
            None => Err(Mistake::new(&span, "this root is not supported", "take the root of a whole number, as in √2")),
        }
    }

    fn epsilon(&mut self) -> Option<TypedMonomial> {
        let start = self.scanner.at;
        let is_field = self.scanner.clone().mention().is_some();
        let labels = self
            .scanner
            .attempt(|s| (!is_field && s.eat_any(&["ε", "ϵ", "\\epsilon", "epsilon", "eps"])).then(|| s.labels())?)?;
        Some(TypedMonomial { epsilons: vec![labels], ..TypedMonomial::number(1.into(), start..self.scanner.at) })
    }

    /// A field may be called `y₁` or `M_S`. At the start of a term such a word is the coupling.
    fn mention(&mut self) -> Option<Mention> {
        let word = self.scanner.rest().chars().take(2).collect_vec();
        let like_coupling =
            matches!(*word.as_slice(), ['λ' | 'y', digit] if from_subscript(digit).is_some()) || word == ['M', '_'];
        let mention = (self.begun || !like_coupling).then(|| self.scanner.mention())??;
        self.begun = true;
        Some(mention)
    }

    fn field(&mut self, mut mention: Mention, start: usize) -> Parsed<TypedMonomial> {
        let (model, span) = (self.scanner.model, self.scanner.since(start).1);
        let field = &model.fields[mention.field];
        let refuse = |what: &str, help: &str| Err(Mistake::new(&span, format!("{} {what}", field.symbol), help));
        if mention.star
            && field.irreps.iter().any(|irrep| irrep.is_adjoint() || (irrep.n() == 2 && !irrep.is_singlet()))
        {
            return refuse("has a star, which leaves the order of its indices open", "write ^† for the conjugate");
        }
        if (mention.tilde || mention.transposed) && field.multiplicity() != 2 {
            return refuse("is not a doublet", "a tilde or ^T iσ2 goes with doublets only");
        }
        match mention.generation {
            Some(_) if field.generations == 1 => return refuse("has no generations", "remove the index"),
            Some(c) if c.is_numeric() => {
                return refuse("has a fixed generation here", "use a letter, or --expand-generations for new fields");
            }
            _ => {}
        }
        if mention.labels.iter().any(|label| field.irreps.get(label.group).is_none_or(|irrep| irrep.is_singlet())) {
            return refuse(
                "has an index of a group under which it is a singlet",
                "a, b, … are weak indices, α, β, … colour, and A, B, … further SU(N)s",
            );
        }
        mention.dagger ^= mention.star != mention.tilde;
        // The tilde is iσ₂ D*, and Dᵀ iσ₂ is a row: each is minus what the plain notation means by D^† or D there.
        let mut sign = if mention.tilde && mention.dagger { -1 } else { 1 };
        if mention.transposed {
            sign = -sign;
            if mention.dagger || mention.labels.iter().any(|label| label.group == WEAK) || !self.metric() {
                return refuse(
                    "is transposed, but not as in Dᵀ iσ2",
                    "write H^T iσ2 Δ H, or just H Δ H with the other sign",
                );
            }
        }
        let scope = Scope { bracket: Bracket::None, words: vec![mention], flipped: false };
        Ok(TypedMonomial { scopes: vec![scope], ..TypedMonomial::number(sign.into(), span) })
    }

    /// `iσ2`, with or without the charge conjugation matrix.
    fn metric(&mut self) -> bool {
        let s = &mut self.scanner;
        s.skip_blanks();
        if s.eat_word(&["C"]) {
            s.skip_blanks();
        }
        let pauli = |s: &mut Scanner| {
            let bracketed = s.eat("(");
            s.eat("i").then(|| s.skip_blanks())?;
            s.eat("\\");
            let found = s.eat_any(&["σ", "τ", "sigma", "tau"]) && s.eat_any(&["2", "₂", "_2", "^2", "²", "_{2}"]);
            (found && (!bracketed || s.eat(")"))).then_some(())
        };
        s.attempt(pauli).is_some() || s.eat_word(&["ε", "ϵ"])
    }

    fn coupling(&mut self, after_field: bool) -> Parsed<Option<TypedMonomial>> {
        let start = self.scanner.at;
        let Some(text) = self.scanner.name() else { return Ok(None) };
        if let Some(help) = misplaced(text, self.scanner.rest()) {
            return Err(Mistake::new(&self.scanner.since(start).1, format!("`{text}` is not supported"), help));
        }
        if after_field {
            let symbols = || self.scanner.model.fields.iter().map(|field| field.symbol.as_str());
            let help = match nearest(text, symbols()).filter(|_| text.chars().count() > 2) {
                Some(near) => format!("write {near}; or, if this is a coupling, put + or - before it"),
                None => format!(
                    "the fields are {}; if this is a coupling, put + or - before it",
                    symbols().take(30).join(", ")
                ),
            };
            return Err(Mistake::new(
                &self.scanner.since(start).1,
                format!("`{text}` is not a field of the model"),
                help,
            ));
        }
        self.begun = true;
        let s = &mut self.scanner;
        let early = s.star() || s.dagger();
        let indices = s.generations().unwrap_or_default();
        let name = CouplingName {
            text: text.into(),
            count: 1,
            indices,
            conjugated: early != (s.star() || s.dagger()),
            at: start,
        };
        Ok(Some(TypedMonomial { name: Some(name), ..TypedMonomial::number(1.into(), start..s.at) }))
    }
}

/// What to write instead of a function or LaTeX command, which would otherwise pass for a coupling's name.
fn misplaced(name: &str, rest: &str) -> Option<&'static str> {
    let word = name.trim_start_matches('\\').split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    let is_called = word.len() == name.trim_start_matches('\\').len() && rest.trim_start().starts_with(['(', '[', '{']);
    match word.to_lowercase().as_str() {
        "det" if is_called => Some("for a 2 × 2 matrix X, write ((Tr X)² - Tr(X X))/2"),
        "re" | "im" if is_called => {
            Some("write (X + H.c.)/2 for the real part of X, and (-i X + H.c.)/2 for the imaginary")
        }
        "bar" | "conj" | "conjugate" | "abs" if is_called => {
            Some("write X^† or |X|²; fermions are left-handed Weyl spinors")
        }
        _ if name.starts_with('\\') && !greek_names().any(|letter| letter == word) => {
            Some("of LaTeX, only Greek letters and \\dagger are read; write the plain notation, such as 1/2 Tr(Δ^† Δ)")
        }
        _ => None,
    }
}
