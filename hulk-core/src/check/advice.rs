//! Finds what was most likely meant where a value fails its use, and what would mend it.

use super::{Explainer, Found, Obligation, Usage, Use};
use crate::diagnostic::{Problem, Proposal, semantic};
use crate::limits::ERRORS_SHOWN;
use crate::resolve::{Access, ExprKind, VECTOR_SIZE};
use crate::syntax::ast::Name;
use crate::types::{Callable, ClassId, ExprId, Fit, Shape, Type};

pub(super) const STRINGS_ARE_WHOLE: &str = "A string can only be joined ('@') and compared ('=='). \
    To count, index or walk letters, keep them in a vector: [\"h\", \"i\"]";
pub(super) const VECTOR_NOT_ITERABLE: &str =
    "An iterable can only be walked. A vector ('T[]') has a size and can be indexed.";
pub(super) const WHAT_FOR_WALKS: &str = "An iterable has 'next(): Boolean' and 'current()', \
    or an 'iter()' that returns such an object.";

impl Explainer<'_> {
    /// Whether the error will be shown. A search through the program costs too much for the rest.
    fn is_worth_a_search(&self) -> bool {
        self.explained <= ERRORS_SHOWN
    }

    pub(super) fn no_method(&self, name: &Name, Found { ty, name: found }: &Found) -> Problem {
        let (model, class) = (self.model, self.model.types.as_class(*ty));
        let problem = match model.types.shape(*ty) {
            Shape::Protocol(_) => {
                semantic!(name.span, "Protocol '{found}' has no method '{name}'.")
            }
            _ => semantic!(name.span, "Type '{found}' has no method '{name}'."),
        };
        let advice = match name.text.as_str() {
            _ if found == "String" => STRINGS_ARE_WHOLE,
            "length" | "len" | "count" if found.ends_with("[]") => {
                return problem.with_fix(Proposal::respell(name.span, "size"));
            }
            "push" | "append" | "add" | "insert" | "pop" | "remove" if found.ends_with("[]") => {
                "A vector's size is fixed. Make a new one, with a generator or 'new'."
            }
            "size" if found.ends_with('*') => VECTOR_NOT_ITERABLE,
            text if class.is_some_and(|class| model.attribute(class, text).is_some()) => {
                &format!("'{name}' is an attribute, and only its own type's methods can use it.")
            }
            _ if !self.is_worth_a_search() => return problem,
            text => &match self.heirs_with(*ty, text)[..] {
                [] => return problem.with_suggestion(text, self.relations.method_names(*ty)),
                [it] => {
                    format!("'{it}' has it. If the value is one, write '(… as {it}).{name}(…)'.")
                }
                _ => format!(
                    "Several types have it. Declare a protocol with '{name}', \
                     and write that as this value's type."
                ),
            },
        };
        problem.with_hint(advice)
    }

    /// The descendants of `ty` that are the first of their line with a method called `name`.
    fn heirs_with(&self, ty: Type, name: &str) -> Vec<&Name> {
        let (model, types) = (self.model, &self.model.types);
        let is_heir =
            |id| types.as_class(ty).map_or(ty == Type::OBJECT, |it| model.descends(id, it));
        let firsts = model.methods_named(name).filter(|(_, it)| it.overrides.is_none());
        let classes = firsts.filter_map(|(_, method)| method.role.class());
        classes.filter(|&id| is_heir(id)).map(|id| model.class_name(id)).collect()
    }

    /// The error for `object.name`. There is no `found` if nothing reaches the object.
    pub(super) fn no_attribute(&self, it: &Access, usage: Usage, found: Option<&Found>) -> Problem {
        let (model, name) = (self.model, &it.name);
        let Some(Found { ty, name: found }) = found else {
            let mut owners =
                model.classes.iter().filter(|it| it.1.attributes.contains_key(&name.text));
            let private = owners.next().and_then(|(class, _)| self.private(class, name, usage));
            return private.unwrap_or(semantic!(name.span, "No type has an attribute '{name}'."));
        };
        let class = model.types.as_class(*ty);
        if let Some(problem) = class.and_then(|class| self.private(class, name, usage)) {
            return problem;
        }
        let is_size = ["length", "len", "count"].contains(&&*name.text) && found.ends_with("[]");
        let problem = semantic!(name.span, "Type '{found}' has no attribute '{name}'.")
            .or_hint((found == "String").then_some(STRINGS_ARE_WHOLE))
            .or_hint(is_size.then(|| Proposal::advise(name.span, "size()", VECTOR_SIZE)));
        if self.relations.method(*ty, &name.text).is_some() {
            let advice = format!("'{name}' is a method. Write '{name}(…)' to call it.");
            return problem.with_fix(Proposal::advise(name.span.after(), "()", advice));
        }
        let Some(class) = class.filter(|_| it.attribute.is_none()) else { return problem };
        if model.has_parameter(class, &name.text) {
            let reason = format!("'{name}' is only a parameter of '{}'.", model.class_name(class));
            return problem
                .with_hint(format!("{reason} Keep it in an attribute: {name} = {name};"));
        }
        let names = model.classes[class].attributes.keys().filter(|_| self.is_worth_a_search());
        problem.with_suggestion(&name.text, names.map(|name| name.as_str()))
    }

    /// The error for using the attribute `name` of `class` from outside, if it has one.
    fn private(&self, class: ClassId, name: &Name, usage: Usage) -> Option<Problem> {
        let (model, attribute) = (self.model, self.model.attribute(class, &name.text)?);
        let owner = &model.routines[model.variables[attribute].routine].name;
        let problem = semantic!(name.span, "Attribute '{name}' is private to type '{owner}'.")
            .with_label(model.variables[attribute].name.span, "declared here");
        let (verb, method) = match usage {
            Usage::Read if model.has_nullary(class, &name.text) => {
                let way =
                    format!("Its type has a method of that name. Write '{name}()' to call it.");
                return Some(problem.with_fix(Proposal::advise(name.span.after(), "()", way)));
            }
            Usage::Read => ("returns", format!("{name}() => self.{name};")),
            Usage::Assigned => ("changes", format!("set_{name}(value) => self.{name} := value;")),
        };
        Some(problem.with_hint(format!("Give '{owner}' a method that {verb} it: {method}")))
    }

    /// The annotation with which a place that took its type from its first value would hold
    /// `found` too, where both are objects.
    pub fn annotation_advice(&self, obligation: Obligation, found: Type) -> Option<String> {
        let (model, held) = (self.model, obligation.wanted);
        model.types.as_class(held).and(model.types.as_class(found))?;
        let both = self.relations.join(&[held, found]);
        let (place, ty) = match obligation.usage {
            Use::Assignment(target) => (target, both),
            Use::Item(Some(vector)) => (vector, model.types.vector(both)),
            _ => return None,
        };
        let is_made_here = |expr| !model.items(expr).is_empty();
        // A vector's type is settled where it is made, whatever names it later.
        let way = if model.initializer_of(place).is_some_and(|it| ty == both || is_made_here(it)) {
            &format!("declare it with a wider type: {}", model.variables[model.place(place)?].name)
        } else {
            is_made_here(place).then_some("make it with a wider type first: let items")?
        };
        Some(format!("To hold both, {way}: {} = …", model.name(ty)))
    }

    /// Why `found` does not conform to `ty`, where that is not plain from their names.
    pub(super) fn misfit(&self, operand: ExprId, ty: Type, found: &Found) -> Option<String> {
        let (model, name, wanted) = (self.model, &found.name, self.model.name(ty));
        let fits = |found, wanted| self.relations.fit(found, wanted) == Fit::Yes;
        // A block is made right after its last item.
        let next = model.exprs.ids_from(operand).nth(1).map(|id| model.kind(id));
        let is_in_braces = matches!(next, Some(ExprKind::Block(items)) if **items == [operand]);
        let downcast = format!("If the value is always '{wanted}', say so with 'as {wanted}'.");
        match (model.types.shape(found.ty), model.types.shape(ty)) {
            (_, Shape::Vector(item)) if item == found.ty && is_in_braces => {
                Some("Braces around one item make a block. Write a vector with '[' and ']'.".into())
            }
            (Shape::Vector(own), Shape::Vector(it) | Shape::Iterable(it)) if fits(it, own) => {
                let it = model.name(it);
                Some(format!("If its items are all '{it}', declare it as '{it}[]' from the start."))
            }
            (Shape::Vector(own), Shape::Vector(item)) if fits(own, item) => Some(format!(
                "As '{wanted}' it could be given items that '{name}' cannot hold. \
                 Declare it as '{wanted}' from the start."
            )),
            (Shape::Simple(Type::OBJECT), _) => Some(downcast),
            (Shape::Class(_), Shape::Class(_)) => fits(ty, found.ty).then_some(downcast),
            (Shape::Class(_) | Shape::Protocol(_), Shape::Iterable(it)) => {
                self.misfit_items(found, it)
            }
            (_, Shape::Protocol(_)) | (Shape::Class(_), Shape::Function(..)) => {
                let mut names = self.relations.method_names(ty).into_iter();
                names.find_map(|name| self.misfit_method(found, ty, name))
            }
            _ => None,
        }
    }

    fn misfit_items(&self, Found { ty, name }: &Found, wanted: Type) -> Option<String> {
        Some(match self.relations.element(*ty) {
            Some(Type::OPEN) => return None,
            Some(own) if self.relations.fit(own, wanted) == Fit::Yes => {
                format!("'{name}' has a 'next' or a 'current' that does not agree with its 'iter'.")
            }
            Some(own) => format!("The items of '{name}' are '{}'.", self.model.name(own)),
            None => WHAT_FOR_WALKS.into(),
        })
    }

    fn misfit_method(&self, found: &Found, wanted: Type, name: &str) -> Option<String> {
        let (model, required) = (self.model, self.relations.method(wanted, name)?);
        let show = |Callable { inputs, result, .. }: &Callable| {
            let inputs = inputs.iter().map(|input| model.name(input.bound.unwrap_or(Type::OPEN)));
            format!("'{name}({}): {}'", Vec::from_iter(inputs).join(", "), model.name(*result))
        };
        let (wanted, needed, own) = (model.name(wanted), show(&required), &found.name);
        match self.relations.method(found.ty, name) {
            Some(offered) if self.relations.can_replace(&offered, &required) => None,
            Some(it) => Some(format!("'{wanted}' needs {needed}, but '{own}' has {}.", show(&it))),
            None => Some(format!("'{wanted}' needs a method {needed}, which '{own}' lacks.")),
        }
    }
}
