//! HULK programs, each with the result that a correct implementation gives.
//!
//! ```
//! let snapshot = hulk_corpus::files().find(|file| file.path == "repl/transcript.snap");
//! assert!(snapshot.is_some_and(|file| file.bytes.ends_with(b"--- exit status 0\n")));
//! ```

/// Each file's path and then its bytes, each of them after its length in four bytes.
///
/// One array with no pointers in it takes no time to compile, and none to load at start-up.
static ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/archive"));

/// A program, a REPL session or a snapshot.
#[derive(Clone, Copy, Debug)]
pub struct File {
    /// Its path from the root of the corpus, with `/` after each folder.
    pub path: &'static str,
    /// Its contents, which are not always UTF-8.
    pub bytes: &'static [u8],
}

/// Every file of the corpus.
pub fn files() -> impl Iterator<Item = File> {
    let mut rest = ARCHIVE;
    let mut field = move || {
        let (length, after) = rest.split_first_chunk()?;
        let field;
        (field, rest) = after.split_at(u32::from_le_bytes(*length) as usize);
        Some(field)
    };
    std::iter::from_fn(move || {
        let path = str::from_utf8(field()?).expect("the build script writes paths as UTF-8");
        Some(File { path, bytes: field()? })
    })
}
