//! Wraps long comments over KVN lines, so that they read back whole.
//!
//! A piece that goes on ends in `...`, and the next starts with it. Only a piece that nearly fills
//! its line is joined to the next, so the dots of ordinary prose join nothing.

use crate::codec::kvn::LINE_LENGTH;

const MARK: &str = "...";
const ROOM: usize = LINE_LENGTH - "COMMENT ".len();

/// The least length of a piece that goes on.
const FULL: usize = 200;

/// Calls `write` with each line of a comment, which is ASCII.
pub(super) fn wrap(comment: &str, mut write: impl FnMut([&str; 3])) {
    let (mut lead, mut rest) = ("", comment);
    while lead.len() + rest.len() > ROOM {
        let most = ROOM - lead.len() - MARK.len();
        let cut = rest[FULL..most].rfind(' ').map_or(most, |blank| FULL + blank + 1);
        write([lead, &rest[..cut], MARK]);
        (lead, rest) = (MARK, &rest[cut..]);
    }
    write([lead, rest, ""]);
}

/// Appends `next` to `comment` if it continues it, and tells whether it does.
pub(in crate::codec) fn rejoin(comment: &mut String, next: &str) -> bool {
    let rest = next.strip_prefix(MARK).filter(|_| comment.len() >= FULL && comment.ends_with(MARK));
    rest.inspect(|rest| comment.replace_range(comment.len() - MARK.len().., rest)).is_some()
}
