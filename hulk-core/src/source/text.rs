//! A program's text, from a string or from the bytes of a file.

use super::encoding::{Encoding, LineEnd};
use super::{SourceFile, SourceMap};
use crate::limits::SOURCE_BYTES;

/// The text of a program, and the name by which errors call it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    encoding: Encoding,
    line_end: LineEnd,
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

    /// A source from the bytes of a file, if they are text in an encoding that we read.
    pub(crate) fn from_bytes(name: &str, bytes: &[u8]) -> Option<Self> {
        let encoding = Encoding::detect(bytes);
        let text = encoding.decode(bytes)?;
        Some(Self::saved_as(encoding, bytes.len(), name.to_owned(), text))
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

    /// Its size in bytes before decoding, which is what the limit applies to.
    pub(crate) fn size(&self) -> usize {
        self.bytes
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
