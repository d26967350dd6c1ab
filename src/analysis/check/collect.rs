//! Sorts the typed monomials by coupling, and reports those that are at fault on their own.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::finding::{Fault, Finding};
use super::monomial::{Provenance, TypedMonomial};
use super::operator::{Spaces, TypedContribution, TypedCoupling};
use crate::enumerate::{Kind, Sector};
use crate::error::{Error, Result};
use crate::filter::Subspace;
use crate::group::linear::is_zero;
use crate::group::modular::Residue;
use crate::group::permutation::Permutation;
use crate::model::{Model, Product};
use crate::parse::source::{Mistake, Source, Span};

pub struct Collector<'a> {
    pub model: &'a Model,
    pub source: &'a Source,
    pub spaces: Spaces<'a>,
    pub omit_self_interaction: bool,
    pub findings: Vec<Finding>,
    /// Where the ignored terms stand.
    pub ignored: Vec<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Clone)]
enum CouplingKey {
    Named(String),
    Anonymous(usize, Vec<usize>),
}

impl Collector<'_> {
    /// The couplings in order of appearance, each with Hermitian contributions as written.
    pub fn couplings(&mut self, monomials: Vec<TypedMonomial>) -> Result<Vec<TypedCoupling>> {
        let (mut couplings, mut numbers, mut dropped) =
            (Vec::<TypedCoupling>::new(), BTreeMap::new(), FxHashSet::default());
        for monomial in monomials {
            let monomial = &monomial;
            let at = monomial.name.as_ref().map_or(monomial.span.start, |name| name.at);
            let key = match &monomial.name {
                Some(name) => CouplingKey::Named(name.text.clone()),
                None => CouplingKey::Anonymous(at, monomial.words().map(|word| word.field).sorted().collect()),
            };
            let contributions = if dropped.contains(&at) { Vec::new() } else { self.contributions(monomial)? };
            if contributions.is_empty() {
                continue;
            }
            let number = *numbers.entry(key).or_insert(couplings.len());
            if number == couplings.len() {
                couplings.push(TypedCoupling {
                    name: monomial.name.as_ref().map(|name| name.text.clone()),
                    span: monomial.span.clone(),
                    operator: monomial.operator.clone(),
                    radicand: monomial.coefficient.radicand,
                    contributions: Vec::new(),
                    complex: false,
                    has_conjugate: false,
                    repaired: false,
                    uses: Vec::new(),
                });
            }
            let coupling = &mut couplings[number];
            if monomial.provenance == Provenance::Typed && !coupling.contributions.is_empty() {
                if !coupling.uses.contains(&at) && repeats(coupling, &contributions) {
                    self.findings
                        .push(Finding { span: monomial.span.clone(), fault: Fault::Repeats(coupling.span.clone()) });
                    dropped.insert(at);
                    continue;
                }
                coupling.operator = None;
            }
            if coupling.radicand != monomial.coefficient.radicand {
                return Err(self.unreadable(
                    monomial,
                    "one coupling multiplies different roots",
                    "give each its own coupling",
                ));
            }
            if coupling.contributions.len() > crate::limits::TIED_TERMS {
                return Err(self.source.error(&too_many_tied(&monomial.span)));
            }
            let is_plain_use =
                monomial.provenance == Provenance::Typed && monomial.name.as_ref().is_some_and(|name| !name.conjugated);
            coupling.uses.extend((is_plain_use && !coupling.uses.contains(&at)).then_some(at));
            coupling.contributions.reserve_exact(contributions.len());
            coupling.contributions.extend(contributions);
        }
        self.pair_anonymous(&mut couplings);
        couplings.iter_mut().for_each(|coupling| self.settle(coupling));
        Ok(couplings)
    }

    fn unreadable(&self, monomial: &TypedMonomial, what: &str, help: &str) -> Error {
        self.source.error(&Mistake::new(&monomial.span, what, help))
    }

    /// Of the monomial and its conjugate, those that lie in the sector. Empty if it is at fault or ignored.
    fn contributions(&mut self, monomial: &TypedMonomial) -> Result<Vec<TypedContribution>> {
        let model = self.model;
        let (written, flipped) = monomial.factors();
        let source = Product { model, factors: &written };
        let meant = |conjugate: bool| {
            let factor = |(&factor, &flip): (_, &bool)| {
                if flip != conjugate { model.conjugate(factor) } else { model.conjugate(model.conjugate(factor)) }
            };
            written.iter().zip(&flipped).map(factor).collect_vec()
        };
        let factors = meant(false);
        if source.places().all(|place| source.field(place).standard) {
            // A misspelled field passes for a coupling, and must not make its term be ignored.
            if let Some(name) = monomial.name.as_ref().filter(|name| written.is_empty() || name.count > 1) {
                let help =
                    format!("the new fields are {}", model.new_fields().iter().take(30).map(|f| &f.symbol).join(", "));
                return Err(self.unreadable(monomial, &format!("`{}` has no field of the model", name.text), &help));
            }
            self.ignored.extend((!written.is_empty()).then_some(monomial.span.start));
            return Ok(Vec::new());
        }
        let fault = |this: &mut Self, fault: Fault| {
            this.findings.extend(
                (monomial.provenance == Provenance::Typed).then(|| Finding { span: monomial.span.clone(), fault }),
            );
            Ok(Vec::new())
        };
        let product = Product { model, factors: &factors };
        let fermions = product.places().filter(|&place| product.field(place).is_fermion()).count();
        let doubled_dimension = 2 * factors.len() + fermions;
        if doubled_dimension > 8 {
            return fault(self, Fault::NotRenormalizable { doubled_dimension });
        }
        let (sector, _) = Sector::of(model, &factors);
        let space = self.spaces.of(&sector)?;
        let charges =
            model.violated_charges(&factors).into_iter().map(|(group, charge)| (group.title(), charge)).collect_vec();
        let groups =
            space.singlets.iter().positions(|&count| count == 0).map(|group| model.simple[group].title()).collect_vec();
        let lorentz = fermions > 0 && Kind::of(product).is_none();
        if lorentz || !charges.is_empty() || !groups.is_empty() {
            return fault(self, Fault::Breaks { charges, groups, lorentz });
        }
        if factors.len() == 1 {
            return fault(self, Fault::Linear);
        }
        if self.omit_self_interaction && sector.is_self_interaction(model) {
            self.ignored.push(monomial.span.start);
            return Ok(Vec::new());
        }
        let contraction = match monomial.layout().read(source) {
            Ok(contraction) => contraction,
            Err(open) => return fault(self, Fault::Open(model.simple[open.group].title())),
        };
        if monomial.epsilons.iter().flatten().any(|label| label.group >= model.simple.len()) {
            return Err(self.unreadable(monomial, "this ε has indices of no group of the model", "remove it"));
        }

        let indexed = self.indexed_places(monomial, source)?;
        let starred = monomial.name.as_ref().map_or(monomial.provenance != Provenance::Typed, |name| name.conjugated);
        let mut contributions = Vec::new();
        for conjugate in [false, true] {
            // Equal factors take the sector's places in the order of the coupling's indices.
            let order =
                indexed.iter().copied().chain(source.places().filter(|place| !indexed.contains(place))).collect_vec();
            let factors = meant(conjugate);
            let Some(targets) = sector.product(model).places_of(order.iter().map(|&place| factors[place])) else {
                continue;
            };
            let places = targets.after(Permutation::from_images(order).inverse());
            let mut values = space.foreign_values(source, &contraction, places, |place| flipped[place] != conjugate);
            let coefficient = if conjugate { monomial.coefficient.conjugate() } else { monomial.coefficient };
            let scale = Residue::from(coefficient.rational);
            values.iter_mut().for_each(|value| *value *= scale);
            if is_zero(&space.signature(&values)) {
                return fault(self, Fault::Vanishes);
            }
            let zero = vec![Residue::ZERO; values.len()];
            contributions.push(TypedContribution {
                sector,
                space: space.clone(),
                starred: starred != conjugate,
                as_written: !conjugate,
                provenance: monomial.provenance,
                places: indexed.iter().map(|&place| places.of(place)).collect(),
                values: if coefficient.imaginary { [zero, values] } else { [values, zero] },
            });
        }
        Ok(contributions)
    }

    /// The places of the factors with generations, in the order of the coupling's indices.
    fn indexed_places(&self, monomial: &TypedMonomial, source: Product) -> Result<Vec<usize>> {
        let places = source.places().filter(|&place| source.field(place).generations > 1).collect_vec();
        let letters = monomial.words().filter_map(|word| word.generation).collect_vec();
        let declared = monomial.name.as_ref().map_or(Vec::new(), |name| {
            // Indices may also end the name, as in y_{ij}.
            let ending = name
                .text
                .rsplit(['_', '^'])
                .next()
                .unwrap_or_default()
                .trim_matches(['{', '}'])
                .replace([',', ' '], "");
            let is_indices = name.indices.is_empty() && ending.chars().sorted().eq(letters.iter().copied().sorted());
            if is_indices { ending.chars().collect() } else { name.indices.clone() }
        });
        let position = |letter: &char| letters.iter().position(|known| known == letter).map(|k| places[k]);
        let chosen = if declared.is_empty() { Some(places.clone()) } else { declared.iter().map(position).collect() };
        let complete = (letters.is_empty() || letters.len() == places.len()) && letters.iter().all_unique();
        chosen.filter(|chosen| complete && chosen.len() == places.len() && chosen.iter().all_unique()).ok_or_else(
            || {
                let help = "give each factor with generations its own index, as in y[i,j] (H L[i]) N[j], or give none";
                self.unreadable(monomial, "the generation indices of this term do not match", help)
            },
        )
    }

    /// A term without a coupling that is the conjugate of an earlier one is its H.c.
    fn pair_anonymous(&self, couplings: &mut Vec<TypedCoupling>) {
        let mut open = BTreeMap::<Sector, Vec<usize>>::new();
        for number in 0..couplings.len() {
            if couplings[number].name.is_some() || couplings[number].is_hermitian(self.model) {
                continue;
            }
            let earlier = open.entry(couplings[number].contributions[0].sector).or_default();
            let conjugates = couplings[number]
                .contributions
                .iter()
                .map(|contribution| TypedContribution { starred: !contribution.starred, ..contribution.clone() })
                .collect_vec();
            let completes = |&other: &usize| {
                let before = couplings[other].contributions.len();
                couplings[other].contributions.extend(conjugates.iter().cloned());
                couplings[other].is_hermitian(self.model) || {
                    couplings[other].contributions.truncate(before);
                    false
                }
            };
            match earlier.iter().position(completes) {
                Some(partner) => {
                    earlier.remove(partner);
                    couplings[number].contributions.clear();
                }
                None => earlier.push(number),
            }
        }
        couplings.retain(|coupling| !coupling.contributions.is_empty());
    }

    /// Decides whether the coupling is complex, and leaves the contributions that make up a Hermitian term.
    fn settle(&mut self, coupling: &mut TypedCoupling) {
        let (loose, firm) = coupling
            .contributions
            .drain(..)
            .partition(|contribution| contribution.provenance == Provenance::LooseConjugate);
        coupling.contributions = firm;
        if !coupling.is_hermitian(self.model) {
            coupling.contributions.extend::<Vec<_>>(loose);
            coupling.repaired = !coupling.is_hermitian(self.model);
        }
        coupling.complex = coupling.repaired || coupling.has_star();
        coupling.has_conjugate = coupling.complex
            || coupling.contributions.iter().any(|contribution| contribution.provenance != Provenance::Typed);
        if coupling.repaired {
            let conjugate_fits =
                coupling.contributions.iter().all(|contribution| contribution.provenance == Provenance::Typed);
            self.findings.push(Finding {
                span: coupling.span.clone(),
                fault: Fault::NotHermitian { lacks_conjugate: conjugate_fits },
            });
        } else {
            coupling.contributions.retain(|contribution| contribution.as_written);
        }
        coupling.contributions.shrink_to_fit();
    }
}

/// Whether a further use of a name only adds what an earlier use has.
fn repeats(coupling: &TypedCoupling, contributions: &[TypedContribution]) -> bool {
    let new = &contributions[0];
    let mut span = Subspace::new(&new.space);
    let alike = |old: &&TypedContribution| {
        (old.sector, old.starred, old.as_written, old.provenance)
            == (new.sector, new.starred, new.as_written, new.provenance)
    };
    coupling.contributions.iter().filter(alike).flat_map(|old| &old.values).for_each(|values| _ = span.add(values));
    new.values.iter().all(|values| span.add(values) == 0)
}

pub fn too_many_tied(span: &Span) -> Mistake {
    Mistake::limit(span, "too many terms share their couplings", format!("{} terms", crate::limits::TIED_TERMS))
}
