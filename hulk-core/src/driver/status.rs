//! Exit statuses. Those that belong to no [`ErrorKind`] are mostly from `sysexits.h`.

use crate::diagnostic::{ErrorKind, Report};

/// All went well.
pub const SUCCESS: u8 = 0;

/// A command that compares things found a difference.
pub const DIFFERENCE: u8 = 1;

/// The command was used wrongly.
pub const USAGE: u8 = 64;

/// An input could not be read.
pub const UNREADABLE: u8 = 66;

/// The system refused memory that `hulk` itself cannot do without.
pub const NO_MEMORY: u8 = 71;

/// An output could not be written.
pub const WRITE_FAILED: u8 = 74;

/// The user pressed Ctrl-C.
pub const INTERRUPTED: u8 = 130;

/// The status of the errors in `report`. Warnings alone are a success.
pub fn of(report: &Report) -> u8 {
    report.error_kind().map_or(SUCCESS, ErrorKind::exit_status)
}
