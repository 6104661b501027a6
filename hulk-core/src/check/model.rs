//! A program as the checker holds it, and the questions about it that need no inference.

use std::rc::Rc;

use super::declarations::{Declarations, Implementation, Method, Owner, ParameterId};
use super::tree::VariableKind::{Global, Local};
use super::tree::{BodyId, Callee, Code, ExprId, ExprKind, Variable};
use super::types::{Type, Types};
use crate::ir::Builtin;
use crate::syntax::ast::{BinaryOperator, UnaryOperator};

/// The declarations, code and types of a file or a session.
#[derive(Default)]
pub struct Model {
    pub declarations: Declarations,
    pub code: Code,
    pub types: Types,
}

impl Model {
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

    /// The types of the parameters of `body`, unless one of them is open.
    pub fn fixed_parameters(&self, body: BodyId) -> Option<Rc<[Type]>> {
        let parameters = self.code.bodies[body].signature.parameters.iter();
        parameters.map(|&id| self.declarations.parameters[id].fixed()).collect()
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
    pub fn promised_result(&self, owner: Owner) -> Option<(&Method, Type)> {
        let Owner::Method(id) = owner else { return None };
        let methods = &self.declarations.methods;
        let original = &methods[methods[id].promised_by?];
        Some((original, original.signature.result?))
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
    pub(super) fn operand_type(self) -> Type {
        match self {
            Self::Negate => Type::NUMBER,
            Self::Not => Type::BOOLEAN,
        }
    }
}

impl BinaryOperator {
    /// What it takes on each side; `None` if it takes anything.
    pub(super) fn operand_type(self) -> Option<Type> {
        match self {
            Self::Or | Self::And => Some(Type::BOOLEAN),
            Self::Equal | Self::NotEqual | Self::Concat | Self::ConcatWithSpace => None,
            _ => Some(Type::NUMBER),
        }
    }

    /// What it gives.
    pub(super) fn result_type(self) -> Type {
        match self {
            Self::Concat | Self::ConcatWithSpace => Type::STRING,
            Self::Add | Self::Subtract | Self::Multiply => Type::NUMBER,
            Self::Divide | Self::Remainder | Self::Power => Type::NUMBER,
            _ => Type::BOOLEAN,
        }
    }
}
