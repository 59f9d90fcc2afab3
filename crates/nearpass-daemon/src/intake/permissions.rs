//! Which broker user may speak for which objects.

use std::collections::BTreeMap;

use nearpass_pipeline::{Conjunction, Key, Orbit, Settings};

/// The sender of a message, with the objects listed for them. Nobody is checked without a list.
pub(super) struct Speaker<'a>(Option<(&'a str, &'a [String])>);

impl<'a> Speaker<'a> {
    pub(super) fn of(
        user: Option<&'a str>,
        permissions: &'a BTreeMap<String, Vec<String>>,
    ) -> Result<Speaker<'a>, String> {
        if permissions.is_empty() {
            return Ok(Speaker(None));
        }
        let user = user.ok_or("the message must carry its sender's user_id")?;
        let listed =
            permissions.get(user).ok_or(format!("the user {user} may speak for no object"))?;
        Ok(Speaker(Some((user, listed))))
    }

    /// Every key counts, for any one of them can join an orbit to another operator's object.
    pub(super) fn check_orbits(&self, orbits: &[Orbit], settings: &Settings) -> Result<(), String> {
        let mut checked = orbits.iter().filter(|_| self.0.is_some());
        checked.try_for_each(|orbit| self.check(&orbit.keys(settings)))
    }

    /// A CDM is about somebody else's object too.
    pub(super) fn check_conjunction(&self, conjunction: &Conjunction) -> Result<(), String> {
        let [first, second] = conjunction.parties();
        self.check(second.keys()).or_else(|_| self.check(first.keys()))
    }

    fn check(&self, keys: &[Key]) -> Result<(), String> {
        let Some((user, listed)) = self.0 else { return Ok(()) };
        keys.iter().map(Key::to_string).try_for_each(|key| {
            let name = key.split_once(':').map_or(key.as_str(), |(_, name)| name);
            let is_listed = listed.iter().any(|pattern| fits(pattern, name));
            is_listed
                .then_some(())
                .ok_or_else(|| format!("the user {user} may not speak for {name}"))
        })
    }
}

/// A final `*` stands for any ending.
fn fits(pattern: &str, name: &str) -> bool {
    match pattern.strip_suffix('*') {
        Some(start) => name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start)),
        None => pattern.trim_start_matches('0').eq_ignore_ascii_case(name.trim_start_matches('0')),
    }
}

#[cfg(test)]
mod tests {
    use super::fits;

    #[test]
    fn a_pattern_fits_its_own_object_only() {
        assert!(fits("00005", "5") && fits("1998-067a", "1998-067A") && fits("acme/*", "ACME/1/X"));
        assert!(fits("*", "25544") && !fits("2554", "25544") && !fits("2024-*", "1998-067A"));
    }
}
