//! `match`: chooses a case by the syntax tree of an argument.

use super::call::take;
use super::pattern::{Capture, attempt};
use super::scope::{Argument, Origin};
use super::walk::Walk;
use crate::diagnostic::{Problem, abbreviate};
use crate::syntax::ast::{Expr, ExprKind};

impl Walk<'_> {
    /// Replaces `expr`, a `match`, with the expansion of the first case that fits.
    pub(super) fn choose_case(&mut self, expr: &mut Expr) {
        let ExprKind::Match { subject, cases } = take(expr).kind else { return };
        let was_inspecting = std::mem::replace(&mut self.is_inspecting, true);
        let problems_before = self.problems.len();
        let Argument { value, height, .. } = self.argument(*subject, Origin::Capture);
        self.is_inspecting = was_inspecting;
        let is_sound = self.nodes_left.is_some() && self.problems.len() == problems_before;
        let Some(subject) = value.filter(|_| is_sound) else { return };

        for case in cases {
            let (captures, steps) = match &case.pattern {
                Some(pattern) => attempt(pattern, &subject, &self.scope),
                None => (Some(Vec::new()), 0),
            };
            if !self.spend(case.span, steps, 0) {
                return;
            }
            if let Some(captures) = captures {
                captures.iter().for_each(|capture| self.bind_capture(capture, height));
                *expr = case.body;
                return self.expr(expr);
            }
        }
        let text = abbreviate(self.sources.text(subject.span));
        let problem =
            Problem::semantic(expr.span, format!("No case of this 'match' fits '{text}'."));
        self.problems.push(problem.with_hint("Add a last case: default => …;"));
    }

    fn bind_capture(&mut self, capture: &Capture<'_>, height: usize) {
        if self.nodes_left.is_none() {
            return;
        }
        let (value, nodes) = capture.to_expr();
        self.spend(capture.name.span, nodes, 0);
        let argument = Argument {
            value: Some(value),
            origin: Origin::Capture,
            height,
            mentions_left: None,
            is_checked: true,
        };
        let meaning = self.argument_meaning(argument, capture.annotation.cloned());
        self.scope.bind(capture.name, meaning);
    }
}

/// Reports the patterns in `body` that could never fit.
pub fn check_patterns(body: &Expr, problems: &mut Vec<Problem>) {
    if let ExprKind::Match { cases, .. } = &body.kind {
        cases.iter().flat_map(|case| &case.pattern).for_each(|pattern| check(pattern, problems));
    }
    body.for_each_child(|child| check_patterns(child, problems));
}

fn check(pattern: &Expr, problems: &mut Vec<Problem>) {
    use ExprKind::*;
    if matches!(pattern.kind, Let { .. } | For(_) | Generator(_) | NewVector(_) | Lambda(_)) {
        let message = "A pattern cannot declare a variable.";
        let hint = "Capture that part as a whole, as in 'a: Object'.";
        return problems.push(Problem::semantic(pattern.span, message).with_hint(hint));
    }
    pattern.for_each_child(|child| check(child, problems));
}
