//! The models that can be asked for by name.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

use super::definition::Definition;
use super::nearest;
use super::python::{self, Outcome, Steps, Value};
use super::source::{Mistake, Source, normalise};
use crate::error::{Error, Result};
use crate::group::rational;
use crate::limits;
use crate::model::Model;

macro_rules! embed {
    ($($name:literal),*) => { &[$((concat!("models/", $name), include_str!(concat!("../../models/", $name)))),*] };
}

const BUILT_IN: &[(&str, &str)] = embed![
    "simplified.py",
    "seesaw.py",
    "T1-1.py",
    "T1-2.py",
    "T1-3.py",
    "T3.py",
    "dark-matter.py",
    "neutrino-mass.py",
    "doublets.py",
    "coloured.py"
];

#[derive(Clone, Debug)]
struct Entry {
    source: Arc<Source>,
    definition: Definition,
}

type Entries = BTreeMap<String, Entry>;

/// The built-in models, and those of any model files that were added.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    added: Entries,
}

impl Catalog {
    /// The built-in models alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a model file; its models replace earlier ones of the same name. `name` is used in messages.
    pub fn add_file(&mut self, name: &str, content: &[u8]) -> Result<()> {
        self.added.append(&mut read(name, content)?);
        Ok(())
    }

    /// The names of all models, sorted.
    pub fn names(&self) -> Result<Vec<String>> {
        Ok(self.entries()?.into_keys().collect())
    }

    /// The model of this name. `alpha` is a number such as `-1` or `1/3`, for the models that have that parameter.
    pub fn model(&self, name: &str, alpha: Option<&str>) -> Result<Model> {
        let Entry { source, definition } = self.find(&normalise(name))?;
        let choices = || definition.alphas.iter().join(", ");
        let value = alpha.map(rational::parse).transpose().map_err(|_| {
            let choose =
                if definition.alphas.is_empty() { "leave it out".into() } else { format!("choose from {}", choices()) };
            Error::MissingAlpha(format!("α must be a number, not `{}`; {choose}", alpha.unwrap_or_default()))
        })?;
        match value {
            _ if definition.choices().contains(&value) => {}
            None => return Err(Error::MissingAlpha(format!("{name} needs a value of α; choose from {}", choices()))),
            Some(_) if definition.alphas.is_empty() => {
                return Err(Error::WrongAlpha(format!("{name} has no parameter α; leave it out")));
            }
            Some(value) => {
                return Err(Error::WrongAlpha(format!("{name} has no α = {value}; choose from {}", choices())));
            }
        }
        let mut model = definition.model(value).map_err(|mistake| source.error(&mistake))?;
        let warnings = definition.warnings.iter().unique_by(|warning| &warning.span).take(10);
        model.warnings = warnings.map(|warning| source.render(warning)).collect();
        Ok(model)
    }

    /// Every model at α = 0, with its values of α.
    pub(crate) fn overview(&self) -> Result<Vec<(Model, Vec<rational::Rational>)>> {
        Ok(self.entries()?.into_values().map(|entry| (entry.definition.base, entry.definition.alphas)).collect())
    }

    fn entries(&self) -> Result<Entries> {
        let mut entries = Entries::new();
        for (name, text) in BUILT_IN {
            entries.append(&mut read(name, text.as_bytes())?);
        }
        entries.extend(self.added.clone());
        Ok(entries)
    }

    fn find(&self, name: &str) -> Result<Entry> {
        if let Some(entry) = self.added.get(name) {
            return Ok(entry.clone());
        }
        // Reading no more than the model's own definition keeps a run about as short as the start of the process.
        let quoted = format!("\"{name}\"");
        for (file, text) in BUILT_IN.iter().filter(|(_, text)| text.contains(&quoted)) {
            if let Some(entry) = read(file, lone_call(text, &quoted).unwrap_or(text).as_bytes())?.remove(name) {
                return Ok(entry);
            }
        }
        let names = self.names()?;
        let near = nearest(name, names.iter().map(String::as_str));
        let hint = near.map_or(String::new(), |near| format!(" Did you mean `{near}`?"));
        Err(Error::UnknownModel(format!("there is no model `{name}`.{hint} `minimal-lagrangians list` shows all.")))
    }
}

/// In a built-in file, the `BSMModel(…)` that starts with this name. Those files have no unpaired bracket in a string
/// or comment, and no such call uses a variable.
fn lone_call<'a>(text: &'a str, quoted_name: &str) -> Option<&'a str> {
    let call = &text[text.find(&format!("BSMModel({quoted_name}"))?..];
    let mut depth = 0;
    let end = call.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        byte == b')' && depth == 0
    });
    Some(&call[..=end?])
}

fn read(name: &str, content: &[u8]) -> Result<Entries> {
    let mut source = Source::decode(name, content, limits::MODEL_FILE_BYTES)?;
    source.text = python::tidy(&source.text).map_err(|mistake| source.error(&mistake))?;
    let found = definitions(&source.text);
    // The form feeds stood in for indentation.
    source.text = source.text.replace('\x0C', " ");
    let found = found.map_err(|mistake| source.error(&mistake))?;
    let source = Arc::new(source);
    Ok(found.into_iter().map(|(name, definition)| (name, Entry { source: source.clone(), definition })).collect())
}

fn definitions(text: &str) -> Outcome<BTreeMap<String, Definition>> {
    let help = "end the file with a list of models, such as [BSMModel('name', [ScalarField('S', 1, Y=0)])]";
    let mut steps = Steps::default();
    let statements = python::evaluate(text, &mut steps)?;
    if statements.is_empty() {
        return Err(Mistake::new(&(0..0), "this file has no list of models", help));
    }
    let mut found = BTreeMap::new();
    for statement in statements {
        let items = match statement.value {
            Value::List(_) | Value::Tuple(_) => statement.iterate(&mut steps)?,
            _ => vec![statement.clone()],
        };
        drop(statement);
        for item in items {
            let Value::Model(definition) = item.value else { return Err(item.expected("a model", help)) };
            let (name, span) = (definition.base.name.clone(), definition.name_span.clone());
            if name == "list" {
                return Err(Mistake::new(&span, "`list` is the command that lists the models", "choose another name"));
            }
            if found.insert(name.clone(), Rc::unwrap_or_clone(definition)).is_some() {
                let what = format!("this file already has a model `{name}`");
                return Err(Mistake::new(&span, what, "give each model its own name"));
            }
        }
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_built_in_model_read_alone_is_the_one_in_its_file() {
        let catalog = Catalog::new();
        for (name, whole) in catalog.entries().unwrap() {
            let [alone, whole] = [catalog.find(&name).unwrap(), whole].map(|entry| {
                let definition = entry.definition;
                format!("{:?}", definition.choices().into_iter().map(|alpha| definition.model(alpha)).collect_vec())
            });
            assert_eq!(alone, whole);
        }
    }
}
