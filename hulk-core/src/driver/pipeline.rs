//! A compiler joined to an engine.

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};

use super::compiler::Compiled;
use super::{Compiler, Host, Outcome, Settings, rounding};
use crate::engine::{Echo, Engine, Stop};
use crate::ir::passes;
use crate::options::Options;
use crate::source::Source;
use crate::syntax::Unit;

/// Every stage, for one file or session. Use it and drop it on the large stack.
pub struct Pipeline {
    /// The stages up to the IR.
    pub compiler: Compiler,
    engine: Engine,
    optimize: bool,
}

impl Pipeline {
    /// A pipeline that has seen no code. `options` gives what `settings` doesn't.
    pub fn new(settings: Settings, unit: Unit, options: &Options) -> Self {
        let float = settings.is_width_chosen.then_some(settings.width);
        let options = Options { float, seed: settings.seed, ..options.clone() };
        let interrupt = options.interrupt.clone().unwrap_or_default();
        Self {
            compiler: Compiler::new(settings, unit),
            engine: Engine::new(settings.width, &options, interrupt),
            optimize: options.optimize,
        }
    }

    /// Checks `source` against what is declared so far and, if it has no errors, runs it.
    pub fn run(&mut self, source: &Source, echo: Echo, host: Host<'_>) -> Outcome {
        let Compiled { entry, warnings } = match self.compiler.compile(source) {
            Ok(compiled) => compiled,
            Err(report) => return Outcome::Failed(report),
        };
        let result = panic::catch_unwind(AssertUnwindSafe(|| {
            let Host { output, on_warnings, mut on_late_warning } = host;
            if !warnings.diagnostics().is_empty() {
                on_warnings(warnings);
            }
            let program = &mut self.compiler.program;
            if self.optimize {
                passes::optimize(program);
            }
            self.engine.load(program);
            let mut warn = |rounded, output: &mut dyn Write| {
                on_late_warning(rounding::warning(rounded, source, &self.compiler), output);
            };
            self.engine.run(&self.compiler.program, entry, echo, output, &mut warn)
        }));
        // The host may catch its own panic and go on, and the engine reads variables unchecked.
        if !matches!(result, Ok(Ok(()))) {
            self.compiler.retain_globals(|global| self.engine.is_set(global));
        }
        let Err(stop) = result.unwrap_or_else(|payload| panic::resume_unwind(payload)) else {
            return Outcome::Finished;
        };
        match stop {
            Stop::Error(problem) => Outcome::Failed(self.compiler.report(vec![*problem])),
            Stop::Interrupted => Outcome::Interrupted,
            Stop::Output(error) => Outcome::OutputFailed(error),
        }
    }
}
