//! Judges whether all correct compilers must agree on a program.
//!
//! Some rules are about its text. The others are about what it does, so it is *rehearsed*: run by a
//! plain walk of its tree, which gives up wherever the language leaves room to differ. That walk
//! shares no code with the checker or the engine, so the tests also hold the engine to its output.

mod form;
mod objects;
mod operators;
mod order;
mod rehearsal;
mod value;

pub use form::check_form;
pub use order::Order;
pub use rehearsal::rehearse;
pub use value::Value;

use crate::expand::Expander;
use crate::options::Dialect;
use crate::resolve::reserved_functions;
use crate::source::SourceMap;
use crate::syntax::{self, Unit, ast};

/// How many steps a scene may take, and how many lines it may print.
const BRIEF_STEPS: usize = 4_000;
const BRIEF_LINES: usize = 16;

/// The reason why a program is not portable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unportable(pub &'static str);

type Verdict<T = ()> = Result<T, Unportable>;

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(Unportable(otherwise)) }
}

/// A program in the strict dialect, parsed.
pub struct Script {
    /// Its text. The tree's spans are offsets into it.
    pub text: String,
    /// Its tree, as it is written.
    pub tree: ast::Program,
    sources: SourceMap,
}

impl Script {
    /// Parses `text`.
    pub fn parse(text: String) -> Verdict<Self> {
        let mut sources = SourceMap::default();
        let parsed =
            syntax::parse(sources.add(String::new(), text.clone()), Dialect::Strict, Unit::File);
        require(parsed.problems.is_empty(), "it has a syntax error")?;
        Ok(Self { text, tree: parsed.program, sources })
    }

    /// Its tree, with the macros expanded.
    fn expanded(&mut self) -> Verdict<ast::Program> {
        let mut tree = self.tree.clone();
        let mut expander = Expander::new(Dialect::Strict, reserved_functions());
        let problems = expander.expand(&mut tree, &mut self.sources);
        require(problems.is_empty(), "its macros do not expand").map(|()| tree)
    }
}

/// Whether `script` does little, and nothing on which compilers may differ.
pub fn rehearses_briefly(script: &mut Script, order: Order) -> bool {
    rehearse(script, BRIEF_STEPS, order, &mut |_, _| ())
        .is_ok_and(|performance| (1..=BRIEF_LINES).contains(&performance.output.lines().count()))
}
