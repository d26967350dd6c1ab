//! What SARAH cannot express.

use itertools::Itertools;

use super::content::INDEX_SUFFIXES;
use crate::error::{Error, Result};
use crate::ewsb::{Fate, Group, Half, Part, Role, Species, Vacuum, further_u1s, with_generations};
use crate::group::irrep::Irrep;
use crate::model::{Field, Model, WEAK};

/// The rows of SARAH's tables of fields.
const MOST_FIELDS: usize = 99;

pub fn refusal(reason: String) -> Error {
    Error::Unsupported(format!("no SARAH files were written: {reason}"))
}

pub fn check_content(model: &Model) -> Result<()> {
    check_fields(model).and(check_u1s(model))
}

fn check_fields(model: &Model) -> Result<()> {
    if let Some(group) = model.simple.iter().find(|group| !group.gauged) {
        return Err(refusal(format!(
            "{} is a global SU(N), and SARAH's global symmetries are U(1) and Z_N",
            group.title()
        )));
    }
    for field in model.new_fields() {
        let symbol = &field.symbol;
        if field.irreps[WEAK].indices() > INDEX_SUFFIXES.len() {
            return Err(refusal(format!(
                "{symbol} is a {}-plet, and SARAH has index names up to the 8-plet",
                field.multiplicity()
            )));
        }
        if let Some(irrep) = field.irreps.iter().find(|irrep| irrep.signed_dimension().is_none()) {
            return Err(refusal(format!(
                "SARAH takes a representation by its dimension, which is ambiguous for {irrep} of {symbol}"
            )));
        }
        if field.vev && field.generations > 1 && !is_neutral_under_gauge_groups(model, field) {
            return Err(refusal(format!(
                "SARAH matches each VEV that breaks a gauge group as one number, and {symbol} has generations; use \
                 --expand-generations"
            )));
        }
        if field.real && field.irreps.iter().any(Irrep::is_pseudoreal) {
            return Err(refusal(format!("SARAH cannot make {symbol} real, as that relates components in two groups")));
        }
    }
    match model.fields.iter().counts_by(|field| field.spin).into_values().max() {
        Some(count) if count > MOST_FIELDS => {
            Err(refusal(format!("SARAH takes {MOST_FIELDS} scalars and {MOST_FIELDS} fermions at most")))
        }
        _ => Ok(()),
    }
}

fn is_neutral_under_gauge_groups(model: &Model, field: &Field) -> bool {
    let mut charges = field.charges.iter().zip(&model.abelian);
    field.multiplicity() == 1 && charges.all(|(charge, group)| !group.gauged || *charge.numer() == 0)
}

fn check_u1s(model: &Model) -> Result<()> {
    match further_u1s(model).as_slice() {
        [_, _, ..] => {
            Err(refusal("SARAH's descriptions of the vector bosons cover one further gauged U(1), not several".into()))
        }
        [u1] if u1.fate == Fate::Mixed => Err(refusal(format!(
            "the VEVs leave a mixture of {} and hypercharge unbroken; shift its charges by a multiple of Y so that H \
             is neutral",
            model.abelian[u1.group].title()
        ))),
        _ => Ok(()),
    }
}

pub fn check_vacuum(model: &Model, vacuum: &Vacuum) -> Result<()> {
    vacuum.groups.iter().zip(&vacuum.species).try_for_each(|(group, species)| check_group(model, group, species))?;
    check_higgs_sector(model, vacuum)
}

/// SPheno has one tadpole equation for each state that mixes with the Higgs boson, and for no other.
fn check_higgs_sector(model: &Model, vacuum: &Vacuum) -> Result<()> {
    let higgs_bosons = vacuum.with_role(Role::Higgs).flat_map(|(group, _)| &group.rows).map(|member| member.state);
    for state in higgs_bosons.chain(vacuum.tadpoles.iter().map(|tadpole| tadpole.state)) {
        let symbol = &model.fields[state.field].symbol;
        if !state.has_vev(model) && !vacuum.is_held_at_zero(state.field) {
            return Err(refusal(format!(
                "{symbol} mixes with the Higgs boson but has no VEV, and SARAH solves tadpoles for VEVs only; write \
                 vev=True"
            )));
        }
        if state.part == Part::Odd {
            return Err(refusal(format!(
                "a real coupling mixes the imaginary part of {symbol} with the Higgs boson, which SPheno cannot do \
                 with real VEVs"
            )));
        }
    }
    Ok(())
}

fn check_group(model: &Model, group: &Group, species: &Species) -> Result<()> {
    let fields = group.members().map(|member| &model.fields[member.state.field].symbol).unique().join(", ");
    let [rows, columns] = [&group.rows, &group.columns].map(|members| with_generations(model, members).count());
    if group.members().any(|member| member.state.half == Half::Second) {
        return Err(refusal(format!(
            "the mass term of {fields} is antisymmetric in an unbroken index, which SARAH cannot rotate"
        )));
    }
    if rows != columns && columns > 0 {
        return Err(refusal(format!(
            "the Dirac mass matrix of {fields} is {rows} × {columns}, and SARAH needs a square one"
        )));
    }
    if matches!(species.role, Some(Role::Up | Role::Down | Role::Lepton)) && group.is_massless() {
        return Err(refusal(format!(
            "the symmetries leave a charged fermion of {fields} massless, so SPheno cannot match the Standard Model"
        )));
    }
    Ok(())
}
