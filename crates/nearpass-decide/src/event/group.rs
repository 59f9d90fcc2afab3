//! Which CDMs are about the same close approach.

use std::collections::{BTreeMap, HashMap};

use nearpass_pipeline::{Key, Party};
use sha2::{Digest, Sha256};

use super::{Event, Status};
use crate::Update;

/// The one key by which each object is known across CDMs that name it in different ways.
pub(crate) struct Identities<'a> {
    /// The best key that goes with each key, or none where CDMs disagree on it.
    best: HashMap<&'a Key, Option<&'a Key>>,
}

impl<'a> Identities<'a> {
    pub(crate) fn new(updates: impl IntoIterator<Item = &'a Update>) -> Identities<'a> {
        let mut best = HashMap::new();
        for party in updates.into_iter().flat_map(|update| update.conjunction().parties()) {
            let Some((first, others)) = party.keys().split_first() else { continue };
            for key in others {
                let known = best.entry(key).or_insert(Some(first));
                *known = known.filter(|known| *known == first);
            }
        }
        Identities { best }
    }

    pub(crate) fn of(&self, party: &Party) -> String {
        let best = |key| self.best.get(key).copied().flatten().unwrap_or(key).to_string();
        party.keys().first().map_or_else(|| party.id().to_owned(), best)
    }

    /// The same for either order of the two objects.
    pub(crate) fn pair(&self, update: &Update) -> [String; 2] {
        let mut pair = update.conjunction().parties().each_ref().map(|party| self.of(party));
        pair.sort();
        pair
    }
}

/// Groups CDMs into events, whatever their order.
pub(crate) fn group(updates: Vec<Update>) -> Vec<Event> {
    let identities = Identities::new(&updates);
    let pairs: Vec<_> = updates.iter().map(|update| identities.pair(update)).collect();
    let mut by_pair: BTreeMap<_, Vec<Update>> = BTreeMap::new();
    for (pair, update) in pairs.into_iter().zip(updates) {
        by_pair.entry(pair).or_default().push(update);
    }
    let events_of = |(pair, updates): ([String; 2], _)| {
        passes(updates).into_iter().filter_map(move |updates| event(&pair, updates))
    };
    by_pair.into_iter().flat_map(events_of).collect()
}

/// Splits the CDMs of one pair by their times of closest approach.
fn passes(mut updates: Vec<Update>) -> Vec<Vec<Update>> {
    updates.sort_by_key(|update| update.conjunction().tca());
    let mut passes: Vec<Vec<Update>> = Vec::new();
    for update in updates {
        let is_same = |first: &Update| {
            let later_s = update.conjunction().tca().seconds_since(first.conjunction().tca());
            later_s <= first.same_event_s()
        };
        match passes.last_mut() {
            Some(pass) if is_same(&pass[0]) => pass.push(update),
            _ => passes.push(vec![update]),
        }
    }
    passes
}

fn event(pair: &[String; 2], mut updates: Vec<Update>) -> Option<Event> {
    // Of CDMs made at one time, the most urgent comes last and so stands.
    updates.sort_by_cached_key(|update| {
        let risk = (update.verdict(), update.pc().map(f64::to_bits));
        (update.created(), update.dated(), risk, update.cdm().header.message_id.clone())
    });
    updates.dedup_by(|later, earlier| is_copy(later, earlier));
    let tca_ns = updates.first()?.conjunction().tca().as_nanos();
    let digest = Sha256::digest(format!("{}\n{}\n{tca_ns}", pair[0], pair[1]));
    let id = digest[..8].iter().map(|byte| format!("{byte:02x}")).collect();
    Event::new(id, Status::Open, updates)
}

/// The same message twice, perhaps in two encodings. Some providers use one id for many.
fn is_copy(first: &Update, second: &Update) -> bool {
    let essence = |update: &Update| {
        let header = &update.cdm().header;
        let states = update.tracks().map(|track| track.state);
        (header.originator.clone(), header.message_id.clone(), states, update.pc())
    };
    essence(first) == essence(second)
}
