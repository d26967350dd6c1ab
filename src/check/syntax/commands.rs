//! What each LaTeX command is to a formula.

use super::tokens::Lexeme;
use crate::model::alphabet::{accent_named, greek_named};

/// The signs that stand for what has no character of its own.
pub mod signs {
    /// The end of a formula: punctuation, or the edge of an environment.
    pub const STOP: char = '¶';
    pub const CONJUGATE: char = '⊕';
    pub const FRACTION: char = '⁄';
    pub const OVER: char = '÷';
    /// `\{` and `\}`.
    pub const CURLY: [char; 2] = ['⦃', '⦄'];
    /// Bars that are known to open and to close.
    pub const BARS: [char; 2] = ['⌊', '⌋'];
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    /// It stands for this.
    Is(Lexeme),
    /// It stands for these letters or signs.
    Spells(&'static str),
    /// It does not change the meaning. So many arguments go with it.
    Layout(usize),
    Space,
    LineBreak,
    /// `\left`, `\right` and their kin, with the bar that a `|` after them is.
    Size(char),
    /// A font whose letters are other symbols. The code point is that of its A.
    Alphabet(u32),
    /// Feynman's slash, on a derivative.
    Slash,
    /// Its label is dropped.
    Brace,
    /// Its argument stands between bars.
    Modulus,
    Environment,
    Unknown,
}

const LAYOUT: &str = "nonumber notag nn displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits middle noindent \
    raggedright centering allowbreak allowdisplaybreaks displaybreak relax protect ensuremath mathop mathord mathbin mathrel rm bf \
    it sf tt sl sc boldmath unboldmath mathrm text textrm mbox hbox mathbf boldsymbol bm pmb mathit mathsf mathtt mathnormal \
    operatorname textbf textit textsf texttt textup textnormal textsc emph boxed lefteqn smash xspace small footnotesize \
    scriptsize tiny normalsize large Large medskip smallskip bigskip par mathstrut strut overleftrightarrow overleftarrow eqalign ! /";
const WITH_ARGUMENT: &str = "label tag hspace vspace mspace phantom hphantom vphantom color textcolor documentclass usepackage \
    section subsection subsubsection paragraph intertext cite ref eqref footnote";
const SPACES: &str = ", ; : > \n quad qquad enspace thinspace hfill negthinspace";
const SIZES: &str = "big Big bigg Bigg bigm Bigm biggm Biggm";
/// The environments of displayed formulas, those within them, and those around them.
pub const DISPLAYS: &str =
    "equation align alignat flalign eqnarray gather multline displaymath math dmath IEEEeqnarray";
pub const INNER: &str = "split aligned alignedat gathered multlined array";
pub const OUTER: &str = "document subequations widetext center";

pub fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|own| own == name)
}

pub fn effect(name: &str) -> Effect {
    if let Some(letter) = greek_named(name).or_else(|| greek_named(name.strip_prefix("up")?)) {
        return Effect::Is(Lexeme::Letter(letter));
    }
    if let Some(mark) = accent_named(if name == "overrightarrow" { "vec" } else { name }) {
        return Effect::Is(Lexeme::Accent(mark));
    }
    if let Some(sign) = sign(name) {
        return Effect::Is(Lexeme::Sign(sign));
    }
    match name {
        "Tr" | "tr" => Effect::Spells("Tr"),
        "det" | "Det" => Effect::Spells("det"),
        "Re" => Effect::Spells("Re"),
        "Im" => Effect::Spells("Im"),
        "Box" | "square" => Effect::Spells("∂∂"),
        "imath" => Effect::Spells("i"),
        "top" | "intercal" => Effect::Spells("T"),
        "\\" | "cr" | "newline" => Effect::LineBreak,
        "left" | "bigl" | "Bigl" | "biggl" | "Biggl" => Effect::Size(signs::BARS[0]),
        "right" | "bigr" | "Bigr" | "biggr" | "Biggr" => Effect::Size(signs::BARS[1]),
        "mathcal" | "cal" | "mathscr" => Effect::Alphabet(0x1D4D0),
        "mathbb" | "mathds" => Effect::Alphabet(0x1D538),
        "mathfrak" => Effect::Alphabet(0x1D56C),
        "slashed" | "not" | "cancel" | "slash" => Effect::Slash,
        "underbrace" | "overbrace" => Effect::Brace,
        "abs" | "norm" => Effect::Modulus,
        "begin" | "end" => Effect::Environment,
        " " => Effect::Space,
        _ if is_among(SPACES, name) => Effect::Space,
        _ if is_among(SIZES, name) => Effect::Size('|'),
        _ if is_among(LAYOUT, name) => Effect::Layout(0),
        _ if is_among(WITH_ARGUMENT, name) => Effect::Layout(1),
        _ => Effect::Unknown,
    }
}

fn sign(name: &str) -> Option<char> {
    Some(match name {
        "dagger" | "dag" => '†',
        "ast" | "star" => '∗',
        "prime" => '\'',
        "cdot" => '·',
        "times" => '×',
        "supset" | "supseteq" | "ni" | "equiv" | "coloneqq" => '=',
        "in" => '∈',
        "pm" => '±',
        "le" | "leq" => '≤',
        "ne" | "neq" => '≠',
        "dots" | "ldots" | "cdots" | "dotsb" | "hdots" => '…',
        "sum" => '∑',
        "partial" => '∂',
        "sqrt" => '√',
        "hc" => signs::CONJUGATE,
        "frac" | "tfrac" | "dfrac" | "nicefrac" | "sfrac" => signs::FRACTION,
        "over" => signs::OVER,
        "{" | "lbrace" => signs::CURLY[0],
        "}" | "rbrace" => signs::CURLY[1],
        "lbrack" => '[',
        "rbrack" => ']',
        "|" | "vert" | "Vert" | "mid" => '|',
        "lvert" | "lVert" => signs::BARS[0],
        "rvert" | "rVert" => signs::BARS[1],
        "[" | "]" | "(" | ")" => signs::STOP,
        _ => return None,
    })
}
