//! The layout of everything on the heap: a header of one word, then words or bytes.

use std::ptr::{self, NonNull};

use crate::id::Id;
use crate::ir::ClassId;
use crate::runtime::Value;

/// What follows a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Nothing: the cell is free.
    Free,
    /// `length` values: an object's fields or a vector's items. A vector's cursor comes after them.
    Values,
    /// `length` bytes of text.
    Text,
    /// A `Text` whose first `length` bytes are this string, then how many bytes that has room for.
    Prefix,
}

const MARK: u32 = 1;
const LAYOUT_SHIFT: u32 = 1;
const CLASS_SHIFT: u32 = 3;

/// The first word of an object.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub struct Header {
    /// From the top: the class, the layout and the collector's mark.
    tag: u32,
    length: u32,
}

impl Header {
    /// The header of an object or vector.
    #[inline(always)]
    pub fn values(class: ClassId, length: u32) -> Self {
        let class = (class.index() as u32) << CLASS_SHIFT;
        Self { tag: class | (Layout::Values as u32) << LAYOUT_SHIFT, length }
    }

    /// The header of something that has no class.
    #[inline(always)]
    pub const fn classless(layout: Layout, length: u32) -> Self {
        Self { tag: (layout as u32) << LAYOUT_SHIFT, length }
    }
}

/// A reference to something on the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Object(NonNull<Header>);

impl Object {
    /// The object at an address that [`Object::address`] gave; `None` for zero.
    #[inline(always)]
    pub fn at(address: usize) -> Option<Self> {
        NonNull::new(ptr::with_exposed_provenance_mut(address)).map(Self)
    }

    /// The object in `cell`, which may be a free one.
    #[inline(always)]
    pub(super) fn in_cell(cell: NonNull<u64>) -> Self {
        Self(cell.cast())
    }

    /// Where it is. Objects never move.
    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr().expose_provenance()
    }

    #[inline(always)]
    fn header(self) -> Header {
        // SAFETY: the heap keeps a cell for as long as something refers to it (rule 2).
        unsafe { self.0.read() }
    }

    #[inline(always)]
    pub(super) fn set_header(self, header: Header) {
        // SAFETY: as in `header`; no Rust reference points at a header.
        unsafe { self.0.write(header) }
    }

    /// What follows its header.
    #[inline(always)]
    pub fn layout(self) -> Layout {
        match self.header().tag >> LAYOUT_SHIFT & 3 {
            0 => Layout::Free,
            1 => Layout::Values,
            2 => Layout::Text,
            _ => Layout::Prefix,
        }
    }

    /// Whether it is a string.
    #[inline(always)]
    pub fn is_string(self) -> bool {
        debug_assert_ne!(self.layout(), Layout::Free);
        self.layout() != Layout::Values
    }

    /// The class of an object or vector.
    #[inline(always)]
    pub fn class(self) -> ClassId {
        debug_assert_eq!(self.layout(), Layout::Values);
        ClassId::from_index((self.header().tag >> CLASS_SHIFT) as usize)
    }

    /// How many fields, items or bytes it has.
    #[inline(always)]
    pub fn length(self) -> usize {
        debug_assert_ne!(self.layout(), Layout::Free);
        self.header().length as usize
    }

    /// Sets or clears the collector's mark, and tells whether it was set.
    #[inline(always)]
    pub(super) fn replace_mark(self, marked: bool) -> bool {
        let header = self.header();
        let was_marked = header.tag & MARK != 0;
        if was_marked != marked {
            self.set_header(Header { tag: header.tag ^ MARK, ..header });
        }
        was_marked
    }

    /// How many of its words the collector must follow.
    #[inline(always)]
    pub(super) fn traced_words(self) -> usize {
        match self.layout() {
            Layout::Values => self.length(),
            Layout::Prefix => 1,
            Layout::Text | Layout::Free => 0,
        }
    }

    #[inline(always)]
    fn word(self, index: usize) -> NonNull<Value> {
        // SAFETY: the object was allocated with this word (rule 1), or the caller checked the
        // index.
        unsafe { self.0.cast().add(1 + index) }
    }

    /// A field, or an item whose index has been checked.
    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        debug_assert!(index < self.traced_words(), "{:?} has no word {index}", self.header());
        // SAFETY: whoever allocated the object filled it before anything could read it.
        unsafe { self.word(index).read() }
    }

    /// The field or item at `position`, if it has one.
    #[inline(always)]
    pub fn checked_get(self, position: i64) -> Option<Value> {
        // A negative position is a huge one, unsigned.
        ((position as u64) < self.length() as u64).then(|| self.get(position as usize))
    }

    /// Writes a field, or an item whose index has been checked.
    #[inline(always)]
    pub fn set(self, index: usize, value: Value) {
        debug_assert!(index < self.traced_words(), "{:?} has no word {index}", self.header());
        // SAFETY: no Rust reference points at an object's words.
        unsafe { self.word(index).write(value) }
    }

    /// The count after the traced words: a vector's cursor, or the room in a prefix's text.
    pub fn trailer(self) -> usize {
        // SAFETY: vectors and prefixes are allocated with this word, and given it at once.
        unsafe { self.word(self.traced_words()).cast::<u64>().read() as usize }
    }

    /// Writes the count that [`Object::trailer`] reads.
    pub fn set_trailer(self, count: usize) {
        // SAFETY: as in `trailer`.
        unsafe { self.word(self.traced_words()).cast::<u64>().write(count as u64) }
    }

    /// The `Text` that holds a string's bytes.
    #[inline(always)]
    pub fn text(self) -> Self {
        debug_assert!(self.is_string());
        match self.layout() {
            Layout::Prefix => self.get(0).reference().expect("a prefix has a text"),
            _ => self,
        }
    }

    /// The bytes of a string.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the text has at least this many bytes, and those never change.
        unsafe { NonNull::slice_from_raw_parts(self.text().word(0).cast(), self.length()).as_ref() }
    }

    /// A word's worth of a `Text`'s bytes. The last word is padded with any.
    #[inline(always)]
    pub fn text_word(self, index: usize) -> [u8; 8] {
        debug_assert!(self.layout() == Layout::Text && 8 * index < self.length());
        // SAFETY: a text is allocated in whole words, and the heap has no byte that was never set.
        // Being volatile keeps a loop of a few such reads from growing into one for many.
        unsafe { self.word(index).cast::<u64>().read_volatile() }.to_ne_bytes()
    }

    /// Writes what [`Object::text_word`] reads, in a `Text` that is being made.
    #[inline(always)]
    pub fn set_text_word(self, index: usize, bytes: [u8; 8]) {
        debug_assert!(self.layout() == Layout::Text && 8 * index < self.length());
        // SAFETY: as in `text_word`; nothing refers to the text yet.
        unsafe { self.word(index).cast().write_volatile(u64::from_ne_bytes(bytes)) }
    }

    /// Adds `bytes` to a `Text` that was allocated with room for them.
    #[inline(always)]
    pub fn append(self, bytes: &[u8]) {
        debug_assert_eq!(self.layout(), Layout::Text);
        let length = self.length();
        // SAFETY: there is room, and no string includes the bytes past the text's length.
        unsafe {
            let end = self.word(0).cast::<u8>().add(length);
            end.as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        }
        self.set_header(Header::classless(Layout::Text, (length + bytes.len()) as u32));
    }
}
