//! Pairs of programs that differ in one place: one is correct, and the other breaks one rule.
//!
//! That a compiler refuses a program shows a check at work only if it accepts the program's twin.

mod breach;
mod mend;
mod rule;

pub use mend::mend;
pub use rule::Rule;

use super::edit::Edit;
use super::lay_out;
use super::outline::Outline;
use super::portable::Script;
use crate::diagnostic::{ErrorKind, Severity};
use crate::options::Options;
use crate::source::{Source, Span};
use crate::stack::with_large_stack;

/// A change that is meant to make a correct program break a rule.
#[derive(Clone, Debug)]
pub struct Breach {
    /// The rule.
    pub rule: Rule,
    /// The text that it puts in.
    pub replacement: String,
    span: Span,
}

/// A program that breaks one rule.
#[derive(Clone, Debug)]
pub struct Twin {
    /// Its text.
    pub program: String,
    /// What `hulk` says of it.
    pub error: String,
}

/// The changes that `program`, a generated or shrunk one, is open to.
pub fn breaches(program: &str) -> Vec<Breach> {
    with_large_stack(|| match Script::parse(program.to_owned()) {
        Ok(script) => breach::all(&Outline::of(&script.tree), program),
        Err(_) => Vec::new(),
    })
}

impl Breach {
    /// `program` with this change, if that gives it one semantic error and no more. A second error
    /// would hide a compiler's blindness to the first.
    pub fn commit(&self, program: &str) -> Option<Twin> {
        let changed = Edit::replace(self.span, &self.replacement).apply(program);
        let report = crate::check(&Source::new("", &*changed), &Options::default());
        let [error] = report.diagnostics() else { return None };
        (error.severity() == Severity::Error(ErrorKind::Semantic)).then(|| Twin {
            program: with_large_stack(|| lay_out(changed)),
            error: error.message().to_owned(),
        })
    }
}
