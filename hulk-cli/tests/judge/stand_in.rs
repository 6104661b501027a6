//! A compiler in the course's form, with whichever flaws a test asks for.
//!
//! It is `hulk-core` behind some edits of the program's text. It finds its flaws in a file of the
//! current folder, so like many real compilers it works nowhere but in its own.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, thread};

use hulk_core::{Host, Options, Source};

/// The file that lists the flaws, one a line.
pub const FLAWS: &str = "flaws";

/// The file that holds the path of a folder that all runs share.
pub const SHARED: &str = "shared";

/// The shared file that gets a byte for each run.
pub const LOG: &str = "log";

/// The shared file that a hanging process keeps locked for as long as it lives.
pub const LOCK: &str = "lock";

/// What the compiler leaves for its executable to run.
const OBJECT: &str = "output.hulk";

/// Plays the part that `arguments` name, if they name one, and returns the exit status.
pub fn act(arguments: &[String]) -> Option<u8> {
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["--compile", file] => Some(compile(fs::read_to_string(file).unwrap())),
        ["--run"] => Some(run(&fs::read_to_string(OBJECT).unwrap())),
        ["--interpret", file] => Some(run(&fs::read_to_string(file).unwrap())),
        ["--hang"] => hang(),
        _ => None,
    }
}

/// Writes an executable that is this program in the part `part`.
pub fn write_script(path: &Path, part: &str) {
    let this = env::current_exe().unwrap().display().to_string();
    if cfg!(windows) {
        return fs::write(path.with_extension("cmd"), format!("@\"{this}\" {part} %*\r\n"))
            .unwrap();
    }
    fs::write(path, format!("#!/bin/sh\nexec '{this}' {part} \"$@\"\n")).unwrap();
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
}

fn compile(mut program: String) -> u8 {
    println!("Compiling…");
    let Ok(flaws) = fs::read_to_string(FLAWS) else {
        eprintln!("error: cannot find my own files");
        return 70;
    };
    File::options().create(true).append(true).open(shared(LOG)).unwrap().write_all(b".").unwrap();
    for flaw in flaws.lines() {
        match flaw {
            "hangs on while" if program.contains("while") => {
                Command::new(env::current_exe().unwrap()).arg("--hang").status().unwrap();
            }
            "reads <= as <" => program = program.replace("<=", "<"),
            _ => {}
        }
    }
    fs::write(OBJECT, program).unwrap();
    write_script(Path::new("output"), "--run");
    0
}

fn shared(name: &str) -> PathBuf {
    Path::new(&fs::read_to_string(SHARED).unwrap()).join(name)
}

fn run(program: &str) -> u8 {
    let source = Source::new(OBJECT, program);
    hulk_core::run(&source, &Options::default(), Host::new(&mut io::stdout())).exit_status()
}

fn hang() -> ! {
    let lock = File::create(shared(LOCK)).unwrap();
    lock.lock_shared().unwrap();
    thread::sleep(Duration::from_secs(600));
    panic!("nobody ended this process");
}
