//! The index of a small program that has an error in it.

use super::{Definition, Index};
use crate::driver::{Checker, Settings};
use crate::options::{Dialect, Options};
use crate::source::SourceMap;
use crate::syntax::{self, Unit};

const PROGRAM: &str = "\
protocol Named { name(): String; }
type Cat(lives) { left = lives - 1; name() => \"cat\"; rest() => self.left; }
type Lion inherits Cat { name() => \"big \" @ base(); }
type Rock { rest() => 0; }
type Tree { rest() => 1; }
function nap(x) => x.rest();
let pet = new Lion(9) in { nap(pet); nap(new Rock()); print(pet.name() @ missing); }";

fn index() -> Index {
    let mut sources = SourceMap::default();
    let file = sources.add("test".into(), PROGRAM.into());
    let program = syntax::parse(file, Dialect::Hulk, Unit::File).program;
    let mut checker = Checker::new(Settings::chosen(&Options::default()), Unit::File);
    assert_eq!(checker.check(program).len(), 1);
    Index::build(&checker.signatures(), &sources)
}

fn offset(text: &str) -> u32 {
    PROGRAM.find(text).expect("the program has this text") as u32
}

/// The definition whose name begins `text`.
fn declared<'i>(index: &'i Index, text: &str) -> &'i Definition {
    let mut definitions = index.definitions.iter().map(|(_, definition)| definition);
    definitions
        .find(|it| it.span.is_some_and(|span| span.start == offset(text)))
        .expect("it is declared")
}

/// The signatures of what the name that begins `text` refers to.
fn targets<'i>(index: &'i Index, text: &str) -> Vec<&'i str> {
    let here = index.references.iter().filter(|(span, _)| span.start == offset(text));
    here.map(|&(_, id)| index.definitions[id].signature.as_str()).collect()
}

#[test]
fn names_lead_to_their_inferred_signatures() {
    let index = index();
    assert_eq!(targets(&index, "lives - 1"), ["lives: Number"]);
    assert_eq!(targets(&index, "left; }"), ["left: Number"]);
    assert_eq!(targets(&index, "Lion(9)"), ["type Lion(lives: Number) inherits Cat"]);
    assert_eq!(targets(&index, "x.rest"), ["x: Lion | Rock"]);
    assert_eq!(targets(&index, "base()"), [""; 0]);
    assert_eq!(declared(&index, "pet =").inferred.as_deref(), Some("Lion"));
    assert_eq!(declared(&index, "x)").inferred, None);
}

#[test]
fn methods_that_must_keep_one_name_are_a_family() {
    let index = index();
    let family = |text| declared(&index, text).family;
    assert_eq!(family("name() => \"big"), family("name(): String"));
    assert_eq!(family("rest() => self"), family("rest() => 0"));
    assert_ne!(family("rest() => self"), family("rest() => 1"));
}

#[test]
fn attributes_follow_a_dot_only_inside_their_type() {
    let index = index();
    let after = |text| {
        let list = index.members.iter().find(|list| list.span.start == offset(text));
        let members = list.expect("there is a dot").members.iter();
        members.map(|&id| index.definitions[id].name.as_str()).collect::<Vec<_>>()
    };
    assert_eq!(after(".left"), ["left", "name", "rest"]);
    assert_eq!(after(".name() @"), ["name", "rest"]);
}
