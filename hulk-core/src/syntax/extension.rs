//! The syntax that we accept beyond the language reference, and how `strict` refuses it.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::lexer::name_of;
use crate::diagnostic::{Problem, Proposal, abbreviate};
use crate::source::{SourceFile, Span};

/// A form that other compilers need not accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    BlockComment,
    LeadingUnderscore,
    NonAsciiName,
    Exponent,
    /// Another spelling of the operator or arrow that it holds.
    SpellingOf(&'static str),
    SeveralExpressions,
    NoExpression,
    LateDeclaration,
    EmptyBlock,
    RepeatedLet,
    LetWithoutIn,
    SemicolonBeforeElse,
    FunctionBeforeMethod,
    LambdaWithoutArrow,
    TrailingComma,
    SeveralParentProtocols,
}

impl Extension {
    /// The error for its use at `span`, with the portable spelling as a hint.
    pub fn refusal(self, file: &SourceFile, span: Span) -> Problem {
        let text = abbreviate(&file.text[file.range(span)]);
        let message = format!("{} is an extension, which 'strict' refuses.", self.name(&text));
        let problem = Problem::syntax(span, message);
        match (self, self.portable_spelling(&file.text[file.range(span)])) {
            (_, Some(spelling)) => problem.with_fix(Proposal::replace(span, spelling)),
            (Self::LeadingUnderscore | Self::NonAsciiName, _) => {
                problem.with_hint(format!("Rename it everywhere, as in '{}'.", ascii_name(&text)))
            }
            _ => problem.with_hint(self.advice()),
        }
    }

    fn name(self, text: &str) -> String {
        match self {
            Self::BlockComment => "A '/* … */' comment",
            Self::LeadingUnderscore => "A name that starts with '_'",
            Self::NonAsciiName => "A name with letters outside ASCII",
            Self::Exponent => "An exponent in a number",
            Self::SpellingOf(standard) => return format!("'{text}' for '{standard}'"),
            Self::SeveralExpressions => "More than one top-level expression",
            Self::NoExpression => "A program with no expression",
            Self::LateDeclaration => "A declaration after the program's expression",
            Self::EmptyBlock => "An empty block",
            Self::RepeatedLet => "A second 'let' in one list of variables",
            Self::LetWithoutIn => "A 'let' with no 'in'",
            Self::SemicolonBeforeElse => "A ';' before 'else' or 'elif'",
            Self::FunctionBeforeMethod => "'function' before a method",
            Self::LambdaWithoutArrow => "A lambda with no arrow before its block",
            Self::TrailingComma => "A ',' after the last item of a vector",
            Self::SeveralParentProtocols => "Extending more than one protocol",
        }
        .to_owned()
    }

    /// What to write in place of `text`, where replacing it is enough.
    fn portable_spelling(self, text: &str) -> Option<String> {
        match self {
            Self::Exponent => without_exponent(text),
            Self::SpellingOf(standard) => Some(standard.to_owned()),
            Self::EmptyBlock => Some("{ 0; }".to_owned()),
            Self::LambdaWithoutArrow => Some(" ->".to_owned()),
            Self::RepeatedLet
            | Self::SemicolonBeforeElse
            | Self::FunctionBeforeMethod
            | Self::TrailingComma => Some(String::new()),
            _ => None,
        }
    }

    /// What to do where no one replacement is enough.
    fn advice(self) -> &'static str {
        match self {
            Self::BlockComment => "Start each line of the comment with '//'.",
            Self::Exponent => "Write the power of ten with '^', as in: 2.5 * 10 ^ 30",
            Self::SeveralExpressions => "Put them all in one block: { first; second; }",
            Self::NoExpression => "End the program with one, such as: print(\"done\");",
            Self::LateDeclaration => "Move it above the first expression.",
            Self::LetWithoutIn => "Put what follows in its body: let x = 1 in { … }",
            _ => "Extend one, and repeat the methods of the others.",
        }
    }
}

/// `name` without accents or leading underscores, if that leaves a name.
fn ascii_name(name: &str) -> String {
    // Spanish spells `ñ` as `ni` where it must: a bare `n` can make quite another word.
    let name = name_of(name.trim_start_matches('_')).replace('ñ', "ni");
    let letters = name.nfd().filter(|letter| !is_combining_mark(*letter));
    let name: String = letters.map(|letter| if letter.is_ascii() { letter } else { 'x' }).collect();
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("x{name}")
    }
}

/// `literal` with all its digits, if they are few enough to read.
fn without_exponent(literal: &str) -> Option<String> {
    let value: f64 = literal.parse().ok()?;
    (1e-15..1e15).contains(&value).then(|| value.to_string())
}
