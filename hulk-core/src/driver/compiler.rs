//! From text to the IR, through the front end that the dialect calls for.

use super::{Checker, Settings};
use crate::diagnostic::{Problem, Rechecked, Report, try_proposals};
use crate::expand::Expander;
use crate::options::Dialect;
use crate::resolve::reserved_functions;
use crate::source::{Source, SourceMap};
use crate::syntax::{self, Parsed, Unit, ast};
use crate::{ir, loose};

/// The text, the declarations and the code of one file or session. Use it on the large stack.
pub struct Compiler {
    sources: SourceMap,
    settings: Settings,
    unit: Unit,
    frontend: Frontend,
    /// The code so far.
    pub program: ir::Program,
}

enum Frontend {
    Hulk(Box<HulkFrontend>),
    Loose(loose::Frontend),
}

/// A source that has no errors, now in the IR.
pub struct Compiled {
    /// The code to run.
    pub entry: ir::Entry,
    /// Its warnings.
    pub warnings: Report,
}

impl Compiler {
    /// A compiler that knows only the builtins.
    pub fn new(settings: Settings, unit: Unit) -> Self {
        let frontend = Frontend::new(settings, unit);
        let extent = match unit {
            Unit::File => ir::Extent::Whole,
            Unit::Entry => ir::Extent::Growing,
        };
        let program = ir::Program::new(settings.width, extent);
        Self { sources: SourceMap::default(), settings, unit, frontend, program }
    }

    /// The errors and warnings of `source`.
    pub fn check(&mut self, source: &Source) -> Report {
        let problems = match &mut self.frontend {
            Frontend::Hulk(hulk) => hulk.check(source, &mut self.sources),
            Frontend::Loose(loose) => {
                let file = source.add_to(&mut self.sources);
                let (Ok((_, problems)) | Err(problems)) = loose.compile(file, &mut self.program);
                problems
            }
        };
        self.report_with_fixes(problems)
    }

    /// Adds `source` to the program. With an error, it declares nothing.
    pub fn compile(&mut self, source: &Source) -> Result<Compiled, Report> {
        let lowered = match &mut self.frontend {
            Frontend::Hulk(hulk) => without_errors(hulk.check(source, &mut self.sources))
                .map(|warnings| (hulk.checker.lower(&mut self.program), warnings)),
            Frontend::Loose(loose) => {
                loose.compile(source.add_to(&mut self.sources), &mut self.program)
            }
        };
        if self.unit == Unit::File {
            // Nothing more will be added, and the later stages and the run can use its memory.
            self.frontend = Frontend::new(self.settings, self.unit);
        }
        match lowered {
            Ok((entry, warnings)) => Ok(Compiled { entry, warnings: self.report(warnings) }),
            Err(problems) => Err(self.report_with_fixes(problems)),
        }
    }

    /// The type of the expression in `source`, or `None` in a dialect without static types.
    pub fn type_of(&mut self, source: &Source) -> Option<Result<String, Report>> {
        let Frontend::Hulk(hulk) = &mut self.frontend else { return None };
        Some(
            hulk.type_of(source, &mut self.sources)
                .map_err(|problems| self.report_with_fixes(problems)),
        )
    }

    /// Makes the types that are found from now on exact enough to show.
    pub fn be_exact(&mut self) {
        if let Frontend::Hulk(hulk) = &mut self.frontend {
            hulk.checker.be_exact();
        }
    }

    /// Every inferred signature, or `None` in a dialect without static types.
    pub fn signatures(&mut self) -> Option<String> {
        match &mut self.frontend {
            Frontend::Hulk(hulk) => Some(hulk.checker.signatures().dump()),
            Frontend::Loose(_) => None,
        }
    }

    /// The declared and builtin names.
    pub fn names(&self) -> Vec<String> {
        match &self.frontend {
            Frontend::Hulk(hulk) => hulk
                .checker
                .names()
                .into_iter()
                .chain(hulk.expander.names().map(str::to_owned))
                .collect(),
            Frontend::Loose(loose) => loose.names(),
        }
    }

    /// Forgets the session's variables that a failed entry did not get to initialise.
    pub fn retain_globals(&mut self, is_set: impl Fn(ir::GlobalId) -> bool) {
        match &mut self.frontend {
            Frontend::Hulk(hulk) => hulk.checker.retain_globals(is_set),
            Frontend::Loose(loose) => loose.retain_globals(is_set),
        }
    }

    /// Ties `problems` to their lines and columns.
    pub fn report(&self, problems: Vec<Problem>) -> Report {
        Report::new(problems, &self.sources)
    }

    /// As [`Compiler::report`], for the problems of the newest source, whose fixes are tried first.
    fn report_with_fixes(&mut self, mut problems: Vec<Problem>) -> Report {
        try_proposals(&mut problems, &mut self.sources, |sources| match self.unit {
            // A file's declarations stay even if it has errors, so each copy starts afresh.
            Unit::File => Frontend::new(self.settings, self.unit).recheck(sources),
            Unit::Entry => self.frontend.recheck(sources),
        });
        self.report(problems)
    }
}

impl Frontend {
    fn new(settings @ Settings { dialect, .. }: Settings, unit: Unit) -> Self {
        match dialect {
            Dialect::Loose => Self::Loose(loose::Frontend::new(unit)),
            _ => Self::Hulk(Box::new(HulkFrontend {
                dialect,
                unit,
                expander: Expander::new(dialect, reserved_functions()),
                checker: Checker::new(settings, unit),
            })),
        }
    }

    /// Takes the newest file through every stage, whatever its errors. It declares nothing.
    fn recheck(&mut self, sources: &mut SourceMap) -> Rechecked {
        let hulk = match self {
            Self::Hulk(hulk) => hulk,
            Self::Loose(loose) => {
                return Rechecked { problems: loose.errors(sources.newest()), work: 0 };
            }
        };
        let Parsed { mut program, mut problems, .. } =
            syntax::parse(sources.newest(), hulk.dialect, hulk.unit);
        let before = hulk.checker.work();
        problems.extend(hulk.expander.clone().expand(&mut program, sources));
        problems.extend(hulk.checker.type_of(program).err().into_iter().flatten());
        Rechecked { problems, work: hulk.checker.work() - before }
    }
}

/// The three stages that every dialect of HULK goes through.
struct HulkFrontend {
    dialect: Dialect,
    unit: Unit,
    expander: Expander,
    checker: Checker,
}

/// A tree with no macros left in it.
struct Expanded {
    program: ast::Program,
    /// The errors of expansion. A call that has one is replaced by an error node.
    problems: Vec<Problem>,
    /// The macros that are declared if the program is accepted.
    expander: Expander,
}

impl HulkFrontend {
    fn check(&mut self, source: &Source, sources: &mut SourceMap) -> Vec<Problem> {
        let Expanded { program, mut problems, expander } = match self.expand(source, sources) {
            Ok(expanded) => expanded,
            Err(problems) => return problems,
        };
        if problems.iter().any(Problem::is_error) {
            // The program's other errors belong in the same report, and this declares nothing.
            problems.extend(self.checker.type_of(program).err().into_iter().flatten());
            return problems;
        }
        problems.extend(self.checker.check(program));
        if !problems.iter().any(Problem::is_error) {
            self.expander = expander;
        }
        problems
    }

    fn type_of(
        &mut self,
        source: &Source,
        sources: &mut SourceMap,
    ) -> Result<String, Vec<Problem>> {
        let Expanded { program, problems, .. } = self.expand(source, sources)?;
        without_errors(problems)?;
        self.checker.type_of(program)
    }

    fn expand(&self, source: &Source, sources: &mut SourceMap) -> Result<Expanded, Vec<Problem>> {
        let parsed = syntax::parse(source.add_to(sources), self.dialect, self.unit);
        let mut problems = without_errors(parsed.problems)?;
        let (mut program, mut expander) = (parsed.program, self.expander.clone());
        problems.extend(expander.expand(&mut program, sources));
        Ok(Expanded { program, problems, expander })
    }
}

/// `problems`, as a success if they are all warnings.
pub fn without_errors(problems: Vec<Problem>) -> Result<Vec<Problem>, Vec<Problem>> {
    if problems.iter().any(Problem::is_error) { Err(problems) } else { Ok(problems) }
}
