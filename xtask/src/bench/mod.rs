//! `cargo xtask bench`: times the release build beside Lua and LuaJIT, and prints Markdown tables.

mod editor;
mod measure;
mod peers;
mod scale;
mod variants;

use std::fs;
use std::path::{Path, PathBuf};

use measure::{Job, Measurement};

use crate::{Result, shell};

/// What to measure.
#[derive(clap::Args)]
pub struct Arguments {
    /// Only these programs, and only beside their peers
    names: Vec<String>,
    /// How many times to run each command
    #[arg(long, default_value_t = 9, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Measure this binary, and build none
    #[arg(long, value_name = "PATH")]
    hulk: Option<PathBuf>,
}

/// The binary under test, and how to measure it.
struct Bench {
    hulk: PathBuf,
    runs: usize,
    /// A folder for generated programs.
    scratch: PathBuf,
}

/// A benchmark program: `NAME.hulk`, with its twin `NAME.lua` and their output `NAME.expected`.
struct Program {
    name: String,
    path: PathBuf,
    expected: String,
}

/// Measures the binary that `arguments` name, or else a fresh release build.
pub fn run(arguments: &Arguments) -> Result {
    let target = shell::root().join("target");
    let hulk = match &arguments.hulk {
        Some(path) => {
            path.canonicalize().map_err(|error| format!("{}: {error}", path.display()))?
        }
        None => {
            let mut build = shell::cargo("build --release --package hulk-cli --target-dir");
            shell::run(build.arg(&target))?;
            target.join("release").join(format!("hulk{}", std::env::consts::EXE_SUFFIX))
        }
    };
    let bench = Bench { hulk, runs: arguments.runs.into(), scratch: target.join("bench") };
    fs::create_dir_all(&bench.scratch)?;

    let folder = shell::root().join("xtask/bench");
    let mut tables = [
        programs_in(&folder)?,
        programs_in(&folder.join("more"))?,
        programs_in(&folder.join("apps"))?,
    ];
    let is_known = |name: &&String| tables.iter().flatten().any(|program| program.name == **name);
    if let Some(name) = arguments.names.iter().find(|name| !is_known(name)) {
        return Err(format!("there is no benchmark program '{name}'").into());
    }
    let peers = peers::installed();
    for programs in &mut tables {
        programs.retain(|program| {
            arguments.names.is_empty() || arguments.names.contains(&program.name)
        });
        peers::compare(&bench, &peers, programs)?;
    }
    if arguments.names.is_empty() {
        variants::compare(&bench, &tables[0])?;
        peers::compare_start_up(&bench, &peers)?;
        scale::measure(&bench)?;
        editor::measure(&bench)?;
    }
    Ok(())
}

fn programs_in(folder: &Path) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "hulk") {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let expected = fs::read_to_string(path.with_extension("expected"))?;
            programs.push(Program { name, path, expected });
        }
    }
    programs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(programs)
}

impl Bench {
    /// The job of running `file` under `hulk` with `flags`.
    fn job(&self, flags: &[&str], file: &Path, expected: &str) -> Job {
        Job::new(&self.hulk, flags, file, expected)
    }

    /// Saves a generated program.
    fn save(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.scratch.join(name);
        fs::write(&path, text)?;
        Ok(path)
    }

    /// Measures a fixed number of jobs against each other.
    fn measure<const COUNT: usize>(&self, jobs: [Job; COUNT]) -> Result<[Measurement; COUNT]> {
        let measurements = measure::interleaved(&jobs, self.runs)?;
        Ok(std::array::from_fn(|index| measurements[index]))
    }
}

/// Prints the head of a table whose first column is text and whose others are figures.
fn print_head(columns: &[impl AsRef<str>]) {
    let titles: Vec<&str> = columns.iter().map(AsRef::as_ref).collect();
    println!("\n| {} |\n|---|{}", titles.join(" | "), "--:|".repeat(columns.len() - 1));
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
