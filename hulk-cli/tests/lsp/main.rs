//! Drives `hulk lsp` over the protocol, as an editor does.

mod client;
mod completion;
mod diagnostics;
mod file;
mod layout;
mod navigation;
mod protocol;
mod rename;
mod sweep;
mod types;
