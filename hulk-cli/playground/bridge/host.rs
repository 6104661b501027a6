//! The module's one entry, and the page's side of it, which is in `page/core/instance.ts`.
#![allow(unsafe_code, reason = "calls to and from JavaScript")]

use std::io::{self, Write};
use std::panic;

use hulk_core::tooling::Console;
use hulk_core::{Color, ErrorFormat};

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Copies the request to `start`.
    fn receive(start: *mut u8);
    /// Takes some text.
    fn send(channel: Channel, start: *const u8, length: usize);
}

/// What a text for the page is.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Channel {
    Answer,
    Output,
    Errors,
    Panic,
}

impl Channel {
    fn send(self, text: &[u8]) {
        // SAFETY: the page only reads these bytes, and only during the call.
        unsafe { send(self, text.as_ptr(), text.len()) }
    }
}

impl Write for Channel {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.send(text);
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Answers the request that the page holds, which has `length` bytes.
#[unsafe(no_mangle)]
extern "C" fn answer(length: usize) {
    panic::set_hook(Box::new(|panic| Channel::Panic.send(panic.to_string().as_bytes())));
    let mut request = vec![0; length];
    // SAFETY: there is room for the request.
    unsafe { receive(request.as_mut_ptr()) };
    let mut console = Console {
        output: &mut Channel::Output,
        errors: &mut Channel::Errors,
        format: ErrorFormat::Human,
        color: Color::Always,
    };
    let answer = crate::answer(&request, &mut console).expect("the page keeps to the protocol");
    Channel::Answer.send(answer.to_string().as_bytes());
}
