//! What tells one way of failing from another: how the run ended, and the first line of its error.

use hulk_core::tooling::keywords;

use super::{Difference, Ending, Run};

/// How many words of a line count. Later ones tend to quote the program, or to list what would fit.
const WORDS: usize = 20;

/// What marks the line of an error among a compiler's warnings and progress reports.
const SIGNS: [&str; 6] = ["error", "lexical", "syntactic", "semantic", "panicked", "exception"];

/// The part of a failure that stays the same when the program is changed around its cause.
#[derive(Clone, Debug)]
pub struct Symptom {
    difference: Difference,
    ending: Ending,
    /// `None` matches any.
    message: Option<Vec<Word>>,
}

#[derive(Clone, Debug)]
struct Word {
    text: String,
    /// Whether it is a number, a path, or a name that may be the program's.
    is_masked: bool,
}

impl Symptom {
    /// The symptom of `run`, which got `program` wrong by `difference`.
    pub fn of(program: &str, run: &Run, difference: Difference) -> Self {
        let is_failure =
            !matches!(run.ending, Ending::Exited(0) | Ending::TimedOut | Ending::Flooded);
        let line = is_failure.then(|| complaint(run)).flatten().unwrap_or_default();
        Self { difference, ending: run.ending, message: Some(words(&line, program)) }
    }

    /// Whether the two may well have one cause.
    pub fn matches(&self, other: &Self) -> bool {
        // A word is masked by one program and not by another, so masking alone would not do.
        let agree = |(a, b): (&Word, &Word)| a.text == b.text || (a.is_masked && b.is_masked);
        let alike = |(a, b): (&Vec<_>, &Vec<_>)| a.len() == b.len() && a.iter().zip(b).all(agree);
        (self.difference, self.ending) == (other.difference, other.ending)
            && self.message.as_ref().zip(other.message.as_ref()).is_none_or(alike)
    }

    /// Whether it names its cause. A wrong output or a signal could come from anything.
    pub fn is_telling(&self) -> bool {
        matches!(self.ending, Ending::Exited(_))
            && self.message.as_ref().is_some_and(|it| !it.is_empty())
    }

    /// Gives up on a message that changes from one run of a program to the next.
    pub fn forget_message(&mut self) {
        self.message = None;
    }
}

/// The line in which `run` says what went wrong.
pub fn complaint(run: &Run) -> Option<String> {
    let is_signed = |line: &&str| SIGNS.iter().any(|sign| line.to_lowercase().contains(sign));
    let lines = |text| str::lines(text).map(str::trim).filter(|line| !line.is_empty());
    let mut rest = lines(&run.errors).skip_while(|line| !is_signed(line));
    match rest.next() {
        // Rust, among others, gives the place on one line and the message on the next.
        Some(line) if line.ends_with(':') => Some(format!("{line} {}", rest.next().unwrap_or(""))),
        Some(line) => Some(line.to_owned()),
        None => lines(&run.output).find(is_signed).or(lines(&run.errors).next()).map(str::to_owned),
    }
}

fn words(line: &str, program: &str) -> Vec<Word> {
    let is_separator = |character: char| !character.is_alphanumeric();
    let is_name = |word: &str| {
        let is_type = matches!(word, "Number" | "String" | "Boolean" | "Object");
        let is_keyword = keywords(Default::default()).into_iter().any(|it| it == word);
        is_type || (!is_keyword && program.split(is_separator).any(|other| other == word))
    };
    let mut words = Vec::new();
    for chunk in line.split_whitespace() {
        if chunk.contains(['/', '\\']) && chunk.contains(char::is_alphabetic) {
            words.push(Word { text: chunk.into(), is_masked: true });
            continue;
        }
        for piece in chunk.split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            let is_masked = word.contains(|it: char| it.is_ascii_digit()) || is_name(word);
            let sign = Word { text: piece[word.len()..].into(), is_masked: false };
            words.extend([Word { text: word.into(), is_masked }, sign]);
        }
    }
    words.into_iter().filter(|word| !word.text.is_empty()).take(WORDS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::external::Step;

    fn symptom(program: &str, errors: &str) -> Symptom {
        let (ending, step) = (Ending::Exited(3), Step::Whole);
        let run = Run { output: String::new(), errors: errors.into(), ending, step };
        Symptom::of(program, &run, Difference::WrongRefusal)
    }

    #[test]
    fn numbers_names_and_chatter_do_not_count() {
        let long = symptom("let sum = 1", "Compiling\n(12,3) SEMANTIC: 'sum' is not a Number\nsum");
        let short = symptom("let a = 1", "(1,1) SEMANTIC: 'a' is not a String");
        assert!(long.matches(&short) && long.is_telling());
    }

    #[test]
    fn other_words_signs_and_keywords_do() {
        for (one, other) in [
            ("error: unknown name", "error: unknown type"),
            ("error: unexpected '['", "error: unexpected '|'"),
            ("error: unexpected 'let'", "error: unexpected 'while'"),
            ("panicked at src/a.rs:1:2:\nno register", "panicked at src/a.rs:1:2:\nno label"),
        ] {
            assert!(!symptom("let while", one).matches(&symptom("let while", other)), "{one}");
        }
    }
}
