//! Reads the command line.

use std::env;
use std::ffi::OsString;
use std::path::Path;

use clap::{CommandFactory, FromArgMatches, Parser};
use hulk_core::tooling::{Failure, closest};

use crate::commands::{Command, run};

const EXAMPLES: &str = "\
Examples:
  hulk                                 Start the REPL
  hulk fib.hulk                        Run a program
  hulk --float 64 fib.hulk             Run it with 64-bit numbers
  hulk -e '2 ^ 10'                     Show the value of an expression
  hulk check --dialect strict a.hulk   Find what other compilers may refuse
  hulk hunt --compiler .               Find the bugs in your own compiler";

/// Run, check, format and test programs in HULK, the University of Havana's teaching language.
#[derive(Parser)]
#[command(name = "hulk", version, after_help = EXAMPLES)]
#[command(override_usage = "hulk [OPTIONS] [FILE]\n       hulk <COMMAND> [ARGUMENTS]")]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    run: run::Arguments,
}

/// The command that the process was asked for.
pub fn parse() -> Result<Command, Failure> {
    let mut words = words();
    let cli = match parse_words(&mut words) {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => return explain(error, &words),
        Err(help) => return Ok(Command::Help(help)),
    };
    if let Some(word) = cli.run.file.as_deref().and_then(bare_word)
        && let Some(command) = closest_command(word)
    {
        return Err(unknown_command(word, Some(command)));
    }
    Ok(cli.command.unwrap_or(Command::Run(cli.run)))
}

/// The words of the command line. The shells of Windows leave `*.hulk` for us to expand.
fn words() -> Vec<OsString> {
    let typed: Vec<OsString> = env::args_os().collect();
    // `wild` would also take `a[1].hulk` for a pattern, and PowerShell strips the quotes of `'2*3'`.
    let has_wildcard = typed.iter().any(|word| word.to_string_lossy().contains(['*', '?']));
    let has_code = typed.iter().any(|word| word == "-e" || word == "--eval");
    if has_wildcard && !has_code { wild::args_os().collect() } else { typed }
}

/// Parses `words`. Options before a command count as that command's own.
fn parse_words(words: &mut [OsString]) -> Result<Cli, clap::Error> {
    let matches = Cli::command().try_get_matches_from(words.iter())?;
    match matches.subcommand_name().and_then(|name| words[1..].iter().position(|word| word == name))
    {
        None | Some(0) => Cli::from_arg_matches(&matches),
        Some(position) => {
            words[1..=position + 1].rotate_right(1);
            Cli::try_parse_from(words.iter())
        }
    }
}

/// In `hulk chek a.hulk`, clap takes `chek` for the file and blames `a.hulk`. This blames `chek`.
fn explain(error: clap::Error, words: &[OsString]) -> Result<Command, Failure> {
    let partial = Cli::command().ignore_errors(true).try_get_matches_from(words).ok();
    let file = partial.as_ref().and_then(|matches| matches.get_raw("file")?.next());
    match file.and_then(|file| bare_word(Path::new(file))) {
        Some(word) => Err(unknown_command(word, closest_command(word))),
        None => Ok(Command::Help(error)),
    }
}

/// The text of `file`, if it looks more like a command than like a file.
fn bare_word(file: &Path) -> Option<&str> {
    file.to_str().filter(|word| word.chars().all(char::is_alphabetic) && !file.exists())
}

fn closest_command(word: &str) -> Option<String> {
    let cli = Cli::command();
    let names = cli.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    closest(word, names).map(str::to_owned)
}

fn unknown_command(word: &str, meant: Option<String>) -> Failure {
    let advice = meant.map_or_else(
        || "'hulk --help' lists the commands.".to_owned(),
        |command| format!("Did you mean '{command}'?"),
    );
    Failure::Usage(format!("'{word}' is neither a command nor a file. {advice}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Cli::command().debug_assert();
    }

    #[test]
    fn a_command_keeps_its_summary_once_its_flags_are_added() {
        let (listed, mut built) = (Cli::command(), Cli::command());
        built.build();
        for (listed, built) in listed.get_subcommands().zip(built.get_subcommands()) {
            assert_eq!(listed.get_about(), built.get_about());
        }
    }
}
