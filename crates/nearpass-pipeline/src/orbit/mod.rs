//! One orbit message, ready to be screened.

mod digest;

use std::fmt;
use std::sync::{Arc, Mutex};

use ccsds_messages::cdm::ObjectType;
use ccsds_messages::syntax::odm::{Header, Metadata};
use ccsds_messages::{Epoch, Message};
use nearpass_frames::{Earth, Instant, Span, TimeScale};
use nearpass_orbit::{OrbitError, Trajectory};

pub use digest::OrbitId;
pub(crate) use digest::shorten;

use crate::identity::{Names, Registry};
use crate::objects::object_type;
use crate::source::{self, Motion, SourceError};
use crate::{DAY_S, Key, Settings};

/// What an orbit was given as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OrbitKind {
    /// An OEM, or a Starlink ephemeris.
    Ephemeris,
    /// An OPM.
    State,
    /// An OMM or a TLE.
    ElementSet,
}

impl OrbitKind {
    /// The keyword by whose date two orbits of this kind are ranked.
    pub(crate) fn date_keyword(self) -> &'static str {
        if self == OrbitKind::ElementSet { "EPOCH" } else { "CREATION_DATE" }
    }
}

impl fmt::Display for OrbitKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            OrbitKind::Ephemeris => "OEM",
            OrbitKind::State => "OPM",
            OrbitKind::ElementSet => "OMM",
        })
    }
}

/// One orbit message, normalised. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Orbit {
    pub(crate) facts: Arc<Facts>,
    is_preferred: bool,
}

#[derive(Debug)]
pub(crate) struct Facts {
    id: OrbitId,
    kind: OrbitKind,
    pub(crate) names: Names,
    pub(crate) name: Arc<str>,
    pub(crate) object_type: Option<ObjectType>,
    pub(crate) mass_kg: Option<f64>,
    pub(crate) message_id: Option<String>,
    pub(crate) creation_date: Option<Epoch>,
    pub(crate) motion: Motion,
    /// The creation date or, for an element set and a message without one, the epoch.
    date: Instant,
    received: Instant,
    /// The last propagation, which a daemon asks for again with every job.
    propagated: Mutex<Option<(Span, u32, Trajectory)>>,
}

impl Orbit {
    /// The orbit in an OEM, OPM or OMM that arrived at `received`.
    ///
    /// # Errors
    /// If it is no such message, or cannot be placed in space and time.
    pub fn new(message: &Message, earth: &Earth, received: Instant) -> Result<Orbit, SourceError> {
        let facts =
            |id, kind, header: &Header, metadata: &Metadata, number: Option<u32>, motion| {
                let motion: Motion = motion;
                let creation_date = header.creation_date.filter(|_| kind != OrbitKind::ElementSet);
                let created =
                    creation_date.map(|date| source::instant(date, TimeScale::Utc, earth));
                let (object_id, name) = (&metadata.object_id, metadata.object_name.trim());
                Facts {
                    id,
                    kind,
                    names: Names::new(&header.originator, object_id, name, number.map(u64::from)),
                    name: name.into(),
                    object_type: type_by_name(name),
                    mass_kg: None,
                    message_id: header.message_id.clone().filter(|_| kind != OrbitKind::ElementSet),
                    creation_date,
                    date: created.and_then(Result::ok).unwrap_or(motion.epoch()),
                    motion,
                    received,
                    propagated: Mutex::default(),
                }
            };
        let facts = match message {
            Message::Oem(oem) => {
                let (id, motion) = (OrbitId::of_oem(oem), Motion::from_oem(oem, earth)?);
                let metadata = &oem.segments.first().ok_or_else(no_orbit)?.metadata;
                facts(id, OrbitKind::Ephemeris, &oem.header, metadata, None, motion)
            }
            Message::Opm(opm) => {
                let (id, motion) = (OrbitId::of_opm(opm), Motion::from_opm(opm, earth)?);
                let mass_kg = opm.spacecraft.as_ref().and_then(|craft| craft.mass_kg);
                Facts {
                    mass_kg,
                    ..facts(id, OrbitKind::State, &opm.header, &opm.metadata, None, motion)
                }
            }
            Message::Omm(omm) => {
                let (id, motion) = (OrbitId::of_omm(omm), Motion::from_omm(omm, earth)?);
                let (kind, number) = (OrbitKind::ElementSet, omm.catalog_number());
                let facts = facts(id, kind, &omm.header, &omm.metadata, number, motion);
                let stated = omm.user_defined.get("OBJECT_TYPE").and_then(object_type);
                Facts { object_type: stated.or(facts.object_type), ..facts }
            }
            _ => return Err(no_orbit()),
        };
        Ok(Orbit { facts: Arc::new(facts), is_preferred: false })
    }

    /// The same orbit, outranking every other of its object: to try what would happen if it held.
    #[must_use]
    pub fn preferred(self) -> Orbit {
        Orbit { is_preferred: true, ..self }
    }

    /// What identifies its object, going by this message and the objects file alone.
    pub fn keys(&self, settings: &Settings) -> Vec<Key> {
        Registry::alone(&self.facts.names, &settings.objects).keys
    }

    /// The hash of its content.
    pub fn id(&self) -> OrbitId {
        self.facts.id
    }

    /// What it was given as.
    pub fn kind(&self) -> OrbitKind {
        self.facts.kind
    }

    /// Whether it is an operator's orbit, which goes before any element set.
    pub fn is_operators(&self) -> bool {
        self.kind() != OrbitKind::ElementSet
    }

    /// The object's name, as the message gives it.
    pub fn name(&self) -> &str {
        &self.facts.name
    }

    /// The epoch of a state or an element set, or the start of an ephemeris.
    pub fn epoch(&self) -> Instant {
        self.facts.motion.epoch()
    }

    /// The span of an ephemeris, gaps included, or the configured time around any other's epoch.
    pub fn covers(&self, settings: &Settings) -> Span {
        let days = match self.kind() {
            OrbitKind::ElementSet => settings.element_set_cover_days,
            _ => settings.state_cover_days,
        };
        let [start, stop] = [-days, days].map(|days| self.epoch().plus_seconds(days * DAY_S));
        self.facts.motion.span().unwrap_or(Span::new(start, stop))
    }

    /// The motion over at least a span, as far as it is known there.
    ///
    /// # Errors
    /// If it cannot be propagated at all.
    pub fn trajectory(&self, span: Span, settings: &Settings) -> Result<Trajectory, OrbitError> {
        let degree = settings.gravity_degree;
        let cached = || {
            let last = self.facts.propagated.lock().ok()?;
            let (held, held_degree, trajectory) = last.as_ref()?;
            (held.hull(span) == *held && *held_degree == degree).then(|| trajectory.clone())
        };
        if let Some(trajectory) = cached() {
            return Ok(trajectory);
        }
        let trajectory = self.facts.motion.trajectory(span, degree, &settings.earth)?;
        if let Ok(mut last) = self.facts.propagated.lock() {
            *last = Some((span, degree, trajectory.clone()));
        }
        Ok(trajectory)
    }

    /// Whether it claims to have been made after it arrived, by more than clocks differ.
    pub(crate) fn is_dated_ahead(&self) -> bool {
        let is_stated = self.facts.creation_date.is_some() || !self.is_operators();
        is_stated && self.facts.date.seconds_since(self.facts.received) > 60.0
    }

    /// Among the orbits of one object that cover an instant, that of the highest rank is current.
    pub(crate) fn rank(&self) -> impl Ord + use<> {
        let Facts { date, received, id, .. } = *self.facts;
        (self.is_preferred, self.is_operators(), date.min(received), date, id)
    }
}

fn no_orbit() -> SourceError {
    SourceError::new(0, "OBJECT_NAME", "the message holds no orbit")
}

/// The public catalogue marks what is no payload in the name.
fn type_by_name(name: &str) -> Option<ObjectType> {
    let has = |marks: &[&str]| {
        let mut words = name.split([' ', '(', ')']);
        words.any(|word| marks.iter().any(|mark| word.eq_ignore_ascii_case(mark)))
    };
    (has(&["DEB", "DEBRIS"]).then_some(ObjectType::Debris))
        .or_else(|| has(&["R/B"]).then_some(ObjectType::RocketBody))
}
