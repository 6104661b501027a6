//! Lowers checked code to the IR, starting from the entry and going only where it leads.

mod calls;
mod classes;
mod expressions;
mod loops;
mod methods;
mod plan;
mod variables;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use self::classes::Layout;
use self::methods::{Selectors, Support};
use self::plan::{GroupId, Plan, VersionId};
use crate::id::{Id, Table};
use crate::infer::{Decision, Solution};
use crate::ir::{self, Constant, Expr};
use crate::options::Dialect;
use crate::resolve::Model;
use crate::resolve::tree::{BodyId, ExprId, VariableId};
use crate::source::Span;
use crate::types::declarations::{ClassId, Owner};
use crate::types::{Fit, Type};

/// What one entry of a session leaves for the next: all that its values may refer to.
#[derive(Default)]
pub struct Lowered {
    /// The functions that take and give only primitives. Nothing that comes later reaches those.
    sealed: FxHashMap<BodyId, ir::FunctionId>,
    classes: FxHashMap<GroupId, ir::ClassId>,
    /// The class of the variables that closures share and assign.
    cell: Option<ir::ClassId>,
    layouts: FxHashMap<ClassId, Layout>,
    support: FxHashMap<Support, ir::FunctionId>,
    pub globals: FxHashMap<VariableId, ir::GlobalId>,
    /// Where the one object is kept that stands for a function, or for one mention of a generic
    /// one.
    function_values: FxHashMap<(GroupId, Option<ExprId>), ir::GlobalId>,
}

/// Lowers one file or entry.
struct Lowering<'a> {
    solution: Solution<'a>,
    model: &'a Model,
    dialect: Dialect,
    plan: Plan<'a>,
    lowered: &'a mut Lowered,
    program: &'a mut ir::Program,
    functions: FxHashMap<VersionId, ir::FunctionId>,
    /// The versions whose functions are declared and not yet defined.
    pending: Vec<(VersionId, ir::FunctionId)>,
    selectors: Selectors,
    tests: FxHashMap<Type, ir::TestId>,
    /// What the entry must do before its own code.
    prologue: Vec<Expr>,
}

/// Writes one function of the IR.
struct Writer<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    model: &'a Model,
    /// Those of the instances that it serves, in the order of their expressions.
    decisions: Vec<(ExprId, Decision)>,
    names: Table<ir::LocalId, SmolStr>,
    locals: FxHashMap<VariableId, ir::LocalId>,
    /// In a lambda: its closure, and the field of each variable that it captures.
    closure: Option<(ir::LocalId, FxHashMap<VariableId, usize>)>,
}

impl Lowered {
    /// Adds the entry of `solution` to `program`, with all that it needs.
    pub fn lower(
        &mut self,
        solution: Solution,
        dialect: Dialect,
        program: &mut ir::Program,
    ) -> ir::FunctionId {
        let (functions, pending, selectors, tests, prologue) = Default::default();
        let mut lowering = Lowering {
            solution,
            model: solution.model,
            dialect,
            plan: Plan::new(solution, program.extent),
            lowered: self,
            program,
            functions,
            pending,
            selectors,
            tests,
            prologue,
        };
        let id = lowering.program.declare();
        let mut main = lowering.write(VersionId::from_index(0));
        while let Some((version, id)) = lowering.pending.pop() {
            let function = lowering.write(version);
            lowering.program.define(id, function);
        }
        if !lowering.prologue.is_empty() {
            lowering.prologue.push(main.body);
            main.body = Expr::Block(lowering.prologue);
        }
        program.define(id, main);
        id
    }
}

impl Lowering<'_> {
    fn body(&self, version: VersionId) -> BodyId {
        self.solution.body(self.plan.versions[version][0])
    }

    /// The function of `version`, which will be defined if it isn't.
    fn function(&mut self, version: VersionId) -> ir::FunctionId {
        let (id, typing) = (self.body(version), self.solution.typing);
        let body = &self.model.code.bodies[id];
        let is_sealed = matches!(body.owner, Owner::Function(_))
            && typing.result(self.model, id).is_primitive()
            && body.parameters.iter().all(|&it| typing.variable(it).is_primitive());
        let declare = || {
            let function = self.program.declare();
            self.pending.push((version, function));
            function
        };
        match is_sealed {
            true => *self.lowered.sealed.entry(id).or_insert_with(declare),
            false => *self.functions.entry(version).or_insert_with(declare),
        }
    }

    fn write(&mut self, version: VersionId) -> ir::Function {
        let (model, id) = (self.model, self.body(version));
        let body = &model.code.bodies[id];
        let (decisions, names, locals, closure) = Default::default();
        let mut writer = Writer { lowering: self, model, decisions, names, locals, closure };
        writer.adopt(version);
        let closure = (body.owner == Owner::Lambda).then(|| writer.closure(&body.captures));
        let mut statements = Vec::new();
        let variables = body.receiver.iter().chain(&body.parameters);
        let parameters = variables.map(|&id| writer.receive(id, &mut statements));
        let parameters = closure.into_iter().chain(parameters).collect();
        let code = match (body.owner, body.root) {
            (Owner::Class(class), _) => writer.constructor(class, id),
            (_, Some(root)) => writer.expression(root),
            (_, None) => Expr::Constant(Constant::Null),
        };
        let (locals, body, name) =
            (writer.names, after(statements, code), self.trace_name(body.owner));
        ir::Function { name, parameters, locals, body }
    }

    fn trace_name(&self, owner: Owner) -> Option<SmolStr> {
        let declarations = &self.model.declarations;
        match owner {
            Owner::Function(id) => Some(declarations.functions[id].name.text.clone()),
            Owner::Method(id) => {
                let method = &declarations.methods[id];
                let class = &declarations.classes[method.class];
                Some(format!("{}.{}", class.name.text, method.name.text).into())
            }
            Owner::Class(id) => Some(format!("new {}", declarations.classes[id].name.text).into()),
            Owner::Lambda => Some("lambda".into()),
            Owner::Entry | Owner::Cursor(_) => None,
        }
    }

    /// The test for `ty`.
    fn test(&mut self, ty: Type) -> ir::TestId {
        if let Some(&test) = self.tests.get(&ty) {
            return test;
        }
        let relations = self.solution.typing.relations(self.model);
        let [numbers, booleans, strings] = [Type::NUMBER, Type::BOOLEAN, Type::STRING]
            .map(|primitive| relations.fit(primitive, ty) == Fit::Yes);
        let classes = self.plan.passing(ty).into_iter().map(|group| self.class(group)).collect();
        let name = self.model.name(ty).into();
        let test =
            self.program.tests.push(ir::TypeTest { name, numbers, booleans, strings, classes });
        self.tests.insert(ty, test);
        test
    }
}

impl Writer<'_, '_> {
    /// Takes in the decisions of `version`.
    fn adopt(&mut self, version: VersionId) {
        let Lowering { plan, solution, .. } = &*self.lowering;
        self.decisions.extend(plan.versions[version].iter().flat_map(|&id| solution.decisions(id)));
        self.decisions.sort_by_key(|&(expr, _)| expr);
    }

    /// What the instances have decided of `expr`. That is nothing if none of them reaches it.
    fn decided(&self, expr: ExprId) -> impl Iterator<Item = Decision> {
        let so_far = self.decisions[..self.decisions.partition_point(|it| it.0 <= expr)].iter();
        so_far.rev().take_while(move |it| it.0 == expr).map(|&(_, decision)| decision)
    }

    /// The version that the call `expr` runs.
    fn callee(&self, expr: ExprId) -> Option<VersionId> {
        self.decided(expr).find_map(|decision| match decision {
            Decision::Calls(instance) => Some(self.lowering.plan.version(instance)),
            _ => None,
        })
    }

    /// The group of what `expr` makes.
    fn group(&self, expr: ExprId) -> Option<GroupId> {
        self.decided(expr).find_map(|decision| match decision {
            Decision::Makes(allocation) => Some(self.lowering.plan.group(allocation)),
            _ => None,
        })
    }

    fn type_of(&self, expr: ExprId) -> Type {
        self.lowering.solution.typing.type_of(expr)
    }

    /// Whether `operand` is what its use is quickest on, as `is_quick` tells of a type.
    fn is_quick(&self, operand: ExprId, is_quick: impl FnOnce(Type) -> bool) -> bool {
        let ty = self.type_of(operand);
        if ty.is_closed() {
            is_quick(ty)
        } else {
            self.decided(operand).any(|it| it == Decision::Shortcut(true))
        }
    }

    /// The class of what `expr` makes.
    fn made_by(&mut self, expr: ExprId) -> ir::ClassId {
        self.lowering.class(self.group(expr).expect("the walk notes all that is made"))
    }

    /// A local that no variable stands for.
    fn temporary(&mut self, name: &'static str) -> ir::LocalId {
        self.names.push(SmolStr::new_static(name))
    }

    fn site(&mut self, span: Span) -> ir::SiteId {
        self.lowering.program.site(span)
    }

    fn site_of(&mut self, expr: ExprId) -> ir::SiteId {
        self.site(self.model.code.exprs[expr].span)
    }

    /// The site of what is done with the value of `expr`.
    fn site_of_use(&mut self, expr: ExprId) -> ir::SiteId {
        self.site(self.model.code.exprs[expr].use_span())
    }
}

/// The value of a loop that makes no turn, and of an item that is not given.
fn default_of(ty: Type) -> Constant {
    match ty {
        Type::NUMBER => Constant::Number(0.0),
        Type::BOOLEAN => Constant::Boolean(false),
        Type::STRING => Constant::String(SmolStr::default()),
        _ => Constant::Null,
    }
}

fn define(local: ir::LocalId, value: Expr) -> Expr {
    Expr::Define { local, value: Box::new(value) }
}

/// `last`, after `statements`.
fn after(mut statements: Vec<Expr>, last: Expr) -> Expr {
    if statements.is_empty() {
        return last;
    }
    statements.push(last);
    Expr::Block(statements)
}
