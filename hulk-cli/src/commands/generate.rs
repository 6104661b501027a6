//! `hulk generate`

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use hulk_core::tooling::{Failure, Feature, Recipe, generate};

use crate::{flags, terminal};

/// The most lines that may be asked for. Many more would not fit in a source file.
const LARGEST_SIZE: u64 = 300_000;

#[derive(Args)]
pub struct Arguments {
    /// Which program to print. One seed always gives the same
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = flags::seed)]
    seed: u64,
    /// About how many lines it has
    #[arg(long, value_name = "N", default_value_t = Recipe::FULL_SIZE, value_parser = size_parser())]
    size: usize,
    #[command(flatten)]
    features: FeatureFlag,
}

/// The choice of features, for each command that generates programs.
#[derive(Args)]
pub struct FeatureFlag {
    /// The families of the course's suite that programs may use, with commas between [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', num_args = 1.., value_parser = feature_parser())]
    features: Vec<Feature>,
}

impl FeatureFlag {
    /// The features that programs may use.
    pub fn chosen(&self) -> Vec<Feature> {
        if self.features.is_empty() { Feature::ALL.to_vec() } else { self.features.clone() }
    }
}

/// Reads the size of a program.
pub fn size_parser() -> RangedU64ValueParser<usize> {
    (1..=LARGEST_SIZE).into()
}

fn feature_parser() -> impl TypedValueParser<Value = Feature> {
    let values =
        Feature::ALL.map(|feature| PossibleValue::new(feature.name()).help(feature.summary()));
    PossibleValuesParser::new(values).map(|name| {
        let feature = Feature::ALL.into_iter().find(|feature| feature.name() == name);
        feature.expect("clap lets only the listed names through")
    })
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    let Arguments { seed, size, features } = arguments;
    terminal::print(&generate(&Recipe { seed: *seed, size: *size, features: features.chosen() }))
}
