//! Declares functions, and resolves whatever has parameters and a body.

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::errors;
use super::tree::{Body, BodyId, ExprId, VariableKind};
use super::{Context, Declared, Resolver};
use crate::syntax::Unit;
use crate::syntax::ast::{self, Name};
use crate::types::declarations::{
    Constraint, Function, FunctionId, Implementation, Owner, Parameter, ParameterId, Signature,
    is_predeclared,
};

impl Resolver<'_> {
    pub(super) fn declare_function(&mut self, written: &ast::Function) -> FunctionId {
        let id = self.model.declarations.functions.next_id();
        self.declaration = Some(Declared::Function(id));
        let signature = self.signature(&written.signature);
        let body = self.new_body(Owner::Function(id), signature.clone());
        let (name, implementation) = (written.name.clone(), Implementation::Written(body));
        self.model.declarations.functions.push(Function { name, signature, implementation });
        self.claim_function_name(&written.name, id, written.signature.parameters.len());
        id
    }

    fn claim_function_name(&mut self, name: &Name, id: FunctionId, arity: usize) {
        let declarations = &self.model.declarations;
        let place = |function: FunctionId| {
            let name = &declarations.functions[function].name;
            (!is_predeclared(name)).then_some(name.span)
        };
        // A program may declare its own `range`, so that one is never in the way.
        let is_rival = |&function: &FunctionId| {
            declarations.functions[function].implementation != Implementation::Range
        };
        let same = declarations.function(&name.text, arity);
        if let Some(earlier) = same.filter(is_rival) {
            let mut problem = errors::function_redeclared(name, place(earlier));
            if self.settings.unit == Unit::Entry && problem.hints.is_empty() {
                problem = problem.with_hint(errors::SESSION_KEEPS_DECLARATIONS);
            }
            return self.report(problem);
        }
        let mut named = declarations.functions_named(&name.text).to_vec();
        if let Some(earlier) = named.iter().copied().find(is_rival).map(place) {
            self.report_if_strict(|| errors::strict_overload(name, earlier));
        }
        named.retain(|&function| Some(function) != same);
        named.push(id);
        self.model.declarations.function_names.insert(name.text.clone(), named.into());
    }

    pub(super) fn signature(&mut self, written: &ast::Signature) -> Signature {
        let parameters = self.parameters(&written.parameters);
        Signature { parameters, result: self.annotation(written.result.as_ref()) }
    }

    pub(super) fn parameters(&mut self, written: &[ast::Parameter]) -> Rc<[ParameterId]> {
        self.report_repeated_parameters(written);
        let declare = |parameter: &ast::Parameter| {
            let annotation = self.annotation(parameter.annotation.as_ref());
            let constraint = annotation.map_or(Constraint::Open, Constraint::Written);
            let name = parameter.name.clone();
            self.model.declarations.parameters.push(Parameter { name, constraint })
        };
        written.iter().map(declare).collect()
    }

    pub(super) fn report_repeated_parameters(&mut self, parameters: &[ast::Parameter]) {
        if parameters.len() < 2 {
            return;
        }
        let mut seen = FxHashMap::default();
        for ast::Parameter { name, .. } in parameters {
            if let Some(first) = seen.insert((&name.text, name.span.expansion), name.span) {
                self.report(errors::parameter_redeclared(name, first));
            }
        }
    }

    pub(super) fn function_body(&mut self, id: FunctionId, written: &ast::Function) {
        if let Some(body) = self.model.declarations.functions[id].implementation.body() {
            self.enter(Context::Function(id));
            self.fill_written(body, &written.signature, &written.body);
        }
    }

    pub(super) fn lambda(&mut self, written: &ast::Lambda) -> BodyId {
        let signature = self.signature(&written.signature);
        let body = Body { parent: Some(self.body), ..Body::new(Owner::Lambda, signature) };
        let body = self.model.code.bodies.push(body);
        self.fill_written(body, &written.signature, &written.body);
        body
    }

    pub(super) fn fill_written(&mut self, body: BodyId, head: &ast::Signature, root: &ast::Expr) {
        let names = head.parameters.iter().map(|parameter| &parameter.name);
        self.fill(body, names, |resolver| resolver.expression(root));
    }

    /// Resolves the code of `body`, in which its parameters have these names.
    pub(super) fn fill<'n>(
        &mut self,
        body: BodyId,
        names: impl Iterator<Item = &'n Name>,
        root: impl FnOnce(&mut Self) -> ExprId,
    ) {
        let outer = mem::replace(&mut self.body, body);
        self.scoped(|resolver| {
            let parameters = resolver.model.code.bodies[body].signature.parameters.clone();
            for (&parameter, name) in parameters.iter().zip(names) {
                let variable = resolver.bind(name, VariableKind::Parameter(parameter), None);
                resolver.model.code.bodies[body].parameters.push(variable);
            }
            resolver.model.code.bodies[body].root = Some(root(resolver));
        });
        self.body = outer;
    }
}
