//! Declares protocols.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::errors;
use super::hierarchy::Hierarchy;
use super::{Declared, Resolver};
use crate::limits::INHERITANCE_DEPTH;
use crate::syntax::ast::{self, Name};
use crate::types::declarations::{ProtocolId, Requirement, RequirementId, TypeName};
use crate::types::{Shape, Type};

impl Resolver<'_> {
    pub(super) fn declare_protocols(&mut self, ids: &[ProtocolId], written: &[&ast::Protocol]) {
        let extended = |(&id, protocol): (_, &&ast::Protocol)| {
            self.declaration = Some(Declared::Type(TypeName::Protocol(id)));
            protocol.parents.iter().map(|name| self.extended(name)).collect()
        };
        let parents: Vec<Vec<Option<ProtocolId>>> = ids.iter().zip(written).map(extended).collect();
        let position = |parent: &ProtocolId| ids.binary_search(parent).ok();
        let positions =
            |parents: &Vec<Option<_>>| parents.iter().flatten().filter_map(position).collect();
        let hierarchy = Hierarchy::of(&parents.iter().map(positions).collect::<Vec<_>>());

        for &child in &hierarchy.order {
            let protocol = written[child];
            let mut parents = parents[child].clone();
            for (slot, name) in parents.iter_mut().zip(&protocol.parents) {
                let Some(parent) = *slot else { continue };
                if position(&parent).is_some_and(|parent| hierarchy.is_cut(child, parent)) {
                    self.report(errors::protocol_cycle(&protocol.name, name));
                    *slot = None;
                } else if self.model.declarations.protocols[parent].depth == INHERITANCE_DEPTH {
                    self.report(errors::too_many_ancestors(&protocol.name, name));
                    *slot = None;
                }
            }
            self.declare_protocol(ids[child], protocol, &parents);
        }
    }

    /// The protocol that a name after `extends` stands for.
    fn extended(&mut self, name: &Name) -> Option<ProtocolId> {
        let ty = self.named_type(name);
        match self.model.types.shape(ty) {
            Shape::Protocol(protocol) => return Some(protocol),
            Shape::Invalid => {}
            _ => self.report(errors::extends_a_type(name)),
        }
        None
    }

    fn declare_protocol(
        &mut self,
        id: ProtocolId,
        written: &ast::Protocol,
        parents: &[Option<ProtocolId>],
    ) {
        self.declaration = Some(Declared::Type(TypeName::Protocol(id)));
        let mut methods = BTreeMap::new();
        for method in &written.methods {
            let requirement = self.requirement(id, method);
            let first = *methods.entry(method.name.text.clone()).or_insert(requirement);
            if first != requirement {
                let first = self.model.declarations.requirements[first].name.span;
                self.report(errors::member_redeclared(
                    "Method",
                    &method.name,
                    &written.name,
                    first,
                ));
            }
        }

        let protocols = &mut self.model.declarations.protocols;
        let mut refinements = Vec::new();
        for &parent in parents.iter().flatten() {
            protocols[id].depth = protocols[id].depth.max(protocols[parent].depth + 1);
            protocols[id].is_incomplete |= protocols[parent].is_incomplete;
            for (name, &inherited) in protocols[parent].methods.iter() {
                let kept = *methods.entry(name.clone()).or_insert(inherited);
                if kept != inherited {
                    refinements.push((kept, inherited));
                }
            }
        }
        protocols[id].is_incomplete |= parents.contains(&None);
        protocols[id].methods = Rc::new(methods);
        protocols[id].refinements = refinements.into();
    }

    fn requirement(&mut self, protocol: ProtocolId, method: &ast::ProtocolMethod) -> RequirementId {
        let signature = &method.signature;
        self.report_repeated_parameters(&signature.parameters);
        let mut parameters = Vec::new();
        for ast::Parameter { name, annotation } in &signature.parameters {
            if annotation.is_none() {
                self.report(errors::untyped_protocol_parameter(name, &method.name));
            }
            let ty = self.annotation(annotation.as_ref()).unwrap_or(Type::INVALID);
            parameters.push((name.clone(), ty));
        }
        if signature.result.is_none() {
            self.report(errors::untyped_protocol_result(&method.name));
        }
        let result = self.annotation(signature.result.as_ref()).unwrap_or(Type::INVALID);
        let (name, parameters) = (method.name.clone(), parameters.into());
        self.model.declarations.requirements.push(Requirement {
            name,
            protocol,
            parameters,
            result,
        })
    }
}
