//! A folder as the bus: files arrive in `in/`, and leave by `out/` and `rejected/`.
//!
//! A file is written in `tmp/`, synced and then renamed, so that a reader never sees half of one.

mod reader;
mod watcher;
mod writers;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

pub(crate) use self::reader::OutReader;
pub(crate) use self::watcher::{SpoolFile, Watcher};
use super::message::{Message, clip, word};
use super::{BusError, Confirmation, Destination};
use crate::config::SpoolConfig;

/// Starts the name of a folder in `in/` that holds one file from `nearpass send`, and goes with it.
pub(crate) const SENT: &str = "sent-";
/// Endings by which programs mark a file that they have not finished.
const UNFINISHED: [&str; 6] = [".tmp", ".part", ".partial", ".filepart", ".crdownload", "~"];
/// Leaves room in a name of 255 bytes for a number and the ending of the reason's file.
const NAME_LENGTH: usize = 200;

#[derive(Clone)]
pub(crate) struct Spool {
    config: SpoolConfig,
}

impl Spool {
    pub(crate) fn new(config: &SpoolConfig) -> Spool {
        Spool { config: config.clone() }
    }

    fn folder(&self, name: &str) -> PathBuf {
        self.config.folder.join(name)
    }

    /// The same spool, with its folders in place.
    pub(crate) async fn prepared(&self) -> Result<Spool, BusError> {
        for name in ["in", "out", "rejected", "tmp"] {
            let folder = self.folder(name);
            tokio::fs::create_dir_all(&folder).await.map_err(at(&folder))?;
        }
        Ok(self.clone())
    }

    pub(crate) async fn publish(
        &self,
        messages: Vec<(Destination, Message)>,
    ) -> Result<Vec<Confirmation>, BusError> {
        self.blocking(move |spool| {
            let written =
                messages.iter().map(|(destination, message)| spool.write(destination, message));
            let confirmations =
                written.map(|outcome| outcome.map_err(|error| error.to_string())).collect();
            for folder in ["in", "out", "rejected"] {
                sync(&spool.folder(folder))?;
            }
            Ok(confirmations)
        })
        .await
    }

    async fn blocking<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Spool) -> Result<T, BusError> + Send + 'static,
    ) -> Result<T, BusError> {
        let spool = self.clone();
        let outcome = tokio::task::spawn_blocking(move || work(&spool)).await;
        outcome.map_err(io::Error::other).map_err(at(&self.config.folder))?
    }

    fn write(&self, destination: &Destination, message: &Message) -> Result<(), BusError> {
        let name = message.spool_name();
        match destination {
            Destination::Out | Destination::Announcement => {
                self.put(&self.folder("out").join(message.name_as_file()), &message.body)
            }
            Destination::Rejected => {
                let same = |path: &Path| fs::read(path).is_ok_and(|body| body == message.body);
                let path = self.place_in_rejected(&name, same);
                self.put_reason(&path, &message.headers)?;
                self.put(&path, &message.body)
            }
            Destination::In => self.send(message, &name),
            Destination::Reply(_) => Err(BusError::NeedsBroker),
        }
    }

    /// A folder of its own lets the file keep its name, which may be another's too.
    fn send(&self, message: &Message, name: &str) -> Result<(), BusError> {
        let own = word(message.message_id.as_deref().unwrap_or(SENT));
        let (draft, folder) = (self.folder("tmp").join(&own), self.folder("in").join(&own));
        fs::create_dir(&draft).map_err(at(&draft))?;
        self.put(&draft.join(name), &message.body)?;
        sync(&draft)?;
        fs::rename(&draft, &folder).map_err(at(&folder))
    }

    /// The file's own name, numbered if another file has that.
    fn place_in_rejected(&self, name: &str, is_same: impl Fn(&Path) -> bool) -> PathBuf {
        let name = clip(name, NAME_LENGTH);
        let mut path = self.folder("rejected").join(name);
        for number in 2_u64.. {
            if fs::symlink_metadata(&path).is_err() || is_same(&path) {
                break;
            }
            path = self.folder("rejected").join(format!("{number}-{name}"));
        }
        path
    }

    fn put_reason(&self, rejected: &Path, headers: &Map<String, Value>) -> Result<(), BusError> {
        let reason = format!("{:#}\n", Value::from(headers.clone()));
        self.put(&rejected.with_added_extension("reason.json"), reason.as_bytes())
    }

    fn put(&self, path: &Path, content: &[u8]) -> Result<(), BusError> {
        let write = || {
            let mut draft = tempfile::Builder::new()
                .make_in(self.folder("tmp"), |path| File::create_new(path))?;
            draft.write_all(content)?;
            draft.as_file().sync_data()?;
            draft.persist(path)?;
            Ok(())
        };
        write().map_err(at(path))
    }
}

impl fmt::Display for Spool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.config.folder.display().fmt(f)
    }
}

impl Message {
    /// Its file's name, changed where the spool would pass over it.
    pub(crate) fn spool_name(&self) -> String {
        match self.file_name() {
            Some(name) if is_finished(name) => name.to_owned(),
            Some(name) => word(name),
            None => "message".to_owned(),
        }
    }
}

fn is_finished(name: &str) -> bool {
    !name.starts_with('.') && !UNFINISHED.iter().any(|ending| name.ends_with(ending))
}

fn sync(folder: &Path) -> Result<(), BusError> {
    File::open(folder).and_then(|folder| folder.sync_all()).map_err(at(folder))
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> BusError {
    let path = path.to_owned();
    |cause| BusError::Spool { path, cause }
}
