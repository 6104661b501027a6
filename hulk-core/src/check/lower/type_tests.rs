//! Spells out which classes pass each `is` and `as`, and which a session must keep conforming.

use std::collections::BTreeSet;

use super::Lowering;
use super::support::is_walking_method;
use crate::check::Model;
use crate::check::conformance::{Cells, Intent, Settled};
use crate::check::flow::Role;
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
        for (&tested, &test) in &self.lowered.tests {
            self.program.tests[test].classes =
                self.passing(tested).map(|(class, _)| class).collect();
        }
    }

    /// Each type that conforms by its methods to one that values rely on, with that one.
    pub(super) fn admitted(&self) -> Vec<(Type, Type)> {
        let types = &self.model.types;
        let items = self.lowered.classes.iter().filter_map(|&(_, ty)| types.as_vector(ty));
        let relied_on = self.lowered.tests.keys().copied().chain(items).chain(self.captured());
        let structural: BTreeSet<_> = relied_on
            .flat_map(|ty| types.members(ty))
            .filter(|&ty| types.is_structural(ty))
            .collect();
        let admit = |wanted| self.passing(wanted).map(move |(_, ty)| (ty, wanted));
        structural.into_iter().flat_map(admit).collect()
    }

    /// The types of the arguments of each instance that makes closures, and of those closures.
    /// Once calls go to another instance, nothing brings these up to date.
    fn captured(&self) -> impl Iterator<Item = Type> {
        let (model, flow) = (self.model, self.flow);
        let units = self.lowered.lambdas.iter().flat_map(|&lambda| flow.enclosing(lambda));
        units.filter(|&unit| flow.units[unit].role != Role::General).flat_map(move |unit| {
            let count = model.code.bodies[flow.units[unit].body].parameters.len();
            (0..count).map(move |position| flow.peek(flow.parameter_cell(model, unit, position)).ty)
        })
    }

    /// The classes that conform to `tested`, each with the type of its values.
    fn passing(&self, tested: Type) -> impl Iterator<Item = (ir::ClassId, Type)> {
        let mut settled = Settled { model: self.model, flow: self.flow };
        let candidates = self.candidates(tested).into_iter();
        candidates.filter(move |&(_, ty)| settled.conforms(ty, tested, Intent::Ask))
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
