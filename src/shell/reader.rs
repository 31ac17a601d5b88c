//! Scripts as people save them: any line ends, and UTF-8, UTF-16 or Windows-1252.
//!
//! Lines are read as they are needed, so that standard input is answered command by command.

use std::io::{self, BufRead, Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::{Assembler, Diagnosed, LINE_ENDS, ScriptItem, too_long};
use crate::error::{Error, Result};
use crate::limits;
use crate::notation::Notation;
use crate::render::Diagnostic;

/// The bytes that tell the encoding.
const SAMPLE: usize = 4096;
/// The lines that tell text from binary data.
const TEXT_LINES: usize = 10;

/// The items of a script, up to the first that cannot be read.
pub struct Script {
    input: Box<dyn BufRead>,
    assembler: Assembler,
    sniffed: bool,
    /// The last line ended in a carriage return, so a line feed that follows belongs to it.
    after_return: bool,
    /// Lines that were read as one, last first.
    separated: Vec<Vec<u8>>,
    over: bool,
    empty_line_ends: bool,
    /// The first line that was not UTF-8.
    guessed: Option<usize>,
    /// How many lines have been read, if zero bytes are allowed after the first few.
    lines_read: Option<usize>,
}

pub fn too_large() -> Error {
    Error::limit("the file is too large", limits::FILE_BYTES >> 20, "MiB")
}

fn unreadable(cause: io::Error) -> Error {
    Error::new(format!("cannot read on: {}", super::files::cause(&cause)))
}

fn has_a_rare_line_end(line: &str) -> bool {
    memchr::memchr2(0x0b, 0x0c, line.as_bytes()).is_some()
        || (!line.is_ascii() && line.contains(LINE_ENDS))
}

/// The number of ASCII characters in these bytes as UTF-16, if they look like a script in that.
fn ascii_in_utf16(sample: &[u8], unit: fn([u8; 2]) -> u16) -> Option<usize> {
    let units = || sample.as_chunks().0.iter().map(|&pair| unit(pair));
    let is_binary = units().any(|unit| matches!(unit, 0..=8 | 0x0e..=0x19));
    let ascii = units().filter(|&unit| unit < 0x80).count();
    // Other text has an ASCII character only where it has a stray zero byte.
    let is_telling = 2 * ascii >= units().count() || (ascii > 2 && 32 * ascii >= units().count());
    (!is_binary && ascii > 0 && is_telling).then_some(ascii)
}

/// UTF-16 has a byte-order mark, or else shows by the zero bytes of its ASCII characters.
fn wide_encoding(start: &[u8]) -> Result<Option<&'static Encoding>> {
    match start {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(Error::new("the file is in UTF-32").help("save it as UTF-8"))
        }
        _ if let Some((encoding, _)) = Encoding::for_bom(start) => {
            Ok(Some(encoding).filter(|&encoding| encoding != UTF_8))
        }
        _ => {
            let sample = &start[..start.len().min(SAMPLE)];
            let [little, big] =
                [u16::from_le_bytes, u16::from_be_bytes].map(|unit| ascii_in_utf16(sample, unit));
            Ok(little.max(big).map(|_| if little >= big { UTF_16LE } else { UTF_16BE }))
        }
    }
}

impl Script {
    /// Its errors are to name `file`.
    pub fn new(input: impl BufRead + 'static, file: Option<Arc<Path>>) -> Self {
        Self {
            input: Box::new(input),
            assembler: Assembler::new(file),
            sniffed: false,
            after_return: false,
            separated: Vec::new(),
            over: false,
            empty_line_ends: false,
            guessed: None,
            lines_read: None,
        }
    }

    pub fn from_text(text: impl AsRef<[u8]> + 'static) -> Self {
        Self::new(Cursor::new(text), None)
    }

    /// From now on an empty line ends a command that is unfinished, as it does at the prompt.
    pub fn end_commands_at_empty_lines(&mut self) {
        self.empty_line_ends = true;
    }

    /// Programs have zero bytes in comments and strings. Those are let in once the file is seen to be text.
    pub fn allow_late_zeros(&mut self) {
        self.lines_read = Some(0);
    }

    /// An error at the line that has been reached.
    pub fn failure(&mut self, error: Error) -> Box<Diagnostic> {
        self.assembler.failure(error)
    }

    fn sniff(&mut self) -> Result<()> {
        let Some(encoding) = wide_encoding(self.input.fill_buf().map_err(unreadable)?)? else {
            return Ok(());
        };
        let mut bytes = Vec::new();
        self.input
            .by_ref()
            .take(limits::FILE_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            return Err(too_large());
        }
        self.input = Box::new(Cursor::new(encoding.decode_with_bom_removal(&bytes).0.into_owned()));
        Ok(())
    }

    fn raw_line(&mut self) -> Result<Option<Vec<u8>>> {
        if let Some(line) = self.separated.pop() {
            return Ok(Some(line));
        }
        let mut line = Vec::new();
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) => return Ok(Some(line).filter(|line| !line.is_empty())),
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
                buffer => buffer.map_err(unreadable)?,
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let length = memchr::memchr3(b'\n', b'\r', 0, buffer).unwrap_or(buffer.len());
            let end = buffer.get(length).copied();
            line.extend_from_slice(&buffer[..length]);
            self.input.consume(length + usize::from(end.is_some()));
            self.after_return = end == Some(b'\r');
            match end {
                _ if line.len() > limits::COMMAND_BYTES => return Err(too_long()),
                Some(0) if self.lines_read > Some(TEXT_LINES) => line.push(0),
                Some(0) => {
                    return Err(Error::new("this is binary data, not text: it has a zero byte"));
                }
                Some(_) => {
                    self.lines_read = self.lines_read.map(|count| count + 1);
                    return Ok(Some(line));
                }
                None => {}
            }
        }
    }

    /// The next line as it is, and whether it was read as Windows-1252.
    pub fn line(&mut self) -> Result<Option<(String, bool)>> {
        if !std::mem::replace(&mut self.sniffed, true) {
            self.sniff()?;
        }
        while let Some(bytes) = self.raw_line()? {
            match String::from_utf8(bytes) {
                Ok(line) if has_a_rare_line_end(&line) => {
                    let lines = line.strip_suffix(LINE_ENDS).unwrap_or(&line).rsplit(LINE_ENDS);
                    self.separated.extend(lines.map(Vec::from));
                }
                Ok(line) => return Ok(Some((line, false))),
                Err(other) => {
                    let line = WINDOWS_1252.decode_without_bom_handling(other.as_bytes()).0;
                    return Ok(Some((line.into(), true)));
                }
            }
        }
        Ok(None)
    }

    fn item(&mut self) -> Diagnosed<Option<ScriptItem>> {
        while let Some((line, legacy)) = self.line().map_err(|error| self.failure(error))? {
            let ends = self.empty_line_ends && line.trim().is_empty();
            let item = self.assembler.push(line, legacy)?;
            let item = item.or_else(|| ends.then(|| self.assembler.finish())?);
            self.guessed = self.guessed.or(legacy.then(|| self.assembler.lines()));
            if item.is_some() {
                return Ok(item);
            }
        }
        self.over = true;
        Ok(self.assembler.finish())
    }

    /// Says where the encoding was guessed, so that garbled comments do not pass unnoticed.
    pub fn note(&self) -> Option<String> {
        self.guessed.map(|line| format!(
            "line {line} is not UTF-8, so it was read as Windows-1252; if that is wrong, save the file as UTF-8"
        ))
    }

    /// The next item, for a session that is in this notation by now.
    pub fn next_in(&mut self, notation: Notation) -> Option<Diagnosed<ScriptItem>> {
        self.assembler.notation = notation;
        self.next()
    }
}

impl Iterator for Script {
    type Item = Diagnosed<ScriptItem>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.over { None } else { self.item().inspect_err(|_| self.over = true).transpose() }
    }
}
