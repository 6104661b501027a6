//! One version of a file that the editor has open.

use std::cell::OnceCell;
use std::ops::Range;

use gen_lsp_types::{Location, Position, Uri};
use hulk_core::tooling::{Analysis, Finding, findings};
use hulk_core::{Options, Source};

use super::lines::{Encoding, Lines};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A file's text as the editor has it, which need not be what is on disk.
///
/// Offsets count in [`Source::text`], where every line ends in `\n`. Lines and columns are the
/// same there as in the editor, whichever line ends that has.
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub source: Source,
    pub lines: Lines,
    /// What ends its first line in the editor.
    pub line_end: &'static str,
    /// Made when the first question is asked.
    analysis: OnceCell<Analysis>,
    findings: OnceCell<Vec<Finding>>,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: String, encoding: Encoding) -> Self {
        let line_end = match text.find(['\r', '\n']).map(|offset| &text.as_bytes()[offset..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let margin =
            if text.starts_with(BYTE_ORDER_MARK) { encoding.width(BYTE_ORDER_MARK) } else { 0 };
        // The ending of the path chooses the dialect.
        let source = Source::new(uri.0.split(['?', '#']).next().unwrap_or_default(), text);
        let lines = Lines::new(source.text(), encoding, margin);
        let (analysis, findings) = Default::default();
        Self { uri, version, source, lines, line_end, analysis, findings }
    }

    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| Analysis::new(self.source.clone(), &Options::default()))
    }

    pub fn findings(&self) -> &[Finding] {
        self.findings.get_or_init(|| findings(&self.source, &Options::default()))
    }

    /// Where `position` is, unless it is past the last line.
    pub fn offset(&self, position: Position) -> Option<usize> {
        self.lines.offset(self.source.text(), position)
    }

    pub fn location(&self, bytes: Range<usize>) -> Location {
        Location { uri: self.uri.clone(), range: self.lines.range(bytes) }
    }
}
