//! Every limit on a program, each with its reason. `docs/limits.md` lists them for users.

/// Whether this is the playground's build. A browser gives it a stack of under 1 MiB to recurse on.
const IN_BROWSER: bool = cfg!(target_family = "wasm");

/// The largest source file, in bytes. It keeps offsets within 32 bits and refuses endless input.
pub const SOURCE_BYTES: usize = 16 << 20;

/// How deep syntax may nest: 2,000 levels, and room for the program around them. Brackets,
/// bodies and suffixes are counted apart. Every later pass recurses on the tree and relies on this.
pub const NESTING: usize = if IN_BROWSER { 256 } else { 2_048 };

/// How deep the tree may get where a macro is expanded. Endless recursion ends here.
pub const MACRO_DEPTH: usize = if IN_BROWSER { 600 } else { 20_000 };

/// How many nodes a program's macro calls may produce. Exponential growth ends here.
pub const MACRO_NODES: usize = 2_000_000;

/// How many levels of ancestors a type or protocol may have. Finding a member climbs them all.
pub const INHERITANCE_DEPTH: usize = 2_048;

/// How many times a routine is typed before it takes the types that keep changing to be open.
pub const TYPING_ROUNDS: usize = 32;

/// How many steps inference may take, beyond a few dozen passes over the program. A step is about
/// one expression visited. Endless and exponential specialisation end here.
pub const INFERENCE_STEPS: usize = 4_000_000;

/// As [`INFERENCE_STEPS`], for each try at following every call and every `new` on its own.
pub const PRECISION_STEPS: usize = 2_000_000;

/// The native stack that the passes recurse on. Only the pages that they touch cost memory.
#[cfg(not(target_family = "wasm"))]
pub const COMPILER_STACK_BYTES: usize = 512 << 20;

/// How many errors one run shows. Past the first screens they only hide the first.
pub const ERRORS_SHOWN: usize = 50;

/// How many bytes and steps of checking may go into trying fixes, each on a copy of the program.
/// A student's file gets all of its fixes, and one that is slow to check only the first.
pub const FIX_WORK: usize = 1_000_000;

/// How many errors the lexer and the parser record. A file of noise would otherwise fill memory.
pub const ERRORS_COUNTED: usize = 100_000;

/// How many calls may be in progress before the engine takes a recursion for a runaway.
pub const CALL_DEPTH: usize = 200_000;

/// The stack that calls in progress may use, in bytes: 10 KiB each at a depth of 100,000.
pub const CALL_STACK_BYTES: usize = if IN_BROWSER { 40 << 20 } else { 1 << 30 };

/// How many lines of calls in progress a runtime error shows.
pub const TRACE_LINES: usize = 8;

/// The memory that a program may hold unless the user says otherwise, in MiB.
pub const DEFAULT_MEMORY_MIB: u64 = 2_048;
