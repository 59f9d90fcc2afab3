//! Joins the names of many messages into objects.
//!
//! A wrong join hides a collision, while a missed one only screens an object against itself, so
//! every doubt is settled by keeping apart. The result does not depend on the order of the messages.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Key, Names, label};
use crate::Objects;

/// One object, and the messages that are about it.
#[derive(Debug, Default)]
pub(crate) struct Identity {
    /// Its name in results, which no other object has.
    pub(crate) id: String,
    /// Sorted, and never empty.
    pub(crate) keys: Vec<Key>,
    /// Indices of its messages.
    pub(crate) members: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Registry {
    /// Sorted by their first key.
    pub(crate) identities: Vec<Identity>,
    pub(crate) conflicts: Vec<String>,
}

/// Keys that one message or one row of the objects file says are the same object's.
struct Claim {
    number: Option<u64>,
    others: Vec<Key>,
}

impl Claim {
    fn of(keys: &[Key]) -> Claim {
        let others = keys.iter().filter(|key| key.number().is_none()).cloned().collect();
        Claim { number: keys.iter().find_map(Key::number), others }
    }
}

impl Registry {
    pub(crate) fn new(messages: &[&Names], objects: &Objects) -> Registry {
        let mut conflicts = BTreeSet::new();
        let disputed = disputed_numbers(messages, &mut conflicts);
        let aliases = matched_aliases(messages, objects, &mut conflicts);
        let claim = |(names, aliases): (&&Names, Vec<Key>)| {
            let in_id = names.number_in_id().filter(|number| !disputed.contains(number));
            let number = names.number.or(in_id);
            let mut others = aliases;
            others.extend(names.designator.clone().map(Key::Designator));
            if number.is_none() && names.designator.is_none() {
                others.push(names.own_key());
            }
            Claim { number, others }
        };
        let listed = objects.joins().map(Claim::of);
        let claims: Vec<Claim> = messages.iter().zip(aliases).map(claim).chain(listed).collect();
        let mut identities = join(&claims, &mut conflicts);
        identities.retain_mut(|identity| {
            identity.members.retain(|&claim| claim < messages.len());
            !identity.members.is_empty()
        });
        label::assign(&mut identities, messages, objects);
        Registry { identities, conflicts: conflicts.into_iter().collect() }
    }

    /// The object of one message, going by it and the rows of the objects file that it leads to.
    pub(crate) fn alone(names: &Names, objects: &Objects) -> Identity {
        let number = names.number.or(names.number_in_id()).map(Key::Catalogue);
        let designator = names.designator.clone().map(Key::Designator);
        let keys = objects.aliases_of(names).into_iter().chain(number).chain(designator);
        Registry::new(&[names], &objects.among(keys)).identities.pop().unwrap_or_default()
    }
}

/// Numbers that different originators give as the id of differently named objects.
fn disputed_numbers(messages: &[&Names], conflicts: &mut BTreeSet<String>) -> BTreeSet<u64> {
    let mut users: BTreeMap<u64, [BTreeSet<&str>; 2]> = BTreeMap::new();
    for names in messages {
        if let Some(number) = names.number_in_id() {
            let [originators, object_names] = users.entry(number).or_default();
            originators.insert(&names.originator);
            object_names.insert(&names.name);
        }
    }
    users.retain(|_, [originators, names]| originators.len() > 1 && names.len() > 1);
    conflicts.extend(users.iter().map(|(number, [_, names])| {
        format!("different originators give the id {number} to {}: kept apart", list(names))
    }));
    users.into_keys().collect()
}

/// For each message, the listed aliases that mean it and no other designated object.
fn matched_aliases(
    messages: &[&Names],
    objects: &Objects,
    conflicts: &mut BTreeSet<String>,
) -> Vec<Vec<Key>> {
    let mut matched: Vec<Vec<Key>> =
        messages.iter().map(|names| objects.aliases_of(names)).collect();
    let mut designators: BTreeMap<Key, BTreeSet<&str>> = BTreeMap::new();
    for (names, aliases) in messages.iter().zip(&matched) {
        for alias in aliases {
            designators.entry(alias.clone()).or_default().extend(names.designator.as_deref());
        }
    }
    designators.retain(|_, designators| designators.len() > 1);
    conflicts.extend(designators.iter().map(|(alias, designators)| {
        format!("the alias {} fits {}: it joins none of them", alias.text(), list(designators))
    }));
    for aliases in &mut matched {
        aliases.retain(|alias| !designators.contains_key(alias));
    }
    matched
}

/// Groups the claims. Keys other than numbers form groups, and a group joins a catalogue number
/// only if no other number claims it too.
fn join(claims: &[Claim], conflicts: &mut BTreeSet<String>) -> Vec<Identity> {
    let groups = Groups::new(claims);
    let mut numbers: Vec<Vec<u64>> = vec![Vec::new(); groups.keys.len()];
    for claim in claims {
        for key in &claim.others {
            numbers[groups.root(key)].extend(claim.number);
        }
    }
    for (numbers, key) in numbers.iter_mut().zip(&groups.keys) {
        numbers.sort_unstable();
        numbers.dedup();
        if numbers.len() > 1 {
            let (key, numbers) = (key.text(), list(numbers.iter()));
            conflicts.insert(format!("{key} is given to catalogue numbers {numbers}: kept apart"));
        }
    }
    let owner = |key: &Key| match (groups.root(key), &numbers[groups.root(key)][..]) {
        (_, &[number]) => Key::Catalogue(number),
        (root, _) => Key::clone(groups.keys[root]),
    };
    let owner_of = |claim: &Claim| {
        claim.number.map(Key::Catalogue).or_else(|| claim.others.first().map(owner))
    };
    let mut owned: Vec<(Key, usize)> =
        (0..).zip(claims).filter_map(|(index, claim)| Some((owner_of(claim)?, index))).collect();
    owned.sort();
    let identity = |claimed: &[(Key, usize)]| {
        let first = &claimed[0].0;
        let others = claimed.iter().flat_map(|&(_, claim)| &claims[claim].others);
        let mut keys: Vec<Key> =
            others.filter(|key| owner(key) == *first).chain([first]).cloned().collect();
        keys.sort();
        keys.dedup();
        Identity { id: String::new(), keys, members: claimed.iter().map(|c| c.1).collect() }
    };
    owned.chunk_by(|a, b| a.0 == b.0).map(identity).collect()
}

/// Disjoint sets of the keys that claims without a number tie together, each under its least key.
struct Groups<'a> {
    index: HashMap<&'a Key, usize>,
    keys: Vec<&'a Key>,
    parents: Vec<usize>,
}

impl<'a> Groups<'a> {
    fn new(claims: &'a [Claim]) -> Groups<'a> {
        let mut index = HashMap::with_capacity(claims.len());
        let mut keys = Vec::new();
        for key in claims.iter().flat_map(|claim| &claim.others) {
            index.entry(key).or_insert_with(|| {
                keys.push(key);
                keys.len() - 1
            });
        }
        let mut groups = Groups { index, parents: (0..keys.len()).collect(), keys };
        for claim in claims.iter().filter(|claim| claim.number.is_none()) {
            for pair in claim.others.windows(2) {
                let mut roots = [groups.root(&pair[0]), groups.root(&pair[1])];
                roots.sort_by_key(|&root| groups.keys[root]);
                groups.parents[roots[1]] = roots[0];
            }
        }
        groups
    }

    fn root(&self, key: &Key) -> usize {
        let mut at = self.index[key];
        while self.parents[at] != at {
            at = self.parents[at];
        }
        at
    }
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_at_checked(4) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => items.join(", "),
    }
}
