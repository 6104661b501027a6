//! The expansion of one call.

use std::sync::Arc;

use super::arguments::Passed;
use super::copy::instantiate;
use super::scope::Meaning;
use super::table::Definition;
use super::walk::Walk;
use crate::diagnostic::Problem;
use crate::source::{Expansion, Span};
use crate::syntax::ast::{
    Expr, ExprKind, Lambda, MacroParameterKind, Name, Parameter, Promise, PromiseRole, Signature,
    TypeExpr,
};

impl<'a> Walk<'a> {
    /// Expands `expr`, a call, if it calls a macro.
    pub(super) fn call(&mut self, expr: &mut Expr) {
        match self.called_macro(expr) {
            Ok(None) => self.ordinary_call(expr),
            Ok(Some(definition)) => self.expand(expr, definition),
            Err(problem) => self.fail(expr, problem),
        }
    }

    fn ordinary_call(&mut self, call: &mut Expr) {
        let ExprKind::Call { callee, arguments } = &mut call.kind else { return };
        // A function may share a macro's name, so a global callee is left as it is.
        if !matches!(&callee.kind, ExprKind::Name(name) if self.scope.get(name).is_none()) {
            self.expr(callee);
        }
        arguments.iter_mut().for_each(|argument| self.expr(argument));
    }

    fn called_macro(&self, call: &Expr) -> Result<Option<&'a Arc<Definition>>, Problem> {
        let (name, count, block) = match &call.kind {
            ExprKind::BlockCall { name, arguments, block } => (name, arguments.len(), Some(block)),
            ExprKind::Call { callee, arguments } => match &callee.kind {
                ExprKind::Name(name) => (name, arguments.len(), None),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        let text = &name.text;
        let candidates = if self.scope.get(name).is_some() { &[] } else { self.macros.named(text) };
        let fits = |candidate: &&Arc<Definition>| {
            candidate.declaration.parameters.len() == count + usize::from(block.is_some())
                && (block.is_none() || takes_block(candidate))
        };
        match (candidates.iter().find(fits), candidates.first(), block) {
            (Some(definition), ..) => Ok(Some(definition)),
            (None, None, None) => Ok(None),
            (None, Some(_), None) if self.macros.has_function(text, count) => Ok(None),
            (None, None, Some(block)) => {
                let message = format!("'{text}' is not a macro, so no block can follow its call.");
                let problem = Problem::syntax(block.span, message);
                Err(problem.with_suggestion_at(name.span, text, self.macros.names()))
            }
            (None, Some(definition), _) => {
                Err(wrong_shape(call.span, definition, count, block.is_some()))
            }
        }
    }

    fn expand(&mut self, call: &mut Expr, definition: &Definition) {
        let arguments = match std::mem::replace(&mut call.kind, ExprKind::Error) {
            ExprKind::Call { arguments, .. } => arguments,
            ExprKind::BlockCall { mut arguments, block, .. } => {
                arguments.push(*block);
                arguments
            }
            _ => return,
        };
        if self.nodes_left.is_none() {
            return;
        }
        let Some(passed) = self.pass(&definition.declaration, arguments) else { return };

        let name = definition.declaration.name.text.clone();
        let expansion = self.sources.expansions.push(Expansion { name, call: call.span });
        let (mut copy, nodes) = instantiate(&definition.declaration, expansion);
        if !self.spend(copy.body.span, nodes, 0) {
            return;
        }
        let parameters = copy.parameters.into_iter().map(|(_, parameter)| parameter);
        let meanings: Vec<_> = parameters
            .zip(passed)
            .map(|(parameter, passed)| self.bind_parameter(parameter, passed, definition))
            .collect();
        self.expr(&mut copy.body);

        let value = with_checks(unused_arguments(&meanings), copy.body);
        call.kind = match copy.result {
            Some(annotation) => ExprKind::Promised(Box::new(Promise {
                value,
                annotation,
                macro_name: copy.name.text,
                role: PromiseRole::Result,
            })),
            // The node keeps the call's span, for errors about the value as a whole.
            None => ExprKind::Group(Box::new(value)),
        };
    }

    fn bind_parameter(
        &mut self,
        parameter: Parameter,
        passed: Passed,
        definition: &Definition,
    ) -> Meaning {
        let meaning = match passed {
            Passed::Name(name) => Meaning::Placeholder(name, parameter.annotation),
            Passed::Value(mut argument) => {
                let mentions = definition.mentions.get(&parameter.name.text);
                argument.mentions_left = Some(mentions.copied().unwrap_or(0));
                self.argument_meaning(argument, parameter.annotation)
            }
        };
        self.scope.bind(&parameter.name, meaning.clone());
        meaning
    }

    /// Makes the checker hold `argument` to `annotation`, which is in the text of a macro.
    pub(super) fn promise_argument(&self, argument: &mut Expr, annotation: Option<TypeExpr>) {
        let Some(annotation) = annotation else { return };
        let expansion =
            annotation.span.expansion.expect("a macro's text is copied before it is used");
        let macro_name = self.sources.expansions[expansion].name.clone();
        let value = take(argument);
        let promise = Promise { value, annotation, macro_name, role: PromiseRole::Argument };
        argument.kind = ExprKind::Promised(Box::new(promise));
    }
}

/// Moves `expr` out, and leaves its span.
pub(super) fn take(expr: &mut Expr) -> Expr {
    Expr { kind: std::mem::replace(&mut expr.kind, ExprKind::Error), span: expr.span }
}

fn takes_block(definition: &Definition) -> bool {
    matches!(definition.declaration.parameters.last(), Some((MacroParameterKind::Block, _)))
}

fn wrong_shape(call: Span, definition: &Definition, given: usize, has_block: bool) -> Problem {
    let Name { text: name, span } = &definition.declaration.name;
    let wanted = definition.declaration.parameters.len() - usize::from(takes_block(definition));
    let problem = if given != wanted {
        let were = if given == 1 { "was" } else { "were" };
        let message =
            format!("Macro '{name}' receives {wanted} argument(s), but {given} {were} given.");
        Problem::semantic(call, message)
    } else if has_block {
        Problem::semantic(call, format!("Macro '{name}' takes no block after its call."))
            .with_hint("A parameter such as '*body' would take it.")
    } else {
        Problem::semantic(call, format!("Macro '{name}' needs a block after its call."))
            .with_hint(format!("Write: {name}(…) {{ … }}"))
    };
    problem.with_label(*span, "the macro is declared here")
}

/// The arguments that the expansion left out, each where it can see the placeholders.
fn unused_arguments(meanings: &[Meaning]) -> Vec<Expr> {
    let placeholders = meanings.iter().filter_map(|meaning| match meaning {
        Meaning::Placeholder(name, annotation) => {
            Some(Parameter { name: name.clone(), annotation: annotation.clone() })
        }
        _ => None,
    });
    let unused = meanings.iter().filter_map(|meaning| match meaning {
        Meaning::Argument(argument) if !argument.borrow().is_checked => {
            argument.borrow_mut().value.take()
        }
        _ => None,
    });
    let (parameters, unused): (Vec<_>, Vec<_>) = (placeholders.collect(), unused.collect());
    let Some(span) = unused.first().map(|first| first.span).filter(|_| !parameters.is_empty())
    else {
        return unused;
    };
    let signature = Signature { parameters, result: None, parentheses: span };
    let body = Expr { kind: ExprKind::Block(unused), span };
    vec![Expr { kind: ExprKind::Lambda(Box::new(Lambda { signature, body })), span }]
}

/// `{ while (false) { checks }; value }`, in which the checks are checked and never run.
fn with_checks(checks: Vec<Expr>, value: Expr) -> Expr {
    if checks.is_empty() {
        return value;
    }
    let span = value.span;
    let at = |kind| Expr { kind, span };
    let never = ExprKind::While {
        condition: Box::new(at(ExprKind::Boolean(false))),
        body: Box::new(at(ExprKind::Block(checks))),
    };
    at(ExprKind::Block(vec![at(never), value]))
}

/// The value in what [`with_checks`] made. No written block shares its span with its last item.
pub(super) fn without_checks(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Block(items) = &expr.kind else { return None };
    items.last().filter(|value| value.span == expr.span)
}
