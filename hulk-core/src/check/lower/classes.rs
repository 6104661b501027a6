//! The classes of the IR: their fields, methods and constructors.

use super::support::Support;
use super::{Implicit, Lowering, Writer, define};
use crate::check::declarations::{AttributeId, ClassId, Implementation, Walk};
use crate::check::tree::ExprKind;
use crate::check::types::Type;
use crate::ir::{self, ClassKind, Constant, Expr};

/// The fields of a range: its two bounds and its count of turns.
const RANGE_FIELDS: usize = 3;

/// How the objects of a declared class are laid out.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub class: ir::ClassId,
    /// Where its own attributes begin.
    first: usize,
    /// How many fields it has.
    size: usize,
    /// The field for the iterator behind the `next` and `current` that it gets from its `iter`.
    pub cursor: Option<usize>,
}

impl Lowering<'_> {
    /// The layout of `id`, whose methods will be defined if they aren't.
    pub(super) fn layout(&mut self, id: ClassId) -> Layout {
        if let Some(&layout) = self.lowered.layouts.get(&id) {
            return layout;
        }
        let declarations = &self.model.declarations;
        let declared = &declarations.classes[id];
        let parent = declared.parent.map(|parent| self.layout(parent));
        let name = declared.name.text.clone();
        let class = ir::Class { name, kind: ClassKind::Object, parent: parent.map(|it| it.class) };
        let class = self.program.classes.push(class);
        self.lowered.classes.push((class, self.model.types.class(id)));

        let first = parent.map_or(0, |parent| parent.size);
        let end = match declared.constructor {
            Implementation::Range => RANGE_FIELDS,
            _ => first + declared.members.fields.len(),
        };
        let has_cursor = self.first_walk(id) == Some(Walk::Iter)
            && !(declarations.has_nullary(id, "next") && declarations.has_nullary(id, "current"));
        let layout = Layout {
            class,
            first,
            size: end + usize::from(has_cursor),
            cursor: has_cursor.then_some(end),
        };
        self.lowered.layouts.insert(id, layout);

        for method in declared.members.methods.values().map(|&id| &declarations.methods[id]) {
            let function = match method.implementation {
                Implementation::Written(body) => self.function(self.flow.home(body)),
                Implementation::Builtin(builtin) => self.support(Support::Builtin(builtin)),
                Implementation::Range => unreachable!("no method makes a range"),
            };
            self.implement(class, &method.name.text, method.signature.parameters.len(), function);
        }
        layout
    }

    /// How `class` is walked, unless its parent is walked that way already.
    pub(super) fn first_walk(&self, class: ClassId) -> Option<Walk> {
        let classes = &self.model.declarations.classes;
        classes[class]
            .walk
            .filter(|_| classes[class].parent.is_none_or(|it| classes[it].walk.is_none()))
    }

    pub(super) fn implement(
        &mut self,
        class: ir::ClassId,
        name: &str,
        arity: usize,
        function: ir::FunctionId,
    ) {
        let selector = self.program.selector(name, arity);
        self.program.methods.push(ir::Method { class, selector, function });
    }

    pub(super) fn field(&mut self, attribute: AttributeId) -> usize {
        let attribute = &self.model.declarations.attributes[attribute];
        self.layout(attribute.class).first + attribute.position
    }

    /// The class that `key` stands for, whose values have the type `ty`.
    pub(super) fn implicit_class(&mut self, key: Implicit, ty: Type) -> ir::ClassId {
        if let Some(&position) = self.lowered.implicit_classes.get(&key) {
            let (class, known) = self.lowered.classes[position];
            if known != ty {
                // A later entry has widened a function's result.
                self.lowered.classes[position].1 = ty;
                self.program.classes[class].name = self.name(ty);
            }
            return class;
        }
        let kind = match key {
            Implicit::Vector(_) => ClassKind::Vector,
            Implicit::Cursor(_) | Implicit::Plain => ClassKind::Object,
            Implicit::Lambda(..) | Implicit::Function(_) | Implicit::Mention(_) => {
                ClassKind::Function
            }
        };
        let name = if let Implicit::Cursor(_) = key { "Iterator".into() } else { self.name(ty) };
        let class = self.program.classes.push(ir::Class { name, kind, parent: None });
        self.lowered.implicit_classes.insert(key, self.lowered.classes.len());
        self.lowered.classes.push((class, ty));
        class
    }
}

impl Writer<'_, '_> {
    /// The code of `new`: each class computes its parent's arguments, then the initialisers run
    /// from the first ancestor down.
    pub(super) fn constructor(&mut self, class: ClassId) -> Expr {
        let (model, flow) = (self.model, self.lowering.flow);
        let mut statements = Vec::new();
        let mut levels = Vec::new();
        let mut arguments = None;
        for id in model.declarations.lineage(class) {
            let Some(body) = model.declarations.classes[id].constructor.body() else {
                let mut fields: Vec<_> = arguments.take().unwrap_or_default();
                fields.push(Expr::Constant(Constant::Number(0.0)));
                arguments = Some(fields);
                break;
            };
            let (unit, body) = (flow.home(body), &model.code.bodies[body]);
            for (&variable, value) in body.parameters.iter().zip(arguments.into_iter().flatten()) {
                statements.push(define(self.local(variable), value));
            }
            let mut items = match body.root.map(|root| &model.code.exprs[root].kind) {
                Some(ExprKind::Block(items)) => &items[..],
                _ => &[],
            };
            arguments = Some(match items.first().map(|&first| &model.code.exprs[first].kind) {
                Some(ExprKind::Call(parent)) => {
                    items = &items[1..];
                    self.inside(unit, |writer| writer.expressions(&parent.arguments))
                }
                _ if model.declarations.classes[id].parent.is_none() => Vec::new(),
                _ => body.parameters.iter().map(|&variable| self.variable(variable)).collect(),
            });
            levels.push((id, unit, items));
        }

        // Only `Range` is left with arguments, and they are its fields.
        let mut fields = arguments.unwrap_or_default();
        for (id, unit, initializers) in levels.into_iter().rev() {
            fields.extend(self.inside(unit, |writer| writer.expressions(initializers)));
            fields.extend(self.lowering.layout(id).cursor.map(|_| Expr::Constant(Constant::Null)));
        }
        let site = self.site(model.declarations.classes[class].name.span);
        let new = Expr::New { class: self.lowering.layout(class).class, fields, site };
        if statements.is_empty() {
            return new;
        }
        statements.push(new);
        Expr::Block(statements)
    }
}
