//! The files of a model directory, and the checksum that tells whether one was edited.

const STAMP: &str = "(* Written by minimal-lagrangians. It keeps a backup once this checksum of the rest fails: ";

/// The files of a SARAH model.
#[derive(Clone, Debug)]
pub struct SarahModel {
    directory: String,
    files: Vec<(String, String)>,
    text: String,
    warnings: Vec<String>,
}

impl SarahModel {
    pub(super) fn new(directory: String, files: Vec<(String, String)>, text: String, warnings: Vec<String>) -> Self {
        let files = files.into_iter().map(|(name, body)| (name, stamped(&format!("\n{}\n", body.trim_end()))));
        Self { directory, files: files.collect(), text, warnings }
    }

    /// The name of its directory, such as `SARAH_model_STS`.
    pub fn directory(&self) -> &str {
        &self.directory
    }

    /// The name and content of each file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(name, content)| (name.as_str(), content.as_str()))
    }

    /// The new terms as the main file has them, and whatever else the [`Options`](crate::Options) asked for.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What the user should know about these files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether a file is exactly as this program, in any version, wrote it.
    pub fn is_unedited(content: &[u8]) -> bool {
        let body = str::from_utf8(content).ok().and_then(|text| text.split_once('\n'));
        body.is_some_and(|(_, body)| stamped(body).as_bytes() == content)
    }
}

/// The checksum is 64-bit FNV-1a. Changing it would make every earlier file count as edited.
fn stamped(body: &str) -> String {
    let checksum =
        body.bytes().fold(0xCBF2_9CE4_8422_2325u64, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
    format!("{STAMP}{checksum:016x} *)\n{body}")
}
