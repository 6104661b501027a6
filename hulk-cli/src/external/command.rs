//! Turns the user's `--against` command into a shell script.
//!
//! Paths reach the shell in environment variables, so that no name can act as shell syntax.

use std::path::Path;

/// The variable that holds the path of the program.
pub const PROGRAM_VARIABLE: &str = "HULK_PROGRAM";

/// The variable that holds the folder that `hulk` was started in.
pub const START_VARIABLE: &str = "HULK_START_FOLDER";

/// The script for `command`, or `None` if it has no `{}`.
///
/// The script runs in another folder. If it begins with the path of a file from this one, as in
/// `./hulk {} && ./output`, that first word still means that file.
pub fn script(command: &str) -> Option<String> {
    let command = command.trim_start();
    let first = command.split_whitespace().next().filter(|_| command.contains("{}"))?;
    let is_local =
        first.contains('/') && Path::new(first).is_relative() && Path::new(first).is_file();
    let anchor = if is_local { format!("\"${START_VARIABLE}\"/") } else { String::new() };
    Some(anchor + &substitute(command))
}

/// Replaces each `{}` with the program's variable, quoted to suit the quotes that it stands in.
fn substitute(command: &str) -> String {
    let mut script = String::new();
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

#[cfg(all(test, unix))]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    fn the_path_stays_one_word_of_text_in_any_quotes() {
        let path = "a b'; echo \"$(echo no)\" *";
        let script = script(r#"printf '[%s]' {} "{}" '{}' \'{} "it's {}""#).unwrap();
        let shell = Command::new("sh").args(["-c", &script]).env(PROGRAM_VARIABLE, path).output();
        let printed = String::from_utf8(shell.unwrap().stdout).unwrap();
        assert_eq!(printed, format!("[{path}][{path}][{path}]['{path}][it's {path}]"));
    }

    #[test]
    fn a_command_needs_a_place_for_the_program() {
        assert_eq!(script("hulk"), None);
        assert_eq!(script(""), None);
    }
}
