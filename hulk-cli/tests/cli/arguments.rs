//! Help, wrong usage, and files that cannot be read.

use crate::sandbox::{Sandbox, hulk};

#[test]
fn help_has_examples_and_version_has_the_number() {
    hulk(&["--help"]).exits(0).output_has("Examples:").output_has("--float");
    hulk(&["--version"]).prints(concat!("hulk ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn wrong_usage_is_not_taken_for_a_syntax_error() {
    for arguments in [
        &["--flaot", "64"][..],
        &["--float", "16"],
        &["--seed", "1.5"],
        &["--time-limit", "0"],
        &["--time-limit", "nan"],
        &["--memory-limit", "0"],
        &["-e", "1", "a.hulk"],
        &["check"],
        &["dump", "bytecode", "a.hulk"],
        &["test"],
    ] {
        hulk(arguments).exits(64).errors_have("error:");
    }
}

#[test]
fn a_mistyped_command_is_named_in_one_line() {
    let line = "hulk: 'chek' is neither a command nor a file. Did you mean 'check'?";
    hulk(&["chek"]).refuses(64, line);
    hulk(&["chek", "a.hulk"]).refuses(64, line);
    hulk(&["--float", "64", "chek", "--unknown"]).refuses(64, line);
    let line = "hulk: 'compile' is neither a command nor a file. 'hulk --help' lists the commands.";
    hulk(&["compile", "a.hulk"]).refuses(64, line);
}

#[test]
fn a_file_may_have_a_name_that_is_close_to_a_command() {
    Sandbox::new(&[("chek", "print(1);")]).hulk(&["chek"]).prints("1\n");
}

#[test]
fn a_missing_file_or_a_folder_is_named_in_one_line() {
    let sandbox = Sandbox::new(&[("folder/a.hulk", "")]);
    sandbox.hulk(&["a.hulk"]).refuses(66, "hulk: cannot read 'a.hulk': there is no such file.");
    sandbox.hulk(&["folder"]).refuses(66, "hulk: cannot read 'folder': it is a folder.");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    hulk(&["\x1b[2J\n.hulk"]).exits(66).errors_have(r"'\u{1b}[2J\n.hulk'");
}

#[test]
fn options_may_come_before_the_command() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1 / 3 > 0 && true);")]);
    sandbox.hulk(&["--dialect", "strict", "check", "a.hulk"]).exits(2);
    sandbox.hulk(&["--no-optimize", "check", "a.hulk"]).exits(64).errors_have("--no-optimize");
}

#[test]
fn completions_name_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        hulk(&["completions", shell]).exits(0).output_has("dump").output_has("error-format");
    }
}
