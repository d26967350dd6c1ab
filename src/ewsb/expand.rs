//! The first and second derivatives of the potential in the vacuum.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::polynomial::{Monomial, Parameter, Polynomial, Projection, Vev};
use super::states::{Half, Part, State, States, entry, is_pseudoreal, spectators};
use crate::error::{Error, Result};
use crate::filter::{Form, Term};
use crate::group::contraction::{Contraction, Link, Slot};
use crate::group::evaluate::Points;
use crate::group::irrep::Tensor;
use crate::group::linear::exact;
use crate::group::permutation::{MAX_FACTORS, Permutation};
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::limits;
use crate::model::{Model, Product, WEAK};

/// One generation of a state, or its conjugate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub state: usize,
    pub generation: u8,
    pub conjugated: bool,
}

/// By one variable, or by two in sorted order. Those that vanish are left out.
pub type Derivatives = BTreeMap<SmallVec<[Variable; 2]>, Polynomial>;

/// For each place, a component or a generation.
type Choice = [u8; MAX_FACTORS];

/// A product of fluctuations, with the other places at their VEVs. Its variables have no generation yet.
struct Fluctuation {
    coefficient: Surd,
    variables: SmallVec<[(usize, Variable); 2]>,
}

/// A product of components with its coefficient, and the one or two places that fluctuate. The others have a VEV.
struct Excitation {
    components: Choice,
    count: i128,
    fluctuating: Vec<usize>,
}

pub fn derivatives(model: &Model, states: &States, terms: &[Term]) -> Result<Derivatives> {
    // The work is counted before it is done, so that a refusal is quick.
    let (mut known, mut work, mut plan) = (FxHashMap::default(), 0, Vec::new());
    for (number, term) in terms.iter().enumerate() {
        let product = term.product(model);
        if product.places().filter(|&place| !product.field(place).vev).count() > 2 {
            continue;
        }
        let fields = || product.places().map(|place| product.field(place));
        let vevs: SmallVec<[_; 4]> = fields().map(|field| field.neutral_component().filter(|_| field.vev)).collect();
        let excitations = known
            .entry((Arc::as_ptr(&term.template), vevs))
            .or_insert_with_key(|(_, vevs)| Rc::new(excitations(&term.template.written.contraction, vevs)));
        work += excitations.len() * fields().map(|field| field.generations).product::<usize>();
        if work > limits::MASS_PRODUCTS {
            let (title, limit) = (model.title(), limits::MASS_PRODUCTS);
            return Err(Error::Limit(format!(
                "the mass matrices of {title} are too long; the limit is {limit} products of components"
            )));
        }
        plan.push((number, term, excitations.clone()));
    }
    let mut derivatives = Derivatives::new();
    for (number, term, excitations) in plan {
        let product = term.product(model);
        let fluctuations = fluctuations(product, states, &excitations, &term.template.written.contraction)?;
        for chosen in product.places().map(|place| 0..product.field(place).generations as u8).multi_cartesian_product()
        {
            let generations = std::array::from_fn(|place| chosen.get(place).copied().unwrap_or(0));
            for (factor, parameter) in coupling(product, number, term, generations) {
                for fluctuation in &fluctuations {
                    add(&mut derivatives, states, term, fluctuation, generations, (factor, &parameter));
                }
            }
        }
    }
    derivatives.retain(|_, polynomial| !polynomial.is_zero());
    Ok(derivatives)
}

fn add(
    all: &mut Derivatives,
    states: &States,
    term: &Term,
    fluctuation: &Fluctuation,
    generations: Choice,
    coupling: (Surd, &Parameter),
) {
    let (template, factors) = (&term.template, term.sector.factors());
    let at_vev = (0..factors.len()).filter(|place| fluctuation.variables.iter().all(|(other, _)| other != place));
    let vevs = at_vev.map(|place| Vev { field: factors[place].field() as u16, generation: generations[place] });
    let monomial = Monomial { parameter: coupling.1.clone(), vevs: vevs.sorted().collect() };
    let variables =
        fluctuation.variables.iter().map(|&(place, variable)| Variable { generation: generations[place], ..variable });
    let repeated = fluctuation.variables.len() == 2 && variables.clone().all_equal();
    let prefactor = Rational::new(1 + i128::from(repeated), 1 + i128::from(template.halved));
    let phase = if template.form.is_imaginary() { Surd::I } else { 1.into() };
    let coefficient = fluctuation.coefficient * coupling.0 * phase * prefactor.into();
    all.entry(variables.clone().sorted().collect()).or_default().add(coefficient, monomial.clone());
    // The conjugate of a fermion term has the same matrix.
    if template.form.has_conjugate() && template.kind.is_scalar() {
        let flip =
            |v: Variable| Variable { conjugated: !v.conjugated && states.all[v.state].0.part == Part::Complex, ..v };
        all.entry(variables.map(flip).sorted().collect()).or_default().add(coefficient.conjugate(), monomial);
    }
}

/// The weak contraction as a sum over components.
fn weak_tensor(contraction: &Contraction) -> BTreeMap<Choice, i128> {
    let mut sum = BTreeMap::from([([0; MAX_FACTORS], contraction.sign())]);
    for link in contraction.within(WEAK) {
        let cases = if link.epsilon { [(0, 1, 1), (1, 0, -1)] } else { [(0, 0, 1), (1, 1, 1)] };
        let mut next = BTreeMap::new();
        for ((mut components, count), (left, right, sign)) in sum.into_iter().cartesian_product(cases) {
            components[link.slots[0].place()] += left;
            components[link.slots[1].place()] += right;
            *next.entry(components).or_default() += sign * count;
        }
        sum = next;
    }
    sum.retain(|_, count| *count != 0);
    sum
}

/// `vevs` has, for each place, the component that has a VEV.
fn excitations(contraction: &Contraction, vevs: &[Option<usize>]) -> Vec<Excitation> {
    let choices = (1..=2).flat_map(|size| (0..vevs.len()).combinations(size));
    let all = weak_tensor(contraction).into_iter().cartesian_product(choices);
    let all = all.map(|((components, count), fluctuating)| Excitation { components, count, fluctuating });
    all.filter(|m| (0..vevs.len()).all(|p| m.fluctuating.contains(&p) || vevs[p] == Some(m.components[p].into())))
        .collect()
}

/// The parts of a product that are linear or quadratic in the fluctuations.
fn fluctuations(
    product: Product,
    states: &States,
    excitations: &[Excitation],
    contraction: &Contraction,
) -> Result<Vec<Fluctuation>> {
    let (pairings, mut all) = (unbroken_pairing(product, contraction)?, Vec::new());
    for (Excitation { components, count, fluctuating }, (weight, halves)) in
        excitations.iter().cartesian_product(&pairings)
    {
        let mut sum = vec![Fluctuation { coefficient: (weight * count).into(), variables: smallvec![] }];
        for place in product.places() {
            let parts =
                parts(product, states, place, components[place].into(), halves[place], fluctuating.contains(&place));
            let extend = |(earlier, (factor, variable)): (&Fluctuation, &(Surd, Option<Variable>))| Fluctuation {
                coefficient: earlier.coefficient * *factor,
                variables: earlier.variables.iter().copied().chain(variable.map(|v| (place, v))).collect(),
            };
            sum = sum.iter().cartesian_product(&parts).map(extend).collect();
        }
        all.extend(sum);
    }
    Ok(all)
}

/// A factor's tensor entry: its fluctuations, or its VEV as a multiple of v.
fn parts(
    product: Product,
    states: &States,
    place: usize,
    component: usize,
    half: Half,
    fluctuating: bool,
) -> Vec<(Surd, Option<Variable>)> {
    let (factor, field) = (product.factors[place], product.field(place));
    let entry = entry(field, component, half);
    let (conjugated, root) = (factor.conjugated != entry.conjugated, Surd::inverse_root(2));
    if !fluctuating {
        return vec![(if field.real { entry.factor } else { entry.factor * root }, None)];
    }
    let odd = root * if conjugated { Surd::I.conjugate() } else { Surd::I };
    let weights = [(Part::Complex, 1.into()), (Part::Real, 1.into()), (Part::Even, root), (Part::Odd, odd)];
    let variable = |(part, weight): (Part, Surd)| {
        let state =
            states.number(State { field: factor.field(), component: entry.component, half: entry.half, part })?;
        Some((
            entry.factor * weight,
            Some(Variable { state, generation: 0, conjugated: conjugated && part == Part::Complex }),
        ))
    };
    weights.into_iter().filter_map(variable).collect()
}

type Halves = [Half; MAX_FACTORS];

/// The contraction of the unbroken SU(N)s, which join two factors at most, as a multiple of the standard pairing.
fn unbroken_pairing(product: Product, contraction: &Contraction) -> Result<Vec<(Rational, Halves)>> {
    let charged = product.places().filter(|&place| spectators(product.field(place)).any(|irrep| !irrep.is_singlet()));
    let key = |&place: &usize| (!product.factors[place].conjugated, spectators(product.field(place)).collect_vec());
    let Some((first, second)) = charged.sorted_by_key(key).collect_tuple() else {
        return Ok(vec![(1.into(), Halves::default())]);
    };

    // The standard pairing joins the second factor, slot by slot, to the first in the guise of its conjugate.
    let alike = product.factors[first].conjugated == product.factors[second].conjugated;
    let groups = || product.groups().filter(|&group| group != WEAK);
    let irrep = |place: usize, group: usize| product.field(place).irreps[group];
    let links = groups().flat_map(|g| {
        (0..irrep(second, g).indices()).map(move |k| Link::delta(g, Slot::new(first, k), Slot::new(second, k)))
    });
    let standard = Contraction { negative: false, links: links.collect() };
    let points = Points::new(1, product.groups().map(|group| Some(product.model.simple[group].n)));
    let value = |contraction: &Contraction, tensor: &dyn Fn(usize, usize) -> Tensor| {
        points.evaluate(contraction, product.factors.len(), tensor, &[Permutation::IDENTITY])[0]
    };
    let actual = value(&contraction.restricted(|group| group != WEAK), &|p, g| Tensor {
        irrep: irrep(p, g),
        conjugated: p == first && !alike,
    });
    let reference = value(&standard, &|p, g| Tensor { irrep: irrep(second, g), conjugated: p == first });
    let dual = alike && groups().all(|group| irrep(second, group).is_self_conjugate());
    let sign = if dual { groups().map(|group| irrep(second, group).reality_sign()).product() } else { 1 };
    let ratio = exact(actual * reference.inverse())? * sign;

    let halves = |a: Half, b: Half| {
        let mut halves = Halves::default();
        (halves[first], halves[second]) = (a, b);
        halves
    };
    Ok(match (is_pseudoreal(product.field(first)), alike) {
        (false, _) => vec![(ratio, Halves::default())],
        (true, true) => vec![(ratio, halves(Half::First, Half::Second)), (-ratio, halves(Half::Second, Half::First))],
        (true, false) => vec![(ratio, halves(Half::First, Half::First)), (ratio, halves(Half::Second, Half::Second))],
    })
}

/// A coupling's entry in real parameters. Of the entries that a symmetry relates, the first stands for all.
fn coupling(product: Product, number: usize, term: &Term, generations: Choice) -> Vec<(Surd, Parameter)> {
    // The entry that was asked for is sign · λ(choice), or its conjugate.
    let mut orbit = vec![(generations, Rational::from(1), false)];
    let mut next = 0;
    while let Some(&(choice, sign, conjugated)) = orbit.get(next) {
        for constraint in term.constraints() {
            if let [(factor, entry)] = constraint.0.as_slice() {
                let image = (
                    entry.indices.0.map(|place| choice[usize::from(place)]),
                    sign * factor,
                    conjugated != entry.conjugated,
                );
                if !orbit.contains(&image) {
                    orbit.push(image);
                }
            }
        }
        next += 1;
    }
    let places = term.template.written.indexed(product);
    let indices = |choice: &Choice| places.iter().map(|&place| choice[place]).collect::<SmallVec<_>>();
    let first = orbit.iter().min_set_by_key(|(choice, ..)| indices(choice));
    let real_signs = first.iter().map(|(_, sign, _)| *sign).all_equal_value().ok();
    let imaginary_signs =
        first.iter().map(|(_, sign, conjugated)| if *conjugated { -sign } else { *sign }).all_equal_value().ok();
    let imaginary_signs = imaginary_signs.filter(|_| term.template.form == Form::Complex || product.has_generations());
    let parameter = |projection| Parameter { term: number, indices: indices(&first[0].0), projection };
    let real = real_signs.map(|sign| {
        (sign.into(), parameter(if imaginary_signs.is_some() { Projection::Re } else { Projection::Whole }))
    });
    real.into_iter().chain(imaginary_signs.map(|sign| (Surd::I * sign.into(), parameter(Projection::Im)))).collect()
}
