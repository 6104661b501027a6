//! Writes programs that are well typed by construction.
//!
//! A program is a run of independent *chapters*, each a few declarations and the *scenes* that use
//! them. The writer sees to types, scopes and effects. Whether numbers stay small and indices good
//! is left to chance: each scene is rehearsed, and written afresh if it strays.
//!
//! Some constructs may be barred. The writer steers clear of the common ones, and what uses one
//! even so is written afresh too.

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
mod strings;
mod types;

use smol_str::SmolStr;

use self::macros::StatementMacro;
use self::names::{Names, Words};
use self::scene::Subject;
use self::scope::Scope;
use self::types::{Callable, Class};
use super::portable::{Order, Script, check_form};
use super::random::Random;
use super::{Construct, Constructs, Feature, Recipe};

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

/// How often a topic's declarations are tried, before the chapter does without them.
const ATTEMPTS: usize = 12;

/// The program that `recipe` stands for, with no layout but a blank line between its parts.
pub fn write(recipe: &Recipe, barred: Constructs, order: Order) -> String {
    let mut writer = Writer {
        random: Random::new(recipe.seed),
        names: Names::default(),
        chapter: Chapter::default(),
        barred: barred | Constructs::outside(&recipe.features),
        order,
    };
    let (mut declarations, mut scenes, mut topics) = (Vec::new(), Vec::new(), Vec::new());
    let mut lines_left = recipe.size;
    let count = (recipe.size / TOPIC_LINES).clamp(1, TOPICS_IN_CHAPTER);
    while scenes.is_empty() || lines_left >= TOPIC_LINES {
        let features = writer.deal(recipe, &mut topics, count);
        writer.chapter = Chapter { features, ..Chapter::default() };
        let subjects = writer.declare();
        writer.stage(&subjects, lines_left.min(CHAPTER_LINES));
        if writer.chapter.scenes.is_empty() {
            break;
        }
        lines_left = lines_left.saturating_sub(writer.chapter.lines());
        writer.scatter_functions();
        declarations.append(&mut writer.chapter.declarations);
        scenes.append(&mut writer.chapter.scenes);
    }
    // With too much barred, no scene can be written.
    let main = if scenes.is_empty() { "print(1);".into() } else { block(&[scenes.join(";\n\n")]) };
    declarations.push(main + "\n");
    declarations.join("\n\n")
}

struct Writer {
    random: Random,
    names: Names,
    chapter: Chapter,
    barred: Constructs,
    order: Order,
}

/// What the chapter being written holds so far.
#[derive(Clone, Default)]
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
    /// it runs out, and half the time a taste for the reference's forms.
    fn deal(&mut self, recipe: &Recipe, deck: &mut Vec<Feature>, count: usize) -> Vec<Feature> {
        let wanted = |feature: &Feature| recipe.features.contains(feature);
        if deck.is_empty() {
            deck.extend(TOPICS.into_iter().filter(wanted));
            self.random.shuffle(deck);
        }
        let mut features = deck.split_off(deck.len().saturating_sub(count));
        if self.random.percent(50) && wanted(&Feature::Reference) {
            features.push(Feature::Reference);
        }
        features
    }

    /// Writes the chapter's declarations, and returns what its scenes must show.
    fn declare(&mut self) -> Vec<Subject> {
        let mut subjects = self.attempt(Self::declare_plain_functions);
        for topic in TOPICS {
            if self.has(topic) {
                subjects.extend(self.attempt(match topic {
                    Feature::Oop => Self::declare_hierarchy,
                    Feature::Interfaces => Self::declare_protocols,
                    Feature::Generators => Self::declare_iterable,
                    Feature::Arrays => Self::declare_vector_function,
                    Feature::Lambdas => Self::declare_higher_order_function,
                    _ => Self::declare_macros,
                }));
            }
        }
        subjects
    }

    /// Calls `declare` until what it declares uses nothing that is barred.
    fn attempt(&mut self, declare: fn(&mut Self) -> Vec<Subject>) -> Vec<Subject> {
        let before = (self.chapter.clone(), self.names.clone());
        for _ in 0..ATTEMPTS {
            let subjects = declare(self);
            if self.keeps_clear(&self.script("0")) {
                return subjects;
            }
            (self.chapter, self.names) = before.clone();
        }
        Vec::new()
    }

    /// The chapter's declarations, with `main` for a main expression.
    fn script(&self, main: &str) -> Script {
        let text = format!("{}\n{main};", self.chapter.declarations.join("\n"));
        Script::parse(text).expect("the writer's text is well formed")
    }

    /// Whether `script` uses nothing that is barred, and its text is portable.
    fn keeps_clear(&self, script: &Script) -> bool {
        check_form(script).is_ok_and(|constructs| (constructs & self.barred).is_empty())
    }

    /// Moves each function to any place, since declarations see one another in any order. Only of
    /// functions does the reference say so outright.
    fn scatter_functions(&mut self) {
        if !self.allows(Construct::LaterType) {
            return;
        }
        let declarations = &mut self.chapter.declarations;
        let functions = declarations.extract_if(.., |text| text.starts_with("function"));
        for function in Vec::from_iter(functions) {
            declarations.insert(self.random.below(declarations.len() + 1), function);
        }
    }

    fn allows(&self, construct: Construct) -> bool {
        !self.barred.contains(construct)
    }

    /// Lets a form give up if `construct` is barred.
    fn may(&self, construct: Construct) -> Option<()> {
        self.allows(construct).then_some(())
    }

    /// Whether to write the reference's `form` of something, rather than the `suite`'s.
    fn prefers(&self, form: Construct, suite: Construct) -> bool {
        self.allows(form) && (self.has(Feature::Reference) || !self.allows(suite))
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
