//! Whether the values of one type can stand where another is wanted, and where several meet.

use rustc_hash::FxHashMap;

use super::{Callable, Input, Relations, Shape, Type};
use crate::id::distinct;

/// Whether one type conforms to another. A whole fits as well as its worst part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    /// It depends on what something open holds.
    Maybe,
    Yes,
}

impl From<bool> for Fit {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl Relations<'_> {
    /// Whether `found` conforms to `wanted`.
    pub fn fit(self, found: Type, wanted: Type) -> Fit {
        Question { relations: self, asked: FxHashMap::default() }.fit(found, wanted)
    }

    /// Whether `found` conforms to `wanted`, or may.
    pub fn allows(self, found: Type, wanted: Type) -> bool {
        self.fit(found, wanted) != Fit::No
    }

    /// Whether `offered` can stand in for `required`, or may.
    pub fn can_replace(self, offered: &Callable, required: &Callable) -> bool {
        let mut question = Question { relations: self, asked: FxHashMap::default() };
        question.replaces(offered, required) != Fit::No
    }

    /// The lowest common ancestor of `types`. A structural type among them counts as an ancestor
    /// of those that conform to it.
    ///
    /// Vectors and functions have no hierarchy to climb. Where only those meet the result is open,
    /// so that it can still be indexed or called.
    pub fn join(self, types: &[Type]) -> Type {
        let known = distinct(types.iter().copied().filter(|ty| !ty.is_unknown()));
        match known[..] {
            [] => return types.iter().copied().max().unwrap_or(Type::NEVER),
            [only] => return only,
            _ if known.contains(&Type::OPEN) => return Type::OPEN,
            _ => {}
        }
        let classes = known.iter().map(|&ty| self.types.as_class(ty));
        let ancestor = classes.reduce(|a, b| self.declarations.common_ancestor(a?, b?));
        if let Some(Some(class)) = ancestor {
            return self.declarations.classes[class].ty;
        }
        let structural = known.iter().copied().filter(|&ty| self.types.is_structural(ty));
        let widest = structural.reduce(|a, b| if self.fit(b, a) == Fit::Yes { a } else { b });
        let fit = widest.and_then(|widest| known.iter().map(|&ty| self.fit(ty, widest)).min());
        let are_alike = known.iter().all(|&ty| self.types.as_vector(ty).is_some())
            || known.iter().all(|&ty| self.types.is_function(ty));
        match widest {
            Some(widest) if fit == Some(Fit::Yes) => widest,
            _ if are_alike || fit == Some(Fit::Maybe) => Type::OPEN,
            _ => Type::OBJECT,
        }
    }

    /// Whether one value could belong to both types, as far as their declarations tell.
    pub fn may_overlap(self, first: Type, second: Type) -> bool {
        let is_nominal = |ty| matches!(self.types.shape(ty), Shape::Class(_) | Shape::Vector(_));
        let are_nominal = [first, second].iter().all(|&ty| is_nominal(ty) && !self.is_opaque(ty));
        let must_be_related = first.is_primitive() || second.is_primitive() || are_nominal;
        !must_be_related || self.allows(first, second) || self.allows(second, first)
    }
}

/// One question of conformance, with those that it leads to.
struct Question<'a> {
    relations: Relations<'a>,
    /// The structural pairs met so far. Taking one to hold while it is being looked at ends a
    /// recursive protocol. If it turns out not to, the whole question fails with it.
    asked: FxHashMap<(Type, Type), Fit>,
}

impl Question<'_> {
    fn fit(&mut self, found: Type, wanted: Type) -> Fit {
        if found == wanted || found.is_unknown() || matches!(wanted, Type::OBJECT | Type::INVALID) {
            return Fit::Yes;
        }
        let Relations { declarations, types, .. } = self.relations;
        match (types.shape(found), types.shape(wanted)) {
            _ if found == Type::OPEN || wanted == Type::OPEN => Fit::Maybe,
            _ if self.relations.is_opaque(found) => (!wanted.is_primitive()).into(),
            (Shape::Class(own), Shape::Class(other)) => declarations.descends(own, other).into(),
            // A vector whose items have no type has no items, and never will.
            (Shape::Vector(Type::NEVER), Shape::Vector(_)) => Fit::Yes,
            (Shape::Vector(Type::OPEN), Shape::Vector(_)) => Fit::Maybe,
            (_, Shape::Protocol(_) | Shape::Iterable(_) | Shape::Function(..)) => {
                if let Some(&known) = self.asked.get(&(found, wanted)) {
                    return known;
                }
                self.asked.insert((found, wanted), Fit::Yes);
                let fit = self.has_structure(found, wanted);
                self.asked.insert((found, wanted), fit);
                fit
            }
            _ => Fit::No,
        }
    }

    fn has_structure(&mut self, found: Type, wanted: Type) -> Fit {
        let relations = self.relations;
        if let Shape::Iterable(element) = relations.types.shape(wanted) {
            return self.yields(found, element);
        }
        let mut fit = Fit::Yes;
        for name in relations.method_names(wanted) {
            let pair = relations.method(found, name).zip(relations.method(wanted, name));
            let Some((offered, required)) = pair else { return Fit::No };
            fit = fit.min(self.replaces(&offered, &required));
            if fit == Fit::No {
                return fit;
            }
        }
        // A value may have two ways to be walked, and `for` need not take the one just compared.
        let element = relations.element(wanted).filter(|element| element.is_closed());
        element.map_or(fit, |element| fit.min(self.yields(found, element)))
    }

    /// Whether `found` conforms to `element*`: whether `for`, and any `next` and `current` that it
    /// has beside its `iter`, give such items.
    fn yields(&mut self, found: Type, element: Type) -> Fit {
        let relations = self.relations;
        let Some(own) = relations.element(found) else { return Fit::No };
        let steps = [("next", Type::BOOLEAN), ("current", element)].into_iter();
        let given = steps.filter_map(|(name, ty)| Some((relations.nullary(found, name)?, ty)));
        given.fold(self.fit(own, element), |fit, (given, ty)| fit.min(self.fit(given, ty)))
    }

    fn replaces(&mut self, offered: &Callable, required: &Callable) -> Fit {
        if offered.inputs.len() != required.inputs.len() {
            return Fit::No;
        }
        let mut fit = self.fit(offered.result, required.result);
        for (&Input { bound, is_fixed, .. }, other) in offered.inputs.iter().zip(&required.inputs) {
            let takes = self.fit(other.bound.unwrap_or(Type::OPEN), bound.unwrap_or(Type::OPEN));
            fit = fit.min(takes).min(if is_fixed { Fit::Yes } else { Fit::Maybe });
        }
        fit
    }
}
