//! The flags that several commands share.
//!
//! The groups have plain comments, since clap would show a doc comment as its command's summary.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, ValueEnum, value_parser};
use hulk_core::tooling::{DEFAULT_MEMORY_MIB, DIALECTS, Feature, WIDTHS, parse_seed};
use hulk_core::{Dialect, ErrorFormat, FloatWidth, Options};

// What a program means.
#[derive(Args)]
pub struct Language {
    /// The width of Number [default: 32]
    #[arg(long, value_name = "BITS", value_parser = one_of(&WIDTHS))]
    float: Option<FloatWidth>,

    /// The variant of the language [default: hulk, or loose for *.loose]
    #[arg(long, value_parser = one_of(&DIALECTS))]
    dialect: Option<Dialect>,
}

impl Language {
    /// The options that these flags choose.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.float = self.float;
        options.dialect = self.dialect;
        options
    }
}

// What a program means, and how it is run.
#[derive(Args)]
pub struct Execution {
    #[command(flatten)]
    language: Language,

    /// Make rand() repeatable
    #[arg(long, value_name = "INTEGER", allow_negative_numbers = true, value_parser = seed)]
    seed: Option<u64>,

    /// Turn off the IR passes and the specialisation of operands
    #[arg(long)]
    no_optimize: bool,

    /// The memory that a program may hold
    #[arg(long, value_name = "MIB", default_value_t = DEFAULT_MEMORY_MIB)]
    #[arg(value_parser = value_parser!(u64).range(1..=u64::from(u32::MAX)))]
    memory_limit: u64,

    /// How long a program may run
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Execution {
    /// The options that these flags choose.
    pub fn options(&self) -> Options {
        let mut options = self.language.options();
        options.seed = self.seed;
        options.optimize = !self.no_optimize;
        options.memory_limit_mib = self.memory_limit;
        options.time_limit = self.time_limit;
        options
    }
}

// How errors are shown.
#[derive(Args)]
pub struct Errors {
    /// How errors are written
    #[arg(long = "error-format", default_value = "human", value_parser = one_of(&[
        ("human", ErrorFormat::Human),
        ("course", ErrorFormat::Course),
        ("json", ErrorFormat::Json),
    ]))]
    pub format: ErrorFormat,
}

/// How the results of `test` and `hunt` are written.
#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

// What generated programs and test cases may use.
#[derive(Args)]
pub struct Features {
    /// The parts of the language to use, with commas between [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 1..)]
    #[arg(value_parser = feature())]
    features: Vec<Feature>,
}

impl Features {
    /// The features that this flag chooses.
    pub fn chosen(&self) -> Vec<Feature> {
        if self.features.is_empty() { Feature::ALL.to_vec() } else { self.features.clone() }
    }
}

fn feature() -> impl TypedValueParser<Value = Feature> {
    let values =
        Feature::ALL.map(|feature| PossibleValue::new(feature.name()).help(feature.summary()));
    PossibleValuesParser::new(values).map(|name| {
        let feature = Feature::ALL.into_iter().find(|feature| feature.name() == name);
        feature.expect("clap admits only these names")
    })
}

/// A parser for the number of lines of a generated program.
pub fn size() -> RangedU64ValueParser<usize> {
    /// Many more would not fit in a source file.
    const LARGEST: u64 = 300_000;
    (1..=LARGEST).into()
}

/// A parser for a value of `hulk-core`'s, which knows nothing of clap.
pub fn one_of<T>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync,
{
    PossibleValuesParser::new(choices.iter().map(|(name, _)| PossibleValue::new(name))).map(
        |word| {
            choices.iter().find(|(name, _)| *name == word).expect("clap admits only these names").1
        },
    )
}

/// Parses a positive number of seconds.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    /// Far enough off to mean never, and near enough for any clock to add.
    const CENTURY: f64 = 100.0 * 365.0 * 24.0 * 3600.0;
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(CENTURY))),
        _ => Err("it must be a number of seconds above 0, such as 2 or 0.5"),
    }
}

/// Parses a seed.
pub fn seed(text: &str) -> Result<u64, &'static str> {
    parse_seed(text).ok_or("it must be an integer that fits in 64 bits")
}
