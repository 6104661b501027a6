//! Another implementation of HULK: how to run it, and how to judge what it does.
//!
//! An [`Implementation`] runs a program. An [`Examinee`] is one that has passed a probe; it is
//! asked [`Question`]s, and a wrong answer that it gives twice is a [`Fault`]. A [`Survey`] asks it
//! about each construct of the language.

mod compare;
mod entrants;
mod examinee;
mod fault;
mod folder;
mod implementation;
mod numbers;
mod process;
mod shell;
mod survey;
mod symptom;

pub use compare::{Difference, Expected};
pub use entrants::{Entrant, Entrants, Examined, comparison, comparison_json};
pub use examinee::{Examinee, Limits};
pub use fault::{Fault, Question, describe_unsteady};
pub use implementation::{Implementation, Run, Step};
pub use numbers::lines_agree;
pub use process::Ending;
pub use survey::{Gap, Survey};
pub use symptom::Symptom;
