//! An implementation that is known to work at all, and whose wrong answers are checked.

use std::num::NonZeroUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, RwLock};
use std::time::{Duration, Instant};

use hulk_core::ErrorFormat;
use hulk_core::tooling::Failure;

use super::{Difference, Ending, Expected, Fault, Implementation, Question, Step};
use crate::{parallel, terminal};

/// How long `print(1);` may take, unless the user says otherwise.
const PROBE_TIME: Duration = Duration::from_secs(30);

/// Each step of shrinking a hang costs the whole time limit, so the default is fitted to the
/// compiler: this many times what `print(1);` took, and no less than the least.
const SLOWEST_FACTOR: u32 = 20;
const LEAST_TIME: Duration = Duration::from_secs(2);

/// A run that passes the fitted limit is repeated with twice that, and no less than this.
const LEAST_PATIENCE: Duration = Duration::from_secs(10);

/// How many programs are run side by side, to see whether they disturb each other.
const CROWD: usize = 12;

/// This many failures in company that pass alone are taken for that.
const DISTURBANCES: usize = 2;

/// What the user allows the runs of an implementation.
#[derive(Clone, Copy)]
pub struct Limits {
    /// How long one may take.
    pub time: Option<Duration>,
    /// How many may go on at once.
    pub jobs: Option<NonZeroUsize>,
}

/// An implementation under test.
pub struct Examinee {
    implementation: Implementation,
    /// How long a run may take at first.
    time_limit: Duration,
    /// How long it may take before that counts against it.
    patience: Duration,
    jobs: Option<NonZeroUsize>,
    /// Shared by the runs that may have company, and held alone by the others.
    stage: RwLock<()>,
    is_solitary: AtomicBool,
    unsteady: Mutex<Unsteady>,
    runs: AtomicUsize,
}

/// The wrong answers that were right the second time.
#[derive(Default)]
struct Unsteady {
    untold: Vec<Fault>,
    in_company: usize,
}

impl Examinee {
    /// Probes `implementation`. If it can't print a number, the inner error shows what it did.
    pub fn admit(
        implementation: Implementation,
        limits: Limits,
    ) -> Result<Result<Self, String>, Failure> {
        let time_limit = limits.time.unwrap_or(PROBE_TIME);
        let mut this = Self {
            implementation,
            time_limit,
            patience: time_limit,
            jobs: limits.jobs,
            stage: RwLock::default(),
            is_solitary: AtomicBool::new(true),
            unsteady: Mutex::default(),
            runs: AtomicUsize::new(0),
        };
        let start = Instant::now();
        let first = match this.ask(&printing(1))? {
            Some(fault) if fault.difference != Difference::TimeOut => this.confirm(fault)?,
            answer => answer,
        };
        if let Some(fault) = first {
            return Ok(Err(format!(
                "cannot run 'print(1);'.\n{}  {}",
                fault.behaviour(),
                advice(&fault)
            )));
        }
        if limits.time.is_none() {
            this.time_limit = LEAST_TIME.max(start.elapsed() * SLOWEST_FACTOR);
            this.patience = LEAST_PATIENCE.max(this.time_limit * 2);
        }
        if parallel::threads(limits.jobs) > 1 {
            this.is_solitary = AtomicBool::new(false);
            let crowd: Vec<_> = (2..).take(CROWD).map(printing).collect();
            parallel::map_quietly(&crowd, limits.jobs, |question| this.judge(question))?;
        }
        Ok(Ok(this))
    }

    /// How many questions may be put at once.
    pub fn jobs(&self) -> Option<NonZeroUsize> {
        if self.is_solitary.load(Relaxed) { Some(NonZeroUsize::MIN) } else { self.jobs }
    }

    /// How many programs it has been given.
    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    /// Puts `question`, and once more if the answer is wrong.
    pub fn judge(&self, question: &Question) -> Result<Option<Fault>, Failure> {
        self.ask(question)?.map_or(Ok(None), |fault| self.confirm(fault))
    }

    /// Puts `question` once.
    pub fn ask(&self, question: &Question) -> Result<Option<Fault>, Failure> {
        self.run(question, self.time_limit, false)
    }

    /// Puts a `question` that is slow to answer.
    pub fn ask_patiently(&self, question: &Question) -> Result<Option<Fault>, Failure> {
        self.run(question, self.patience, false)
    }

    /// Puts the question of `first` again, with no other run going on. If the answer is right now,
    /// that is noted as [unsteady](Self::take_unsteady).
    pub fn confirm(&self, first: Fault) -> Result<Option<Fault>, Failure> {
        // A hang would keep all the other runs waiting.
        let is_slow = first.difference == Difference::TimeOut;
        let Some(mut second) = self.run(&first.question, self.patience, !is_slow)? else {
            if !is_slow {
                self.note_unsteady(first);
            }
            return Ok(None);
        };
        if !second.symptom.matches(&first.symptom) {
            second.symptom.forget_message();
        }
        Ok(Some(second))
    }

    /// The wrong answers since the last call that were right the second time.
    pub fn take_unsteady(&self) -> Vec<Fault> {
        std::mem::take(&mut self.unsteady().untold)
    }

    fn unsteady(&self) -> MutexGuard<'_, Unsteady> {
        self.unsteady.lock().expect("nothing panics while it holds the list")
    }

    fn note_unsteady(&self, fault: Fault) {
        let mut unsteady = self.unsteady();
        unsteady.in_company += usize::from(fault.had_company);
        unsteady.untold.push(fault);
        if unsteady.in_company >= DISTURBANCES {
            unsteady.untold.retain(|fault| !fault.had_company);
            if !self.is_solitary.swap(true, Relaxed) {
                let note = "hulk: runs of the compiler disturb each other, so one goes at a time.";
                terminal::with_console(ErrorFormat::Human, |console| console.note(note));
            }
        }
    }

    fn run(
        &self,
        question: &Question,
        limit: Duration,
        alone: bool,
    ) -> Result<Option<Fault>, Failure> {
        let had_company = !alone && !self.is_solitary.load(Relaxed);
        let _shared = had_company.then(|| self.stage.read());
        let _whole = (!had_company).then(|| self.stage.write());
        self.runs.fetch_add(1, Relaxed);
        // A program that should be refused may do anything if it runs.
        let last =
            if (1..=3).contains(&question.expected.status) { Step::Compiling } else { Step::Whole };
        let actual = self.implementation.run(&question.bytes, limit, last)?;
        let difference = question.expected.difference(&actual);
        Ok(difference.map(|it| Fault { had_company, ..Fault::new(question.clone(), actual, it) }))
    }
}

fn printing(number: usize) -> Question {
    let expected = Expected { output: Some(format!("{number}\n")), status: 0 };
    Question::new(&format!("print({number});\n"), expected)
}

fn advice(Fault { actual, .. }: &Fault) -> &'static str {
    match (actual.step, actual.ending) {
        (Step::Whole, Ending::Exited(0)) if actual.output.is_empty() => {
            "If your compiler builds an executable, run that too: '~/my/hulk {} && ./output'."
        }
        (_, Ending::Exited(0)) => "Standard output must hold only what the program prints.",
        (Step::Whole, _) => {
            "It runs in a folder of its own: name its files by their full paths, or use --compiler."
        }
        _ => "In that folder, './hulk FILE' must write './output', and that must run.",
    }
}
