//! The passes that shrink functions, types and protocols.

use super::edit::{Edit, with_semicolon};
use super::expressions::spans;
use super::rename::rename;
use super::specimen::Specimen;
use crate::generate::parts::Part;
use crate::source::Span;
use crate::syntax::ast::{
    ExprKind, Function, Item, Member, Name, Parameter, Program, TypeDeclaration,
};

/// Cuts out all the declarations that are out of use, which may well name one another; or just one.
pub fn drop_declarations(program: &Specimen) -> Vec<Edit> {
    let declarations = program.tree().items.iter().filter(|item| item.name().is_some());
    let declarations: Vec<_> = declarations.collect();
    let is_used_by = |user: Span, item: &Item| {
        item.name().is_some_and(|name| words(program.slice(user)).any(|word| word == name.text))
    };
    // What the main expression reaches, through any number of declarations.
    let mut reached = vec![program.main()];
    let mut unreached = declarations.clone();
    while let Some(user) = reached.pop() {
        reached.extend(unreached.extract_if(.., |item| is_used_by(user, item)).map(Item::span));
    }
    let cut = |item: &&Item| cut(program, item.span());
    [unreached.iter().map(cut).collect()].into_iter().chain(declarations.iter().map(cut)).collect()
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
                Member::Attribute(it) => (&it.name, it.name.span.to(it.value.span)),
                Member::Method(method) => (&method.name, method.span),
            })),
            Item::Protocol(protocol) => {
                members.extend(protocol.methods.iter().map(|method| (&method.name, method.span)));
            }
            _ => continue,
        }
        clauses.extend(parent_clause(program, item).map(Edit::delete));
    }
    let namesakes = members.iter().map(|(name, _)| {
        let alike = members.iter().filter(|(other, _)| other.text == name.text);
        alike.map(|(_, span)| cut(program, *span)).collect()
    });
    namesakes.chain(members.iter().map(|(_, span)| cut(program, *span))).chain(clauses).collect()
}

/// The `inherits …` of a type, or the `extends …` of a protocol.
fn parent_clause(program: &Specimen, item: &Item) -> Option<Span> {
    let (parent, keyword) = match item {
        Item::Type(class) => (&class.parent.as_ref()?.name, "inherits"),
        Item::Protocol(protocol) => (protocol.parents.first()?, "extends"),
        _ => return None,
    };
    let start = program.text()[..parent.span.start as usize].rfind(keyword)?;
    let end = start + program.text()[start..].find('{')?;
    Some(Span::new(start as u32, end as u32))
}

/// Cuts out one parameter of a function, method or type, with its argument in every call.
pub fn drop_parameters(program: &Specimen) -> Vec<Edit> {
    let (parameters, arguments) = (parameter_lists(program.tree()), argument_lists(program.tree()));
    let mut edits = Vec::new();
    for (name, list) in &parameters {
        for index in 0..list.len() {
            let lists = parameters.iter().chain(&arguments);
            let lists = lists.filter(|(other, list)| other == name && index < list.len());
            edits.push(lists.map(|(_, list)| Edit::delete_items(list, index..index + 1)).collect());
        }
    }
    edits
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

fn classes(program: &Program) -> impl Iterator<Item = &TypeDeclaration> {
    program
        .items
        .iter()
        .filter_map(|item| if let Item::Type(class) = item { Some(class) } else { None })
}

fn methods(class: &TypeDeclaration) -> impl Iterator<Item = &Function> {
    class
        .members
        .iter()
        .filter_map(|member| if let Member::Method(it) = member { Some(it) } else { None })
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
                parent_clause(program, other).map(|it| merge().chain([Edit::delete(it)]).collect()),
            );
        }
    }
    edits
}
