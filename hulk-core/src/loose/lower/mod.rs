//! From a resolved Loose tree to the IR.

mod call;
mod convert;
mod operator;
mod variables;

use rustc_hash::FxHashMap;

use self::convert::{Kind, Value};
use self::variables::Scope;
use super::ast::{Expr, ExprKind, Name, Statement};
use super::resolve::{Globals, Uses};
use crate::diagnostic::Problem;
use crate::ir::{self, Builtin, Constant, GlobalId, LocalId, after};
use crate::source::Span;
use crate::syntax::rounding_warning;

/// Lowers one file or entry.
pub struct Lowering<'a> {
    program: &'a mut ir::Program,
    uses: Uses,
    /// The type of all functions, to which each lambda adds its class.
    functions: ir::TestId,
    scope: Scope,
    /// The variables that this entry adds to a session, by the places of their declarations.
    globals: FxHashMap<Span, GlobalId>,
    warnings: Vec<Problem>,
}

impl<'a> Lowering<'a> {
    /// Prepares to add to `program` the statements that `uses` was resolved from.
    pub fn new(program: &'a mut ir::Program, uses: Uses, functions: ir::TestId) -> Self {
        let (scope, globals, warnings) = Default::default();
        Self { program, uses, functions, scope, globals, warnings }
    }

    /// Adds `statements` as a function, and returns it with the warnings. A session passes its
    /// `globals`, which the top-level `let`s join.
    pub fn entry(
        mut self,
        statements: &[Statement],
        mut globals: Option<&mut Globals>,
    ) -> (ir::Entry, Vec<Problem>) {
        let mut items = Vec::new();
        for statement in statements {
            items.push(match (statement, &mut globals) {
                (Statement::Let { name, value }, Some(globals)) => {
                    self.global(*name, value, globals)
                }
                _ => self.statement(statement),
            });
        }
        let function = self.program.declare();
        let (locals, body) = (self.scope.locals, ir::Expr::Block(items));
        self.program
            .define(function, ir::Function { name: None, parameters: vec![], locals, body });
        let has_value = matches!(statements.last(), Some(Statement::Expr(_)));
        (ir::Entry { function, has_value }, self.warnings)
    }

    fn global(&mut self, name: Name, value: &Expr, globals: &mut Globals) -> ir::Expr {
        let value = Box::new(self.expression(value).code);
        let global = self.program.globals.push(name.text.into());
        self.globals.insert(name.span, global);
        globals.entry(name.key()).or_default().push(global);
        ir::Expr::SetGlobal { global, value }
    }

    /// Appends to `items` a variable that holds `code`'s value, and returns it.
    fn temporary(&mut self, name: &str, code: ir::Expr, items: &mut Vec<ir::Expr>) -> LocalId {
        let local = self.scope.locals.push(name.into());
        items.push(ir::Expr::Define { local, value: Box::new(code) });
        local
    }

    /// The code of a statement, whose value is for the caller to drop.
    fn statement(&mut self, statement: &Statement) -> ir::Expr {
        match statement {
            Statement::Let { name, value } => {
                let value = self.expression(value).code;
                self.definition(*name, value)
            }
            Statement::Assign { name, value } => {
                let value = Box::new(self.expression(value).code);
                self.assignment(*name, value)
            }
            Statement::Print(value) => self.expression(value).through(Builtin::Print, self.program),
            Statement::While { condition, body } => ir::Expr::Loop(Box::new(ir::Loop {
                site: self.program.site(condition.span),
                header: ir::LoopHeader::While(self.boolean(condition)),
                body: self.expression(body).code,
                default: Constant::Null,
            })),
            Statement::Expr(value) => self.expression(value).code,
        }
    }

    fn number(&mut self, expr: &Expr) -> ir::Expr {
        self.expression(expr).number(self.program)
    }

    fn boolean(&mut self, expr: &Expr) -> ir::Expr {
        self.expression(expr).boolean(self.program)
    }

    fn expression(&mut self, expr: &Expr) -> Value {
        let (code, kind) = match &expr.kind {
            ExprKind::Number(literal) => {
                self.warnings.extend(rounding_warning(literal, self.program.width, expr.span));
                let number = self.program.width.parse(literal);
                (ir::Expr::Constant(Constant::Number(number)), Kind::Number)
            }
            ExprKind::Boolean(value) => {
                (ir::Expr::Constant(Constant::Boolean(*value)), Kind::Boolean)
            }
            ExprKind::Null => (ir::Expr::Constant(Constant::Null), Kind::Unknown),
            ExprKind::Name(name) => (self.variable(*name), Kind::Unknown),
            ExprKind::Negate(operand) => {
                (ir::Expr::Negate(Box::new(self.number(operand))), Kind::Number)
            }
            ExprKind::Not(operand) => {
                (ir::Expr::Not(Box::new(self.boolean(operand))), Kind::Boolean)
            }
            ExprKind::Chain { first, links } => self.chain(first, links),
            ExprKind::Calls { callee, calls } => self.calls(callee, calls),
            ExprKind::Block(statements) => self.block(statements),
            ExprKind::If { arms, otherwise } => self.conditional(arms, otherwise),
            ExprKind::Lambda { parameter, body } => {
                (self.lambda(*parameter, body, expr.span), Kind::Function)
            }
        };
        Value { code, kind, span: expr.span }
    }

    fn block(&mut self, statements: &[Statement]) -> (ir::Expr, Kind) {
        let (effects, result) = match statements {
            [effects @ .., Statement::Expr(result)] => (effects, Some(result)),
            effects => (effects, None),
        };
        let mut items: Vec<_> = effects.iter().map(|effect| self.statement(effect)).collect();
        let (last, kind) = match result.map(|result| self.expression(result)) {
            Some(result) => (result.code, result.kind),
            None => (ir::Expr::Constant(Constant::Null), Kind::Unknown),
        };
        items.push(last);
        (ir::Expr::Block(items), kind)
    }

    fn conditional(&mut self, arms: &[(Expr, Expr)], otherwise: &Expr) -> (ir::Expr, Kind) {
        let arms: Vec<_> = (arms.iter())
            .map(|(condition, body)| (self.boolean(condition), self.expression(body)))
            .collect();
        let otherwise = self.expression(otherwise);
        let agree = arms.iter().all(|(_, body)| body.kind == otherwise.kind);
        let arms = arms.into_iter().map(|(condition, body)| (condition, body.code)).collect();
        let kind = if agree { otherwise.kind } else { Kind::Unknown };
        (ir::Expr::If { arms, otherwise: Box::new(otherwise.code) }, kind)
    }
}
