//! Tells a paste from typing on Windows, whose console does not mark one.

/// Whether more keys came with the line that was just read.
#[cfg(windows)]
#[expect(unsafe_code, reason = "the standard library can't look at the console's waiting keys")]
pub fn has_keys() -> bool {
    use std::os::windows::io::AsRawHandle;

    use windows_sys::Win32::System::Console::{INPUT_RECORD, KEY_EVENT, PeekConsoleInputW};

    /// Enough to see past the release of Enter and of any keys that were held with it.
    const EVENTS: u32 = 16;

    let (mut events, mut count) = ([INPUT_RECORD::default(); EVENTS as usize], 0);
    let console = std::io::stdin().as_raw_handle();
    // SAFETY: there is room for so many events. If it fails, they stay empty.
    unsafe { PeekConsoleInputW(console, events.as_mut_ptr(), EVENTS, &raw mut count) };
    events.iter().take(count as usize).any(|event| {
        // SAFETY: the type says which member of the union is set.
        u32::from(event.EventType) == KEY_EVENT && unsafe { event.Event.KeyEvent.bKeyDown } != 0
    })
}

/// Elsewhere terminals mark a paste, and the line editor keeps to itself what it has read ahead.
#[cfg(not(windows))]
pub fn has_keys() -> bool {
    false
}
