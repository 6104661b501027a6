//! The words that programs are made of. No word is in two lists, so kinds of name never clash.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::types::Type;
use crate::generate::random::Random;

/// A list of words for one purpose.
pub type Words = &'static [&'static str];

pub const FUNCTIONS: Words =
    &["blend", "climb", "gather", "measure", "mix", "settle", "shift", "tally", "trace", "weigh"];
pub const MACROS: Words = &["expand", "inject", "paste", "splice", "stamp", "unfold"];
pub const CLASSES: Words =
    &["Anchor", "Beacon", "Crane", "Dock", "Engine", "Ferry", "Gauge", "Harbor", "Lamp", "Mast"];
pub const PROTOCOLS: Words = &["Countable", "Movable", "Readable", "Usable", "Visible"];
pub const ITERABLES: Words = &["Ladder", "Pulses", "Steps", "Ticks"];
pub const METHODS: Words =
    &["adjust", "check", "grow", "inspect", "probe", "rate", "report", "spin", "touch", "turn"];
pub const ATTRIBUTES: Words =
    &["cargo", "charge", "grade", "load", "mark", "mode", "rank", "state", "stock", "stored"];
/// The variables that loops count in.
pub const COUNTERS: Words = &["i", "j", "k"];
/// The variables of loops over items.
pub const ITEMS: Words = &["item", "each", "piece"];
/// The contents of strings. None has a digit, which could run into a number beside it.
pub const TEXTS: Words = &["red", "green", "blue", "sun", "moon", "sea", "oak", "fox", "owl", "-"];

/// The names for variables of type `ty`. They are few, so that they often shadow one another.
pub fn for_variables(ty: &Type) -> Words {
    match ty {
        Type::Number => &["a", "b", "x", "y", "sum", "total"],
        Type::Count => &["n", "times", "depth"],
        Type::Boolean => &["ok", "flag", "ready"],
        Type::String => &["s", "text", "word", "label"],
        Type::Named(_) => &["it", "thing", "unit"],
        Type::Vector(_) => &["v", "row", "values"],
        Type::Function { .. } => &["f", "g", "action"],
        Type::Iterable => &["source", "stream", "feed"],
    }
}

/// Hands out names that no other declaration of the program has.
#[derive(Clone, Default)]
pub struct Names {
    uses: FxHashMap<&'static str, usize>,
}

impl Names {
    /// One of the least used of `words`, numbered if it has been used before.
    pub fn fresh(&mut self, words: Words, random: &mut Random) -> SmolStr {
        let uses = |word: &str| self.uses.get(word).copied().unwrap_or(0);
        let fewest = words.iter().map(|word| uses(word)).min().unwrap_or(0);
        let rarest: Vec<_> = words.iter().copied().filter(|word| uses(word) == fewest).collect();
        let word = random.pick(&rarest);
        self.uses.insert(word, fewest + 1);
        if fewest == 0 { word.into() } else { format!("{word}{}", fewest + 1).into() }
    }
}
