//! Puts the terms of all sectors in order, and names their couplings.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::select::{Basis, basis};
use super::space::trace;
use super::term::{Coupling, Discarded, Term, Written};
use crate::enumerate::{Kind, Sector, Shapes};
use crate::error::{Error, Result};
use crate::group::character::Characters;
use crate::group::permutation::Permutation;
use crate::limits;
use crate::model::{Factor, Model, standard};
use crate::notation::{Piece, Precedence};

#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub kept: Vec<Term>,
    pub discarded: Vec<Discarded>,
}

/// Proves each shape once. `progress` hears how many shapes are done, and how many there are.
pub fn terms(
    model: &Model,
    sectors: &[Sector],
    with_discarded: bool,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Terms> {
    let (shapes, mut numbers, mut examples) = (Shapes::new(model), FxHashMap::default(), Vec::new());
    let mut number = |sector: &Sector| {
        let number = *numbers.entry(shapes.of(sector)).or_insert(examples.len());
        if number == examples.len() {
            examples.push((*sector, 0));
        }
        examples[number].1 += 1;
        number as u32
    };
    let shape_of: Vec<u32> = sectors.iter().map(&mut number).collect();

    let (mut characters, mut bases, mut count) = (Characters::default(), Vec::new(), 0);
    refuse_long_proof(model, &examples, &mut characters)?;
    for (example, copies) in &examples {
        progress(bases.len(), examples.len());
        let basis = basis(example.product(model), &mut characters, with_discarded)?;
        count += copies * (basis.kept.len() + basis.discarded.len());
        if count > limits::TERMS {
            return Err(Error::Limit(format!("{} has too many terms; the limit is {}", model.title(), limits::TERMS)));
        }
        bases.push(basis);
    }
    progress(bases.len(), examples.len());

    let basis_of = |sector: usize| &bases[shape_of[sector] as usize];
    let kept = sorted(model, sectors, |sector| {
        let Basis { kept, ordered, .. } = basis_of(sector);
        (0..kept.len()).map(move |k| &kept[if *ordered { 0 } else { k }].written)
    });
    let term = |(sector, k): (usize, usize)| Term {
        sector: sectors[sector],
        template: basis_of(sector).kept[k].clone(),
        coupling: Coupling::Mass { primes: 0 },
    };
    let mut kept: Vec<_> = kept.map(term).collect();
    name_couplings(model, &mut kept);

    let discarded = sorted(model, sectors, |sector| basis_of(sector).discarded.iter().map(|(written, _)| written));
    let discarded = discarded.map(|(sector, k)| {
        let (written, parts) = &basis_of(sector).discarded[k];
        let identity = parts.iter().map(|part| (*part, basis_of(sector).kept[part.term].clone())).collect();
        Discarded { sector: sectors[sector], written: written.clone(), identity }
    });
    Ok(Terms { kept, discarded: discarded.collect() })
}

/// Counting is quick, and tells how much there is to select.
fn refuse_long_proof(model: &Model, examples: &[(Sector, usize)], characters: &mut Characters) -> Result<()> {
    let refusal = |limit: usize, what: &str| {
        Error::Limit(format!("{} has too many different kinds of term; the limit is {limit} {what}", model.title()))
    };
    if examples.len() > limits::SHAPES {
        return Err(refusal(limits::SHAPES, "shapes"));
    }
    let mut total = 0usize;
    for product in examples.iter().map(|(sector, _)| sector.product(model)) {
        let singlets = product.groups().map(|group| trace(product, Permutation::IDENTITY, group, characters) as usize);
        total = total.saturating_add(singlets.fold(1, usize::saturating_mul));
        if total > limits::PROVED_INVARIANTS {
            return Err(refusal(limits::PROVED_INVARIANTS, "invariants to prove"));
        }
    }
    Ok(())
}

/// The Standard Model's own terms, as far as the model's symmetries allow them.
pub fn standard_terms(model: &Model) -> Result<Vec<Term>> {
    let higgs = [true, false, true, false].map(|conjugated| Factor::new(standard::HIGGS, conjugated));
    let potential = [(Coupling::Mass { primes: 0 }, &higgs[..2]), (Coupling::HiggsQuartic, &higgs[..])];
    let yukawas = standard::YUKAWAS.iter().map(|(letter, factors)| (Coupling::StandardYukawa(*letter), &factors[..]));
    let (mut characters, mut terms) = (Characters::default(), Vec::new());
    for (coupling, factors) in potential.into_iter().chain(yukawas) {
        if model.violated_charges(factors).is_empty() {
            let (sector, _) = Sector::of(model, factors);
            let kept = basis(sector.product(model), &mut characters, false)?.kept;
            terms.extend(kept.into_iter().map(|template| Term { sector, template, coupling }));
        }
    }
    Ok(terms)
}

/// The linear term of each total singlet that has no VEV. The Lagrangian leaves these out, as a shift of the field
/// removes them; but that shift cannot also be used to set the VEV to zero.
pub fn linear_terms(model: &Model) -> Result<Vec<Term>> {
    let (mut characters, mut terms) = (Characters::default(), Vec::new());
    for (index, field) in model.fields.iter().enumerate() {
        let factors = [Factor::new(index, false)];
        let is_singlet =
            field.irreps.iter().all(|irrep| irrep.is_singlet()) && model.violated_charges(&factors).is_empty();
        if is_singlet && !field.is_fermion() && !field.vev {
            let (sector, _) = Sector::of(model, &factors);
            let kept = basis(sector.product(model), &mut characters, false)?.kept;
            terms.extend(kept.into_iter().map(|template| Term { sector, template, coupling: Coupling::Linear }));
        }
    }
    Ok(terms)
}

/// Each (sector, number within it), in the order of printing: by kind, precedence, then text.
fn sorted<'a, I: Iterator<Item = &'a Written>>(
    model: &Model,
    sectors: &[Sector],
    written: impl Fn(usize) -> I,
) -> impl Iterator<Item = (usize, usize)> {
    struct SortKey {
        head: (Option<Kind>, Precedence),
        /// The start of the text, which settles most comparisons without a look at the rest.
        start: [u64; 2],
        text: Range<u32>,
        id: (u32, u32),
    }
    let (mut keys, mut texts) = (Vec::new(), Vec::new());
    for (index, sector) in sectors.iter().enumerate() {
        for (k, written) in written(index).enumerate() {
            let from = texts.len();
            sort_text(model, sector, written, &mut texts);
            let mut start = [0; 16];
            start.iter_mut().zip(&texts[from..]).for_each(|(slot, byte)| *slot = *byte);
            let start = u128::from_be_bytes(start);
            keys.push(SortKey {
                head: (Kind::of(sector.product(model)), written.precedence),
                start: [(start >> 64) as u64, start as u64],
                text: from as u32..texts.len() as u32,
                id: (index as u32, k as u32),
            });
        }
    }
    let rest = |key: &SortKey| (&texts[key.text.start as usize..key.text.end as usize], key.id);
    keys.sort_unstable_by(|a, b| (a.head, a.start).cmp(&(b.head, b.start)).then_with(|| rest(a).cmp(&rest(b))));
    keys.into_iter().map(|key| (key.id.0 as usize, key.id.1 as usize))
}

/// The text without spaces and round brackets, with a dagger that sorts before any character.
fn sort_text(model: &Model, sector: &Sector, written: &Written, out: &mut Vec<u8>) {
    let mut opened = out.len();
    for piece in &written.pieces {
        match piece {
            Piece::Epsilon(_) => {}
            Piece::Open { trace } => {
                opened = out.len();
                out.extend(if *trace { "Tr" } else { "" }.bytes());
            }
            Piece::Word { word, power } => {
                let factor = sector.factors()[word.place];
                out.extend_from_slice(model.field(factor).symbol.as_bytes());
                out.extend(factor.conjugated.then_some(1));
                out.extend_from_slice(["", "", "²", "³", "⁴"][*power].as_bytes());
            }
            Piece::Close { power: 1 } => {}
            Piece::Close { .. } => out.extend_from_within(opened..),
        }
    }
}

fn name_couplings(model: &Model, terms: &mut [Term]) {
    let (mut lambdas, mut yukawas, mut masses) = (0, 0, FxHashMap::default());
    let next = |count: &mut u32| {
        *count += 1;
        *count
    };
    for term in terms {
        term.coupling = match term.template.kind {
            Kind::Linear => Coupling::Linear,
            Kind::Cubic | Kind::Quartic => Coupling::Lambda(next(&mut lambdas)),
            Kind::Yukawa => Coupling::Yukawa(next(&mut yukawas)),
            Kind::ScalarMass | Kind::FermionMass => {
                let (fields, squared) = term.mass_name(model);
                let symbols = fields.iter().map(|&field| model.fields[field].symbol.as_str());
                let name: String = symbols.chain(squared.then_some("²")).collect();
                Coupling::Mass { primes: (next(masses.entry(name).or_default()) - 1) as u16 }
            }
        };
    }
}
