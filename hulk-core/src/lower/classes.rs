//! The classes of the IR: their fields and constructors.

use super::plan::GroupId;
use super::{Lowering, Writer, after};
use crate::infer::Kind;
use crate::ir::{self, ClassKind, Constant, Expr};
use crate::resolve::tree::BodyId;
use crate::types::declarations::{AttributeId, ClassId, Implementation};

/// The fields of a range: its two bounds and its count of turns.
const RANGE_FIELDS: usize = 3;

/// Where the fields are that a class adds to its parent's.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    first: usize,
    /// How many fields its objects have. If it has a cursor, the iterator behind that is the last.
    pub size: usize,
}

impl Lowering<'_> {
    pub(super) fn layout(&mut self, id: ClassId) -> Layout {
        if let Some(&layout) = self.lowered.layouts.get(&id) {
            return layout;
        }
        let class = &self.model.declarations.classes[id];
        let first = class.parent.map_or(0, |parent| self.layout(parent).size);
        let size = match class.constructor {
            Implementation::Range => RANGE_FIELDS,
            _ => first + class.members.fields.len() + usize::from(class.cursor.is_some()),
        };
        self.lowered.layouts.insert(id, Layout { first, size });
        Layout { first, size }
    }

    pub(super) fn field(&mut self, attribute: AttributeId) -> usize {
        let attribute = &self.model.declarations.attributes[attribute];
        self.layout(attribute.class).first + attribute.position
    }

    /// The class that serves `group`.
    pub(super) fn class(&mut self, group: GroupId) -> ir::ClassId {
        *self.lowered.classes.entry(group).or_insert_with(|| {
            let (model, sample) = (self.model, self.plan.samples[group]);
            let name = || model.name(self.solution.exact_type(sample)).into();
            let (name, kind) = match self.solution.kind(sample) {
                Kind::Object(id) => {
                    (model.declarations.classes[id].name.text.clone(), ClassKind::Object)
                }
                Kind::Plain => (name(), ClassKind::Object),
                Kind::Cursor(_) => ("Iterator".into(), ClassKind::Object),
                Kind::Vector(_) => (name(), ClassKind::Vector),
                Kind::Closure(..) | Kind::Function(_) => (name(), ClassKind::Function),
            };
            self.program.classes.push(ir::Class { name, kind })
        })
    }
}

impl Writer<'_, '_> {
    /// The code of `new`: each class computes its parent's arguments, then the initialisers run
    /// from the first ancestor down.
    pub(super) fn constructor(&mut self, class: ClassId, own: BodyId) -> Expr {
        let (model, classes) = (self.model, &self.model.declarations.classes);
        let root_of = |body: BodyId| model.code.bodies[body].root.expect("a class has code");
        let site = self.site(classes[class].name.span);
        let (mut statements, mut fields, mut levels) = (Vec::new(), Vec::new(), vec![(class, own)]);
        while let Some(&(child, body)) = levels.last()
            && let Some(parent) = classes[child].parent
        {
            let (call, parameters) =
                (model.initializers(body).0, &model.code.bodies[body].parameters);
            let arguments = match call {
                Some(call) => self.expressions(model.arguments(call)),
                None => parameters.iter().map(|&variable| self.variable(variable)).collect(),
            };
            let Some(above) = classes[parent].constructor.body() else {
                // The arguments of `Range` are its fields.
                fields = arguments;
                fields.push(Expr::Constant(Constant::Number(0.0)));
                break;
            };
            let Some(version) = self.callee(call.unwrap_or(root_of(body))) else {
                return after(statements, self.never(arguments, site));
            };
            self.adopt(version);
            for (&variable, value) in model.code.bodies[above].parameters.iter().zip(arguments) {
                statements.push(self.definition(variable, value));
            }
            levels.push((parent, above));
        }
        for (id, body) in levels.into_iter().rev() {
            fields.extend(self.expressions(model.initializers(body).1));
            fields.extend(classes[id].cursor.map(|_| Expr::Constant(Constant::Null)));
        }
        after(statements, Expr::New { class: self.made_by(root_of(own)), fields, site })
    }
}
