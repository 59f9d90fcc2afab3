//! Takes files from `in/` once their writers have done.

use std::collections::{HashMap, VecDeque};
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use serde_json::Map;
use walkdir::{DirEntry, WalkDir};

use super::writers::open_for_writing;
use super::{SENT, Spool, at, is_finished};
use crate::bus::message::{FILE_NAME, Message};
use crate::bus::{BusError, Delivery, Handle};

const POLL: Duration = Duration::from_millis(50);
const BATCH_FILES: usize = 64;
const BATCH_BYTES: u64 = 8 << 20;
/// What either database can keep in one value, with room to spare.
const LARGEST_FILE: u64 = 512 << 20;

/// What changes when a file is written to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

impl Stamp {
    fn of(metadata: &Metadata) -> Stamp {
        Stamp { modified: metadata.modified().ok(), length: metadata.len() }
    }
}

/// A file as it was when it was read.
#[derive(Clone)]
pub(crate) struct SpoolFile {
    /// Relative to `in/`.
    path: PathBuf,
    stamp: Stamp,
    unreadable: Option<String>,
}

impl SpoolFile {
    /// Whether it came whole, in a folder of its own.
    fn was_sent(&self) -> bool {
        self.path.parent().is_some_and(|folder| folder.to_string_lossy().starts_with(SENT))
    }
}

#[derive(Clone, Copy)]
struct Sighting {
    stamp: Stamp,
    unchanged_since: Instant,
    /// It was handed over like this and left, so it waits out the whole patience.
    delivered: bool,
}

pub(crate) struct Watcher {
    spool: Spool,
    seen: HashMap<PathBuf, Sighting>,
    ready: VecDeque<PathBuf>,
    /// When the files from before the start were listed, until the first of them are handed over.
    leftovers: Option<Instant>,
}

impl Spool {
    pub(crate) async fn watch(&self) -> Result<Watcher, BusError> {
        let mut watcher = Watcher {
            spool: self.prepared().await?,
            seen: HashMap::new(),
            ready: VecDeque::new(),
            leftovers: None,
        };
        watcher.leftovers = Some(watcher.scan().await?);
        Ok(watcher)
    }

    fn list(&self) -> Result<Vec<(PathBuf, Stamp)>, BusError> {
        let folder = self.folder("in");
        fs::read_dir(&folder).map_err(at(&folder))?;
        let finished = |entry: &DirEntry| is_finished(&entry.file_name().to_string_lossy());
        let entries = WalkDir::new(&folder).min_depth(1).into_iter().filter_entry(finished);
        let files = entries.flatten().filter(|entry| !entry.file_type().is_dir());
        let stamped = files.filter_map(|entry| {
            let path = entry.path().strip_prefix(&folder).ok()?;
            Some((path.to_owned(), Stamp::of(&entry.metadata().ok()?)))
        });
        Ok(stamped.collect())
    }

    /// The file's metadata, if it is as it was.
    fn unchanged(&self, path: &Path, stamp: Stamp) -> Option<Metadata> {
        let metadata = fs::symlink_metadata(self.folder("in").join(path)).ok();
        metadata.filter(|metadata| Stamp::of(metadata) == stamp)
    }

    /// Gives nothing for a file that has changed or gone meanwhile.
    fn read(&self, path: PathBuf, stamp: Stamp) -> Option<(SpoolFile, Vec<u8>)> {
        let body = match self.unchanged(&path, stamp)? {
            metadata if !metadata.is_file() => {
                Err("it is a link or a device, not a file".to_owned())
            }
            _ if stamp.length > LARGEST_FILE => {
                Err(format!("it is over {} MiB", LARGEST_FILE >> 20))
            }
            _ => fs::read(self.folder("in").join(&path))
                .map_err(|cause| format!("it cannot be read: {cause}")),
        };
        self.unchanged(&path, stamp)?;
        let unreadable = body.as_ref().err().cloned();
        Some((SpoolFile { path, stamp, unreadable }, body.unwrap_or_default()))
    }

    /// A file that has changed since it was read stays, to be read again.
    fn remove(&self, file: &SpoolFile) -> Result<(), BusError> {
        if self.unchanged(&file.path, file.stamp).is_none() {
            return Ok(());
        }
        let path = self.folder("in").join(&file.path);
        let removed = match &file.unreadable {
            None => fs::remove_file(&path),
            Some(reason) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let rejected = self.place_in_rejected(&name, |_| false);
                self.put_reason(
                    &rejected,
                    &Map::from_iter([("reason".to_owned(), reason.as_str().into())]),
                )?;
                fs::rename(&path, rejected)
            }
        };
        if let Some(own) = file.path.parent().filter(|_| file.was_sent()) {
            // Fails, rightly, if somebody has put more in it.
            let _ = fs::remove_dir(self.folder("in").join(own));
        }
        match removed {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(at(&path)(cause)),
            _ => Ok(()),
        }
    }
}

impl Watcher {
    pub(crate) async fn receive(&mut self) -> Result<Vec<Delivery>, BusError> {
        loop {
            if self.ready.is_empty() {
                tokio::time::sleep(POLL).await;
                self.scan().await?;
            }
            let batch = self.next_batch();
            let read = move |spool: &Spool| {
                Ok(batch
                    .into_iter()
                    .filter_map(|(path, stamp)| spool.read(path, stamp))
                    .collect::<Vec<_>>())
            };
            let files = self.spool.blocking(read).await?;
            if !files.is_empty() {
                let leftovers = self.leftovers.take();
                return Ok(files
                    .into_iter()
                    .map(|(file, body)| self.deliver(file, body, leftovers))
                    .collect());
            }
        }
    }

    pub(crate) async fn acknowledge(&mut self, handles: Vec<Handle>) -> Result<(), BusError> {
        let files: Vec<SpoolFile> = handles
            .into_iter()
            .filter_map(|handle| match handle {
                Handle::Spool(file) => Some(file),
                Handle::Broker(_) => None,
            })
            .collect();
        for file in &files {
            self.seen.remove(&file.path);
        }
        self.spool.blocking(move |spool| files.iter().try_for_each(|file| spool.remove(file))).await
    }

    /// Lines up, oldest first, the files that have been still for long enough. Gives its own time.
    async fn scan(&mut self) -> Result<Instant, BusError> {
        let mut files = self.spool.blocking(Spool::list).await?;
        files.sort_by(|(a, a_stamp), (b, b_stamp)| {
            (a_stamp.modified, a).cmp(&(b_stamp.modified, b))
        });
        let now = Instant::now();
        let before = std::mem::take(&mut self.seen);
        for (path, stamp) in files {
            let fresh = Sighting { stamp, unchanged_since: now, delivered: false };
            let sighting =
                before.get(&path).filter(|old| old.stamp == stamp).map_or(fresh, |old| *old);
            let config = &self.spool.config;
            let wait_ms = if sighting.delivered { config.patience_ms } else { config.settle_ms };
            if (now - sighting.unchanged_since).as_millis() >= wait_ms.into() {
                self.ready.push_back(path.clone());
            }
            self.seen.insert(path, sighting);
        }
        if !self.ready.is_empty() {
            let open =
                self.spool.blocking(|spool| Ok(open_for_writing(&spool.folder("in")))).await?;
            self.ready.retain(|path| !open.contains(path));
        }
        Ok(now)
    }

    fn next_batch(&mut self) -> Vec<(PathBuf, Stamp)> {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while batch.len() < BATCH_FILES
            && bytes < BATCH_BYTES
            && let Some(path) = self.ready.pop_front()
        {
            if let Some(sighting) = self.seen.get_mut(&path) {
                sighting.delivered = true;
                bytes += sighting.stamp.length;
                batch.push((path, sighting.stamp));
            }
        }
        batch
    }

    fn deliver(&self, file: SpoolFile, body: Vec<u8>, leftovers: Option<Instant>) -> Delivery {
        let since = self.seen.get(&file.path).map(|sighting| sighting.unchanged_since);
        let patience = Duration::from_millis(self.spool.config.patience_ms.into());
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        Delivery {
            message: Message {
                correlation_id: Some(file.path.to_string_lossy().into_owned()),
                headers: Map::from_iter([(FILE_NAME.to_owned(), name.into())]),
                body,
                ..Message::default()
            },
            // If a file killed the last worker, it is among the first that are found waiting.
            redelivered: since == leftovers,
            may_grow: !file.was_sent() && since.is_some_and(|since| since.elapsed() < patience),
            unreadable: file.unreadable.clone(),
            handle: Handle::Spool(file),
        }
    }
}
