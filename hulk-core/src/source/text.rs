//! A program's text, from a string or from the bytes of a file.

use super::encoding::{Encoding, LineEnd};
use super::{SourceFile, SourceMap};
use crate::diagnostic::Diagnostic;
use crate::limits::SOURCE_BYTES;

/// The text of a program, and the name by which errors call it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    encoding: Encoding,
    line_end: LineEnd,
    /// Its size as it was given, which is what the limit applies to. Decoding may add to it.
    bytes: usize,
}

impl Source {
    /// The size of the largest file that [`Source::decode`] accepts. Reading one byte more than
    /// this is enough to refuse endless input.
    pub const MAX_BYTES: usize = SOURCE_BYTES;

    /// A source from text that is already decoded. Any style of line end will do.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let (name, text) = (name.into(), text.into());
        let bytes = text.len();
        match text.strip_prefix('\u{feff}') {
            Some(rest) => Self::saved_as(Encoding::Utf8WithMark, bytes, name, rest.to_owned()),
            None => Self::saved_as(Encoding::Utf8, bytes, name, text),
        }
    }

    /// A source from the bytes of a file in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    ///
    /// A lexical error if there are more than [`Source::MAX_BYTES`] bytes, or if they are not text.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let name = name.into();
        check_size(&name, bytes.len())?;
        let encoding = Encoding::detect(bytes);
        match encoding.decode(bytes) {
            Some(text) => Ok(Self::saved_as(encoding, bytes.len(), name, text)),
            None => {
                let message = "The file is not text in UTF-8, UTF-16 or Windows-1252.";
                Err(Diagnostic::about_file(name, message.to_owned()))
            }
        }
    }

    fn saved_as(encoding: Encoding, bytes: usize, name: String, text: String) -> Self {
        let line_end = LineEnd::detect(&text);
        Self { name, text: LineEnd::normalize(text), encoding, line_end, bytes }
    }

    /// What errors call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its text, with no byte-order mark and with `\n` for every line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Fails if [`Source::new`] was given more text than a file may hold.
    pub(crate) fn check_size(&self) -> Result<(), Diagnostic> {
        check_size(&self.name, self.bytes)
    }

    /// Adds a copy of it to `sources`, where the stages read it.
    pub(crate) fn add_to<'a>(&self, sources: &'a mut SourceMap) -> &'a SourceFile {
        sources.add(self.name.clone(), self.text.clone())
    }

    /// `text` as bytes, in the encoding and with the line ends that this source came in.
    pub(crate) fn encode(&self, text: &str) -> Vec<u8> {
        self.encoding.encode(&text.replace('\n', self.line_end.text()))
    }
}

/// `text` as a file like `original`, for a tool that saves what was edited.
pub fn encode_like(original: &Source, text: &str) -> Vec<u8> {
    original.encode(text)
}

fn check_size(name: &str, bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= SOURCE_BYTES {
        return Ok(());
    }
    let message = format!("The file is larger than {} MiB.", SOURCE_BYTES >> 20);
    Err(Diagnostic::about_file(name.to_owned(), message))
}
