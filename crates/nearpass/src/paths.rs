//! The files that a `PATH` argument stands for, and the files that commands write.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use ccsds_messages::Source;
use walkdir::{DirEntry, WalkDir};

/// Just above what the readers accept, so that they refuse an endless stream by their own limit.
const READ_AT_MOST: u64 = (1 << 30) + 1;

/// A file to read, or standard input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct InputFile {
    path: PathBuf,
}

impl InputFile {
    /// One file, or standard input for `-`.
    pub(crate) fn new(path: impl Into<PathBuf>) -> InputFile {
        InputFile { path: path.into() }
    }

    /// The name without its folder, which may say what the content does not.
    pub(crate) fn name(&self) -> Option<&str> {
        self.path.file_name()?.to_str().filter(|_| !is_dash(&self.path))
    }

    pub(crate) fn read(&self) -> anyhow::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if is_dash(&self.path) {
            io::stdin().take(READ_AT_MOST).read_to_end(&mut bytes)
        } else {
            File::open(&self.path).and_then(|file| {
                bytes.reserve(file.metadata()?.len().min(READ_AT_MOST) as usize);
                file.take(READ_AT_MOST).read_to_end(&mut bytes)
            })
        }
        .with_context(|| format!("cannot read {self}"))?;
        Ok(bytes)
    }

    /// The content as text, in whatever encoding it was saved.
    pub(crate) fn text(&self) -> anyhow::Result<String> {
        let bytes = self.read()?;
        Ok(Source::decode(&bytes).with_context(|| self.to_string())?.text().to_owned())
    }
}

impl fmt::Display for InputFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.display().fmt(f)
    }
}

/// Every file that the paths name: folders are read recursively, by name, less hidden entries.
pub(crate) fn expand(paths: &[PathBuf]) -> anyhow::Result<Vec<InputFile>> {
    let mut files = Vec::new();
    for path in paths {
        if is_dash(path) {
            files.push(InputFile::new(path));
            continue;
        }
        let metadata =
            fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?;
        if metadata.is_dir() {
            files.extend(files_below(path)?);
        } else {
            files.push(InputFile::new(path));
        }
    }
    if files.is_empty() {
        let folders: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
        bail!("there is no file in {}", folders.join(", "));
    }
    Ok(files)
}

fn files_below(folder: &Path) -> anyhow::Result<Vec<InputFile>> {
    let visible = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let mut files = Vec::new();
    for entry in walk.into_iter().filter_entry(visible) {
        let entry = entry.with_context(|| format!("cannot read {}", folder.display()))?;
        if entry.file_type().is_file() && !is_by_product(&entry.file_name().to_string_lossy()) {
            files.push(InputFile::new(entry.into_path()));
        }
    }
    Ok(files)
}

/// Whether a file is one that nearpass leaves beside its CDMs: a report, a receipt or a notice.
fn is_by_product(name: &str) -> bool {
    let notices = ["receipt.accepted.", "receipt.rejected.", "event.", "run.finished."];
    let is_notice = name.ends_with(".json") && notices.iter().any(|key| name.starts_with(key));
    is_notice || name == "report.html"
}

fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn create_folder(folder: &Path) -> anyhow::Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}

/// Writes a file, or standard output for `-`.
pub(crate) fn write(path: &Path, content: impl AsRef<[u8]>) -> anyhow::Result<()> {
    if is_dash(path) {
        return Ok(io::stdout().write_all(content.as_ref())?);
    }
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}
