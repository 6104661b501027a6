//! Goes through the tree as it is written, and gives each name its meaning.
//!
//! The checker has the first word, as only it knows types. But it never sees a macro, only the
//! expansions, and it drops a name whose use has an error. Those are found here by their scope.

mod declarations;
mod expressions;
mod macros;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::names::{Binding, Mention, Names, Role, Scope};
use crate::editor::index::{Definition, DefinitionId, DefinitionKind as Kind, Index};
use crate::source::Span;
use crate::syntax::ast::{Macro, Name, Program, TypeDeclaration, TypeExpr, TypeExprKind};

/// The names of `program`. `index` is the checker's account of its expansion.
pub fn names(program: &Program, index: Index) -> Names {
    let Index { definitions, references, members } = index;
    let mut walk = Walk::default();
    for (span, id) in references {
        walk.checked.entry(span).or_default().push(id);
    }
    for (id, definition) in definitions.iter() {
        walk.declared.extend(definition.span.map(|span| (span, id)));
        let name = definition.name.clone();
        match definition.kind {
            Kind::Function | Kind::Constant => walk.values.entry(name).or_default().push(id),
            // A program's own `Range` comes after the predeclared one, and takes its place.
            Kind::Type | Kind::Protocol => _ = walk.types.insert(name, id),
            _ => {}
        }
    }
    walk.names = Names { definitions, members, ..Names::default() };
    walk.program(program);
    walk.names.mentions.sort_by_key(|mention| mention.span.start);
    walk.names.unannotated.sort_unstable();
    walk.names
}

#[derive(Default)]
struct Walk<'a> {
    names: Names,
    /// What the checker found at each place.
    checked: FxHashMap<Span, Vec<DefinitionId>>,
    /// What is declared at each place.
    declared: FxHashMap<Span, DefinitionId>,
    /// The functions and constants.
    values: FxHashMap<SmolStr, Vec<DefinitionId>>,
    /// The types and protocols.
    types: FxHashMap<SmolStr, DefinitionId>,
    type_declarations: FxHashMap<&'a str, &'a TypeDeclaration>,
    macros: FxHashMap<&'a str, Vec<(&'a Macro, DefinitionId)>>,
    /// The macro that is being walked.
    enclosing_macro: Option<&'a Macro>,
    scope: Scope,
    /// The variables of `scope` by name, the innermost last.
    visible: FxHashMap<SmolStr, Vec<DefinitionId>>,
}

impl Walk<'_> {
    /// Calls `inside`, then forgets the variables that it bound.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.scope;
        inside(self);
        self.return_to(outer);
    }

    /// Forgets the variables that were bound since the scope was `outer`.
    fn return_to(&mut self, outer: Scope) {
        while let Some(innermost) = self.scope.filter(|_| self.scope != outer) {
            let binding = &self.names.bindings[innermost];
            let name = &self.names.definitions[binding.definition].name;
            self.visible.get_mut(name).and_then(Vec::pop);
            self.scope = binding.outer;
        }
    }

    fn bind(&mut self, definition: DefinitionId) {
        let name = self.names.definitions[definition].name.clone();
        self.visible.entry(name).or_default().push(definition);
        self.scope = Some(self.names.bindings.push(Binding { definition, outer: self.scope }));
    }

    /// The visible variable that is called `name`.
    fn variable(&self, name: &Name) -> Option<DefinitionId> {
        self.visible.get(&name.text)?.last().copied()
    }

    fn mention(&mut self, name: &Name, role: Role, meanings: Vec<DefinitionId>) {
        // The parser leaves an empty name where one is missing.
        if !name.text.is_empty() {
            let mention = Mention { span: name.span, role, meanings, scope: self.scope };
            self.names.mentions.push(mention);
        }
    }

    /// Notes that `name` declares something. `kind` and `signature` serve if the checker has not
    /// met it.
    fn declare(
        &mut self,
        name: &Name,
        kind: Kind,
        signature: impl FnOnce() -> String,
    ) -> DefinitionId {
        let id = match self.declared.get(&name.span) {
            Some(&id) => id,
            None => self.define(name.text.clone(), Some(name.span), kind, signature()),
        };
        self.mention(name, Role::Declaration, vec![id]);
        id
    }

    fn define(
        &mut self,
        name: SmolStr,
        span: Option<Span>,
        kind: Kind,
        signature: String,
    ) -> DefinitionId {
        let definitions = &mut self.names.definitions;
        let family = definitions.next_id();
        let (inferred, container) = (None, None);
        definitions.push(Definition { name, kind, span, signature, inferred, container, family })
    }

    /// Walks the type of `definition`, or notes that none is written at the end of `before`.
    fn annotation(&mut self, definition: DefinitionId, before: Span, written: Option<&TypeExpr>) {
        match written {
            Some(written) => self.type_expr(written),
            // Each expansion has types of its own.
            None if self.enclosing_macro.is_some() => {}
            None => self.names.unannotated.push((before.end as usize, definition)),
        }
    }

    fn type_expr(&mut self, written: &TypeExpr) {
        match &written.kind {
            TypeExprKind::Named(name) => self.type_name(name),
            TypeExprKind::Vector(item) | TypeExprKind::Iterable(item) => self.type_expr(item),
            TypeExprKind::Function { parameters, result } => {
                parameters.iter().for_each(|parameter| self.type_expr(parameter));
                self.type_expr(result);
            }
        }
    }

    fn type_name(&mut self, name: &Name) {
        let by_name = || Vec::from_iter(self.types.get(&name.text).copied());
        let meanings = self.checked.remove(&name.span).unwrap_or_else(by_name);
        self.mention(name, Role::Type, meanings);
    }

    fn value_name(&mut self, name: &Name) {
        // In a macro, the checker would take a placeholder for the variable of some caller.
        let own = self.enclosing_macro.and_then(|_| self.variable(name));
        let meanings = (own.map(|id| vec![id]))
            .or_else(|| self.checked.remove(&name.span))
            .or_else(|| self.variable(name).map(|id| vec![id]))
            .or_else(|| self.values.get(&name.text).cloned())
            .or_else(|| Some(self.macros.get(&*name.text)?.iter().map(|&(_, id)| id).collect()));
        self.mention(name, Role::Value, meanings.unwrap_or_default());
    }

    fn member_name(&mut self, name: &Name) {
        let meanings = self.checked.remove(&name.span).unwrap_or_default();
        self.mention(name, Role::Member, meanings);
    }
}

/// `text`, and after it the type that is written, if one is.
fn annotated(text: &str, annotation: Option<&TypeExpr>) -> String {
    annotation.map_or_else(|| text.to_owned(), |annotation| format!("{text}: {annotation}"))
}
