//! The objects that a set of orbits is about, over one period.

mod current;
mod member;

use std::sync::Arc;

use nearpass_frames::{Instant, Span};
use rayon::prelude::*;

pub(crate) use current::{Tenure, overlap, take};
pub use member::Member;

use crate::conjunction::Profile;
use crate::identity::{Identity, Names, Registry, normalise};
use crate::{Key, Orbit, Screening, Settings};

/// The objects that a set of orbits is about, over one period.
///
/// Nothing in it depends on the order of the orbits.
#[derive(Clone, Debug)]
pub struct Population {
    pub(crate) settings: Arc<Settings>,
    period: Span,
    members: Vec<Member>,
    conflicts: Vec<String>,
    missing_primaries: Vec<String>,
}

impl Population {
    /// Joins the orbits into objects, and propagates those that are current in the period.
    pub fn new(orbits: Vec<Orbit>, settings: &Settings, period: Span) -> Population {
        let names: Vec<&Names> = orbits.iter().map(|orbit| &orbit.facts.names).collect();
        // Joining takes one thread. The others meanwhile prepare the element sets, which keep that.
        let prepare = |orbit: &Orbit| {
            let span = overlap(orbit.covers(settings), period).filter(|_| !orbit.is_operators());
            drop(span.map(|span| orbit.trajectory(span, settings)));
        };
        let (Registry { identities, conflicts }, ()) = rayon::join(
            || Registry::new(&names, &settings.objects),
            || orbits.par_iter().for_each(prepare),
        );
        let member = |identity: Identity| {
            let own: Vec<Orbit> = identity.members.iter().map(|&at| orbits[at].clone()).collect();
            Member {
                tenures: current::tenures(&own, settings, period),
                orbits: own,
                profile: Arc::new(Profile::new(identity.id, identity.keys, settings)),
                is_primary: false,
            }
        };
        let mut population = Population {
            settings: Arc::new(settings.clone()),
            period,
            members: identities.into_par_iter().map(member).collect(),
            conflicts,
            missing_primaries: Vec::new(),
        };
        for primary in &settings.primaries {
            let named = population.find(primary);
            if named.is_empty() {
                population.missing_primaries.push(primary.clone());
            }
            named.into_iter().for_each(|index| population.members[index].is_primary = true);
        }
        population
    }

    /// The period that it is screened over.
    pub fn period(&self) -> Span {
        self.period
    }

    /// Its objects, the lower identifier first.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// The indices of the members that a person means by a number, designator or alias or,
    /// failing those, by a name.
    pub fn find(&self, text: &str) -> Vec<usize> {
        let (key, spelling) = (Key::listed(text), normalise(text));
        let matching = |is_meant: &dyn Fn(&Member) -> bool| -> Vec<usize> {
            (0..).zip(&self.members).filter(|(_, member)| is_meant(member)).map(|m| m.0).collect()
        };
        let by_key = matching(&|member| member.id() == text || member.keys().contains(&key));
        if !by_key.is_empty() {
            return by_key;
        }
        let is_spelt = |orbit: &Orbit| orbit.facts.names.spellings().any(|own| own == spelling);
        matching(&|member| member.orbits.iter().any(is_spelt))
    }

    /// The orbits that are never current from the start of the period on, and name their object
    /// no differently than one that is. Leaving them out changes no result.
    pub fn superseded(&self) -> Vec<&Orbit> {
        let future = Span::new(self.period.start, Instant::from_nanos(i64::MAX));
        let mut superseded = Vec::new();
        for member in self.members.iter().filter(|member| member.orbits.len() > 1) {
            let (idle, kept): (Vec<_>, Vec<_>) =
                current::shares(&member.orbits, &self.settings, future)
                    .partition(|(_, spans)| spans.is_empty());
            let is_covered = |orbit: &&Orbit| {
                kept.iter().any(|(kept, _)| {
                    kept.facts.names == orbit.facts.names && kept.id() != orbit.id()
                })
            };
            superseded.extend(idle.into_iter().map(|(orbit, _)| orbit).filter(is_covered));
        }
        superseded
    }

    /// Names that could not be joined because they contradict each other, a sentence each.
    pub fn conflicts(&self) -> &[String] {
        &self.conflicts
    }

    /// The primaries of the settings that no orbit is about.
    pub fn missing_primaries(&self) -> &[String] {
        &self.missing_primaries
    }

    /// A screening of every pair, or of every pair with a primary, over the whole period.
    pub fn screening(&self) -> Screening<'_> {
        Screening::new(self)
    }
}
