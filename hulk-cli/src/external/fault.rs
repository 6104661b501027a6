//! A program with its right answer, a wrong answer to it, and how both are shown.

use hulk_core::{Host, Options, Source};
use serde_json::{Value, json};

use super::symptom::complaint;
use super::{Difference, Ending, Expected, Run, Step, Symptom};
use crate::excerpt::excerpt;

/// How many lines of a program, and of each thing that it prints, are shown.
const PROGRAM_LINES: usize = 60;
const OUTPUT_LINES: usize = 12;

/// A program, and what a correct implementation does with it.
#[derive(Clone, Debug)]
pub struct Question {
    /// The file that the implementation is given.
    pub bytes: Vec<u8>,
    /// Its text.
    pub program: String,
    /// The right answer.
    pub expected: Expected,
}

impl Question {
    /// `program`, which must do as `expected`.
    pub fn new(program: &str, expected: Expected) -> Self {
        Self { bytes: program.into(), program: program.into(), expected }
    }

    /// `program`, which must do what it does here.
    pub fn answered_by_us(program: &str, options: &Options) -> Self {
        let mut output = Vec::new();
        let outcome = hulk_core::run(&Source::new("", program), options, Host::new(&mut output));
        let output = Some(String::from_utf8_lossy(&output).into_owned());
        Self::new(program, Expected { output, status: outcome.exit_status() })
    }

    /// The program, under `heading`.
    pub fn describe(&self, heading: &str) -> String {
        format!("  {heading}:\n{}", excerpt(self.program.lines(), PROGRAM_LINES))
    }
}

/// A wrong answer.
#[derive(Clone, Debug)]
pub struct Fault {
    /// What was asked.
    pub question: Question,
    /// What the implementation did.
    pub actual: Run,
    /// What is wrong with that.
    pub difference: Difference,
    /// How to know it again.
    pub symptom: Symptom,
    /// Whether other runs may have been going on beside this one.
    pub had_company: bool,
}

impl Fault {
    /// The answer `actual` to `question`, which is wrong by `difference`.
    pub fn new(question: Question, actual: Run, difference: Difference) -> Self {
        let symptom = Symptom::of(&question.program, &actual, difference);
        Self { question, actual, difference, symptom, had_company: false }
    }

    /// The program, what it should print, and what happened.
    pub fn describe(&self) -> String {
        let expected = self.question.expected.output.as_deref().filter(|_| !self.is_refusal());
        let expected = expected.map(|output| printed("hulk", output)).unwrap_or_default();
        self.question.describe("The program") + &expected + &self.behaviour()
    }

    /// What the implementation printed, and how it failed if it did.
    pub fn behaviour(&self) -> String {
        let Run { output, errors, ending, step } = &self.actual;
        let is_mute =
            output.is_empty() && (self.is_refusal() || self.question.expected.status != 0);
        let mut text = if is_mute { String::new() } else { printed("Yours", output) };
        if *ending != Ending::Exited(0) {
            if !errors.trim().is_empty() {
                text += &format!("  Its errors:\n{}", excerpt(errors.lines(), OUTPUT_LINES));
            }
            text += &format!(
                "  {} {ending}.\n",
                if *step == Step::Running { "./output" } else { "It" }
            );
        }
        text
    }

    /// What happened, in one line.
    pub fn gist(&self) -> String {
        let Self { actual, difference, question, .. } = self;
        match (difference, actual.ending, complaint(actual)) {
            (Difference::WrongOutput, Ending::Exited(0), _) => {
                let line = |output: &str| output.lines().collect::<Vec<_>>().join("⏎");
                let expected = line(question.expected.output.as_deref().unwrap_or_default());
                format!("printed '{}' for '{expected}'", line(&actual.output))
            }
            (Difference::WrongAcceptance, ..) => "accepted it".into(),
            (_, ending @ Ending::Exited(_), Some(complaint)) => format!("{ending}: {complaint}"),
            (_, ending, _) => ending.to_string(),
        }
    }

    /// Whether a correct program was refused.
    pub fn is_refusal(&self) -> bool {
        self.difference == Difference::WrongRefusal
    }

    /// The fault, for graders.
    pub fn json(&self) -> Value {
        let Question { program, expected, .. } = &self.question;
        let status = match self.actual.ending {
            Ending::Exited(status) => Some(status),
            Ending::Signalled(_) | Ending::TimedOut | Ending::Flooded => None,
        };
        json!({
            "reason": self.difference.to_string(),
            "program": program,
            "expected": { "output": expected.output, "status": expected.status },
            "actual": {
                "output": self.actual.output,
                "errors": self.actual.errors,
                "status": status,
                "ending": self.actual.ending.to_string(),
            },
        })
    }
}

/// Tells of a wrong answer that was right the second time.
pub fn describe_unsteady(fault: &Fault) -> String {
    const LINES: usize = 6;
    format!(
        "Unsteady: {}, and then the right answer to the same program.\n{}{}\
         \x20 Look for memory that is read before it is written, or a file that runs share.\n",
        fault.difference,
        excerpt(fault.question.program.lines(), LINES),
        excerpt([format!("The first time, it {}.", fault.gist())], 1).replacen("  ", "", 1),
    )
}

fn printed(who: &str, output: &str) -> String {
    match output {
        "" => format!("  {who} prints nothing.\n"),
        _ => format!("  {who} prints:\n{}", excerpt(output.lines(), OUTPUT_LINES)),
    }
}
