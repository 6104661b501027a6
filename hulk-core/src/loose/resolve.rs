//! Finds the declaration that each use of a name means.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ast::{Expr, ExprKind, Name, Statement};
use super::lexer::KEYWORDS;
use crate::diagnostic::Problem;
use crate::ir::GlobalId;
use crate::limits::ERRORS_SHOWN;
use crate::source::Span;

/// The variables of a session's earlier entries. Of several with one name, the last shadows.
pub type Globals = FxHashMap<SmolStr, Vec<GlobalId>>;

/// Where a variable comes from.
#[derive(Clone, Copy, Debug)]
pub enum Declaration {
    /// The `let` or the parameter whose name stands here.
    Here(Span),
    /// An earlier entry of the session.
    Earlier(GlobalId),
}

/// How a program uses its variables.
#[derive(Default)]
pub struct Uses {
    /// For the place of each name that is read or assigned, its declaration.
    pub declarations: FxHashMap<Span, Declaration>,
    captured: FxHashSet<Span>,
    assigned: FxHashSet<Span>,
}

impl Uses {
    /// Whether the variable that is declared at `place` is assigned, and shared with a lambda.
    pub fn needs_cell(&self, place: Span) -> bool {
        self.captured.contains(&place) && self.assigned.contains(&place)
    }
}

/// Resolves every name in `program`, or reports the unknown ones.
pub fn resolve(program: &[Statement], globals: &Globals) -> Result<Uses, Vec<Problem>> {
    let mut resolver = Resolver {
        globals,
        visible: FxHashMap::default(),
        declared: Vec::new(),
        depth: 0,
        initialising: Vec::new(),
        uses: Uses::default(),
        unknown: FxHashSet::default(),
        problems: Vec::new(),
    };
    resolver.block(program);
    if resolver.problems.is_empty() { Ok(resolver.uses) } else { Err(resolver.problems) }
}

struct Resolver<'a> {
    globals: &'a Globals,
    /// The declarations in scope under each name, innermost last, each with its `depth`.
    visible: FxHashMap<SmolStr, Vec<(Span, usize)>>,
    /// The names in scope, in the order of their declarations.
    declared: Vec<SmolStr>,
    /// How many lambdas are around this place.
    depth: usize,
    /// The `let`s whose values are being resolved.
    initialising: Vec<SmolStr>,
    uses: Uses,
    /// The names already reported.
    unknown: FxHashSet<SmolStr>,
    problems: Vec<Problem>,
}

impl Resolver<'_> {
    fn block(&mut self, statements: &[Statement]) {
        self.scoped(|this| statements.iter().for_each(|statement| this.statement(statement)));
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let { name, value } => {
                self.initialising.push(name.key());
                self.expression(value);
                self.initialising.pop();
                self.declare(*name);
            }
            Statement::Assign { name, value } => {
                let variable = self.look_up(*name);
                self.uses.assigned.extend(variable);
                self.expression(value);
            }
            Statement::While { condition, body } => {
                self.expression(condition);
                self.expression(body);
            }
            Statement::Print(value) | Statement::Expr(value) => self.expression(value),
        }
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Number(_) | ExprKind::Boolean(_) | ExprKind::Null => {}
            ExprKind::Name(name) => _ = self.look_up(*name),
            ExprKind::Negate(operand) | ExprKind::Not(operand) => self.expression(operand),
            ExprKind::Chain { first, links } => {
                self.expression(first);
                links.iter().for_each(|(_, operand)| self.expression(operand));
            }
            ExprKind::Calls { callee, calls } => {
                self.expression(callee);
                calls.iter().for_each(|call| self.expression(&call.argument));
            }
            ExprKind::Block(statements) => self.block(statements),
            ExprKind::If { arms, otherwise } => {
                for (condition, body) in arms {
                    self.expression(condition);
                    self.expression(body);
                }
                self.expression(otherwise);
            }
            ExprKind::Lambda { parameter, body } => self.scoped(|this| {
                this.depth += 1;
                this.declare(*parameter);
                this.expression(body);
                this.depth -= 1;
            }),
        }
    }

    fn scoped(&mut self, resolve: impl FnOnce(&mut Self)) {
        let outer = self.declared.len();
        resolve(self);
        for name in self.declared.drain(outer..) {
            self.visible.entry(name).or_default().pop();
        }
    }

    fn declare(&mut self, name: Name) {
        self.visible.entry(name.key()).or_default().push((name.span, self.depth));
        self.declared.push(name.key());
    }

    /// Notes a use of `name`, and gives the place of its declaration if that is in this text.
    fn look_up(&mut self, name: Name) -> Option<Span> {
        let key = name.key();
        let visible = self.visible.get(&key).and_then(|all| all.last().copied());
        self.uses.captured.extend(visible.filter(|it| it.1 < self.depth).map(|(span, _)| span));
        let here = visible.map(|(span, _)| span);
        let earlier = || self.globals.get(&key)?.last().copied().map(Declaration::Earlier);
        if let Some(declaration) = here.map(Declaration::Here).or_else(earlier) {
            self.uses.declarations.insert(name.span, declaration);
        } else if self.unknown.insert(key) {
            self.problems.push(self.not_defined(name));
        }
        here
    }

    fn not_defined(&self, name: Name) -> Problem {
        let text = name.key();
        let problem = Problem::semantic(name.span, format!("Variable '{text}' is not declared."));
        // A hint costs a walk over every name, so errors that nobody will see get none.
        if self.problems.len() >= ERRORS_SHOWN {
            return problem;
        }
        if self.initialising.contains(&text) {
            return problem.with_hint(format!(
                "A variable is not visible in its own value. For a function that calls itself, \
                 write 'let {text} := null;' and then '{text} := …;'."
            ));
        }
        let variables = self.declared.iter().chain(self.globals.keys()).map(SmolStr::as_str);
        let keywords = KEYWORDS.map(|(spelling, _)| spelling);
        problem.with_suggestion(&text, variables.chain(keywords))
    }
}
