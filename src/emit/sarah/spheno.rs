//! `SPheno.m`: what is an input, what the tadpoles fix, and the matching to the Standard Model.

use itertools::Itertools;

use super::names::Names;
use super::parameters::{Origin, Parameter, other_vevs};
use super::spectrum::Role;
use super::wolfram::{conjugate, indexed, list, summand, table};
use super::{Plan, refusal};
use crate::error::Result;
use crate::ewsb::{self, FixedPhase, Monomial, Projection, Vev};
use crate::filter::Coupling;
use crate::group::surd::Surd;
use crate::model::standard;
use crate::notation::spelling::GENERATION_LETTERS;

struct Writer<'a> {
    plan: &'a Plan<'a>,
    /// The couplings that get their whole value from the tadpoles or the matching.
    derived: Vec<usize>,
}

pub fn file(plan: &Plan, names: &mut Names) -> Result<String> {
    let (model, vacuum) = (plan.content.model, plan.vacuum);
    if let Some(tadpole) = vacuum.tadpoles.iter().find(|tadpole| !tadpole.state.has_vev(model)) {
        let symbol = &model.fields[tadpole.state.field].symbol;
        return Err(refusal(format!(
            "{symbol} has a tadpole but no VEV, and SARAH solves tadpoles for VEVs only; write vev=True"
        )));
    }
    let phases = vacuum.fixed_phases()?.ok_or_else(|| {
        refusal("real VEVs constrain couplings in a way that cannot be written as inputs; try --sarah-no-scalar-cpv or --expand-generations".into())
    })?;
    let mut writer = Writer { plan, derived: Vec::new() };
    let tadpoles = writer.tadpoles();
    let yukawas: Vec<_> = [(Role::Up, 'u'), (Role::Down, 'd'), (Role::Lepton, 'e')]
        .into_iter()
        .map(|(r, l)| writer.yukawa(r, l))
        .try_collect()?;

    let mut minpar = vec![list(["1", "lambdaInput"])];
    let mut boundary = vec![list(["\\[Lambda]", "lambdaInput"])];
    let mut real = Vec::new();
    let mut spare = plan.parameters.last().map_or(0, |last| last.number) + 1..;
    let mut vev_inputs = Vec::new();
    for parameter in
        plan.parameters.iter().filter(|p| !writer.derived.iter().any(|&term| p.origin == Origin::Term(term)))
    {
        let Parameter { symbol, input, .. } = parameter;
        let singles = match parameter.origin {
            _ if parameter.indices == 0 => vec![(symbol.clone(), input.clone(), parameter.number)],
            Origin::Vev(field) => (0..model.fields[field].generations as u8)
                .zip(&mut spare)
                .map(|(g, number)| (indexed(symbol, &[g]), names.symbol(&format!("{symbol}{}Input", g + 1)), number))
                .collect(),
            _ => {
                boundary.push(list([symbol, &format!("LHInput[{symbol}]")]));
                continue;
            }
        };
        for (symbol, input, number) in singles {
            minpar.push(list([&number.to_string(), &input]));
            boundary.push(list([&symbol, &input]));
            real.extend((!matches!(parameter.origin, Origin::Term(_))).then(|| input.clone()));
            vev_inputs.push((symbol, input));
        }
    }
    boundary.extend(phases.iter().map(|phase| writer.phase(phase)));

    let others = other_vevs(plan, |parameter, indices| {
        let symbol = indexed(&parameter.symbol, indices);
        vev_inputs.iter().filter(|(known, _)| *known == symbol).map(|(_, input)| input).join("")
    });
    let gauge = ["g1", "g2", "g3"].map(|coupling| list([coupling, &format!("{coupling}SM")]));
    let mut matching = yukawas.into_iter().flatten().chain(gauge).collect_vec();
    if others.is_empty() {
        matching.push(list(["v", "vSM"]));
    } else {
        // The Yukawa couplings need the VEVs.
        let vevs = plan.parameters.iter().filter(|p| matches!(p.origin, Origin::Vev(_)));
        let is_vev = |symbol: &str| vevs.clone().any(|p| symbol.split('[').next() == Some(&p.symbol));
        let vevs = vev_inputs.iter().filter(|(symbol, _)| is_vev(symbol)).map(|(symbol, input)| list([symbol, input]));
        matching.splice(..0, [list(["v", &format!("Sqrt[vSM^2{others}]")])].into_iter().chain(vevs));
    }

    let mut out = String::from("OnlyLowEnergySPheno = True;\n\n") + &table("MINPAR", minpar);
    if !real.is_empty() {
        out += &format!("RealParameters = {};\n\n", list(real));
    }
    out += &writer.constraints();
    if !phases.is_empty() {
        out += "(* The entries with conj set the imaginary parts that real VEVs ask for. *)\n";
    }
    out += &(table("BoundaryLowScaleInput", boundary) + &table("DEFINITION[MatchingConditions]", matching));
    out += &format!("ParametersToSolveTadpoles = {};\n\n", list(tadpoles));

    let decaying = plan
        .spectrum
        .particles
        .iter()
        .filter(|p| p.goldstones() < p.pdg.len() && (p.is_new || p.role != Some(Role::Neutrino)));
    let decaying =
        decaying.sorted_by_key(|p| (p.role.is_none(), p.group.is_scalar(), p.role.map(|role| role as u8), &p.symbol));
    let z_prime = matches!(plan.content.u1, Some((_, true))).then_some("VZp");
    out += &format!("ListDecayParticles = {};\n", list(decaying.map(|p| p.symbol.as_str()).chain(z_prime)));
    Ok(out + "ListDecayParticles3B = {{Fu, \"Fu.f90\"}, {Fd, \"Fd.f90\"}, {Fe, \"Fe.f90\"}};\n")
}

impl Writer<'_> {
    fn vev(&self, vev: &Vev) -> String {
        let (content, field) = (&self.plan.content, usize::from(vev.field));
        let indices = usize::from(content.model.fields[field].generations > 1);
        indexed(content.multiplets[field].vev.as_deref().unwrap_or_default(), &[vev.generation][..indices])
    }

    /// SARAH's Standard Model Yukawa couplings have the singlet's index first, and ours the doublet's.
    fn coupling(&self, parameter: &ewsb::Parameter) -> String {
        match self.plan.vacuum.terms[parameter.term].coupling {
            Coupling::StandardYukawa(letter) => {
                indexed(&format!("Y{letter}"), &[parameter.indices[1], parameter.indices[0]])
            }
            _ => indexed(self.plan.coupling(parameter.term), &parameter.indices),
        }
    }

    /// The squared mass of each field with a VEV.
    fn tadpoles(&mut self) -> Vec<String> {
        let (model, mut solved) = (self.plan.content.model, vec!["mu2".to_string()]);
        let fields = (standard::COUNT..model.fields.len()).filter(|&field| model.fields[field].vev);
        for (field, term) in fields.filter_map(|field| Some((field, self.plan.vacuum.mass_term(model, field)?))) {
            let symbol = self.plan.coupling(term);
            match model.fields[field].generations as u8 {
                1 => {
                    solved.push(symbol.into());
                    self.derived.push(term);
                }
                count => solved.extend((0..count).map(|g| indexed(symbol, &[g, g]))),
            }
        }
        solved
    }

    /// Replaces the imaginary part of a coupling, using i Im x = (x − x*)/2.
    fn phase(&self, FixedPhase { coefficient, monomial, others }: &FixedPhase) -> String {
        let name = self.coupling(&monomial.parameter);
        let other = |(factor, other): &(Surd, Monomial)| {
            let x = self.coupling(&other.parameter);
            let part = match other.parameter.projection {
                Projection::Im => format!("({x} - conj[{x}])/2"),
                _ => format!("I ({x} + conj[{x}])/2"),
            };
            let ratio = *factor * coefficient.inverse() * Surd::from(-1);
            summand(ratio, [part].into_iter().chain(other.vevs.iter().map(|vev| self.vev(vev))))
        };
        let below = monomial.vevs.iter().map(|vev| self.vev(vev)).join(" ");
        let imaginary = if others.is_empty() {
            String::new()
        } else {
            format!(" + ({})/({below})", others.iter().map(other).join(" "))
        };
        list([&name, &format!("({name} + conj[{name}])/2{imaginary}")])
    }

    /// Solves one Yukawa coupling so that all together give the Standard Model's mass matrix.
    fn yukawa(&mut self, role: Role, letter: char) -> Result<Vec<String>> {
        let matrices = self.plan.spectrum.particles.iter().filter(|particle| particle.role == Some(role));
        let matrices = matrices
            .map(|particle| particle.group)
            .filter(|g| g.columns.first().is_some_and(|m| m.state.field < standard::COUNT));
        let matrices = matrices.map(|group| &group.matrix).filter(|matrix| !matrix[0][1].is_zero());
        let matrix = matrices.at_most_one().ok().flatten().ok_or_else(|| {
            refusal(format!("no Yukawa coupling gives the {letter} fermions of the Standard Model their mass, so SPheno cannot match it"))
        })?;
        let condition = |(left, right): (usize, usize), target: String, name: &dyn Fn(&ewsb::Parameter) -> String| {
            // Every entry is ± coupling · VEV/√2.
            let parts = matrix[left][right]
                .terms()
                .map(|(c, m)| (Surd::from(c.rational * 2), name(&m.parameter), self.vev(&m.vevs[0])));
            let mut parts = parts.collect_vec();
            let (sign, solved, vev) = parts.remove(0);
            let rest = parts
                .into_iter()
                .map(|(c, coupling, vev)| format!(" {}", summand(c * Surd::from(-1), [vev, coupling])))
                .join("");
            let shared = !rest.is_empty() || !other_vevs(self.plan, |p, _| p.symbol.clone()).is_empty();
            let minus = if sign.rational < 0.into() { "-" } else { "" };
            list([solved, if shared { format!("{minus}({target} vSM{rest})/{vev}") } else { target }])
        };
        let contributions = matrix[0][1].terms().map(|(_, monomial)| &monomial.parameter).collect_vec();
        if contributions.iter().any(|parameter| parameter.indices.len() > 2) {
            let entry = |at: (usize, usize)| {
                condition(at, indexed(&format!("Y{letter}SM"), &[at.1 as u8, at.0 as u8]), &|p| self.coupling(p))
            };
            return Ok((0..3).cartesian_product(0..3).map(entry).collect());
        }
        let is_standard =
            |p: &ewsb::Parameter| matches!(self.plan.vacuum.terms[p.term].coupling, Coupling::StandardYukawa(_));
        let oriented = |symbol: String, standard: bool| {
            if standard == is_standard(contributions[0]) { symbol } else { format!("Transpose[{symbol}]") }
        };
        let name = |p: &ewsb::Parameter| {
            oriented(
                if is_standard(p) { format!("Y{letter}") } else { self.plan.coupling(p.term).into() },
                is_standard(p),
            )
        };
        let condition = condition((0, 1), oriented(format!("Y{letter}SM"), true), &name);
        self.derived.push(contributions[0].term);
        Ok(vec![condition])
    }

    fn constraints(&self) -> String {
        let mut lines = String::new();
        for (index, term) in self.plan.vacuum.terms.iter().enumerate() {
            let places = term.template.written.indexed(term.product(self.plan.content.model));
            let entry = |moved: &dyn Fn(usize) -> usize| {
                let letter = |place: usize| places.iter().zip(GENERATION_LETTERS).find(|(p, _)| **p == moved(place));
                format!(
                    "{}[{}]",
                    self.plan.coupling(index),
                    places.iter().flat_map(|&p| letter(p)).map(|(_, c)| c).join(",")
                )
            };
            for constraint in term.constraints() {
                let mut parts = constraint.0.iter().map(|(c, e)| {
                    summand((*c).into(), [conjugate(&entry(&|place| e.indices.of(place)), e.conjugated)])
                });
                lines += &format!("\n   {} = {}", entry(&|place| place), parts.join(" ").trim_start_matches("+ "));
            }
        }
        if lines.is_empty() {
            lines
        } else {
            format!("(* SPheno does not check that the input card obeys these:{lines} *)\n")
        }
    }
}
