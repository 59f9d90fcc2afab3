//! Whether the numbers of a message can be true.

mod conjunction;
mod covariance;
mod elements;
mod ephemeris;
mod frame;
mod probability;
mod rates;
mod state;

use std::fmt::Display;

use ccsds_messages::{Message, Places, Rule, Span};
use nearpass_frames::Earth;
use nearpass_pipeline::source::{Motion, SourceError};

use super::rules::{CANNOT_SCREEN, INSIDE_EARTH, WRONG_UNITS};

/// A rule that is broken, and where.
pub(super) struct Breach {
    pub(super) rule: &'static Rule,
    pub(super) span: Span,
    pub(super) message: String,
}

/// A rule that is broken, and how.
type Fault = (&'static Rule, String);

/// The breaches of one message so far.
struct Inspection<'a> {
    earth: &'a Earth,
    places: &'a Places,
    breaches: Vec<Breach>,
}

pub(super) fn check(message: &Message, places: &Places, earth: &Earth) -> Vec<Breach> {
    let mut inspection = Inspection { earth, places, breaches: Vec::new() };
    let usable = match message {
        Message::Cdm(cdm) => conjunction::check(cdm, &mut inspection),
        Message::Oem(oem) => {
            let motion = Motion::from_oem(oem, earth);
            ephemeris::check(oem, motion.as_ref().ok(), &mut inspection);
            motion.map(drop)
        }
        Message::Opm(opm) => {
            elements::check_opm(opm, &mut inspection);
            Motion::from_opm(opm, earth).map(drop)
        }
        Message::Omm(omm) => {
            elements::check_omm(omm, &mut inspection);
            Motion::from_omm(omm, earth).map(drop)
        }
        _ => Ok(()),
    };
    if let Err(error) = usable {
        inspection.report_unusable(&error);
    }
    inspection.breaches
}

impl Inspection<'_> {
    fn report(&mut self, span: Span, (rule, message): (&'static Rule, impl Display)) {
        self.breaches.push(Breach { rule, span, message: message.to_string() });
    }

    fn report_keyword(&mut self, part: usize, keyword: &str, fault: (&'static Rule, impl Display)) {
        self.report(self.places.keyword(part, keyword), fault);
    }

    /// Reports the first of the faults of a segment's entries, and counts the others in it.
    fn report_first(&mut self, mut faults: impl Iterator<Item = (Span, Fault)>) -> usize {
        let Some((span, (rule, message))) = faults.next() else { return 0 };
        let others = faults.count();
        match others {
            0 => self.report(span, (rule, message)),
            _ => {
                self.report(span, (rule, format!("{message} (and {others} more in this segment)")))
            }
        }
        1 + others
    }

    /// An absurd state is cause enough, and is not reported twice.
    fn report_unusable(&mut self, error: &SourceError) {
        let is_cause = |breach: &Breach| [WRONG_UNITS, INSIDE_EARTH].contains(breach.rule);
        if !self.breaches.iter().any(is_cause) {
            self.report(error.locate(self.places), (&CANNOT_SCREEN, error));
        }
    }
}

/// The unit of the last decimal that these values were printed with, but no more than `coarsest`,
/// since a round number need not be a rounded one.
fn resolution(values: &[f64], coarsest: f64) -> f64 {
    let units = std::iter::successors(Some(coarsest), |unit| Some(unit / 10.0));
    let is_whole = |units: f64| (units - units.round()).abs() < 1e-3;
    units.take(8).find(|unit| values.iter().all(|value| is_whole(value / unit))).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::resolution;

    #[test]
    fn resolution_is_that_of_the_finest_value() {
        assert!((resolution(&[-4988.1215, 7000.0], 1e-3) - 1e-4).abs() < 1e-12);
        assert_eq!(resolution(&[7000.0], 1e-3), 1e-3);
        assert_eq!(resolution(&[std::f64::consts::PI], 1e-3), 0.0);
    }
}
