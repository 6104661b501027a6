//! Judges another implementation's run by its output and its class of failure, never its messages.

use std::fmt;

use super::{Ending, Run, Step, lines_agree};

/// What a correct implementation does with a program.
#[derive(Clone, Debug)]
pub struct Expected {
    /// What it prints, if that is known.
    pub output: Option<String>,
    /// The status that `hulk` exits with.
    pub status: u8,
}

/// The way in which a run is wrong, from the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Difference {
    /// It printed something else.
    WrongOutput,
    /// It ended by a signal, or with a status that means nothing.
    Crash,
    /// It did not end in time.
    TimeOut,
    /// It gave status 1, 2 or 3 to a program that has no such error.
    WrongRefusal,
    /// It succeeded with a program that must fail.
    WrongAcceptance,
    /// It found a lexical, syntax or semantic error where there is one of another of those kinds.
    WrongErrorKind,
}

impl Expected {
    /// How `run` departs from this, if it does.
    pub fn difference(&self, run: &Run) -> Option<Difference> {
        let wrong_unless = |is_right: bool| (!is_right).then_some(Difference::WrongOutput);
        match (i32::from(self.status), run.ending) {
            (_, Ending::TimedOut) => Some(Difference::TimeOut),
            (_, Ending::Flooded) => Some(Difference::WrongOutput),
            (0, Ending::Exited(0)) => wrong_unless(self.agrees(run, |ours, theirs| ours == theirs)),
            (_, Ending::Exited(0)) => Some(Difference::WrongAcceptance),
            (0, Ending::Exited(1..=3)) if run.step != Step::Running => {
                Some(Difference::WrongRefusal)
            }
            (4.., Ending::Exited(1..=3)) if run.step == Step::Compiling => {
                Some(Difference::WrongRefusal)
            }
            // Some compilers write their errors to standard output, so it is not looked at.
            (ours @ 1..=3, Ending::Exited(theirs @ 1..=3)) => {
                (ours != theirs).then_some(Difference::WrongErrorKind)
            }
            (0..=3, _) | (_, Ending::Exited(126 | 127)) => Some(Difference::Crash),
            _ if run.step == Step::Compiling => Some(Difference::Crash),
            // Any failure will do for a runtime error. A message may follow the output,
            (_, Ending::Exited(status)) => match self.agrees(run, |ours, theirs| ours <= theirs) {
                false if status <= 3 && run.output.is_empty() && run.step == Step::Whole => {
                    Some(Difference::WrongRefusal)
                }
                is_right => wrong_unless(is_right),
            },
            // and a signal loses what was still in a buffer.
            (_, Ending::Signalled(_)) => wrong_unless(self.agrees(run, |_, _| true)),
        }
    }

    /// Whether the lines that both outputs have agree, and `counts_fit` their numbers of lines.
    fn agrees(&self, run: &Run, counts_fit: fn(usize, usize) -> bool) -> bool {
        self.output.as_ref().is_none_or(|output| {
            counts_fit(output.lines().count(), run.output.lines().count())
                && output.lines().zip(run.output.lines()).all(|(a, b)| lines_agree(a, b))
        })
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::WrongOutput => "wrong output",
            Self::WrongRefusal => "wrong refusal",
            Self::WrongAcceptance => "missed error",
            Self::WrongErrorKind => "wrong kind of error",
            Self::Crash => "crash",
            Self::TimeOut => "time-out",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Difference::*;
    use super::Ending::*;
    use super::*;

    fn judge(status: u8, output: &str, ending: Ending) -> Option<Difference> {
        judge_step(Step::Whole, status, output, ending)
    }

    fn judge_step(step: Step, status: u8, output: &str, ending: Ending) -> Option<Difference> {
        let run = Run { output: output.into(), errors: "anything".into(), ending, step };
        Expected { output: Some("1\n2\n".into()), status }.difference(&run)
    }

    #[test]
    fn a_correct_program_must_print_its_output_and_succeed() {
        assert_eq!(judge(0, "1.0\r\n2", Exited(0)), None);
        assert_eq!(judge(0, "1\n", Exited(0)), Some(WrongOutput));
        assert_eq!(judge(0, "1\n2\n3\n", Exited(0)), Some(WrongOutput));
        assert_eq!(judge(0, "1\n2\n", Flooded), Some(WrongOutput));
        assert_eq!(judge(0, "", Exited(2)), Some(WrongRefusal));
        assert_eq!(judge(0, "1\n2\n", Exited(101)), Some(Crash));
        assert_eq!(judge(0, "1\n2\n", Signalled(11)), Some(Crash));
        assert_eq!(judge(0, "1\n2\n", TimedOut), Some(TimeOut));
    }

    #[test]
    fn a_static_error_must_have_its_status() {
        assert_eq!(judge(3, "error: no such name\n", Exited(3)), None);
        assert_eq!(judge(3, "", Exited(2)), Some(WrongErrorKind));
        assert_eq!(judge(3, "", Exited(0)), Some(WrongAcceptance));
        assert_eq!(judge(3, "", Signalled(6)), Some(Crash));
    }

    #[test]
    fn only_a_compiler_refuses_and_only_its_executable_fails_at_run_time() {
        assert_eq!(judge_step(Step::Running, 0, "", Exited(1)), Some(Crash));
        assert_eq!(judge_step(Step::Compiling, 3, "", Exited(3)), None);
        assert_eq!(judge_step(Step::Compiling, 4, "", Exited(3)), Some(WrongRefusal));
        assert_eq!(judge_step(Step::Compiling, 4, "", Signalled(11)), Some(Crash));
    }

    #[test]
    fn a_runtime_error_may_be_any_failure_after_the_output() {
        assert_eq!(judge(4, "1\n2\nindex out of range\n", Exited(1)), None);
        assert_eq!(judge(4, "", Signalled(6)), None);
        assert_eq!(judge(4, "1\n3\n", Exited(4)), Some(WrongOutput));
        assert_eq!(judge(4, "", Exited(3)), Some(WrongRefusal));
        assert_eq!(judge(4, "", Exited(127)), Some(Crash));
        assert_eq!(judge(4, "1\n2\n", Exited(0)), Some(WrongAcceptance));
        assert_eq!(judge(4, "1\n2\n", TimedOut), Some(TimeOut));
    }
}
