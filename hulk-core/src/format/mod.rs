//! The formatter: one style, with 4 spaces and 100 columns.
//!
//! It changes only white space. The tree decides where lines may break, but every token and every
//! comment is copied from the source, in order, so nothing is lost or respelt.

mod comments;
mod control;
mod declaration;
mod expression;
mod list;
mod writer;

use std::fmt;

use self::writer::Writer;
use crate::diagnostic::{Diagnostic, Problem, Report};
use crate::driver::{Settings, check};
use crate::limits::SOURCE_BYTES;
use crate::options::{Dialect, Options};
use crate::source::{Source, SourceMap};
use crate::stack::with_large_stack;
use crate::syntax::{self, Unit};

/// The width that lines keep to wherever they can break.
const COLUMNS: usize = 100;
/// One level of indentation.
const INDENT: isize = 4;

/// A file in the one style.
#[derive(Debug)]
pub struct Formatted {
    /// Its text.
    pub text: String,
    /// That text in the encoding, and with the line ends, that the file came in.
    pub bytes: Vec<u8>,
}

/// `source`, formatted; or its lexical or syntax errors. `None` for Loose, which has no style.
pub fn format_source(source: &Source) -> Result<Option<Formatted>, Report> {
    if Settings::of(source, &Options::default())?.dialect == Dialect::Loose {
        return Ok(None);
    }
    let text = lay_out(source)?;
    let bytes = source.encode(&text);
    if bytes.len() > SOURCE_BYTES {
        return Err(too_large(source));
    }
    Ok(Some(Formatted { text, bytes }))
}

/// As [`format_source`], for HULK text that is in no file.
pub fn format_text(text: &str) -> Result<String, Report> {
    lay_out(&Source::new("<text>", text))
}

/// Extensions are no errors here, whatever the dialect: a program need not be portable to be tidy.
fn lay_out(source: &Source) -> Result<String, Report> {
    with_large_stack(|| {
        let mut sources = SourceMap::default();
        let file = source.add_to(&mut sources);
        let parsed = syntax::parse(file, Dialect::Hulk, Unit::File);
        if parsed.problems.iter().any(Problem::is_error) {
            // The same errors, with their fixes tried.
            return Err(check(
                source,
                &Options { dialect: Some(Dialect::Hulk), ..Options::default() },
            ));
        }
        let arena = pretty::Arena::new();
        let mut writer = Writer::new(&arena, file, syntax::lex(file, Dialect::Hulk));
        writer.program(&parsed.program);
        let mut output = Bounded::default();
        writer.finish(&mut output).map_err(|fmt::Error| too_large(source))?;
        Ok(output.0)
    })
}

fn too_large(source: &Source) -> Report {
    let message = format!("Formatted, the file would be larger than {} MiB.", SOURCE_BYTES >> 20);
    Diagnostic::about_file(source.name().to_owned(), message).into()
}

/// Text that stops at the size of the largest source. Deep indentation can multiply a file's size.
#[derive(Default)]
struct Bounded(String);

impl fmt::Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        if self.0.len() <= SOURCE_BYTES { Ok(()) } else { Err(fmt::Error) }
    }
}
