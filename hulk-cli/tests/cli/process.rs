//! `hulk` among other processes: pipes, full disks and signals.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::thread;
use std::time::Instant;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::sandbox::{PATIENCE, Sandbox, Shown};

const COUNTING: &str = "let n = 0 in while (true) print(n := n + 1)";

/// Starts `hulk` with a pipe for each of its streams.
pub fn start(sandbox: &Sandbox, arguments: &[&str]) -> Child {
    let mut command = sandbox.command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Sends SIGINT and waits for the end. Standard input stays open, so that is not what ends it.
pub fn interrupt(mut child: Child) -> Shown {
    let _input = child.stdin.take();
    kill(Pid::from_raw(child.id().cast_signed()), Signal::SIGINT).unwrap();
    child.wait_with_output().unwrap().into()
}

/// Waits for something that another process is about to do.
#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < PATIENCE, "it never happened");
        thread::sleep(PATIENCE / 10_000);
    }
}

fn first_line(stream: &mut Option<impl Read>) -> String {
    let mut line = String::new();
    BufReader::with_capacity(1, stream.as_mut().unwrap()).read_line(&mut line).unwrap();
    line
}

#[test]
fn it_ends_quietly_when_its_reader_leaves() {
    let mut child = start(&Sandbox::new(&[]), &["-e", COUNTING]);
    assert_eq!(first_line(&mut child.stdout.take()), "1\n");
    Shown::from(child.wait_with_output().unwrap()).prints("");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1);"), ("a.expected", "1")]);
    for arguments in [
        &["a.hulk"][..],
        &["-e", COUNTING],
        &[],
        &["dump", "ast", "a.hulk"],
        &["test", "a.hulk"],
        &["completions", "bash"],
        &["--help"],
    ] {
        let mut command = sandbox.command(arguments);
        command.stdin(File::open(sandbox.path("a.hulk")).unwrap());
        let shown: Shown =
            command.stdout(File::create("/dev/full").unwrap()).output().unwrap().into();
        shown.refuses(74, "hulk: cannot write the output: the disk is full.");
    }
}

#[test]
fn warnings_come_before_the_output_and_errors_after_it() {
    let sandbox = Sandbox::new(&[]);
    let both = File::create(sandbox.path("both")).unwrap();
    let mut command = sandbox.command(&["-e", r#"{ print(1 == "1"); [1][1] }"#]);
    command.stdout(both.try_clone().unwrap()).stderr(both).status().unwrap();
    let text = std::fs::read_to_string(sandbox.path("both")).unwrap();
    let places = ["WARNING", "\nfalse\n", "RUNTIME ERROR"].map(|part| text.find(part).unwrap());
    assert!(places.is_sorted(), "{text}");
}

#[test]
fn endless_input_is_refused() {
    let sandbox = Sandbox::new(&[]);
    for arguments in [&["/dev/zero"][..], &["-"], &["check", "-"], &[]] {
        let output = sandbox.command(arguments).stdin(File::open("/dev/zero").unwrap()).output();
        Shown::from(output.unwrap()).exits(1).errors_have("larger than 16 MiB");
    }
}

#[test]
fn ctrl_c_ends_a_run_after_flushing_what_it_printed() {
    // The first line overflows the buffer, which tells us that the run has begun. The second is
    // still in the buffer, if it has been printed at all, so we try until it has.
    let code = r#"{ let s = "x" in { for (i in range(0, 16)) s := s @ s; print(s); };
                    print("last"); while (true) 1; }"#;
    let sandbox = Sandbox::new(&[]);
    wait_until(|| {
        let mut child = start(&sandbox, &["-e", code]);
        assert_eq!(first_line(&mut child.stdout).len(), (1 << 16) + 1);
        let shown = interrupt(child);
        assert_eq!(shown.exits(130).errors, "");
        shown.output == "last\n"
    });
}

#[test]
fn ctrl_c_ends_a_run_that_is_reading_its_program() {
    let sandbox = Sandbox::new(&[]);
    for arguments in [&["-"][..], &["check", "-"], &["dump", "ir", "-"]] {
        let mut child = start(&sandbox, arguments);
        // This is more than a pipe holds, so the write ends only once `hulk` is reading.
        child.stdin.as_mut().unwrap().write_all(&vec![b' '; 2 << 20]).unwrap();
        interrupt(child).exits(130);
    }
}

#[test]
fn a_piped_repl_answers_each_entry_at_once_and_ends_on_ctrl_c() {
    let sandbox = Sandbox::new(&[]);
    for entries in ["6 * 7\n", "6 * 7\nwhile (true) 1\n"] {
        let mut child = start(&sandbox, &[]);
        child.stdin.as_mut().unwrap().write_all(entries.as_bytes()).unwrap();
        assert_eq!(first_line(&mut child.stdout), "42\n");
        interrupt(child).exits(130);
    }
}
