//! A table with a point in each row, as spreadsheets save it. It is read row by row, so it may have any length.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use csv::ByteRecord;
use encoding_rs_io::DecodeReaderBytesBuilder;
use itertools::Itertools;
use num_complex::Complex64;

use super::glossary::{Conversion, Glossary, NameFinder};
use super::inputs::Inputs;
use super::value::value;
use crate::error::{Error, Result};
use crate::limits;
use crate::parse::source::{Mistake, straightened};

/// Columns that are passed on without being read.
const LABELS: [&str; 7] = ["", "id", "name", "label", "point", "comment", "note"];
/// Lines that may stand above the header.
const MOST_TITLE_LINES: usize = 100;

#[derive(Clone, Copy)]
pub struct TableDialect {
    pub delimiter: u8,
}

impl TableDialect {
    /// Spreadsheets use the semicolon where the comma is the decimal mark.
    pub fn has_decimal_comma(self) -> bool {
        self.delimiter == b';'
    }
}

pub struct Table<'a> {
    name: String,
    pub dialect: TableDialect,
    pub header: Vec<String>,
    pub warnings: Vec<String>,
    /// The entry of each column, unless it is a label.
    columns: Vec<Option<(usize, Conversion)>>,
    inputs: &'a Inputs,
    reader: csv::Reader<io::Take<Box<dyn Read + 'a>>>,
    row: ByteRecord,
    /// The lines before the first that `reader` sees.
    skipped_lines: u64,
}

impl<'a> Table<'a> {
    pub fn new(name: &str, input: &'a mut dyn Read, inputs: &'a Inputs, glossary: &Glossary) -> Result<Self> {
        let unreadable = |error: io::Error| Error::Input(format!("cannot read {name}: {error}"));
        let finder = glossary.finder(inputs);
        let mut text = decoded(input).map_err(unreadable)?;
        let Preamble { header_line, declared, titles, skipped_lines } =
            preamble(&mut text, &finder).map_err(unreadable)?;

        let dialect = TableDialect { delimiter: declared.unwrap_or_else(|| delimiter(&header_line)) };
        let rest: Box<dyn Read> = Box::new(Cursor::new(header_line).chain(text));
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder.delimiter(dialect.delimiter).has_headers(false).flexible(true).from_reader(rest.take(0));
        let warnings =
            titles.iter().map(|title| format!("{name}: this line above the header is not read: {title:?}")).collect();
        let (header, columns, row) = (Vec::new(), Vec::new(), ByteRecord::new());
        let mut table =
            Self { name: name.into(), dialect, header, warnings, columns, inputs, reader, row, skipped_lines };
        table.read_header(&finder, glossary)?;
        Ok(table)
    }

    fn read_header(&mut self, finder: &NameFinder, glossary: &Glossary) -> Result<()> {
        if !self.next_row()? {
            return Err(Error::Input(format!("{} is empty; its first line has to name the parameters", self.name)));
        }
        self.header = with_closed_brackets(self.cells(), self.dialect.delimiter.into());
        for (number, title) in (1..).zip(&self.header) {
            let fault =
                |what: String| Error::Input(format!("{}, line {}, column {number}: {what}", self.name, self.line()));
            let column =
                column(title, finder).map_err(|Mistake { what, help, .. }| fault(format!("{what}; {help}")))?;
            if let Some((entry, _)) = column.filter(|(entry, _)| self.entries().contains(entry)) {
                return Err(fault(format!("{} is given twice", glossary.printed(self.inputs, entry))));
            }
            self.columns.push(column);
        }
        match self.entries().next() {
            Some(_) => Ok(()),
            None => Err(Error::Input(format!("{}, line {}: no column is a parameter", self.name, self.line()))),
        }
    }

    /// The entries that each row gives.
    pub fn entries(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().flatten().map(|(entry, _)| *entry)
    }

    /// Moves on to the next row that is neither empty nor a comment. False at the end.
    pub fn next_row(&mut self) -> Result<bool> {
        loop {
            self.reader.get_mut().set_limit(limits::SCAN_ROW_BYTES);
            let read = self.reader.read_byte_record(&mut self.row);
            let has_row = read.map_err(|error| Error::Input(format!("cannot read {}: {error}", self.name)))?;
            if self.reader.get_ref().limit() == 0 {
                let (name, line, limit) = (&self.name, self.line(), limits::SCAN_ROW_BYTES >> 20);
                return Err(Error::Limit(format!(
                    "{name}, line {line}: the row does not end; the limit is {limit} MiB"
                )));
            }
            if !has_row || !self.is_skipped() {
                return Ok(has_row);
            }
        }
    }

    /// A label may start with #, and so may a spreadsheet's error value.
    fn is_skipped(&self) -> bool {
        let mut filled = self.row.iter().map(<[u8]>::trim_ascii).filter(|cell| !cell.is_empty());
        let is_comment = |cell: &[u8]| cell.starts_with(b"#") && !cell.ends_with(b"!") && cell != b"#N/A";
        filled
            .next()
            .is_none_or(|first| is_comment(first) && !self.header.is_empty() && self.row.len() != self.header.len())
    }

    fn line(&self) -> u64 {
        self.skipped_lines + self.row.position().map_or(1, csv::Position::line)
    }

    pub fn cells(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.row.iter().map(String::from_utf8_lossy)
    }

    /// The row's values, or why it has none.
    pub fn values(&self) -> Result<Vec<(usize, Complex64)>, String> {
        let has_surplus = self.cells().skip(self.columns.len()).any(|cell| !cell.trim().is_empty());
        if has_surplus || self.columns.iter().skip(self.row.len()).any(Option::is_some) {
            let hint =
                if has_surplus && self.dialect.delimiter == b',' { "; a decimal comma would do that" } else { "" };
            return Err(format!("the row has {} cells, and the header {}{hint}", self.row.len(), self.columns.len()));
        }
        if self.cells().any(|cell| cell.contains('\n')) && self.reader.is_done() {
            return Err("a quote is not closed, so the rest of the file is in this row".into());
        }
        let mut values = Vec::with_capacity(self.columns.len());
        for ((cell, column), title) in self.cells().zip(&self.columns).zip(&self.header) {
            if let Some((entry, conversion)) = *column {
                let value = self.number(&cell, entry).map_err(|what| format!("{}: {what}", title.trim()))?;
                values.push((entry, conversion.apply(value)));
            }
        }
        Ok(values)
    }

    /// In this row, or by custom.
    fn has_decimal_comma(&self) -> bool {
        let mut values = self.cells().zip(&self.columns).filter(|(_, column)| column.is_some());
        self.dialect.has_decimal_comma() || values.any(|(cell, _)| cell.contains(','))
    }

    fn number(&self, cell: &str, entry: usize) -> Result<Complex64, String> {
        let cell = cell.trim_matches(|c| straightened(c).is_whitespace());
        let is_ambiguous = |mark: char| cell.contains(mark) && may_have_thousands(cell, mark);
        if cell.is_empty() {
            return Err("the cell is empty".into());
        }
        if (is_ambiguous('.') && self.has_decimal_comma())
            || (is_ambiguous(',') && !self.dialect.has_decimal_comma())
            || (cell.contains(',') && cell.contains('.'))
        {
            return Err(format!("{cell} may have a decimal mark or a mark for thousands; write it with an exponent"));
        }
        let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        if bracketed.is_some_and(|inside| inside.chars().all(|c| c.is_ascii_digit() || ".,".contains(c))) {
            return Err(format!("{cell} may be a negative number, as in accounts; write it without brackets"));
        }
        let text = if cell.contains(',') { Cow::Owned(cell.replace(',', ".")) } else { cell.into() };
        value(&text, 0..text.len(), self.inputs.array_of(entry).mass_dimension).map_err(|mistake| mistake.what)
    }
}

/// Whether some number in the text looks like `1,000` or `12,345`.
fn may_have_thousands(text: &str, mark: char) -> bool {
    text.split(|c: char| !c.is_ascii_digit() && c != mark).filter_map(|number| number.split_once(mark)).any(
        |(head, tail)| {
            let has_exponent = text.contains(&format!("{tail}e")) || text.contains(&format!("{tail}E"));
            (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3 && !has_exponent
        },
    )
}

/// As UTF-8. UTF-16 is known by its byte-order mark or its zero bytes.
fn decoded<'a>(input: &'a mut dyn Read) -> io::Result<impl BufRead + 'a> {
    let mut start = Vec::new();
    input.take(2).read_to_end(&mut start)?;
    let encoding = match start.as_slice() {
        [0, _] => Some(encoding_rs::UTF_16BE),
        [_, 0] => Some(encoding_rs::UTF_16LE),
        _ => None,
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    Ok(BufReader::new(builder.encoding(encoding).strip_bom(true).build(Cursor::new(start).chain(input))))
}

#[derive(Default)]
struct Preamble {
    header_line: Vec<u8>,
    /// From Excel's `sep=;`.
    declared: Option<u8>,
    titles: Vec<String>,
    skipped_lines: u64,
}

/// Reads up to the header. Above it there may be comments, and lines with one cell that is no parameter or number.
fn preamble(text: &mut impl BufRead, finder: &NameFinder) -> io::Result<Preamble> {
    let (mut preamble, mut first_title) = (Preamble::default(), None);
    loop {
        preamble.header_line.clear();
        let length = text.take(limits::SCAN_ROW_BYTES).read_until(b'\n', &mut preamble.header_line)?;
        let line = String::from_utf8_lossy(&preamble.header_line);
        let content = line.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
        let is_single =
            !content.contains([',', ';', '\t', '\r']) || content.contains(", ") && !has_parameter(content, finder);
        if let Some(mark) = line.trim_start_matches('"').strip_prefix("sep=") {
            preamble.declared = mark.bytes().next();
        } else if length > 0 && (content.is_empty() || content.starts_with('#') && !has_parameter(content, finder)) {
            // A blank line or a comment.
        } else if length == 0 || content.parse::<f64>().is_ok() || preamble.titles.len() == MOST_TITLE_LINES {
            // What looked like a title was the header of a single column, with a wrong name.
            return Ok(first_title.unwrap_or(preamble));
        } else if is_single && !has_parameter(content, finder) {
            let (header_line, skipped_lines) = (preamble.header_line.clone(), preamble.skipped_lines);
            first_title.get_or_insert(Preamble { header_line, skipped_lines, ..Preamble::default() });
            preamble.titles.push(content.into());
        } else {
            return Ok(preamble);
        }
        preamble.skipped_lines += 1;
    }
}

fn has_parameter(line: &str, finder: &NameFinder) -> bool {
    let delimiter = delimiter(line.as_bytes()).into();
    let titles = with_closed_brackets(line.split(delimiter).map(|cell: &str| cell.trim_matches('"').into()), delimiter);
    titles.iter().any(|title| column(title, finder).is_ok_and(|column| column.is_some()))
}

/// The commas in `y1[1,2]` do not count, so a tab or a semicolon decides.
fn delimiter(header: &[u8]) -> u8 {
    let first_line = header.split(|&byte| byte == b'\r').next().unwrap_or_default();
    [b'\t', b';', b'|'].into_iter().find(|mark| first_line.contains(mark)).unwrap_or(b',')
}

/// Joins the cells that a comma in `y1[1,2]` has parted.
fn with_closed_brackets<'a>(cells: impl Iterator<Item = Cow<'a, str>>, delimiter: char) -> Vec<String> {
    let is_open = |title: &str| title.matches(['[', '(']).count() > title.matches([']', ')']).count();
    let join = |title: String, next: String| {
        if is_open(&title) { Ok(format!("{title}{delimiter}{next}")) } else { Err((title, next)) }
    };
    cells.map(Cow::into_owned).coalesce(join).collect()
}

fn column(title: &str, finder: &NameFinder) -> Result<Option<(usize, Conversion)>, Mistake> {
    // numpy puts # before a header.
    let name = title.trim().trim_start_matches('#').trim();
    match finder.find(name, &(0..0)) {
        Err(_) if LABELS.contains(&name.to_lowercase().as_str()) => Ok(None),
        found => found.map(Some),
    }
}
