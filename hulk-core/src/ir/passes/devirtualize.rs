//! Finds the method calls that can reach only one function, in a program that is all there.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{ClassId, FunctionId, Method, Program, SelectorId};

/// Who implements and who overrides each method.
#[derive(Default)]
pub struct Hierarchy {
    own: FxHashMap<(ClassId, SelectorId), FunctionId>,
    /// The pairs for which some descendant of the class has a method of its own.
    overridden: FxHashSet<(ClassId, SelectorId)>,
    /// The function of each selector, or `None` if it has several.
    sole: FxHashMap<SelectorId, Option<FunctionId>>,
}

impl Hierarchy {
    /// The hierarchy of `program`.
    pub fn new(program: &Program) -> Self {
        let Self { mut own, mut overridden, mut sole } = Self::default();
        for &Method { class, selector, function } in &program.methods {
            own.insert((class, selector), function);
            let only = sole.entry(selector).or_insert(Some(function));
            *only = only.filter(|only| *only == function);
            for ancestor in lineage(program, class).skip(1) {
                if !overridden.insert((ancestor, selector)) {
                    break;
                }
            }
        }
        Self { own, overridden, sole }
    }

    /// The one function that `selector` can reach on `class` and its descendants, or on any
    /// class if none is known.
    pub fn target(
        &self,
        program: &Program,
        selector: SelectorId,
        class: Option<ClassId>,
    ) -> Option<FunctionId> {
        let sole = self.sole.get(&selector).copied().flatten();
        sole.or_else(|| {
            let class = class.filter(|class| !self.overridden.contains(&(*class, selector)))?;
            lineage(program, class).find_map(|class| self.own.get(&(class, selector)).copied())
        })
    }
}

/// `class`, then its ancestors.
fn lineage(program: &Program, class: ClassId) -> impl Iterator<Item = ClassId> {
    std::iter::successors(Some(class), |class| program.classes[*class].parent)
}
