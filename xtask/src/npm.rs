//! Runs the scripts of the folders that are written in TypeScript.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{Result, shell};

/// A call of npm in `folder`, with `arguments`, which are separated by spaces.
pub fn npm(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.args(arguments.split(' ')).current_dir(folder);
    command
}

/// Installs the packages in the lock file of `folder`, unless they are there already.
pub fn install(folder: &Path) -> Result {
    let lock = fs::read(folder.join("package-lock.json"))?;
    let installed = folder.join("node_modules").join(".installed-lock");
    if fs::read(&installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    shell::run(&mut npm(folder, "ci --ignore-scripts"))
        .map_err(|error| format!("{error}. This task needs Node 20.19 or later, with npm."))?;
    Ok(fs::write(installed, lock)?)
}

/// A call of the script `name` of `folder`. Arguments that are added go to the script.
pub fn script(folder: &Path, name: &str) -> Command {
    npm(folder, &format!("run --silent {name} --"))
}
