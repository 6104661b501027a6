//! Tests of the `hulk` binary, as a user or a script meets it.

#[cfg(unix)]
mod against;
mod arguments;
mod fixes;
mod fmt;
#[cfg(unix)]
mod hunt;
#[cfg(windows)]
mod on_windows;
#[cfg(unix)]
mod process;
#[cfg(target_os = "linux")]
mod rationed;
mod rounding;
mod run;
mod sandbox;
#[cfg(unix)]
mod terminal;
mod test;
