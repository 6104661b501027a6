//! What the `hulk` command and the corpus harness need beyond the public API.
//!
//! Nothing here is stable. Like the rest of the crate, it touches only the streams it is handed.

pub use crate::diagnostic::{Edit, Fix, closest, escape_controls};
pub use crate::driver::{Console, Failure, Settings, Stage, dump, status, tokens, tree};
pub use crate::editor::{
    Analysis, Colored, Coloring, DefinitionKind, Finding, Hover, OpenCall, Refusal, Signature,
    Suggested, Suggestion, Symbol, findings, highlight, keywords,
};
pub use crate::exhaustion::{on_refusal, set_last_resort};
pub use crate::format::{Formatted, format_source, format_text};
pub use crate::generate::{
    Breach, Construct, Constructs, Feature, MANY_TURNS, Needs, Random, Recipe, Rule, Tier, Twin,
    breaches, endurance_programs, generate, generate_in_order, generate_without, mend, needs,
    portable_output, scenes, shrink,
};
pub use crate::limits::DEFAULT_MEMORY_MIB;
pub use crate::options::{DIALECTS, WIDTHS, parse_seed};
pub use crate::record::Record;
pub use crate::repl::{COMMANDS, Flow, ReadFile, Repl};
pub use crate::runtime::memory_is_rationed;
pub use crate::source::encode_like;
pub use crate::syntax::{Node, Outline, TokenClass};
