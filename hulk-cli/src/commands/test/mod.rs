//! `hulk test`: runs cases on this implementation, or on another.

mod case;
mod json;
mod judge;
mod portability;
mod summary;
mod text;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};
use hulk_core::tooling::{Failure, status};

use crate::external::Implementation;
use crate::{ctrl_c, flags, parallel, terminal};
use case::Suite;
use summary::{Counts, Summary};

/// How long a case may run, unless `--time-limit` says otherwise.
const TIME_LIMIT: Duration = Duration::from_secs(10);

const EXAMPLES: &str = "\
A case is a program with NAME.expected (its output), NAME.exit (its exit status) or NAME.snap
(both, and its errors) beside it. Each may run for 10 seconds, unless --time-limit says otherwise.

Examples:
  hulk test tests/                                  Run your cases on hulk
  hulk test --against '~/my/hulk {} && ./output'    Run hulk's own cases on your compiler";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Cases, or folders of them. With --against, the default is the corpus that hulk carries
    #[arg(value_name = "PATH", required_unless_present_any = ["against", "compiler"])]
    #[arg(value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,

    /// Test another implementation: a shell command, in which {} is the program's path
    #[arg(long, value_name = "COMMAND")]
    #[arg(conflicts_with_all = ["float", "dialect", "seed", "no_optimize", "memory_limit"])]
    against: Option<String>,

    /// Test the compiler built in this folder, where `./hulk FILE` writes `./output`
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "against")]
    #[arg(conflicts_with_all = ["float", "dialect", "seed", "no_optimize", "memory_limit"])]
    compiler: Option<PathBuf>,

    /// Run only the cases whose path contains this
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,

    /// How the results are written
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// How many cases run at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    #[command(flatten)]
    execution: flags::Execution,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    let mut options = arguments.execution.options();
    let time_limit = *options.time_limit.get_or_insert(TIME_LIMIT);
    let suite = find_cases(arguments)?;
    let other = arguments.against.as_deref().map(Implementation::of_command);
    let other = other.or_else(|| arguments.compiler.as_deref().map(Implementation::of_folder));
    let verdicts = if let Some(other) = other.transpose()? {
        ctrl_c::is_only_noted();
        parallel::map(&suite.cases, arguments.jobs, |case| {
            judge::theirs(&suite, case, &other, time_limit)
        })?
    } else {
        ctrl_c::ends_the_process();
        parallel::map(&suite.cases, arguments.jobs, |case| Ok(judge::ours(&suite, case, &options)))?
    };
    let summary = Summary::new(&suite, verdicts);
    terminal::print_verdict(&match arguments.format {
        Format::Text => text::render(&summary),
        Format::Json => json::render(&summary),
    })?;
    match summary.total {
        Counts { failed: 1.., .. } => Ok(status::DIFFERENCE),
        Counts { passed: 0, .. } => Err(Failure::Usage("every case was skipped.".into())),
        _ => Ok(status::SUCCESS),
    }
}

fn find_cases(arguments: &Arguments) -> Result<Suite, Failure> {
    let mut suite = match arguments.paths.as_slice() {
        [] => Suite::carried(),
        paths => Suite::on_disk(paths)?,
    };
    let mut reason = case::A_CASE.to_owned();
    if let Some(text) = arguments.only.as_ref().filter(|_| !suite.cases.is_empty()) {
        suite.cases.retain(|path| case::name(path).contains(&case::name(text.as_ref())));
        reason = format!("none has '{text}' in its path");
    }
    if suite.cases.is_empty() {
        return Err(Failure::Usage(format!("found no case: {reason}.")));
    }
    Ok(suite)
}
