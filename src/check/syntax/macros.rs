//! `\newcommand` and `\def`. A macro only puts tokens in the place of others.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tokens::{Gap, Lexeme, Token};
use crate::limits;
use crate::parse::source::{Mistake, Parsed};

struct Macro {
    parameters: usize,
    /// The value of the first parameter, if that is optional.
    default: Option<Vec<Token>>,
    body: Vec<Token>,
}

pub struct Macros<'a> {
    text: &'a str,
    known: FxHashMap<&'a str, Rc<Macro>>,
    /// What is yet to be read, the next token last.
    pending: Vec<Token>,
    made: usize,
}

impl<'a> Macros<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, known: FxHashMap::default(), pending: Vec::new(), made: 0 }
    }

    pub fn expand(&mut self, mut tokens: Vec<Token>) -> Parsed<Vec<Token>> {
        tokens.reverse();
        let mut out = Vec::with_capacity(tokens.len());
        self.pending = tokens;
        while let Some(token) = self.pending.pop() {
            match token.command(self.text) {
                Some("newcommand" | "renewcommand" | "providecommand" | "DeclareMathOperator") => {
                    self.new_command(token)?
                }
                Some("def") => self.def(token)?,
                Some(name) if self.known.contains_key(name) => self.call(token, &self.known[name].clone())?,
                _ => out.push(token),
            }
        }
        Ok(out)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.pending.pop_if(|token| token.is(sign)).is_some()
    }

    /// One token, or what stands in braces.
    fn argument(&mut self, command: Token) -> Parsed<Vec<Token>> {
        if self.eat("{") {
            return self.up_to("}", command);
        }
        let missing = || Mistake::new(&command.span(), "this command lacks an argument", "give it one in braces");
        self.pending.pop_if(|token| !token.is("}")).map(|token| vec![token]).ok_or_else(missing)
    }

    fn up_to(&mut self, closing: &str, command: Token) -> Parsed<Vec<Token>> {
        let (mut inside, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.pending.pop() {
            if depth == 0 && token.is(closing) {
                self.spend(inside.len(), command)?;
                return Ok(inside);
            }
            depth += i32::from(token.is("{")) - i32::from(token.is("}"));
            inside.push(token);
        }
        Err(Mistake::new(&command.span(), "an argument of this command is not closed", format!("add {closing}")))
    }

    fn optional(&mut self, command: Token) -> Parsed<Option<Vec<Token>>> {
        self.eat("[").then(|| self.up_to("]", command)).transpose()
    }

    fn name(&mut self, command: Token) -> Parsed<&'a str> {
        let name = match self.argument(command)?.as_slice() {
            [only] => only.command(self.text),
            _ => None,
        };
        name.ok_or_else(|| Mistake::new(&command.span(), "this defines no command", "write \\newcommand{\\name}{…}"))
    }

    fn new_command(&mut self, command: Token) -> Parsed<()> {
        self.eat("*");
        let name = self.name(command)?;
        let parameters = match self.optional(command)?.as_deref() {
            None => 0,
            Some([Token { lexeme: Lexeme::Digit(count), .. }]) => *count as usize - '0' as usize,
            Some(_) => {
                return Err(Mistake::new(&command.span(), "this is no number of parameters", "write one from 0 to 9"));
            }
        };
        let (default, body) = (self.optional(command)?, self.argument(command)?);
        if command.command(self.text) != Some("providecommand") || !self.known.contains_key(name) {
            self.known.insert(name, Rc::new(Macro { parameters, default, body }));
        }
        Ok(())
    }

    fn def(&mut self, command: Token) -> Parsed<()> {
        let (name, mut parameters) = (self.name(command)?, 0);
        while self.eat("#") && self.pending.pop().is_some() {
            parameters += 1;
        }
        if !self.pending.last().is_some_and(|token| token.is("{")) {
            return Err(Mistake::new(&command.span(), "parameters with delimiters are not read", "use \\newcommand"));
        }
        let body = self.argument(command)?;
        self.known.insert(name, Rc::new(Macro { parameters, default: None, body }));
        Ok(())
    }

    /// The tokens of the body take the place of the call, so that messages point there.
    fn call(&mut self, call: Token, own: &Macro) -> Parsed<()> {
        let mut arguments = Vec::new();
        if let Some(default) = &own.default {
            let default = default.iter().map(|token| Token { start: call.start, end: call.end, ..*token });
            arguments.push(self.optional(call)?.unwrap_or_else(|| default.collect()));
        }
        let mut end = call.end;
        while arguments.len() < own.parameters {
            let is_braced = self.pending.last().is_some_and(|token| token.is("{"));
            let argument = self.argument(call)?;
            end =
                end.max(argument.last().map_or(0, |last| {
                    last.end + u32::from(is_braced && self.text[last.span().end..].starts_with('}'))
                }));
            arguments.push(argument);
        }

        let (mut expansion, mut body) = (Vec::new(), own.body.iter());
        while let Some(token) = body.next() {
            let number = body
                .as_slice()
                .first()
                .and_then(Token::character)
                .and_then(|c| c.to_digit(10))
                .filter(|_| token.is("#"));
            match number.and_then(|number| arguments.get((number as usize).checked_sub(1)?)) {
                Some(argument) => expansion.extend(body.next().and(Some(argument)).into_iter().flatten()),
                None => expansion.push(Token { start: call.start, end, gap: token.gap.min(Gap::Space), ..*token }),
            }
            self.spend(number.map_or(1, |_| 1 + arguments.iter().map(Vec::len).max().unwrap_or(0)), call)?;
        }
        if let Some(first) = expansion.first_mut() {
            first.gap = call.gap;
        }
        self.spend(1, call)?;
        self.pending.extend(expansion.into_iter().rev());
        Ok(())
    }

    fn spend(&mut self, count: usize, call: Token) -> Parsed<()> {
        self.made += count;
        match self.made > limits::MACRO_TOKENS {
            true => Err(Mistake::limit(&call.span(), "macros make too many tokens", limits::MACRO_TOKENS)),
            false => Ok(()),
        }
    }
}
