//! Files that students hand in and that are no plain text.

use std::io::BufRead;

use crate::error::{Error, Result};

/// How a file begins, and what it is then.
const SIGNATURES: [(&[u8], &str); 12] = [
    (b"{\\rtf", "an RTF file"),
    (b"%PDF", "a PDF file"),
    (b"\xD0\xCF\x11\xE0", "a Word file, or another of Microsoft Office"),
    (b"PK\x03\x04", "a Word or Excel file, another office document or a ZIP archive"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xFF\xD8\xFF", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"<?xml", "an XML file, as Word may save one"),
    (b"<!doctype html", "an HTML page"),
    (b"<html", "an HTML page"),
    (b"%!PS", "a PostScript file"),
];

/// Fails if the first bytes of a file are those of a known format. It consumes none.
pub fn require_plain(input: &mut impl BufRead) -> Result<()> {
    let start = input.fill_buf().unwrap_or_default();
    let start = start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(start).trim_ascii_start();
    let begins = |signature: &[u8]| {
        start.get(..signature.len()).is_some_and(|first| first.eq_ignore_ascii_case(signature))
    };
    match SIGNATURES.iter().find(|(signature, _)| begins(signature)) {
        Some((_, format)) => Err(Error::new(format!("this is {format}: save it as plain text"))),
        None => Ok(()),
    }
}

pub fn unknown_encoding(line: usize) -> Error {
    Error::new(format!("line {line} is in an unknown encoding: save the file as UTF-8"))
}
