//! SARAH model directories. `docs/sarah.md` says what is written, and how it is tested without SARAH.

mod content;
mod names;
mod parameters;
mod particles;
mod spectrum;
mod spheno;
mod terms;
mod wolfram;

use itertools::Itertools;

use super::latex::escape;
use super::text;
use super::typeset::{Markup, Typesetter};
use crate::error::{Error, Result};
use crate::ewsb::{Group, Vacuum};
use crate::filter::Coupling;
use crate::lagrangian::Lagrangian;
use content::Content;
use names::Names;
use parameters::{Origin, Parameter};
use spectrum::Spectrum;
use wolfram::{list, string, table};

const STAMP: &str = "(* Written by minimal-lagrangians. It keeps a backup once this checksum of the rest fails: ";

/// The files of a SARAH model.
#[derive(Clone, Debug)]
pub struct SarahModel {
    directory: String,
    files: Vec<(String, String)>,
    text: String,
    warnings: Vec<String>,
}

impl SarahModel {
    /// The name of its directory, such as `SARAH_model_STS`.
    pub fn directory(&self) -> &str {
        &self.directory
    }

    /// The name and content of each file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(name, content)| (name.as_str(), content.as_str()))
    }

    /// The new terms as the main file has them, and whatever else the [`Options`](crate::Options) asked for.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the user should know about these files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether a file is exactly as this program, in any version, wrote it.
    pub fn is_unedited(content: &[u8]) -> bool {
        let body = str::from_utf8(content).ok().and_then(|text| text.split_once('\n'));
        body.is_some_and(|(_, body)| stamped(body).as_bytes() == content)
    }
}

/// The checksum is 64-bit FNV-1a. Changing it would make every earlier file count as edited.
fn stamped(body: &str) -> String {
    let checksum =
        body.bytes().fold(0xCBF2_9CE4_8422_2325u64, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
    format!("{STAMP}{checksum:016x} *)\n{body}")
}

fn refusal(reason: String) -> Error {
    Error::Unsupported(format!("no SARAH files were written: {reason}"))
}

/// Everything with its symbol.
struct Plan<'a> {
    name: String,
    vacuum: &'a Vacuum,
    content: Content<'a>,
    spectrum: Spectrum<'a>,
    parameters: Vec<Parameter>,
    /// For each of the vacuum's terms, the symbol of its coupling; empty for the Standard Model's.
    couplings: Vec<String>,
    latex: Typesetter<'a>,
}

/// Fails if the fields or symmetries alone rule SARAH out.
pub fn check(lagrangian: &Lagrangian) -> Result<()> {
    Content::check(&lagrangian.model)
}

pub fn model(lagrangian: &Lagrangian, vacuum: &Vacuum, date: &str) -> Result<SarahModel> {
    let (model, mut names) = (&lagrangian.model, Names::new());
    let latex = Typesetter::new(model, Markup::Latex { sized: false }, false);
    let content = Content::new(model, &vacuum.states, &mut names)?;
    let spectrum = spectrum::spectrum(&content, vacuum, &mut names)?;
    let parameters = parameters::parameters(&content, vacuum, &latex, &mut names);
    let mut couplings = vec![String::new(); vacuum.terms.len()];
    for parameter in &parameters {
        if let Origin::Term(term) = parameter.origin {
            couplings[term] = parameter.symbol.clone();
        }
    }
    let plan = Plan { name: names::model_name(model), vacuum, content, spectrum, parameters, couplings, latex };

    let mut warnings = Vec::new();
    let blocks = plan.new_terms(&mut warnings)?;
    if lagrangian.options.sarah_no_scalar_cpv && vacuum.groups.iter().any(Group::mixes_parities) {
        warnings.push("scalars and pseudoscalars still mix, through a coupling that is real already".into());
    }
    let spheno = spheno::file(&plan, &mut names)?;
    let files = [
        (format!("{}.m", plan.name), plan.main_file(&blocks, date)),
        ("particles.m".into(), particles::file(&plan, &mut names)),
        ("parameters.m".into(), parameters::file(&plan, &mut names)),
        ("SPheno.m".into(), spheno),
    ];
    Ok(SarahModel {
        directory: format!("SARAH_model_{}", plan.name),
        files: files.map(|(name, body)| (name, stamped(&format!("\n{}\n", body.trim_end())))).into(),
        text: blocks.iter().map(Block::definition).join("") + &text::plain_sections(lagrangian),
        warnings,
    })
}

/// A sum of terms that SARAH does or does not add the conjugate to.
struct Block {
    name: &'static str,
    add_conjugate: bool,
    terms: Vec<String>,
}

impl Block {
    /// The brackets keep the line ends from ending the sum.
    fn definition(&self) -> String {
        format!("{} = (\n\t{}\n);\n", self.name, self.terms.join("\n\t"))
    }
}

impl Plan<'_> {
    fn coupling(&self, term: usize) -> &str {
        &self.couplings[term]
    }

    fn has_yukawa(&self, letter: char) -> bool {
        self.vacuum.terms.iter().any(|term| term.coupling == Coupling::StandardYukawa(letter))
    }

    fn new_terms(&self, warnings: &mut Vec<String>) -> Result<Vec<Block>> {
        let mut blocks = [("LagBSMNoHC", false), ("LagBSMHC", true)].map(|(name, add_conjugate)| Block {
            name,
            add_conjugate,
            terms: vec![],
        });
        let mut hidden = Vec::new();
        for (term, coupling) in
            self.vacuum.terms.iter().zip(&self.couplings).filter(|(_, coupling)| !coupling.is_empty())
        {
            let summand = terms::term(&self.content, term, coupling)?;
            blocks[usize::from(term.template.form.has_conjugate())].terms.push(summand.text);
            hidden.extend(summand.hidden_from_rges.then_some(coupling));
        }
        if !hidden.is_empty() {
            warnings.push(format!(
                "SARAH's RGEs contract some indices in their own way, so check them or set ContractionRGE for: {}",
                hidden.iter().join(", ")
            ));
        }
        Ok(blocks.into_iter().filter(|block| !block.terms.is_empty()).collect())
    }

    fn main_file(&self, new: &[Block], date: &str) -> String {
        let model = self.content.model;
        let alpha = model.alpha.map_or(String::new(), |alpha| format!(" (\\alpha = {alpha})"));
        let mut out = format!(
            "Off[General::spell];\n\nModel`Name = {};\nModel`NameLaTeX = {};\n\
             Model`Authors = \"minimal-lagrangians (automatically generated)\";\nModel`Date = {};\n\n",
            string(&self.name),
            string(&(escape::text(&model.name) + &alpha)),
            string(&date.replace(|c: char| !c.is_ascii_graphic(), " ")),
        );
        out += &self.content.declarations();
        out += "\nNameOfStates = {GaugeES, EWSB};\n\n";

        let yukawas = [('u', "- Yu u.q.H"), ('d', "- Yd conj[H].d.q"), ('e', "- Ye conj[H].e.l")];
        let yukawas = yukawas.into_iter().filter(|(letter, _)| self.has_yukawa(*letter)).map(|(_, term)| term.into());
        let potential = ["mu2 conj[H].H", "- 1/2 \\[Lambda] conj[H].H.conj[H].H"].map(String::from);
        let standard = [
            Block { name: "LagNoHC", add_conjugate: false, terms: potential.into() },
            Block { name: "LagHC", add_conjugate: true, terms: yukawas.collect() },
        ];
        let blocks = standard.iter().chain(new).filter(|block| !block.terms.is_empty());
        let input = |block: &Block| {
            list([block.name, if block.add_conjugate { "{AddHC -> True}" } else { "{AddHC -> False}" }])
        };
        out += &table("DEFINITION[GaugeES][LagrangianInput]", blocks.clone().map(input));
        out += &blocks.map(Block::definition).join("");

        let neutral = match self.content.u1 {
            Some((_, true)) => "{{VB, VWB[3], VBp}, {VP, VZ, VZp}, ZZ}",
            _ => "{{VB, VWB[3]}, {VP, VZ}, ZZ}",
        };
        out += "\n(* After electroweak symmetry breaking. *)\n";
        out += &table("DEFINITION[EWSB][GaugeSector]", [neutral, "{{VWB[1], VWB[2]}, {VWp, conj[VWp]}, ZW}"]);
        out += &table("DEFINITION[EWSB][VEVs]", self.content.vevs());
        out += &table("DEFINITION[EWSB][MatterSector]", &self.spectrum.rotations);
        if !self.spectrum.phases.is_empty() {
            out += &table("DEFINITION[EWSB][Phases]", self.spectrum.phases.iter().map(list));
        }
        out + &table("DEFINITION[EWSB][DiracSpinors]", &self.spectrum.spinors)
    }
}
