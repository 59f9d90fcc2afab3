//! A close approach with its risk and verdict.

mod party;

use std::sync::Arc;

use ccsds_messages::cdm::CovarianceMethod;
use ccsds_messages::{Cdm, WriteError};
use nearpass_frames::{Instant, Span};
use nearpass_risk::{Assessment, Decision, Encounter, Regime, Verdict};
use nearpass_screen::Volume;

pub use party::Party;
pub(crate) use party::Profile;

use crate::radius::Radius;
use crate::{Orbit, Row, Settings, cdm};

/// A close approach with its risk and verdict, found by screening or read from a CDM.
#[derive(Clone, Debug)]
pub struct Conjunction {
    pub(crate) settings: Arc<Settings>,
    pub(crate) origin: Origin,
    pub(crate) radius: Radius,
    tca: Instant,
    parties: [Party; 2],
    assessment: Assessment,
    decision: Decision,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Screened(Screened),
    Reported(Box<Cdm>),
}

/// How a conjunction was found.
#[derive(Clone, Debug)]
pub(crate) struct Screened {
    pub(crate) orbits: [Orbit; 2],
    pub(crate) period: Span,
    pub(crate) method: Arc<str>,
    /// The volume that was entered, and the index of the party that it is around.
    pub(crate) volume: Option<(usize, Volume)>,
    pub(crate) pass: Span,
    pub(crate) at_edge: bool,
    pub(crate) co_located: bool,
}

impl Conjunction {
    pub(crate) fn new(
        tca: Instant,
        parties: [Party; 2],
        origin: Origin,
        settings: &Arc<Settings>,
    ) -> Conjunction {
        let parties = parties.map(Party::completed);
        let message = match &origin {
            Origin::Reported(cdm) => Some(&**cdm),
            Origin::Screened(_) => None,
        };
        let radius = Radius::of(&parties, message, settings);
        let mut assessment = encounter(&parties, radius).assess(&settings.options);
        if assessment.pc.is_some() && message.is_some_and(has_assumed_covariance) {
            assessment.may_understate = true;
            assessment.reason.push_str(" A covariance is assumed, not calculated.");
        }
        let decision = settings.policy.decide(&assessment, parties.each_ref().map(Party::policy));
        let settings = settings.clone();
        Conjunction { settings, origin, radius, tca, parties, assessment, decision }
    }

    /// The time of closest approach.
    pub fn tca(&self) -> Instant {
        self.tca
    }

    /// Object 1 and object 2.
    pub fn parties(&self) -> &[Party; 2] {
        &self.parties
    }

    /// The orbits of object 1 and object 2, if it was found by screening.
    pub fn orbits(&self) -> Option<&[Orbit; 2]> {
        match &self.origin {
            Origin::Screened(screened) => Some(&screened.orbits),
            Origin::Reported(_) => None,
        }
    }

    /// The distance at the time of closest approach.
    pub fn miss_distance_m(&self) -> f64 {
        (self.parties[1].state.position_m - self.parties[0].state.position_m).norm()
    }

    /// The relative speed at the time of closest approach.
    pub fn relative_speed_m_s(&self) -> f64 {
        (self.parties[1].state.velocity_m_s - self.parties[0].state.velocity_m_s).norm()
    }

    /// The combined hard-body radius.
    pub fn hbr_m(&self) -> f64 {
        self.radius.hbr_m
    }

    /// The two bodies, to assess with other options.
    pub fn encounter(&self) -> Encounter {
        encounter(&self.parties, self.radius)
    }

    /// The risk.
    pub fn assessment(&self) -> &Assessment {
        &self.assessment
    }

    /// The verdict and its rule.
    pub fn decision(&self) -> &Decision {
        &self.decision
    }

    /// The least probability at which its policies give a verdict, if they set one.
    pub fn threshold(&self, verdict: Verdict) -> Option<f64> {
        let regime = Regime::at_radius(self.parties[0].state.position_m.norm());
        self.settings.policy.threshold(verdict, regime, self.parties.each_ref().map(Party::policy))
    }

    /// Its line in a table of results.
    pub fn row(&self) -> Row {
        Row::of(self)
    }

    /// Its CDM, whose `MESSAGE_ID` is a hash of all the rest but the creation date.
    ///
    /// # Errors
    /// If a value that it keeps from another provider's CDM cannot be written.
    pub fn cdm(&self, created: Instant) -> Result<Cdm, WriteError> {
        cdm::compose(self, created)
    }
}

fn encounter([first, second]: &[Party; 2], radius: Radius) -> Encounter {
    Encounter::new(first.body(), second.body(), radius.hbr_m)
}

fn has_assumed_covariance(cdm: &Cdm) -> bool {
    cdm.objects.iter().any(|object| object.metadata.covariance_method == CovarianceMethod::Default)
}
