//! Compares spans entry by entry, where a coupling is diagonal, a product, or under a condition.
//!
//! Such a coupling is a map from parameters to tensors. Its span is that of the derivatives at a pseudo-random point.

use std::ops::{Add, Mul};

use itertools::Itertools;

use super::operator::{EntryMultiple, TypedCoupling};
use crate::check::tensors::{FlavourSlot, Restriction};
use crate::filter::{Form, Space, Term, Values};
use crate::group::linear::{Echelon, Row};
use crate::group::modular::Residue;
use crate::model::Product;

/// A complex number modulo the prime.
#[derive(Clone, Copy, Default)]
struct Gaussian([Residue; 2]);

impl Gaussian {
    const ONE: Self = Self([Residue::ONE, Residue::ZERO]);
    const I: Self = Self([Residue::ZERO, Residue::ONE]);

    fn conjugated(self, is_conjugated: bool) -> Self {
        if is_conjugated { Self([self.0[0], -self.0[1]]) } else { self }
    }

    fn is_zero(self) -> bool {
        self.0.iter().all(|part| part.is_zero())
    }
}

impl Add for Gaussian {
    type Output = Self;
    fn add(self, Self([c, d]): Self) -> Self {
        Self([self.0[0] + c, self.0[1] + d])
    }
}

impl Mul for Gaussian {
    type Output = Self;
    fn mul(self, Self([c, d]): Self) -> Self {
        let [a, b] = self.0;
        Self([a * c - b * d, a * d + b * c])
    }
}

/// The entries of a coupling. The last index runs fastest.
type EntryTensor = Vec<Gaussian>;

/// A product that a coupling multiplies.
struct Multiplied<'a> {
    values: [&'a Values; 2],
    /// The sector's place for each index of the coupling.
    places: Vec<usize>,
    is_conjugated: bool,
}

pub struct EntrySpan<'a> {
    product: Product<'a>,
    space: &'a Space,
    /// A generation for each place, with those of equal factors in rising order.
    assignments: Vec<Vec<usize>>,
    span: Echelon,
}

fn all_indices(sizes: &[usize]) -> impl Iterator<Item = Vec<usize>> + Clone + use<> {
    sizes.iter().map(|&size| 0..size).collect_vec().into_iter().multi_cartesian_product()
}

fn offset(sizes: &[usize], indices: impl IntoIterator<Item = usize>) -> usize {
    indices.into_iter().zip(sizes).fold(0, |offset, (index, size)| offset * size + index)
}

impl<'a> EntrySpan<'a> {
    pub fn new(product: Product<'a>, space: &'a Space) -> Self {
        let sizes = product.places().map(|place| product.field(place).generations).collect_vec();
        let is_sorted = |own: &Vec<usize>| {
            product.places().tuple_windows().all(|(a, b)| product.factors[a] != product.factors[b] || own[a] <= own[b])
        };
        Self { product, space, assignments: all_indices(&sizes).filter(is_sorted).collect(), span: Echelon::default() }
    }

    fn sizes(&self, places: &[usize]) -> Vec<usize> {
        places.iter().map(|&place| self.product.field(place).generations).collect()
    }

    /// Returns how many real parameters it adds.
    pub fn add_coupling(&mut self, coupling: &TypedCoupling) -> u64 {
        let products = coupling.contributions.iter().map(|own| Multiplied {
            values: own.values.each_ref(),
            places: own.places.to_vec(),
            is_conjugated: own.starred && coupling.complex,
        });
        let (products, sizes) = (products.collect_vec(), self.sizes(&coupling.contributions[0].places));
        let mut tangents = match &coupling.restriction {
            Some(restriction) => derivatives(restriction, &sizes, coupling.complex),
            None => solutions(&coupling.conditions, &sizes),
        };
        // A Hermitian tensor R + i I spans what the real tensor R + I does.
        for entry in tangents.iter_mut().flatten().filter(|_| !coupling.complex) {
            entry.0 = [entry.0[0] + entry.0[1], Residue::ZERO];
        }
        self.add(&products, tangents)
    }

    pub fn add_term(&mut self, term: &Term) -> u64 {
        let (template, product) = (&term.template, self.product);
        let (own, places) =
            (self.space.values(product, &template.written.contraction), template.written.indexed(product).to_vec());
        let mirror = self.space.mirror.filter(|_| template.form.has_conjugate());
        let conjugate =
            mirror.map(|mirror| (mirror, self.space.conjugate_values(product, &template.written.contraction, mirror)));
        let zero = vec![Residue::ZERO; own.len()];

        let conjugate = conjugate.iter().map(|(mirror, values)| Multiplied {
            values: [values, &zero],
            places: places.iter().map(|&place| mirror.of(place)).collect(),
            is_conjugated: true,
        });
        let products = conjugate
            .chain([Multiplied { values: [&own, &zero], places: places.clone(), is_conjugated: false }])
            .collect_vec();
        let phases = match template.form {
            Form::Complex => vec![Gaussian::ONE, Gaussian::I],
            form => vec![if form.is_imaginary() { Gaussian::I } else { Gaussian::ONE }],
        };
        self.add(&products, units(self.sizes(&places).iter().product(), &phases))
    }

    fn add(&mut self, products: &[Multiplied], tensors: Vec<EntryTensor>) -> u64 {
        let rows = tensors.iter().map(|tensor| self.row(products, tensor)).collect_vec();
        rows.into_iter().map(|row| u64::from(self.span.insert(row))).sum()
    }

    /// The operator for each assignment of generations, kept as in [`super::compare`].
    fn row(&self, products: &[Multiplied], tensor: &EntryTensor) -> Row {
        let width = products[0].values[0].len() / self.space.orders.len();
        let mut sums = vec![Gaussian::default(); self.assignments.len() * width];
        for own in products {
            let sizes = self.sizes(&own.places);
            for (assignment, sums) in self.assignments.iter().zip(sums.chunks_mut(width)) {
                for (k, order) in self.space.orders.iter().enumerate() {
                    let entry = tensor[offset(&sizes, own.places.iter().map(|&place| assignment[order.of(place)]))]
                        .conjugated(own.is_conjugated);
                    for (sum, point) in sums.iter_mut().zip(k * width..).filter(|_| !entry.is_zero()) {
                        *sum = *sum + entry * Gaussian(own.values.map(|values| values[point]));
                    }
                }
            }
        }
        match self.space.mirror {
            Some(_) => sums.into_iter().map(|Gaussian([real, imaginary])| real + imaginary).collect(),
            None => sums.into_iter().flat_map(|sum| sum.0).collect(),
        }
    }
}

fn units(count: usize, phases: &[Gaussian]) -> Vec<EntryTensor> {
    let unit = |(entry, &phase): (usize, &Gaussian)| {
        (0..count).map(|own| if own == entry { phase } else { Gaussian::default() }).collect()
    };
    (0..count).cartesian_product(phases).map(unit).collect()
}

/// By each entry of each symbol. The symbols of a real coupling are complex only if one of them is conjugated.
fn derivatives(restriction: &Restriction, sizes: &[usize], is_complex: bool) -> Vec<EntryTensor> {
    let Restriction { slots, symbols } = restriction;
    let is_complex = is_complex || symbols.iter().any(|symbol| symbol.is_conjugated == Some(true));
    let phases = &[Gaussian::ONE, Gaussian::I][..1 + usize::from(is_complex)];
    let is_allowed = |indices: &[usize]| {
        slots.iter().zip(indices).all(|(slot, &index)| {
            index
                == match *slot {
                    FlavourSlot::Free(first) => indices[first],
                    FlavourSlot::Fixed(generation) => generation,
                }
        })
    };
    // A variable is the first symbol with some name, and the indices of an entry.
    let variable = |number: usize, indices: &[usize]| {
        let first = symbols.iter().position(|symbol| symbol.name == symbols[number].name).unwrap_or(number);
        symbols[number].positions.iter().fold(first as u64 + 1, |seed, &position| seed << 8 | indices[position] as u64)
    };
    let value = |number: usize, indices: &[usize]| {
        let [real, imaginary] = [0, 1].map(|part| Residue::random(variable(number, indices) << 1 | part));
        let own = symbols[number].is_conjugated.filter(|_| is_complex);
        own.map_or(Gaussian([real, Residue::ZERO]), |is_conjugated| {
            Gaussian([real, imaginary]).conjugated(is_conjugated)
        })
    };
    let derivative = |wanted: Option<u64>, phase: Gaussian| {
        let entry = |indices: Vec<usize>| {
            let without = |left_out| {
                (0..symbols.len())
                    .filter(|&other| other != left_out)
                    .fold(Gaussian::ONE, |product, other| product * value(other, &indices))
            };
            let own = (0..symbols.len()).filter(|&number| Some(variable(number, &indices)) == wanted);
            let parts = own.map(|number| {
                without(number) * symbols[number].is_conjugated.map_or(Gaussian::ONE, |is| phase.conjugated(is))
            });
            if is_allowed(&indices) {
                parts.fold(if wanted.is_none() { phase } else { Gaussian::default() }, Add::add)
            } else {
                Gaussian::default()
            }
        };
        all_indices(sizes).map(entry).collect()
    };

    let variables = all_indices(sizes).filter(|indices| is_allowed(indices)).cartesian_product(0..symbols.len());
    let variables = variables
        .map(|(indices, number)| Some(variable(number, &indices)))
        .unique()
        .chain(symbols.is_empty().then_some(None));
    variables.cartesian_product(phases).map(|(wanted, &phase)| derivative(wanted, phase)).collect()
}

/// A basis of the tensors that obey the conditions. These are real, so real and imaginary parts have bases of their own.
fn solutions(conditions: &[Vec<EntryMultiple>], sizes: &[usize]) -> Vec<EntryTensor> {
    let count: usize = sizes.iter().product();
    let mut all = Vec::new();
    for part in 0..2 {
        let mut equations = Echelon::default();
        for (condition, letters) in
            conditions
                .iter()
                .cartesian_product(all_indices(&vec![sizes.iter().copied().max().unwrap_or(1); sizes.len()]))
        {
            let mut row = vec![Residue::ZERO; count];
            let fits =
                |own: &EntryMultiple| own.letters.iter().zip(sizes).all(|(&letter, &size)| letters[letter] < size);
            for own in condition.iter().filter(|_| condition.iter().all(fits)) {
                let coefficient = if own.is_conjugated && part == 1 { -own.coefficient } else { own.coefficient };
                row[offset(sizes, own.letters.iter().map(|&letter| letters[letter]))] += coefficient.into();
            }
            equations.insert(row);
        }
        let unit = [Gaussian::ONE, Gaussian::I][part];
        all.extend(
            equations
                .kernel(count)
                .into_iter()
                .map(|row| row.into_iter().map(|x| unit * Gaussian([x, Residue::ZERO])).collect()),
        );
    }
    all
}
