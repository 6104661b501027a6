//! `--help`, `--version` and wrong usage.

use std::io::{self, Write};

use anstream::AutoStream;
use hulk_core::tooling::{Failure, status};

use crate::terminal::{self, takes_color};

/// Shows what clap has to say. By itself it would exit with 2, which means a syntax error here.
pub fn execute(answer: &clap::Error) -> Result<u8, Failure> {
    let text = answer.render();
    let styled = |color| if color { text.ansi().to_string() } else { text.to_string() };
    if answer.use_stderr() {
        // If this fails there is nowhere left to say so.
        let text = styled(takes_color(&io::stderr()));
        let _ = AutoStream::always(io::stderr()).write_all(text.as_bytes());
        return Ok(status::USAGE);
    }
    terminal::print(&styled(takes_color(&io::stdout())))
}
