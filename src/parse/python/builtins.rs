//! The functions and methods that a model file can call.

use std::rc::Rc;

use itertools::Itertools;
use num_traits::Signed;
use ruff_python_ast::Operator;
use smallvec::SmallVec;

use super::value::{NumberType, too_large};
use super::{Argument, Outcome, Steps, Value, format, operators};
use crate::group::rational::{self, BadNumber, Rational};
use crate::model::Spin;
use crate::parse::declaration::{FieldDeclaration, SymmetryDeclaration};
use crate::parse::definition::Definition;
use crate::parse::nearest;
use crate::parse::source::{Mistake, Span};

pub const FUNCTIONS: &[&str] = &[
    "BSMModel",
    "ScalarField",
    "FermionField",
    "U1",
    "Z",
    "SU",
    "Fraction",
    "abs",
    "chr",
    "dict",
    "enumerate",
    "float",
    "int",
    "len",
    "list",
    "max",
    "min",
    "ord",
    "range",
    "reversed",
    "set",
    "sorted",
    "str",
    "sum",
    "tuple",
    "zip",
];

pub struct Call {
    pub name: String,
    pub span: Span,
    pub positional: Vec<Argument>,
    /// Name, where the name stands, and value.
    pub keywords: Vec<(String, Span, Argument)>,
}

impl Call {
    /// Matches the arguments to `R` required and `O` optional parameters. An optional one given as `None` is left out.
    pub fn bind<const R: usize, const O: usize>(
        &self,
        required: [&str; R],
        optional: [&str; O],
    ) -> Outcome<([&Argument; R], [Option<&Argument>; O])> {
        let names = || required.iter().chain(&optional).copied();
        let usage = || format!("the arguments are {}({})", self.name, names().join(", "));
        if let Some(extra) = self.positional.get(R + O) {
            return Err(Mistake::new(&extra.span, format!("too many arguments for {}", self.name), usage()));
        }
        let mut given: SmallVec<[_; 16]> = (0..R + O).map(|i| self.positional.get(i)).collect();
        for (name, span, value) in &self.keywords {
            let Some(index) = names().position(|known| known == name) else {
                let help = nearest(name, names()).map_or_else(usage, |near| format!("write `{near}`"));
                return Err(Mistake::new(span, format!("{} has no argument `{name}`", self.name), help));
            };
            if given[index].replace(value).is_some() {
                return Err(Mistake::new(span, format!("`{name}` is given twice"), usage()));
            }
        }
        let present: SmallVec<[_; R]> = given[..R].iter().map_while(|argument| *argument).collect();
        let present = present.into_inner().map_err(|present| {
            Mistake::new(&self.span, format!("{} needs the argument `{}`", self.name, required[present.len()]), usage())
        })?;
        Ok((present, std::array::from_fn(|i| given[R + i].filter(|argument| !matches!(argument.value, Value::None)))))
    }

    fn only(&self) -> Outcome<&Argument> {
        Ok(self.bind(["value"], [])?.0[0])
    }

    /// The positional arguments of a function that takes any number of them.
    fn all(&self) -> Outcome<&[Argument]> {
        match self.keywords.first() {
            Some((name, span, _)) => Err(Mistake::new(span, format!("`{name}` is not supported here"), "remove it")),
            None => Ok(&self.positional),
        }
    }
}

fn number(argument: &Argument) -> Outcome<Rational> {
    let Value::Text(text) = &argument.value else {
        return argument.value.as_number().map_or_else(|| argument.rational(), |(x, _)| Ok(x));
    };
    rational::parse(text).map_err(|bad| match bad {
        BadNumber::TooLarge => too_large(&argument.span),
        BadNumber::Malformed => Mistake::new(&argument.span, "this is not a number", "write it like '-4/3' or '0.5'"),
    })
}

fn tuples(rows: impl Iterator<Item = Vec<Argument>>, span: &Span, steps: &mut Steps) -> Outcome<Value> {
    let rows = rows.map(|row| Ok(Value::Tuple(steps.items(row, span)?).at(span))).collect::<Outcome<_>>()?;
    steps.items(rows, span).map(Value::List)
}

pub fn function(name: &str, call: &Call, steps: &mut Steps) -> Outcome<Value> {
    let span = &call.span;
    steps.take(call.positional.iter().map(|argument| argument.value.size()).sum(), span)?;
    match name {
        "BSMModel" => Ok(Value::Model(Rc::new(Definition::new(call, steps)?))),
        "ScalarField" => Ok(Value::Field(Rc::new(FieldDeclaration::new(Spin::Scalar, call, steps)?))),
        "FermionField" => Ok(Value::Field(Rc::new(FieldDeclaration::new(Spin::Fermion, call, steps)?))),
        "U1" | "Z" | "SU" => Ok(Value::Symmetry(Rc::new(SymmetryDeclaration::new(name, call)?))),
        "Fraction" => {
            let ([above], [below]) = call.bind(["numerator"], ["denominator"])?;
            let above = Value::Number(number(above)?, NumberType::Fraction).at(span);
            let below = Value::Number(below.map_or(Ok(1.into()), number)?, NumberType::Fraction).at(span);
            operators::binary(&above, Operator::Div, &below, span, steps)
        }
        "int" => Ok(Value::int(number(call.only()?)?.to_integer())),
        "float" => Ok(Value::Number(number(call.only()?)?, NumberType::Float)),
        "abs" => match call.only()?.value.as_number() {
            Some((x, kind)) => Ok(Value::Number(x.abs(), kind)),
            None => Err(call.only()?.expected("a number", "abs takes one number")),
        },
        "str" => steps.text(&format::formatted(call.only()?, "")?, span),
        "chr" => {
            let c = u32::try_from(call.only()?.integer()?).ok().and_then(char::from_u32);
            let c = c.ok_or_else(|| Mistake::new(span, "no character has this number", "use a Unicode code point"))?;
            steps.text(&c.to_string(), span)
        }
        "ord" => match call.only()?.text()?.chars().exactly_one() {
            Ok(c) => Ok(Value::int(u32::from(c).into())),
            Err(_) => Err(Mistake::new(span, "this is not a single character", "give ord a string of length 1")),
        },
        "range" => {
            let (start, stop, step) = match call.bind(["start"], ["stop", "step"])? {
                ([stop], [None, _]) => (0, stop.integer()?, 1),
                ([start], [Some(stop), step]) => {
                    (start.integer()?, stop.integer()?, step.map_or(Ok(1), Argument::integer)?)
                }
            };
            let items = operators::range(start, stop, step, span, steps)?.map(|i| Value::int(i).at(span)).collect();
            steps.items(items, span).map(Value::List)
        }
        "dict" => {
            let mut entries = Vec::new();
            for argument in &call.positional {
                if let Ok(known) = argument.entries() {
                    entries.extend(known.map(|(key, value)| (key.clone(), value.clone())));
                    continue;
                }
                for pair in argument.iterate(steps)? {
                    let entry = pair.iterate(steps)?.into_iter().collect_tuple();
                    entries.push(entry.ok_or_else(|| pair.expected("a pair", "write (key, value)"))?);
                }
            }
            let named =
                call.keywords.iter().map(|(key, at, value)| (Value::Text(key.as_str().into()).at(at), value.clone()));
            steps.dict(entries.into_iter().chain(named).collect(), span)
        }
        _ => sequence_function(name, call, steps),
    }
}

fn sequence_function(name: &str, call: &Call, steps: &mut Steps) -> Outcome<Value> {
    let span = &call.span;
    match name {
        "len" => Ok(Value::int(call.only()?.iterate(steps)?.len() as i128)),
        "enumerate" => {
            let ([items], [start]) = call.bind(["iterable"], ["start"])?;
            let numbered = (start.map_or(Ok(0), Argument::integer)?..).zip(items.iterate(steps)?);
            tuples(numbered.map(|(i, item)| vec![Value::int(i).at(span), item]), span, steps)
        }
        "zip" => {
            let lists = call.all()?.iter().map(|list| list.iterate(steps)).collect::<Outcome<Vec<_>>>()?;
            let length = lists.iter().map(Vec::len).min().unwrap_or(0);
            tuples((0..length).map(|i| lists.iter().map(|list| list[i].clone()).collect()), span, steps)
        }
        "sum" => {
            let ([items], [start]) = call.bind(["iterable"], ["start"])?;
            let start = start.map_or(Value::int(0), |start| start.value.clone());
            let items = items.iterate(steps)?;
            items.iter().try_fold(start, |sum, item| operators::binary(&sum.at(span), Operator::Add, item, span, steps))
        }
        "list" | "tuple" | "set" | "reversed" | "sorted" | "min" | "max" => {
            let mut items = match call.all()? {
                [] => Vec::new(),
                several @ [_, _, ..] if matches!(name, "min" | "max") => several.to_vec(),
                _ => call.only()?.iterate(steps)?,
            };
            if matches!(name, "sorted" | "min" | "max") {
                items.windows(2).try_for_each(|pair| operators::order(&pair[0], &pair[1]).map(drop))?;
                items.sort_by(|a, b| operators::order(a, b).unwrap_or(std::cmp::Ordering::Equal));
            }
            if matches!(name, "reversed" | "max") {
                items.reverse();
            }
            match name {
                "min" | "max" => {
                    operators::index(&Value::List(steps.items(items, span)?).at(span), &Value::int(0).at(span), steps)
                }
                "tuple" => steps.items(items, span).map(Value::Tuple),
                "set" => steps.set(items, span),
                _ => steps.items(items, span).map(Value::List),
            }
        }
        _ => Err(Mistake::new(span, format!("`{name}` cannot be called"), "write Fraction(…)")),
    }
}

pub fn method(receiver: &Argument, call: &Call, steps: &mut Steps) -> Outcome<Value> {
    let span = &call.span;
    let items = match (&receiver.value, call.name.as_str()) {
        (Value::Function("fractions"), "Fraction") => return function("Fraction", call, steps),
        (Value::Text(text), "format") => return format::method(text, call, steps),
        (Value::Text(text), "upper") => return steps.text(&text.to_uppercase(), span),
        (Value::Text(text), "lower") => return steps.text(&text.to_lowercase(), span),
        (Value::Text(text), "join") => {
            let items = call.only()?.iterate(steps)?;
            steps.take(items.len().saturating_mul(text.len()), span)?;
            return steps.text(&items.iter().map(Argument::text).collect::<Outcome<Vec<_>>>()?.join(text), span);
        }
        (Value::Text(text), "split") => {
            steps.take(text.len(), span)?;
            let parts = match call.bind([], ["sep"])?.1 {
                [Some(separator)] => text.split(separator.text()?).collect_vec(),
                [None] => text.split_whitespace().collect(),
            };
            parts.into_iter().map(|part| Value::Text(part.into()).at(span)).collect()
        }
        (Value::Dict(_), "items") => {
            return tuples(receiver.entries()?.map(|(key, value)| vec![key.clone(), value.clone()]), span, steps);
        }
        (Value::Dict(_), "keys") => receiver.iterate(steps)?,
        (Value::Dict(_), "values") => receiver.entries()?.map(|(_, value)| value.clone()).collect(),
        (value, name) => {
            let help = "strings have format, join, split, upper and lower; dictionaries have items, keys and values";
            return Err(Mistake::new(
                span,
                format!("the method `{name}` of {} is not supported", value.describe()),
                help,
            ));
        }
    };
    steps.items(items, span).map(Value::List)
}
