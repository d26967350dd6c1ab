//! `BSMModel(…)`: fields and symmetries put together, for every value of α.

use std::rc::Rc;

use itertools::Itertools;
use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::declaration::{self, DeclaredGroup, FieldDeclaration, SymmetryDeclaration};
use super::python::{Call, Located, Opaque, Steps};
use super::source::{Mistake, Parsed, Span, normalise};
use crate::group::irrep::Irrep;
use crate::group::rational::{Rational, within_limit};
use crate::limits;
use crate::model::{AbelianGroup, COLOUR, Field, HYPERCHARGE, Model, PARITY, WEAK, standard};

/// What the file says about a scalar's `real` and `vev`. Their defaults depend on α.
#[derive(Clone, Debug)]
struct Wishes {
    real: Option<(bool, Span)>,
    vev: Option<(bool, Span)>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name_span: Span,
    /// The model at α = 0, before `real` and `vev` are settled.
    pub base: Model,
    pub alphas: Vec<Rational>,
    pub warnings: Vec<Mistake>,
    wishes: Vec<Wishes>,
}

impl Opaque for Definition {
    fn describe(&self) -> &'static str {
        "a model"
    }
}

impl Definition {
    pub fn new(call: &Call, steps: &mut Steps) -> Parsed<Self> {
        let ([name, fields], [alphas, symmetries]) = call.bind(["name", "fields"], ["param_values", "symmetries"])?;
        let mut listed =
            |list: Option<&Located>| list.map_or(Ok(Vec::new()), |list| steps.members(list).map(|items| items.list));
        let (items, alphas, symmetries) = (listed(Some(fields))?, listed(alphas)?, listed(symmetries)?);
        if items.len() > limits::FIELDS {
            let what = format!("this model has {} fields", items.len());
            return Err(Mistake::limit(&fields.span, &what, format!("{} fields", limits::FIELDS)));
        }
        let declared = items.iter().map(|item| {
            let help = "write ScalarField(…) or FermionField(…), and * before an inner list";
            item.value.opaque::<FieldDeclaration>().ok_or_else(|| item.expected("a field", help))
        });
        let declared: Vec<_> = declared.try_collect()?;

        let base = Model {
            name: declaration::name(name)?,
            alpha: None,
            simple: standard::simple_groups(),
            abelian: standard::abelian_groups(),
            fields: Vec::new(),
            warnings: Vec::new(),
        };
        let wishes = declared.iter().map(|field| Wishes { real: field.real.clone(), vev: field.vev.clone() }).collect();
        let mut this = Self { name_span: name.span.clone(), base, alphas: Vec::new(), warnings: Vec::new(), wishes };
        this.add_symmetries(u1_count(&declared)?, &symmetries, &call.span)?;
        let size = (declared.len() + standard::COUNT) * this.base.abelian.len();
        steps.take(size.saturating_mul(1 + alphas.len()), &call.span)?;

        let mut symbols = FxHashSet::default();
        for field in &declared {
            let (symbol, span) = (&field.symbol, &field.symbol_span);
            if standard::SYMBOLS.contains(&symbol.as_str()) {
                let help = format!("choose a symbol other than {}", standard::SYMBOLS.join(", "));
                return Err(Mistake::new(span, format!("`{symbol}` is a field of the Standard Model"), help));
            }
            if !symbols.insert(symbol) {
                let help = "give each field its own symbol, or write generations=2 for two copies";
                return Err(Mistake::new(span, format!("the model already has a field `{symbol}`"), help));
            }
            let field = this.field(field, steps)?;
            this.base.fields.push(field);
        }

        for alpha in &alphas {
            let value = declaration::charge(&this.base.abelian[HYPERCHARGE], alpha, &mut this.warnings)?;
            if !this.base.new_fields().iter().all(|field| within_limit(&(field.charges[HYPERCHARGE] + value))) {
                return Err(Mistake::limit(&alpha.span, "a hypercharge would overflow with this α", "10¹⁸"));
            }
            this.alphas.push(value);
        }
        this.alphas = this.alphas.iter().copied().unique().collect();
        if this.wishes.iter().any(|wishes| wishes.real.is_some() || wishes.vev.is_some()) {
            this.choices().into_iter().try_for_each(|alpha| this.model(alpha).map(drop))?;
        }
        Ok(this)
    }

    /// Each value of α, or `None` alone if the model has none.
    pub fn choices(&self) -> Vec<Option<Rational>> {
        if self.alphas.is_empty() { vec![None] } else { self.alphas.iter().copied().map(Some).collect() }
    }

    /// Adds the groups, and the Standard Model's fields with their charges under them.
    fn add_symmetries(&mut self, u1_count: usize, symmetries: &[Located], span: &Span) -> Parsed<()> {
        let model = &mut self.base;
        if u1_count + symmetries.len() > limits::ABELIAN_GROUPS {
            return Err(Mistake::limit(span, "this model has too many symmetries", limits::ABELIAN_GROUPS));
        }
        model.abelian.extend((1..=u1_count).map(|i| AbelianGroup {
            name: format!("U1_{i}"),
            order: None,
            gauged: false,
        }));
        let mut standard_charges = Vec::new();
        for item in symmetries {
            let Some(declared) = item.value.opaque::<SymmetryDeclaration>() else {
                return Err(item.expected("a symmetry", "write U1('name'), Z('name', n) or SU('name', n)"));
            };
            match &declared.group {
                DeclaredGroup::Simple(group) => model.simple.push(group.clone()),
                DeclaredGroup::Abelian(group, charges) => {
                    for (field, given) in charges {
                        let charge = declaration::charge(group, given, &mut self.warnings)?;
                        standard_charges.push((*field, model.abelian.len(), charge));
                    }
                    model.abelian.push(group.clone());
                }
            }
            let names = model.simple.iter().map(|g| &g.name).chain(model.abelian.iter().map(|g| &g.name));
            if let Some(name) = names.duplicates().next() {
                let help = "choose another name; SU3C, SU2L, Y, Z2 and U1_1, U1_2, … for `u1` are built in";
                return Err(Mistake::new(
                    &declared.name_span,
                    format!("the model already has a symmetry `{name}`"),
                    help,
                ));
            }
            let gauged = model.abelian.iter().filter(|group| group.gauged).count();
            if (gauged - 1).max(model.simple.len() - 2) > limits::EXTRA_GROUPS {
                let limit = format!("{0} further gauged U(1)s and {0} further SU(N)s", limits::EXTRA_GROUPS);
                return Err(Mistake::limit(&item.span, "this model has too many symmetries", limit));
            }
        }
        model.fields = standard::fields(&model.simple, &model.abelian);
        standard_charges.into_iter().for_each(|(field, group, charge)| model.fields[field].charges[group] = charge);
        Ok(())
    }

    fn field(&mut self, declared: &FieldDeclaration, steps: &mut Steps) -> Parsed<Field> {
        let (model, warnings) = (&self.base, &mut self.warnings);
        let mut irreps: Vec<_> = model.simple.iter().map(|group| Irrep::singlet(group.n)).collect();
        (irreps[COLOUR], irreps[WEAK]) = (declared.colour, declared.weak);
        let mut charges = vec![Rational::zero(); model.abelian.len()];
        charges[HYPERCHARGE] = declaration::charge(&model.abelian[HYPERCHARGE], &declared.hypercharge, warnings)?;
        charges[PARITY] = i128::from(declared.odd).into();
        let u1 = declared.u1.as_ref().map_or([].as_slice(), |(list, _)| list);
        for (group, given) in (PARITY + 1..).zip(u1) {
            charges[group] = declaration::charge(&model.abelian[group], given, warnings)?;
        }
        let own_abelian = || model.abelian.iter().enumerate().skip(PARITY + 1 + u1.len());
        let own_simple = || model.simple.iter().enumerate().skip(WEAK + 1);
        for (key, given) in &declared.charges {
            let name = normalise(key.text()?);
            steps.take(1 + model.abelian.len() / 16, &key.span)?;
            if let Some((index, group)) = own_abelian().find(|(_, group)| group.name == name) {
                charges[index] = declaration::charge(group, given, warnings)?;
            } else if let Some((index, group)) = own_simple().find(|(_, group)| group.name == name) {
                irreps[index] = declaration::irrep(group.n, given, steps)?;
            } else {
                let own = own_abelian().map(|(_, g)| &g.name).chain(own_simple().map(|(_, g)| &g.name)).join(", ");
                let help = format!(
                    "declare it in the model's symmetries=[…]{}; the built-in ones have the arguments su3, \
                     su2_multiplicity, Y, z2 and u1",
                    if own.is_empty() { own } else { format!(", which has {own}") }
                );
                return Err(Mistake::new(
                    &key.span,
                    format!("`{name}` is not one of the model's own symmetries"),
                    help,
                ));
            }
        }
        let (symbol, spin, generations) = (declared.symbol.clone(), declared.spin, declared.generations);
        Ok(Field { symbol, spin, irreps, charges, generations, real: false, vev: false, standard: false })
    }

    /// The model with α added to the hypercharge of every new field.
    pub fn model(&self, alpha: Option<Rational>) -> Parsed<Model> {
        let mut model = Model { alpha, ..self.base.clone() };
        let at_alpha = || alpha.map_or(String::new(), |alpha| format!(" for α = {alpha}"));
        for (field, wishes) in model.fields[standard::COUNT..].iter_mut().zip(&self.wishes) {
            field.charges[HYPERCHARGE] += alpha.unwrap_or_default();
            if field.is_fermion() {
                continue;
            }
            let can_be_real = field.can_be_real(&model.abelian);
            if let (Some((true, span)), false) = (&wishes.real, can_be_real) {
                let help = "remove real=True: a real scalar has no U(1) charge and is in a real representation";
                return Err(Mistake::new(span, format!("{} cannot be real{}", field.symbol, at_alpha()), help));
            }
            field.real = wishes.real.as_ref().map_or(can_be_real, |(real, _)| *real);

            let can_have_vev = !field.is_coloured() && field.neutral_component().is_some();
            if let (Some((true, span)), false) = (&wishes.vev, can_have_vev) {
                let what = format!("{} has no neutral colourless component{}", field.symbol, at_alpha());
                return Err(Mistake::new(span, what, "remove vev=True: it would break colour or electric charge"));
            }
            let protected = model.abelian.iter().zip(&field.charges).any(|(group, q)| !group.gauged && !q.is_zero())
                || field.irreps[WEAK + 1..].iter().any(|irrep| !irrep.is_singlet());
            field.vev = wishes.vev.as_ref().map_or(can_have_vev && !protected, |(vev, _)| *vev);
        }
        Ok(model)
    }
}

/// The common length of the `u1` lists. A field without one is neutral.
fn u1_count(fields: &[Rc<FieldDeclaration>]) -> Parsed<usize> {
    let mut lists = fields.iter().filter_map(|field| Some((field, field.u1.as_ref().filter(|u1| !u1.0.is_empty())?)));
    let Some((first, (expected, _))) = lists.next() else { return Ok(0) };
    match lists.find(|(_, (list, _))| list.len() != expected.len()) {
        None => Ok(expected.len()),
        Some((field, (list, span))) => Err(Mistake::new(
            span,
            format!(
                "u1 has length {} for {}, but length {} for {}",
                list.len(),
                field.symbol,
                expected.len(),
                first.symbol
            ),
            "give every u1 list the same length, with 0 where a field is neutral",
        )),
    }
}
