//! No change to a program's tokens makes `hulk` crash.
//!
//! The engine trusts the checker. So a mutant that is wrongly accepted shows here, as an access
//! that the debug build refuses.

use std::sync::LazyLock;
use std::time::Duration;

use hulk_core::tooling::{Random, Record, TokenClass, highlight, keywords};
use hulk_core::{Dialect, ErrorKind};

use super::annotations::strip;
use super::generated::any_program;
use super::{Passed, Program, Property, Trial, Verdict, WIDTHS, both_ways};

/// Tokens of a corpus case are deleted, swapped or inserted. Most mutants are syntax errors.
pub const BROKEN_CORPUS: Property = Property {
    name: "broken corpus cases",
    share: 600,
    trial: |seed| {
        let mut random = Random::new(seed);
        mutant(corpus_case(&mut random), Tokens::break_one, random)
    },
};

/// Tokens of a corpus case are replaced with others like them. Most mutants reach the checker.
pub const TWISTED_CORPUS: Property = Property {
    name: "twisted corpus cases",
    share: 600,
    trial: |seed| {
        let mut random = Random::new(!seed);
        mutant(corpus_case(&mut random), Tokens::twist_one, random)
    },
};

/// The same is done to a generated program that lacks annotations, so inference must catch it.
pub const TWISTED_PROGRAMS: Property = Property {
    name: "twisted generated programs",
    share: 60,
    trial: |seed| {
        let mut random = Random::new(seed);
        mutant(
            Program::hulk(strip(&any_program(seed).text, &mut random)),
            Tokens::twist_one,
            random,
        )
    },
};

/// Tokens to insert, beside the keywords and those of the file.
const SIGNS: &str =
    "( ) { } [ ] ; , : . := = == => -> + - * / ^ @ $ ! & | < 0 1e39 \"\" \" self base";

/// Our tokens, and what people write for them out of habit.
const FOREIGN: [(&str, &str); 16] = [
    (":=", "="),
    (":=", "*="),
    ("==", "="),
    ("=", ":="),
    ("=>", "="),
    ("=>", "=> return "),
    (";", ""),
    ("&", " and "),
    ("!", " not "),
    ("*", "×"),
    ("/", "//"),
    ("let", "var"),
    ("self", "this"),
    ("true", "True"),
    ("else", "; "),
    ("Number", "int"),
];

/// A mutant may well loop for ever, or grow without end.
const TIME_LIMIT: Duration = Duration::from_millis(100);
const MEMORY_LIMIT_MIB: u64 = 32;

/// Any case of the corpus.
pub fn corpus_case(random: &mut Random) -> Program {
    static CASES: LazyLock<Vec<hulk_corpus::File>> = LazyLock::new(|| {
        hulk_corpus::files().filter(|file| !file.path.ends_with(".snap")).collect()
    });
    let extension = random.weighted(&[(16, ".hulk"), (3, ".loose"), (1, ".repl")]);
    let case = random.any(CASES.iter().filter(|case| case.path.ends_with(extension)));
    let case = case.expect("the corpus has cases of each kind");
    Program { name: case.path, text: String::from_utf8_lossy(case.bytes).into_owned() }
}

fn mutant(original: Program, mutate: fn(&mut Tokens, &mut Random), mut random: Random) -> Trial {
    let mut tokens = Tokens::of(&original);
    for _ in 0..random.weighted(&[(6, 1), (3, 2), (1, 5)]) {
        mutate(&mut tokens, &mut random);
    }
    let width = random.pick(&WIDTHS);
    Trial::new(Program { text: tokens.text(), ..original }, move |program| {
        let [optimized, plain] = both_ways(width).map(|mut options| {
            (options.time_limit, options.memory_limit_mib) = (Some(TIME_LIMIT), MEMORY_LIMIT_MIB);
            options.seed = Some(1);
            options
        });
        let first = program.run(&optimized);
        if (1..ErrorKind::Runtime.exit_status()).contains(&first.status) {
            return Ok(Passed::Refusal);
        }
        agree(&first, &program.run(&plain))
    })
}

/// The optimiser changes nothing but how soon a limit is reached.
fn agree(optimized: &Record, plain: &Record) -> Verdict {
    let is_cut_short = |record: &Record| LIMITS.iter().any(|limit| record.errors.contains(limit));
    if optimized == plain || is_cut_short(optimized) || is_cut_short(plain) {
        return Ok(Passed::Running);
    }
    Err(format!("With the optimiser:\n{optimized}\nWithout:\n{plain}"))
}

/// Words from the errors for running out of time, memory, stack and room for output.
const LIMITS: [&str; 4] = ["--time-limit", "--memory-limit", "Stack overflow", "cannot write"];

/// A program, cut into tokens.
pub struct Tokens {
    /// For each token, the white space and comments before it.
    gaps: Vec<String>,
    tokens: Vec<(String, TokenClass)>,
    dialect: Dialect,
}

impl Tokens {
    pub fn of(program: &Program) -> Self {
        let dialect = if program.name.ends_with(".loose") { Dialect::Loose } else { Dialect::Hulk };
        let (mut gaps, mut tokens, mut end) = (Vec::new(), Vec::new(), 0);
        for (place, class) in highlight(&program.text, dialect) {
            if class != TokenClass::Comment {
                gaps.push(program.text[end..place.start].to_owned());
                end = place.end;
                tokens.push((program.text[place].to_owned(), class));
            }
        }
        // An empty last token gives even an empty file a place to insert at.
        gaps.push(program.text[end..].to_owned());
        tokens.push((String::new(), TokenClass::Invalid));
        Self { gaps, tokens, dialect }
    }

    pub fn text(&self) -> String {
        self.gaps
            .iter()
            .zip(&self.tokens)
            .flat_map(|(gap, (token, _))| [gap.as_str(), token])
            .collect()
    }

    /// Deletes, swaps or inserts a token, or repeats a run of them.
    pub fn break_one(&mut self, random: &mut Random) {
        let count = self.tokens.len();
        let (here, there) = (random.below(count), random.below(count));
        let inserted = match random.below(7) {
            0 | 1 => return self.tokens[here].0.clear(),
            2 => return self.tokens.swap(here, (here + 1) % count),
            3 => return self.tokens.swap(here, there),
            4 => random.pick(&keywords(self.dialect)).to_owned(),
            5 => random.any(SIGNS.split(' ')).unwrap_or_default().to_owned(),
            _ => {
                let run = self.tokens[there..].iter().take(random.between(1, 6));
                run.map(|(token, _)| token.as_str()).collect::<Vec<_>>().join(" ")
            }
        };
        self.gaps[here] += &format!(" {inserted} ");
    }

    /// Drops or doubles a letter of a word.
    pub fn misspell_one(&mut self, random: &mut Random) {
        let is_word = |class| matches!(class, TokenClass::Name | TokenClass::Keyword);
        let words =
            self.tokens.iter_mut().filter(|(word, class)| is_word(*class) && word.len() > 2);
        let Some((word, _)) = random.any(words) else { return };
        let Some((offset, letter)) = random.any(word.char_indices()) else { return };
        if random.below(2) == 0 { word.insert(offset, letter) } else { _ = word.remove(offset) }
    }

    /// Writes a token as another language would.
    pub fn translate_one(&mut self, random: &mut Random) {
        let tokens = self.tokens.iter().enumerate();
        let choices = tokens.flat_map(|(index, (token, _))| {
            FOREIGN.iter().filter(move |(ours, _)| ours == token).map(move |it| (index, it.1))
        });
        if let Some((index, theirs)) = random.any(choices) {
            self.tokens[index].0 = theirs.to_owned();
        }
    }

    /// Replaces an operator with another of the file, or a name or literal with another.
    fn twist_one(&mut self, random: &mut Random) {
        let all = || self.tokens.iter().map(sort_of).enumerate();
        let Some((here, sort)) = random.any(all().filter(|(_, sort)| sort.is_some())) else {
            return;
        };
        let mut others: Vec<_> =
            all().filter(|(_, other)| *other == sort).map(|(index, _)| index).collect();
        others.retain(|other| self.tokens[*other].0 != self.tokens[here].0);
        // The names nearby are the likeliest to be in scope.
        others.sort_by_key(|other| other.abs_diff(here));
        others.truncate(random.pick(&[4, 12, usize::MAX]));
        if let Some(there) = random.any(others) {
            self.tokens[here] = self.tokens[there].clone();
        }
    }
}

/// Tokens that can mostly take one another's place in the grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Operator,
    TypeName,
    Operand,
}

fn sort_of((token, class): &(String, TokenClass)) -> Option<Sort> {
    match class {
        TokenClass::Operator if !matches!(token.as_str(), "=" | "=>" | "->") => {
            Some(Sort::Operator)
        }
        TokenClass::Name if token.starts_with(char::is_uppercase) => Some(Sort::TypeName),
        TokenClass::Name | TokenClass::Number | TokenClass::String => Some(Sort::Operand),
        _ => matches!(token.as_str(), "true" | "false" | "null").then_some(Sort::Operand),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deleting_swapping_and_inserting_tokens_crashes_nothing() {
        BROKEN_CORPUS.assert_holds();
    }

    #[test]
    fn a_corpus_case_with_tokens_replaced_is_refused_or_runs_safely() {
        TWISTED_CORPUS.assert_holds();
    }

    #[test]
    fn those_seeds_reach_loose_programs_and_sessions_too() {
        for property in [BROKEN_CORPUS, TWISTED_CORPUS] {
            let names: Vec<_> =
                (0..property.share).map(|seed| (property.trial)(seed).program.name).collect();
            let count = |extension| names.iter().filter(|name| name.ends_with(extension)).count();
            assert!(count(".loose") >= 50 && count(".repl") >= 10, "{}", property.name);
        }
    }

    #[test]
    fn a_generated_program_with_tokens_replaced_is_refused_or_runs_safely() {
        TWISTED_PROGRAMS.assert_holds();
    }
}
