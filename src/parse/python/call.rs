//! The arguments of a call, and how they are matched to parameters.

use itertools::Itertools;
use smallvec::SmallVec;

use super::value::{Located, Value};
use crate::parse::source::{Mistake, Parsed, Span};
use crate::parse::suggest::nearest;

pub struct Call {
    pub name: String,
    pub span: Span,
    pub positional: Vec<Located>,
    /// Name, where the name stands, and value.
    pub keywords: Vec<(String, Span, Located)>,
}

impl Call {
    /// Matches the arguments to `R` required and `O` optional parameters. An optional one given as `None` is left out.
    pub fn bind<const R: usize, const O: usize>(
        &self,
        required: [&str; R],
        optional: [&str; O],
    ) -> Parsed<([&Located; R], [Option<&Located>; O])> {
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

    pub fn only(&self) -> Parsed<&Located> {
        Ok(self.bind(["value"], [])?.0[0])
    }

    /// The positional arguments of a function that takes any number of them.
    pub fn all(&self) -> Parsed<&[Located]> {
        match self.keywords.first() {
            Some((name, span, _)) => Err(Mistake::new(span, format!("`{name}` is not supported here"), "remove it")),
            None => Ok(&self.positional),
        }
    }
}
