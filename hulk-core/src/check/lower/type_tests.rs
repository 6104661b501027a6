//! Spells out which classes pass each `is` and `as`.

use super::Lowering;
use super::support::is_walking_method;
use crate::check::Model;
use crate::check::conformance::{Cells, Intent, Settled};
use crate::check::types::Type;
use crate::ir;

impl Lowering<'_> {
    /// The test for `ty`. Its classes are filled in when they are all known.
    pub(super) fn test(&mut self, ty: Type) -> ir::TestId {
        if let Some(&test) = self.lowered.tests.get(&ty) {
            return test;
        }
        let mut settled = Settled { model: self.model, flow: self.flow };
        let [numbers, booleans, strings] = [Type::NUMBER, Type::BOOLEAN, Type::STRING]
            .map(|primitive| settled.conforms(primitive, ty, Intent::Ask));
        let test =
            ir::TypeTest { name: self.name(ty), numbers, booleans, strings, classes: Vec::new() };
        let test = self.program.tests.push(test);
        self.lowered.tests.insert(ty, test);
        test
    }

    /// Brings every test up to date with the classes that there are now.
    pub(super) fn fill_tests(&mut self) {
        let model = self.model;
        let mut settled = Settled { model, flow: self.flow };
        let mut admitted = Vec::new();
        for (&tested, &test) in &self.lowered.tests {
            let mut passing = self.candidates(tested);
            passing.retain(|&(_, ty)| settled.conforms(ty, tested, Intent::Ask));
            if model.types.is_structural(tested) {
                admitted.extend(passing.iter().map(|&(_, ty)| (ty, tested)));
            }
            self.program.tests[test].classes =
                passing.into_iter().map(|(class, _)| class).collect();
        }
        self.lowered.admitted = admitted;
    }

    /// The classes that may conform to `tested`. A program may have many tests and many classes.
    fn candidates(&self, tested: Type) -> Vec<(ir::ClassId, Type)> {
        let Model { declarations, types, .. } = self.model;
        let is_only_declared = |name: &&str| *name != "invoke" && !is_walking_method(name);
        let classes = match types.as_class(tested) {
            Some(class) => declarations.with_descendants(vec![class]),
            None => match self.model.method_names(tested).into_iter().find(is_only_declared) {
                Some(name) => declarations.classes_with(name),
                None => return self.lowered.classes.clone(),
            },
        };
        let lowered = |id| Some((self.lowered.layouts.get(&id)?.class, types.class(id)));
        classes.into_iter().filter_map(lowered).collect()
    }
}
