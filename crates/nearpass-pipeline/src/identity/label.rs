//! Gives each object the shortest name that tells it from all the others.

use std::collections::HashMap;

use super::{Identity, Key, Names};
use crate::Objects;

pub(super) fn assign(identities: &mut [Identity], messages: &[&Names], objects: &Objects) {
    let candidates: Vec<Vec<String>> =
        identities.iter().map(|identity| candidates(identity, messages, objects)).collect();
    let mut uses: HashMap<&str, usize> = HashMap::new();
    // Only where some object has a choice can two of them want the same name.
    if candidates.iter().any(|names| names.len() > 1) {
        for name in candidates.iter().flatten() {
            *uses.entry(name).or_default() += 1;
        }
    }
    for (identity, names) in identities.iter_mut().zip(&candidates) {
        let unique = names.iter().find(|name| uses.get(name.as_str()) == Some(&1));
        identity.id = unique.or(names.last()).cloned().unwrap_or_default();
    }
}

/// The names that would do for an object, shortest first.
fn candidates(identity: &Identity, messages: &[&Names], objects: &Objects) -> Vec<String> {
    let listed = || objects.find(&identity.keys).map(|row| row.id.clone());
    match (identity.keys.first(), identity.members.first()) {
        (Some(key @ Key::Own(_)), Some(&member)) => {
            let names = messages[member];
            let short = names.shortest();
            let mut names =
                vec![short.to_owned(), names.name.clone(), format!("{}/{short}", names.originator)];
            names.dedup();
            names.retain(|name| !name.is_empty());
            names.push(key.text());
            names
        }
        (Some(key @ Key::Alias(_)), _) => vec![listed().unwrap_or_else(|| key.text())],
        (key, _) => key.map(Key::text).into_iter().collect(),
    }
}
