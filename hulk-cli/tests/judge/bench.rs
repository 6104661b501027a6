//! A folder with a stand-in compiler in it, and `hulk` to judge it.

use std::fs;
use std::ops::Deref;

use crate::sandbox::{Sandbox, Shown};
use crate::stand_in;

/// The folder of the compiler, unless a test gives it another.
pub const HOME: &str = "mine";

/// No run comes near this many seconds, however busy the machine is.
const TIME_LIMIT: &str = "100";

/// A sandbox with compilers in it.
pub struct Bench(Sandbox);

impl Bench {
    /// A bench whose compiler has these flaws, as listed in [`stand_in`] and [`crate::flaws`].
    pub fn new(flaws: &[&str]) -> Self {
        let bench = Self(Sandbox::new(&[]));
        bench.install(HOME, flaws);
        bench
    }

    /// Builds one more compiler, in the folder `home`.
    pub fn install(&self, home: &str, flaws: &[&str]) {
        self.write(&format!("{home}/{}", stand_in::FLAWS), flaws.join("\n"));
        self.write(&format!("{home}/{}", stand_in::SHARED), self.path("").to_str().unwrap());
        stand_in::write_script(&self.path(home).join("hulk"), "--compile");
    }

    /// Runs `hulk hunt` or `hulk test` on the compiler.
    pub fn judge(&self, command: &str, more: &[&str]) -> Shown {
        self.hulk(&[&[command, "--compiler", HOME, "--time-limit", TIME_LIMIT], more].concat())
    }

    /// Adds a case that must print `output`.
    pub fn add_case(&self, name: &str, program: &str, output: &str) {
        self.write(&format!("cases/{name}.hulk"), program);
        self.write(&format!("cases/{name}.expected"), output);
    }

    /// How many programs the compilers have been given.
    pub fn runs(&self) -> usize {
        self.read(stand_in::LOG).len()
    }

    /// The text of a file.
    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }
}

impl Deref for Bench {
    type Target = Sandbox;

    fn deref(&self) -> &Sandbox {
        &self.0
    }
}
