//! The names in macros, and in calls of them.

use super::{DefinitionId, Kind, Role, Walk, annotated};
use crate::syntax::ast::{Case, Expr, ExprKind, Macro, MacroParameterKind, Name, Parameter};

impl<'a> Walk<'a> {
    pub(super) fn declare_macro(&mut self, declaration: &'a Macro) {
        let Macro { name, parameters, result, .. } = declaration;
        let parameters: Vec<_> = parameters.iter().map(parameter_signature).collect();
        let head = format!("def {}({})", name.text, parameters.join(", "));
        let id = self.declare(name, Kind::Macro, || annotated(&head, result.as_ref()));
        self.macros.entry(&name.text).or_default().push((declaration, id));
    }

    pub(super) fn macro_declaration(&mut self, declaration: &'a Macro) {
        self.enclosing_macro = Some(declaration);
        for written @ (_, parameter) in &declaration.parameters {
            let id =
                self.declare(&parameter.name, Kind::Parameter, || parameter_signature(written));
            self.bind(id);
            parameter.annotation.iter().for_each(|annotation| self.type_expr(annotation));
        }
        declaration.result.iter().for_each(|result| self.type_expr(result));
        self.expr(&declaration.body);
        self.enclosing_macro = None;
    }

    /// Whether `name` is a `$` parameter, so that binding it binds the caller's name.
    pub(super) fn is_placeholder(&self, name: &Name) -> bool {
        self.enclosing_macro.iter().flat_map(|it| &it.parameters).any(|(kind, parameter)| {
            *kind == MacroParameterKind::Placeholder && parameter.name.text == name.text
        })
    }

    /// `name(arguments) { block }`, which may call a macro, a function or a variable.
    pub(super) fn call(&mut self, name: &Name, arguments: &[Expr], block: Option<&Expr>) {
        let arguments = arguments.iter().chain(block);
        let Some((declaration, id)) = self.called_macro(name, arguments.clone().count()) else {
            self.value_name(name);
            return arguments.for_each(|argument| self.expr(argument));
        };
        self.mention(name, Role::Value, vec![id]);
        // The other arguments see the new names, wherever in the list those stand.
        let mut others = Vec::new();
        for (argument, (kind, _)) in arguments.zip(&declaration.parameters) {
            match (&argument.kind, kind) {
                (ExprKind::Name(new), MacroParameterKind::Placeholder) => {
                    self.new_bare_variable(new);
                }
                _ => others.push(argument),
            }
        }
        others.into_iter().for_each(|argument| self.expr(argument));
    }

    fn called_macro(&self, name: &Name, count: usize) -> Option<(&'a Macro, DefinitionId)> {
        let overloads = self.macros.get(&*name.text).filter(|_| self.variable(name).is_none())?;
        overloads.iter().copied().find(|(declaration, _)| declaration.parameters.len() == count)
    }

    pub(super) fn case(&mut self, case: &Case) {
        self.scoped(|walk| {
            let mut captures = Vec::new();
            case.pattern.iter().for_each(|pattern| walk.pattern(pattern, &mut captures));
            captures.into_iter().for_each(|capture| walk.bind(capture));
            walk.expr(&case.body);
        });
    }

    /// Walks `pattern`, and adds what it captures to `captures`.
    fn pattern(&mut self, pattern: &Expr, captures: &mut Vec<DefinitionId>) {
        match &pattern.kind {
            ExprKind::Capture { name, annotation } => {
                self.type_expr(annotation);
                if !self.repeats_capture(name, captures) {
                    let signature = || annotated(&name.text, Some(annotation));
                    captures.push(self.declare(name, Kind::Variable, signature));
                }
                return;
            }
            ExprKind::Name(name) if !self.repeats_capture(name, captures) => self.value_name(name),
            ExprKind::Member { name, .. } => self.member_name(name),
            ExprKind::New { name, .. } => self.type_name(name),
            ExprKind::Is { target, .. } | ExprKind::As { target, .. } => self.type_expr(target),
            _ => {}
        }
        pattern.for_each_child(|child| self.pattern(child, captures));
    }

    /// Whether `name` is among `captures` already. If so, it is noted as a use of that one.
    fn repeats_capture(&mut self, name: &Name, captures: &[DefinitionId]) -> bool {
        let earlier = captures.iter().find(|&&id| self.names.definitions[id].name == name.text);
        earlier.inspect(|&&id| self.mention(name, Role::Value, vec![id])).is_some()
    }
}

fn parameter_signature((kind, parameter): &(MacroParameterKind, Parameter)) -> String {
    annotated(&format!("{}{}", kind.sigil(), parameter.name.text), parameter.annotation.as_ref())
}
