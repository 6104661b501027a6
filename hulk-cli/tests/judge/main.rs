//! Tests of `hulk test` and `hulk hunt` as judges of other compilers, on every platform.
//!
//! This program is also the compiler that they judge, so it has a `main` of its own.

mod bench;
mod cases;
mod flaws;
mod hunting;
#[expect(dead_code, reason = "the tests of the rest of the command need more of it")]
#[path = "../cli/sandbox.rs"]
mod sandbox;
mod set_up;
mod stand_in;

use std::env;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

/// A test's name, and the test.
type Test = (&'static str, fn());

/// Lists the tests of a module.
macro_rules! tests {
    ($($test:ident),* $(,)?) => {
        pub const TESTS: &[crate::Test] =
            &[$((concat!(module_path!(), "::", stringify!($test)), $test)),*];
    };
}
use tests;

fn main() -> ExitCode {
    if let Some(status) = stand_in::act(&Vec::from_iter(env::args().skip(1))) {
        return ExitCode::from(status);
    }
    let trial = |&(name, test): &Test| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    };
    let trials = [set_up::TESTS, cases::TESTS, hunting::TESTS].into_iter().flatten().map(trial);
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
