//! What the interpreter needs of a browser: the counterpart of `native`, for WebAssembly.
//!
//! WebAssembly cannot switch stacks or unwind, so the host does both. A request calls its server
//! directly, and a refused one has the host throw, back to where the run began.
//!
//! The host's own stack is small, and we can't see how much is left. So a program runs in
//! *segments*: before its stacks grow by another [`segment_bytes`], it asks the host for room.
//! Some hosts then start a new stack, and the rest look at what remains of the one they have.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::mem;
use std::ptr::NonNull;
use std::time::Duration;

use super::Frame;
use crate::limits::CALL_STACK_BYTES;
use crate::runtime::{Headroom, Value};

type Task<'a> = &'a mut dyn FnMut();

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Passes `task` to [`perform`] with room for a segment, or says that there is none.
    fn call_with_room(task: *mut ()) -> bool;
    /// Returns from the innermost [`call_with_room`].
    fn abandon() -> !;
    /// How far the stacks that we can see may grow in one segment.
    safe fn segment_bytes() -> usize;
    /// A number that differs from run to run.
    safe fn seed() -> u32;
}

/// # Safety
///
/// `task` is what [`call_with_room`] was given, and that call is in progress.
#[unsafe(no_mangle)]
unsafe extern "C" fn perform(task: *mut ()) {
    // SAFETY: `with_room` lent this task, and waits for it.
    unsafe { (*task.cast::<Task>())() }
}

thread_local! {
    static SEGMENT_END: Cell<usize> = const { Cell::new(0) };
}

/// Calls `work` on as large a stack as the host gives, which the limits on nesting are set by.
pub fn with_large_stack<R>(work: impl FnOnce() -> R) -> R {
    // SAFETY: the host itself has refused or ended the work, and gives up this instance.
    with_room(0, work).flatten().unwrap_or_else(|| unsafe { abandon() })
}

/// Calls `run`. With no second thread nothing can ring, so a host keeps time by ending the worker.
pub fn with_alarm<R>(_: Duration, _: impl FnOnce() + Send, run: impl FnOnce() -> R) -> Option<R> {
    Some(run())
}

/// Whether the system is likely to refuse memory before a program reaches its limit.
pub fn memory_is_rationed() -> bool {
    false
}

/// A number that differs from run to run.
pub fn fresh_seed() -> u64 {
    seed().into()
}

/// How much of the stacks may be in use before a call needs a new segment.
pub fn segment_end() -> usize {
    SEGMENT_END.get()
}

/// Calls `work` in a new segment, with `used` bytes in use so far. `None` if there is no room.
pub fn in_new_segment<R>(used: usize, work: impl FnOnce() -> R + Copy) -> Option<R> {
    // SAFETY: the program is being abandoned, and its frames hold nothing with a destructor.
    with_room(used, work).map(|result| result.unwrap_or_else(|| unsafe { abandon() }))
}

/// As [`in_new_segment`], with `Some(None)` if `work` is abandoned.
fn with_room<R>(used: usize, work: impl FnOnce() -> R) -> Option<Option<R>> {
    let outer_end = SEGMENT_END.replace(used + segment_bytes());
    let (mut work, mut result) = (Some(work), None);
    let mut task: Task = &mut || result = work.take().map(|work| work());
    // SAFETY: the host is done with the task when this returns.
    let has_room = unsafe { call_with_room((&raw mut task).cast()) };
    SEGMENT_END.set(outer_end);
    has_room.then_some(result)
}

/// The stack of values. What Rust keeps of the closures' frames is on the linker's stack.
pub struct Stacks {
    values: NonNull<u8>,
    layout: Layout,
    /// How many bytes have been zeroed. Memory that is never touched costs nothing.
    committed: Cell<usize>,
}

/// Answers a request, and says whether the program may go on.
type Server<'a, R> = dyn FnMut(R) -> bool + 'a;

/// A program's way to reach whoever runs it, with requests of type `R`.
pub struct Caller<R: 'static>(Cell<Option<NonNull<Server<'static, R>>>>);

impl Stacks {
    /// The most that the stacks may use between them. The linker's stack must be larger.
    pub const CAPACITY: usize = CALL_STACK_BYTES;

    /// A stack that can grow to the capacity, and `headroom` more.
    pub fn new(headroom: Headroom) -> Option<Self> {
        let bytes = Self::CAPACITY.checked_add(headroom.value_bytes())?;
        let layout = Layout::from_size_align(bytes, align_of::<Value>()).ok()?;
        // SAFETY: the size is not zero.
        let values = NonNull::new(unsafe { alloc::alloc(layout) })?;
        Some(Self { values, layout, committed: Cell::new(0) })
    }

    /// Makes `bytes` of the stack usable, and the headroom.
    #[must_use]
    pub fn commit(&self, bytes: usize) -> bool {
        let start = self.committed.get();
        let end = (bytes + self.layout.size() - Self::CAPACITY).clamp(start, self.layout.size());
        // SAFETY: these bytes are within the allocation, and no frame has reached them.
        unsafe { self.values.add(start).write_bytes(0, end - start) };
        self.committed.set(end);
        true
    }

    /// Runs `program` on the first frame, and has `serve` answer each request that it makes of
    /// `caller`. If `serve` fails, the program is abandoned where it stands.
    pub fn run<R, E>(
        &self,
        caller: &Caller<R>,
        program: impl FnOnce(Frame) -> Value + Copy,
        mut serve: impl FnMut(R) -> Result<(), E>,
    ) -> Result<Value, E> {
        let length = self.layout.size() / size_of::<Value>();
        let frame = Frame::first(NonNull::slice_from_raw_parts(self.values.cast(), length));
        let mut refusal = None;
        let mut server = |request| serve(request).map_err(|error| refusal = Some(error)).is_ok();
        let server: NonNull<Server<R>> = NonNull::from(&mut server);
        // SAFETY: only the lifetime changes, and the caller forgets the server before that ends.
        caller.0.set(Some(unsafe {
            mem::transmute::<NonNull<Server<'_, R>>, NonNull<Server<'static, R>>>(server)
        }));
        let value = with_room(0, move || program(frame));
        caller.0.set(None);
        match (value.flatten(), refusal) {
            (Some(value), _) => Ok(value),
            (None, Some(error)) => Err(error),
            // SAFETY: the host itself has refused or ended the program, and gives up this instance.
            (None, None) => unsafe { abandon() },
        }
    }
}

impl Drop for Stacks {
    fn drop(&mut self) {
        // SAFETY: `new` allocated this, with this layout.
        unsafe { alloc::dealloc(self.values.as_ptr(), self.layout) }
    }
}

impl<R> Default for Caller<R> {
    fn default() -> Self {
        Self(Cell::new(None))
    }
}

impl<R> Caller<R> {
    /// Has `request` served. If it is refused, this never returns and runs no destructor.
    pub fn ask(&self, request: R) {
        let mut server = self.0.get().expect("only a running program makes requests");
        // SAFETY: it is set only while its run is in progress, and a server makes no requests.
        if !unsafe { server.as_mut() }(request) {
            // SAFETY: a program asks only when its frames hold nothing with a destructor.
            unsafe { abandon() }
        }
    }
}
