//! Declares classes with their members, and resolves their initialisers and methods.

use std::rc::Rc;

use super::errors;
use super::hierarchy::Hierarchy;
use super::prelude::predeclared;
use super::tree::{BodyId, Callee, ExprId, ExprKind, VariableId, VariableKind};
use super::{Context, Declared, Resolver};
use crate::limits::INHERITANCE_DEPTH;
use crate::syntax::ast::{self, Member, TypeDeclaration};
use crate::types::declarations::{
    Attribute, ClassId, Constraint, Implementation, Members, Method, MethodId, Owner, ParameterId,
    Signature, TypeName, Walk, is_predeclared,
};
use crate::types::{Shape, Subject, Type};

/// What a class inherits from.
#[derive(Clone, Copy, PartialEq)]
enum Parent {
    Object,
    Class(ClassId),
    /// Something that was reported as wrong.
    Invalid,
}

/// The arguments that a class gives its parent. An empty list counts as none.
fn parent_arguments(written: &TypeDeclaration) -> &[ast::Expr] {
    written.parent.as_ref().and_then(|parent| parent.arguments.as_deref()).unwrap_or_default()
}

/// Whether a class takes its parent's parameters and passes them on.
fn forwards(written: &TypeDeclaration) -> bool {
    written.parameters.is_none() && parent_arguments(written).is_empty()
}

impl Resolver<'_> {
    /// Declares the classes, and returns their methods.
    pub(super) fn declare_classes<'w>(
        &mut self,
        ids: &[ClassId],
        written: &[&'w TypeDeclaration],
    ) -> Vec<(MethodId, &'w ast::Function)> {
        let parents: Vec<_> =
            ids.iter().zip(written).map(|(&id, class)| self.parent(id, class)).collect();
        let position = |parent: &Parent| match parent {
            Parent::Class(class) => ids.binary_search(class).ok(),
            Parent::Object | Parent::Invalid => None,
        };
        let positions = parents.iter().map(|parent| Vec::from_iter(position(parent)));
        let hierarchy = Hierarchy::of(&positions.collect::<Vec<_>>());

        let mut methods = Vec::new();
        for &child in &hierarchy.order {
            let (class, mut parent) = (written[child], parents[child]);
            if let (Parent::Class(id), Some(clause)) = (parent, &class.parent) {
                if position(&parent).is_some_and(|parent| hierarchy.is_cut(child, parent)) {
                    self.report(errors::inheritance_cycle(&class.name, &clause.name));
                    parent = Parent::Invalid;
                } else if self.model.declarations.classes[id].depth == INHERITANCE_DEPTH {
                    self.report(errors::too_many_ancestors(&class.name, &clause.name));
                    parent = Parent::Invalid;
                }
            }
            self.declaration = Some(Declared::Type(TypeName::Class(ids[child])));
            self.inherit(ids[child], class, parent);
            self.declare_members(ids[child], class, &mut methods);
        }
        methods
    }

    fn parent(&mut self, id: ClassId, written: &TypeDeclaration) -> Parent {
        self.declaration = Some(Declared::Type(TypeName::Class(id)));
        let Some(ast::Parent { name, .. }) = &written.parent else { return Parent::Object };
        let ty = self.named_type(name);
        match self.model.types.shape(ty) {
            Shape::Object => return Parent::Object,
            Shape::Class(class) => return Parent::Class(class),
            Shape::Invalid => {}
            Shape::Protocol(_) => self.report(errors::inherits_protocol(&written.name, name)),
            _ => self.report(errors::inherits_primitive(&written.name, name)),
        }
        Parent::Invalid
    }

    fn inherit(&mut self, id: ClassId, written: &TypeDeclaration, parent: Parent) {
        let own = self.parameters(written.parameters.as_deref().unwrap_or(&[]));
        let classes = &mut self.model.declarations.classes;
        let mut class = classes[id].clone();
        let inherited = match parent {
            Parent::Object => Some(Rc::default()),
            Parent::Invalid => {
                class.is_incomplete = true;
                None
            }
            Parent::Class(parent) => {
                class.parent = Some(parent);
                classes[parent].children.push(id);
                class.depth = classes[parent].depth + 1;
                class.is_incomplete = classes[parent].is_incomplete;
                class.walk = classes[parent].walk;
                classes[parent].parameters.clone()
            }
        };
        class.parameters = if forwards(written) { inherited } else { Some(own) };
        if let (Some(body), Some(parameters)) = (class.constructor.body(), &class.parameters) {
            self.model.code.bodies[body].signature.parameters = parameters.clone();
        }
        classes[id] = class;
    }

    fn declare_members<'w>(
        &mut self,
        class: ClassId,
        written: &'w TypeDeclaration,
        methods: &mut Vec<(MethodId, &'w ast::Function)>,
    ) {
        let mut members = Members::default();
        for member in &written.members {
            let (what, name, first) = match member {
                Member::Attribute(ast::Binding { name, annotation, .. }) => {
                    let annotation = self.annotation(annotation.as_ref());
                    let position = members.fields.len();
                    let attribute =
                        Attribute { name: name.clone(), class, position, annotation, value: None };
                    let id = self.model.declarations.attributes.push(attribute);
                    members.fields.push(id);
                    let first = *members.attributes.entry(name.text.clone()).or_insert(id);
                    ("Attribute", name, self.model.declarations.attributes[first].name.span)
                }
                Member::Method(method) => {
                    let id = self.declare_method(class, method);
                    methods.push((id, method));
                    let first = *members.methods.entry(method.name.text.clone()).or_insert(id);
                    ("Method", &method.name, self.model.declarations.methods[first].name.span)
                }
            };
            if first != name.span {
                self.report(errors::member_redeclared(what, name, &written.name, first));
            }
        }

        let declarations = &mut self.model.declarations;
        let can_start_a_walk =
            ["iter", "next", "current"].iter().any(|&name| members.methods.contains_key(name));
        declarations.classes[class].members = Rc::new(members);
        if can_start_a_walk && declarations.classes[class].walk.is_none() {
            let has = |name| declarations.has_nullary(class, name);
            let by_itself = (has("next") && has("current")).then_some(Walk::Itself);
            let walk = has("iter").then_some(Walk::Iter).or(by_itself);
            declarations.classes[class].walk = walk;
            if walk != by_itself && by_itself.is_none() {
                let steps = [ExprKind::CursorNext, ExprKind::CursorCurrent];
                let bodies = steps.map(|step| self.cursor_body(class, step));
                self.model.declarations.classes[class].cursor = Some(bodies);
            }
        }
    }

    fn cursor_body(&mut self, class: ClassId, step: fn(VariableId) -> ExprKind) -> BodyId {
        let body = self.new_body(Owner::Cursor(class), Signature::default());
        let span = self.model.declarations.classes[class].name.span;
        self.with_receiver(body, class, |resolver, receiver| {
            resolver.model.code.bodies[body].root = Some(resolver.push(step(receiver), span));
        });
        body
    }

    fn declare_method(&mut self, class: ClassId, written: &ast::Function) -> MethodId {
        let id = self.model.declarations.methods.next_id();
        let mut signature = self.signature(&written.signature);
        let declarations = &self.model.declarations;
        let parent = declarations.classes[class].parent;
        let overrides = parent.and_then(|parent| declarations.method(parent, &written.name.text));
        let mut promised_by = None;
        if let Some(overridden) = overrides {
            let original = declarations.methods[overridden].clone();
            promised_by = original.signature.result.map(|_| overridden).or(original.promised_by);
            if let Some(shared) = self.share_parameters(written, &signature.parameters, &original) {
                signature.parameters = shared;
                self.model.declarations.methods[overridden].overriders.push(id);
            }
        } else {
            let origins = &mut self.model.declarations.method_origins;
            origins.entry(written.name.text.clone()).or_default().push(class);
        }
        let body = self.new_body(Owner::Method(id), signature.clone());
        let (name, implementation) = (written.name.clone(), Implementation::Written(body));
        let overriders = Vec::new();
        let method =
            Method { name, class, signature, implementation, overrides, overriders, promised_by };
        self.model.declarations.methods.push(method)
    }

    /// The parameters that an override takes from the original, if its own agree with those. A type
    /// that only the override writes holds for the original too, unless that has already run.
    fn share_parameters(
        &mut self,
        written: &ast::Function,
        own: &[ParameterId],
        original: &Method,
    ) -> Option<Rc<[ParameterId]>> {
        let declarations = &self.model.declarations;
        let ancestor = declarations.classes[original.class].name.text.clone();
        let place = (!is_predeclared(&original.name)).then_some(original.name.span);
        let inherited = &original.signature.parameters;
        if own.len() != inherited.len() {
            let counts = (inherited.len(), own.len());
            self.report(errors::override_arity(&written.name, &ancestor, counts, place));
            return None;
        }
        let (mut shared, mut agrees) = (inherited.to_vec(), true);
        for ((&own, slot), written) in
            own.iter().zip(&mut shared).zip(&written.signature.parameters)
        {
            let inherited = *slot;
            let parameters = &mut self.model.declarations.parameters;
            let (Some(ty), Some(annotation)) = (parameters[own].fixed(), &written.annotation)
            else {
                continue;
            };
            match parameters[inherited].fixed() {
                None if inherited < self.resolved.frontier.parameter => *slot = own,
                None => {
                    parameters[inherited].constraint = Constraint::Demanded(ty, annotation.span)
                }
                Some(wanted) if wanted == ty || [wanted, ty].contains(&Type::INVALID) => {}
                Some(wanted) => {
                    let first = parameters[inherited].name.span;
                    let clash = self.model.clash(wanted, ty);
                    let name = &original.name.text;
                    self.report(errors::override_parameter(annotation.span, name, &clash, first));
                    agrees = false;
                }
            }
        }
        agrees.then(|| shared.into())
    }

    /// Resolves a class's arguments for its parent, and its attributes' initialisers.
    pub(super) fn initializers(&mut self, id: ClassId, written: &TypeDeclaration) {
        let class = self.model.declarations.classes[id].clone();
        let Some(body) = class.constructor.body() else { return };
        let parameters = class.parameters.as_deref().unwrap_or_default().iter();
        let name_of = |&id: &ParameterId| self.model.declarations.parameters[id].name.clone();
        let names: Vec<_> = parameters.map(name_of).collect();

        self.enter(Context::Initializers(id));
        self.fill(body, names.iter(), |resolver| {
            let mut items = Vec::from_iter(resolver.parent_call(id, written));
            let bindings = written.members.iter().filter_map(|member| match member {
                Member::Attribute(binding) => Some(binding),
                Member::Method(_) => None,
            });
            for (&attribute, binding) in class.members.fields.iter().zip(bindings) {
                let value = resolver.expression(&binding.value);
                resolver.model.declarations.attributes[attribute].value = Some(value);
                let initialize = ExprKind::Initialize(attribute, value);
                items.push(resolver.push(initialize, binding.name.span));
            }
            resolver.push(ExprKind::Block(items.into()), written.span)
        });
    }

    /// The call after `inherits`, unless the class only passes its parameters on.
    fn parent_call(&mut self, id: ClassId, written: &TypeDeclaration) -> Option<ExprId> {
        let name = &written.parent.as_ref().filter(|_| !forwards(written))?.name;
        let arguments = self.expressions(parent_arguments(written));
        let class = &self.model.declarations.classes[id];
        let kind = match class.parent {
            Some(parent) => self.call_of(Callee::Parent(parent), name, arguments),
            None if arguments.is_empty() => return None,
            None if class.is_incomplete => ExprKind::Error(arguments),
            None => {
                let callee = Subject::Class(&name.text);
                self.report(errors::wrong_arity(name.span, callee, &[0], arguments.len()));
                ExprKind::Error(arguments)
            }
        };
        Some(self.push(kind, name.span))
    }

    pub(super) fn method_body(&mut self, id: MethodId, written: &ast::Function) {
        let method = &self.model.declarations.methods[id];
        let Some(body) = method.implementation.body() else { return };
        self.with_receiver(body, method.class, |resolver, receiver| {
            resolver.enter(Context::Method(id, receiver));
            resolver.fill_written(body, &written.signature, &written.body);
        });
    }

    /// Calls `work` inside `body`, with its `self`.
    fn with_receiver(
        &mut self,
        body: BodyId,
        class: ClassId,
        work: impl FnOnce(&mut Self, VariableId),
    ) {
        let class = Some(self.model.types.class(class));
        self.body = body;
        self.scoped(|resolver| {
            let receiver = resolver.bind(&predeclared("self"), VariableKind::Receiver, class);
            resolver.model.code.bodies[body].receiver = Some(receiver);
            work(resolver, receiver);
        });
    }
}
