//! What the corpus can't see: the shape of trees, broken ones included, and when a text wants more.

use super::*;

fn parsed(text: &str, unit: Unit) -> Parsed {
    parse(&SourceFile::new("test", text), Dialect::Hulk, unit)
}

/// The tree on one line, with each node's children in parentheses.
fn shape(text: &str) -> String {
    let outline = dump_ast(&parsed(text, Unit::File).program).to_string();
    let (mut shape, mut depth) = (String::new(), 0);
    for line in outline.lines() {
        let label = line.trim_start();
        let indent = (line.len() - label.len()) / 2;
        if indent > depth {
            shape += "(";
        } else if !shape.is_empty() {
            shape += &format!("{}, ", ")".repeat(depth - indent));
        }
        shape += label.trim_start_matches("name ").trim_start_matches("number ");
        depth = indent;
    }
    shape + &")".repeat(depth)
}

#[test]
fn operators_bind_as_the_manual_lists_them() {
    assert_eq!(shape("a := b := c | d & e"), ":=(a, :=(b, |(c, &(d, e))))");
    assert_eq!(shape("a == b < c @ d + e * f"), "==(a, <(b, @(c, +(d, *(e, f)))))");
    assert_eq!(shape("a @ b is T == c"), "==(is T(@(a, b)), c)");
    assert_eq!(shape("a * -b ^ c ^ d as T"), "*(a, as T(negate(^(b, ^(c, d)))))");
    assert_eq!(shape("a - b + c"), "chain(a, -(b), +(c))");
    assert_eq!(shape("1 + if (a) 2 else 3 + 4"), "+(1, if(condition(a), then(2), else(+(3, 4))))");
}

#[test]
fn a_broken_file_keeps_what_encloses_the_mistake() {
    assert_eq!(shape("let p = q in p."), "let(variable p(q), in(member (p)))");
    assert_eq!(shape("function f(x) { g(x."), "function f(x)(block(call(g, member (x))))");
    assert_eq!(
        shape("type T { a = ; m() => self.; n() => 1; }"),
        "type T(attribute a(error), method m()(member (self)), method n()(1))"
    );
    assert_eq!(
        shape("function f() {\n    1;\nfunction g() => 2;"),
        "function f()(block(1)), function g()(2)"
    );
    assert_eq!(shape("let a = 3x in a"), "let(variable a(error), in(a))");
}

#[test]
fn an_entry_wants_more_only_if_it_is_right_so_far() {
    let unfinished = [
        "print(a",
        "1 +",
        "if (a) 1",
        "let a =",
        "let a = 1 in",
        "{ let a = 1;",
        "type T {",
        "/* a",
    ];
    for text in unfinished.into_iter().chain(["function f(x)", "type T", "{\n    1;\n2;", "[1,"]) {
        assert!(parsed(text, Unit::Entry).wants_more, "{text}");
    }
    for text in ["print(a;", "if (a) 1;", "let a = 1", "1", "", "\"open", "f(1 2", "3x +", "if x"] {
        assert!(!parsed(text, Unit::Entry).wants_more, "{text}");
    }
}

#[test]
fn every_listed_keyword_is_reserved() {
    for keyword in KEYWORDS {
        assert_eq!(highlight(keyword), [(0..keyword.len(), TokenClass::Keyword)]);
    }
}

#[test]
fn highlighting_covers_unfinished_text() {
    use TokenClass::*;
    let classes: Vec<_> = highlight("año /* c */ + 1; ~ \"op").into_iter().collect();
    let expected = [
        (0..4, Name),
        (5..12, Comment),
        (13..14, Operator),
        (15..16, Number),
        (16..17, Punctuation),
        (18..19, Invalid),
        (20..23, String),
    ];
    assert_eq!(classes, expected);
}
