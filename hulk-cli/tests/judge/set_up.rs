//! How a compiler is run: its folder, the shell, and the end of its processes.

use std::fs::{self, File};
use std::time::Instant;
use std::{env, thread};

use crate::bench::{Bench, HOME};
use crate::sandbox::{PATIENCE, Sandbox, Shown};
use crate::stand_in::{self, LOCK};

crate::tests![
    a_compiler_finds_its_own_files_and_they_stay_as_they_were,
    a_folder_with_no_compiler_is_refused,
    no_name_of_a_folder_acts_as_syntax,
    a_hanging_compiler_is_gone_after_its_time_out,
    hunt_finds_a_planted_fault,
];

fn a_compiler_finds_its_own_files_and_they_stay_as_they_were() {
    let bench = Bench::new(&[]);
    bench.add_case("a", "print(6 * 7);", "42");
    let left_over = ["output", "output.cmd", "output.hulk", "program.hulk"];
    left_over.iter().for_each(|name| bench.write(&format!("{HOME}/{name}"), "mine"));
    let entries = || fs::read_dir(bench.path(HOME)).unwrap().count();
    let before = entries();
    bench.judge("test", &["cases"]).exits(0).output_has("1 of 1 passed");
    assert_eq!(entries(), before);
    left_over.iter().for_each(|name| assert_eq!(bench.read(&format!("{HOME}/{name}")), "mine"));
}

fn a_folder_with_no_compiler_is_refused() {
    let sandbox = Sandbox::new(&[("empty/Makefile", "")]);
    sandbox.hulk(&["hunt", "--compiler", "empty"]).exits(64).errors_have("has no ./hulk in it");
    sandbox.hulk(&["test", "--compiler", "gone"]).exits(66).errors_have("'gone'");
}

fn no_name_of_a_folder_acts_as_syntax() {
    let name = if cfg!(windows) { "it's a & b ; (c)" } else { "it's \"a\" & $(exit 9) ; *" };
    let bench = Bench::new(&[]);
    bench.install(name, &[]);
    bench.add_case(name, "print(6 * 7);", "42");
    stand_in::write_script(&bench.path(name).join("interpreter"), "--interpret");
    let temporary = bench.path(format!("temporary {name}"));
    fs::create_dir(&temporary).unwrap();
    let absolute = format!("\"{}\" --interpret {{}}", env::current_exe().unwrap().display());
    for compiler in
        [["--compiler", "."], ["--against", "./interpreter {}"], ["--against", &absolute]]
    {
        let mut command = bench.command(&["test", "../cases", "--time-limit", "100"]);
        command.args(compiler).current_dir(bench.path(name));
        command.env("TMPDIR", &temporary).env("TMP", &temporary);
        Shown::from(command.output().unwrap()).exits(0).output_has("1 of 1 passed");
        assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0);
    }
}

fn a_hanging_compiler_is_gone_after_its_time_out() {
    let bench = Bench::new(&["hangs on while"]);
    bench.add_case("a", "while (false) 0;", "");
    let shown = bench.hulk(&["test", "cases", "--compiler", HOME, "--time-limit", "4"]);
    shown.exits(1).output_has("time-out");
    let (file, start) = (File::open(bench.path(LOCK)).unwrap(), Instant::now());
    while file.try_lock().is_err() {
        assert!(start.elapsed() < PATIENCE, "the compiler's child is still running");
        thread::sleep(PATIENCE / 10_000);
    }
}

fn hunt_finds_a_planted_fault() {
    let bench = Bench::new(&["joins in place"]);
    let shown = bench.judge("hunt", &["--max-failures", "1", "--features", "minimal"]);
    shown.exits(1).output_has("Finding 1: wrong output").output_has(" @");
    bench.hulk(&["test", "findings"]).exits(0);
    bench.judge("test", &["findings"]).exits(1);
}
