//! The files of a model directory, and the checksum that tells whether one was edited.

const STAMP: &str = "Written by minimal-lagrangians. It keeps a backup once this checksum of the rest fails: ";

/// How a kind of file holds its checksum.
struct StampStyle {
    extension: &'static str,
    /// What stands around it.
    marks: [&'static str; 2],
    /// Whether it is the last line and not the first.
    is_last: bool,
}

/// CalcHEP reads the first lines of a table by their place, and nothing from a line on that starts with `=`.
const STYLES: [StampStyle; 4] = [
    StampStyle { extension: ".m", marks: ["(* ", " *)"], is_last: false },
    StampStyle { extension: ".py", marks: ["# ", ""], is_last: false },
    StampStyle { extension: ".c", marks: ["// ", ""], is_last: false },
    StampStyle { extension: ".mdl", marks: ["===== ", ""], is_last: true },
];

/// The files of a model for SARAH, MadGraph or CalcHEP.
#[derive(Clone, Debug)]
pub struct ModelDirectory {
    directory: String,
    files: Vec<(String, String)>,
    pub(crate) text: String,
    pub(crate) warnings: Vec<String>,
}

/// The files of a SARAH model.
pub type SarahModel = ModelDirectory;

impl ModelDirectory {
    pub(super) fn new(directory: String, files: Vec<(String, String)>) -> Self {
        let stamped = |(name, body): (String, String)| {
            let style = STYLES.iter().find(|style| name.ends_with(style.extension)).unwrap_or(&STYLES[0]);
            let content = style.stamped(&format!("{}{}\n", if style.is_last { "" } else { "\n" }, body.trim_end()));
            (name, content)
        };
        Self { directory, files: files.into_iter().map(stamped).collect(), text: String::new(), warnings: Vec::new() }
    }

    /// The name of its directory, such as `SARAH_model_STS`.
    pub fn directory(&self) -> &str {
        &self.directory
    }

    /// The name and content of each file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(name, content)| (name.as_str(), content.as_str()))
    }

    /// SARAH's new terms as the main file has them, whatever the [`Options`](crate::Options) asked for, and the spectrum.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the user should know about these files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether a file is exactly as this program, in any version, wrote it.
    pub fn is_unedited(content: &[u8]) -> bool {
        let has_stamp =
            |text: &str, style: &StampStyle| style.body(text).is_some_and(|body| style.stamped(body) == text);
        str::from_utf8(content).is_ok_and(|text| STYLES.iter().any(|style| has_stamp(text, style)))
    }
}

impl StampStyle {
    /// The checksum is 64-bit FNV-1a. Changing it would make every earlier file count as edited.
    fn stamped(&self, body: &str) -> String {
        let checksum = body
            .bytes()
            .fold(0xCBF2_9CE4_8422_2325u64, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
        let line = format!("{}{STAMP}{checksum:016x}{}\n", self.marks[0], self.marks[1]);
        if self.is_last { [body, &line].concat() } else { line + body }
    }

    /// All but the line of the stamp.
    fn body<'a>(&self, text: &'a str) -> Option<&'a str> {
        if self.is_last { text.get(..=text.trim_end().rfind('\n')?) } else { Some(text.split_once('\n')?.1) }
    }
}
