//! `hulk` on a real pseudo-terminal: the REPL, colour and buffering.

use std::fs;
use std::process::Command;

use rexpect::process::{Signal, WaitStatus};
use rexpect::session::{PtySession, spawn_command};

use crate::against::{CASE, doing, is_gone};
use crate::process::wait_until;
use crate::sandbox::{PATIENCE, Sandbox};

const HISTORY: &str = ".local/state/hulk/history";
const UP: &str = "\x1b[A";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

/// The line editor turns on bracketed paste when it is ready for keys.
const READY: &str = "\x1b[?2004h";

/// It turns that off when it has a line.
const BUSY: &str = "\x1b[?2004l";

/// What a terminal sends for a paste.
fn pasted(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

struct Terminal(PtySession);

impl Terminal {
    fn open(command: Command) -> Self {
        Self(spawn_command(command, Some(PATIENCE.as_millis().try_into().unwrap())).unwrap())
    }

    fn repl(sandbox: &Sandbox) -> Self {
        let mut terminal = Self::open(sandbox.command(&[]));
        terminal.sees(":help");
        terminal.prompt("> ");
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    #[track_caller]
    fn prompt(&mut self, prompt: &str) -> &mut Self {
        self.sees(READY).sees(prompt)
    }

    /// Types a line, and expects this answer on a line of its own and then a new prompt.
    #[track_caller]
    fn asks(&mut self, line: &str, answer: &str) -> &mut Self {
        self.types(line).types("\r").sees(&format!("\n{answer}\r\n")).prompt("> ")
    }

    /// Waits for the end, and returns what is left on the screen.
    #[track_caller]
    fn ends_with(&mut self, status: i32) -> String {
        let rest = self.0.exp_eof().unwrap();
        let ending = self.0.process().wait().unwrap();
        assert!(matches!(ending, WaitStatus::Exited(_, code) if code == status), "{ending:?}");
        rest
    }
}

#[test]
fn the_repl_answers_goes_on_after_errors_and_leaves_on_ctrl_d() {
    let sandbox = Sandbox::new(&[("lib.hulk", "function triple(n) => 3 * n;")]);
    let mut terminal = Terminal::repl(&sandbox);
    terminal.types("print(a;\r").sees("Missing closing parenthesis").prompt("> ");
    terminal.types(":load ~/lib.hulk\r").prompt("> ").asks("triple(14)", "42");
    terminal.types(CTRL_D).ends_with(0);
}

#[test]
fn an_unfinished_entry_continues_until_ctrl_c_drops_it() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    terminal.types("40 +\r").prompt(". ").asks("2", "42");
    terminal.types("100 +\r").prompt(". ").types("100").types(CTRL_C).prompt("> ").asks("7", "7");
    terminal.types(":quit\r").ends_with(0);
}

#[test]
fn ctrl_c_stops_a_running_entry_and_keeps_the_session() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    terminal.types("let state = 1; function deep(n) => if (n < 1) 0 else deep(n-1) + deep(n-1);\r");
    terminal.prompt("> ");
    for endless in ["while (true) 0", "deep(100)"] {
        terminal.types(&format!("{{ state := state + 1; print(6 * 7); {endless} }}\r"));
        terminal.sees("\n42\r\n").types(CTRL_C).sees("Interrupted.").prompt("> ");
    }
    terminal.asks("state + deep(3)", "3").types(CTRL_D).ends_with(0);
}

#[test]
fn tab_completes_keywords_and_declared_names() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    terminal.types("func\t hypotenuse(a, b) => sqrt(a * a + b * b);\r").prompt("> ");
    terminal.asks("1 + hyp\t(3, 4)", "6");
}

#[test]
fn tab_completes_a_path_that_load_can_open() {
    let sandbox = Sandbox::new(&[("mis cosas/mi tarea (1).hulk", "print(6 * 7);")]);
    let mut terminal = Terminal::repl(&sandbox);
    for keys in [":load mi\t\t", ":l mis c\tmi t\t", ":lo  \"~/m\t\t"] {
        terminal.asks(keys, "42");
    }
    terminal.asks(r":load mis\ cosas/mi\ tarea\ \(1\).hulk", "42");
}

#[test]
fn a_paste_is_read_as_a_file_is() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    let program = pasted("function f(x) => x\r  - 1;\rprint(f(5));\r");
    let shown = terminal.types(&program).types("\r").sees(BUSY).0.exp_string(READY).unwrap();
    assert_eq!(shown.trim(), "4");
    terminal.asks(&pasted("let a = 1\rin print(a);"), "1").asks(UP, "1");
    terminal.asks(&pasted("10 + 1\r20 +\r\t2\r:type 1"), "11\r\n22\r\nNumber");
}

#[test]
fn lines_that_arrive_together_all_run() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    // This is more than the line editor reads at once.
    terminal.types(&(0..150).map(|number| format!("print({number});\r")).collect::<String>());
    for number in 0..150 {
        terminal.sees(&format!("\n{number}\r\n"));
    }
}

#[test]
fn ctrl_c_drops_the_lines_that_wait_behind_an_entry() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    terminal.types("let n = 1\r{ print(6 * 7); while (true) 0 }\rn := 2\r");
    terminal.sees("\n42\r\n").types(CTRL_C).sees("Interrupted.").prompt("> ").asks("n", "1");
}

#[test]
fn an_open_bracket_waits_for_what_may_follow() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    for line in ["type A {", "m()", "{ if (true) 1;", "else 2; }"] {
        terminal.types(line).types("\r").prompt(". ");
    }
    terminal.types("}\r").prompt("> ").asks("new A().m()", "1");
}

#[test]
fn history_keeps_whole_entries_for_the_next_session() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::repl(&sandbox);
    terminal.types("40 +\r").prompt(". ").asks("2", "42").types(CTRL_D).ends_with(0);
    assert!(fs::read_to_string(sandbox.path(HISTORY)).unwrap().contains("40 +"));
    Terminal::repl(&sandbox).asks(UP, "42");
}

#[test]
fn history_outlives_a_byte_that_is_not_utf8() {
    let sandbox = Sandbox::new(&[]);
    sandbox.write(HISTORY, b"#V2\n1 +\\n10\n\"a\xf1o\"\n2 + 20\n");
    Terminal::repl(&sandbox).asks(UP, "22").asks("3 + 30", "33").types(CTRL_D).ends_with(0);
    Terminal::repl(&sandbox).asks(UP, "33").asks(&UP.repeat(4), "11");
}

#[test]
fn unwritable_history_is_mentioned_once_and_stops_nothing() {
    // A file in the place of its folder stops even root from writing it.
    let sandbox = Sandbox::new(&[(".local", "")]);
    let mut terminal = Terminal::repl(&sandbox);
    terminal.types("6 * 7\r").sees("\n42\r\n").sees("history will not be kept").prompt("> ");
    let rest = terminal.types(UP).types("+ 1\r").sees("\n43\r\n").types(":quit\r").ends_with(0);
    assert!(!rest.contains("history"), "{rest}");
}

#[test]
fn colour_needs_a_terminal_and_no_no_color() {
    let sandbox = Sandbox::new(&[]);
    for (arguments, status) in [(&["-e", "1 + true"][..], 3), (&["--help"], 0), (&["--oops"], 64)] {
        assert!(Terminal::open(sandbox.command(arguments)).ends_with(status).contains("\x1b["));
        let mut plain = sandbox.command(arguments);
        plain.env("NO_COLOR", "1");
        assert!(!Terminal::open(plain).ends_with(status).contains('\x1b'));
        let piped = sandbox.hulk(arguments);
        assert!(!piped.output.contains('\x1b') && !piped.errors.contains('\x1b'));
    }
}

#[test]
fn the_repl_highlights_unless_no_color_is_set() {
    let sandbox = Sandbox::new(&[]);
    let highlights = |no_color| {
        let mut command = sandbox.command(&[]);
        command.env("NO_COLOR", no_color);
        let mut terminal = Terminal::open(command);
        terminal.prompt("> ").types("true\r");
        terminal.0.exp_string("\ntrue\r\n").unwrap().contains("\x1b[35mtrue")
    };
    assert!(highlights(""));
    assert!(!highlights("1"));
}

#[test]
fn a_file_prints_line_by_line_and_ends_on_ctrl_c() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(6 * 7); while (true) 0;")]);
    Terminal::open(sandbox.command(&["a.hulk"])).sees("42\r\n").types(CTRL_C).ends_with(130);
}

#[test]
fn a_test_run_shows_its_progress_and_leaves_nothing_running_when_its_terminal_closes() {
    let script = "echo $$ > ~/new && mv ~/new ~/pid; exec sleep 200";
    let sandbox = Sandbox::new(&[("a.hulk", "1;"), ("a.exit", "0"), ("b.exit", "0")]);
    sandbox.write("b.hulk", CASE);
    let pid = || fs::read_to_string(sandbox.path("pid"));
    let command = doing(script);
    let arguments = ["test", ".", "--against", &command, "--time-limit", "1000"];
    let mut terminal = Terminal::open(sandbox.command(&arguments));
    terminal.sees("1/2");
    wait_until(|| pid().is_ok());
    terminal.0.process_mut().signal(Signal::SIGHUP).unwrap();
    terminal.ends_with(130);
    wait_until(|| is_gone(&pid().unwrap()));
}
