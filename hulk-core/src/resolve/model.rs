//! A resolved program, and the questions about it that need no inference.

use super::tree::VariableKind::{Global, Local, Parameter};
use super::tree::{BodyId, Callee, Code, ExprId, ExprKind, Variable, VariableId};
use crate::id::Id;
use crate::ir::Builtin;
use crate::syntax::ast::{BinaryOperator, Name, UnaryOperator};
use crate::types::declarations::{
    ClassId, Declarations, Implementation, MethodId, Owner, ParameterId, ProtocolId,
};
use crate::types::{Clash, Shape, Subject, Type, Types};

/// The declarations, code and types of a file or a session.
#[derive(Default)]
pub struct Model {
    pub declarations: Declarations,
    pub code: Code,
    pub types: Types,
}

/// Where a model's tables ended before the code that is being checked was added.
#[derive(Clone, Copy)]
pub struct Frontier {
    pub expr: ExprId,
    pub variable: VariableId,
    pub body: BodyId,
    pub parameter: ParameterId,
    pub protocol: ProtocolId,
}

impl Model {
    /// Where the tables end now.
    pub fn frontier(&self) -> Frontier {
        Frontier {
            expr: self.code.exprs.next_id(),
            variable: self.code.variables.next_id(),
            body: self.code.bodies.next_id(),
            parameter: self.declarations.parameters.next_id(),
            protocol: self.declarations.protocols.next_id(),
        }
    }

    /// Takes back the code past `frontier`, where the declarations were `declarations`.
    pub fn rewind(&mut self, frontier: Frontier, declarations: Declarations) {
        self.code.exprs.truncate(frontier.expr);
        self.code.variables.truncate(frontier.variable);
        self.code.bodies.truncate(frontier.body);
        self.declarations = declarations;
    }

    /// `ty`, as users write it.
    pub fn name(&self, ty: Type) -> String {
        self.declarations.type_name(&self.types, ty)
    }

    /// The names of two types that do not agree.
    pub fn clash(&self, wanted: Type, found: Type) -> Clash {
        Clash { wanted: self.name(wanted), found: self.name(found) }
    }

    /// How errors speak of `callee`, and its name where it is declared.
    pub fn describe_callee(&self, callee: Callee) -> (Subject<'_>, Option<&Name>) {
        self.declarations.subject(match callee {
            Callee::Function(id) => Owner::Function(id),
            Callee::Base(id, _) => Owner::Method(id),
            Callee::Constructor(id) | Callee::Parent(id) => Owner::Class(id),
        })
    }

    /// The declaration or entry that `body` stands in, however many lambdas lie between.
    pub fn outermost(&self, body: BodyId) -> BodyId {
        std::iter::successors(Some(body), |&body| self.code.bodies[body].parent)
            .fold(body, |_, b| b)
    }

    /// The call after `inherits` in the class whose code is `body`, unless it only passes its
    /// parameters on; and its initialisers.
    pub fn initializers(&self, body: BodyId) -> (Option<ExprId>, &[ExprId]) {
        let exprs = &self.code.exprs;
        let Some(ExprKind::Block(items)) = self.code.bodies[body].root.map(|id| &exprs[id].kind)
        else {
            return (None, &[]);
        };
        match items.split_first() {
            Some((&first, rest)) if !matches!(exprs[first].kind, ExprKind::Initialize(..)) => {
                (Some(first), rest)
            }
            _ => (None, items),
        }
    }

    /// The bounds of `expr`, if it makes a `Range` on the spot.
    pub fn literal_range(&self, expr: ExprId) -> Option<(ExprId, ExprId)> {
        let ExprKind::Call(call) = &self.code.exprs[expr].kind else { return None };
        (self.implementation_of(call.callee) == Implementation::Range)
            .then(|| (call.arguments[0], call.arguments[1]))
    }

    /// What `callee` takes; `None` if that comes from an ancestor that was not found.
    pub fn parameters_of(&self, callee: Callee) -> Option<&[ParameterId]> {
        let declarations = &self.declarations;
        match callee {
            Callee::Function(id) => Some(&declarations.functions[id].signature.parameters),
            Callee::Base(id, _) => Some(&declarations.methods[id].signature.parameters),
            Callee::Constructor(id) | Callee::Parent(id) => {
                declarations.classes[id].parameters.as_deref()
            }
        }
    }

    /// What runs when `callee` is called.
    pub fn implementation_of(&self, callee: Callee) -> Implementation {
        match callee {
            Callee::Function(id) => self.declarations.functions[id].implementation,
            Callee::Base(id, _) => self.declarations.methods[id].implementation,
            Callee::Constructor(id) | Callee::Parent(id) => {
                self.declarations.classes[id].constructor
            }
        }
    }

    /// Whether `callee` is `print`, which gives back its argument.
    pub fn is_print(&self, callee: Callee) -> bool {
        self.implementation_of(callee) == Implementation::Builtin(Builtin::Print)
    }

    /// If `owner` is an override: the nearest ancestor's version that writes a result, and that.
    pub fn promised_result(&self, owner: Owner) -> Option<(MethodId, Type)> {
        let Owner::Method(id) = owner else { return None };
        let methods = &self.declarations.methods;
        let original = methods[id].promised_by?;
        Some((original, methods[original].signature.result?))
    }

    /// The initialiser that gives the variable or attribute `place` its type, if none is written.
    pub fn initializer_of(&self, place: ExprId) -> Option<ExprId> {
        let (annotation, value) = match &self.code.exprs[place].kind {
            ExprKind::Variable(id) => match self.code.variables[*id] {
                Variable { annotation, kind: Local(value) | Global(value), .. } => {
                    (annotation, value)
                }
                _ => return None,
            },
            ExprKind::Attribute(access) => {
                let attribute = &self.declarations.attributes[access.attribute?];
                (attribute.annotation, attribute.value?)
            }
            _ => return None,
        };
        annotation.is_none().then_some(value)
    }

    /// Whether `place` is a variable or an attribute whose type is written, or that a use fixes.
    pub fn is_annotated(&self, place: ExprId) -> bool {
        match &self.code.exprs[place].kind {
            ExprKind::Variable(id) => match self.code.variables[*id] {
                Variable { kind: Parameter(id), .. } => self.declarations.input(id).is_fixed,
                Variable { annotation, .. } => annotation.is_some(),
            },
            ExprKind::Attribute(access) => access
                .attribute
                .is_some_and(|id| self.declarations.attributes[id].annotation.is_some()),
            _ => false,
        }
    }

    /// The type of a function with these parameters and this result. It is open if any of those is.
    pub fn function_type(&self, parameters: &[ParameterId], result: Type) -> Type {
        let fixed = parameters.iter().map(|&id| self.declarations.parameters[id].fixed());
        match fixed.collect() {
            Some(fixed) if result != Type::OPEN => {
                self.types.intern(Shape::Function(fixed, result))
            }
            _ => Type::OPEN,
        }
    }

    /// The arguments of `expr`, if it is a call.
    pub fn arguments(&self, expr: ExprId) -> &[ExprId] {
        match &self.code.exprs[expr].kind {
            ExprKind::Call(call) => &call.arguments,
            ExprKind::Invoke { arguments, .. } | ExprKind::MethodCall(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// Whether `expr` calls a method by the name `name`.
    pub fn is_method_call(&self, expr: ExprId, name: &str) -> bool {
        matches!(&self.code.exprs[expr].kind, ExprKind::MethodCall(it, _) if it.name.text == name)
    }

    /// Whether `expr` is a call whose name may also mean a hidden function, or an attribute.
    pub fn has_fallback(&self, expr: ExprId) -> bool {
        match &self.code.exprs[expr].kind {
            ExprKind::Invoke { hides, .. } => hides.is_some(),
            ExprKind::MethodCall(access, _) => access.attribute.is_some(),
            _ => false,
        }
    }

    /// The predeclared `Range`, which is the first class.
    pub fn range(&self) -> ClassId {
        ClassId::from_index(0)
    }

    /// What gives the items of `expr`, if it is a vector literal or a generator.
    pub fn items(&self, expr: ExprId) -> &[ExprId] {
        match &self.code.exprs[expr].kind {
            ExprKind::Vector(items) => items,
            ExprKind::Generator(iteration) => std::slice::from_ref(&iteration.body),
            _ => &[],
        }
    }

    /// Whether `expr` is the only item of a block, which was then made right after it.
    pub fn is_alone_in_braces(&self, expr: ExprId) -> bool {
        let next = self.code.exprs.ids_from(expr).nth(1).map(|id| &self.code.exprs[id].kind);
        matches!(next, Some(ExprKind::Block(items)) if **items == [expr])
    }

    /// The expressions whose value becomes that of `expr` as it is.
    pub fn tails(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let (arms, last): (&[(ExprId, ExprId)], _) = match &self.code.exprs[expr].kind {
            ExprKind::Block(items) => (&[], items.last().copied()),
            ExprKind::If { arms, otherwise } => (arms, Some(*otherwise)),
            ExprKind::While { body, .. } => (&[], Some(*body)),
            ExprKind::For(iteration) => (&[], Some(iteration.body)),
            _ => (&[], None),
        };
        arms.iter().map(|&(_, body)| body).chain(last)
    }
}

impl UnaryOperator {
    /// What it takes, which is also what it gives.
    pub fn operand_type(self) -> Type {
        match self {
            Self::Negate => Type::NUMBER,
            Self::Not => Type::BOOLEAN,
        }
    }
}

impl BinaryOperator {
    /// What it takes on each side; `None` if it takes anything.
    pub fn operand_type(self) -> Option<Type> {
        match self {
            Self::Or | Self::And => Some(Type::BOOLEAN),
            Self::Equal | Self::NotEqual | Self::Concat | Self::ConcatWithSpace => None,
            _ => Some(Type::NUMBER),
        }
    }

    /// What it gives.
    pub fn result_type(self) -> Type {
        match self {
            Self::Concat | Self::ConcatWithSpace => Type::STRING,
            Self::Add | Self::Subtract | Self::Multiply => Type::NUMBER,
            Self::Divide | Self::Remainder | Self::Power => Type::NUMBER,
            _ => Type::BOOLEAN,
        }
    }
}
