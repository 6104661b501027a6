//! Runs cases on another implementation, and holds against it only what is its own fault.

use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

use hulk_core::Options;
use hulk_core::tooling::{Constructs, Failure, mend, needs};

use super::case::{Expectation, Suite};
use super::judge::{self, Mismatch, Verdict, output_diff};
use super::portability;
use crate::external::{Difference, Ending, Examinee, Fault, Gap, Question, Survey, lines_agree};

/// The status of a semantic error.
const SEMANTIC: u8 = 3;

/// How long we give the twin of a case to end. Mending may have made a loop endless.
const TWIN_TIME: Duration = Duration::from_secs(2);

/// A case that other implementations can be held to.
pub struct Task {
    question: Question,
    /// The constructs that it needs.
    pub needs: Constructs,
    /// Whether its result is merely what `hulk` gave, rather than what its author asks of all.
    is_snapshot: bool,
    /// If it has semantic errors, the same program without them.
    twin: OnceLock<Option<Question>>,
}

impl Task {
    /// The case at `path`; or, if it is not to be run, its verdict.
    pub fn load(suite: &Suite, path: &Path, unwanted: Constructs) -> Result<Self, Verdict> {
        let case = judge::load(suite, path, unwanted)?;
        let is_snapshot = matches!(case.expectation, Expectation::Snapshot(_));
        if is_snapshot && let Some(obstacle) = portability::obstacle(path, &case.program) {
            return Err(Verdict::Skipped(obstacle));
        }
        let question = case.question();
        let needs = needs(&question.program).constructs;
        Ok(Self { question, needs, is_snapshot, twin: OnceLock::new() })
    }

    /// What becomes of the case on `examinee`, whose gaps `survey` has found.
    pub fn run(&self, examinee: &Examinee, survey: &Survey) -> Result<Verdict, Failure> {
        let gaps = || survey.blocking(self.needs);
        // A case may get round a gap, so it is tried even so, unless it would cost the time limit.
        if let Some(gap) = gaps().find(|gap| gap.fault.difference == Difference::TimeOut) {
            return Ok(self.blocked(gap));
        }
        let Some(fault) = examinee.ask(&self.question)? else {
            return self.weigh_success(examinee, survey);
        };
        if let Some(gap) = gaps().next().filter(|_| fault.difference != Difference::WrongAcceptance)
        {
            return Ok(self.blocked(gap));
        }
        if self.is_snapshot && self.may_be_refused(&fault) {
            return Ok(Verdict::Skipped(
                "refused where types must be inferred, as is allowed".into(),
            ));
        }
        match examinee.confirm(fault)? {
            Some(fault) => Ok(failed(fault)),
            None => self.weigh_success(examinee, survey),
        }
    }

    fn blocked(&self, gap: &Gap) -> Verdict {
        Verdict::Blocked { by: gap.construct, is_allowed: gap.is_allowed() && self.is_snapshot }
    }

    /// The reference lets a compiler give up on any type that is not written.
    fn may_be_refused(&self, fault: &Fault) -> bool {
        fault.is_refusal()
            && fault.actual.ending == Ending::Exited(SEMANTIC.into())
            && self.needs.iter().any(|construct| construct.takes_inference())
    }

    /// A refusal shows nothing if the program would have been refused without its error too.
    fn weigh_success(&self, examinee: &Examinee, survey: &Survey) -> Result<Verdict, Failure> {
        let status = self.question.expected.status;
        let explains = |gap: &&Gap| gap.fault.actual.ending == Ending::Exited(status.into());
        if let Some(gap) = survey.blocking(self.needs).filter(|_| status != 0).find(explains) {
            return Ok(self.blocked(gap));
        }
        let twin = (status == SEMANTIC).then(|| self.twin.get_or_init(|| self.mended()).as_ref());
        let fault = twin.flatten().map_or(Ok(None), |twin| examinee.ask(twin))?;
        let fault = fault.filter(Fault::is_refusal).map_or(Ok(None), |it| examinee.confirm(it))?;
        Ok(match fault {
            Some(_) => Verdict::Skipped("refused, but refused without their errors too".into()),
            None => Verdict::Passed,
        })
    }

    fn mended(&self) -> Option<Question> {
        let program = mend(&self.question.program).filter(|it| needs(it).ruling.is_none())?;
        let mut options = Options::default();
        options.time_limit = Some(TWIN_TIME);
        let twin = Question::answered_by_us(&program, &options);
        (twin.expected.status == 0).then_some(twin)
    }
}

fn failed(fault: Fault) -> Verdict {
    let Fault { question, actual, difference, .. } = &fault;
    // If it printed nothing because it never got going, the missing lines are no news.
    let diff = if *difference == Difference::WrongOutput || !actual.output.is_empty() {
        output_diff(&question.expected, &actual.output, lines_agree)
    } else {
        Vec::new()
    };
    Verdict::Failed(Box::new(Mismatch { reason: difference.to_string(), fault, diff }))
}
