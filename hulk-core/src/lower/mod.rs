//! Lowers checked code to the IR, starting from the entry and going only where it leads.

mod calls;
mod expressions;
mod loops;
mod methods;
mod plan;
mod variables;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use self::methods::{Selectors, Support};
use self::plan::{GroupId, Plan, VersionId};
use crate::id::{Id, Table};
use crate::infer::{Atom, Decision, Kind, Solution};
use crate::ir::{self, ClassKind, Constant, Expr, after};
use crate::options::Dialect;
use crate::resolve::Model;
use crate::types::{ExprId, Fit, Role, Routine, RoutineId, Type, VariableId};

/// What one entry of a session leaves for the next: all that its values may refer to.
#[derive(Default)]
pub struct Lowered {
    /// The functions that take and give only primitives. Nothing that comes later reaches those.
    sealed: FxHashMap<RoutineId, ir::FunctionId>,
    classes: FxHashMap<GroupId, ir::ClassId>,
    support: FxHashMap<Support, ir::FunctionId>,
    pub globals: FxHashMap<VariableId, ir::GlobalId>,
    /// Where the one object is kept for a function, or for one mention of a generic one.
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
    work: Work,
    /// The function that is being written.
    frame: Frame,
    /// The version whose code it has come to. A constructor has its ancestors' too.
    version: VersionId,
}

/// What has been written of a file or an entry, and what remains.
#[derive(Default)]
struct Work {
    functions: FxHashMap<VersionId, ir::FunctionId>,
    /// The versions whose functions are declared and not yet defined.
    pending: Vec<(VersionId, ir::FunctionId)>,
    selectors: Selectors,
    tests: FxHashMap<Type, ir::TestId>,
    /// What the entry must do before its own code.
    prologue: Vec<Expr>,
}

/// One function of the IR, in the making.
#[derive(Default)]
struct Frame {
    names: Table<ir::LocalId, SmolStr>,
    locals: FxHashMap<VariableId, ir::LocalId>,
    /// In a lambda, the field of its closure for each variable that it captures.
    fields: FxHashMap<VariableId, usize>,
}

impl Lowered {
    /// Adds the entry of `solution` to `program`, with all that it needs.
    pub fn lower(
        &mut self,
        solution: Solution,
        dialect: Dialect,
        program: &mut ir::Program,
    ) -> ir::FunctionId {
        let (plan, id) = (Plan::new(solution, program.extent), program.declare());
        let (model, lowered, version) = (solution.model, self, VersionId::FIRST);
        let (work, frame) = Default::default();
        let mut this =
            Lowering { solution, model, dialect, plan, lowered, program, work, frame, version };
        let main = this.write(version);
        while let Some((version, id)) = this.work.pending.pop() {
            let function = this.write(version);
            this.program.define(id, function);
        }
        let body = after(this.work.prologue, main.body);
        program.define(id, ir::Function { body, ..main });
        id
    }
}

impl Lowering<'_> {
    /// The function of `version`, which will be defined if it isn't.
    fn function(&mut self, version: VersionId) -> ir::FunctionId {
        let routine = self.plan.routine(version);
        let Work { functions, pending, .. } = &mut self.work;
        let declare = || {
            pending.push((version, self.program.functions.next_id()));
            self.program.declare()
        };
        match self.solution.typing.is_sealed(self.model, routine, Type::is_primitive) {
            true => *self.lowered.sealed.entry(routine).or_insert_with(declare),
            false => *functions.entry(version).or_insert_with(declare),
        }
    }

    fn write(&mut self, version: VersionId) -> ir::Function {
        let (model, routine) = (self.model, &self.model.routines[self.plan.routine(version)]);
        self.version = version;
        self.frame.fields = routine.captures.iter().copied().zip(0..).collect();
        let mut statements = Vec::new();
        let first = match routine.role {
            Role::Lambda(_) => Some(self.temporary("closure")),
            Role::Constructor(_) => None,
            _ => routine.receiver.map(|id| self.receive(id, &mut statements)),
        };
        let others = routine.parameters.iter().map(|&id| self.receive(id, &mut statements));
        let parameters = first.into_iter().chain(others).collect();
        let code = match (routine.role, routine.root()) {
            (Role::Constructor(class), Some(root)) => self.constructor(class, root),
            (_, root) => root.map_or(Expr::Constant(Constant::Null), |root| self.expression(root)),
        };
        let (locals, body) = (std::mem::take(&mut self.frame).names, after(statements, code));
        ir::Function { name: trace_name(model, routine), parameters, locals, body }
    }

    /// The class that serves `group`.
    fn class(&mut self, group: GroupId) -> ir::ClassId {
        *self.lowered.classes.entry(group).or_insert_with(|| {
            let (model, sample) = (self.model, self.plan.samples[group]);
            let name = || model.name(self.solution.exact_type(Atom::Visible(sample))).into();
            let (name, kind) = match self.solution.flow.kind(sample) {
                Kind::Object(id) => (model.class_name(id).text.clone(), ClassKind::Object),
                Kind::Plain => (name(), ClassKind::Object),
                Kind::Cursor(_) => ("Iterator".into(), ClassKind::Object),
                Kind::Vector(_) => (name(), ClassKind::Vector),
                Kind::Closure(..) | Kind::Function(_) => (name(), ClassKind::Function),
            };
            self.program.classes.push(ir::Class { name, kind })
        })
    }

    /// The test for `ty`.
    fn test(&mut self, ty: Type) -> ir::TestId {
        if let Some(&test) = self.work.tests.get(&ty) {
            return test;
        }
        let [numbers, booleans, strings] = [Type::NUMBER, Type::BOOLEAN, Type::STRING]
            .map(|primitive| self.solution.relations().fit(primitive, ty) == Fit::Yes);
        let classes = self.plan.passing(ty).into_iter().map(|group| self.class(group)).collect();
        let name = self.model.name(ty).into();
        let test =
            self.program.tests.push(ir::TypeTest { name, numbers, booleans, strings, classes });
        *self.work.tests.entry(ty).or_insert(test)
    }

    /// What the instances have decided of `expr`. That is nothing if none of them reaches it.
    fn decided(&self, expr: ExprId) -> impl Iterator<Item = Decision> {
        let all = &self.plan.decisions[self.version];
        let so_far = all[..all.partition_point(|&(at, _)| at <= expr)].iter();
        so_far.rev().take_while(move |&&(at, _)| at == expr).map(|&(_, decision)| decision)
    }

    /// The group of what `expr` makes.
    fn group(&self, expr: ExprId) -> Option<GroupId> {
        let made = |decision| if let Decision::Makes(id) = decision { Some(id) } else { None };
        self.decided(expr).find_map(made).map(|allocation| self.plan.group(allocation))
    }

    /// The class of what `expr` makes.
    fn made_by(&mut self, expr: ExprId) -> ir::ClassId {
        self.class(self.group(expr).expect("the walk notes all that is made"))
    }

    /// The object that `expr` makes.
    fn object(&mut self, expr: ExprId, fields: Vec<Expr>) -> Expr {
        Expr::New { class: self.made_by(expr), fields, site: self.site(expr) }
    }

    /// Whether `operand` is what its use is quickest on, as `is_quick` tells of a type.
    fn is_quick(&self, operand: ExprId, is_quick: impl FnOnce(Type) -> bool) -> bool {
        let (ty, mut decided) = (self.solution.typing.type_of(operand), self.decided(operand));
        if ty.is_closed() { is_quick(ty) } else { decided.any(|it| it == Decision::Shortcut(true)) }
    }

    fn is_vector(&self, operand: ExprId) -> bool {
        self.is_quick(operand, |ty| self.model.types.as_vector(ty).is_some())
    }

    /// A local that no variable stands for.
    fn temporary(&mut self, name: &'static str) -> ir::LocalId {
        self.frame.names.push(SmolStr::new_static(name))
    }

    fn site(&mut self, expr: ExprId) -> ir::SiteId {
        self.program.site(self.model.span(expr))
    }
}

fn trace_name(model: &Model, Routine { name, role, .. }: &Routine) -> Option<SmolStr> {
    Some(match *role {
        Role::Function => name.text.clone(),
        Role::Method(class) => format!("{}.{name}", model.class_name(class)).into(),
        Role::Constructor(_) => format!("new {name}").into(),
        Role::Lambda(_) => "lambda".into(),
        Role::Entry | Role::Cursor(_) => return None,
    })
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
