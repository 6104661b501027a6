//! Groups the members that must keep one name.

use super::definitions::builtin_method;
use super::{Builder, DefinitionId, DefinitionKind, Entity};
use crate::types::Role;

impl Builder<'_> {
    pub(super) fn find_families(&mut self) {
        for (id, method) in self.model.routines.iter() {
            if let Some(original) = method.overrides {
                self.relate(Entity::Routine(id), Entity::Routine(original));
            }
        }
        self.relate_to_protocols();
        self.relate_to_builtins();

        // The members that one use may reach stand side by side.
        for position in 1..self.index.references.len() {
            let [(span, first), (other, second)] =
                [position - 1, position].map(|at| self.index.references[at]);
            let kind = self.index.definitions[first].kind;
            if span == other && matches!(kind, DefinitionKind::Method | DefinitionKind::Attribute) {
                self.unite(first, second);
            }
        }
        for id in self.index.definitions.ids() {
            self.index.definitions[id].family = self.head(id);
        }
    }

    /// A method keeps the name that a protocol asks for, wherever its type conforms to that.
    fn relate_to_protocols(&mut self) {
        let (model, relations) = (self.model, self.relations);
        let types = || model.classes.iter().map(|(_, class)| class.ty);
        let protocols: Vec<_> = types().filter(|&ty| model.types.is_structural(ty)).collect();
        for ty in types() {
            for &protocol in protocols.iter().filter(|&&it| relations.allows(ty, it)) {
                for name in relations.method_names(protocol) {
                    if let (Some(own), Some(required)) =
                        (self.method(ty, name), self.method(protocol, name))
                    {
                        self.relate(own, required);
                    }
                }
            }
        }
    }

    /// `invoke` makes a value callable, and a vector may conform to a protocol that asks for
    /// nothing but the methods of vectors.
    fn relate_to_builtins(&mut self) {
        let model = self.model;
        for (id, method) in model.routines.iter() {
            if matches!(method.role, Role::Method(_)) && method.name.text == "invoke" {
                self.relate(Entity::Routine(id), Entity::Builtin("invoke"));
            }
        }
        for (_, protocol) in model.classes.iter().filter(|(_, it)| model.types.is_structural(it.ty))
        {
            let only_builtins = protocol.methods.keys().all(|name| builtin_method(name).is_some());
            for (name, &id) in protocol.methods.iter() {
                if let Some(builtin) = builtin_method(name).filter(|_| only_builtins) {
                    self.relate(Entity::Routine(id), builtin);
                }
            }
        }
    }

    fn relate(&mut self, first: Entity, second: Entity) {
        self.unite(self.ids[&first], self.ids[&second]);
    }

    fn unite(&mut self, first: DefinitionId, second: DefinitionId) {
        let (first, second) = (self.head(first), self.head(second));
        let mut heads = [first, second];
        heads.sort_by_key(|&id| (self.index.definitions[id].span.is_some(), id));
        self.index.definitions[heads[1]].family = heads[0];
    }

    /// The first definition of the family of `id`, as far as that is known.
    fn head(&mut self, mut id: DefinitionId) -> DefinitionId {
        let definitions = &mut self.index.definitions;
        while definitions[id].family != id {
            // Skipping a link on the way keeps every later search short.
            definitions[id].family = definitions[definitions[id].family].family;
            id = definitions[id].family;
        }
        id
    }
}
