//! The format of `docs/json.md`. Keys are only ever added.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::points::{self, NamedOutcome};
use super::typeset::{Letters, Markup, Typesetter, permuted};
use crate::filter::{Discarded, Form, Term, Written};
use crate::group::contraction::Slot;
use crate::group::rational::Rational;
use crate::lagrangian::Lagrangian;
use crate::model::{Field, Model, Product};
use crate::notation::{Index, spelling};

const FORMAT_VERSION: u32 = 1;

/// One line for each item of a list, so that a large model is neither one line nor held in memory.
fn list(out: &mut dyn Write, key: &str, items: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    let mut separator = "";
    for item in items {
        write!(out, "{separator}\n    {item}")?;
        separator = ",";
    }
    write!(out, "{}]", if separator.is_empty() { "" } else { "\n  " })
}

pub fn write(lagrangian: &Lagrangian, spectrum: Option<NamedOutcome>, out: &mut dyn Write) -> io::Result<()> {
    let model = &lagrangian.model;
    let setter = Typesetter::new(model, Markup::Plain, lagrangian.generation_indices);
    let indexed = Typesetter::new(model, Markup::Plain, true);
    let (name, alpha) = (json!(model.name), json!(model.alpha.map(|alpha| alpha.to_string())));
    write!(out, "{{\n  \"format_version\": {FORMAT_VERSION},\n  \"model\": {name},\n  \"alpha\": {alpha}")?;
    list(out, "symmetries", symmetries(model))?;
    list(out, "fields", model.fields.iter().map(|f| field(model, f)))?;
    list(out, "vector_like", lagrangian.cancellation.doubled.iter().map(|symbol| json!(symbol)))?;
    list(out, "terms", lagrangian.terms.kept.iter().map(|t| term(&setter, &indexed, t)))?;
    write!(out, ",\n  \"real_parameters\": {}", lagrangian.real_parameters())?;
    if lagrangian.options.list_discarded_terms {
        list(out, "discarded", lagrangian.terms.discarded.iter().map(|d| discarded(&setter, d)))?;
    }
    if let Some(vacuum) = &lagrangian.vacuum {
        write!(out, ",\n  \"mass_matrices\": ")?;
        super::masses::write_json(&setter, vacuum, out)?;
    }
    if let Some(summary) = &lagrangian.summary {
        write!(out, ",\n  \"summary\": {}", super::summary::json(&setter, &lagrangian.terms.kept, summary))?;
    }
    if let Some(spectrum) = spectrum {
        write!(out, ",\n  \"spectrum\": {}", points::json(&setter, spectrum.labels, spectrum.outcome))?;
    }
    let warnings = lagrangian.warnings.iter().chain(spectrum.iter().flat_map(|spectrum| spectrum.warnings));
    list(out, "warnings", warnings.map(|warning| json!(warning)))?;
    writeln!(out, "\n}}")
}

/// Each model as it is declared: at α = 0, and without what depends on α or on the flags.
pub fn overview(models: &[(Model, Vec<Rational>)]) -> String {
    let entry = |(model, alphas): &(Model, Vec<Rational>)| {
        json!({
            "name": model.name,
            "alphas": alphas.iter().map(Rational::to_string).collect_vec(),
            "symmetries": symmetries(model).collect_vec(),
            "fields": model.new_fields().iter().map(|f| declared_field(model, f)).collect_vec(),
        })
    };
    let lines = models.iter().map(entry).join(",\n    ");
    format!("{{\n  \"format_version\": {FORMAT_VERSION},\n  \"models\": [\n    {lines}\n  ]\n}}\n")
}

fn declared_field(model: &Model, declared: &Field) -> Value {
    let whole = field(model, declared);
    ["symbol", "kind", "generations", "charges"].into_iter().map(|key| (key, whole[key].clone())).collect()
}

fn symmetries(model: &Model) -> impl Iterator<Item = Value> {
    let simple = model.simple.iter().map(|g| json!({"name": g.name, "group": "SU", "n": g.n, "gauged": g.gauged}));
    let abelian = model.abelian.iter().map(|g| {
        json!({"name": g.name, "group": if g.order.is_some() { "Z" } else { "U1" }, "n": g.order, "gauged": g.gauged})
    });
    simple.chain(abelian)
}

fn field(model: &Model, field: &Field) -> Value {
    let simple =
        model.simple.iter().zip(&field.irreps).map(|(group, irrep)| (group.name.clone(), json!(irrep.labels())));
    let abelian = model.abelian.iter().zip(&field.charges).map(|(group, q)| {
        (group.name.clone(), if group.order.is_some() { json!(q.numer()) } else { json!(q.to_string()) })
    });
    json!({
        "symbol": field.symbol,
        "kind": if field.is_fermion() { "fermion" } else { "scalar" },
        "standard_model": field.standard,
        "real": field.real,
        "generations": field.generations,
        "charges": simple.chain(abelian).collect::<Map<_, _>>(),
        "vev": field.vev,
    })
}

/// The keys `factors` and `epsilons`.
fn contraction(product: Product, written: &Written) -> [Value; 2] {
    let (mut indices, mut epsilons) = (vec![Map::new(); written.order.len()], Vec::new());
    for (group, symmetry) in product.model.simple.iter().enumerate() {
        let mut labelled: Vec<(Slot, String)> = Vec::new();
        let mut fresh = (0..).map(|label| spelling::label(Index { group, label, upper: false }));
        for (position, &place) in
            written.order.iter().enumerate().filter(|(_, place)| product.is_charged(**place, group))
        {
            let from = labelled.len();
            for slot in (0..product.field(place).irreps[group].indices()).map(|index| Slot::new(place, index)) {
                let delta = written.contraction.within(group).find(|link| !link.epsilon && link.slots.contains(&slot));
                let partner = labelled.iter().find(|(other, _)| delta.is_some_and(|link| link.slots.contains(other)));
                labelled.extend(
                    partner.map(|(_, label)| label.clone()).or_else(|| fresh.next()).map(|label| (slot, label)),
                );
            }
            indices[position]
                .insert(symmetry.name.clone(), labelled[from..].iter().map(|(_, label)| json!(label)).collect());
        }
        for link in written.contraction.within(group).filter(|link| link.epsilon) {
            let labels = link.slots.iter().flat_map(|slot| labelled.iter().find(|(other, _)| other == slot));
            epsilons.push(json!({"symmetry": symmetry.name, "indices": labels.map(|(_, label)| label).collect_vec()}));
        }
    }
    let factors = written.order.iter().zip(indices).map(|(&place, indices)| {
        json!({"field": product.field(place).symbol, "conjugate": product.factors[place].conjugated, "indices": indices})
    });
    [factors.collect(), epsilons.into()]
}

/// The positions, counted from 0, of the letters that `shown` has in the order of `written`.
fn positions(written: &Written, shown: Letters) -> Vec<usize> {
    written
        .order
        .iter()
        .filter_map(|&place| spelling::GENERATION_LETTERS.iter().position(|&c| Some(c) == shown[place]))
        .collect()
}

fn term(setter: &Typesetter, indexed: &Typesetter, term: &Term) -> Value {
    let (template, product) = (&term.template, term.product(setter.model));
    let [factors, epsilons] = contraction(product, &template.written);
    let factor = Rational::new(template.written.contraction.sign(), if template.halved { 2 } else { 1 });
    let letters = indexed.own_letters(term);
    let constraints = template.constraints.iter().map(|constraint| {
        let parts = constraint.0.iter().map(|(coefficient, entry)| {
            let indices = positions(&template.written, permuted(letters, entry.indices));
            json!({"coefficient": coefficient.to_string(), "indices": indices, "conjugate": entry.conjugated})
        });
        json!({"text": indexed.constraint(term, constraint).join(" "), "equals": parts.collect_vec()})
    });
    json!({
        "coupling": setter.coupling(term, &[], false),
        "text": setter.operator(product, &template.written, setter.own_letters(term)),
        "plus_hc": template.form.has_conjugate(),
        "real_parameters": template.real_parameters,
        "factors": factors,
        "epsilons": epsilons,
        "kind": template.kind.name(),
        "factor": factor.to_string(),
        "times_i": template.form.is_imaginary(),
        "real_coupling": template.form != Form::Complex && !product.has_generations(),
        "coupling_shape": template.written.indexed(product).iter().map(|&p| product.field(p).generations).collect_vec(),
        "constraints": constraints.collect_vec(),
    })
}

fn discarded(setter: &Typesetter, discarded: &Discarded) -> Value {
    let (product, written) = (discarded.sector.product(setter.model), &discarded.written);
    let [factors, epsilons] = contraction(product, written);
    let letters = setter.letters(product, written);
    let parts = discarded.identity.iter().map(|(part, kept)| {
        let text = setter.operator(product, &kept.written, permuted(letters, part.indices));
        json!({"coefficient": part.coefficient.to_string(), "text": text, "conjugate": part.conjugated})
    });
    json!({
        "text": setter.operator(product, written, letters),
        "factors": factors,
        "epsilons": epsilons,
        "factor": written.contraction.sign().to_string(),
        "equals": parts.collect_vec(),
    })
}
