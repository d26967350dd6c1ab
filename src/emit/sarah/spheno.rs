//! `SPheno.m`: what is an input, what the tadpoles fix, and which particles decay.

use itertools::Itertools;

use super::inputs::{Input, Origin};
use super::matching;
use super::names::Names;
use super::plan::Plan;
use super::refusals::refusal;
use super::spectrum::Particle;
use super::wolfram::{conjugate, list, summand, table};
use crate::error::Result;
use crate::ewsb::{Family, FixedPhase, Monomial, Projection, Role, Vev, YukawaMatching, fixed_phases};
use crate::filter::{Constraint, Term};
use crate::group::permutation::Permutation;
use crate::group::surd::Surd;
use crate::notation::spelling::GENERATION_LETTERS;

pub fn file(plan: &Plan, names: &mut Names) -> Result<String> {
    let (model, vacuum) = (plan.content.model, plan.vacuum);
    if let Some(tadpole) = vacuum.tadpoles.iter().find(|tadpole| !tadpole.state.has_vev(model)) {
        let symbol = &model.fields[tadpole.state.field].symbol;
        return Err(refusal(format!(
            "{symbol} has a tadpole but no VEV, and SARAH solves tadpoles for VEVs only; write vev=True"
        )));
    }
    let phases = fixed_phases(&vacuum.terms, &vacuum.tadpoles)?.ok_or_else(|| {
        refusal("real VEVs constrain couplings in a way that cannot be written as inputs; try --sarah-no-scalar-cpv or --expand-generations".into())
    })?;
    let yukawas = yukawa_matchings(plan)?;
    let mut card = Card::new(plan, &derived_terms(plan, &yukawas), names);
    card.boundary.extend(phases.iter().map(|fixed| phase(plan, fixed)));

    let mut out = String::from("OnlyLowEnergySPheno = True;\n\n") + &table("MINPAR", &card.minpar);
    if !card.real.is_empty() {
        out += &format!("RealParameters = {};\n\n", list(&card.real));
    }
    out += &constraints(plan);
    if !phases.is_empty() {
        out += "(* The entries with conj set the imaginary parts that real VEVs ask for. *)\n";
    }
    out += &table("BoundaryLowScaleInput", &card.boundary);
    out += &table("DEFINITION[MatchingConditions]", matching::conditions(plan, &yukawas, &card.vevs));
    let solved = vacuum.solved.iter().map(|parameter| plan.entry(parameter));
    out += &format!("ParametersToSolveTadpoles = {};\n\n", list(solved));
    Ok(out + &decays(plan))
}

fn yukawa_matchings(plan: &Plan) -> Result<Vec<YukawaMatching>> {
    let matching = |family: Family| {
        YukawaMatching::new(plan.vacuum, family).ok_or_else(|| {
            refusal(format!(
                "no Yukawa coupling gives the {} fermions of the Standard Model their mass, so SPheno cannot match it",
                family.letter()
            ))
        })
    };
    Family::ALL.into_iter().map(matching).collect()
}

/// The terms whose couplings get their whole value from the tadpoles or the matching.
fn derived_terms(plan: &Plan, yukawas: &[YukawaMatching]) -> Vec<usize> {
    let from_tadpoles = plan.vacuum.solved.iter().filter(|parameter| parameter.indices.is_empty());
    let is_matrix = |matching: &&YukawaMatching| matching.typical().iter().all(|part| part.coupling.indices.len() == 2);
    let from_matching = yukawas.iter().filter(is_matrix).map(YukawaMatching::solved_term);
    from_tadpoles.map(|parameter| parameter.term).chain(from_matching).collect()
}

/// The way from the input card to the parameters.
#[derive(Default)]
struct Card {
    minpar: Vec<String>,
    boundary: Vec<String>,
    /// The symbols in MINPAR that are declared real.
    real: Vec<String>,
    /// Each new VEV with the symbol of its value.
    vevs: Vec<(Vev, String)>,
}

impl Card {
    fn new(plan: &Plan, derived: &[usize], names: &mut Names) -> Self {
        let mut card = Self::default();
        card.add_number(1, "\\[Lambda]", "lambdaInput");
        // The generations of a VEV take the numbers after all others.
        let mut spare = plan.inputs.last().map_or(0, |last| last.number) + 1..;
        for Input { origin, symbol, card_symbol, number, indices, .. } in &plan.inputs {
            match *origin {
                Origin::Term(term) if derived.contains(&term) => {}
                Origin::Term(_) if *indices > 0 => card.boundary.push(list([symbol, &format!("LHInput[{symbol}]")])),
                Origin::Term(_) => card.add_number(*number, symbol, card_symbol),
                Origin::Gauge => card.add_real_number(*number, symbol, card_symbol),
                Origin::Vev(field) if *indices == 0 => card.add_vev(plan, *number, (field, 0), card_symbol.clone()),
                Origin::Vev(field) => {
                    for (generation, number) in (0..plan.content.model.fields[field].generations).zip(&mut spare) {
                        let card_symbol = names.symbol(&format!("{symbol}{}Input", generation + 1));
                        card.add_vev(plan, number, (field, generation), card_symbol);
                    }
                }
            }
        }
        card
    }

    fn add_number(&mut self, number: usize, symbol: &str, card_symbol: &str) {
        self.minpar.push(list([&number.to_string(), card_symbol]));
        self.boundary.push(list([symbol, card_symbol]));
    }

    fn add_real_number(&mut self, number: usize, symbol: &str, card_symbol: &str) {
        self.add_number(number, symbol, card_symbol);
        self.real.push(card_symbol.into());
    }

    fn add_vev(&mut self, plan: &Plan, number: usize, (field, generation): (usize, usize), card_symbol: String) {
        let vev = Vev { field: field as u16, generation: generation as u8 };
        self.add_real_number(number, &plan.vev(vev), &card_symbol);
        self.vevs.push((vev, card_symbol));
    }
}

/// Replaces the imaginary part of a coupling, using i Im x = (x − x*)/2.
fn phase(plan: &Plan, FixedPhase { coefficient, monomial, others }: &FixedPhase) -> String {
    let name = plan.entry(&monomial.parameter);
    let other = |(factor, other): &(Surd, Monomial)| {
        let x = plan.entry(&other.parameter);
        let part = match other.parameter.projection {
            Projection::Im => format!("({x} - conj[{x}])/2"),
            _ => format!("I ({x} + conj[{x}])/2"),
        };
        let ratio = *factor * coefficient.inverse() * Surd::from(-1);
        summand(ratio, [part].into_iter().chain(other.vevs.iter().map(|&vev| plan.vev(vev))))
    };
    let below = monomial.vevs.iter().map(|&vev| plan.vev(vev)).join(" ");
    let imaginary = if others.is_empty() {
        String::new()
    } else {
        format!(" + ({})/({below})", others.iter().map(other).join(" "))
    };
    list([&name, &format!("({name} + conj[{name}])/2{imaginary}")])
}

/// A comment with every constraint on a coupling's entries.
fn constraints(plan: &Plan) -> String {
    let mut lines = String::new();
    for (term, symbol) in plan.new_terms() {
        lines.extend(term.constraints().iter().map(|each| format!("\n   {}", constraint(plan, term, symbol, each))));
    }
    if lines.is_empty() {
        lines
    } else {
        format!("(* SPheno does not check that the input card obeys these:{lines} *)\n")
    }
}

/// Such as `y1[i,j] = y1[j,i]`.
fn constraint(plan: &Plan, term: &Term, symbol: &str, constraint: &Constraint) -> String {
    let places = term.template.written.indexed(term.product(plan.content.model));
    let letter = |place: usize| places.iter().position(|&own| own == place).map(|k| GENERATION_LETTERS[k]);
    let entry = |moved: Permutation| {
        format!("{symbol}[{}]", places.iter().filter_map(|&place| letter(moved.of(place))).join(","))
    };
    let mut parts = constraint.0.iter().map(|(coefficient, coupling)| {
        summand((*coefficient).into(), [conjugate(&entry(coupling.indices), coupling.conjugated)])
    });
    format!("{} = {}", entry(Permutation::IDENTITY), parts.join(" ").trim_start_matches("+ "))
}

fn decays(plan: &Plan) -> String {
    let can_decay = |Particle { species, .. }: &&Particle| {
        species.goldstones() < species.pdg.len() && (species.is_new || species.role != Some(Role::Neutrino))
    };
    let decaying = plan.spectrum.particles.iter().filter(can_decay);
    let decaying =
        decaying.sorted_by_key(|p| (p.species.role.is_none(), p.group.is_scalar(), p.species.role, &p.symbol));
    let symbols = decaying.map(|particle| particle.symbol.as_str()).chain(plan.content.has_z_prime().then_some("VZp"));
    format!(
        "ListDecayParticles = {};\nListDecayParticles3B = {{{{Fu, \"Fu.f90\"}}, {{Fd, \"Fd.f90\"}}, {{Fe, \"Fe.f90\"}}}};\n",
        list(symbols)
    )
}
