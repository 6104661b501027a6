//! Finds each name that stands for a definition, and what may follow each `.`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::definitions::builtin_method;
use super::{Builder, DefinitionId, Entity, Members, as_written};
use crate::id::distinct;
use crate::infer::{Decision, Solution};
use crate::resolve::{Access, CONSTANTS, ExprKind};
use crate::source::Span;
use crate::syntax::name_of;
use crate::types::{ClassId, ExprId, Shape, Type};

/// The members of each set of types, as each class sees them.
type MemberLists = FxHashMap<(Vec<Type>, Option<ClassId>), Rc<[DefinitionId]>>;

impl Builder<'_> {
    pub(super) fn refer_to_all(&mut self) {
        let model = self.model;
        for &(span, class, _) in &model.mentions {
            self.refer(span, Entity::Class(class));
        }
        let mut member_lists = MemberLists::default();
        for (id, expr) in model.exprs.iter() {
            match &expr.kind {
                ExprKind::Variable(variable) => self.refer(expr.span, Entity::Variable(*variable)),
                ExprKind::Constant(_, Type::NUMBER) => {
                    CONSTANTS
                        .iter()
                        .for_each(|(name, _)| self.refer(expr.span, Entity::Builtin(name)));
                }
                ExprKind::Call(callee, name, _) => {
                    self.refer(*name, Entity::Routine(callee.routine))
                }
                ExprKind::Invoke(callee, _, Some(hidden)) if self.takes_fallback(id) => {
                    // The callee's own reference, to the variable, has been made and is wrong.
                    let name = model.span(*callee);
                    let references = &mut self.index.references;
                    let wrong = references.iter().rposition(|&(span, _)| span == as_written(name));
                    wrong.map(|position| references.remove(position));
                    self.refer(name, Entity::Routine(hidden.routine));
                }
                ExprKind::MethodCall(access, _) | ExprKind::Attribute(access) => {
                    self.refer_to_member(id, access);
                    self.list_members(access, &mut member_lists);
                }
                _ => {}
            }
        }
    }

    /// Records a reference, if its name is what stands at `span`: `base`, for one, names no method.
    fn refer(&mut self, span: Span, entity: Entity) {
        if let Some(&id) = self.ids.get(&entity)
            && self.index.definitions[id].name == name_of(self.sources.text(span))
        {
            self.index.references.push((as_written(span), id));
        }
    }

    /// Whether `call`, whose name has a second meaning, takes that anywhere.
    fn takes_fallback(&self, call: ExprId) -> bool {
        let (describer, fallback) = (&self.signatures.describer, (call, Decision::Fallback(true)));
        let Solution { model, typing, flow } = describer.solution;
        let mut instances = describer.instances(model.exprs[call].routine);
        typing.meaning(call).is_some() || instances.any(|id| flow.decisions(id).contains(&fallback))
    }

    fn refer_to_member(&mut self, id: ExprId, access: &Access) {
        let model = self.model;
        let (span, name) = (access.name.span, access.name.text.as_str());
        let is_call = matches!(model.kind(id), ExprKind::MethodCall(..));
        let types = self.signatures.describer.types_of(access.object);
        let entities: Vec<_> =
            if is_call && !(access.attribute.is_some() && self.takes_fallback(id)) {
                types.into_iter().filter_map(|ty| self.method(ty, name)).collect()
            } else {
                // One that is used where it is private is still the one meant.
                let class = types.first().and_then(|&ty| model.types.as_class(ty));
                let attribute = class.and_then(|class| model.attribute(class, name));
                Vec::from_iter(access.attribute.or(attribute).map(Entity::Variable))
            };
        entities.into_iter().for_each(|entity| self.refer(span, entity));
    }

    /// The method called `name` of `ty`.
    pub(super) fn method(&self, ty: Type, name: &str) -> Option<Entity> {
        let model = self.model;
        match model.types.shape(ty) {
            Shape::Class(class) | Shape::Protocol(class) => {
                model.method(class, name).map(Entity::Routine)
            }
            _ => self.relations.method(ty, name).and(builtin_method(name)),
        }
    }

    fn list_members(&mut self, access: &Access, lists: &mut MemberLists) {
        let object = self.model.span(access.object);
        let key =
            (self.signatures.describer.types_of(access.object), self.class_around(access.object));
        let members = lists
            .entry(key)
            .or_insert_with_key(|(types, class)| self.members(types, *class))
            .clone();
        let span = Span::new(object.end.min(access.name.span.start), access.name.span.end);
        self.index.members.push(Members { span, members });
    }

    /// The class in whose declaration `expr` stands.
    fn class_around(&self, expr: ExprId) -> Option<ClassId> {
        self.model.outermost(self.model.exprs[expr].routine).role.class()
    }

    /// What all of `types` have, as the code of the class `inside` sees them.
    fn members(&self, types: &[Type], inside: Option<ClassId>) -> Rc<[DefinitionId]> {
        let model = self.model;
        let Some(&first) = types.first() else { return Rc::default() };
        let mut names = distinct(self.relations.method_names(first));
        names.retain(|name| types.iter().all(|&ty| self.method(ty, name).is_some()));
        let methods = names.into_iter().filter_map(|name| self.method(first, name));

        let is_of =
            |class, ty| model.types.as_class(ty).is_some_and(|it| model.descends(it, class));
        let owner = inside.filter(|&class| types.iter().all(|&ty| is_of(class, ty)));
        let attributes = owner.iter().flat_map(|&class| &model.classes[class].fields);
        attributes
            .map(|&id| Entity::Variable(id))
            .chain(methods)
            .map(|entity| self.ids[&entity])
            .collect()
    }
}
