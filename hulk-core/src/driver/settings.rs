//! Settles the options that a caller and a file may both have a say in.

use crate::diagnostic::Report;
use crate::options::{Dialect, FloatWidth, Options};
use crate::source::{Source, SourceMap};
use crate::syntax::options_comment;

/// The options that decide what a program means, with no choice left open.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The variant of the language.
    pub dialect: Dialect,
    /// The width of `Number`.
    pub width: FloatWidth,
    /// Whether someone asked for that width, and so needs no warning of its rounding.
    pub is_width_chosen: bool,
    /// The seed of `rand()`, if it is to be repeatable.
    pub seed: Option<u64>,
    /// See [`Options::shuffle_inference`].
    pub shuffle: Option<u64>,
}

/// Settings are equal if a program means the same under them.
impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        (self.dialect, self.width, self.seed) == (other.dialect, other.width, other.seed)
    }
}

impl Settings {
    /// The caller's choices, and the defaults for the rest.
    pub fn chosen(options: &Options) -> Self {
        Self {
            dialect: options.dialect.unwrap_or_default(),
            width: options.float.unwrap_or_default(),
            is_width_chosen: options.float.is_some(),
            seed: options.seed,
            shuffle: options.shuffle,
        }
    }

    /// Each setting comes from `options`, else the `// hulk:` comment, else the file's name, else
    /// the default. It fails if the comment is wrong.
    pub fn of(source: &Source, options: &Options) -> Result<Self, Report> {
        Self::chosen(&Options::default()).amended(source, options)
    }

    /// As [`Settings::of`], with `self` for the defaults.
    pub fn amended(self, source: &Source, options: &Options) -> Result<Self, Report> {
        source.check_size()?;
        let mut sources = SourceMap::default();
        let comment = options_comment(source.add_to(&mut sources))
            .map_err(|problem| Report::new(vec![problem], &sources))?;
        let by_name = source.name().ends_with(".loose").then_some(Dialect::Loose);
        Ok(Self {
            dialect: options.dialect.or(comment.dialect).or(by_name).unwrap_or(self.dialect),
            width: options.float.or(comment.float).unwrap_or(self.width),
            is_width_chosen: self.is_width_chosen || options.float.or(comment.float).is_some(),
            seed: options.seed.or(comment.seed).or(self.seed),
            shuffle: options.shuffle,
        })
    }
}
