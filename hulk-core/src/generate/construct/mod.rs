//! The small parts of the language that a compiler may lack, and which of them a program needs.

mod declarations;
mod expressions;
mod table;

use std::ops::{BitAnd, BitOr};

pub use table::Construct;

use super::outline::Outline;
use super::{Feature, lay_out};
use crate::options::Dialect;
use crate::source::{SourceMap, Span};
use crate::stack::with_large_stack;
use crate::syntax::ast::Program;
use crate::syntax::{self, Unit};

/// Who asks a compiler to have a construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// The course's suite uses it.
    Suite,
    /// Only the language reference has it.
    Reference,
    /// It takes inference, so the reference lets a compiler refuse it.
    Inference,
}

impl Tier {
    /// What users call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Suite => "suite",
            Self::Reference => "reference",
            Self::Inference => "inference",
        }
    }
}

impl Construct {
    /// A tiny program that needs it, and beyond it only constructs that come earlier.
    pub fn example(self) -> String {
        with_large_stack(|| lay_out(self.example_line().to_owned()))
    }

    /// Whether it is among what `features` stand for.
    pub fn is_within(self, features: &[Feature]) -> bool {
        let has = |feature| feature == Feature::Minimal || features.contains(&feature);
        // Protocols and iterables are nothing without types.
        let is_implied = matches!(self, Self::Type | Self::AttributeAssignment)
            && (has(Feature::Interfaces) || has(Feature::Generators));
        (has(self.feature()) || is_implied)
            && has(match self.tier() {
                Tier::Suite => Feature::Minimal,
                Tier::Reference => Feature::Reference,
                Tier::Inference => Feature::Inference,
            })
    }

    /// Whether it leaves a type for the compiler to infer. The reference lets it give up on any.
    pub fn takes_inference(self) -> bool {
        self.tier() == Tier::Inference
            || matches!(
                self,
                Self::InferredResult | Self::InferredAttribute | Self::NumberParameter
            )
    }

    /// Whether hardly any generated program can do without it.
    pub fn is_essential(self) -> bool {
        self <= Self::Function || matches!(self, Self::AnnotatedVariable | Self::Type)
    }
}

/// A set of constructs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Constructs(u128);

impl Constructs {
    /// Those that `features` leave out.
    pub fn outside(features: &[Feature]) -> Self {
        Construct::ALL.iter().copied().filter(|construct| !construct.is_within(features)).collect()
    }

    /// Adds `construct`.
    pub fn insert(&mut self, construct: Construct) {
        self.0 |= 1 << construct as u32;
    }

    /// Whether `construct` is in it.
    pub fn contains(self, construct: Construct) -> bool {
        self.0 >> construct as u32 & 1 == 1
    }

    /// Whether it has nothing.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Its constructs, the most basic first.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Construct> {
        Construct::ALL.iter().copied().filter(move |construct| self.contains(*construct))
    }
}

impl FromIterator<Construct> for Constructs {
    fn from_iter<I: IntoIterator<Item = Construct>>(constructs: I) -> Self {
        let mut all = Self::default();
        constructs.into_iter().for_each(|construct| all.insert(construct));
        all
    }
}

impl BitAnd for Constructs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Constructs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What a program asks of a compiler.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// The constructs that it uses.
    pub constructs: Constructs,
    /// Something in its text that neither the reference nor the suite settles.
    pub ruling: Option<&'static str>,
}

/// What `program` asks of a compiler. If it has syntax errors, what can be read of it counts.
pub fn needs(program: &str) -> Needs {
    with_large_stack(|| {
        let mut sources = SourceMap::default();
        let file = sources.add(String::new(), program.to_owned());
        let parsed = syntax::parse(file, Dialect::Hulk, Unit::File);
        let mut needs = Needs::of(&parsed.program, program);
        if !parsed.comments.is_empty() {
            needs.constructs.insert(Construct::Comment);
        }
        if !parsed.problems.is_empty() {
            // The parser's repairs are no choices of the program's.
            needs.constructs.0 &= !(1 << Construct::OptionalSemicolon as u32);
            needs.ruling = None;
        }
        needs
    })
}

impl Needs {
    /// The needs of the tree `program`, whose text is `text`.
    pub(super) fn of(program: &Program, text: &str) -> Self {
        let mut reader = Reader { outline: &Outline::of(program), text, needs: Self::default() };
        reader.declarations();
        reader.expressions();
        reader.needs
    }
}

/// Finds the needs of a program.
struct Reader<'a> {
    outline: &'a Outline<'a>,
    text: &'a str,
    needs: Needs,
}

impl<'a> Reader<'a> {
    fn add(&mut self, construct: Construct) {
        self.needs.constructs.insert(construct);
    }

    fn add_if(&mut self, is_used: bool, construct: Construct) {
        if is_used {
            self.add(construct);
        }
    }

    fn rule_if(&mut self, is_open: bool, ruling: &'static str) {
        self.needs.ruling = self.needs.ruling.or(is_open.then_some(ruling));
    }

    /// The text from the start of `span` on.
    fn from(&self, span: Span) -> &'a str {
        self.text.get(span.start as usize..).unwrap_or_default()
    }

    /// The code that follows `span`.
    fn after(&self, span: Span) -> &'a str {
        self.text.get(span.end as usize..).unwrap_or_default().trim_start()
    }
}
