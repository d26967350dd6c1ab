//! The value of a parameter: arithmetic on real and complex numbers, with units of energy.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::limits;
use crate::notation::letters::from_superscript;
use crate::parse::source::{Mistake, Parsed, Span, straightened};

const UNITS: [(&str, f64); 6] = [("eV", 1e-9), ("keV", 1e-6), ("MeV", 1e-3), ("GeV", 1.0), ("TeV", 1e3), ("PeV", 1e6)];
const EXAMPLES: &str = "a value looks like  0.1,  2e-3,  1/127.9,  0.1+0.2i  or  (1.2 TeV)^2";

#[derive(Clone, Copy)]
struct Amount {
    number: Complex64,
    /// The power of GeV.
    dimension: f64,
}

/// Reads `text[span]`. A value without a unit is in GeV to the mass dimension.
pub fn value(text: &str, span: Span, mass_dimension: i32) -> Parsed<Complex64> {
    let number = match text[span.clone()].parse::<f64>() {
        Ok(number) => number.into(),
        Err(_) => {
            let amount = ValueReader { text: &text[..span.end], at: span.start, depth: 0 }.whole()?;
            if amount.dimension != 0.0 && amount.dimension != f64::from(mass_dimension) {
                let what =
                    format!("this is {}, but the parameter is {}", unit(amount.dimension), unit(mass_dimension.into()));
                let help =
                    if mass_dimension == 2 { "a squared mass looks like  (500 GeV)^2" } else { "remove the unit" };
                return Err(Mistake::new(&span, what, help));
            }
            amount.number
        }
    };
    if !number.is_finite() {
        return Err(Mistake::new(&span, "this is not a finite number", EXAMPLES));
    }
    if number.l1_norm() > limits::POINT_VALUE {
        return Err(Mistake::limit(&span, "this value is too large", format!("{:e}", limits::POINT_VALUE)));
    }
    Ok(number)
}

fn unit(dimension: f64) -> String {
    match dimension {
        0.0 => "a pure number".into(),
        1.0 => "in GeV".into(),
        _ => format!("in GeV^{dimension}"),
    }
}

fn pure(number: impl Into<Complex64>) -> Amount {
    Amount { number: number.into(), dimension: 0.0 }
}

struct ValueReader<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> ValueReader<'a> {
    fn whole(&mut self) -> Parsed<Amount> {
        let amount = self.sum()?;
        if self.peek().is_some() { Err(self.unexpected()) } else { Ok(amount) }
    }

    fn sum(&mut self) -> Parsed<Amount> {
        let (start, mut total) = (self.at, self.product()?);
        while matches!(self.peek(), Some('+' | '-')) {
            let next = self.product()?;
            if next.dimension != total.dimension {
                let help = "put the unit after brackets, as in  (1+2i) TeV";
                return Err(Mistake::new(&(start..self.at), "these summands have different units", help));
            }
            total.number += next.number;
        }
        Ok(total)
    }

    fn product(&mut self) -> Parsed<Amount> {
        let (start, mut total, mut has_divided) = (self.at, self.signed()?, false);
        loop {
            let divides = self.eat("/");
            if !divides && !self.eat("*×·⋅") {
                let word = self.next_word();
                if is_imaginary_unit(word) && has_divided {
                    let what = "it is not clear whether i is above or below the line";
                    return Err(Mistake::new(&(start..self.at + 1), what, "use brackets, or write *i"));
                }
                if !is_imaginary_unit(word) && UNITS.iter().all(|(name, _)| *name != word) {
                    return Ok(total);
                }
            }
            let Amount { number, dimension } = self.signed()?;
            has_divided = divides;
            total = match divides {
                true if number.im == 0.0 => {
                    Amount { number: total.number / number.re, dimension: total.dimension - dimension }
                }
                true => Amount { number: total.number / number, dimension: total.dimension - dimension },
                false => Amount { number: total.number * number, dimension: total.dimension + dimension },
            };
        }
    }

    fn signed(&mut self) -> Parsed<Amount> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(Mistake::limit(&(self.at..self.at), "this is nested too deeply", limits::NESTING));
        }
        let amount = if self.eat("-") {
            let amount = self.signed()?;
            // Unlike a plain minus this makes no −0, which would put a root on the other branch.
            Amount { number: Complex64::ZERO - amount.number, ..amount }
        } else if self.eat("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(amount)
    }

    fn power(&mut self) -> Parsed<Amount> {
        let (start, base) = (self.at, self.atom()?);
        let raised: String =
            self.take_while(|c| from_superscript(c).is_some()).chars().filter_map(from_superscript).collect();
        let exponent = if !raised.is_empty() {
            pure(raised.parse::<f64>().map_err(|_| Mistake::new(&(start..self.at), "this is no power", EXAMPLES))?)
        } else if self.eat("^") || self.eat_double_star() {
            self.signed()?
        } else {
            return Ok(base);
        };
        if exponent.dimension != 0.0 || exponent.number.im != 0.0 {
            return Err(Mistake::new(
                &(start..self.at),
                "an exponent has to be a real number",
                "for a phase write exp(0.3i)",
            ));
        }
        let (number, exponent) = (base.number, exponent.number.re);
        let is_real = number.im == 0.0 && (number.re >= 0.0 || exponent.fract() == 0.0);
        let number = if is_real { number.re.powf(exponent).into() } else { number.powf(exponent) };
        Ok(Amount { number, dimension: base.dimension * exponent })
    }

    fn atom(&mut self) -> Parsed<Amount> {
        match self.peek() {
            Some(c) if c.is_ascii_digit() || c == '.' => self.number(),
            Some('(' | '{') => self.bracketed(),
            Some(c) if c.is_alphabetic() => self.word(),
            _ => Err(self.unexpected()),
        }
    }

    fn bracketed(&mut self) -> Parsed<Amount> {
        let closing = if self.peek() == Some('{') { "}" } else { ")" };
        let inside = if self.eat("({") { self.sum()? } else { return Err(self.unexpected()) };
        if self.eat(closing) { Ok(inside) } else { Err(self.unexpected()) }
    }

    /// Fortran's exponent letter D is one too.
    fn number(&mut self) -> Parsed<Amount> {
        let start = self.at;
        self.take_while(|c| c.is_ascii_digit() || c == '.');
        let mut ahead = self.text[self.at..].chars().map(straightened);
        let has_letter = ahead.next().is_some_and(|c| "eEdD".contains(c));
        if has_letter && ahead.find(|c| !"+-".contains(*c)).is_some_and(|c| c.is_ascii_digit()) {
            self.at += 1;
            self.take_while(|c| "+-".contains(straightened(c)));
            self.take_while(|c| c.is_ascii_digit());
        }
        let digits: String = self.text[start..self.at].replace(['d', 'D'], "e").chars().map(straightened).collect();
        digits.parse::<f64>().map(pure).map_err(|_| Mistake::new(&(start..self.at), "this is not a number", EXAMPLES))
    }

    fn word(&mut self) -> Parsed<Amount> {
        let (start, word) = (self.at, self.next_word());
        self.at += word.len();
        if let Some((_, size)) = UNITS.iter().find(|(name, _)| *name == word) {
            return Ok(Amount { number: size.into(), dimension: 1.0 });
        }
        let function: fn(Complex64) -> Complex64 = match word {
            _ if is_imaginary_unit(word) => return Ok(pure(Complex64::I)),
            "pi" | "π" => return Ok(pure(PI)),
            "sqrt" => {
                return self.bracketed().map(|x| Amount { number: x.number.sqrt(), dimension: x.dimension / 2.0 });
            }
            "exp" => Complex64::exp,
            "sin" => Complex64::sin,
            "cos" => Complex64::cos,
            "tan" => Complex64::tan,
            "atan" => |x| if x.im == 0.0 { x.re.atan().into() } else { x.atan() },
            _ => return Err(Mistake::new(&(start..self.at), format!("`{word}` has no meaning in a value"), EXAMPLES)),
        };
        match self.bracketed()? {
            Amount { number, dimension: 0.0 } => Ok(pure(function(number))),
            _ => Err(Mistake::new(&(start..self.at), format!("{word} needs a pure number"), "remove the unit")),
        }
    }

    /// The next character after any spaces.
    fn peek(&mut self) -> Option<char> {
        self.take_while(|c| straightened(c).is_whitespace());
        self.text[self.at..].chars().next().map(straightened)
    }

    /// Passes the next character if it is one of these.
    fn eat(&mut self, characters: &str) -> bool {
        let found = self.peek().is_some_and(|c| characters.contains(c));
        self.at += self.text[self.at..].chars().next().filter(|_| found).map_or(0, char::len_utf8);
        found
    }

    fn eat_double_star(&mut self) -> bool {
        let found = self.text[self.at..].starts_with("**");
        self.at += if found { 2 } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn next_word(&mut self) -> &'a str {
        self.peek();
        let word = self.take_while(|c| c.is_alphabetic() && from_superscript(c).is_none());
        self.at -= word.len();
        word
    }

    fn unexpected(&self) -> Mistake {
        match self.text[self.at..].chars().next() {
            None => Mistake::new(&(self.at..self.at), "the value is not complete", EXAMPLES),
            Some(',') => {
                let help = "write decimals with a point and thousands without a mark, as in  0.5  and  1000";
                Mistake::new(&(self.at..self.at + 1), "a comma cannot be part of a value", help)
            }
            Some(c @ '[') => {
                Mistake::character(self.at, c, "give each entry on a line of its own, as in  y1[1,2] = 0.1")
            }
            Some(c @ ('–' | '—')) => Mistake::character(self.at, c, "if it is a minus sign, write -"),
            Some(c) if c.is_alphanumeric() || c == '(' => Mistake::character(self.at, c, "write * between two factors"),
            Some(c) => Mistake::character(self.at, c, EXAMPLES),
        }
    }
}

fn is_imaginary_unit(word: &str) -> bool {
    matches!(word, "i" | "j" | "I")
}
