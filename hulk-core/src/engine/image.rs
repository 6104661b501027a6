//! All the compiled code of a file or session, and the running of one entry of it.

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::mem;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::batch::Batch;
use super::closure::Code;
use super::compile::compile_function;
use super::dispatch::{ByClass, Members};
use super::{Echo, Stop, Warn};
use crate::diagnostic::Problem;
use crate::id::{Id, Table};
use crate::ir::{self, Constant, FunctionId, GlobalId, SelectorId, TestId};
use crate::options::{FloatWidth, Options};
use crate::runtime::{
    Arena, Fault, Float, Headroom, Interrupt, Kept, Leaf, Machine, Request, Value,
};

/// The closures of a program, and the run-time counterpart of each of its tables.
pub struct Image<N> {
    /// The owner of the closures.
    pub closures: Arena,
    /// The owner of all else that is `Kept`.
    pub arena: Arena,
    /// The heap and stacks.
    pub machine: Kept<Machine>,
    /// Whether operands are built into their parents.
    pub specializes: bool,
    /// Each function's body. Calls hold the cell, so that they can be compiled before it is.
    pub functions: Table<FunctionId, Kept<Cell<Code<N>>>>,
    /// Each selector's methods.
    pub methods: Table<SelectorId, Kept<ByClass<Code<N>>>>,
    /// The types that `is` and `as` ask about.
    pub tests: Table<TestId, Kept<Members>>,
    /// A session's variables.
    pub globals: Table<GlobalId, Kept<Cell<Value>>>,
    /// What the largest function needs.
    pub headroom: Headroom,
    /// The room in which any loop runs its batches.
    pub batch: Kept<RefCell<Batch>>,
    strings: FxHashMap<SmolStr, Value>,
    leaves: FxHashMap<Value, Leaf>,
    /// The body of a function that is not defined.
    undefined: Code<N>,
    /// How many classes and methods the method tables were made from.
    dispatched: (usize, usize),
    last_printed: Kept<Cell<Value>>,
}

impl<N: Float> Image<N> {
    /// An image with no code.
    pub fn new(width: FloatWidth, options: &Options, interrupt: Interrupt) -> Self {
        let (mut closures, mut arena) = (Arena::default(), Arena::default());
        let machine = arena.keep(Machine::new(width, options, interrupt));
        Self {
            machine,
            specializes: options.optimize,
            functions: Table::default(),
            methods: Table::default(),
            tests: Table::default(),
            globals: Table::default(),
            headroom: Headroom::default(),
            batch: arena.keep(RefCell::default()),
            strings: FxHashMap::default(),
            leaves: FxHashMap::default(),
            undefined: Code::new(&mut closures, |_| unreachable!("a checked call has a target")),
            dispatched: (0, 0),
            last_printed: root(&mut arena, &machine, Value::ABSENT),
            closures,
            arena,
        }
    }

    /// The value of `constant`. Equal strings share one, which lives as long as the image.
    pub fn constant(&mut self, constant: &Constant) -> Value {
        match constant {
            Constant::Number(number) => N::narrow(*number).value(),
            Constant::Boolean(boolean) => Value::from(*boolean),
            Constant::Null => Value::NULL,
            Constant::String(text) => *self.strings.entry(text.clone()).or_insert_with(|| {
                root(&mut self.arena, &self.machine, self.machine.constant_string(text)).get()
            }),
        }
    }

    /// The leaf that is `constant`.
    pub fn leaf(&mut self, constant: &Constant) -> Leaf {
        let value = self.constant(constant);
        *self.leaves.entry(value).or_insert_with(|| Leaf::kept(self.arena.pack(value)))
    }

    /// Whether a session's variable has been given a value.
    pub fn is_set(&self, global: GlobalId) -> bool {
        global.index() < self.globals.len() && self.globals[global].get() != Value::ABSENT
    }

    /// Catches up with `program`.
    pub fn load(&mut self, program: &mut ir::Program) {
        self.extend_tables(program);
        for function in mem::take(&mut program.fresh) {
            let body = compile_function(self, program, function);
            self.functions[function].set(body);
        }
        let dispatched = (program.classes.len(), program.methods.len());
        if mem::replace(&mut self.dispatched, dispatched) != dispatched {
            let mut methods = program.methods.clone();
            methods.sort_by_key(|method| method.selector);
            for alike in methods.chunk_by(|one, other| one.selector == other.selector) {
                let bodies = alike.iter().map(|it| (it.class, self.functions[it.function].get()));
                self.methods[alike[0].selector].fill(bodies, self.undefined);
            }
        }
        program.tests.iter().for_each(|(id, test)| self.tests[id].update(test));
    }

    fn extend_tables(&mut self, program: &ir::Program) {
        let Self { arena, machine, undefined, .. } = self;
        self.functions.catch_up(&program.functions, |_| arena.keep(Cell::new(*undefined)));
        self.methods.catch_up(&program.selectors, |_| arena.keep(ByClass::default()));
        self.tests.catch_up(&program.tests, |test| arena.keep(Members::new(test)));
        self.globals.catch_up(&program.globals, |_| root(arena, machine, Value::ABSENT));
        machine.classes.borrow_mut().catch_up(&program.classes, Clone::clone);
    }

    /// Runs `entry`, which has been loaded.
    pub fn run(
        &self,
        program: &ir::Program,
        entry: ir::Entry,
        echo: Echo,
        output: &mut dyn Write,
        warn: Warn<'_>,
    ) -> Result<(), Stop> {
        let machine = &*self.machine;
        let echoes = echo == Echo::Value && entry.has_value;
        let write_text =
            |output: &mut dyn Write| output.write_all(&machine.text.borrow()).map_err(Stop::Output);
        let mut heed_rounding = |output: &mut dyn Write, span| {
            machine.rounding.take(span).into_iter().for_each(|rounded| warn(rounded, output));
        };
        // For a fault that is not any one operation's: it is put down to the entry's last.
        let unplaced = |fault: Fault| {
            let span = program.sites.iter().next_back().map(|(_, site)| site.span);
            stop(fault, || machine.explain(program, fault, span.unwrap_or_default()))
        };

        let body = self.functions[entry.function].get();
        let serve = |request: Request| match request {
            Request::Print(value) => {
                self.last_printed.set(if echoes { value } else { Value::ABSENT });
                write_text(output)
            }
            Request::Warn(place, frame) => {
                heed_rounding(output, Some(machine.span_at(program, place, frame)));
                Ok(())
            }
            Request::Fail(fault, place, frame) => {
                Err(stop(fault, || machine.report(program, fault, place, frame)))
            }
        };
        let result = machine.run(self.headroom, move |frame| body.run(frame).value, serve);
        let printed = self.last_printed.replace(Value::ABSENT);
        let value = result.ok_or_else(|| unplaced(Fault::MemoryRefused))??;
        if echoes && value != printed && !machine.equal(value, printed) {
            machine.write_line(value).map_err(unplaced)?;
            write_text(output)?;
            heed_rounding(output, None);
        }
        Ok(())
    }
}

/// A cell whose value the collector keeps alive.
fn root(arena: &mut Arena, machine: &Machine, value: Value) -> Kept<Cell<Value>> {
    let cell = arena.keep(Cell::new(value));
    machine.roots.borrow_mut().push(cell);
    cell
}

fn stop(fault: Fault, problem: impl FnOnce() -> Problem) -> Stop {
    match fault {
        Fault::Interrupted => Stop::Interrupted,
        _ => Stop::Error(Box::new(problem())),
    }
}
