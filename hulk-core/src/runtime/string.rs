//! Making and comparing strings.
//!
//! A short string is a `Text` of its own. A long one that `@` made is a `Prefix` of a text with
//! room to spare: if nothing has been added to that text since, the next `@` adds to it in place
//! and makes a longer prefix. So `s := s @ x` in a loop takes linear time, wherever `s` is kept.

use super::raw::{Header, Layout};
use super::{Fault, Float, Frame, Leaf, Machine, Object, Place, Value};
use crate::options::FloatWidth;

/// From this length on, a string is worth extending in place rather than copying.
const LONG: usize = 128;

const WORD: usize = size_of::<Value>();

const EMPTY_TEXT: Header = Header::classless(Layout::Text, 0);

fn words_for(bytes: usize) -> usize {
    bytes.div_ceil(WORD)
}

/// `left == right`, for values of any types.
#[inline(always)]
pub fn equal<N: Float>(left: Value, right: Value) -> bool {
    match (left.as_object(), right.as_object()) {
        (Some(left), Some(right)) => {
            let are_alike =
                || left.length() == right.length() && left.is_string() && right.is_string();
            left == right || (are_alike() && same_text(left, right))
        }
        _ if left.is_number() && right.is_number() => N::reinterpret(left) == N::reinterpret(right),
        _ => left == right,
    }
}

/// Compares two strings of one length. Programs use short ones as tags, and those fit in a word.
#[inline(always)]
fn same_text(left: Object, right: Object) -> bool {
    #[cold]
    #[inline(never)]
    fn same_bytes(left: Object, right: Object) -> bool {
        left.bytes() == right.bytes()
    }
    let [left_word, right_word] = match left.length() {
        1..=WORD => [left, right].map(|string| u64::from_le_bytes(string.text_word(0))),
        _ => return same_bytes(left, right),
    };
    (left_word ^ right_word) << (8 * (WORD - left.length())) == 0
}

/// The digits of `value` and how many they are, if it is a whole number that needs at most seven.
#[inline(always)]
fn digits<N: Float>(value: Value) -> Option<([u8; WORD], usize)> {
    let whole = value.is_number().then(|| N::reinterpret(value).position(10_000_000));
    let (mut rest, mut word, mut count) = (whole?? as u32, 0, 0);
    while rest > 0 || count == 0 {
        word = word << 8 | u64::from(b'0') | u64::from(rest % 10);
        (rest, count) = (rest / 10, count + 1);
    }
    Some((word.to_le_bytes(), count))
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
    pub fn equal(&self, left: Value, right: Value) -> bool {
        match self.width {
            FloatWidth::Bits32 => equal::<f32>(left, right),
            FloatWidth::Bits64 => equal::<f64>(left, right),
        }
    }
}

impl Place {
    /// Joins `parts` a word at a time, if they are strings and small whole numbers that make a
    /// short string. Most do.
    #[inline(never)]
    pub fn concatenate_short<N: Float>(&self, frame: Frame, parts: &[Leaf]) -> Option<Object> {
        let (mut text, mut length) = ([0; LONG + WORD], 0);
        // A word may overshoot its part's end, and the next part then writes over that.
        let mut put = |at: usize, word: [u8; WORD]| {
            (at < LONG).then(|| text[at..at + WORD].copy_from_slice(&word))
        };
        for part in parts.iter().map(|part| part.get(frame)) {
            if let Some(string) = part.as_object() {
                (string.layout() == Layout::Text && length + string.length() < LONG)
                    .then_some(())?;
                for index in 0..words_for(string.length()) {
                    put(length + WORD * index, string.text_word(index))?;
                }
                length += string.length();
            } else {
                let (word, count) = digits::<N>(part)?;
                put(length, word)?;
                length += count;
            }
        }
        let words =
            text.as_chunks::<WORD>().0.get(..words_for(length)).filter(|_| length < LONG)?;
        let header = Header::classless(Layout::Text, length as u32);
        let string = self.expect(frame, self.allocate(frame, header, words.len()));
        words.iter().enumerate().for_each(|(index, word)| string.set_text_word(index, *word));
        Some(string)
    }

    /// Joins `parts`, which the collector can see, as `print` shows them.
    #[inline(never)]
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
