//! Builds the closures of one function.
//!
//! An expression is compiled for a [`Destination`]: what is to be done with its value, and what
//! comes after. So an assignment is fused with its operator and a comparison with its `if`, and a
//! block is built from its last statement back to its first.

mod arithmetic;
mod branch;
mod builtin;
mod call;
mod counted;
mod loops;
mod objects;
mod operands;
mod search;
mod sink;
mod vectors;

use self::sink::Sink;
use super::closure::{Code, Next, Output};
use super::image::Image;
use super::recursion::BaseCase;
use crate::id::Table;
use crate::ir::{self, Expr, FunctionId, LocalId, SiteId};
use crate::runtime::{Float, Leaf, Place, Slot};

/// What becomes of an expression's value.
#[derive(Clone, Copy)]
enum Destination<N> {
    Sink(Sink<N>),
    /// It is a boolean, which chooses what comes next.
    Branch {
        then: Next<N>,
        otherwise: Next<N>,
    },
}

struct Compiler<'a, N> {
    image: &'a mut Image<N>,
    function: FunctionId,
    base_case: BaseCase<N>,
    /// The slot of each local that is in scope.
    slots: Table<LocalId, Slot>,
    /// The first slot that is not in use. Slots are reserved and released as on a stack.
    top: Slot,
    /// The highest that `top` has been.
    peak: Slot,
}

/// The body of `function`, which finds its arguments in the first slots of its frame.
pub fn compile_function<N: Float>(
    image: &mut Image<N>,
    program: &ir::Program,
    function: FunctionId,
) -> Code<N> {
    let definition = program.functions[function].as_ref().expect("a fresh function is defined");
    let earlier_closures = image.closures.len();
    let mut slots = Table::default();
    // No frame has this slot, so a debug build catches the use of a local that is not in scope.
    slots.catch_up(&definition.locals, |_| Slot(u32::MAX));
    let base_case = BaseCase::of(definition);
    let mut compiler = Compiler { image, function, base_case, slots, top: Slot(0), peak: Slot(0) };
    for &parameter in &definition.parameters {
        compiler.bind(parameter);
    }
    let body = compiler.child(&definition.body);
    let closures = compiler.image.closures.len() - earlier_closures;
    let headroom = &mut compiler.image.headroom;
    // The slot at the top takes a discarded value, a link, or a value that the runtime holds.
    headroom.slots = headroom.slots.max(compiler.peak.0 as usize + 1);
    headroom.closures = headroom.closures.max(closures);
    body
}

impl<N: Float> Compiler<'_, N> {
    fn compile(&mut self, expr: &Expr, destination: Destination<N>) -> Next<N> {
        self.scoped(|this| match (expr, destination) {
            (Expr::Block(items), _) if !items.is_empty() => this.block(items, destination),
            (Expr::If { arms, otherwise }, _) => this.conditional(arms, otherwise, destination),
            (_, Destination::Branch { then, otherwise }) => this.branch(expr, then, otherwise),
            (_, Destination::Sink(sink)) => this.operation(expr, sink),
        })
    }

    /// Compiles `expr`, whose value goes to `sink`.
    fn value(&mut self, expr: &Expr, sink: Sink<N>) -> Next<N> {
        self.compile(expr, Destination::Sink(sink))
    }

    /// A closure that returns the value of `expr`.
    fn child(&mut self, expr: &Expr) -> Code<N> {
        let next = self.value(expr, Sink::Return);
        self.code_of(next)
    }

    fn operation(&mut self, expr: &Expr, sink: Sink<N>) -> Next<N> {
        match expr {
            Expr::Constant(constant) => {
                let leaf = self.image.leaf(constant);
                self.leaf(leaf, sink)
            }
            Expr::Block(_) => self.operation(&Expr::Constant(ir::Constant::Null), sink),
            Expr::Local(local) => self.leaf(Leaf::slot(self.slots[*local]), sink),
            // One that ends its block: nothing is left to see the variable.
            Expr::Define { value, .. } => self.value(value, sink),
            Expr::SetLocal { local, value } => self.assign(self.slots[*local], value, sink),
            Expr::Global(global) => {
                let global = self.image.globals[*global];
                self.emit(sink, move |_| Output::value(global.get()))
            }
            Expr::SetGlobal { global, value } => {
                let (global, value) = (self.image.globals[*global], self.child(value));
                self.emit(sink, move |frame| {
                    let output = value.run(frame);
                    global.set(output.value);
                    output
                })
            }
            Expr::Negate(operand) => self.function_of_number(operand, sink, |number| -number),
            Expr::Arithmetic { operator, left, right } => {
                self.arithmetic(*operator, left, right, sink)
            }
            Expr::Compare { .. } | Expr::Not(_) | Expr::All(_) | Expr::Any(_) | Expr::Is { .. } => {
                self.boolean(expr, sink)
            }
            Expr::Concat { parts, site } => self.concatenation(parts, *site, sink),
            Expr::Builtin { builtin, arguments, site } => {
                self.builtin(*builtin, arguments, *site, sink)
            }
            Expr::Loop(turns) => self.repetition(turns, sink),
            Expr::Call { function, arguments, site } => {
                self.call(*function, arguments, *site, sink)
            }
            Expr::CallMethod { selector, arguments, site, .. } => {
                self.method_call(*selector, arguments, *site, sink)
            }
            Expr::New { class, fields, site } => self.new_object(*class, fields, *site, sink),
            Expr::Field { object, field, site } => self.field(object, *field, *site, sink),
            Expr::SetField { object, field, value, site } => {
                self.set_field(object, *field, value, *site, sink)
            }
            Expr::Cast { value, test, site } => self.cast(value, *test, *site, sink),
            Expr::Vector { class, items, site } => self.vector_literal(*class, items, *site, sink),
            Expr::NewVector(vector) => self.sized_vector(vector, sink),
            Expr::Collect { class, turns } => self.collection(*class, turns, sink),
            Expr::Index { vector, index, site } => self.item(vector, index, *site, sink),
            Expr::SetIndex { vector, index, value, site } => {
                self.set_item(vector, index, value, *site, sink)
            }
            Expr::If { .. } => unreachable!("`compile` takes it, for any destination"),
        }
    }

    fn block(&mut self, items: &[Expr], destination: Destination<N>) -> Next<N> {
        let (last, statements) = items.split_last().expect("the block is not empty");
        for statement in statements {
            if let Expr::Define { local, .. } = statement {
                self.bind(*local);
            }
        }
        let end = self.compile(last, destination);
        statements.iter().rfold(end, |next, statement| match statement {
            Expr::Define { local, value } => self.initialize(self.slots[*local], value, next),
            _ => self.value(statement, Sink::Discard(next)),
        })
    }

    /// Gives `slot`, the last one in use, its first value, and releases it for the code before.
    fn initialize(&mut self, slot: Slot, value: &Expr, next: Next<N>) -> Next<N> {
        self.top = slot;
        self.value(value, Sink::Store(slot, next))
    }

    fn assign(&mut self, slot: Slot, value: &Expr, sink: Sink<N>) -> Next<N> {
        let next = match sink {
            Sink::Return => Next::End,
            _ => self.leaf(Leaf::slot(slot), sink),
        };
        self.value(value, Sink::Store(slot, next))
    }

    /// Takes the next free slot, until the end of the enclosing [`Compiler::scoped`].
    fn reserve(&mut self) -> Slot {
        let slot = self.top;
        self.top = slot.plus(1);
        self.peak = self.peak.max(self.top);
        slot
    }

    /// Reserves a slot for `local`.
    fn bind(&mut self, local: LocalId) -> Slot {
        let slot = self.reserve();
        self.slots[local] = slot;
        slot
    }

    /// Releases the slots that `build` reserves.
    fn scoped<R>(&mut self, build: impl FnOnce(&mut Self) -> R) -> R {
        let top = self.top;
        let result = build(self);
        self.top = top;
        result
    }

    /// The place of `site`, with the slots that are in use now.
    fn place(&self, site: SiteId) -> Place {
        Place::new(self.image.machine, self.function, site, self.top)
    }
}
