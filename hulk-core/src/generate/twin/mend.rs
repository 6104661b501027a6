//! Makes a correct twin of a program that has semantic errors.

use crate::diagnostic::{Diagnostic, ErrorKind, Severity};
use crate::generate::edit::{Edit, member_span, parent_clause, with_semicolon};
use crate::generate::parts::Part;
use crate::generate::portable::Script;
use crate::options::{Dialect, Options};
use crate::source::{Source, Span};
use crate::stack::with_large_stack;
use crate::syntax::ast::Item;

/// `program` without its semantic errors, and without as little else as can be.
///
/// It takes out, one at a time, the smallest part around an error whose loss leaves fewer errors.
pub fn mend(program: &str) -> Option<String> {
    with_large_stack(|| {
        let (mut text, mut errors) = (program.to_owned(), error_offsets(program)?);
        while let Some(&offset) = errors.first() {
            let edits = cuts_around(&Script::parse(text.clone()).ok()?, offset);
            (text, errors) = edits.iter().find_map(|edit| {
                let mended = edit.apply(&text);
                let left = error_offsets(&mended).filter(|left| left.len() < errors.len())?;
                Some((mended, left))
            })?;
        }
        Some(text)
    })
}

/// Where each of the errors and warnings of `text` begins, unless one is lexical or syntactic.
fn error_offsets(text: &str) -> Option<Vec<u32>> {
    let options = Options { dialect: Some(Dialect::Strict), ..Options::default() };
    let offset = |error: &Diagnostic| {
        if let Severity::Error(ErrorKind::Lexical | ErrorKind::Syntax) = error.severity() {
            return None;
        }
        let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let start: usize = lines.map(str::len).sum();
        let (within, _) = text[start..].char_indices().nth(error.column().saturating_sub(1))?;
        Some((start + within) as u32)
    };
    crate::check(&Source::new("", text), &options).diagnostics().iter().map(offset).collect()
}

/// The edits that take out what is at `offset`, from the smallest.
fn cuts_around(Script { text, tree, .. }: &Script, offset: u32) -> Vec<Edit> {
    let holds = |span: &Span| (span.start..span.end).contains(&offset);
    let expressions = Part::all(tree).into_iter().rev().map(|part| part.expr.span).filter(holds);
    let literals = |span| ["0", "\"a\"", "false"].map(|literal| Edit::replace(span, literal));
    let mut edits: Vec<_> = expressions.flat_map(literals).collect();
    for item in tree.items.iter().filter(|item| holds(&item.span())) {
        let members = match item {
            Item::Type(class) => class.members.iter().map(member_span).collect(),
            Item::Protocol(protocol) => protocol.methods.iter().map(|it| it.span).collect(),
            _ => Vec::new(),
        };
        let cuts = members.into_iter().filter(holds).chain(parent_clause(text, item));
        edits.extend(cuts.chain([item.span()]).map(|it| Edit::delete(with_semicolon(it, text))));
    }
    edits
}
