//! The `hulk` command.

fn main() {}
