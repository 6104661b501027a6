//! Turns the user's `--against` command into a call of the platform's shell: `sh`, or `cmd`.
//!
//! Paths reach the shell in environment variables, so that no name can act as shell syntax.

use std::env;
use std::path::Path;
use std::process::Command;

use super::folder::executable;

/// The variable that holds the path of the program.
const PROGRAM_VARIABLE: &str = "HULK_PROGRAM";

/// The variable that holds the folder that `hulk` was started in.
const START_VARIABLE: &str = "HULK_START_FOLDER";

/// A command, in the words of the shell.
#[derive(Clone)]
pub struct Script(String);

impl Script {
    /// The script for `command`, or `None` if it has no `{}`.
    ///
    /// The script runs in another folder. If it begins with the path of a file from this one, as in
    /// `./hulk {} && ./output`, that first word still means that file.
    pub fn new(command: &str) -> Option<Self> {
        let command = command.trim_start();
        let first = command.split_whitespace().next().filter(|_| command.contains("{}"))?;
        let is_local = first.contains(std::path::is_separator)
            && Path::new(first).is_relative()
            && executable(Path::new(first)).is_some();
        let local = is_local.then_some(first);
        Some(Self(if cfg!(windows) { for_cmd(command, local) } else { for_sh(command, local) }))
    }

    /// The call that runs the script on the file at `program`.
    pub fn call(&self, program: &Path) -> Command {
        let mut shell = shell(&self.0);
        shell.env(PROGRAM_VARIABLE, program);
        shell.envs(env::current_dir().map(|folder| (START_VARIABLE, folder)));
        shell
    }
}

#[cfg(not(windows))]
fn shell(script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]);
    shell
}

#[cfg(windows)]
fn shell(script: &str) -> Command {
    use std::os::windows::process::CommandExt;
    // No start-up commands, no meaning for `!`, and only the outermost quotes are taken off.
    let mut shell = Command::new("cmd");
    shell.args(["/d", "/v:off", "/s", "/c"]).raw_arg(format!("\"{script}\""));
    shell
}

/// Replaces each `{}` with the program's variable, quoted to suit the quotes that it stands in.
fn for_sh(command: &str, local: Option<&str>) -> String {
    let mut script = local.map(|_| format!("\"${START_VARIABLE}\"/")).unwrap_or_default();
    let mut quote = None;
    let mut characters = command.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '{' && characters.next_if_eq(&'}').is_some() {
            script += &match quote {
                None => format!("\"${PROGRAM_VARIABLE}\""),
                Some('"') => format!("${{{PROGRAM_VARIABLE}}}"),
                Some(_) => format!("'\"${PROGRAM_VARIABLE}\"'"),
            };
            continue;
        }
        script.push(character);
        match (character, quote) {
            ('\\', None | Some('"')) => script.extend(characters.next()),
            ('"' | '\'', None) => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
    }
    script
}

/// As [`for_sh`]. `cmd` expands a variable once and then reads the result, so each must stand
/// between quotes, which no path can hold.
fn for_cmd(command: &str, local: Option<&str>) -> String {
    let anchor = local.map(|word| format!("\"%{START_VARIABLE}%\\{}\"", word.replace('/', "\\")));
    let mut pieces = command[local.map_or(0, str::len)..].split("{}");
    let mut script = anchor.unwrap_or_default() + pieces.next().unwrap_or_default();
    for piece in pieces {
        let quote = if script.matches('"').count().is_multiple_of(2) { "\"" } else { "" };
        script += &format!("{quote}%{PROGRAM_VARIABLE}%{quote}{piece}");
    }
    script
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn the_path_stays_one_word_of_text_in_any_quotes() {
        let path = "a b'; echo \"$(echo no)\" *";
        let script = Script::new(r#"printf '[%s]' {} "{}" '{}' \'{} "it's {}""#).unwrap();
        let printed = String::from_utf8(script.call(Path::new(path)).output().unwrap().stdout);
        assert_eq!(printed.unwrap(), format!("[{path}][{path}][{path}]['{path}][it's {path}]"));
    }

    #[test]
    fn cmd_finds_each_path_between_quotes() {
        assert_eq!(
            for_cmd(r#"./mine {} "-i={}" && output"#, Some("./mine")),
            r#""%HULK_START_FOLDER%\.\mine" "%HULK_PROGRAM%" "-i=%HULK_PROGRAM%" && output"#
        );
    }

    #[test]
    fn a_command_needs_a_place_for_the_program() {
        assert!(Script::new("hulk").is_none());
        assert!(Script::new("").is_none());
    }
}
