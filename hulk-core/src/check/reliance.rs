//! What the values of a session rely on, which a later entry must leave true.
//!
//! Code is checked again when a type that it read grows. But a value that has passed an `is` or
//! `as` is not tested again, a vector keeps the type that it was made with, and a closure keeps
//! the instance that made it. So whatever conforms by its methods to such a type must go on
//! conforming, whether or not any value of it went there.

use rustc_hash::FxHashMap;

use super::Model;
use super::conformance::{Cells, Intent, Settled};
use super::describe::Describer;
use super::errors::{self, Clash};
use super::flow::{Flow, UnitId};
use super::lower::Lowered;
use super::types::{Shape, Type};
use crate::diagnostic::Problem;
use crate::source::Span;

/// The types before and after an entry that has no error of its own.
pub struct Change<'a> {
    pub model: &'a Model,
    pub before: &'a Flow,
    pub after: &'a Flow,
    /// What the earlier entries ran.
    pub lowered: &'a Lowered,
}

/// A function whose values may exist, and whose result the entry widens.
struct Widening {
    unit: UnitId,
    old: Type,
    new: Type,
}

impl Change<'_> {
    /// The error, at `entry`, if the change makes false something that a value relies on.
    pub fn problem(&self, entry: Span) -> Option<Problem> {
        let mut admitted = self.lowered.admitted.iter();
        if let Some(&(ty, tested)) = admitted.find(|&&(ty, tested)| !self.conforms(ty, tested)) {
            return Some(errors::breaks_earlier_conformance(entry, &self.clash(tested, ty)));
        }
        let Widening { unit, old, new } = self.widenings().find(|it| self.is_harmful(it))?;
        let code = &self.model.code;
        let root = code.bodies[self.after.units[unit].body].root.expect("a lambda has code");
        Some(errors::widens_earlier_function(entry, &self.clash(old, new), code.exprs[root].span))
    }

    fn widenings(&self) -> impl Iterator<Item = Widening> {
        let mut starved = FxHashMap::default();
        let widening = move |&unit: &UnitId| {
            let old = self.function_type(self.before, unit)?;
            let new = self.function_type(self.after, unit)?;
            (old != new && !self.before.is_unreachable(self.model, unit, &mut starved))
                .then_some(Widening { unit, old, new })
        };
        self.lowered.lambdas.iter().filter_map(widening)
    }

    /// The type of the lambda `unit` in `flow`, unless it has an open parameter. The type of such a
    /// one is its unit, which is never out of date.
    fn function_type(&self, flow: &Flow, unit: UnitId) -> Option<Type> {
        let parameters = self.model.fixed_parameters(flow.units[unit].body)?;
        let result = flow.type_in(flow.output(self.model, unit));
        Some(self.model.types.intern(Shape::Function(parameters, result)))
    }

    /// Whether the function may have been admitted where it no longer belongs.
    fn is_harmful(&self, &Widening { old, new, .. }: &Widening) -> bool {
        self.lowered.admitted.iter().any(|&(ty, tested)| ty == old && !self.conforms(new, tested))
    }

    fn conforms(&self, found: Type, wanted: Type) -> bool {
        Settled { model: self.model, flow: self.after }.conforms(found, wanted, Intent::Ask)
    }

    fn clash(&self, wanted: Type, found: Type) -> Clash {
        let describer = Describer { model: self.model, flow: self.after };
        Clash { wanted: describer.name(wanted), found: describer.name(found) }
    }
}
