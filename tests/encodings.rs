//! Files as people save and paste them.

use unicode_normalization::UnicodeNormalization;

use crate::support::run::{Case, run_with};

const MODEL: &str = "# Modele\n[\n    BSMModel('m', [\n        ScalarField('Ñ', 2, Y=-1),\n    ]),\n]\n";
const LAGRANGIAN: &str = "# Modele\n- M |Ñ|² - a |Ñ|⁴\n    - b |Ñ|² |H|² - c |H^† Ñ|²\n- (d (H Ñ)² + h.c.)\n";

pub fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{FEFF}{text}");
    let comment = |bytes: &[u8]| [b"# ", bytes, b"\n", text.as_bytes()].concat();
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("Windows line ends", text.replace('\n', "\r\n").into()),
        ("old Mac line ends", text.replace('\n', "\r").into()),
        ("Latin-1 comment", comment(b"mod\xE8le")),
        ("Windows-1252 comment", comment(b"\x93mine\x94 \x96 \x80")),
        ("decomposed", text.nfd().collect::<String>().into()),
        ("tabs", text.replace("    ", "\t").into()),
        ("indented", format!("  {}", text.replace('\n', "\n  ")).into()),
        ("blank lines", format!("\n\n{}", text.replace('\n', "\n \n")).into()),
        ("no final newline", text.trim_end().into()),
        ("minus signs", text.replace('-', "−").into()),
        ("no-break spaces", text.replace(' ', "\u{A0}").into()),
        ("curly quotes", text.replace("('", "(‘").replace("',", "’,").into()),
    ]
}

#[test]
fn model_files() {
    let expected = run_with("m --model-file -", MODEL);
    assert!(expected.out.starts_with(" - M_Ñ² Ñ^† Ñ\n"));
    for (name, bytes) in variants(MODEL) {
        assert_eq!(run_with("m --model-file -", bytes), expected, "{name}");
    }
}

#[test]
fn typed_lagrangians() {
    let case = Case::from_source("m", MODEL.into());
    let expected = case.check(LAGRANGIAN).ok();
    for (name, bytes) in variants(LAGRANGIAN) {
        assert_eq!(case.check(bytes).ok(), expected, "{name}");
    }
}

#[test]
fn a_legacy_byte_outside_a_comment_is_not_guessed() {
    let latin = b"BSMModel('m', [ScalarField('\xD1', 1, 0)])".as_slice();
    run_with("m --model-file -", latin).fails(1, "not UTF-8");
    assert!(run_with("m --model-file -", [b"# coding: latin-1\n", latin].concat()).ok().contains("M_Ñ²"));
    Case::built_in("SSDM").check(b"M S\xB2").fails(2, "not UTF-8");
    Case::built_in("SSDM").check("M S² + ¿").fails(2, "U+00BF");
}
