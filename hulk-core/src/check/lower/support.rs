//! The small methods that no program writes: those of vectors and ranges, and those that let
//! `for` walk a value of which it knows only a protocol.

use super::{Implicit, Lowering};
use crate::check::declarations::{ClassId, Walk};
use crate::check::types::{Shape, Type};
use crate::id::Table;
use crate::ir::{self, Builtin, Comparison, Constant, Expr};
use crate::source::Span;

/// The method that gives what `for` walks a value with. No program can write its name.
pub(super) const ITERATE: &str = "$iterate";
/// The method that `for` calls on what an `iter` gives: the same iterator, or a vector's new cursor.
pub(super) const CURSOR: &str = "$cursor";

/// Whether a call of `name` may reach a method of this module.
pub(super) fn is_walking_method(name: &str) -> bool {
    [ITERATE, CURSOR, "iter", "next", "current", "size"].contains(&name)
}

/// A function whose only parameter is its receiver.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Support {
    Itself,
    Builtin(Builtin),
    /// A new cursor over a vector with such items: a range over its indices, then the vector.
    NewCursor(Type),
    /// What the receiver's `iter` gives, ready to be walked.
    ByIter,
    /// The `next` of a class with only `iter`, which keeps its iterator in this field.
    KeptNext(usize),
    /// The `current` of such a class.
    KeptCurrent(usize),
}

impl Lowering<'_> {
    pub(super) fn support(&mut self, support: Support) -> ir::FunctionId {
        if let Some(&function) = self.lowered.support.get(&support) {
            return function;
        }
        let mut locals = Table::default();
        let receiver = locals.push("self".into());
        let body = self.support_body(support, || Expr::Local(receiver));
        let function = self.program.declare();
        self.program.define(
            function,
            ir::Function { name: None, parameters: vec![receiver], locals, body },
        );
        self.lowered.support.insert(support, function);
        function
    }

    fn support_body(&mut self, support: Support, receiver: impl Fn() -> Expr) -> Expr {
        let site = self.program.site(Span::default());
        let builtin = |builtin| Expr::Builtin { builtin, arguments: vec![receiver()], site };
        let field = |field| Expr::Field { object: Box::new(receiver()), field, site };
        let store = |field, value| Expr::SetField {
            object: Box::new(receiver()),
            field,
            value: Box::new(value),
            site,
        };
        let (zero, null) = (Expr::Constant(Constant::Number(0.0)), Expr::Constant(Constant::Null));
        let mut send = |receiver, name| {
            let selector = self.program.selector(name, 0);
            Expr::CallMethod { selector, class: None, arguments: vec![receiver], site }
        };
        match support {
            Support::Itself => receiver(),
            Support::Builtin(operation) => builtin(operation),
            Support::NewCursor(element) => {
                let fields = vec![zero.clone(), builtin(Builtin::Size), zero, receiver()];
                Expr::New { class: self.cursor_class(element), fields, site }
            }
            Support::ByIter => {
                let iterator = send(receiver(), "iter");
                send(iterator, CURSOR)
            }
            Support::KeptNext(cursor) => {
                let (left, right) = (Box::new(field(cursor)), Box::new(null.clone()));
                let is_unset = Expr::Compare { operator: Comparison::Equal, left, right };
                let start = store(cursor, send(receiver(), ITERATE));
                let iterator =
                    Expr::If { arms: vec![(is_unset, start)], otherwise: Box::new(field(cursor)) };
                // After the last item it starts over, as a vector does.
                let end = Expr::Block(vec![
                    store(cursor, null),
                    Expr::Constant(Constant::Boolean(false)),
                ]);
                Expr::Any(vec![send(iterator, "next"), end])
            }
            Support::KeptCurrent(cursor) => {
                let arguments = vec![field(cursor)];
                send(Expr::Builtin { builtin: Builtin::InProgress, arguments, site }, "current")
            }
        }
    }

    fn cursor_class(&mut self, element: Type) -> ir::ClassId {
        let class =
            self.implicit_class(Implicit::Cursor(element), self.model.types.iterable(element));
        self.provide(
            class,
            [
                ("next", Support::Builtin(Builtin::RangeNext)),
                ("current", Support::Builtin(Builtin::CursorCurrent)),
                (ITERATE, Support::Itself),
                (CURSOR, Support::Itself),
            ],
        );
        class
    }

    fn provide<'n>(
        &mut self,
        class: ir::ClassId,
        methods: impl IntoIterator<Item = (&'n str, Support)>,
    ) {
        for (name, support) in methods {
            let function = self.support(support);
            self.implement(class, name, 0, function);
        }
    }

    /// Gives each new class the methods that it has through a protocol, if any code needs them.
    pub(super) fn equip_classes(&mut self) {
        while let Some(position) = self.lowered.equipped
            && let Some(&(class, ty)) = self.lowered.classes.get(position)
        {
            self.lowered.equipped = Some(position + 1);
            match self.model.types.shape(ty) {
                Shape::Vector(element) => self.provide(
                    class,
                    [
                        ("size", Support::Builtin(Builtin::Size)),
                        ("next", Support::Builtin(Builtin::VectorNext)),
                        ("current", Support::Builtin(Builtin::VectorCurrent)),
                        ("iter", Support::NewCursor(element)),
                        (ITERATE, Support::NewCursor(element)),
                        (CURSOR, Support::NewCursor(element)),
                    ],
                ),
                Shape::Class(declared) => self.equip_declared(declared),
                _ => {}
            }
        }
    }

    fn equip_declared(&mut self, id: ClassId) {
        let layout = self.layout(id);
        let Some(walk) = self.first_walk(id) else { return };
        let iterate = if walk == Walk::Iter { Support::ByIter } else { Support::Itself };
        self.provide(layout.class, [(ITERATE, iterate), (CURSOR, Support::Itself)]);
        if let Some(field) = layout.cursor {
            let declarations = &self.model.declarations;
            let kept =
                [("next", Support::KeptNext(field)), ("current", Support::KeptCurrent(field))];
            self.provide(
                layout.class,
                kept.into_iter().filter(|(name, _)| !declarations.has_nullary(id, name)),
            );
        }
    }
}
