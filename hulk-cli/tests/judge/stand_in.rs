//! A compiler in the course's form, with whichever flaws a test asks for.
//!
//! It is `hulk-core` behind some edits of the program's text. It finds its flaws in a file of the
//! current folder, so like many real compilers it works nowhere but in its own.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, thread};

use hulk_core::{Host, Options, Source};

use crate::flaws;
use crate::sandbox::PATIENCE;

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
    let mut log = File::options().create(true).append(true).open(shared(LOG)).unwrap();
    log.write_all(b".").unwrap();
    let run_number = log.stream_position().unwrap();
    for flaw in flaws.lines() {
        program = match flaw {
            "hangs on while" if program.contains("while") => start_hanging(),
            "is wrong once"
                if program.lines().count() > 50 && File::create_new(shared("once")).is_ok() =>
            {
                "print(0);".into()
            }
            "shares a file" => through_a_shared_file(&program, run_number),
            _ => match flaws::apply(flaw, program) {
                Ok(program) => program,
                Err(status) => return status,
            },
        };
    }
    if let Some(error) = flaws::errors(&program).first() {
        eprintln!("(1,1) ERROR: {}", error.1);
        return error.0;
    }
    // The loops that test endurance print the same for any number of turns.
    fs::write(OBJECT, program.replace("1000000", "10")).unwrap();
    write_script(Path::new("output"), "--run");
    0
}

fn start_hanging() -> ! {
    Command::new(env::current_exe().unwrap()).arg("--hang").status().unwrap();
    panic!("its child has ended");
}

/// `program`; or another's, if a run that starts before this one is over gets to the file.
fn through_a_shared_file(program: &str, run_number: u64) -> String {
    fs::write(shared("program"), program).unwrap();
    // Only the first runs are slow, and they wait for company rather than count on luck.
    let has_company = || fs::read_to_string(shared("program")).unwrap() != program;
    for _ in (0..200).take_while(|_| (2..8).contains(&run_number) && !has_company()) {
        thread::sleep(Duration::from_millis(10));
    }
    fs::read_to_string(shared("program")).unwrap()
}

fn shared(name: &str) -> PathBuf {
    Path::new(&fs::read_to_string(SHARED).unwrap()).join(name)
}

fn run(program: &str) -> u8 {
    let source = Source::new(OBJECT, program);
    // If a test gives up on `hulk`, nothing else would end an endless loop.
    let mut options = Options::default();
    options.time_limit = Some(PATIENCE);
    hulk_core::run(&source, &options, Host::new(&mut io::stdout())).exit_status()
}

fn hang() -> ! {
    let lock = File::create(shared(LOCK)).unwrap();
    lock.lock_shared().unwrap();
    thread::sleep(Duration::from_secs(600));
    panic!("nobody ended this process");
}
