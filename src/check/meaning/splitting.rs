//! Letters in a row that are several symbols.

use super::vocabulary::{PAULIS, Vocabulary};
use crate::check::syntax::{Node, NodeKind, TextDialect, TypedWord, joined};
use crate::model::alphabet::greek_named;

pub const FUNCTIONS: [&str; 8] = ["Tr", "tr", "TR", "det", "Det", "Re", "Im", "trace"];
/// A longer run of letters is a word.
const MOST_LETTERS: usize = 24;

/// The factors of a product, with a node for each symbol.
pub fn split(vocabulary: &Vocabulary, dialect: TextDialect, factors: &[Node], term: &[Node]) -> Option<Vec<Node>> {
    let splitter = Splitter { vocabulary, dialect, term };
    let pieces: Vec<_> = factors.iter().map(|node| splitter.pieces(node)).collect();
    let may_join =
        dialect == TextDialect::Latex && factors.windows(2).any(|pair| splitter.joined(&pair[0], &pair[1]).is_some());
    (may_join || pieces.iter().any(Option::is_some)).then(|| {
        let mut all = Vec::<Node>::new();
        for (node, pieces) in factors.iter().zip(pieces) {
            match all.last().and_then(|last| splitter.joined(last, node)).filter(|_| may_join) {
                Some(whole) => all.last_mut().into_iter().for_each(|last| *last = whole.clone()),
                None => all.extend(pieces.unwrap_or_else(|| vec![node.clone()])),
            }
        }
        all
    })
}

struct Splitter<'a> {
    vocabulary: &'a Vocabulary<'a>,
    dialect: TextDialect,
    term: &'a [Node],
}

impl Splitter<'_> {
    fn is_name(&self, word: &TypedWord) -> bool {
        !matches!(self.vocabulary.named(word, &(0..0), self.term), Ok(None))
    }

    /// LaTeX needs a space in a symbol such as `\psi L`.
    fn joined(&self, first: &Node, second: &Node) -> Option<Node> {
        let (head, tail) = (first.word().filter(|word| word.is_bare() && !word.base.is_ascii())?, second.word()?);
        let word = TypedWord { base: format!("{}{}", head.base, tail.base), ..tail.clone() };
        self.is_name(&word)
            .then(|| Node { kind: NodeKind::Word(Box::new(word)), span: joined(&first.span, &second.span) })
    }

    /// `None` if it is one symbol.
    fn pieces(&self, node: &Node) -> Option<Vec<Node>> {
        let word = node.word().filter(|word| {
            (2..=MOST_LETTERS).contains(&word.base.chars().count()) && !word.base.starts_with(['\\', '"'])
        })?;
        let is_whole =
            word.is(&FUNCTIONS) || word.is(&["const", "coupling", "eps"]) || greek_named(&word.base).is_some();
        if is_whole || self.is_name(word) || self.vocabulary.is_declared_coupling(word) {
            return None;
        }
        let words =
            if self.dialect == TextDialect::Latex { self.letter_by_letter(word)? } else { self.plain_pieces(word)? };
        Some(
            words
                .into_iter()
                .map(|word| Node { kind: NodeKind::Word(Box::new(word)), span: node.span.clone() })
                .collect(),
        )
    }

    /// The longest known names, and single letters. Four small Latin letters in a row are a word, and no product.
    fn letter_by_letter(&self, word: &TypedWord) -> Option<Vec<TypedWord>> {
        if word.base.as_bytes().windows(4).any(|letters| letters.iter().all(u8::is_ascii_lowercase)) {
            return self.plain_pieces(word);
        }
        let (mut words, mut rest) = (Vec::new(), word.base.as_str());
        loop {
            let is_known = |head: &str| FUNCTIONS.contains(&head) || self.vocabulary.lexicon.has_base(head);
            let letters = ends(rest).rev().find(|&end| is_known(&rest[..end])).or(ends(rest).next())?;
            let length = letters + rest[letters..].bytes().take_while(u8::is_ascii_digit).count();
            if length == rest.len() {
                words.push(TypedWord { base: rest.into(), ..word.clone() });
                return Some(words);
            }
            words.push(TypedWord::new(&rest[..length]));
            rest = &rest[length..];
        }
    }

    /// Fields alone, perhaps after `Tr`, or after a coupling that could not have the dagger. Or else `iσ2`.
    fn plain_pieces(&self, word: &TypedWord) -> Option<Vec<TypedWord>> {
        if let Some(pauli) = word.base.strip_prefix('i').filter(|rest| PAULIS.contains(rest)) {
            return Some(vec![TypedWord::new("i"), TypedWord { base: pauli.into(), ..word.clone() }]);
        }
        let is_daggered = word.scripts.upper.starts_with('†') && word.scripts.generations.is_empty();
        let heads = [0]
            .into_iter()
            .chain(ends(&word.base).filter(|&end| is_daggered || ["Tr", "tr"].contains(&&word.base[..end])));
        heads.into_iter().find_map(|end| {
            let fields = self.fields(word, end, &mut 32)?;
            Some((end > 0).then(|| TypedWord::new(&word.base[..end])).into_iter().chain(fields).collect())
        })
    }

    /// The letters from `start` on as fields. `tries` bounds the search.
    fn fields(&self, word: &TypedWord, start: usize, tries: &mut usize) -> Option<Vec<TypedWord>> {
        let rest = &word.base[start..];
        let last = TypedWord { base: rest.into(), ..word.clone() };
        if self.is_name(&last) {
            return Some(vec![last]);
        }
        ends(rest).rev().skip(1).find_map(|end| {
            let head = Some(TypedWord::new(&rest[..end])).filter(|head| self.is_name(head))?;
            *tries = tries.checked_sub(1)?;
            Some([head].into_iter().chain(self.fields(word, start + end, tries)?).collect())
        })
    }
}

/// Where each character ends.
fn ends(text: &str) -> impl DoubleEndedIterator<Item = usize> {
    text.char_indices().map(|(at, c)| at + c.len_utf8())
}
