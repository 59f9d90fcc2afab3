//! Identifiers that follow from content.

use sha2::{Digest, Sha256};

/// The SHA-256 in hexadecimal, as `sha256sum` prints it.
pub(crate) fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Twenty hexadecimal digits that differ whenever one of the parts does.
pub(crate) fn id_of(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update((part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part);
    }
    format!("{:.20x}", hasher.finalize())
}
