//! Values as `print` shows them.

use rustc_hash::FxHashSet;

use super::{Fault, Machine, Object, Value, number};
use crate::exhaustion::refusable;
use crate::ir::ClassKind;

/// Whether a string is shown as it is or as a literal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strings {
    Bare,
    Quoted,
}

impl Machine {
    /// Puts `value` and a line end in [`Machine::text`].
    pub fn write_line(&self, value: Value) -> Result<(), Fault> {
        let mut text = self.text.borrow_mut();
        text.clear();
        self.write_value(&mut text, value)?;
        text.push(b'\n');
        Ok(())
    }

    /// Appends `value` to `text`.
    #[inline]
    pub(super) fn write_value(&self, text: &mut Vec<u8>, value: Value) -> Result<(), Fault> {
        match self.write_scalar(text, value, Strings::Bare)? {
            Some(vector) => self.write_vector(text, vector),
            None => Ok(()),
        }
    }

    /// `value` in a few characters, for an error message.
    pub(super) fn describe(&self, value: Value) -> String {
        const LONGEST: usize = 40;
        // It is not the program that shows this number, so it gets no warning.
        if value.is_number() {
            return number::to_text(number::of(value, self.width), self.width);
        }
        let mut text = Vec::new();
        match self.write_scalar(&mut text, value, Strings::Quoted) {
            Ok(None) => {}
            Ok(Some(_)) => return "[...]".into(),
            Err(_) => return "...".into(),
        }
        let text = String::from_utf8_lossy(&text);
        match text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text.into_owned(),
        }
    }

    /// Appends `value`, or gives it back if it is a vector.
    #[inline(always)]
    fn write_scalar(
        &self,
        text: &mut Vec<u8>,
        value: Value,
        strings: Strings,
    ) -> Result<Option<Object>, Fault> {
        match value.as_object() {
            Some(string) if string.is_string() => {
                self.reserve(text, string.length())?;
                match strings {
                    Strings::Bare => text.extend_from_slice(string.bytes()),
                    Strings::Quoted => write_quoted(text, string.bytes()),
                }
            }
            Some(object) => return Ok(self.write_object(text, object)),
            None if value.is_number() => {
                let number = number::of(value, self.width);
                self.rounding.note(number);
                number::write(text, number, self.width);
            }
            None if value.is_boolean() => {
                text.extend_from_slice(if value.boolean() { b"true" } else { b"false" });
            }
            None => text.extend_from_slice(b"null"),
        }
        Ok(None)
    }

    /// Appends `object`, or gives it back if it is a vector.
    fn write_object(&self, text: &mut Vec<u8>, object: Object) -> Option<Object> {
        let class = &self.classes.borrow()[object.class()];
        match class.kind {
            ClassKind::Vector => return Some(object),
            ClassKind::Function => text.extend_from_slice(b"<function>"),
            ClassKind::Object => text.extend([b"<", class.name.as_bytes(), b">"].concat()),
        }
        None
    }

    /// Appends a vector. It keeps its own stack, since vectors may nest a million deep.
    fn write_vector(&self, text: &mut Vec<u8>, outermost: Object) -> Result<(), Fault> {
        let mut path = vec![(outermost, 0)];
        let mut open = FxHashSet::from_iter([outermost]);
        text.push(b'[');
        while let Some((vector, index)) = path.pop() {
            // Shared vectors can make a text exponentially longer than the memory that they take.
            self.reserve(text, 0)?;
            if self.limit().says_stop() {
                self.heed_signals()?;
            }
            if index == vector.length() {
                text.push(b']');
                open.remove(&vector);
                continue;
            }
            if index > 0 {
                text.extend_from_slice(b", ");
            }
            path.push((vector, index + 1));
            match self.write_scalar(text, vector.get(index), Strings::Quoted)? {
                Some(inner) if open.insert(inner) => {
                    text.push(b'[');
                    path.push((inner, 0));
                }
                Some(_) => text.extend_from_slice(b"[...]"),
                None => {}
            }
        }
        Ok(())
    }

    /// Makes room for `more` bytes. A text is copied once more, so it may take half the memory.
    #[inline(always)]
    fn reserve(&self, text: &mut Vec<u8>, more: usize) -> Result<(), Fault> {
        /// For a number or the punctuation that follows, so that writing those can't fail.
        const SPARE: usize = 64;
        let longest = (self.memory_limit / 2).min(u32::MAX as usize);
        if text.len() + more > longest {
            return Err(Fault::OutOfMemory);
        }
        refusable(|| text.try_reserve(more + SPARE)).or(Err(Fault::MemoryRefused))
    }
}

fn write_quoted(text: &mut Vec<u8>, string: &[u8]) {
    text.push(b'"');
    for &byte in string {
        match byte {
            b'"' | b'\\' => text.extend([b'\\', byte]),
            b'\n' => text.extend(b"\\n"),
            b'\r' => text.extend(b"\\r"),
            b'\t' => text.extend(b"\\t"),
            _ => text.push(byte),
        }
    }
    text.push(b'"');
}
