//! The allocator, and its mark-and-sweep collector.
//!
//! Small objects live in blocks of equal cells, and are allocated by bumping a pointer through a
//! run of free ones. Large objects have an allocation each. Tracing, rather than counting
//! references, makes a value a plain word to copy, and needs nothing extra for cycles.

use std::alloc;
use std::cell::{Cell, RefCell};
use std::mem;
use std::ptr::NonNull;

use super::{Header, Layout, Object};
use crate::exhaustion::refusable;
use crate::runtime::Value;

/// The most words, header included, that a cell in a block holds.
const LARGEST_CELL: usize = 32;
const BLOCK_WORDS: usize = 2_048;
const WORD: usize = size_of::<u64>();

/// Words from the global allocator, all zero at first, which makes them free cells.
struct Chunk(NonNull<[u64]>);

impl Chunk {
    fn new(words: usize) -> Option<Self> {
        let layout = alloc::Layout::array::<u64>(words).ok()?;
        // SAFETY: every object has a header, so the size is not zero.
        let start = NonNull::new(refusable(|| unsafe { alloc::alloc_zeroed(layout) }))?;
        Some(Self(NonNull::slice_from_raw_parts(start.cast(), words)))
    }

    fn clear(&self) {
        // SAFETY: the chunk owns these words, and no object in it is alive.
        unsafe { self.0.cast::<u64>().write_bytes(0, self.0.len()) }
    }

    /// All of it, as a run.
    fn run(&self) -> Run {
        Run { start: self.0.cast(), words: self.0.len() }
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        // SAFETY: `new` allocated this slice from the global allocator, with this layout.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

/// Adjacent words of one chunk.
#[derive(Clone, Copy)]
struct Run {
    start: NonNull<u64>,
    words: usize,
}

impl Run {
    const EMPTY: Self = Self { start: NonNull::dangling(), words: 0 };

    /// Splits off the first `words` words, if it has that many.
    #[inline(always)]
    fn take(&mut self, words: usize) -> Option<Run> {
        self.words = self.words.checked_sub(words)?;
        let start = self.start;
        // SAFETY: the run had that many words, so this is within its chunk or just past it.
        self.start = unsafe { start.add(words) };
        Some(Run { start, words })
    }
}

/// The blocks whose cells have one size.
#[derive(Default)]
struct SizeClass {
    blocks: Vec<Chunk>,
    free: Vec<Run>,
}

#[derive(Default)]
struct Chunks {
    by_size: Vec<SizeClass>,
    large: Vec<Chunk>,
    /// Empty blocks, ready for cells of any size.
    spare: Vec<Chunk>,
}

/// All the objects of one engine.
pub struct Heap {
    /// For each size of cell, the run that is being used up.
    current: [Cell<Run>; LARGEST_CELL + 1],
    chunks: RefCell<Chunks>,
    /// The bytes that survived the last collection, and those handed out since.
    in_use: Cell<usize>,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            current: [const { Cell::new(Run::EMPTY) }; LARGEST_CELL + 1],
            chunks: RefCell::default(),
            in_use: Cell::new(0),
        }
    }
}

impl Heap {
    /// How many bytes are in use, garbage included.
    pub fn in_use(&self) -> usize {
        self.in_use.get()
    }

    /// An object with `words` unfilled words after its header, if there is a cell at hand for it.
    #[inline(always)]
    pub fn allocate_quickly(&self, header: Header, words: usize) -> Option<Object> {
        let current = self.current.get(words + 1)?;
        let mut run = current.get();
        let object = Object::in_cell(run.take(words + 1)?.start);
        current.set(run);
        object.set_header(header);
        Some(object)
    }

    /// As [`Heap::allocate_quickly`], but finds room, taking about `batch` bytes into use if the
    /// object is small. `None` if the system has no more memory.
    pub fn allocate(&self, header: Header, words: usize, batch: usize) -> Option<Object> {
        if let Some(object) = self.allocate_quickly(header, words) {
            return Some(object);
        }
        let size = words + 1;
        let mut chunks = self.chunks.borrow_mut();
        let mut run = chunks.find_run(size, (batch / WORD / size).max(1))?;
        self.in_use.set(self.in_use.get() + run.words * WORD);
        let object = Object::in_cell(run.take(size)?.start);
        object.set_header(header);
        if let Some(current) = self.current.get(size) {
            current.set(run);
        }
        Some(object)
    }

    /// Frees every object that `roots` don't lead to.
    pub fn collect(&self, roots: impl Iterator<Item = Value>) {
        mark(roots);
        self.current.iter().for_each(|current| current.set(Run::EMPTY));
        self.in_use.set(self.chunks.borrow_mut().sweep() * WORD);
    }
}

/// Marks what `roots` lead to. The work list keeps a list of a million nodes off the stack.
fn mark(roots: impl Iterator<Item = Value>) {
    let visit = |value: Value, unscanned: &mut Vec<Object>| {
        if let Some(object) = value.as_object() {
            debug_assert_ne!(object.layout(), Layout::Free, "a live object was freed");
            if !object.replace_mark(true) && object.traced_words() > 0 {
                unscanned.push(object);
            }
        }
    };
    let mut unscanned = Vec::new();
    roots.for_each(|root| visit(root, &mut unscanned));
    while let Some(object) = unscanned.pop() {
        (0..object.traced_words()).for_each(|index| visit(object.get(index), &mut unscanned));
    }
}

impl Chunks {
    /// Room for at least one object of `size` words, and at most `most`.
    fn find_run(&mut self, size: usize, most: usize) -> Option<Run> {
        if size > LARGEST_CELL {
            self.large.push(Chunk::new(size)?);
            return self.large.last().map(Chunk::run);
        }
        self.by_size.resize_with(LARGEST_CELL + 1, SizeClass::default);
        let class = &mut self.by_size[size];
        let mut run = match class.free.pop() {
            Some(run) => run,
            None => {
                let block = self.spare.pop().inspect(Chunk::clear);
                class.blocks.push(block.or_else(|| Chunk::new(BLOCK_WORDS))?);
                class.blocks.last()?.run()
            }
        };
        let taken = run.take(size * most.min(run.words / size));
        if run.words >= size {
            class.free.push(run);
        }
        taken
    }

    /// Frees what is not marked, clears the marks, and tells how many words survive.
    fn sweep(&mut self) -> usize {
        // Blocks that a whole cycle did not need go back to the system.
        self.spare.clear();
        self.large.retain(|chunk| Object::in_cell(chunk.run().start).replace_mark(false));
        let mut surviving = self.large.iter().map(|chunk| chunk.0.len()).sum();
        for (size, class) in self.by_size.iter_mut().enumerate() {
            class.free.clear();
            for block in mem::take(&mut class.blocks) {
                match sweep_block(&block, size, &mut class.free) {
                    0 => self.spare.push(block),
                    cells => {
                        surviving += cells * size;
                        class.blocks.push(block);
                    }
                }
            }
        }
        surviving
    }
}

/// Tells how many cells of `block` survive and, if any do, adds the runs between them to `free`.
fn sweep_block(block: &Chunk, size: usize, free: &mut Vec<Run>) -> usize {
    let mut survivors = 0;
    let mut rest = block.run();
    let mut gap = Run { words: 0, ..rest };
    while let Some(cell) = rest.take(size) {
        let object = Object::in_cell(cell.start);
        if object.replace_mark(false) {
            survivors += 1;
            free.extend((gap.words > 0).then_some(gap));
            gap = Run { words: 0, ..rest };
        } else {
            gap.words += size;
            if cfg!(debug_assertions) {
                object.set_header(Header::classless(Layout::Free, 0));
            }
        }
    }
    free.extend((survivors > 0 && gap.words > 0).then_some(gap));
    survivors
}
