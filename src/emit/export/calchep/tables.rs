//! The layout of CalcHEP's tables.

use std::fmt::Write;

use itertools::Itertools;

/// CalcHEP cuts each row at the length of the head, so every column is as wide as its widest cell.
pub fn table<const N: usize>(
    model: &str,
    title: &str,
    head: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let rows = rows.into_iter().collect_vec();
    let widths: [usize; N] =
        std::array::from_fn(|k| rows.iter().map(|row| row[k].len()).fold(head[k].len() + 2, usize::max));

    let mut out = format!("{model}\n{title}\n");
    head.iter().zip(widths).for_each(|(cell, width)| _ = write!(out, "{cell:width$}|"));
    for row in &rows {
        out.push('\n');
        row[..N - 1].iter().zip(widths).for_each(|(cell, width)| _ = write!(out, "{cell:width$}|"));
        out.push_str(&row[N - 1]);
    }
    out
}
