//! Hosts that do awkward things in the middle of a run: panic, or start another.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;
use std::time::Duration;

use hulk_core::{Dialect, Host, Interrupt, Options, Outcome, Session, Source};

/// A writer that calls a function for each line.
struct OnPrint<F>(F);

impl<F: FnMut()> Write for OnPrint<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What `entry` prints, or else its first error.
fn enter(session: &mut Session, entry: &str) -> String {
    let mut output = Vec::new();
    match session.evaluate(&Source::new("entry", entry), Host::new(&mut output)) {
        Outcome::Failed(report) => report.diagnostics()[0].message().to_owned(),
        _ => String::from_utf8(output).unwrap(),
    }
}

#[track_caller]
fn assert_panics(session: &mut Session, entry: &str, host: Host<'_>) {
    let run = AssertUnwindSafe(|| session.run(&Source::new("entry", entry), host));
    assert_eq!(catch_unwind(run).unwrap_err().downcast_ref(), Some(&"the host's"));
}

#[track_caller]
fn assert_undeclared(session: &mut Session, entry: &str) {
    assert_eq!(enter(session, entry), enter(&mut Session::new(Options::default()), entry));
}

#[test]
fn a_writer_that_panics_leaves_only_the_variables_that_were_set() {
    let mut session = Session::new(Options::default());
    let mut writer = OnPrint(|| panic!("the host's"));
    let entry = "let first = [7]; print(1); let b = [1, 2];";
    assert_panics(&mut session, entry, Host::new(&mut writer));
    assert_undeclared(&mut session, "b.size()");
    assert_eq!(enter(&mut session, "first[0]"), "7\n");
    assert_eq!(enter(&mut session, "let b = [3]; b.size()"), "1\n");
}

#[test]
fn a_writer_that_panics_in_loose_does_the_same() {
    let mut options = Options::default();
    options.dialect = Some(Dialect::Loose);
    let mut session = Session::new(options.clone());
    let mut writer = OnPrint(|| panic!("the host's"));
    assert_panics(&mut session, "let a := 7; print 1; let b := 2;", Host::new(&mut writer));
    assert_eq!(enter(&mut session, "a"), "7\n");
    assert_eq!(enter(&mut session, "b + 1"), enter(&mut Session::new(options), "b + 1"));
}

#[test]
fn a_receiver_of_warnings_that_panics_leaves_the_functions_and_no_variable() {
    let mut session = Session::new(Options::default());
    let mut output = Vec::new();
    let host = Host::new(&mut output).on_warnings(|_| panic!("the host's"));
    let entry = r#"function twice(n) => 2 * n; let b = [twice(1)]; print(1 == "1");"#;
    assert_panics(&mut session, entry, host);
    assert_eq!(output, b"");
    assert_undeclared(&mut session, "b.size()");
    assert_eq!(enter(&mut session, "twice(4)"), "8\n");
}

fn with_interrupt() -> (Options, Interrupt) {
    let (mut options, interrupt) = (Options::default(), Interrupt::default());
    options.interrupt = Some(interrupt.clone());
    (options, interrupt)
}

fn status(options: &Options, text: &str, on_print: impl FnMut()) -> u8 {
    hulk_core::run(&Source::new("run", text), options, Host::new(&mut OnPrint(on_print)))
        .exit_status()
}

const DEEP: &str =
    "function down(n) => if (n == 0) print(0) else 1 + down(n - 1); down(5000); down(9000);";

#[test]
fn runs_that_share_an_interrupt_can_nest_on_one_thread_or_two() {
    let (options, _) = with_interrupt();
    let mut inner_statuses = Vec::new();
    let inner = || status(&options, DEEP, || ());
    let outer = status(&options, DEEP, || {
        inner_statuses.push(inner());
        inner_statuses.push(thread::scope(|scope| scope.spawn(inner).join().unwrap()));
    });
    assert_eq!((outer, inner_statuses), (0, vec![0; 4]));
}

#[test]
fn an_interrupt_stops_both_of_two_nested_runs_and_no_later_one() {
    let (options, interrupt) = with_interrupt();
    let endless = "print(1); while (true) 0;";
    let inner = || assert_eq!(status(&options, endless, || interrupt.trigger()), 130);
    assert_eq!(status(&options, endless, inner), 130);
    assert_eq!(status(&options, DEEP, || ()), 0);
}

#[test]
fn the_time_limit_of_an_inner_run_is_its_own() {
    let (options, _) = with_interrupt();
    let mut hasty = options.clone();
    hasty.time_limit = Some(Duration::from_millis(1));
    assert_eq!(
        status(&options, DEEP, || assert_eq!(status(&hasty, "while (true) 0;", || ()), 4)),
        0
    );
}

#[test]
fn a_request_waits_for_the_next_run_unless_it_is_cleared() {
    let (options, interrupt) = with_interrupt();
    interrupt.trigger();
    assert_eq!(status(&options, "while (true) 0;", || ()), 130);
    interrupt.trigger();
    interrupt.clear();
    assert_eq!(status(&options, DEEP, || ()), 0);
}
