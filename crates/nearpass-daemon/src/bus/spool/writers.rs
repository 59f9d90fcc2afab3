//! Which files some process is still writing.

use std::collections::HashSet;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// On a link in `/proc/PID/fd`, this bit says that the file was opened for writing.
const OWNER_WRITE: u32 = 0o200;

/// The files below a folder that are open for writing, relative to it.
///
/// Only Linux tells, and only of the processes that this user may look at.
pub(super) fn open_for_writing(folder: &Path) -> HashSet<PathBuf> {
    let Ok(folder) = folder.canonicalize() else {
        return HashSet::new();
    };
    let entries = |folder: PathBuf| fs::read_dir(folder).into_iter().flatten().flatten();
    entries("/proc".into())
        .flat_map(|process| entries(process.path().join("fd")))
        .filter_map(|descriptor| {
            let target = fs::read_link(descriptor.path()).ok()?;
            let relative = target.strip_prefix(&folder).ok()?;
            let mode = descriptor.metadata().ok()?.permissions().mode();
            (mode & OWNER_WRITE != 0).then(|| relative.to_owned())
        })
        .collect()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_writer_is_seen_and_a_reader_is_not() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("read"), "done").unwrap();
        let _reader = fs::File::open(folder.path().join("read")).unwrap();
        let _writer = fs::File::create(folder.path().join("written")).unwrap();
        assert_eq!(open_for_writing(folder.path()), HashSet::from(["written".into()]));
    }
}
