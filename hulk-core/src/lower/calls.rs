//! Lowers calls, constructors, and functions that are used as values.

use super::Lowering;
use super::plan::VersionId;
use crate::check::Meaning;
use crate::id::distinct;
use crate::infer::{Decision, Step};
use crate::ir::{self, Builtin, Constant, Expr, after};
use crate::resolve::{Access, Callee, ExprKind};
use crate::types::{ClassId, Code, ExprId};

/// A range's count of turns before the first, and a vector's first index.
pub(super) const ZERO: Expr = Expr::Constant(Constant::Number(0.0));

impl Lowering<'_> {
    pub(super) fn call(&mut self, id: ExprId, callee: Callee) -> Expr {
        let receiver = callee.receiver.map(|it| self.variable(it));
        let (arguments, site) = (self.arguments(receiver, id), self.site(id));
        match (self.model.routines[callee.routine].code, self.callee(id), self.group(id)) {
            (Code::Builtin(builtin), ..) => Expr::Builtin { builtin, arguments, site },
            (_, Some(it), _) => Expr::Call { function: self.function(it), arguments, site },
            (.., Some(range)) => new_range(self.class(range), arguments, site),
            _ => self.never(arguments, site),
        }
    }

    fn arguments(&mut self, receiver: Option<Expr>, call: ExprId) -> Vec<Expr> {
        let written = self.model.arguments(call).iter().map(|&it| self.expression(it));
        receiver.into_iter().chain(written).collect()
    }

    /// The version that the call `expr` runs.
    fn callee(&self, expr: ExprId) -> Option<VersionId> {
        let called = |decision| if let Decision::Calls(id) = decision { Some(id) } else { None };
        self.decided(expr).find_map(called).map(|instance| self.plan.version(instance))
    }

    /// A call that is never made, since one of its arguments never has a value.
    fn never(&mut self, arguments: Vec<Expr>, site: ir::SiteId) -> Expr {
        let (selector, null) = (self.program.selector("$never", 0), Expr::Constant(Constant::Null));
        after(arguments, Expr::CallMethod { selector, arguments: vec![null], site })
    }

    /// The code of `new`: each class computes its parent's arguments, then the initialisers run
    /// from the first ancestor down.
    pub(super) fn constructor(&mut self, class: ClassId, root: ExprId) -> Expr {
        let (model, site) = (self.model, self.program.site(self.model.class_name(class).span));
        let (mut statements, mut fields, mut code) = (Vec::new(), Vec::new(), root);
        let mut versions = vec![self.version];
        while let ExprKind::Block(items) = model.kind(code)
            && let Some(&call) = items.first()
            && let ExprKind::Call(parent, _, written) = model.kind(call)
        {
            let (parent, arguments) = (&model.routines[parent.routine], self.expressions(written));
            let Some(above) = parent.root() else {
                // The arguments of `Range` are its fields.
                fields.extend(arguments.into_iter().chain([ZERO]));
                break;
            };
            let Some(version) = self.callee(call) else {
                return after(statements, self.never(arguments, site));
            };
            self.version = version;
            versions.push(version);
            let passed = parent.parameters.iter().zip(arguments);
            statements.extend(passed.map(|(&id, value)| self.definition(id, value)));
            code = above;
        }
        for (class, version) in Vec::from_iter(model.lineage(class).zip(versions)).into_iter().rev()
        {
            self.version = version;
            let values = class.fields.iter().filter_map(|&id| model.variables[id].source);
            fields.extend(values.map(|value| self.expression(value)));
            fields.resize(class.heritage.size, Expr::Constant(Constant::Null));
        }
        after(statements, Expr::New { class: self.made_by(root), fields, site })
    }

    fn takes_fallback(&self, call: ExprId) -> bool {
        self.solution.typing.meaning(call).is_some()
            || self.decided(call).any(|it| it == Decision::Fallback(true))
    }

    pub(super) fn invocation(&mut self, id: ExprId, callee: ExprId, hides: Option<Callee>) -> Expr {
        if let Some(hidden) = hides.filter(|_| self.takes_fallback(id)) {
            return self.call(id, hidden);
        }
        let callee = self.expression(callee);
        let (arguments, site) = (self.arguments(Some(callee), id), self.site(id));
        self.send((id, Step::Call), "invoke", arguments, site)
    }

    pub(super) fn method_call(&mut self, id: ExprId, access: &Access) -> Expr {
        let (receiver, name) = match self.takes_fallback(id) {
            true => (self.attribute(access, None), "invoke"),
            false => (self.expression(access.object), access.name.text.as_str()),
        };
        let arguments = self.arguments(Some(receiver), id);
        let site = self.program.site(access.name.span);
        let builtin = match (name, arguments.len() == 1 && self.is_vector(access.object)) {
            ("size", true) => Builtin::Size,
            ("next", true) => Builtin::VectorNext,
            ("current", true) => Builtin::VectorCurrent,
            _ => return self.send((id, Step::Call), name, arguments, site),
        };
        Expr::Builtin { builtin, arguments, site }
    }

    /// The method call that an expression makes as one step. The receiver is the first argument.
    pub(super) fn send(
        &mut self,
        at: (ExprId, Step),
        name: &str,
        mut arguments: Vec<Expr>,
        site: ir::SiteId,
    ) -> Expr {
        let dispatches = distinct(self.decided(at.0).filter_map(|decision| match decision {
            Decision::Sends(step, dispatch) if step == at.1 => Some(dispatch),
            _ => None,
        }));
        match self.selector(name, arguments.len() - 1, dispatches) {
            Some(selector) => Expr::CallMethod { selector, arguments, site },
            None => arguments.swap_remove(0),
        }
    }

    /// A named function as a value. It is made once, so that it is equal to itself.
    pub(super) fn function_value(&mut self, id: ExprId) -> Expr {
        let meaning = self.solution.typing.meaning(id);
        let (Some(Meaning::Function(function)), Some(group)) = (meaning, self.group(id)) else {
            unreachable!("a function's name stands for one function, which the walk notes")
        };
        let key = (group, self.model.is_generic(function).then_some(id));
        if let Some(&global) = self.lowered.function_values.get(&key) {
            return Expr::Global(global);
        }
        let value = Box::new(self.object(id, Vec::new()));
        let global = self.program.globals.push(self.model.routines[function].name.text.clone());
        self.lowered.function_values.insert(key, global);
        self.work.prologue.push(Expr::SetGlobal { global, value });
        Expr::Global(global)
    }
}

/// A range with these bounds, before its first turn.
pub(super) fn new_range(class: ir::ClassId, bounds: Vec<Expr>, site: ir::SiteId) -> Expr {
    Expr::New { class, fields: bounds.into_iter().chain([ZERO]).collect(), site }
}
