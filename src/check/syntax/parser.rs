//! Sums, products and brackets.

use super::commands::signs;
use super::tokens::{Gap, Lexeme, TextDialect, Token};
use super::tree::{Node, NodeKind, TypedWord, WrittenSummand, joined};
use super::words::Cursor;
use crate::limits;
use crate::parse::source::{Mistake, Parsed, Span};

pub struct Parser<'a> {
    text: &'a str,
    dialect: TextDialect,
    field_words: &'a [TypedWord],
    /// How many summands all sums may have, and have had.
    budget: usize,
    spent: usize,
}

/// The reading of one run of tokens.
struct SumReader<'a, 'b> {
    parser: &'b mut Parser<'a>,
    cursor: Cursor<'b>,
    depth: usize,
    /// Whether the innermost bracket is a bar.
    is_in_modulus: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, dialect: TextDialect, field_words: &'a [TypedWord], budget: usize) -> Self {
        Self { text, dialect, field_words, budget, spent: 0 }
    }

    /// All of these tokens.
    pub fn sum(&mut self, tokens: &[Token]) -> Parsed<Vec<WrittenSummand>> {
        let cursor = Cursor { text: self.text, dialect: self.dialect, field_words: self.field_words, tokens, at: 0 };
        let mut reader = SumReader { parser: self, cursor, depth: 0, is_in_modulus: false };
        let sum = reader.sum()?;
        if reader.cursor.peek().is_some() { Err(reader.cursor.unexpected()) } else { Ok(sum) }
    }

    pub fn only_word(&mut self, tokens: &[Token]) -> Option<TypedWord> {
        only_factor(&self.sum(tokens).ok()?)?.word().cloned()
    }
}

pub fn only_factor(sum: &[WrittenSummand]) -> Option<&Node> {
    match sum {
        [WrittenSummand { is_negative: false, factors, .. }] if factors.len() == 1 => factors.first(),
        _ => None,
    }
}

fn as_sum(node: Node) -> Vec<WrittenSummand> {
    match node.kind {
        NodeKind::Bracket(sum) => sum,
        _ => vec![WrittenSummand { is_negative: false, span: node.span.clone(), factors: vec![node] }],
    }
}

impl SumReader<'_, '_> {
    fn sum(&mut self) -> Parsed<Vec<WrittenSummand>> {
        let mut sum = Vec::new();
        while sum.is_empty() || self.cursor.sees("+-") {
            let mut is_negative = false;
            while let Some(sign) = self.cursor.eat("+-") {
                is_negative ^= sign == '-' && !self.repeats_sign();
            }
            let factors = self.product()?;
            let span = factors.iter().fold(factors[0].span.clone(), |span, factor| joined(&span, &factor.span));
            self.parser.spent += 1;
            if self.parser.spent > self.parser.budget {
                return Err(Mistake::limit(
                    &span,
                    "there are too many summands",
                    format!("{} for this model", self.parser.budget),
                ));
            }
            sum.push(WrittenSummand { is_negative, factors, span });
            // `+ h.c. \dots`
            while sum.len() > 1 && self.cursor.eat("…").is_some() {}
        }
        Ok(sum)
    }

    /// Whether the last sign is one that some typography writes both before and after a line break.
    fn repeats_sign(&self) -> bool {
        let [.., before, own] = &self.cursor.tokens[..self.cursor.at] else { return false };
        let between = self.cursor.text.get(before.span().end..own.span().start).unwrap_or_default();
        let is_typeset = self.cursor.dialect == TextDialect::Latex || between.contains("\\\\");
        before.sign() == own.sign() && own.gap == Gap::Line && is_typeset
    }

    fn product(&mut self) -> Parsed<Vec<Node>> {
        let (start, mut factors) = (self.cursor.at, Vec::<Node>::new());
        if let Some(sign) = self.cursor.eat("⊕…") {
            let kind = if sign == '…' { NodeKind::Dots } else { NodeKind::Conjugate };
            return Ok(vec![Node { kind, span: self.cursor.since(start) }]);
        }
        loop {
            let from = self.cursor.at;
            let sign = if factors.is_empty() { None } else { self.cursor.eat("/*·×") };
            // A product that goes on in the next line has its sign twice.
            self.cursor.eat(if sign == Some('×') { "×" } else { "" });
            self.refuse_attached_number(factors.last().filter(|_| sign.is_none()))?;
            let Some(factor) = self.factor(sign.is_some() || factors.is_empty())? else {
                return if sign.is_some() || factors.is_empty() { Err(self.cursor.unexpected()) } else { Ok(factors) };
            };
            match sign {
                Some('/') => factors.push(self.divisor(factor, from)?),
                Some(sign) => factors
                    .extend([Node { kind: NodeKind::Times(sign), span: self.cursor.tokens[from].span() }, factor]),
                None => factors.push(factor),
            }
            if factors.len() > limits::TYPED_FACTORS {
                return Err(Mistake::limit(
                    &self.cursor.since(start),
                    "this product is too long; is a sign missing?",
                    format!("{} factors", limits::TYPED_FACTORS),
                ));
            }
        }
    }

    fn refuse_attached_number(&self, before: Option<&Node>) -> Parsed<()> {
        let is_number = matches!(self.cursor.attached(), Some(Lexeme::Digit(_)));
        match before.map(|node| &node.kind) {
            None | Some(NodeKind::Fraction(_) | NodeKind::Summation(_)) => Ok(()),
            _ if !is_number => Ok(()),
            _ => {
                let span = self.cursor.tokens[self.cursor.at].span();
                Err(Mistake::new(
                    &span,
                    "this number follows a factor directly",
                    "write ^ before a power, or * before a factor",
                ))
            }
        }
    }

    /// In `1/2√2`, the root may be below the line or beside it.
    fn divisor(&mut self, divisor: Node, from: usize) -> Parsed<Node> {
        if self
            .cursor
            .peek()
            .is_some_and(|next| next.is("√") && (next.gap == Gap::None || self.cursor.dialect == TextDialect::Latex))
        {
            let next = self.factor(true)?.map_or(0..0, |next| next.span);
            let [below, root] = [&divisor.span, &next].map(|span| &self.cursor.text[span.clone()]);
            let what = format!("this may divide by ({below} {root}), or divide by {below} and multiply by {root}");
            return Err(Mistake::new(&self.cursor.since(from), what, "add brackets"));
        }
        Ok(Node { kind: NodeKind::Divisor(Box::new(divisor)), span: self.cursor.since(from) })
    }

    /// With its scripts. A bar opens a modulus within another only where a factor `is_awaited`.
    fn factor(&mut self, is_awaited: bool) -> Parsed<Option<Node>> {
        let start = self.cursor.at;
        if self.cursor.sees("|") && self.is_in_modulus && !is_awaited {
            return Ok(None);
        }
        let Some(mut kind) = self.nested(|reader| reader.nucleus(false))? else { return Ok(None) };
        match &mut kind {
            NodeKind::Word(word) => self.cursor.finish_word(word)?,
            NodeKind::Summation(scripts) => **scripts = self.cursor.scripts(false)?,
            NodeKind::Derivative => _ = self.cursor.scripts(false)?,
            _ => {
                let (span, scripts) = (self.cursor.since(start), self.cursor.scripts(false)?);
                if !scripts.is_empty() {
                    kind = NodeKind::Scripted(Box::new(Node { kind, span }), Box::new(scripts));
                }
            }
        }
        Ok(Some(Node { kind, span: self.cursor.since(start) }))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > limits::NESTING {
            return Err(Mistake::limit(
                &self.cursor.since(self.cursor.at),
                "brackets are nested too deeply",
                limits::NESTING,
            ));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A factor without its scripts. An argument is one token or one group.
    fn nucleus(&mut self, is_argument: bool) -> Parsed<Option<NodeKind>> {
        let Some(&token) = self.cursor.peek() else { return Ok(None) };
        if let (true, Lexeme::Digit(digit)) = (is_argument, token.lexeme) {
            self.cursor.at += 1;
            return Ok(Some(NodeKind::Number((digit as i128 - '0' as i128).into())));
        }
        if let Some(number) = self.cursor.number()? {
            return Ok(Some(NodeKind::Number(number)));
        }
        if let Some(word) = self.cursor.word(is_argument) {
            return Ok(Some(self.word_or_root(word)?));
        }
        self.cursor.at += 1;
        Ok(Some(match token.lexeme {
            Lexeme::Accent(mark) => accented(mark, self.argument(true)?),
            Lexeme::Sign('{') if is_argument || self.cursor.dialect == TextDialect::Latex => {
                self.group(&token.span(), is_argument)?
            }
            Lexeme::Sign(opening @ ('(' | '[' | '{' | '⦃')) => self.bracket(opening, &token.span())?,
            Lexeme::Sign('|' | '⌊') => NodeKind::Modulus(self.enclosed("|⌋", &token.span())?),
            Lexeme::Sign(signs::FRACTION) => {
                NodeKind::Fraction([as_sum(self.argument(true)?), as_sum(self.argument(true)?)])
            }
            Lexeme::Sign('√') => NodeKind::Root(Box::new(self.argument(self.cursor.dialect == TextDialect::Latex)?)),
            Lexeme::Sign('∑') => NodeKind::Summation(Box::default()),
            Lexeme::Sign('∂') => NodeKind::Derivative,
            Lexeme::Sign(signs::CONJUGATE) => {
                return Err(Mistake::new(&token.span(), "H.c. stands in a product", "put a + before it"));
            }
            _ => {
                self.cursor.at -= 1;
                return Ok(None);
            }
        }))
    }

    fn word_or_root(&mut self, word: TypedWord) -> Parsed<NodeKind> {
        match word.is(&["sqrt", "Sqrt"]) && word.is_bare() {
            true => Ok(NodeKind::Root(Box::new(self.argument(false)?))),
            false => Ok(NodeKind::Word(Box::new(word))),
        }
    }

    fn argument(&mut self, is_one_token: bool) -> Parsed<Node> {
        let start = self.cursor.at;
        let kind = self.nested(|reader| reader.nucleus(is_one_token))?.ok_or_else(|| self.cursor.unexpected())?;
        Ok(Node { kind, span: self.cursor.since(start) })
    }

    fn inner_sum(&mut self, is_in_modulus: bool) -> Parsed<Vec<WrittenSummand>> {
        let outer = std::mem::replace(&mut self.is_in_modulus, is_in_modulus);
        let sum = self.sum();
        self.is_in_modulus = outer;
        sum
    }

    fn enclosed(&mut self, closing: &str, opening: &Span) -> Parsed<Vec<WrittenSummand>> {
        let sum = self.inner_sum(closing.contains('|'))?;
        self.close(closing, opening).map(|()| sum)
    }

    fn close(&mut self, closing: &str, opening: &Span) -> Parsed<()> {
        match self.cursor.eat(closing) {
            Some(_) => Ok(()),
            None if self.cursor.peek().is_some_and(|token| !token.is(")]}⦄⌋¶")) => Err(self.cursor.unexpected()),
            None => {
                let shown = closing.replace('⦄', "\\}").replace('⌋', "");
                Err(Mistake::new(opening, "this bracket is not closed", format!("add {shown}")))
            }
        }
    }

    fn bracket(&mut self, opening: char, span: &Span) -> Parsed<NodeKind> {
        let closing = [('(', ")"), ('[', "]"), ('{', "}")]
            .into_iter()
            .find(|(own, _)| *own == opening)
            .map_or("⦄", |(_, closing)| closing);
        let first = self.inner_sum(false)?;
        match self.cursor.eat(",") {
            Some(_) if self.cursor.sees(closing) => self.close(closing, span).map(|()| NodeKind::Bracket(first)),
            Some(_) => Ok(NodeKind::Pair(opening, [first, self.arguments(closing, span)?])),
            None => self.close(closing, span).map(|()| NodeKind::Bracket(first)),
        }
    }

    /// The second of a pair. Only the arguments of `V(H, S, T)` go on, and those are not read.
    fn arguments(&mut self, closing: &str, span: &Span) -> Parsed<Vec<WrittenSummand>> {
        let mut second = self.inner_sum(false)?;
        while self.cursor.eat(",").is_some() {
            second = self.inner_sum(false).map(|_| Vec::new())?;
        }
        self.close(closing, span).map(|()| second)
    }

    /// Braces that are not printed. They hold an argument, a fraction, or the one factor that a script is on.
    fn group(&mut self, opening: &Span, is_argument: bool) -> Parsed<NodeKind> {
        let sum = self.inner_sum(false)?;
        if self.cursor.eat("÷").is_some() {
            return Ok(NodeKind::Fraction([sum, self.enclosed("}", opening)?]));
        }
        self.close("}", opening)?;
        match only_factor(&sum) {
            Some(only) if !is_argument || !matches!(only.kind, NodeKind::Bracket(_)) => Ok(only.kind.clone()),
            _ if is_argument => Ok(NodeKind::Bracket(sum)),
            _ => {
                let what = "braces are not printed, so the script after them may be that of their last factor or of all of them";
                Err(Mistake::new(
                    &joined(opening, &self.cursor.since(self.cursor.at - 1)),
                    what,
                    "write round brackets, or remove the braces",
                ))
            }
        }
    }
}

fn accented(mark: char, node: Node) -> NodeKind {
    match node.kind {
        NodeKind::Word(mut word) => {
            word.accents.push(if mark == '\u{305}' { '\u{304}' } else { mark });
            NodeKind::Word(word)
        }
        _ => NodeKind::Accented(mark, Box::new(node)),
    }
}
