//! Writes programs that are well typed by construction.
//!
//! A program is a run of independent *chapters*, each a few declarations and the *scenes* that use
//! them. The writer sees to types, scopes and effects. Whether numbers stay small and indices good
//! is left to chance: each scene is rehearsed, and written afresh if it strays.

mod class;
mod compound;
mod expression;
mod function;
mod loops;
mod macros;
mod names;
mod plain;
mod scene;
mod scope;
mod statement;
mod types;

use smol_str::SmolStr;

use self::macros::StatementMacro;
use self::names::{Names, Words};
use self::scene::Subject;
use self::scope::Scope;
use self::types::{Callable, Class};
use super::random::Random;
use super::{Feature, Recipe};

/// The features that bring declarations or values of their own, and so fill a chapter.
const TOPICS: [Feature; 6] = [
    Feature::Oop,
    Feature::Interfaces,
    Feature::Generators,
    Feature::Arrays,
    Feature::Lambdas,
    Feature::Macros,
];

/// About how many lines a chapter needs for each topic.
const TOPIC_LINES: usize = 60;

/// A chapter that uses only some of the language is less likely to hide one bug behind another.
const TOPICS_IN_CHAPTER: usize = 3;

/// About how many lines a chapter has.
pub const CHAPTER_LINES: usize = TOPIC_LINES * TOPICS_IN_CHAPTER;

/// The program that `recipe` stands for, with no layout but a blank line between its parts.
pub fn write(recipe: &Recipe) -> String {
    let mut writer = Writer {
        random: Random::new(recipe.seed),
        names: Names::default(),
        chapter: Chapter::default(),
    };
    let (mut declarations, mut scenes, mut topics) = (Vec::new(), Vec::new(), Vec::new());
    let mut lines_left = recipe.size;
    let count = (recipe.size / TOPIC_LINES).clamp(1, TOPICS_IN_CHAPTER);
    while scenes.is_empty() || lines_left >= TOPIC_LINES {
        let features = writer.deal(recipe, &mut topics, count);
        writer.chapter = Chapter { features, ..Chapter::default() };
        let subjects = writer.declare();
        writer.stage(&subjects, lines_left.min(CHAPTER_LINES));
        lines_left = lines_left.saturating_sub(writer.chapter.lines());
        // Declarations are visible to one another in any order.
        writer.random.shuffle(&mut writer.chapter.declarations);
        declarations.append(&mut writer.chapter.declarations);
        scenes.append(&mut writer.chapter.scenes);
    }
    declarations.push(format!("{{\n{};\n}}\n", scenes.join(";\n\n")));
    declarations.join("\n\n")
}

struct Writer {
    random: Random,
    names: Names,
    chapter: Chapter,
}

/// What the chapter being written holds so far.
#[derive(Default)]
struct Chapter {
    features: Vec<Feature>,
    /// The functions, and the macros that are called like them.
    functions: Vec<Callable>,
    classes: Vec<Class>,
    /// The types with `next` and `current`, whose `new` takes a count.
    iterables: Vec<SmolStr>,
    macros: Vec<StatementMacro>,
    declarations: Vec<String>,
    scenes: Vec<String>,
}

impl Chapter {
    /// About how many lines it takes once it is formatted, which breaks one line in four.
    fn lines(&self) -> usize {
        let parts = self.declarations.iter().chain(&self.scenes);
        parts.map(|part| 1 + part.matches([';', '{']).count()).sum::<usize>() * 5 / 4
    }
}

/// One way to write something, which gives `None` where it doesn't fit.
type Form<Input, Output> = fn(&mut Writer, &Input, &Scope) -> Option<Output>;

impl Writer {
    /// The features of the next chapter: up to `count` topics from the deck, which is refilled when
    /// it runs out, and the other features of `recipe`.
    fn deal(&mut self, recipe: &Recipe, deck: &mut Vec<Feature>, count: usize) -> Vec<Feature> {
        let wanted = |feature: &Feature| recipe.features.contains(feature);
        if deck.is_empty() {
            deck.extend(TOPICS.into_iter().filter(wanted));
            self.random.shuffle(deck);
        }
        let mut features = deck.split_off(deck.len().saturating_sub(count));
        features.extend([Feature::Types, Feature::Extras].into_iter().filter(wanted));
        if self.random.percent(50) && wanted(&Feature::Reference) {
            features.push(Feature::Reference);
        }
        features
    }

    /// Writes the chapter's declarations, and returns what its scenes must show.
    fn declare(&mut self) -> Vec<Subject> {
        let mut subjects = self.declare_plain_functions();
        for topic in TOPICS {
            if self.has(topic) {
                subjects.extend(match topic {
                    Feature::Oop => self.declare_hierarchy(),
                    Feature::Interfaces => self.declare_protocols(),
                    Feature::Generators => self.declare_iterable(),
                    Feature::Arrays => self.declare_vector_function(),
                    Feature::Lambdas => self.declare_higher_order_function(),
                    _ => self.declare_macros(),
                });
            }
        }
        subjects
    }

    fn has(&self, feature: Feature) -> bool {
        self.chapter.features.contains(&feature)
    }

    fn fresh(&mut self, words: Words) -> SmolStr {
        self.names.fresh(words, &mut self.random)
    }

    /// Tries `forms`, each as often as its weight, until one fits. One of them must always fit.
    fn one_of<Input, Output>(
        &mut self,
        forms: &[(usize, Form<Input, Output>)],
        input: &Input,
        scope: &Scope,
    ) -> Output {
        loop {
            let form = self.random.weighted(forms);
            if let Some(output) = form(self, input, scope) {
                return output;
            }
        }
    }
}

/// `{ a; b; }`
fn block(statements: &[String]) -> String {
    format!("{{\n{};\n}}", statements.join(";\n"))
}
