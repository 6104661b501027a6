//! The implementations that the user names, and the table that compares them.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use hulk_core::ErrorFormat;
use hulk_core::tooling::{Failure, escape_controls};
use serde_json::{Value, json};

use super::{Examinee, Implementation, Limits};
use crate::{ctrl_c, table, terminal};

// The flags that name other implementations. As in `flags`, this is no doc comment.
#[derive(Args)]
#[group(id = "entrants", multiple = true)]
pub struct Entrants {
    /// A compiler's folder, where `./hulk FILE` writes `./output`. Give several to compare them
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    compiler: Vec<PathBuf>,

    /// Any other implementation: a shell command, in which {} is the program's path
    #[arg(long, value_name = "COMMAND")]
    against: Vec<String>,
}

/// One implementation that the user named.
pub struct Entrant {
    /// Its place among several, from 1.
    pub number: Option<usize>,
    /// Its folder or command.
    pub name: String,
}

/// An entrant, and its results or the reason why it has none.
pub type Examined<T> = (Entrant, Result<T, String>);

impl Entrants {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.compiler.is_empty() && self.against.is_empty()
    }

    /// Probes each in turn, and gives it to `examine`. One that is broken doesn't stop the rest.
    ///
    /// From here on Ctrl-C does not end the process, but makes this fail once it has tidied up.
    pub fn examine<T>(
        &self,
        limits: Limits,
        mut examine: impl FnMut(&Entrant, &Examinee) -> Result<T, Failure>,
    ) -> Result<Vec<Examined<T>>, Failure> {
        ctrl_c::is_only_noted();
        let folders = self
            .compiler
            .iter()
            .map(|it| (it.display().to_string(), Implementation::of_folder(it)));
        let commands = self.against.iter().map(|it| (it.clone(), Implementation::of_command(it)));
        let are_several = self.compiler.len() + self.against.len() > 1;
        let mut all = Vec::new();
        for (index, (name, implementation)) in folders.chain(commands).enumerate() {
            let entrant = Entrant { number: are_several.then_some(index + 1), name };
            let admitted = match implementation {
                Err(failure) if are_several => Err(failure.to_string().replacen("hulk: ", "", 1)),
                implementation => Examinee::admit(implementation?, limits)?,
            };
            let results = match admitted {
                Ok(examinee) => Ok(examine(&entrant, &examinee)?),
                Err(reason) => {
                    let note = format!("hulk: {}: {reason}", escape_controls(&entrant.name));
                    terminal::with_console(ErrorFormat::Human, |console| console.note(&note));
                    Err(reason)
                }
            };
            all.push((entrant, results));
        }
        Ok(all)
    }
}

/// A table with a column for each entrant and a row for each of `rows`, which `cell` fills.
pub fn comparison<T>(
    all: &[Examined<T>],
    rows: &[String],
    cell: impl Fn(&T, &str) -> String,
) -> String {
    let mut legend = String::new();
    let mut lines = vec![vec!["compiler".to_owned()]];
    for (number, (entrant, results)) in (1..).zip(all) {
        let reason = results.as_ref().err().and_then(|reason| reason.lines().next());
        let remark = reason.map(|reason| format!(": {reason}")).unwrap_or_default();
        legend += &format!("{number:>4}. {}{remark}\n", escape_controls(&entrant.name));
        lines[0].push(number.to_string());
    }
    for row in rows {
        let cells =
            all.iter().map(|(_, results)| results.as_ref().map_or("-".into(), |it| cell(it, row)));
        lines.push([escape_controls(row)].into_iter().chain(cells).collect());
    }
    format!("{legend}\n{}", table::lines(&lines).concat())
}

/// One object with the `report` of each entrant.
pub fn comparison_json<T>(all: &[Examined<T>], report: impl Fn(&T) -> Value) -> Value {
    let each = |(entrant, results): &Examined<T>| {
        let mut object = results.as_ref().map_or_else(|reason| json!({ "error": reason }), &report);
        object["compiler"] = json!(entrant.name);
        object
    };
    json!({ "compilers": all.iter().map(each).collect::<Value>() })
}
