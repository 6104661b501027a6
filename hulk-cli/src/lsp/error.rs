//! Why a message gets no result.

use std::panic::{self, AssertUnwindSafe};

use hulk_core::tooling::Refusal;
use lsp_server::ErrorCode;

/// An error of the protocol's.
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
}

/// What handling a message comes to.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidParams, format!("The parameters are wrong: {error}."))
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::new(ErrorCode::RequestFailed, refusal.to_string())
    }
}

/// Calls `work`. A bug that one half-typed file meets then costs an answer, and not the session.
pub fn catching_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::new(ErrorCode::InternalError, "hulk has a bug. Its standard error says where."))
    })
}
