//! The objects file: what orbit messages do not say of their objects.

mod column;
mod read;

use std::collections::HashMap;
use std::sync::Arc;

use ccsds_messages::cdm::{Maneuverable, ObjectType};
use nearpass_risk::Policy;
use nearpass_screen::Volume;

pub(crate) use column::object_type;

use crate::Key;
use crate::enclosure::Enclosure;
use crate::identity::Names;

/// Aliases, sizes, masses, contacts, volumes and policies, by object. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Objects(Arc<Table>);

#[derive(Debug, Default)]
struct Table {
    listings: Vec<Arc<Listing>>,
    by_key: HashMap<Key, usize>,
    has_aliases: bool,
    warnings: Vec<String>,
}

/// One row of the objects file.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    line: usize,
    /// The first identifier, as written.
    pub(crate) id: String,
    keys: Vec<Key>,
    pub(crate) name: Option<Arc<str>>,
    pub(crate) object_type: Option<ObjectType>,
    radius_m: Option<f64>,
    pub(crate) enclosure: Option<Enclosure>,
    pub(crate) mass_kg: Option<f64>,
    pub(crate) mass_sigma_kg: Option<f64>,
    pub(crate) maneuverable: Option<Maneuverable>,
    pub(crate) operator: Option<String>,
    pub(crate) contact: Option<String>,
    pub(crate) phone: Option<String>,
    pub(crate) email: Option<String>,
    pub(crate) volume: Option<Volume>,
    pub(crate) policy: Option<String>,
}

/// Why an objects file cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ObjectsError {
    line: usize,
    cause: String,
}

impl Listing {
    /// The radius, or else that of the sphere around the box.
    pub(crate) fn radius_m(&self) -> Option<f64> {
        self.radius_m.or_else(|| Some(self.enclosure?.cuboid()?.enclosing_radius_m()))
    }
}

impl Objects {
    /// Reads an objects file, in which an object may be given any of the policies of `policy`.
    ///
    /// # Errors
    /// If a cell has no meaning, or two rows claim one identifier.
    pub fn from_csv(bytes: &[u8], policy: &Policy) -> Result<Objects, ObjectsError> {
        let (listings, warnings) = read::listings(bytes, policy)?;
        let table = Table::new(listings.into_iter().map(Arc::new).collect());
        for (index, listing) in table.listings.iter().enumerate() {
            if let Some(key) = listing.keys.iter().find(|&key| table.by_key[key] != index) {
                let line = table.listings[table.by_key[key]].line;
                let cause = format!("{} is already listed on line {}", key.text(), listing.line);
                return Err(ObjectsError { line, cause });
            }
        }
        Ok(Objects(Arc::new(Table { warnings, ..table })))
    }

    /// What is doubtful about the file, such as headings that mean nothing and may be misspelt.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// The row for the first of these keys that has one.
    pub(crate) fn find(&self, keys: &[Key]) -> Option<&Arc<Listing>> {
        let table = &self.0;
        let row = keys.iter().find_map(|key| table.by_key.get(key));
        row.map(|&row| &table.listings[row]).filter(|listing| {
            // An alias that two catalogue numbers claim joins neither, so it lends no radius either.
            let numbers = [keys, &listing.keys].map(|keys| keys.iter().find_map(Key::number));
            !matches!(numbers, [Some(own), Some(listed)] if own != listed)
        })
    }

    /// Only the rows that have one of these keys.
    pub(crate) fn among(&self, keys: impl Iterator<Item = Key>) -> Objects {
        let rows = keys.filter_map(|key| self.find(&[key]).cloned());
        Objects(Arc::new(Table::new(rows.collect())))
    }

    /// The keys of each row that joins two or more.
    pub(crate) fn joins(&self) -> impl Iterator<Item = &[Key]> {
        self.0.listings.iter().map(|listing| &listing.keys[..]).filter(|keys| keys.len() > 1)
    }

    /// The listed aliases by which a message calls its object.
    pub(crate) fn aliases_of(&self, names: &Names) -> Vec<Key> {
        if !self.0.has_aliases {
            return Vec::new();
        }
        let aliases = names.spellings().map(|spelling| Key::Alias(spelling.into()));
        aliases.filter(|alias| self.0.by_key.contains_key(alias)).collect()
    }

    pub(crate) fn largest_radius_m(&self) -> f64 {
        self.0.listings.iter().filter_map(|listing| listing.radius_m()).fold(0.0, f64::max)
    }
}

impl Table {
    fn new(listings: Vec<Arc<Listing>>) -> Table {
        let rows = listings.iter().enumerate();
        let by_key: HashMap<Key, usize> = rows
            .flat_map(|(row, listing)| listing.keys.iter().map(move |key| (key.clone(), row)))
            .collect();
        let has_aliases = by_key.keys().any(|key| matches!(key, Key::Alias(_)));
        Table { listings, by_key, has_aliases, warnings: Vec::new() }
    }
}
