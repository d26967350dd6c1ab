//! The card of a point, in the format of the SUSY Les Houches Accord.

use std::fmt::Write;

use itertools::Itertools;

use super::card::{CardEntry, card_number};
use super::source::Export;
use crate::emit::points::exact;
use crate::ewsb::SpinKind;
use crate::group::rational::to_float;
use crate::vertices::Leg;

pub fn card(export: &Export) -> String {
    let mut out = format!(
        "# A point of {}, for the UFO and CalcHEP files of minimal-lagrangians.\n\
         # Its masses, mixings and couplings belong together: for another point, write a new card with --format SLHA.\n\
         # The widths are those of the decays into two particles, at tree level.\n",
        export.name
    );
    for block in export.card.entries.chunk_by(|a, b| a.block == b.block) {
        let is_decay = block[0].block == "DECAY";
        out += &if is_decay { "\n".into() } else { format!("\nBlock {}\n", block[0].block) };
        for CardEntry { name, code, value, .. } in block {
            let keys = code.iter().map(|key| format!(" {key:4}")).join("");
            _ = writeln!(out, "{}{keys} {:>20} # {name}", if is_decay { "DECAY" } else { "" }, card_number(*value));
        }
    }
    out + &quantum_numbers(export)
}

/// By these blocks a parton shower knows the new particles.
fn quantum_numbers(export: &Export) -> String {
    let mut out = String::new();
    for (number, particle) in export.particles.physical().filter(|(_, particle)| !particle.is_standard) {
        let leg = Leg { particle: number, is_anti: false };
        let values = [
            (exact(to_float(particle.charge * 3)), "3 times the electric charge"),
            (spin_states(particle.spin).to_string(), "2 S + 1"),
            (leg.rep(export.particles).signed_dimension().to_string(), "colour"),
            (u8::from(!particle.is_self_conjugate).to_string(), "whether it has an antiparticle"),
        ];
        _ = writeln!(out, "\nBlock QNUMBERS {} # {}", particle.pdg, export.leg_name(leg));
        (1..).zip(values).for_each(|(key, (value, meaning))| _ = writeln!(out, " {key:4} {value:>3} # {meaning}"));
    }
    out
}

pub fn spin_states(spin: SpinKind) -> usize {
    match spin {
        SpinKind::Scalar => 1,
        SpinKind::Fermion => 2,
        SpinKind::Vector => 3,
    }
}
