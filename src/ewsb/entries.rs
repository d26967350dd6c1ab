//! The entries of a coupling that its symmetries leave independent.

use itertools::Itertools;
use tinyvec::ArrayVec;

use super::fluctuations::Choice;
use super::polynomial::{Parameter, Projection};
use crate::filter::{Form, Term};
use crate::group::rational::Rational;
use crate::group::surd::Surd;
use crate::model::Product;

/// Every choice of a generation for each place.
pub fn generation_choices(product: Product) -> impl Iterator<Item = Choice> {
    let ranges = product.places().map(move |place| 0..product.field(place).generations as u8);
    ranges.multi_cartesian_product().map(|chosen| std::array::from_fn(|place| chosen.get(place).copied().unwrap_or(0)))
}

/// A coupling's entry in real parameters. Of the entries that a symmetry relates, the first stands for all.
pub fn coupling_entry(product: Product, number: usize, term: &Term, generations: Choice) -> Vec<(Surd, Parameter)> {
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
    let indices = |choice: &Choice| places.iter().map(|&place| choice[place]).collect::<ArrayVec<_>>();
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

/// The same part of each other entry that a symmetry makes a multiple of this one, with that multiple.
pub fn mirror_entries(product: Product, term: &Term, parameter: &Parameter) -> Vec<(Rational, Parameter)> {
    let places = term.template.written.indexed(product);
    let mirrors = generation_choices(product).flat_map(|choice| {
        let indices = places.iter().map(|&place| choice[place]).collect();
        let parts = coupling_entry(product, parameter.term, term, choice).into_iter();
        parts
            .filter(|(_, own)| own == parameter)
            .map(move |(factor, own)| (factor.rational, Parameter { indices, ..own }))
    });
    mirrors.filter(|(_, mirror)| mirror != parameter).collect()
}
