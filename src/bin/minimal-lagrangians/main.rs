//! Arguments, files and exit codes. This is the only code that prints or touches the disk.

mod arguments;
mod directory;
mod progress;

use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;
use minimal_lagrangians::{Catalog, Error, Lagrangian, MAX_INPUT_BYTES, lagrangian_with_progress};

use arguments::{Arguments, OutputFormat};

const FAILED: u8 = 1;
const USAGE: u8 = 2;
const WRONG_ALPHA: u8 = 3;

struct Failure {
    code: u8,
    message: String,
}

impl Failure {
    fn new(message: String) -> Self {
        Self { code: FAILED, message }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::UnknownModel(_) | Error::MissingAlpha(_) => USAGE,
            Error::WrongAlpha(_) => WRONG_ALPHA,
            _ => FAILED,
        };
        Self { code, message: error.to_string() }
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::read().unwrap_or_else(|error| error.exit());
    run(&arguments).unwrap_or_else(|Failure { code, message }| {
        tell("error", message);
        // With --check, 1 is kept for the verdict.
        ExitCode::from(if arguments.check.is_some() { code.max(USAGE) } else { code })
    })
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
fn tell(label: &str, message: impl Display) {
    _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}

fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    if let Some(shell) = arguments.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "minimal-lagrangians", &mut script);
        return print(|out| out.write_all(&script));
    }
    let mut catalog = Catalog::new();
    if let Some(path) = &arguments.model_file {
        let (name, content) = read(path)?;
        catalog.add_file(&name, &content)?;
    }
    if arguments.lists() {
        return list(&catalog, arguments);
    }

    let model = catalog.model(arguments.model.as_deref().unwrap_or_default(), arguments.alpha.as_deref())?;
    let lagrangian = progress::shown(|report| lagrangian_with_progress(&model, &arguments.options(), report))?;
    lagrangian.warnings().iter().for_each(|warning| tell("warning", warning));
    if let Some(path) = &arguments.check {
        let (name, content) = read(path)?;
        let report = progress::shown(|_| lagrangian.check(&name, &content))?;
        print(|out| write!(out, "{report}"))?;
        return Ok(if report.passed() { ExitCode::SUCCESS } else { ExitCode::from(FAILED) });
    }
    match arguments.text_format() {
        Some(format) => print(|out| lagrangian.write(format, out)),
        None => sarah(&lagrangian, arguments.output_dir.as_deref().unwrap_or(Path::new("."))),
    }
}

fn list(catalog: &Catalog, arguments: &Arguments) -> Result<ExitCode, Failure> {
    // Scripts may pass one format to every call, so this is no error.
    if matches!(arguments.format, OutputFormat::Latex | OutputFormat::Sarah) {
        tell("warning", "the list of models comes only as plain text or JSON");
    }
    let text = match arguments.format {
        OutputFormat::Json => catalog.describe_json()?,
        _ if arguments.details => catalog.describe()?,
        _ => format!("Available models are:\n\t{}\n", catalog.names()?.join("\n\t")),
    };
    print(|out| out.write_all(text.as_bytes()))
}

/// The name for messages, and the content. An endless input is cut where the library will refuse it.
fn read(path: &Path) -> Result<(String, Vec<u8>), Failure> {
    let (mut content, most) = (Vec::new(), MAX_INPUT_BYTES as u64 + 1);
    let (name, result) = match path.as_os_str() == "-" {
        true => ("<stdin>".into(), io::stdin().take(most).read_to_end(&mut content)),
        false => {
            (path.display().to_string(), std::fs::File::open(path).and_then(|f| f.take(most).read_to_end(&mut content)))
        }
    };
    result.map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
    Ok((name, content))
}

/// A reader that has seen enough and closes the pipe is no failure.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<ExitCode, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn sarah(lagrangian: &Lagrangian, parent: &Path) -> Result<ExitCode, Failure> {
    let date = today()?;
    let model = progress::shown(|_| lagrangian.sarah(&date))?;
    model.warnings().iter().for_each(|warning| tell("warning", warning));
    let directory = parent.join(model.directory());
    let backups = directory::write(&directory, &model)
        .map_err(|error| Failure::new(format!("cannot write {}: {error}; nothing was changed", directory.display())))?;
    for (file, backup) in backups {
        tell("warning", format!("{} was changed by hand, and is kept as {}", file.display(), backup.display()));
    }
    let names: Vec<_> = model.files().map(|(name, _)| name).collect();
    print(|out| {
        writeln!(out, "{}\nThe SARAH model files ({})", model.text(), names.join(", "))?;
        writeln!(out, "have been written to the directory {}/", directory.display())
    })
}

/// The date in UTC, or that of `SOURCE_DATE_EPOCH` for reproducible files.
fn today() -> Result<String, Failure> {
    let moment = match std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty()) {
        None => jiff::Timestamp::now(),
        Some(value) => {
            value.to_str().and_then(|text| jiff::Timestamp::from_second(text.parse().ok()?).ok()).ok_or_else(|| {
                Failure::new(format!("SOURCE_DATE_EPOCH must be a number of seconds since 1970, not {value:?}"))
            })?
        }
    };
    Ok(moment.strftime("%Y-%m-%d").to_string())
}
