//! Each stage's result, for `hulk dump` and the playground.

use std::ops::Range;

use super::{Compiler, Settings, without_errors};
use crate::diagnostic::{Report, escape_controls};
use crate::ir::passes;
use crate::options::{Dialect, Options};
use crate::source::{Source, SourceMap};
use crate::stack::with_large_stack;
use crate::syntax::{Outline, Parsed, TokenClass, Unit};
use crate::{loose, syntax};

/// A stage whose result can be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The lexer's tokens.
    Tokens,
    /// The parser's tree.
    Ast,
    /// The checker's signatures.
    Types,
    /// The IR, as the engine gets it.
    Ir,
}

/// What `stage` makes of `source`, as text; or the errors that come before it.
pub fn dump(stage: Stage, source: &Source, options: &Options) -> Result<String, Report> {
    let compiler = || Settings::of(source, options).map(|it| Compiler::new(it, Unit::File));
    match stage {
        Stage::Tokens => Ok(list_tokens(source.text(), tokens(source, options)?)),
        Stage::Ast => Ok(tree(source, options)?.to_string()),
        Stage::Types => with_large_stack(|| {
            let mut compiler = compiler()?;
            compiler.be_exact();
            let report = compiler.check(source);
            if report.error_kind().is_some() {
                return Err(report);
            }
            Ok(compiler.signatures().unwrap_or_else(|| "// Loose has no static types.\n".into()))
        }),
        Stage::Ir => with_large_stack(|| {
            let mut compiler = compiler()?;
            compiler.compile(source)?;
            if options.optimize {
                passes::optimize(&mut compiler.program);
            }
            Ok(compiler.program.to_string())
        }),
    }
}

/// The bytes and the class of each token of `source`, or its lexical errors.
pub fn tokens(
    source: &Source,
    options: &Options,
) -> Result<Vec<(Range<usize>, TokenClass)>, Report> {
    let dialect = Settings::of(source, options)?.dialect;
    let mut sources = SourceMap::default();
    let file = source.add_to(&mut sources);
    let tokens = match dialect {
        Dialect::Loose => loose::dump_tokens(file),
        _ => syntax::dump_tokens(file, dialect),
    };
    match tokens {
        Ok(tokens) => Ok(tokens.iter().map(|&(span, class)| (file.range(span), class)).collect()),
        Err(_) => Err(with_fixes(source, options)),
    }
}

/// The syntax tree of `source`, or its lexical or syntax errors.
pub fn tree(source: &Source, options: &Options) -> Result<Outline, Report> {
    let dialect = Settings::of(source, options)?.dialect;
    let mut sources = SourceMap::default();
    let file = source.add_to(&mut sources);
    let outline = with_large_stack(|| match dialect {
        Dialect::Loose => loose::dump_ast(file),
        _ => {
            let Parsed { program, problems, .. } = syntax::parse(file, dialect, Unit::File);
            without_errors(problems).map(|_| syntax::dump_ast(&program))
        }
    });
    outline.map_err(|_| with_fixes(source, options))
}

/// The errors that stopped an early stage. Checking finds the same, and tries their fixes too.
fn with_fixes(source: &Source, options: &Options) -> Report {
    super::check(source, options)
}

/// A line for each of the `tokens` of `text`: its place, its class and its text.
fn list_tokens(text: &str, tokens: Vec<(Range<usize>, TokenClass)>) -> String {
    let mut list = String::new();
    let (mut line, mut column, mut offset) = (1, 1, 0);
    for (range, class) in tokens {
        for character in text[offset..range.start].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        offset = range.start;
        let place = format!("{line}:{column}");
        let class = format!("{class:?}").to_lowercase();
        list += &format!("{place:<8} {class:<12} {}\n", escape_controls(&text[range]));
    }
    list
}
