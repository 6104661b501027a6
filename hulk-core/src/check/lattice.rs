//! How types combine where values of several meet.

use rustc_hash::FxHashMap;

use super::Model;
use super::types::{Shape, Type};
use crate::limits::UNION_MEMBERS;

/// The joins of functions' results that one join has needed so far. Unions of functions that give
/// such unions would need each exponentially many times.
type Joins = FxHashMap<(Type, Type), Type>;

impl Model {
    /// The least type that holds the values of both: a union, unless one includes the other.
    pub fn join(&self, first: Type, second: Type) -> Type {
        self.join_with(first, second, &mut Joins::default())
    }

    fn join_with(&self, first: Type, second: Type, known: &mut Joins) -> Type {
        if first == second || second.is_unknown() {
            return if first.is_unknown() { Type::NEVER } else { first };
        }
        if first.is_unknown() {
            return second;
        }
        let mut members: Vec<_> = self.types.members(first).collect();
        for mut new in self.types.members(second) {
            if members.contains(&new) {
                continue;
            }
            members
                .retain(|&member| self.absorb(member, new, known).map(|both| new = both).is_none());
            members.push(new);
        }
        if members.len() > UNION_MEMBERS { self.class_above(&members) } else { self.union(members) }
    }

    /// The one type that stands for both with nothing lost, if there is one.
    fn absorb(&self, first: Type, second: Type, known: &mut Joins) -> Option<Type> {
        match (self.types.shape(first), self.types.shape(second)) {
            (Shape::Object, _) | (_, Shape::Object) => Some(Type::OBJECT),
            (Shape::Class(a), Shape::Class(b)) if self.declarations.descends(a, b) => Some(second),
            (Shape::Class(a), Shape::Class(b)) if self.declarations.descends(b, a) => Some(first),
            (Shape::Vector(Type::NEVER), Shape::Vector(_)) => Some(second),
            (Shape::Vector(_), Shape::Vector(Type::NEVER)) => Some(first),
            (Shape::Function(parameters, a), Shape::Function(others, b))
                if parameters == others =>
            {
                let result = known.get(&(a, b)).copied().unwrap_or_else(|| {
                    let result = self.join_with(a, b, known);
                    known.insert((a, b), result);
                    result
                });
                Some(self.types.intern(Shape::Function(parameters, result)))
            }
            _ => None,
        }
    }

    fn union(&self, mut members: Vec<Type>) -> Type {
        if let [only] = members[..] {
            return only;
        }
        members.sort_unstable();
        self.types.intern(Shape::Union(members.into()))
    }

    /// The lowest class that all of `members` descend from, or else `Object`.
    fn class_above(&self, members: &[Type]) -> Type {
        let classes = members.iter().map(|&member| self.types.as_class(member));
        let common = classes.reduce(|a, b| self.declarations.common_ancestor(a?, b?)).flatten();
        common.map_or(Type::OBJECT, |class| self.types.class(class))
    }

    /// The lowest common ancestor of a union's members; any other type itself.
    ///
    /// Functions and vectors have no hierarchy to climb, so a union of only those stays one, and
    /// its values can still be called or indexed.
    pub fn ancestor(&self, ty: Type) -> Type {
        let Shape::Union(members) = self.types.shape(ty) else { return ty };
        if self.types.is_function(ty) || self.types.is_vector(ty) {
            ty
        } else {
            self.class_above(&members)
        }
    }

    /// The ancestor of `ty`, unless that is `Object`, which would hide the methods that its
    /// members have in common.
    pub fn useful_ancestor(&self, ty: Type) -> Type {
        let has_primitive = self.types.members(ty).any(Type::is_primitive);
        Some(self.ancestor(ty))
            .filter(|&above| above != Type::OBJECT || has_primitive)
            .unwrap_or(ty)
    }

    /// `ty` with the vectors among its members replaced by one vector of their items' ancestor.
    ///
    /// Vectors are invariant, so this is no supertype of `ty`. It is what `ty` comes to if its
    /// vectors are one vector, seen before and after the type of its items grew.
    pub fn merge_vectors(&self, ty: Type) -> Type {
        let Shape::Union(members) = self.types.shape(ty) else { return ty };
        let elements = members.iter().filter_map(|&member| self.types.as_vector(member));
        if elements.clone().count() < 2 {
            return ty;
        }
        let element = elements.fold(Type::NEVER, |joined, element| self.join(joined, element));
        self.with_one_vector(ty, self.useful_ancestor(self.merge_vectors(element)))
    }

    /// `ty` with the vectors among its members, of which it has some, replaced by `element[]`.
    pub fn with_one_vector(&self, ty: Type, element: Type) -> Type {
        let others = self.types.members(ty).filter(|&member| !self.types.is_vector(member));
        self.union(others.chain([self.types.vector(element)]).collect())
    }

    /// Whether one value could belong to both types, as far as their declarations tell.
    pub fn may_overlap(&self, first: Type, second: Type) -> bool {
        let (first, second) = (self.ancestor(first), self.ancestor(second));
        let is_wide = |ty: Type| match self.types.shape(ty) {
            Shape::Never | Shape::Invalid | Shape::Object => true,
            Shape::Protocol(id) => self.declarations.protocols[id].methods.is_empty(),
            _ => false,
        };
        let is_nominal = |ty| self.types.as_class(ty).is_some();
        let is_incomplete = |ty| {
            self.types.as_class(ty).is_some_and(|id| self.declarations.classes[id].is_incomplete)
        };
        if first == second || is_wide(first) || is_wide(second) {
            true
        } else if first.is_primitive() || second.is_primitive() {
            false
        } else if [first, second]
            .iter()
            .all(|&ty| is_nominal(ty) || self.types.as_vector(ty).is_some())
        {
            self.absorb(first, second, &mut Joins::default()).is_some()
                || is_incomplete(first)
                || is_incomplete(second)
        } else {
            true
        }
    }
}
