//! The language server. Only this module knows the protocol; the answers come from
//! [`Analysis`](hulk_core::tooling::Analysis).
//!
//! One thread reads messages and another handles them in order. A changed file is checked when no
//! message is waiting, so a burst of changes costs one check.

mod capabilities;
mod document;
mod error;
mod features;
mod lines;
mod server;
mod transport;

use std::io;
use std::ops::ControlFlow;

use self::server::Server;

/// Serves the editor at the other end of standard input and output, and returns the exit status.
pub fn serve() -> io::Result<u8> {
    let inbox = transport::listen()?;
    let mut server = Server::default();
    loop {
        let incoming = match inbox.try_recv() {
            Ok(incoming) => incoming,
            Err(_) => {
                server.publish_diagnostics()?;
                let Ok(incoming) = inbox.recv() else { break };
                incoming
            }
        };
        if server.handle(incoming)? == ControlFlow::Break(()) {
            break;
        }
    }
    Ok(server.exit_status())
}
