//! Each stage's result as text, for `hulk dump`.

use super::{Compiler, Settings, without_errors};
use crate::diagnostic::Report;
use crate::ir::passes;
use crate::options::{Dialect, Options};
use crate::source::{Source, SourceMap};
use crate::stack::with_large_stack;
use crate::syntax::{Parsed, Unit};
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

/// What `stage` makes of `source`, or the errors that come before it.
pub fn dump(stage: Stage, source: &Source, options: &Options) -> Result<String, Report> {
    let settings = Settings::of(source, options)?;
    with_large_stack(|| match stage {
        Stage::Tokens | Stage::Ast => dump_syntax(stage, source, settings.dialect),
        Stage::Types => {
            let mut compiler = Compiler::new(settings, Unit::File);
            let report = compiler.check(source);
            if report.error_kind().is_some() {
                return Err(report);
            }
            Ok(compiler.signatures().unwrap_or_else(|| "// Loose has no static types.\n".into()))
        }
        Stage::Ir => {
            let mut compiler = Compiler::new(settings, Unit::File);
            compiler.compile(source)?;
            passes::prepare(&mut compiler.program, options.optimize);
            Ok(compiler.program.to_string())
        }
    })
}

fn dump_syntax(stage: Stage, source: &Source, dialect: Dialect) -> Result<String, Report> {
    let mut sources = SourceMap::default();
    let file = source.add_to(&mut sources);
    let dumped = match (stage, dialect) {
        (Stage::Tokens, Dialect::Loose) => loose::dump_tokens(file),
        (Stage::Tokens, _) => syntax::dump_tokens(file, dialect),
        (_, Dialect::Loose) => loose::dump_ast(file),
        (_, _) => {
            let Parsed { program, problems, .. } = syntax::parse(file, dialect, Unit::File);
            without_errors(problems).map(|_| syntax::dump_ast(&program))
        }
    };
    dumped.map_err(|problems| Report::new(problems, &sources))
}
