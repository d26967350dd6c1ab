//! Tadpole conditions and mass matrices, in plain text, LaTeX and JSON.

use itertools::Itertools;
use num_traits::Signed;
use serde_json::{Value, json};

use super::page::Page;
use super::typeset::{Typesetter, equation};
use crate::ewsb::{
    Group, Member, Monomial, Nature, Part, Polynomial, Projection, Tadpole, Vacuum, Vev, with_generations,
};
use crate::group::surd::Surd;
use crate::model::{WEAK, standard};
use crate::notation::letters::{charge_signs, charge_text};

/// A component of a field, such as `Δ⁺⁺`. The Standard Model's fermions have their usual names.
pub fn component(setter: &Typesetter, field: usize, component: usize) -> String {
    let (symbol, charge) = (setter.symbol(field), setter.model.fields[field].electric_charge(component));
    match field {
        standard::LEPTON => [setter.pick("ν_L", "\\nu_L"), "e_L"][component].into(),
        standard::QUARK => ["u_L", "d_L"][component].into(),
        standard::ELECTRON | standard::UP | standard::DOWN => symbol.into(),
        _ if setter.is_plain() => format!("{symbol}{}", charge_text(charge)),
        _ if charge.is_integer() => format!("{{{symbol}}}^{{{}}}", charge_signs(charge)),
        // A bare fraction would read as a power.
        _ => format!("{{{symbol}}}^{{({}{charge})}}", if charge.is_positive() { "+" } else { "" }),
    }
}

/// `Re(X)` or `Im(X)`.
pub fn part_of(setter: &Typesetter, part: &str, math: &str) -> String {
    setter.pick(format!("{part}({math})"), format!("\\operatorname{{{part}}}({math})"))
}

struct MassSetter<'a> {
    setter: &'a Typesetter<'a>,
    vacuum: &'a Vacuum,
}

impl MassSetter<'_> {
    fn with_generation(&self, name: String, field: usize, generation: u8) -> String {
        match self.setter.model.fields[field].generations {
            1 => name,
            _ => self.setter.pick(format!("{name}[{}]", generation + 1), format!("({name})_{{{}}}", generation + 1)),
        }
    }

    fn member(&self, (Member { state, conjugated }, generation): (Member, u8)) -> String {
        let setter = self.setter;
        let mut name = self.with_generation(component(setter, state.field, state.component), state.field, generation);
        if let Some(half) = state.half.number() {
            name += setter.pick(["↑", "↓"], ["{\\uparrow}", "{\\downarrow}"])[half];
        }
        match state.part {
            Part::Even => part_of(self.setter, "Re", &name),
            Part::Odd => part_of(self.setter, "Im", &name),
            _ if conjugated => format!("({name})^*"),
            _ => name,
        }
    }

    fn basis(&self, members: &[Member]) -> Vec<String> {
        with_generations(self.setter.model, members).map(|member| self.member(member)).collect()
    }

    fn vev(&self, vev: Vev) -> String {
        let (field, symbol) = (usize::from(vev.field), self.setter.symbol(vev.field.into()));
        let name = if field == standard::HIGGS {
            "v".into()
        } else {
            self.setter.pick(format!("v_{symbol}"), format!("v_{{{symbol}}}"))
        };
        self.with_generation(name, field, vev.generation)
    }

    fn coupling(&self, monomial: &Monomial) -> String {
        let parameter = &monomial.parameter;
        let indices = parameter.indices.iter().map(|index| (index + 1).to_string()).collect_vec();
        self.setter.coupling(
            &self.vacuum.terms[parameter.term],
            &indices,
            parameter.projection == Projection::Conjugate,
        )
    }

    fn chunks(&self, polynomial: &Polynomial) -> Vec<String> {
        let summand = |(k, (coefficient, monomial)): (usize, (Surd, &Monomial))| {
            let coupling = match monomial.parameter.projection {
                Projection::Re => part_of(self.setter, "Re", &self.coupling(monomial)),
                Projection::Im => part_of(self.setter, "Im", &self.coupling(monomial)),
                _ => self.coupling(monomial),
            };
            let vevs = monomial.vevs.iter().dedup_with_count().map(|(power, &vev)| {
                let mut text = self.vev(vev);
                self.setter.push_power(&mut text, power);
                text
            });

            let body = self.setter.scaled(coefficient, [coupling].into_iter().chain(vevs));
            self.setter.summand(k == 0, coefficient.rational.signum(), &body)
        };
        polynomial.terms().sorted_by_key(|(_, monomial)| monomial.vevs.len()).enumerate().map(summand).collect()
    }

    fn text(&self, polynomial: &Polynomial) -> String {
        if polynomial.is_zero() { "0".into() } else { self.chunks(polynomial).join(" ") }
    }

    fn tadpole_state(&self, tadpole: &Tadpole) -> String {
        self.member((Member { state: tadpole.state, conjugated: false }, tadpole.generation))
    }

    fn vevs(&self) -> impl Iterator<Item = (String, Vev)> {
        let fields = self.setter.model.fields.iter().enumerate().filter(|(_, field)| field.vev);
        fields.flat_map(move |(index, field)| {
            let name = component(self.setter, index, field.neutral_component().unwrap_or(0));
            let vev = move |generation| Vev { field: index as u16, generation };
            (0..field.generations as u8).map(move |g| (self.with_generation(name.clone(), index, g), vev(g)))
        })
    }

    fn json(&self, polynomial: &Polynomial) -> Value {
        let summand = |(coefficient, monomial): (Surd, &Monomial)| {
            let parameter = &monomial.parameter;
            json!({
                "rational": coefficient.rational.to_string(),
                "root_of": coefficient.radicand,
                "times_i": coefficient.imaginary,
                "coupling": self.setter.coupling(&self.vacuum.terms[parameter.term], &[], false),
                "indices": parameter.indices.as_slice(),
                "part": (["whole", "conjugate", "real", "imaginary"][parameter.projection as usize]),
                "vevs": monomial.vevs.iter().map(|&vev| self.vev(vev)).collect_vec(),
            })
        };
        json!({"text": self.text(polynomial), "sum": polynomial.terms().map(summand).collect_vec()})
    }
}

fn nature(group: &Group) -> &'static str {
    match group.nature {
        Nature::RealScalars => "real scalars",
        Nature::ComplexScalars => "complex scalars",
        Nature::Majorana => "Majorana fermions",
        Nature::Dirac if group.columns.is_empty() => "Weyl fermions",
        Nature::Dirac => "Dirac fermions",
    }
}

pub fn write(page: &mut Page, vacuum: &Vacuum) {
    let (setter, model) = (page.setter, page.setter.model);
    let writer = MassSetter { setter, vacuum };
    let math = |plain, latex| setter.inline(setter.pick(plain, latex));
    page.heading("Vacuum");
    page.sentence(&format!(
        "The potential {} is minus the terms above, and minus the Standard Model's:",
        math("V", "V")
    ));
    let standard = vacuum.terms.iter().filter(|term| term.sector.is_standard(model));
    page.formulas([standard.map(|term| format!("- {}", setter.term(term))).collect()]);
    if vacuum.linear_terms().next().is_some() {
        page.sentence("A singlet whose VEV is held at zero also has a linear term, which no shift can then remove:");
        page.formulas([vacuum.linear_terms().map(|term| format!("- {}", setter.term(term))).collect()]);
    }
    page.sentence("The VEVs are real:");
    page.formulas(writer.vevs().map(|(name, vev)| {
        let root = if model.fields[usize::from(vev.field)].real { "" } else { setter.pick("/√2", "/\\sqrt{2}") };
        equation(&setter.pick(format!("⟨{name}⟩"), format!("\\langle {name} \\rangle")), [writer.vev(vev) + root])
    }));
    page.sentence(&format!(
        "Re and Im of a field are its normalised parts, {}.",
        math(
            "X = (v + Re(X) + i Im(X))/√2",
            "X = (v + \\operatorname{Re}(X) + \\mathrm{i} \\operatorname{Im}(X))/\\sqrt{2}"
        )
    ));
    if !vacuum.made_real.is_empty() {
        let mut names =
            vacuum.made_real.iter().map(|&term| setter.inline(&setter.coupling(&vacuum.terms[term], &[], false)));
        page.sentence(&format!("These couplings are taken as real: {}.", names.join(", ")));
    }

    page.heading("Tadpole conditions");
    page.formulas(vacuum.tadpoles.iter().map(|tadpole| {
        let state = writer.tadpole_state(tadpole);
        let left = setter.pick(format!("∂V/∂{state}"), format!("\\partial V / \\partial {state}"));
        [equation(&left, writer.chunks(&tadpole.derivative)), vec!["= 0".into()]].concat()
    }));

    page.heading("Mass matrices");
    page.sentence("At tree level, in Landau gauge, and with the tadpole conditions not put in.");
    for group in &vacuum.groups {
        write_group(page, &writer, group);
    }
}

fn write_group(page: &mut Page, writer: &MassSetter, group: &Group) {
    page.paragraph(&title(writer.setter, group));

    let has_columns = group.nature == Nature::Dirac && !group.columns.is_empty();
    let columns = has_columns.then(|| vector("b", &writer.basis(&group.columns)));
    let mut lines = page.formula_lines([vector("a", &writer.basis(&group.rows))].into_iter().chain(columns));
    if !group.is_massless() {
        lines.extend(matrix(page, writer, group));
    }
    page.block(&lines);
}

/// `Charge 0, real scalars: V ⊃ ½ aᵀ M² a`
fn title(setter: &Typesetter, group: &Group) -> String {
    let model = setter.model;
    let unbroken = model.simple.iter().zip(&model.fields[group.rows[0].state.field].irreps).enumerate();
    let unbroken = unbroken.filter(|(g, (_, irrep))| *g != WEAK && !irrep.is_singlet());
    let mut representations = unbroken.map(|(_, (symmetry, irrep))| {
        format!(", {} of {}", setter.inline(&irrep.to_string()), setter.text(&symmetry.title()))
    });
    let states = format!("{}{}", nature(group), representations.join(""));

    let form = match group.nature {
        Nature::RealScalars => setter.pick("V ⊃ ½ aᵀ M² a", "V \\supset \\frac{1}{2} a^T M^2 a"),
        Nature::ComplexScalars => setter.pick("V ⊃ a^† M² a", "V \\supset a^\\dagger M^2 a"),
        Nature::Majorana => setter.pick("V ⊃ ½ aᵀ M a + H.c.", "V \\supset \\frac{1}{2} a^T M a + \\text{H.\\,c.}"),
        Nature::Dirac => setter.pick("V ⊃ aᵀ M b + H.c.", "V \\supset a^T M b + \\text{H.\\,c.}"),
    };
    let form = if group.is_massless() { "massless".into() } else { setter.inline(form) };
    format!("Charge {}, {states}: {form}", setter.inline(&group.charge.to_string()))
}

/// The chunks of `a = (X, Y)`.
fn vector(name: &str, entries: &[String]) -> Vec<String> {
    let chunk = |(k, entry): (usize, &String)| {
        format!("{}{entry}{}", if k == 0 { "(" } else { "" }, if k + 1 == entries.len() { ")" } else { "," })
    };
    equation(name, entries.iter().enumerate().map(chunk))
}

/// As a grid if that fits the page, and otherwise entry by entry.
fn matrix(page: &Page, writer: &MassSetter, group: &Group) -> Vec<String> {
    let name = if group.is_scalar() { writer.setter.pick("M²", "M^2") } else { "M" };
    let cells = group.matrix.iter().map(|row| row.iter().map(|entry| writer.text(entry)).collect()).collect_vec();
    match group.matrix.as_slice() {
        [row] if row.len() == 1 => page.formula_lines([equation(name, writer.chunks(&row[0]))]),
        [_] => entry_by_entry(page, writer, group, name),
        _ => page.matrix_lines(name, &cells).unwrap_or_else(|| entry_by_entry(page, writer, group, name)),
    }
}

fn entry_by_entry(page: &Page, writer: &MassSetter, group: &Group, name: &str) -> Vec<String> {
    let places = (0..group.matrix.len()).cartesian_product(0..group.matrix[0].len());
    let places = places.filter(|&(i, j)| (i <= j || group.nature == Nature::Dirac) && !group.matrix[i][j].is_zero());
    let mut lines = page.formula_lines(places.map(|(i, j)| {
        let place = format!("{},{}", i + 1, j + 1);
        let entry = writer.setter.pick(format!("{name}[{place}]"), format!("{name}_{{{place}}}"));
        equation(&entry, writer.chunks(&group.matrix[i][j]))
    }));
    lines.push(page.remark_line(match group.nature {
        Nature::Dirac => "Other entries are 0.",
        Nature::ComplexScalars => "The matrix is Hermitian; other entries are 0.",
        _ => "The matrix is symmetric; other entries are 0.",
    }));
    lines
}

pub fn json(setter: &Typesetter, vacuum: &Vacuum) -> Value {
    let (writer, model) = (MassSetter { setter, vacuum }, setter.model);
    let state = |(member, generation): (Member, u8)| {
        let state = member.state;
        json!({
            "text": writer.member((member, generation)),
            "field": model.fields[state.field].symbol,
            "component": state.component,
            "generation": generation,
            "part": (["complex", "odd", "even", "real"][state.part as usize]),
            "conjugate": member.conjugated,
            "half": state.half.number(),
        })
    };
    let basis = |members| with_generations(model, members).map(state).collect_vec();
    let vevs = writer.vevs().map(|(_, vev)| {
        json!({"name": writer.vev(vev), "field": model.fields[usize::from(vev.field)].symbol, "generation": vev.generation})
    });
    let tadpoles = vacuum.tadpoles.iter().map(|tadpole| {
        let member = Member { state: tadpole.state, conjugated: false };
        json!({"state": state((member, tadpole.generation)), "derivative": writer.json(&tadpole.derivative)})
    });
    let groups = vacuum.groups.iter().map(|group| {
        let matrix = group.matrix.iter().map(|row| row.iter().map(|entry| writer.json(entry)).collect_vec());
        json!({
            "kind": nature(group),
            "charge": group.charge.to_string(),
            "rows": basis(&group.rows),
            "columns": basis(&group.columns),
            "matrix": matrix.collect_vec(),
        })
    });
    let real = vacuum.made_real.iter().map(|&term| setter.coupling(&vacuum.terms[term], &[], false));
    let linear = vacuum.linear_terms().map(|term| {
        json!({
            "coupling": setter.coupling(term, &[], false),
            "field": term.product(model).field(0).symbol,
            "plus_hc": term.template.form.has_conjugate(),
        })
    });
    json!({
        "vevs": vevs.collect_vec(),
        "taken_as_real": real.collect_vec(),
        "tadpoles": tadpoles.collect_vec(),
        "groups": groups.collect_vec(),
        "linear_terms": linear.collect_vec(),
    })
}
