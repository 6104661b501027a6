//! What an editor needs to know of a checked file: what is defined, and where each thing is used.
//!
//! [`Index::build`] makes it on request from what checking leaves behind,
//! so a run pays nothing for it. It is filled as far as the text allows when there are errors.
//! Text that a macro copied is indexed at its place in the macro. What takes no types to
//! know (scopes, `self`, the macros themselves) is left to [`walk`](super::walk).

mod definitions;
mod families;
mod references;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::driver::Signatures;
use crate::id::{Table, define_id};
use crate::resolve::Model;
use crate::source::{SourceMap, Span};
use crate::types::{ClassId, Relations, RoutineId, VariableId};

define_id! {
    /// Something that has a name.
    DefinitionId
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    /// A global function.
    Function,
    /// A macro.
    Macro,
    /// A type, declared or builtin.
    Type,
    /// A protocol.
    Protocol,
    /// A method of a type, a protocol, a vector or a function value.
    Method,
    /// An attribute of a type.
    Attribute,
    /// A parameter of anything.
    Parameter,
    /// What `let`, `for`, a generator, a vector's initialiser or a pattern binds.
    Variable,
    /// One method's `self`.
    Receiver,
    /// `PI` or `E`
    Constant,
}

/// Something that has a name.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: SmolStr,
    pub kind: DefinitionKind,
    /// Its name where it is declared; `None` for `self` and for what is predeclared.
    pub span: Option<Span>,
    /// Its declaration with every type filled in: `function f(x: Number): String`, `x: Number`.
    pub signature: String,
    /// Its type, or a function's or method's result, if inference found exactly one.
    pub inferred: Option<String>,
    /// The type or protocol that it is a member of.
    pub container: Option<DefinitionId>,
    /// The first of the members that must keep one name with it: overrides, the protocol methods
    /// that they conform to, and those that one use may reach. Anything else is its own family.
    /// A builtin comes before anything that is declared.
    pub family: DefinitionId,
}

/// What may follow the `.` of one `object.name`.
#[derive(Clone, Debug)]
pub struct Members {
    /// From the end of the object to the end of the name.
    pub span: Span,
    /// The methods of the object's type, and the attributes that are visible here.
    pub members: Rc<[DefinitionId]>,
}

/// The definitions of a file, and their uses. Each list of spans is in the order of the text.
#[derive(Debug, Default)]
pub struct Index {
    /// Everything that has a name, the builtins included.
    pub definitions: Table<DefinitionId, Definition>,
    /// Each name that stands for a definition, declarations aside. A call that may reach several
    /// methods is listed for each.
    pub references: Vec<(Span, DefinitionId)>,
    /// What may follow each `.`.
    pub members: Vec<Members>,
}

/// What the checker calls something that has a definition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entity {
    Routine(RoutineId),
    Class(ClassId),
    Variable(VariableId),
    /// A constant, or a method of vectors or of function values.
    Builtin(&'static str),
}

struct Builder<'a> {
    model: &'a Model,
    relations: Relations<'a>,
    signatures: &'a Signatures<'a>,
    sources: &'a SourceMap,
    ids: FxHashMap<Entity, DefinitionId>,
    index: Index,
}

impl Index {
    /// The definitions and references of a file that has been checked, errors or no.
    pub fn build(signatures: &Signatures, sources: &SourceMap) -> Self {
        let solution = signatures.describer.solution;
        let mut builder = Builder {
            model: solution.model,
            relations: solution.relations(),
            signatures,
            sources,
            ids: FxHashMap::default(),
            index: Self::default(),
        };
        builder.define_all();
        builder.refer_to_all();
        builder.index.references.sort_by_key(|&(span, definition)| (span.start, definition));
        builder.index.references.dedup();
        builder.find_families();

        let mut index = builder.index;
        index.members.sort_by_key(|members| members.span.start);
        index
    }
}

/// `span`, whichever expansion of a macro it was copied by.
fn as_written(span: Span) -> Span {
    Span::new(span.start, span.end)
}
