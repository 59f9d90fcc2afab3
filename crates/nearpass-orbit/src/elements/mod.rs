//! Element sets, propagated by SGP4 as the catalogue uses it (WGS72).

mod envelope;
mod knots;
mod lanes;
mod life;
mod sketch;
#[cfg(test)]
mod tests;
mod theory;

use std::f64::consts::PI;
use std::fmt;

use nalgebra::Vector3;
use nearpass_frames::{Earth, Instant, Span, State, TimeScale};
use sgp4::{MinutesSinceEpoch, Prediction, WGS72};

use crate::OrbitError;
use life::End;
use theory::Theory;

/// Ten years from its epoch an element set says nothing.
const REACH_S: f64 = 3652.5 * 86_400.0;
const EARTH_RADIUS_M: f64 = WGS72.ae * 1e3;

/// The mean elements of SGP4, in the units of a TLE or an OMM.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeanElements {
    /// When they hold.
    pub epoch: Instant,
    /// Kozai's mean motion.
    pub mean_motion_rev_day: f64,
    /// From 0 to below 1.
    pub eccentricity: f64,
    /// The inclination to the true equator.
    pub inclination_deg: f64,
    /// The right ascension of the ascending node.
    pub ascending_node_deg: f64,
    /// The argument of perigee.
    pub argument_of_perigee_deg: f64,
    /// The mean anomaly.
    pub mean_anomaly_deg: f64,
    /// The drag term B*.
    pub bstar_per_earth_radius: f64,
}

impl MeanElements {
    /// The elements as SGP4 takes them, with Brouwer's mean motion.
    fn orbit(&self) -> Result<sgp4::Orbit, OrbitError> {
        let angle = -720.0..=720.0;
        for (name, value, range) in [
            ("mean motion", self.mean_motion_rev_day, 1e-3..=1e2),
            ("eccentricity", self.eccentricity, 0.0..=1.0_f64.next_down()),
            ("inclination", self.inclination_deg, 0.0..=180.0),
            ("ascending node", self.ascending_node_deg, angle.clone()),
            ("argument of perigee", self.argument_of_perigee_deg, angle.clone()),
            ("mean anomaly", self.mean_anomaly_deg, angle),
            ("drag term", self.bstar_per_earth_radius, -1e9..=1e9),
        ] {
            if !range.contains(&value) {
                return Err(OrbitError::ElementOutOfRange { name, value });
            }
        }
        sgp4::Orbit::from_kozai_elements(
            &WGS72,
            self.inclination_deg.to_radians(),
            self.ascending_node_deg.to_radians(),
            self.eccentricity,
            self.argument_of_perigee_deg.to_radians(),
            self.mean_anomaly_deg.to_radians(),
            self.mean_motion_rev_day * (PI / 720.0),
        )
        .map_err(|_| self.too_eccentric())
    }

    fn too_eccentric(&self) -> OrbitError {
        OrbitError::ElementOutOfRange { name: "eccentricity", value: self.eccentricity }
    }

    /// The epoch as SGP4 wants it for the Sun and the Moon: Julian years of UTC since J2000.
    fn epoch_years(&self, earth: &Earth) -> f64 {
        let utc = earth.calendar(self.epoch, TimeScale::Utc);
        let reading = earth.instant(utc, TimeScale::Tai).unwrap_or(self.epoch);
        (reading.as_nanos() as f64 / 86_400e9 - 0.5) / 365.25
    }
}

/// An element set that is ready to propagate, and where its life ends.
pub(crate) struct ElementSet {
    epoch: Instant,
    constants: sgp4::Constants,
    theory: Theory,
    earth: Earth,
    /// The last good instant before the epoch and after it, where there is one within the span.
    ends: [Option<(Instant, End)>; 2],
}

impl fmt::Debug for ElementSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("ElementSet");
        fields.field("epoch", &self.epoch).field("ends", &self.ends).finish_non_exhaustive()
    }
}

impl ElementSet {
    /// The element set, and the part of `span` in which it lives.
    pub(crate) fn new(
        elements: &MeanElements,
        span: Span,
        earth: &Earth,
    ) -> Result<(ElementSet, Option<Span>), OrbitError> {
        let (epoch, orbit) = (elements.epoch, elements.orbit()?);
        let theory = Theory::new(&orbit, elements.bstar_per_earth_radius);
        // Only the deep-space terms use the date.
        let years = if theory.is_deep_space() { elements.epoch_years(earth) } else { 0.0 };
        let sidereal = sgp4::afspc_epoch_to_sidereal_time;
        let constants =
            sgp4::Constants::new(WGS72, sidereal, years, elements.bstar_per_earth_radius, orbit)
                .map_err(|_| elements.too_eccentric())?;
        let reach = Span::new(epoch.plus_seconds(-REACH_S), epoch.plus_seconds(REACH_S));
        let span = span.intersection(reach);
        let mut set =
            ElementSet { epoch, constants, theory, earth: earth.clone(), ends: [None; 2] };
        life::height_m(&set, 0.0, None).map_err(|end| end.error(epoch))?;
        let life = span.and_then(|span| set.find_ends(span));
        Ok((set, life))
    }

    fn find_ends(&mut self, span: Span) -> Option<Span> {
        self.ends = [span.start.min(self.epoch), span.stop.max(self.epoch)].map(|limit| {
            let (seconds, end) = life::end(self, limit.seconds_since(self.epoch))?;
            Some((self.epoch.plus_seconds(seconds), end))
        });
        let [first, last] = self.ends.map(|end| end.map(|(at, _)| at));
        span.intersection(Span::new(first.unwrap_or(span.start), last.unwrap_or(span.stop)))
    }

    /// Why there is no state at an instant, if it lies beyond an end of the life.
    pub(crate) fn ended(&self, at: Instant) -> Option<OrbitError> {
        let before = self.ends[0].filter(|(first, _)| at < *first);
        let after = self.ends[1].filter(|(last, _)| at > *last);
        before.or(after).map(|(last_good, end)| end.error(last_good))
    }

    pub(crate) fn state(&self, at: Instant) -> Result<State, OrbitError> {
        let teme = self.teme(at.seconds_since(self.epoch), None);
        let teme = teme.ok_or(OrbitError::Sgp4Failed(at))?;
        let rotation = self.earth.teme_to_gcrf(at);
        Ok(State::new(rotation * teme.position_m, rotation * teme.velocity_m_s))
    }

    /// The state in TEME. The resonance terms are integrated from the epoch, or on from `resonance`,
    /// which must have been left between the epoch and this time.
    fn teme(&self, seconds: f64, resonance: Option<&mut sgp4::ResonanceState>) -> Option<State> {
        let minutes = MinutesSinceEpoch(seconds / 60.0);
        let prediction = match resonance {
            Some(resonance) => self.constants.propagate_from_state(minutes, Some(resonance), false),
            None => self.constants.propagate(minutes),
        };
        let Prediction { position, velocity } = prediction.ok()?;
        let state = State::new(Vector3::from(position) * 1e3, Vector3::from(velocity) * 1e3);
        state.is_finite().then_some(state)
    }
}
