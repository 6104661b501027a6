//! Shows each finding as it comes, and groups those that shrink to the same program.

use std::path::{Path, PathBuf};

use hulk_core::tooling::{Failure, escape_controls, status};

use super::finding::Finding;
use super::save::save;
use crate::excerpt::excerpt;
use crate::external::{Ending, Run};
use crate::terminal::print_verdict;

/// How many lines of a program, and of each thing that it prints, are shown.
const PROGRAM_LINES: usize = 60;
const OUTPUT_LINES: usize = 12;

/// The findings so far.
pub struct Report<'a> {
    folder: &'a Path,
    groups: Vec<Group>,
}

/// A shrunk program, and the seeds of all the programs that shrank to it.
struct Group {
    finding: Finding,
    file: PathBuf,
    seeds: Vec<u64>,
}

impl<'a> Report<'a> {
    /// Says how the search went. Findings will be saved in `folder`.
    pub fn start(tried: usize, failed: usize, folder: &'a Path) -> Result<Self, Failure> {
        print_verdict(&match failed {
            0 => format!("Tried {tried} program(s), and found no difference.\n"),
            _ => format!("{failed} of {tried} program(s) failed. Shrinking them.\n"),
        })?;
        Ok(Self { folder, groups: Vec::new() })
    }

    /// Shows and saves `finding`, unless it is one more of a known kind.
    pub fn add(&mut self, finding: Finding) -> Result<(), Failure> {
        let Finding { seed, program, expected, actual, difference } = &finding;
        if let Some(group) = self.groups.iter_mut().find(|group| group.finding.program == *program)
        {
            group.seeds.push(*seed);
            return Ok(());
        }
        print_verdict(&format!(
            "\nFinding {}: {difference}\n  The program:\n{}{}{}",
            self.groups.len() + 1,
            excerpt(program.lines(), PROGRAM_LINES),
            printed("hulk", expected),
            behaviour(actual),
        ))?;
        let file = save(&finding, self.folder)?;
        self.groups.push(Group { seeds: vec![*seed], finding, file });
        Ok(())
    }

    /// Lists the findings, and returns the exit status.
    pub fn finish(self) -> Result<u8, Failure> {
        if self.groups.is_empty() {
            return Ok(status::SUCCESS);
        }
        let mut text =
            format!("\nSaved {} finding(s), as cases for 'hulk test':\n", self.groups.len());
        for (index, Group { file, seeds, .. }) in self.groups.iter().enumerate() {
            let file = escape_controls(&file.to_string_lossy());
            let seeds: Vec<_> = seeds.iter().map(u64::to_string).collect();
            text += &format!("{:>4}. {file}, from seed(s) {}\n", index + 1, seeds.join(", "));
        }
        print_verdict(&text).map(|()| status::DIFFERENCE)
    }
}

/// What the other implementation printed, and how it failed if it did.
pub fn behaviour(run: &Run) -> String {
    let mut text = printed("Yours", &run.output);
    if run.ending != Ending::Exited(0) {
        if !run.errors.trim().is_empty() {
            text +=
                &format!("  Its standard error:\n{}", excerpt(run.errors.lines(), OUTPUT_LINES));
        }
        text += &format!("  It {}.\n", run.ending);
    }
    text
}

fn printed(who: &str, output: &str) -> String {
    match output {
        "" => format!("  {who} prints nothing.\n"),
        _ => format!("  {who} prints:\n{}", excerpt(output.lines(), OUTPUT_LINES)),
    }
}
