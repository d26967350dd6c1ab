//! The functions that make Python a language for models.

use std::rc::Rc;

use super::declaration::{FieldDeclaration, SymmetryDeclaration};
use super::definition::Definition;
use super::python::{Dialect, Function, Opaque, Value};
use crate::model::Spin;

pub const MODEL_FILES: Dialect = Dialect {
    functions: FUNCTIONS,
    syntax_help: "a model file is a Python list, such as [BSMModel('name', [ScalarField('S', 1, Y=0)])]",
    import_help: "remove it: BSMModel, the fields and the symmetries need no import",
    statement_help: "a model file is never executed; write a list of models, with comprehensions for loops",
};

const FUNCTIONS: &[Function] = &[
    ("BSMModel", |call, steps| Definition::new(call, steps).map(opaque)),
    ("ScalarField", |call, steps| FieldDeclaration::new(Spin::Scalar, call, steps).map(opaque)),
    ("FermionField", |call, steps| FieldDeclaration::new(Spin::Fermion, call, steps).map(opaque)),
    ("U1", |call, _| SymmetryDeclaration::new("U1", call).map(opaque)),
    ("Z", |call, _| SymmetryDeclaration::new("Z", call).map(opaque)),
    ("SU", |call, _| SymmetryDeclaration::new("SU", call).map(opaque)),
];

fn opaque(object: impl Opaque) -> Value {
    Value::Opaque(Rc::new(object))
}
