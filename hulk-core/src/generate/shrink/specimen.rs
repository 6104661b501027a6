//! A program that has every guarantee of a generated one, and what is known about it.

use rustc_hash::FxHashMap;

use crate::generate::code::Code;
use crate::generate::lay_out;
use crate::generate::parts::{Part, Role};
use crate::generate::portable::{self, Order, Script, Value};
use crate::options::{Dialect, Options};
use crate::source::{Source, Span};
use crate::syntax::ast::{Expr, ExprKind, Program};

/// How many of an expression's values are remembered. A fault may show only on a later turn.
const VALUES_KEPT: usize = 3;

/// How many more steps than the first program a later one may take before it counts as endless.
const SPARE_STEPS: usize = 1_000;

/// A well-typed, terminating, portable program.
pub struct Specimen {
    script: Script,
    size: Size,
    /// The first few values that each expression has, as literals.
    values: FxHashMap<Span, Vec<Code>>,
    /// How many steps its variants may take.
    step_limit: usize,
}

/// A measure that every kept edit lowers, so that shrinking ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    weight: usize,
    letters: usize,
    /// Last of all, `0` is simpler than `1`, and `"a"` than `"b"`.
    spelling: Vec<u8>,
}

impl Specimen {
    /// `program`, which is well typed, if it has the other guarantees.
    pub fn first(program: &str) -> Option<Self> {
        Self::examine(Script::parse(program.to_owned()).ok()?, usize::MAX)
    }

    /// `text`, which is well typed, formatted, if it has the other guarantees.
    pub fn variant(&self, text: String) -> Option<Self> {
        // Blank lines are what is left of the parts that were cut out.
        let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
        Self::examine(Script::parse(lay_out(lines.join("\n"))).ok()?, self.step_limit)
    }

    /// `text`, formatted, if it has the guarantees and is smaller than this one.
    pub fn smaller(&self, text: String) -> Option<Self> {
        let script = Script::parse(text).ok()?;
        // The quickest tests come first, since most proposals fail one of them.
        let is_promising = Size::of(&script) < self.size
            && loops_for_value(&script.tree) <= loops_for_value(self.tree())
            && is_well_typed(&script.text);
        is_promising.then(|| self.variant(script.text))?.filter(|variant| variant.size < self.size)
    }

    fn examine(mut script: Script, step_limit: usize) -> Option<Self> {
        portable::check_form(&script).ok()?;
        let mut values = FxHashMap::<Span, Vec<Code>>::default();
        let mut remember = |span: Span, value: &Value| {
            let known = values.entry(Span::new(span.start, span.end)).or_default();
            if known.len() < VALUES_KEPT {
                let literal =
                    value.literal().filter(|new| known.iter().all(|old| old.text != new.text));
                known.extend(literal);
            }
        };
        let steps =
            portable::rehearse(&mut script, step_limit, Order::Any, &mut remember).ok()?.steps;
        let step_limit = step_limit.min(steps + SPARE_STEPS);
        Some(Self { size: Size::of(&script), script, values, step_limit })
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.script.text
    }

    /// Its tree.
    pub fn tree(&self) -> &Program {
        &self.script.tree
    }

    /// The place of all its text.
    pub fn whole(&self) -> Span {
        Span::new(0, self.text().len() as u32)
    }

    /// The place of its main expression.
    pub fn main(&self) -> Span {
        self.tree().items.last().expect("a strict program ends in an expression").span()
    }

    /// The text under `span`.
    pub fn slice(&self, span: Span) -> &str {
        &self.text()[span.start as usize..span.end as usize]
    }

    /// Some of the values that `expr` has when the program runs; `None` if it never runs.
    pub fn values_of(&self, expr: &Expr) -> Option<&[Code]> {
        self.values.get(&expr.span).map(Vec::as_slice)
    }
}

/// How many loops are used for their value. The writer makes sure that each of those runs whatever
/// else happens, so shrinking may not add to them.
fn loops_for_value(program: &Program) -> usize {
    let is_loop =
        |part: &&Part| matches!(part.expr.kind, ExprKind::While { .. } | ExprKind::For(_));
    Part::all(program).iter().filter(is_loop).filter(|part| part.role != Role::Statement).count()
}

/// Whether the strict checker has nothing to say about `text`, not even a warning.
fn is_well_typed(text: &str) -> bool {
    let options = Options { dialect: Some(Dialect::Strict), ..Options::default() };
    crate::check(&Source::new("", text), &options).diagnostics().is_empty()
}

impl Size {
    fn of(script: &Script) -> Self {
        let weight = |part: &Part| match part.expr.kind {
            ExprKind::Group(_) => 0,
            ExprKind::Number(_)
            | ExprKind::String(_)
            | ExprKind::Boolean(_)
            | ExprKind::Unary { .. } => 1,
            _ => 3,
        };
        let expressions: usize = Part::all(&script.tree).iter().map(weight).sum();
        // Layout adds and removes white space and semicolons.
        let counts = |byte: &u8| !byte.is_ascii_whitespace() && *byte != b';';
        let spelling: Vec<_> = script.text.bytes().filter(counts).collect();
        Self {
            weight: expressions + 3 * script.tree.items.len(),
            letters: spelling.len(),
            spelling,
        }
    }
}
