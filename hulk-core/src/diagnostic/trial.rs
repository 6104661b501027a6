//! Tries each proposal on a copy of the text, and makes a fix of those that work.
//!
//! A proposal works if its error is gone from the copy, and each error of the copy is an old one.
//! An old error was reported along with it, or else was waiting for a later stage on some other
//! line: the line that a hint shows must hold no surprise.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::fix::{Edit, Fix, Hint, Proposal};
use super::report::earliest_kind;
use super::{Problem, Severity};
use crate::limits::{ERRORS_SHOWN, FIX_WORK};
use crate::source::{SourceFile, SourceMap, Span};

/// What came of taking a text through every stage, whatever its errors.
pub struct Rechecked {
    /// The problems of all the stages.
    pub problems: Vec<Problem>,
    /// The steps that it took, beyond reading the text and copying the bodies of macros.
    pub work: usize,
}

/// Settles the proposals among `problems`, which are those of the newest file of `sources`.
///
/// `recheck` checks the newest file too, which by then is a copy. It must declare nothing.
pub fn try_proposals(
    problems: &mut [Problem],
    sources: &mut SourceMap,
    recheck: impl FnMut(&mut SourceMap) -> Rechecked,
) {
    let Some(kind) = earliest_kind(problems) else { return };
    let mut errors: Vec<_> =
        problems.iter_mut().filter(|problem| problem.severity == Severity::Error(kind)).collect();
    errors.sort_by_key(|error| error.span.start);

    let file = sources.newest().clone();
    let reported: Vec<_> = errors.iter().map(|error| Mark::of(error, &file)).collect();
    let mut judge =
        Judge { file: &file, sources, recheck, reported: &reported, waiting: None, work: 0 };
    for (error, mark) in errors.into_iter().zip(&reported).take(ERRORS_SHOWN) {
        error.hints.0.iter_mut().for_each(|hint| judge.settle(hint, mark));
    }
}

/// What tells one error from another, in two versions of a text.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Mark {
    /// Where it starts in the text; `None` if it is in an earlier entry of a session.
    offset: Option<usize>,
    message: String,
}

impl Mark {
    fn of(error: &Problem, file: &SourceFile) -> Self {
        let offset = file.holds(error.span).then(|| file.range(error.span).start);
        Self { offset, message: error.message.clone() }
    }

    fn moved_by(&self, draft: &Draft) -> Self {
        Self { offset: self.offset.map(|offset| draft.moved(offset)), ..self.clone() }
    }
}

struct Judge<'a, Recheck> {
    file: &'a SourceFile,
    sources: &'a mut SourceMap,
    recheck: Recheck,
    /// The errors that the user is shown.
    reported: &'a [Mark],
    /// The errors of every stage in the text as it is, once a trial has needed them.
    waiting: Option<Vec<Mark>>,
    /// What the trials have cost so far.
    work: usize,
}

impl<'a, Recheck: FnMut(&mut SourceMap) -> Rechecked> Judge<'a, Recheck> {
    /// Replaces `hint`, if it proposes something for `error`, with the first thing that works.
    fn settle(&mut self, hint: &mut Hint, error: &Mark) {
        let mut next = Some(&*hint);
        while let Some(Hint::Untried(proposal)) = next {
            if let Some(settled) = self.attempt(proposal, error) {
                return *hint = settled;
            }
            next = proposal.otherwise.as_deref();
        }
    }

    fn attempt(&mut self, proposal: &Proposal, error: &Mark) -> Option<Hint> {
        let Proposal { edits, probe, reason, is_quiet, .. } = proposal;
        if !probe.is_empty() {
            self.working_draft(&[edits.as_slice(), probe].concat(), error)?;
        }
        let draft = self.working_draft(edits, error)?;
        let line = (!is_quiet).then(|| draft.corrected_line());
        let text = reason.iter().cloned().chain(line).reduce(|reason, line| reason + " " + &line);
        if draft.holes().next().is_some() {
            return text.map(Hint::Advice);
        }
        let mut edits = edits.clone();
        edits.sort_by_key(|edit| (edit.place.start, edit.place.end));
        Some(Hint::Checked(text, Fix { title: draft.title(), edits }))
    }

    /// The text with `edits` made, if that removes `error` and brings no new one.
    fn working_draft(&mut self, edits: &[Edit<Span>], error: &Mark) -> Option<Draft<'a>> {
        let file = self.file;
        if self.work >= FIX_WORK || !edits.iter().all(|edit| file.holds(edit.place)) {
            return None;
        }
        let in_bytes =
            |edit: &Edit<Span>| Edit { place: file.range(edit.place), text: edit.text.clone() };
        let draft = Draft::new(&file.text, edits.iter().map(in_bytes).collect())?;
        let others = |marks: &[Mark]| -> FxHashSet<_> {
            marks.iter().filter(|mark| *mark != error).map(|mark| mark.moved_by(&draft)).collect()
        };

        let (reported, holes) = (others(self.reported), draft.holes().collect::<Vec<_>>());
        let mut unseen = self.errors_in(&draft.text);
        unseen.retain(|mark| {
            !reported.contains(mark) && !mark.offset.is_some_and(|offset| holes.contains(&offset))
        });
        if unseen.is_empty() {
            return Some(draft);
        }
        let lines = draft.edited_lines();
        if unseen.iter().filter_map(|mark| mark.offset).any(|offset| lines.contains(&offset)) {
            return None;
        }
        let waiting = self.waiting.take().unwrap_or_else(|| self.errors_in(&file.text));
        let waiting = others(self.waiting.insert(waiting));
        unseen.iter().all(|mark| waiting.contains(mark)).then_some(draft)
    }

    fn errors_in(&mut self, text: &str) -> Vec<Mark> {
        self.sources.add(self.file.name.clone(), text.to_owned());
        let nodes_before = self.sources.expanded_nodes;
        let Rechecked { problems, work } = (self.recheck)(self.sources);
        self.work += text.len() + (self.sources.expanded_nodes - nodes_before) + work;
        let errors = problems.iter().filter(|problem| problem.is_error());
        errors.map(|error| Mark::of(error, self.sources.newest())).collect()
    }
}
