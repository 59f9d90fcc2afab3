//! Writing.

/// Why a message cannot be written so that it conforms.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot write {keyword}: {reason}")]
#[non_exhaustive]
pub struct WriteError {
    /// The keyword at fault.
    pub keyword: String,
    /// What is wrong with its value.
    pub reason: String,
}

impl WriteError {
    /// The error for one keyword.
    pub fn new(keyword: impl Into<String>, reason: impl Into<String>) -> WriteError {
        WriteError {
            keyword: keyword.into(),
            reason: reason.into(),
        }
    }
}
