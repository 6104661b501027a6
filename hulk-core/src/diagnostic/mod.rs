//! Errors and warnings: as the stages report them, and as users read them.
//!
//! A stage makes [`Problem`]s, which hold spans, and [`try_proposals`] tests the corrections that
//! they suggest. A [`Report`] chooses the ones worth showing and resolves each to a [`Diagnostic`],
//! which no longer needs the source.

mod draft;
mod fix;
mod human;
mod place;
mod problem;
mod quote;
mod render;
mod report;
mod resolved;
mod suggest;
mod trial;
mod unreadable;

pub use fix::{Edit, Fix, Hint, Hints, Proposal};
pub(crate) use problem::semantic;
pub use problem::{ErrorKind, Problem, Repeats, Severity, TraceLine};
pub use quote::{abbreviate, escape_controls};
pub use render::{Color, ErrorFormat};
pub use report::Report;
pub use resolved::Diagnostic;
pub use suggest::closest;
pub use trial::{Rechecked, try_proposals};
