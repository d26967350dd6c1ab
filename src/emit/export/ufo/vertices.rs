//! `vertices.py`, with the couplings and the Lorentz structures that it refers to.

use std::fmt::Write;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::structures::{self, ColourIndex};
use crate::emit::export::formulas::FormulaWriter;
use crate::emit::export::slha::spin_states;
use crate::emit::export::source::Export;
use crate::ewsb::SpinKind;
use crate::group::surd::Surd;
use crate::vertices::{Junction, Leg, Vertex, VertexPart};

/// For each place in the UFO's list, its leg.
type Slots = SmallVec<[usize; 4]>;

struct VertexWriter<'a> {
    export: &'a Export<'a>,
    formulas: &'a FormulaWriter<'a>,
    /// The Python names of each particle and its antiparticle.
    identifiers: Vec<[String; 2]>,
    /// The number of each value with its orders, and the name of each structure with its spins.
    coupling_numbers: FxHashMap<(String, [usize; 2]), usize>,
    lorentz_names: FxHashMap<(&'static str, Slots), String>,
    couplings: String,
    lorentz: String,
    vertices: String,
}

pub fn files(export: &Export, formulas: &FormulaWriter) -> [(&'static str, String); 3] {
    let mut writer = VertexWriter {
        export,
        formulas,
        identifiers: export
            .labels
            .particles
            .iter()
            .map(|name| [identifier(&name.ascii), identifier(&name.anti)])
            .collect(),
        coupling_numbers: FxHashMap::default(),
        lorentz_names: FxHashMap::default(),
        couplings: "from object_library import Coupling\n\n".into(),
        lorentz: "from object_library import Lorentz\n\n".into(),
        vertices:
            "import couplings as C\nimport lorentz as L\nimport particles as P\nfrom object_library import Vertex\n\n"
                .into(),
    };
    (1..).zip(&export.rules.vertices).for_each(|(number, vertex)| writer.push(number, vertex));
    [("lorentz.py", writer.lorentz), ("couplings.py", writer.couplings), ("vertices.py", writer.vertices)]
}

/// As `repr` in `object_library.py` spells it.
pub fn identifier(name: &str) -> String {
    name.replace('+', "__plus__").replace('-', "__minus__").replace('~', "__tilde__")
}

impl VertexWriter<'_> {
    fn push(&mut self, number: usize, vertex: &Vertex) {
        let (particles, slots) = (self.export.particles, self.slots(vertex));
        let index = |(leg, own): (usize, &Leg)| ColourIndex { slot: slots[leg] as i32 + 1, rep: own.rep(particles) };
        let indices: SmallVec<[ColourIndex; 4]> = vertex.legs.iter().enumerate().map(index).collect();

        let (mut colours, mut structures, mut couplings) = (Vec::new(), Vec::new(), Vec::new());
        for parts in vertex.parts.chunk_by(|a, b| a.colour == b.colour) {
            let has_both_chiralities =
                self.has_fermions(vertex) && matches!(parts, [left, right] if left.value == right.value);
            for part in &parts[..if has_both_chiralities { 1 } else { parts.len() }] {
                let (sign, structure) = self.structure(vertex, part, &slots, has_both_chiralities);
                if !structures.contains(&structure) {
                    structures.push(structure.clone());
                }
                let place = structures.iter().position(|own| *own == structure).unwrap_or_default();
                couplings.push(format!("({}, {place}): C.GC_{}", colours.len(), self.coupling(vertex, part, sign)));
            }
            colours.push(structures::colour(parts[0].colour, &indices));
        }

        let listed = slots.iter().map(|&leg| vertex.legs[leg].conjugate(particles));
        let listed = listed.map(|leg| &self.identifiers[leg.particle][usize::from(leg.is_anti)]);
        _ = writeln!(
            self.vertices,
            "V_{number} = Vertex(name='V_{number}', particles=[P.{}], color=['{}'], lorentz=[L.{}], couplings={{{}}})",
            listed.format(", P."),
            colours.join("', '"),
            structures.join(", L."),
            couplings.join(", ")
        );
    }

    fn has_fermions(&self, vertex: &Vertex) -> bool {
        self.export.particles.all[vertex.legs[0].particle].spin == SpinKind::Fermion
    }

    /// MadGraph wants an antifermion listed before a Majorana fermion, and that before a fermion.
    fn slots(&self, vertex: &Vertex) -> Slots {
        let rank = |leg: Leg| {
            if self.export.particles.all[leg.particle].is_self_conjugate { 1 } else { 2 * u8::from(leg.is_anti) }
        };
        let mut slots: Slots = (0..vertex.legs.len()).collect();
        if self.has_fermions(vertex) && rank(vertex.legs[1]) <= rank(vertex.legs[0]) {
            slots.swap(0, 1);
        }
        slots
    }

    /// The sign that the change of conventions gives, and the name of the structure.
    fn structure(
        &mut self,
        vertex: &Vertex,
        part: &VertexPart,
        slots: &Slots,
        has_both_chiralities: bool,
    ) -> (i128, String) {
        let (sign, lorentz) = match self.has_fermions(vertex) {
            true => part.lorentz.reordered(&[slots[1], slots[0], 2]),
            false => (if part.lorentz.has_momentum() { -1 } else { 1 }, part.lorentz),
        };
        let spins: Slots =
            vertex.legs.iter().map(|leg| spin_states(self.export.particles.all[leg.particle].spin)).collect();
        let (structure, number) = (structures::lorentz(lorentz, has_both_chiralities), self.lorentz_names.len() + 1);
        let name = self.lorentz_names.entry((structure, spins)).or_insert_with_key(|(_, spins)| {
            let name = format!("{}{number}", spins.iter().map(|states| ['S', 'F', 'V'][states - 1]).format(""));
            _ = writeln!(self.lorentz, "{name} = Lorentz(name='{name}', spins={spins:?}, structure='{structure}')");
            name
        });
        (sign, name.clone())
    }

    /// Its number. It has the i of a Feynman rule, and a −i for each f.
    fn coupling(&mut self, vertex: &Vertex, part: &VertexPart, sign: i128) -> usize {
        let with_f = part.colour.junctions().iter().filter(|&&junction| junction == Junction::Antisymmetric);
        let factor = with_f.fold(Surd::I * sign.into(), |factor, _| factor * Surd::I.conjugate());
        let [real, imaginary] = part.value.scaled(factor).parts().map(|part| self.formulas.sum(&part, ""));
        let value = match (real.is_empty(), imaginary.is_empty()) {
            (_, true) => real,
            (true, _) => format!("complex(0,1)*({imaginary})"),
            _ => format!("{real}+complex(0,1)*({imaginary})"),
        };
        let value = if vertex.strong == 0 { value } else { format!("{}({value})", "G*".repeat(vertex.strong)) };

        let (orders, next) = ([vertex.strong, vertex.legs.len() - 2 - vertex.strong], self.coupling_numbers.len() + 1);
        *self.coupling_numbers.entry((value, orders)).or_insert_with_key(|(value, _)| {
            let orders = ["QCD", "QED"].iter().zip(orders).filter(|(_, power)| *power > 0);
            let orders = orders.map(|(name, power)| format!("'{name}': {power}")).format(", ");
            _ = writeln!(self.couplings, "GC_{next} = Coupling(name='GC_{next}', value='{value}', order={{{orders}}})");
            next
        })
    }
}
