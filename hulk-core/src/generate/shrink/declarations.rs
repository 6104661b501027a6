//! The passes that shrink functions, types and protocols.

use super::expressions::spans;
use super::rename::rename;
use super::specimen::Specimen;
use crate::generate::edit::{Edit, member_span, parent_clause, with_semicolon};
use crate::generate::outline::{classes, methods};
use crate::generate::parts::Part;
use crate::source::Span;
use crate::syntax::ast::{
    ExprKind, Function, Item, Member, Name, Parameter, Program, TypeDeclaration,
};

/// Cuts out all the declarations that are out of use, or just one declaration.
pub fn drop_declarations(program: &Specimen) -> Vec<Edit> {
    let each = declarations(program).map(|item| cut(program, item.span()));
    [drop_unreached(program)].into_iter().chain(each).collect()
}

/// Cuts out all that the main expression doesn't reach, through any number of declarations.
pub fn drop_unreached(program: &Specimen) -> Edit {
    let is_used_by = |user: Span, item: &Item| {
        item.name().is_some_and(|name| words(program.slice(user)).any(|word| word == name.text))
    };
    let mut reached = vec![program.main()];
    let mut unreached: Vec<_> = declarations(program).collect();
    while let Some(user) = reached.pop() {
        reached.extend(unreached.extract_if(.., |item| is_used_by(user, item)).map(Item::span));
    }
    unreached.iter().map(|item| cut(program, item.span())).collect()
}

fn declarations(program: &Specimen) -> impl Iterator<Item = &Item> {
    program.tree().items.iter().filter(|item| item.name().is_some())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric())
}

fn cut(program: &Specimen, span: Span) -> Edit {
    Edit::delete(with_semicolon(span, program.text()))
}

/// Cuts out an attribute, a method, every method of one name, or an `inherits` or `extends`.
pub fn drop_members(program: &Specimen) -> Vec<Edit> {
    let (mut members, mut clauses) = (Vec::<(&Name, Span)>::new(), Vec::new());
    for item in &program.tree().items {
        match item {
            Item::Type(class) => members.extend(class.members.iter().map(|member| match member {
                Member::Attribute(it) => (&it.name, member_span(member)),
                Member::Method(method) => (&method.name, method.span),
            })),
            Item::Protocol(protocol) => {
                members.extend(protocol.methods.iter().map(|method| (&method.name, method.span)));
            }
            _ => continue,
        }
        clauses.extend(parent_clause(program.text(), item).map(Edit::delete));
    }
    let namesakes = members.iter().map(|(name, _)| {
        let alike = members.iter().filter(|(other, _)| other.text == name.text);
        alike.map(|(_, span)| cut(program, *span)).collect()
    });
    namesakes.chain(members.iter().map(|(_, span)| cut(program, *span))).chain(clauses).collect()
}

/// Cuts out one parameter of a function, method or type, with its argument in every call.
pub fn drop_parameters(program: &Specimen) -> Vec<Edit> {
    let (parameters, arguments) = (parameter_lists(program.tree()), argument_lists(program.tree()));
    let mut edits = Vec::new();
    for (name, list) in &parameters {
        for index in 0..list.len() {
            let lists = parameters.iter().chain(&arguments);
            let lists = lists.filter(|(other, list)| other == name && index < list.len());
            edits.push(lists.map(|(_, list)| drop_item(program, list, index)).collect());
        }
    }
    edits
}

/// Cuts an item out of `list`. A type's head has no empty lists, so there the parentheses go too.
fn drop_item(program: &Specimen, list: &[Span], index: usize) -> Edit {
    let (start, end) = (list[index].start as usize, list[index].end as usize);
    let is_in_head = |class: &TypeDeclaration| {
        let before = program.text().get(class.span.start as usize..start);
        before.is_some_and(|before| !before.contains('{'))
    };
    let is_alone = program.text()[..start].ends_with('(') && program.text()[end..].starts_with(')');
    if is_alone && classes(program.tree()).any(is_in_head) {
        return Edit::delete(Span::new(start as u32 - 1, end as u32 + 1));
    }
    Edit::delete_items(list, index..index + 1)
}

/// A list of parameters or arguments, under the name of what takes them.
type List<'a> = (&'a str, Vec<Span>);

fn parameter_lists(program: &Program) -> Vec<List<'_>> {
    fn list<'a>(name: &'a Name, parameters: impl IntoIterator<Item = &'a Parameter>) -> List<'a> {
        let span = |it: &Parameter| {
            it.annotation.as_ref().map_or(it.name.span, |ty| it.name.span.to(ty.span))
        };
        (&name.text, parameters.into_iter().map(span).collect())
    }
    let mut lists = Vec::new();
    for item in &program.items {
        match item {
            Item::Function(function) => {
                lists.push(list(&function.name, &function.signature.parameters))
            }
            Item::Macro(it) => {
                lists.push(list(&it.name, it.parameters.iter().map(|(_, each)| each)))
            }
            Item::Protocol(protocol) => {
                lists.extend(
                    protocol.methods.iter().map(|it| list(&it.name, &it.signature.parameters)),
                );
            }
            Item::Type(class) => {
                lists.push(list(&class.name, class.parameters.iter().flatten()));
                lists.extend(methods(class).map(|it| list(&it.name, &it.signature.parameters)));
            }
            Item::Expr(_) => {}
        }
    }
    lists
}

fn argument_lists(program: &Program) -> Vec<List<'_>> {
    let mut lists = Vec::new();
    for class in classes(program) {
        if let Some(parent) = &class.parent {
            let arguments = spans(parent.arguments.as_deref().unwrap_or_default());
            lists.push((constructor_of(program, &parent.name.text), arguments));
        }
    }
    for part in Part::all(program) {
        match &part.expr.kind {
            ExprKind::New { name, arguments } => {
                lists.push((constructor_of(program, &name.text), spans(arguments)));
            }
            ExprKind::Call { callee, arguments } => {
                if let ExprKind::Name(name) | ExprKind::Member { name, .. } = &callee.kind {
                    lists.push((callee_of(program, name), spans(arguments)));
                }
            }
            _ => {}
        }
    }
    lists
}

/// The type whose parameters `class` takes: its own, or else an ancestor's.
fn constructor_of<'a>(program: &'a Program, class: &'a str) -> &'a str {
    let heir = classes(program).find(|it| it.name.text == class && it.parameters.is_none());
    let parent = heir.and_then(|heir| heir.parent.as_ref());
    parent.map_or(class, |parent| constructor_of(program, &parent.name.text))
}

/// The name of what `name` calls: for `base`, that of the method around it.
fn callee_of<'a>(program: &'a Program, name: &'a Name) -> &'a str {
    let surrounds =
        |method: &&Function| (method.span.start..method.span.end).contains(&name.span.start);
    let method = classes(program).flat_map(methods).find(surrounds);
    method.filter(|_| name.text == "base").map_or(&name.text, |method| &method.name.text)
}

/// Cuts out a type or protocol, and names another wherever it was named.
pub fn merge_types(program: &Specimen) -> Vec<Edit> {
    let types = program
        .tree()
        .items
        .iter()
        .filter(|item| matches!(item, Item::Type(_) | Item::Protocol(_)));
    let types: Vec<_> = types.filter_map(|item| Some((item.name()?.text.as_str(), item))).collect();
    let mut edits = Vec::new();
    for (gone, item) in &types {
        for (kept, other) in types.iter().filter(|(kept, _)| kept != gone) {
            let merge = || {
                let renamed = rename(program, |word| (word == *gone).then(|| kept.to_string()));
                [cut(program, item.span()), renamed].into_iter()
            };
            edits.push(merge().collect());
            // A type that takes its parent's place can't go on inheriting from it.
            edits.extend(
                parent_clause(program.text(), other)
                    .map(|it| merge().chain([Edit::delete(it)]).collect()),
            );
        }
    }
    edits
}
