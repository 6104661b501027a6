//! Making and comparing strings.
//!
//! A short string is a `Text` of its own. A long one that `@` made is a `Prefix` of a text with
//! room to spare: if nothing has been added to that text since, the next `@` adds to it in place
//! and makes a longer prefix. So `s := s @ x` in a loop takes linear time, wherever `s` is kept.

use super::raw::{Header, Layout};
use super::{Fault, Frame, Machine, Object, Place, Value, number};

/// From this length on, a string is worth extending in place rather than copying.
const LONG: usize = 128;

const EMPTY_TEXT: Header = Header::classless(Layout::Text, 0);

fn words_for(bytes: usize) -> usize {
    bytes.div_ceil(size_of::<Value>())
}

/// Programs use short strings as tags, and most that differ do so at once: that needs no `memcmp`.
#[inline(always)]
fn same(left: &[u8], right: &[u8]) -> bool {
    left.len() == right.len() && left.first() == right.first() && left == right
}

impl Machine {
    /// A string for the compiler, which must make it a root before the program runs.
    pub fn constant_string(&self, text: &str) -> Value {
        let string = self.allocate(EMPTY_TEXT, words_for(text.len()));
        let string = string.expect("there is memory for what the source spells out");
        string.append(text.as_bytes());
        string.into()
    }

    /// `left == right`, for values of any types.
    #[inline]
    pub fn equal(&self, left: Value, right: Value) -> bool {
        match (left.as_object(), right.as_object()) {
            (Some(left), Some(right)) => {
                left == right
                    || (left.is_string() && right.is_string() && same(left.bytes(), right.bytes()))
            }
            _ if left.is_number() && right.is_number() => {
                number::of(left, self.width) == number::of(right, self.width)
            }
            _ => left == right,
        }
    }
}

impl Place {
    /// Joins `parts`, which the collector can see, as `print` shows them.
    #[inline]
    pub fn concatenate(
        &self,
        frame: Frame,
        parts: impl Iterator<Item = Value>,
    ) -> Result<Value, Fault> {
        let joined = self.join(frame, parts);
        self.heed_rounding(frame);
        joined
    }

    #[inline(always)]
    fn join(&self, frame: Frame, parts: impl Iterator<Item = Value>) -> Result<Value, Fault> {
        let mut parts = parts.peekable();
        let is_long = |part: &Value| {
            part.as_object().is_some_and(|part| part.is_string() && part.length() >= LONG)
        };
        let long_start = parts.next_if(is_long).and_then(Value::reference);
        let mut text = self.machine.text.borrow_mut();
        text.clear();
        for part in parts {
            self.machine.write_value(&mut text, part)?;
        }
        match long_start {
            Some(start) => self.extend(frame, start, &text),
            None => {
                let string = self.allocate(frame, EMPTY_TEXT, words_for(text.len()))?;
                string.append(&text);
                Ok(string.into())
            }
        }
    }

    /// The string `start` with `more` after it.
    fn extend(&self, frame: Frame, start: Object, more: &[u8]) -> Result<Value, Fault> {
        let length = start.length() + more.len();
        let header =
            Header::classless(Layout::Prefix, length.try_into().or(Err(Fault::OutOfMemory))?);
        let is_growing =
            start.layout() == Layout::Prefix && start.text().length() == start.length();
        let (text, room) = if is_growing && start.trailer() >= length {
            (start.text(), start.trailer())
        } else {
            let room = if is_growing { length + length / 2 } else { length };
            let text = self.allocate(frame, EMPTY_TEXT, words_for(room))?;
            text.append(start.bytes());
            (text, room)
        };
        text.append(more);
        let prefix = self.holding(frame, text.into()).allocate(frame, header, 2)?;
        prefix.set(0, text.into());
        prefix.set_trailer(room);
        Ok(prefix.into())
    }
}
