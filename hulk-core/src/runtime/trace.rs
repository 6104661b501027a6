//! The calls in progress when a program fails, as its source has them: inlined calls are put
//! back, and functions that no user wrote are left out.

use rustc_hash::FxHashMap;

use super::machine::PlaceId;
use super::{Frame, Machine, Place};
use crate::diagnostic::{Repeats, TraceLine};
use crate::ir::{self, FunctionId, SiteId};
use crate::limits::{CALL_DEPTH, TRACE_LINES};
use crate::source::Span;

/// A function in progress, and how far it has got.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Activation<'a> {
    /// `None` for the program's own expression.
    function: Option<&'a str>,
    span: Span,
}

/// The functions in progress.
pub struct Trace<'a> {
    /// Innermost first, down to the program's own expression.
    activations: Vec<Activation<'a>>,
    site: ir::Site,
    has_run_away: bool,
}

impl<'a> Trace<'a> {
    /// The trace of a program that stands at `place` in `frame`.
    pub fn new(machine: &Machine, program: &'a ir::Program, place: PlaceId, frame: Frame) -> Self {
        let places = machine.places.borrow();
        let name = |id: FunctionId| program.functions[id].as_ref()?.name.as_deref();
        let mut activations = Vec::new();
        let mut add = |function: FunctionId, site: SiteId| {
            activations
                .push(Activation { function: name(function), span: program.sites[site].span });
        };
        for place in [place].into_iter().chain(Place::callers(frame, machine.first_frame())) {
            let (function, mut site) = places[place];
            while let Some((inlined, call)) = program.sites[site].inlined {
                add(inlined, site);
                site = call;
            }
            add(function, site);
        }
        let outermost = activations.pop().map(|main| Activation { function: None, ..main });
        activations.retain(|activation| activation.function.is_some());
        activations.extend(outermost);
        Self { activations, site: program.sites[places[place].1], has_run_away: false }
    }

    /// Makes the trace of a runaway recursion the same in every build, though each notices it at
    /// a depth of its own: it ends at the limit, in the call that was lately made most often.
    pub fn cut_at_call_limit(&mut self) {
        self.has_run_away = true;
        // Up to half of the calls that the limit counted may be of functions that are left out.
        let excess = self.activations.len().saturating_sub(CALL_DEPTH / 2);
        let mut counts = FxHashMap::<Span, usize>::default();
        for activation in self.activations.iter().take(CALL_DEPTH / 16) {
            *counts.entry(activation.span).or_default() += 1;
        }
        // The calls of one cycle are made about equally often; take the first in the source.
        let most = counts.values().max().map_or(0, |most| most - most / 16);
        let frequent = counts.into_iter().filter(|(_, count)| *count >= most).map(|(span, _)| span);
        let chosen = frequent.min_by_key(|span| (span.start, span.end));
        let is_chosen = |activation: &Activation| Some(activation.span) == chosen;
        let start = (self.activations[excess..].iter().position(is_chosen))
            .map(|position| excess + position)
            .or_else(|| self.activations.iter().position(is_chosen));
        self.activations.drain(..start.unwrap_or(0));
    }

    /// The site that failed.
    pub fn site(&self) -> ir::Site {
        self.site
    }

    /// The user's text that failed.
    pub fn span(&self) -> Span {
        self.activations[0].span
    }

    /// The user's function that failed.
    pub fn function(&self) -> Option<&str> {
        self.activations[0].function
    }

    /// The innermost calls, with repeats folded.
    pub fn lines(&self) -> Vec<TraceLine> {
        let calls: Vec<(&str, Span)> = (self.activations.windows(2))
            .map(|pair| (pair[0].function.unwrap_or_default(), pair[1].span))
            .collect();
        let mut runs = calls.chunk_by(|call, next| call == next);
        let mut lines: Vec<TraceLine> = (runs.by_ref().take(TRACE_LINES))
            .map(|run| {
                let is_endless = self.has_run_away && run.len() > calls.len() / 4;
                let times =
                    if is_endless { Repeats::Endlessly } else { Repeats::Exactly(run.len()) };
                TraceLine::Call { function: run[0].0.into(), span: run[0].1, times }
            })
            .collect();
        lines.extend(runs.next().map(|_| TraceLine::More));
        lines
    }
}
