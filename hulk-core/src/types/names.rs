//! Types and declarations, as messages name them.

use super::{ClassId, Declarations, Role, RoutineId, Shape, Type, VariableId, VariableKind};

/// How many parts of a type are spelt. The rest is left out.
const LONGEST_NAME: usize = 100;

impl Declarations {
    /// `routine`, as the subject of a sentence.
    pub fn subject(&self, routine: RoutineId) -> String {
        let name = &self.routines[routine].name;
        match self.routines[routine].role {
            Role::Function => format!("Function '{name}'"),
            Role::Method(_) => format!("Method '{name}'"),
            Role::Constructor(_) => format!("Type '{name}'"),
            Role::Entry | Role::Lambda(_) | Role::Cursor(_) => "This function".into(),
        }
    }

    /// `variable`, as the subject of a sentence.
    pub fn holder(&self, variable: VariableId) -> String {
        let name = &self.variables[variable].name;
        match self.variables[variable].kind {
            VariableKind::Attribute(_) => format!("Attribute '{name}'"),
            _ => format!("Variable '{name}'"),
        }
    }

    /// Whether its name stands for `class`. A program with its own `Range` still gets the
    /// predeclared one from `range`.
    pub fn is_named(&self, class: ClassId) -> bool {
        self.class_names.get(&self.class_name(class).text) == Some(&class)
    }

    /// `ty`, as users write it. A part that has no type to write is an ellipsis.
    pub fn name(&self, ty: Type) -> String {
        self.spell(ty, Binding::Union, &mut { LONGEST_NAME })
    }

    /// `ty`, in parentheses if it binds more loosely than its `place` needs.
    fn spell(&self, ty: Type, place: Binding, budget: &mut usize) -> String {
        let Some(left) = budget.checked_sub(1) else { return "…".into() };
        *budget = left;
        let mut part = |ty: &Type, place| self.spell(*ty, place, budget);
        let mut list = |types: &[Type], place| {
            Vec::from_iter(types.iter().take(2 * LONGEST_NAME).map(|ty| part(ty, place)))
        };
        let (binding, name) = match self.types.shape(ty) {
            Shape::Simple(Type::OBJECT) => return "Object".into(),
            Shape::Simple(Type::NUMBER) => return "Number".into(),
            Shape::Simple(Type::BOOLEAN) => return "Boolean".into(),
            Shape::Simple(Type::STRING) => return "String".into(),
            Shape::Simple(Type::ANY) => return "Any".into(),
            Shape::Simple(_) => return "…".into(),
            Shape::Class(id) | Shape::Protocol(id) => {
                let is_hidden = self.class_name(id).is_predeclared() && !self.is_named(id);
                return format!(
                    "{}{}",
                    if is_hidden { "builtin " } else { "" },
                    self.class_name(id)
                );
            }
            Shape::Vector(Type::NEVER) => return "[]".into(),
            Shape::Vector(element) => return part(&element, Binding::Whole) + "[]",
            Shape::Iterable(element) => return part(&element, Binding::Whole) + "*",
            Shape::Function(parameters, result) => {
                let parameters = list(&parameters, Binding::Union).join(", ");
                (Binding::Arrow, format!("({parameters}) -> {}", part(&result, Binding::Arrow)))
            }
            Shape::Union(members) => (Binding::Union, list(&members, Binding::Whole).join(" | ")),
        };
        if binding < place { format!("({name})") } else { name }
    }
}

/// How tightly the text of a type holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Arrow,
    Whole,
}
