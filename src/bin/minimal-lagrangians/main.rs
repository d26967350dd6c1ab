//! Arguments, files and exit codes. This is the only code that prints or touches the disk.

mod arguments;
mod directory;
mod progress;

use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;
use minimal_lagrangians::{
    Catalog, Error, Lagrangian, MAX_INPUT_BYTES, ModelDirectory, Spectrum, lagrangian_with_progress,
};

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
    if arguments.format == OutputFormat::Sarah {
        let date = today()?;
        return save(&progress::shown(|_| lagrangian.sarah(&date))?, "SARAH", arguments);
    }
    let point = arguments.point.as_deref().map(read).transpose()?;
    let point = point.as_ref().map(|(name, content)| (name.as_str(), content.as_slice()));
    if let Some(path) = &arguments.scan {
        return scan(&lagrangian, point, path);
    }
    if arguments.point_template {
        let template = progress::shown(|_| lagrangian.point_template(point))?;
        return print(|out| out.write_all(template.as_bytes()));
    }
    match arguments.text_format() {
        Some(format) if !arguments.spectrum && point.is_none() => print(|out| lagrangian.write(format, out)),
        _ => write_spectrum(&progress::shown(|_| lagrangian.spectrum(point))?, arguments),
    }
}

fn write_spectrum(spectrum: &Spectrum, arguments: &Arguments) -> Result<ExitCode, Failure> {
    spectrum.warnings().iter().for_each(|warning| tell("warning", warning));
    match (arguments.text_format(), arguments.format) {
        (Some(format), _) => print(|out| spectrum.write(format, out)),
        (_, OutputFormat::Ufo) => save(&progress::shown(|_| spectrum.ufo())?, "UFO", arguments),
        (_, OutputFormat::Calchep) => save(&progress::shown(|_| spectrum.calchep())?, "CalcHEP", arguments),
        _ => {
            let card = progress::shown(|_| spectrum.slha())?;
            print(|out| out.write_all(card.as_bytes()))
        }
    }
}

fn scan(lagrangian: &Lagrangian, point: Option<(&str, &[u8])>, path: &Path) -> Result<ExitCode, Failure> {
    let (name, mut table) = open(path)?;
    let warn = &mut |warning: &str| tell("warning", warning);
    printed(lagrangian.scan(point, (&name, &mut table), &mut io::stdout().lock(), warn)?)
}

fn list(catalog: &Catalog, arguments: &Arguments) -> Result<ExitCode, Failure> {
    // Scripts may pass one format to every call, so this is no error.
    if !matches!(arguments.format, OutputFormat::Plain | OutputFormat::Json) {
        tell("warning", "the list of models comes only as plain text or JSON");
    }
    let text = match arguments.format {
        OutputFormat::Json => catalog.describe_json()?,
        _ if arguments.details => catalog.describe()?,
        _ => format!("Available models are:\n\t{}\n", catalog.names()?.join("\n\t")),
    };
    print(|out| out.write_all(text.as_bytes()))
}

/// With the name for messages.
fn open(path: &Path) -> Result<(String, Box<dyn Read>), Failure> {
    if path.as_os_str() == "-" {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
    Ok((name, Box::new(file)))
}

/// The name for messages, and the content. An endless input is cut where the library will refuse it.
fn read(path: &Path) -> Result<(String, Vec<u8>), Failure> {
    let ((name, input), mut content) = (open(path)?, Vec::new());
    let result = input.take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut content);
    result.map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
    Ok((name, content))
}

fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<ExitCode, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    printed(write(&mut out).and_then(|()| out.flush()))
}

/// A reader that has seen enough and closes the pipe is no failure.
fn printed(result: io::Result<()>) -> Result<ExitCode, Failure> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// `program` is the one that the files are for.
fn save(model: &ModelDirectory, program: &str, arguments: &Arguments) -> Result<ExitCode, Failure> {
    model.warnings().iter().for_each(|warning| tell("warning", warning));
    let directory = arguments.output_dir.as_deref().unwrap_or(Path::new(".")).join(model.directory());
    let backups = directory::write(&directory, model)
        .map_err(|error| Failure::new(format!("cannot write {}: {error}; nothing was changed", directory.display())))?;
    for (file, backup) in backups {
        tell("warning", format!("{} was changed by hand, and is kept as {}", file.display(), backup.display()));
    }
    let names: Vec<_> = model.files().map(|(name, _)| name).collect();
    print(|out| {
        writeln!(out, "{}\nThe {program} model files ({})", model.text(), names.join(", "))?;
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
