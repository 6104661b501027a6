//! The exit statuses that belong to no [`ErrorKind`](crate::ErrorKind), most from `sysexits.h`.

/// All went well.
pub const SUCCESS: u8 = 0;

/// A command that compares things found a difference.
pub const DIFFERENCE: u8 = 1;

/// The command was used wrongly.
pub const USAGE: u8 = 64;

/// An input could not be read.
pub const UNREADABLE: u8 = 66;

/// An output could not be written.
pub const WRITE_FAILED: u8 = 74;

/// The user pressed Ctrl-C.
pub const INTERRUPTED: u8 = 130;
