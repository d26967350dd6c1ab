//! Python's operators, on exact numbers.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};
use ruff_python_ast::{CmpOp, Operator};

use super::format;
use super::value::{Located, NumberType, Steps, Value, too_large};
use crate::group::rational::{Rational, within_limit};
use crate::parse::source::{Mistake, Parsed, Span};

pub fn binary(left: &Located, op: Operator, right: &Located, span: &Span, steps: &mut Steps) -> Parsed<Value> {
    use Value::{List, Number, Text, Tuple};
    if let (Some(a), Some(b)) = (left.value.as_number(), right.value.as_number()) {
        return arithmetic(a, op, b, span);
    }
    match (&left.value, op, &right.value) {
        (Text(a), Operator::Add, Text(b)) => steps.text(&format!("{a}{b}"), span),
        (Text(template), Operator::Mod, _) => format::percent(template, right, span, steps),
        (List(a), Operator::Add, List(b)) | (Tuple(a), Operator::Add, Tuple(b)) => {
            like(&left.value, [a.items.as_slice(), &b.items].concat(), span, steps)
        }
        (Number(..), Operator::Mult, Text(_) | List(_) | Tuple(_)) => binary(right, op, left, span, steps),
        (Text(_) | List(_) | Tuple(_), Operator::Mult, Number(..)) => {
            let count = usize::try_from(right.integer()?.max(0)).unwrap_or(usize::MAX);
            steps.take(count.saturating_mul(left.value.size()), span)?;
            let items = left.iterate(steps)?;
            like(&left.value, items.iter().cycle().take(count * items.len()).cloned().collect(), span, steps)
        }
        (a, _, b) => Err(Mistake::new(
            span,
            format!("`{op}` does not work on {} and {}", a.describe(), b.describe()),
            "use numbers on both sides, or two lists, two tuples or two strings with +",
        )),
    }
}

/// A string, tuple or list of these items, whichever `pattern` is.
fn like(pattern: &Value, items: Vec<Located>, span: &Span, steps: &mut Steps) -> Parsed<Value> {
    match pattern {
        Value::Text(_) => steps.text(&items.iter().map(Located::text).collect::<Parsed<String>>()?, span),
        Value::Tuple(_) => steps.items(items, span).map(Value::Tuple),
        _ => steps.items(items, span).map(Value::List),
    }
}

fn arithmetic(left: (Rational, NumberType), op: Operator, right: (Rational, NumberType), span: &Span) -> Parsed<Value> {
    let (a, b, kind) = (left.0, right.0, left.1.max(right.1));
    let divides = matches!(op, Operator::Div | Operator::FloorDiv | Operator::Mod) && b.is_zero();
    if divides || (op == Operator::Pow && a.is_zero() && b.is_negative()) {
        return Err(Mistake::new(span, "division by zero", "divide by another number"));
    }
    // Integers need no common denominator, and the limit on numbers keeps their product within an `i128`.
    let (whole, x, y) = (a.is_integer() && b.is_integer(), *a.numer(), *b.numer());
    let value = match op {
        Operator::Add if whole => (x + y).into(),
        Operator::Mult if whole => (x * y).into(),
        Operator::Add => a + b,
        Operator::Sub => a - b,
        Operator::Mult => a * b,
        Operator::Div => a / b,
        Operator::FloorDiv => (a / b).floor(),
        Operator::Mod => (a % b + b) % b,
        Operator::Pow if b.is_integer() => power(a, b.to_integer()).ok_or_else(|| too_large(span))?,
        Operator::Pow => return Err(Mistake::new(span, "this power is not exact", "use a whole number as exponent")),
        _ => return Err(Mistake::new(span, format!("`{op}` is not supported"), "use + - * / // % or ** for powers")),
    };
    let kind = match op {
        Operator::Div if kind == NumberType::Int => NumberType::Float,
        Operator::Pow if kind == NumberType::Int && b.is_negative() => NumberType::Float,
        Operator::FloorDiv if kind == NumberType::Fraction => NumberType::Int,
        _ => kind,
    };
    Value::number(value, kind, span)
}

fn power(base: Rational, exponent: i128) -> Option<Rational> {
    let base = if exponent < 0 { base.recip() } else { base };
    // Past 64 factors only 0 and ±1 stay within the limit, and for those the parity decides.
    let count = if exponent.abs() > 64 { 64 + exponent.abs() % 2 } else { exponent.abs() };
    (0..count).try_fold(Rational::from(1), |product, _| Some(product * base).filter(within_limit))
}

pub fn order(a: &Located, b: &Located) -> Parsed<Ordering> {
    match (&a.value, &b.value, a.value.as_number().zip(b.value.as_number())) {
        (_, _, Some((x, y))) => Ok(x.0.cmp(&y.0)),
        (Value::Text(x), Value::Text(y), _) => Ok(x.cmp(y)),
        _ => Err(b.expected("something to compare", "only two numbers or two strings have an order")),
    }
}

pub fn compare(a: &Located, op: CmpOp, b: &Located, steps: &mut Steps) -> Parsed<bool> {
    steps.take(b.value.size(), &b.span)?;
    Ok(match op {
        CmpOp::Eq | CmpOp::Is => a.value.equals(&b.value),
        CmpOp::NotEq | CmpOp::IsNot => !a.value.equals(&b.value),
        CmpOp::Lt => order(a, b)?.is_lt(),
        CmpOp::LtE => order(a, b)?.is_le(),
        CmpOp::Gt => order(a, b)?.is_gt(),
        CmpOp::GtE => order(a, b)?.is_ge(),
        CmpOp::NotIn => !compare(a, CmpOp::In, b, steps)?,
        CmpOp::In => match &b.value {
            Value::Text(text) => text.contains(a.text()?),
            _ => b.iterate(steps)?.iter().any(|item| item.value.equals(&a.value)),
        },
    })
}

pub fn index(container: &Located, key: &Located, steps: &mut Steps) -> Parsed<Value> {
    let pick = |items: &[Located]| {
        let index = key.integer()?;
        let index = usize::try_from(if index < 0 { index + items.len() as i128 } else { index }).ok();
        let help = || format!("there are {} items, and the first has index 0", items.len());
        let item = index.and_then(|index| items.get(index));
        item.map(|item| item.value.clone()).ok_or_else(|| Mistake::new(&key.span, "this index is out of range", help()))
    };
    match &container.value {
        Value::List(list) | Value::Tuple(list) => pick(&list.items),
        Value::Dict(_) => {
            steps.take(container.value.size(), &key.span)?;
            let found = container.entries()?.find(|(known, _)| known.value.equals(&key.value));
            let missing = || Mistake::new(&key.span, "the dictionary has no such key", "use one of its keys");
            found.map(|(_, entry)| entry.value.clone()).ok_or_else(missing)
        }
        _ => pick(&container.iterate(steps)?),
    }
}

/// `container[start:stop:step]`
pub fn slice(container: &Located, bounds: [Option<i128>; 3], span: &Span, steps: &mut Steps) -> Parsed<Value> {
    let items = container.iterate(steps)?;
    let (length, step) = (items.len() as i128, bounds[2].unwrap_or(1));
    let (low, high) = if step < 0 { (-1, length - 1) } else { (0, length) };
    let bound =
        |given: Option<i128>, default| given.map_or(default, |i| (i + length * i128::from(i < 0)).clamp(low, high));
    let (first, last) = if step < 0 { (high, low) } else { (low, high) };
    let picked = range(bound(bounds[0], first), bound(bounds[1], last), step, span, steps)?;
    like(&container.value, picked.map(|i| items[i as usize].clone()).collect(), span, steps)
}

pub fn range(
    start: i128,
    stop: i128,
    step: i128,
    span: &Span,
    steps: &mut Steps,
) -> Parsed<impl Iterator<Item = i128> + use<>> {
    if step == 0 {
        return Err(Mistake::new(span, "the step is zero", "use another step"));
    }
    let count = Rational::new(stop - start, step).ceil().to_integer().max(0);
    steps.take(usize::try_from(count).unwrap_or(usize::MAX), span)?;
    Ok((0..count).map(move |k| start + k * step))
}
