//! Lowers checked code to the IR, starting from the entry and going only where it leads.

mod calls;
mod classes;
mod expressions;
mod loops;
mod support;
mod type_tests;

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use self::classes::Layout;
use self::support::Support;
use super::declarations::{ClassId, FunctionId, Owner};
use super::describe::Describer;
use super::flow::{Findings, Flow, Note, UnitId};
use super::tree::{BodyId, ExprId, VariableId};
use super::types::Type;
use super::{Model, Settings};
use crate::id::Table;
use crate::ir::{self, Constant, Expr};
use crate::source::Span;

/// What has been lowered so far, and under which ids.
#[derive(Default)]
pub struct Lowered {
    /// The function made from each unit. A class's unit becomes its constructor.
    functions: FxHashMap<UnitId, ir::FunctionId>,
    /// In a session: the walks that each function was made from, to notice when it is out of date.
    sources: FxHashMap<UnitId, Vec<(UnitId, Rc<Findings>)>>,
    layouts: FxHashMap<ClassId, Layout>,
    /// Each class of the IR, in the order in which they were made, with the type of its values.
    classes: Vec<(ir::ClassId, Type)>,
    /// The position in `classes` of each that is not declared.
    implicit_classes: FxHashMap<Implicit, usize>,
    /// How many of `classes` can be walked through any type; `None` while no code needs that.
    equipped: Option<usize>,
    support: FxHashMap<Support, ir::FunctionId>,
    tests: FxHashMap<Type, ir::TestId>,
    /// In a session: each type that conforms by its methods to one that values rely on, with that.
    pub admitted: Vec<(Type, Type)>,
    /// The unit of each lambda, and of each function that is used as a value.
    pub lambdas: BTreeSet<UnitId>,
    pub globals: FxHashMap<VariableId, ir::GlobalId>,
    /// Where the one object is kept that stands for a named function.
    function_values: FxHashMap<Implicit, ir::GlobalId>,
}

/// A class of the IR that no declaration stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Implicit {
    /// The vectors of this type.
    Vector(Type),
    /// What `iter()` gives on a vector with such items.
    Cursor(Type),
    /// `new Object()`
    Plain,
    /// A lambda, in one of the functions that its code is lowered into.
    Lambda(UnitId, ir::FunctionId),
    /// A function with no open parameter, as a value.
    Function(FunctionId),
    /// One mention of a generic function as a value.
    Mention(UnitId),
}

/// Lowers one file or entry.
struct Lowering<'a> {
    model: &'a Model,
    flow: &'a Flow,
    settings: Settings,
    lowered: &'a mut Lowered,
    program: &'a mut ir::Program,
    /// The units whose functions are declared and not yet defined.
    pending: Vec<UnitId>,
    /// What the entry must do before its own code.
    prologue: Vec<Expr>,
}

/// Writes one function of the IR.
struct Writer<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    model: &'a Model,
    id: ir::FunctionId,
    /// The unit whose code is being lowered.
    unit: UnitId,
    /// Every unit that went into the function.
    units: Vec<UnitId>,
    names: Table<ir::LocalId, SmolStr>,
    locals: FxHashMap<VariableId, ir::LocalId>,
}

impl Lowered {
    /// Adds `entry` to `program`, with all that it needs and all that has gone out of date.
    pub fn lower(
        &mut self,
        model: &Model,
        flow: &Flow,
        settings: Settings,
        entry: BodyId,
        program: &mut ir::Program,
    ) -> ir::FunctionId {
        let is_stale = |(unit, walk): &(UnitId, _)| !Rc::ptr_eq(walk, &flow.units[*unit].findings);
        let stale = self.sources.iter().filter(|(_, walks)| walks.iter().any(is_stale));
        let mut pending: Vec<_> = stale.map(|(&unit, _)| unit).collect();
        pending.sort_unstable();
        let mut lowering = Lowering {
            model,
            flow,
            settings,
            lowered: self,
            program,
            pending,
            prologue: Vec::new(),
        };

        let (unit, id) = (flow.home(entry), lowering.program.declare());
        lowering.lowered.functions.insert(unit, id);
        let mut main = lowering.write(unit);
        while let Some(unit) = lowering.pending.pop() {
            let function = lowering.write(unit);
            lowering.program.define(lowering.lowered.functions[&unit], function);
        }
        lowering.equip_classes();
        lowering.fill_tests();
        if lowering.program.extent == ir::Extent::Growing {
            lowering.lowered.admitted = lowering.admitted();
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
    /// The function of `unit`, which will be defined if it isn't.
    fn function(&mut self, unit: UnitId) -> ir::FunctionId {
        *self.lowered.functions.entry(unit).or_insert_with(|| {
            self.pending.push(unit);
            self.program.declare()
        })
    }

    fn write(&mut self, unit: UnitId) -> ir::Function {
        let (model, flow) = (self.model, self.flow);
        let body = &model.code.bodies[flow.units[unit].body];
        let mut writer = Writer {
            id: self.lowered.functions[&unit],
            lowering: self,
            model,
            unit,
            units: vec![unit],
            names: Table::default(),
            locals: FxHashMap::default(),
        };
        // A lambda that is a function of its own stands for a named function, and is called on that.
        let function_value = (body.owner == Owner::Lambda).then(|| writer.temporary("function"));
        let variables = body.receiver.iter().chain(&body.parameters);
        let parameters =
            function_value.into_iter().chain(variables.map(|&id| writer.local(id))).collect();
        let code = match (body.owner, body.root) {
            (Owner::Class(class), _) => writer.constructor(class),
            (_, Some(root)) => writer.expression(root),
            (_, None) => Expr::Constant(Constant::Null),
        };
        let Writer { names, units, .. } = writer;
        if self.program.extent == ir::Extent::Growing {
            let walks = units.into_iter().map(|unit| (unit, flow.units[unit].findings.clone()));
            self.lowered.sources.insert(unit, walks.collect());
        }
        ir::Function { name: self.trace_name(body.owner), parameters, locals: names, body: code }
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
            Owner::Entry | Owner::Lambda | Owner::Protocol(_) | Owner::Test(..) => None,
        }
    }

    fn name(&self, ty: Type) -> SmolStr {
        Describer { model: self.model, flow: self.flow }.name(ty).into()
    }
}

impl Writer<'_, '_> {
    fn note(&self, expr: ExprId) -> Note {
        self.lowering.flow.note(self.model, self.unit, expr)
    }

    /// A new local for `variable`.
    fn local(&mut self, variable: VariableId) -> ir::LocalId {
        let local = self.names.push(self.model.code.variables[variable].name.text.clone());
        self.locals.insert(variable, local);
        local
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

    /// Calls `work` to lower code that belongs to `unit`.
    fn inside<R>(&mut self, unit: UnitId, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.unit, unit);
        self.units.push(unit);
        let result = work(self);
        self.unit = outer;
        result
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
