//! Drives `hulk lsp` over the protocol, as an editor does.

mod client;
mod completion;
mod diagnostics;
mod file;
mod fixes;
mod layout;
mod navigation;
mod protocol;
mod rename;
mod signatures;
mod sweep;
mod types;
