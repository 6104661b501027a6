//! A Wine installation of the workspace's own, so that the developer's is left alone.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::target;
use crate::{Result, shell};

/// A running Wine. Dropping it ends every program in it.
pub struct Wine {
    prefix: PathBuf,
}

impl Wine {
    /// Starts it, having set it up if this is the first time.
    pub fn start() -> Result<Self> {
        let wine = Self { prefix: target::folder().join("wine") };
        std::fs::create_dir_all(&wine.prefix)?;
        // Its services outlive the command that starts them, and would hold our streams open.
        let quietly = |program: &str, argument: &str| {
            let mut command = Command::new(program);
            command.arg(argument).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
            shell::run(wine.hosting(&mut command))
        };
        wine.stop();
        quietly("wineserver", "--persistent")?;
        quietly("wine", "wineboot")?;
        wine.supply_random_numbers()?;
        Ok(wine)
    }

    /// Makes the Windows programs that `command` starts run in this Wine.
    pub fn hosting<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("WINEPREFIX", &self.prefix).env("WINEDEBUG", "-all");
        // Wine would offer to download the first two, and add the third's menus to the desktop.
        command.env("WINEDLLOVERRIDES", "mscoree=;mshtml=;winemenubuilder.exe=");
        // Wine decodes file names as the locale says.
        command.env("LC_ALL", "C.UTF-8").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY")
    }

    /// Wine 8 lacks a library without which no Rust program starts.
    fn supply_random_numbers(&self) -> Result {
        let library = self.prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
        if library.exists() {
            return Ok(());
        }
        let mut compiler = Command::new("x86_64-w64-mingw32-gcc");
        compiler.args(["-shared", "xtask/src/cross/bcryptprimitives.c", "-ladvapi32", "-o"]);
        shell::run(compiler.arg(library).current_dir(shell::root()))
    }

    fn stop(&self) {
        for argument in ["--kill", "--wait"] {
            // It fails if nothing is running, which is as good.
            let _ = self.hosting(Command::new("wineserver").arg(argument)).status();
        }
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        self.stop();
    }
}
