//! The table of vertices. Its conventions are those of [`crate::vertices`].

use itertools::Itertools;

use super::auxiliary::{Auxiliary, AuxiliaryKind};
use super::currents::{Current, Quartics, Square};
use super::particles::{CalchepNames, refusal};
use crate::emit::export::formulas::FormulaWriter;
use crate::emit::export::source::Export;
use crate::error::Result;
use crate::ewsb::Home;
use crate::group::rational::Rational;
use crate::vertices::{Colour, ColourRep, Expression, Junction, Leg, Lorentz, Vertex};

pub const HEAD: [&str; 6] = ["P1", "P2", "P3", "P4", "Factor", "dLagrangian/dP1 dP2 dP3 dP4"];

pub struct VertexRow {
    fields: Vec<String>,
    factor: String,
    /// Lorentz structures with their coefficients.
    pub sum: Vec<(&'static str, Expression)>,
}

pub struct VertexRows {
    pub rows: Vec<VertexRow>,
    pub auxiliaries: Vec<Auxiliary>,
}

struct RowWriter<'a> {
    export: &'a Export<'a>,
    names: &'a CalchepNames,
    done: VertexRows,
    quartics: Quartics,
}

impl VertexRow {
    fn fixed(fields: [&str; 3], factor: &str, structure: &'static str) -> Self {
        Self {
            fields: fields.map(String::from).into(),
            factor: factor.into(),
            sum: vec![(structure, Expression::product(1, []))],
        }
    }

    /// The coefficients have to be without fractions.
    pub fn cells(&self, formulas: &FormulaWriter) -> [String; 6] {
        let summand = |(structure, value): &(&str, Expression)| match (formulas.sum(value, "i"), *structure) {
            (value, "1") => format!("({value})"),
            (value, _) if value == "1" => format!("({structure})"),
            (value, _) => format!("({value})*({structure})"),
        };
        let field = |place: usize| self.fields.get(place).cloned().unwrap_or_default();
        [field(0), field(1), field(2), field(3), self.factor.clone(), self.sum.iter().map(summand).join("+")]
    }
}

impl VertexRows {
    pub fn new(export: &Export, names: &CalchepNames) -> Result<Self> {
        let gluons = vec![
            VertexRow::fixed(["g", "g", "g.t"], "GG/Sqrt2", "m1.m3*m2.M3-m1.M3*m2.m3"),
            VertexRow::fixed(["g.C", "g.c", "g"], "-GG", "p1.m3"),
        ];
        let mut writer = RowWriter {
            export,
            names,
            done: Self { rows: gluons, auxiliaries: Vec::new() },
            quartics: Quartics::default(),
        };
        let is_physical =
            |vertex: &&Vertex| vertex.legs.iter().all(|leg| export.particles.all[leg.particle].eaten_by.is_none());
        export.rules.vertices.iter().filter(is_physical).try_for_each(|vertex| writer.push(vertex))?;
        std::mem::take(&mut writer.quartics).squares(export.particles).for_each(|square| writer.push_square(square));
        Ok(writer.done)
    }
}

impl RowWriter<'_> {
    fn push(&mut self, vertex: &Vertex) -> Result<()> {
        if vertex.parts.iter().any(|part| part.colour.junctions().contains(&Junction::Symmetric)) {
            let names = vertex.legs.iter().map(|leg| &self.export.labels.particles[leg.particle].plain).join(", ");
            return Err(refusal(format!("the vertex of {names} has the colour tensor d; the UFO can have it")));
        }
        let is_gluon = |place: usize| self.export.particles.all[vertex.legs[place].particle].home == Home::Gluon;
        match vertex.parts[0].colour {
            Colour::Exchange { .. } if is_gluon(3) => {}
            Colour::Exchange { .. } if is_gluon(0) => self.push_two_gluons(vertex.legs[2]),
            Colour::Exchange { .. } => vertex.parts.iter().for_each(|part| self.quartics.add(vertex, part)),
            _ => self.push_plain(vertex),
        }
        Ok(())
    }

    fn push_plain(&mut self, vertex: &Vertex) {
        let sum = match vertex.parts.as_slice() {
            [left, right] if left.value == right.value && left.lorentz == Lorentz::Left => {
                vec![("1", left.value.clone())]
            }
            [left, right] if left.value == right.value && left.lorentz == Lorentz::LeftCurrent => {
                vec![("G(m3)", left.value.clone())]
            }
            parts => parts.iter().map(|part| structure(part.lorentz, &part.value)).collect(),
        };
        let fields = vertex.legs.iter().map(|&leg| self.names.of(leg)).collect();
        self.done.rows.push(VertexRow { fields, factor: ["1", "GG"][vertex.strong].into(), sum });
    }

    fn new_auxiliary(&mut self, rep: ColourRep, kind: AuxiliaryKind) -> [String; 2] {
        let auxiliary = Auxiliary { number: self.done.auxiliaries.len() + 1, rep, kind };
        let names = auxiliary.names();
        self.done.auxiliaries.push(auxiliary);
        names
    }

    /// The coupling of two gluons to a scalar and its conjugate.
    fn push_two_gluons(&mut self, scalar: Leg) {
        let (conjugate, rep) = (scalar.conjugate(self.export.particles), scalar.rep(self.export.particles));
        let kind = if conjugate == scalar { AuxiliaryKind::RealVector } else { AuxiliaryKind::Vector };
        let vectors = self.new_auxiliary(rep.conjugate(), kind);
        let factor = if rep == ColourRep::Octet { "GG*Maux" } else { "i*GG*Maux" };
        for (leg, vector) in [scalar, conjugate].into_iter().dedup().zip(vectors) {
            self.done.rows.push(VertexRow::fixed(["g", &self.names.of(leg), &vector], factor, "m1.m3"));
        }
    }

    /// X J ± X† J† with a constant propagator is ± J J†.
    fn push_square(&mut self, Square { sign, rep, current }: Square) {
        let [own, conjugate] = self.new_auxiliary(rep, AuxiliaryKind::Scalar);
        self.push_current(current.conjugate(self.export.particles, sign.into()), &conjugate);
        self.push_current(current, &own);
    }

    fn push_current(&mut self, current: Current, auxiliary: &str) {
        for (([a, b], _), mut value) in current.0 {
            value.tidy();
            if !value.is_zero() {
                let fields = vec![self.names.of(a), self.names.of(b), auxiliary.into()];
                let factor = if a == b { "2*Maux" } else { "Maux" };
                self.done.rows.push(VertexRow { fields, factor: factor.into(), sum: vec![("1", value)] });
            }
        }
    }
}

fn structure(lorentz: Lorentz, value: &Expression) -> (&'static str, Expression) {
    let halved = || value.scaled(Rational::new(1, 2).into());
    match lorentz {
        Lorentz::Left => ("1-G5", halved()),
        Lorentz::Right => ("1+G5", halved()),
        Lorentz::LeftCurrent => ("G(m3)*(1-G5)", halved()),
        Lorentz::RightCurrent => ("G(m3)*(1+G5)", halved()),
        Lorentz::One => ("1", value.clone()),
        Lorentz::Momenta => ("m1.p2-m1.p3", value.clone()),
        Lorentz::Metric => ("m1.m2", value.clone()),
        Lorentz::ThreeVectors => ("m1.m2*(p1-p2).m3+m2.m3*(p2-p3).m1+m3.m1*(p3-p1).m2", value.clone()),
        Lorentz::Metrics(partner) => {
            (["m1.m2*m3.m4", "m1.m3*m2.m4", "m1.m4*m2.m3"][usize::from(partner) - 1], value.clone())
        }
    }
}
