//! Spells out which classes pass each `is` and `as`.

use super::Lowering;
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

    pub(super) fn fill_tests(&mut self) {
        let (model, lowered) = (self.model, &mut *self.lowered);
        let mut settled = Settled { model, flow: self.flow };
        lowered.admitted.clear();
        for (&tested, &test) in &lowered.tests {
            let classes = &mut self.program.tests[test].classes;
            classes.clear();
            if model.types.as_class(tested).is_none() && !tested.is_primitive() {
                for &(class, ty) in &lowered.classes {
                    if settled.conforms(ty, tested, Intent::Ask) {
                        classes.push(class);
                        lowered
                            .admitted
                            .extend(model.types.is_structural(tested).then_some((ty, tested)));
                    }
                }
            }
        }
        // A class has few ancestors, where a program may test for many classes.
        for &(class, ty) in lowered.classes.iter().filter(|_| !lowered.tests.is_empty()) {
            let lineage =
                model.types.as_class(ty).into_iter().flat_map(|id| model.declarations.lineage(id));
            for &test in
                lineage.filter_map(|ancestor| lowered.tests.get(&model.types.class(ancestor)))
            {
                self.program.tests[test].classes.push(class);
            }
        }
    }
}
