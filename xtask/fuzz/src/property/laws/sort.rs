//! The types that the generator has in mind. The programs write none of them.

use hulk_core::tooling::Random;

/// What a generated value is.
#[derive(Clone, PartialEq)]
pub enum Sort {
    Number,
    Text,
    Boolean,
    /// One of several types that have `say()`, with no ancestor that does.
    Speaker,
    /// What the visitors visit.
    Formula,
    /// Inside a generic helper, whatever its caller chooses.
    Parameter,
    Holder(Holder, Box<Sort>),
    Pair(Box<Sort>, Box<Sort>),
    Function(Box<Sort>, Box<Sort>),
}

/// Something that holds at least one value of one sort.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Box,
    Stack,
    List,
    Tree,
    Vector,
}

impl Holder {
    pub fn any(random: &mut Random) -> Self {
        random.pick(&[
            Self::Box,
            Self::Box,
            Self::Stack,
            Self::List,
            Self::Tree,
            Self::Vector,
            Self::Vector,
        ])
    }

    pub fn of(self, item: Sort) -> Sort {
        Sort::Holder(self, Box::new(item))
    }
}

impl Sort {
    /// A sort that nests at most `depth` deep, and has `Parameter` in it only if `is_generic`.
    pub fn any(random: &mut Random, depth: usize, is_generic: bool) -> Self {
        let part = |random: &mut Random| Box::new(Self::any(random, depth - 1, is_generic));
        match random.below(if depth == 0 { 8 } else { 16 }) {
            0..3 if is_generic => Self::Parameter,
            0..3 => Self::Number,
            3..5 => Self::Text,
            5 => Self::Boolean,
            6 => Self::Speaker,
            7 => Self::Formula,
            8..13 => Self::Holder(Holder::any(random), part(random)),
            13 => Self::Pair(part(random), part(random)),
            _ => Self::Function(part(random), part(random)),
        }
    }

    pub fn function(from: &Self, to: &Self) -> Self {
        Self::Function(Box::new(from.clone()), Box::new(to.clone()))
    }

    /// This sort, with `chosen` for `Parameter`.
    pub fn with(&self, chosen: &Self) -> Self {
        let part = |part: &Self| Box::new(part.with(chosen));
        match self {
            Self::Parameter => chosen.clone(),
            Self::Holder(holder, item) => Self::Holder(*holder, part(item)),
            Self::Pair(a, b) => Self::Pair(part(a), part(b)),
            Self::Function(a, b) => Self::Function(part(a), part(b)),
            _ => self.clone(),
        }
    }

    /// This sort and all its parts.
    pub fn parts(&self) -> Vec<Self> {
        let inner = match self {
            Self::Holder(_, item) => item.parts(),
            Self::Pair(a, b) | Self::Function(a, b) => [a.parts(), b.parts()].concat(),
            _ => Vec::new(),
        };
        [vec![self.clone()], inner].concat()
    }
}
