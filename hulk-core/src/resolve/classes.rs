//! Declares the members of types and protocols, and writes each type's constructor.

use super::hierarchy::Methods;
use super::routines::redeclared;
use super::{Callee, ExprKind, Resolver};
use crate::diagnostic::semantic;
use crate::source::Span;
use crate::syntax::ast::{self, Member, Name, Protocol, TypeDeclaration};
use crate::types::{
    Class, ClassId, Constraint, Declarations, ExprId, Role, Routine, RoutineId, Type, Variable,
    VariableKind, Walk,
};

/// The arguments that a class gives its parent. An empty list counts as none.
fn parent_arguments(written: &TypeDeclaration) -> &[ast::Expr] {
    written.parent.as_ref().and_then(|parent| parent.arguments.as_deref()).unwrap_or_default()
}

/// Whether a class takes its parent's parameters and passes them on.
fn forwards(written: &TypeDeclaration) -> bool {
    written.parameters.is_none() && parent_arguments(written).is_empty()
}

impl Resolver<'_> {
    /// Declares the parameters and the members of a type, and gives its methods.
    pub(super) fn declare_type<'w>(
        &mut self,
        id: ClassId,
        written: &'w TypeDeclaration,
    ) -> Methods<'w> {
        self.declare_parameters(written.parameters.as_deref().unwrap_or_default());
        let (heritage, mut methods) = (self.model.classes[id].heritage, Vec::new());
        if let Some(parent) = heritage.parent.filter(|_| forwards(written)) {
            let constructor = self.model.classes[parent].constructor;
            for theirs in self.model.routines[constructor].parameters.clone() {
                let Variable { name, kind, original, .. } = self.model.variables[theirs].clone();
                let own = self.model.add_variable(self.routine, &name, kind, None);
                self.model.variables[own].original = original;
            }
        }
        self.model.classes[id].heritage.has_lost_parameters &= forwards(written);
        for member in &written.members {
            match member {
                Member::Attribute(attribute) => self.add_attribute(id, attribute),
                Member::Method(written) => {
                    let method = self.declare_method(id, written);
                    self.add_method(id, &written.name, method);
                    methods.push((method, written));
                }
            }
        }
        if heritage.walk.is_none() {
            self.choose_walk(id);
        }
        methods
    }

    fn add_attribute(&mut self, id: ClassId, ast::Binding { name, annotation, .. }: &ast::Binding) {
        let (ty, kind) = (self.annotation(annotation), VariableKind::Attribute(id));
        let attribute = self.model.add_variable(self.routine, name, kind, ty);
        let Declarations { classes, variables, .. } = &mut self.model.declarations;
        variables[attribute].position = classes[id].heritage.size;
        classes[id].heritage.size += 1;
        classes[id].fields.push(attribute);
        let first = *classes[id].attributes.entry(name.text.clone()).or_insert(attribute);
        if first != attribute {
            let first = variables[first].name.span;
            self.report(redeclared("Attribute", name, Some(self.model.class_name(id)), first));
        }
    }

    fn add_method(&mut self, id: ClassId, name: &Name, method: RoutineId) {
        let first = *self.model.classes[id].methods.entry(name.text.clone()).or_insert(method);
        if first != method {
            let first = self.model.routines[first].name.span;
            self.report(redeclared("Method", name, Some(self.model.class_name(id)), first));
        }
    }

    /// Decides how `for` walks a class, if it is the first of its line that can be walked.
    fn choose_walk(&mut self, id: ClassId) {
        let own = &self.model.classes[id].methods;
        if !["iter", "next", "current"].iter().any(|&name| own.contains_key(name)) {
            return;
        }
        let has = |name| self.model.has_nullary(id, name);
        let by_itself = (has("next") && has("current")).then_some(Walk::Itself);
        let walk = has("iter").then_some(Walk::Iter).or(by_itself);
        self.model.classes[id].heritage.walk = walk;
        if walk.is_some() && by_itself.is_none() {
            let span = self.model.class_name(id).span;
            let cursor = [ExprKind::CursorNext, ExprKind::CursorCurrent].map(|step| {
                let routine = self.model.add_routine(&Name::default(), Role::Cursor(id));
                self.fill(routine, |this| this.push(step, span));
                routine
            });
            let heritage = &mut self.model.classes[id].heritage;
            (heritage.cursor, heritage.size) = (Some(cursor), heritage.size + 1);
        }
    }

    /// Declares the methods of a protocol, and takes in those of its `parents`.
    pub(super) fn declare_protocol(&mut self, id: ClassId, it: &Protocol, parents: &[ClassId]) {
        for ast::ProtocolMethod { name, signature, .. } in &it.methods {
            let method = self.declare(name, Role::Method(id), signature);
            self.require_types(method);
            self.add_method(id, name, method);
        }
        for &parent in parents {
            for (name, inherited) in self.model.classes[parent].methods.clone() {
                let Class { methods, refinements, .. } = &mut self.model.classes[id];
                let kept = *methods.entry(name).or_insert(inherited);
                refinements.extend((kept != inherited).then_some([kept, inherited]));
            }
        }
    }

    /// Reports the types that a protocol's method leaves out.
    fn require_types(&mut self, method: RoutineId) {
        let reason = "A protocol's methods have no body from which to infer their types.";
        let Routine { name, parameters, result, .. } = self.model.routines[method].clone();
        for id in parameters {
            if let Variable { name: own, constraint: Constraint::Free, .. } =
                &self.model.variables[id]
            {
                self.report(
                    semantic!(own.span, "Parameter '{own}' of '{name}' needs a type.")
                        .with_hint(reason),
                );
                self.model.variables[id].constraint = Constraint::Written(Type::INVALID);
            }
        }
        if result.is_none() {
            self.report(
                semantic!(name.span, "Method '{name}' needs a result type.").with_hint(reason),
            );
            self.model.routines[method].result = Some(Type::INVALID);
        }
    }

    /// Resolves the code of `new`: the call of the parent's constructor, then the initialisers.
    pub(super) fn constructor(&mut self, id: ClassId, written: &TypeDeclaration) {
        let values = written.members.iter().filter_map(|member| match member {
            Member::Attribute(attribute) => Some(&attribute.value),
            Member::Method(_) => None,
        });
        let Class { constructor, fields, .. } = &self.model.classes[id];
        let initializers = fields.clone().into_iter().zip(values);
        self.fill(*constructor, |this| {
            let mut items = Vec::from_iter(this.parent_call(id, written));
            for (attribute, value) in initializers {
                let value = this.expression(value);
                items.push(this.definition(attribute, value));
            }
            this.push(ExprKind::Block(items.into()), written.span)
        });
    }

    fn parent_call(&mut self, id: ClassId, written: &TypeDeclaration) -> Option<ExprId> {
        let (name, heritage) = (&written.parent.as_ref()?.name, self.model.classes[id].heritage);
        let mut arguments = self.expressions(parent_arguments(written));
        if forwards(written) {
            let own = self.model.routines[self.routine].parameters.clone().into_iter();
            arguments = own.map(|it| self.push(ExprKind::Variable(it), Span::default())).collect();
        }
        let receiver = self.receiver();
        let call = match heritage.parent.map(|parent| self.model.classes[parent].constructor) {
            Some(routine) => self.call_of(Callee { routine, receiver }, name, arguments),
            None if arguments.is_empty() => return None,
            None if heritage.is_incomplete => ExprKind::Error(arguments),
            None => self.plain_object(name, arguments),
        };
        Some(self.push(call, name.span))
    }
}
