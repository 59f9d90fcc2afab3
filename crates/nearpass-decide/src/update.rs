//! One CDM of an event, assessed afresh.

use ccsds_messages::Cdm;
use ccsds_messages::cdm::{Annotation, ObjectType};
use nearpass_frames::{Earth, Instant, TimeScale};
use nearpass_pipeline::source::{self, SourceError};
use nearpass_pipeline::{Assessor, Conjunction, Key, Party, keys};
use nearpass_risk::{Plane, Verdict};

use crate::crossing::Crossing;
use crate::track::{Track, period_s};

/// A plane stands for an encounter while it gives the probability to within this factor.
const FAITHFUL_WITHIN: f64 = 1.1;
/// A quarter of an hour in low orbit. Two passes of one pair are about half an orbit apart.
const SAME_EVENT_PERIODS: f64 = 1.0 / 6.0;

/// One CDM of an [`Event`](crate::Event), assessed afresh.
#[derive(Clone, Debug)]
pub struct Update {
    source: String,
    cdm: Box<Cdm>,
    conjunction: Conjunction,
    created: Option<Instant>,
    dated: Option<Instant>,
}

impl Update {
    pub(crate) fn new(
        source: String,
        cdm: Cdm,
        assessor: &Assessor,
        earth: &Earth,
    ) -> Result<Update, SourceError> {
        let stated = || source::instant(cdm.header.creation_date?, TimeScale::Utc, earth).ok();
        let created = date_in(cdm.annotation(keys::SOURCE_CDM), earth).or_else(stated);
        let orbits = cdm.objects.iter().map(|object| object.annotation(keys::SOURCE_MESSAGE));
        let dated = orbits.filter_map(|orbit| date_in(orbit, earth)).max().or(created);
        Ok(Update { conjunction: assessor.assess(&cdm)?, source, cdm: cdm.into(), created, dated })
    }

    /// The name under which it was given, such as its file's.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The message.
    pub fn cdm(&self) -> &Cdm {
        &self.cdm
    }

    /// Its states, risk and verdict.
    pub fn conjunction(&self) -> &Conjunction {
        &self.conjunction
    }

    /// The date of its data: of the newer orbit if it names its orbits, else of its creation.
    pub fn dated(&self) -> Option<Instant> {
        self.dated
    }

    /// The time from that date to the closest approach.
    pub fn time_left_s(&self) -> Option<f64> {
        Some(self.conjunction.tca().seconds_since(self.dated?))
    }

    /// The encounter plane that comes nearest to its probability, if both covariances are known.
    pub fn plane(&self) -> Option<Plane> {
        let assessment = self.conjunction.assessment();
        assessment.effective_plane.or(assessment.plane)
    }

    /// The same, but only if it gives that probability. On a slow encounter no plane does.
    pub fn faithful_plane(&self) -> Option<Plane> {
        let (plane, pc) = (self.plane()?, self.pc()?);
        let own = plane.probability();
        (own.max(pc) <= FAITHFUL_WITHIN * own.min(pc)).then_some(plane)
    }

    /// Whether object 1 (`side` 0) or object 2 can manoeuvre, if that is known. Debris and spent
    /// stages cannot, unless the message or the objects file says so.
    pub fn can_move(&self, side: usize) -> Option<bool> {
        let kind = self.cdm.objects.get(side)?.metadata.object_type;
        let party = &self.conjunction.parties()[side];
        let is_inert = matches!(kind, Some(ObjectType::Debris | ObjectType::RocketBody))
            || party.name().split([' ', '(']).any(|word| matches!(word, "DEB" | "R/B"));
        party.can_manoeuvre().or(is_inert.then_some(false))
    }

    /// When it was made or, if it assesses another CDM again, when that one was.
    pub(crate) fn created(&self) -> Option<Instant> {
        self.created
    }

    pub(crate) fn pc(&self) -> Option<f64> {
        self.conjunction.assessment().pc
    }

    pub(crate) fn verdict(&self) -> Verdict {
        self.conjunction.decision().verdict
    }

    pub(crate) fn tracks(&self) -> [Track; 2] {
        self.conjunction.parties().each_ref().map(Track::of)
    }

    pub(crate) fn crossing(&self) -> Option<Crossing> {
        self.plane().and_then(|_| Crossing::overlapping(&self.tracks()))
    }

    /// The shorter of the two orbital periods.
    pub fn period_s(&self) -> f64 {
        let [first, second] = self.tracks().map(|track| period_s(&track.state));
        first.min(second)
    }

    /// Which of its two objects a party of another conjunction is, if either.
    pub(crate) fn side_of(&self, party: &Party) -> Option<usize> {
        self.conjunction.parties().iter().position(|own| is_same(own, party))
    }

    /// Which of its two objects a person means by an id, a designator or a name, if either.
    pub(crate) fn side_named(&self, text: &str) -> Option<usize> {
        let text = text.trim();
        self.conjunction.parties().iter().zip(&self.cdm.objects).position(|(party, object)| {
            let is_meant = |name: &str| name.eq_ignore_ascii_case(text);
            party.id() == text.trim_start_matches('0')
                || [party.id(), party.name(), &object.metadata.international_designator]
                    .into_iter()
                    .any(is_meant)
        })
    }

    /// How far another closest approach of the same pair may lie and still be the same event.
    pub(crate) fn same_event_s(&self) -> f64 {
        SAME_EVENT_PERIODS * self.period_s()
    }
}

/// Whether two parties share a key. Two catalogue numbers are two objects, whatever they share.
pub(crate) fn is_same(first: &Party, second: &Party) -> bool {
    match (first.keys().first(), second.keys().first()) {
        (Some(Key::Catalogue(first)), Some(Key::Catalogue(second))) => first == second,
        _ => first.keys().iter().any(|key| second.keys().contains(key)),
    }
}

/// The date in a description such as `OEM from X, created 2026-03-14T00:00:00, hash 1f`.
fn date_in(annotation: Option<Annotation>, earth: &Earth) -> Option<Instant> {
    annotation?.value.rsplit(", ").find_map(|part| {
        let date = part.strip_prefix("created ").or(part.strip_prefix("epoch "))?;
        earth.parse_utc(date).ok()
    })
}
