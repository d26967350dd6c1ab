//! The parts of a written product.

use smallvec::SmallVec;

use crate::model::Product;

/// A written gauge index. Labels count from 0 within each group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Index {
    pub group: usize,
    pub label: usize,
    pub upper: bool,
}

/// A factor. In each group it has either all of its indices or none.
#[derive(Clone, Debug)]
pub struct Word {
    pub place: usize,
    pub indices: Vec<Index>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bracket {
    None,
    Round,
    Trace,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub bracket: Bracket,
    pub words: SmallVec<[Word; 4]>,
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The indices of each explicit ε.
    pub epsilons: Vec<Vec<Index>>,
    pub blocks: Vec<Block>,
}

/// A layout from left to right, with repetitions turned into powers.
#[derive(Clone, Debug)]
pub enum Piece {
    Epsilon(Vec<Index>),
    Open { trace: bool },
    Word { word: Word, power: usize },
    Close { power: usize },
}

impl Layout {
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.blocks.iter().flat_map(|block| &block.words)
    }

    pub fn pieces(&self, product: Product) -> Vec<Piece> {
        // Fermions are written out, as in the paper, and so is whatever has an index.
        let same = |a: &Word, b: &Word| {
            let field = product.field(a.place);
            product.factors[a.place] == product.factors[b.place]
                && !field.is_fermion()
                && field.generations == 1
                && a.indices.is_empty()
                && b.indices.is_empty()
        };
        let same_block = |a: &Block, b: &Block| {
            a.bracket == b.bracket
                && a.words.len() == b.words.len()
                && a.words.iter().zip(&b.words).all(|(a, b)| same(a, b))
        };
        let mut pieces: Vec<_> = self.epsilons.iter().cloned().map(Piece::Epsilon).collect();
        for equal in self.blocks.chunk_by(same_block) {
            let (bracket, words) = (equal[0].bracket, &equal[0].words);
            let enclosed = bracket == Bracket::Trace || (bracket == Bracket::Round && self.blocks.len() > 1);
            pieces.extend(enclosed.then_some(Piece::Open { trace: bracket == Bracket::Trace }));
            // `(X X)` shows that the bracket contracts the two, which `(X²)` would not.
            let pair = enclosed && bracket == Bracket::Round && words.len() == 2;
            pieces.extend(
                words
                    .chunk_by(|a, b| !pair && same(a, b))
                    .map(|run| Piece::Word { word: run[0].clone(), power: run.len() }),
            );
            pieces.extend(enclosed.then_some(Piece::Close { power: equal.len() }));
        }
        pieces
    }
}
