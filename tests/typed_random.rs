//! Random potentials in random bases and spellings: the dictionary of `--check` against explicit matrices.

use std::collections::BTreeMap;

use itertools::Itertools;
use rand::Rng;
use rand::seq::SliceRandom;
use regex::Regex;

use crate::support::dictionary::{adjoint, product, trace, translated};
use crate::support::random::{Random, pick, scaled, seeded};
use crate::support::run::{Case, whole};
use crate::support::tensor::{C, Tensor, close};
use crate::support::theory::{Point, Theory};

const FIELDS: &str = "ScalarField('Φ', 2, 1), ScalarField('Δ', 3, 2), ScalarField('Σ', 3, 0, z2=1)";
/// Each with its LaTeX, its hypercharge and whether it is odd.
const MULTIPLETS: [(&str, &str, i32, bool); 4] =
    [("H", "H", 1, false), ("Φ", r"\Phi", 1, true), ("Δ", r"\Delta", 2, true), ("Σ", r"\Sigma", 0, false)];
/// The field and whether it is conjugated: for a doublet by a tilde, and for a triplet by a dagger.
type Multiplet = (usize, bool);

#[derive(Clone, Debug)]
enum Block {
    /// A† M … B
    Chain(Multiplet, Vec<Multiplet>, Multiplet),
    Trace(Vec<Multiplet>),
    /// (A† σ B)·(C† σ D)
    Currents([Multiplet; 4]),
}

/// A coupling times `factor` times the blocks, with the H.c.
#[derive(Clone, Debug)]
struct Term {
    blocks: Vec<Block>,
    factor: (C, &'static str),
}

fn pauli(k: usize) -> Tensor {
    let (o, l, i) = (C::ZERO, C::ONE, C::I);
    Tensor { shape: vec![2, 2], data: [[o, l, l, o], [o, -i, i, o], [l, o, o, -l]][k].into() }
}

fn matrix(theory: &Theory, point: &Point, (field, is_conjugated): Multiplet) -> Tensor {
    let (own, epsilon) = (&point[theory.index(MULTIPLETS[field].0)], Tensor::epsilon(2));
    let own = Tensor { shape: vec![2, own.data.len() / 2], ..own.clone() };
    match (field < 2, is_conjugated) {
        (true, false) => own,
        (true, true) => product(&[&epsilon, &own.conjugated(true)]),
        (false, false) => product(&[&own, &adjoint(&epsilon)]),
        (false, true) => adjoint(&product(&[&own, &adjoint(&epsilon)])),
    }
}

impl Block {
    fn random(random: &mut Random) -> Self {
        let (kind, length) = (random.random_range(0..7), random.random_range(0..3));
        let mut multiplet = |first: usize| (first + random.random_range(0..2), random.random_bool(0.4));
        match kind {
            0..4 => Self::Chain(multiplet(0), (0..length).map(|_| multiplet(2)).collect(), multiplet(0)),
            4..6 => Self::Trace((0..length + 2).map(|_| multiplet(2)).collect()),
            _ => Self::Currents([(); 4].map(|()| multiplet(0))),
        }
    }

    /// A row counts as conjugated once more.
    fn multiplets(&self) -> Vec<Multiplet> {
        let row = |(field, is_conjugated): Multiplet| (field, !is_conjugated);
        match self {
            Self::Chain(a, between, b) => [&[row(*a), *b], between.as_slice()].concat(),
            Self::Trace(all) => all.clone(),
            &Self::Currents([a, b, c, d]) => vec![row(a), b, row(c), d],
        }
    }

    fn value(&self, theory: &Theory, point: &Point) -> C {
        let own = |multiplet: &Multiplet| matrix(theory, point, *multiplet);
        let chain = |a, between: Vec<Tensor>, b| {
            trace(&[vec![adjoint(&own(a))], between, vec![own(b)]].concat().iter().collect_vec())
        };
        match self {
            Self::Chain(a, between, b) => chain(a, between.iter().map(own).collect(), b),
            Self::Trace(all) => trace(&all.iter().map(own).collect_vec().iter().collect_vec()),
            Self::Currents([a, b, c, d]) => {
                (0..3).map(|k| chain(a, vec![pauli(k)], b) * chain(c, vec![pauli(k)], d)).sum()
            }
        }
    }
}

/// Writes one term, with letters of its own for each index.
struct Speller<'a> {
    random: &'a mut Random,
    letters: Vec<char>,
}

impl Speller<'_> {
    fn choose<const N: usize>(&mut self, ways: [String; N]) -> String {
        ways[self.random.random_range(0..N)].clone()
    }

    fn dagger(&mut self) -> &'static str {
        pick(self.random, &[r"^\dagger ", r"^{\dagger}", r"^{\dag}", "† "])
    }

    fn column(&mut self, (field, has_tilde): Multiplet) -> String {
        let name = MULTIPLETS[field].1;
        match has_tilde {
            true => self.choose([
                format!(r"\tilde {name} "),
                format!(r"\widetilde{{{name}}}"),
                format!(r"(i\sigma_2 {name}^*)"),
            ]),
            false => self.choose([format!("{name} "), format!(r"\boldsymbol{{{name}}}")]),
        }
    }

    fn row(&mut self, (field, has_tilde): Multiplet) -> String {
        let (name, dagger) = (MULTIPLETS[field].1, self.dagger());
        match has_tilde {
            true => self.choose([format!(r"\tilde{{{name}}}{dagger}"), format!(r"(-1) {name}^T i\tau_2 ")]),
            false => format!("{name}{dagger}"),
        }
    }

    fn triplet(&mut self, (field, has_dagger): Multiplet) -> String {
        let (name, dagger, star) = (MULTIPLETS[field].1, self.dagger(), if has_dagger { "*" } else { "" });
        if self.random.random_bool(0.25) {
            let index = self.letters.pop().unwrap();
            return format!(r"\frac{{\sigma^{index} {name}^{{{index}{star}}}}}{{\sqrt2}}");
        }
        format!("{name}{}", if has_dagger { dagger } else { " " })
    }

    fn traced(&mut self, inside: String) -> String {
        self.choose([
            format!(r"\mathrm{{Tr}}\left({inside}\right)"),
            format!(r"{{\rm tr}}[{inside}]"),
            format!(r"\trace{{{inside}}}"),
        ])
    }

    fn bracketed(&mut self, inside: String) -> String {
        self.choose([format!("({inside})"), format!(r"\left( {inside} \right)"), format!(r"\big[{inside}\big]")])
    }

    /// With every index written out, and the factors in any order.
    fn indexed(&mut self, a: Multiplet, between: &[Multiplet], b: Multiplet) -> String {
        let (mut factors, open) = (Vec::new(), self.letters.split_off(self.letters.len() - between.len() - 1));
        for ((field, has_tilde), index, is_row) in [(a, open[0], true), (b, open[between.len()], false)] {
            let (name, star) = (MULTIPLETS[field].1, if is_row == has_tilde { "" } else { "^*" });
            let own = if has_tilde { self.letters.pop().unwrap() } else { index };
            factors.push(format!("{name}_{own}{star}"));
            factors.extend(has_tilde.then(|| format!(r"\epsilon_{{{index}{own}}}")));
        }
        for (&(field, has_dagger), (row, column)) in between.iter().zip(open.iter().tuple_windows()) {
            let (index, star) = (self.letters.pop().unwrap(), if has_dagger { "*" } else { "" });
            factors.push(format!(
                r"\sigma^{index}_{{{row}{column}}} \frac1{{\sqrt{{2}}}} {}^{{{index}{star}}}",
                MULTIPLETS[field].1
            ));
        }
        factors.shuffle(self.random);
        factors.join(" ")
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Chain(a, between, b) if self.random.random_bool(0.3) => self.indexed(*a, between, *b),
            Block::Chain(a, between, b) => {
                let (row, column) = (self.row(*a), self.column(*b));
                let between = between.iter().map(|&own| self.triplet(own)).join(r"\,");
                match !a.1 && self.random.random_bool(0.3) {
                    true => self.traced(format!("{between} {column} {row}")),
                    false => self.bracketed(format!("{row} {between} {column}")),
                }
            }
            Block::Trace(all) => {
                let mut all = all.iter().map(|&own| self.triplet(own)).collect_vec();
                all.rotate_left(self.random.random_range(0..2));
                self.traced(all.join(" "))
            }
            &Block::Currents([a, b, c, d]) => {
                let index = self.letters.pop().unwrap();
                let (first, second) = pick(self.random, &[(r"\sigma", r"\sigma"), (r"\tau", "2 T")]);
                let (a, b, c, d) = (self.row(a), self.column(b), self.row(c), self.column(d));
                format!("({a} {first}^{index} {b}) ({c} {second}^{index} {d})")
            }
        }
    }
}

impl Term {
    fn random(random: &mut Random) -> Self {
        let factors = [
            (C::ONE, ""),
            (C::I, "i"),
            (0.5.into(), r"\frac12"),
            (C::I * 0.75, r"{3 i \over 4}"),
            ((1.0 / 6.0).into(), r"\tfrac{1}{3!}"),
            (2.0.into(), r"\sqrt{4}"),
        ];
        loop {
            let blocks = (0..random.random_range(1..3)).map(|_| Block::random(random)).collect();
            let term = Self { blocks, factor: pick(random, &factors) };
            let all = term.blocks.iter().flat_map(Block::multiplets).collect_vec();
            let is_even = all.iter().filter(|own| MULTIPLETS[own.0].3).count() % 2 == 0;
            if all.len() <= 4 && is_even && term.hypercharge() == 0 && all.iter().any(|own| own.0 > 0) {
                return term;
            }
        }
    }

    fn hypercharge(&self) -> i32 {
        let all = self.blocks.iter().flat_map(Block::multiplets);
        all.map(|(field, is_conjugated)| MULTIPLETS[field].2 * if is_conjugated { -1 } else { 1 }).sum()
    }

    fn value(&self, theory: &Theory, point: &Point) -> f64 {
        2.0 * (self.factor.0 * self.blocks.iter().map(|block| block.value(theory, point)).product::<C>()).re
    }

    fn spelled(&self, number: usize, random: &mut Random) -> String {
        let mut speller = Speller { random, letters: "abgjklmnpqrsuvwxyz".chars().collect() };
        let blocks = self.blocks.iter().map(|block| speller.block(block)).join(" ");
        let conjugate = pick(random, &[r"\text{h.c.}", r"{\rm H.c.}", r"\mathrm{c.c.}", r"\hc"]);
        format!(r"\kappa_{{{}}} \left[ {} {blocks} + {conjugate} \right]", number + 10, self.factor.1)
    }
}

struct Setting {
    case: Case,
    theory: Theory,
    random: Random,
}

impl Setting {
    fn new(seed: u64) -> Self {
        let case = Case::new(FIELDS);
        Self { theory: Theory::new(case.json("")), case, random: seeded(seed) }
    }

    /// Random terms, each independent of those before it by its values at many points.
    fn basis(&mut self) -> Vec<Term> {
        let count: usize = self.theory.terms().iter().map(|term| whole(&term["real_parameters"])).sum();
        let points = (0..count + 10).map(|_| self.theory.point(&mut self.random)).collect_vec();
        let (mut terms, mut units) = (Vec::new(), Vec::<Tensor>::new());
        for _ in 0..20_000 {
            let term = Term::random(&mut self.random);
            let values = Tensor::vector(points.iter().map(|point| term.value(&self.theory, point).into()).collect());
            let rest = units.iter().fold(values, |rest, unit| unit.times(-unit.dot(&rest)).plus(&rest));
            if rest.norm_squared() > 1e-10 {
                units.push(rest.times(rest.norm_squared().sqrt().recip()));
                terms.push(term);
            }
            if terms.len() == count {
                return terms;
            }
        }
        panic!("only {} of {count} terms were found", terms.len());
    }

    fn paper(&mut self, terms: &[Term]) -> String {
        let mut lines = terms.iter().enumerate().map(|(k, term)| term.spelled(k, &mut self.random));
        let macros = r"\newcommand{\trace}[1]{\operatorname{Tr}\big(#1\big)} \def\hc{\mbox{h.c.}}";
        format!("{macros}\n\\begin{{align}}\nV &= {} \\,.\n\\end{{align}}", lines.join(" \\nonumber \\\\\n &+ "))
    }

    /// Whether the dictionary for the `written` terms gives the potential of the `meant` ones.
    fn translates(&mut self, written: &[Term], meant: &[Term]) -> bool {
        let (paper, point) = (self.paper(written), self.theory.point(&mut self.random));
        let run = self.case.check(&paper);
        assert_eq!(run.code, 0, "{paper}\n{run}");
        let couplings = meant.iter().map(|_| self.random.random_range(0.5..1.5)).collect_vec();
        let named: BTreeMap<_, _> =
            (10..).zip(&couplings).map(|(k, x)| (format!("κ_{{{k}}}"), Tensor::scalar(x.into()))).collect();
        let expected: f64 = meant.iter().zip(&couplings).map(|(term, x)| x * term.value(&self.theory, &point)).sum();
        close(translated(&self.theory, &run.out, &named, &point), expected.into())
    }
}

#[test]
fn any_basis_in_any_spelling_has_the_right_dictionary() {
    let mut setting = Setting::new(40);
    for _ in 0..scaled(12) {
        let basis = setting.basis();
        for _ in 0..4 {
            assert!(setting.translates(&basis, &basis), "{basis:?}");
        }
    }
}

#[test]
fn a_spoiled_sign_index_or_dagger_shows() {
    let (mut setting, epsilon) = (Setting::new(41), Regex::new(r"\\epsilon_\{(.)(.)\}").unwrap());
    for _ in 0..scaled(6) {
        let basis = setting.basis();
        let place = setting.random.random_range(0..basis.len());

        let mut with_sign = basis.clone();
        with_sign[place].factor = if basis[place].factor.0.im == 0.0 { (-C::ONE, "-") } else { (-C::I, "-i") };
        assert!(setting.translates(&with_sign, &with_sign) && !setting.translates(&with_sign, &basis));

        let paper = setting.paper(&basis);
        let exchanged = epsilon.replace(&paper, r"\epsilon_{$2$1}");
        let [before, after] = [paper.as_str(), &exchanged].map(|paper| setting.case.check(paper).ok());
        assert!(paper == exchanged || before != after, "{paper}");

        let mut with_dagger = basis.clone();
        let chain = with_dagger.iter_mut().flat_map(|term| &mut term.blocks).find_map(|block| match block {
            Block::Chain(_, _, column) => Some(column),
            _ => None,
        });
        chain.unwrap().1 ^= true;
        let paper = setting.paper(&with_dagger);
        let run = setting.case.check(paper);
        assert!(run.code == 1 && run.out.contains("breaks U(1)_Y") && run.out.contains("missing"), "{run}");
    }
}
