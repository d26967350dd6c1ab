//! Headings, sentences, equations, tables and matrices, laid out in plain text or LaTeX.

use std::fmt::Write;

use itertools::Itertools;
use unicode_normalization::char::is_combining_mark;

use super::latex::lines::{self, LINE_WIDTH};
use super::typeset::Typesetter;

/// Lines of one `align` and rows of one `tabular`. TeX holds a whole environment in memory, and a table on one page.
const ALIGN_LINES: usize = 300;
const TABLE_ROWS: usize = 12;
const PLAIN_WIDTH: usize = 120;

pub struct Page<'a> {
    pub setter: &'a Typesetter<'a>,
    pub out: String,
}

fn columns(text: &str) -> usize {
    text.chars().filter(|&c| !is_combining_mark(c)).count()
}

impl Page<'_> {
    pub fn heading(&mut self, title: &str) {
        _ = match self.setter.is_plain() {
            true => write!(self.out, "\n{title}\n{}\n", "-".repeat(columns(title))),
            false => write!(self.out, "\n\\subsection*{{{title}}}\n"),
        };
    }

    /// Already in the page's markup.
    pub fn sentence(&mut self, sentence: &str) {
        _ = writeln!(self.out, "{}{sentence}", self.setter.pick("", "\n\\noindent "));
    }

    /// A sentence after a gap.
    pub fn paragraph(&mut self, sentence: &str) {
        self.out.push_str(self.setter.pick("\n", "\n\\medskip"));
        self.sentence(sentence);
    }

    pub fn item(&mut self, sentence: &str) {
        _ = writeln!(self.out, "{}{sentence}", self.setter.pick("  ", "\n\\hangindent=3em "));
    }

    /// Each formula is a list of chunks, between which a line may break.
    pub fn formulas(&mut self, formulas: impl IntoIterator<Item = Vec<String>>) {
        if self.setter.is_plain() {
            formulas.into_iter().for_each(|chunks| _ = writeln!(self.out, "  {}", chunks.join(" ")));
        } else {
            self.align(formulas, false);
        }
    }

    pub fn align(&mut self, formulas: impl IntoIterator<Item = Vec<String>>, numbered: bool) {
        let indent = |(k, line): (usize, String)| format!("  &{}{line}", if k == 0 { "" } else { "\\quad " });
        let lines = formulas.into_iter().flat_map(|chunks| lines::fill(&chunks).into_iter().enumerate().map(indent));
        let lines = lines.collect_vec();
        let blocks = lines.len().div_ceil(ALIGN_LINES);
        for (k, block) in lines.chunks(ALIGN_LINES).enumerate() {
            let (name, notag) = if numbered && k + 1 == blocks { ("align", " \\notag") } else { ("align*", "") };
            let body = block.join(&format!("{notag} \\displaybreak[0] \\\\\n"));
            _ = writeln!(self.out, "\\begin{{{name}}}\n{body}\n\\end{{{name}}}");
        }
    }

    /// The first row is the head. `shares` are the columns' percentages of a printed line.
    pub fn table(&mut self, shares: &[usize], rows: &[Vec<String>]) {
        if self.setter.is_plain() {
            return grid(rows).iter().for_each(|line| _ = writeln!(self.out, "  {}", line.trim_end()));
        }
        let spec =
            shares.iter().map(|share| format!("p{{0.{share:02}\\linewidth}}")).join("@{\\hspace{0.01\\linewidth}}");
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| format!("\\raggedright {cell}")).join(" & ") + " \\tabularnewline\n"
        };
        for block in rows[1..].chunks(TABLE_ROWS) {
            let (head, body) = (line(&rows[0]), block.iter().map(line).join(""));
            _ = writeln!(
                self.out,
                "\n\\medskip\\noindent\\begin{{tabular}}{{@{{}}{spec}@{{}}}}\n{head}\\hline\n{body}\\end{{tabular}}\\medskip"
            );
        }
    }

    /// Prints the matrix as a grid if that fits the page, and says whether it did.
    pub fn matrix(&mut self, name: &str, rows: &[Vec<String>]) -> bool {
        if self.setter.is_plain() {
            let lines = grid(rows);
            let fits = lines.iter().all(|line| columns(line) <= PLAIN_WIDTH);
            if fits {
                _ = writeln!(self.out, "  {name} =");
                lines.iter().for_each(|line| _ = writeln!(self.out, "    [ {line} ]"));
            }
            return fits;
        }
        let widest = |column: usize| rows.iter().map(|row| lines::width(&row[column]) + 1_000).max().unwrap_or(0);
        // amsmath allows ten columns.
        let fits = rows.len().max(rows[0].len()) <= 10 && (0..rows[0].len()).map(widest).sum::<usize>() <= LINE_WIDTH;
        if fits {
            let body = rows.iter().map(|row| row.join(" & ")).join(" \\\\[0.5ex]\n  ");
            _ = writeln!(self.out, "\\[\n  {name} = \\begin{{pmatrix}}\n  {body}\n  \\end{{pmatrix}}\n\\]");
        }
        fits
    }
}

fn grid(rows: &[Vec<String>]) -> Vec<String> {
    let widths =
        (0..rows[0].len()).map(|column| rows.iter().map(|row| columns(&row[column])).max().unwrap_or(0)).collect_vec();
    let pad = |(cell, width): (&String, &usize)| format!("{cell}{}", " ".repeat(width - columns(cell)));
    rows.iter().map(|row| row.iter().zip(&widths).map(pad).join("   ")).collect()
}
