//! The two objects of a case, from their closest approach to their messages.

use nearpass_frames::{Earth, Instant, Span, State};
use nearpass_orbit::{Manoeuvre, MeanElements, OrbitError, Trajectory};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::cases::{Case, First, Geometry, Second};
use super::{Answer, HBR_M, VOLUME_M, probability};
use crate::flight::{Flight, burn};
use crate::geometry::{Circle, Passing};
use crate::message::{Author, CovarianceAxes, Style};
use crate::{File, TrafficError};

/// Each case has an hour of its own, and a shell too far from the next for its objects to meet
/// another's. Half an hour of ephemeris is too short for a pair to meet twice.
const SLOT_S: f64 = 3600.0;
const LOWEST_SHELL_KM: f64 = 500.0;
const SHELL_KM: f64 = 60.0;
const SPAN_S: f64 = 1800.0;
const SIGMA_M: f64 = 30.0;

enum Anchor {
    Flight(Flight),
    Elements(MeanElements, Trajectory),
}

pub(super) struct Pair<'a> {
    earth: &'a Earth,
    case: &'a Case,
    number: u32,
    tca: Instant,
    /// The states that the objects were given at the closest approach.
    states: [State; 2],
    first: Anchor,
    second: Flight,
}

impl<'a> Pair<'a> {
    pub(super) fn new(
        index: usize,
        case: &'a Case,
        leap_second: Instant,
        random: &mut ChaCha8Rng,
        earth: &'a Earth,
    ) -> Result<Pair<'a>, OrbitError> {
        let midnight = leap_second.plus_seconds(-86_400.0);
        let (span, tca) = times(index, case.geometry, leap_second, random);
        let orbit = orbit(index, case.geometry, random);
        let (first, state) = if case.first.0 == First::Oem {
            let flight = Flight::through((tca, orbit.state()), span, SIGMA_M, &[], earth)?;
            (Anchor::Flight(flight), orbit.state())
        } else {
            let elements = orbit.elements(midnight);
            let trajectory = Trajectory::from_elements(&elements, span, earth)?;
            let state = trajectory.state(tca)?;
            (Anchor::Elements(elements, trajectory), state)
        };
        let states = [state, passing(case.geometry, random).state(&state)];
        let burns = burns(case.second.0, tca);
        let second = Flight::through((tca, states[1]), span, SIGMA_M, burns.as_slice(), earth)?;
        Ok(Pair { earth, case, number: index as u32 + 1, tca, states, first, second })
    }

    /// The name and the international designator, of a launch that never was.
    fn names(&self, piece: char) -> [String; 2] {
        [format!("CASE-{:02}{piece}", self.number), format!("2016-9{:02}{piece}", self.number)]
    }

    fn author<'b>(&'b self, style: Style, [name, designator]: &'b [String; 2]) -> Author<'b> {
        let created = self.second.span.start.plus_seconds(-SLOT_S);
        Author { earth: self.earth, style, name, designator, created }
    }

    pub(super) fn files(&self) -> Result<[File; 2], TrafficError> {
        Ok([self.first_file()?, self.second_file()?])
    }

    fn first_file(&self) -> Result<File, TrafficError> {
        let ((kind, style), names) = (self.case.first, self.names('A'));
        let (author, number) = (self.author(style, &names), 90_100 + self.number);
        match &self.first {
            Anchor::Flight(flight) => author.file(author.oem(flight)?),
            Anchor::Elements(elements, _) if kind == First::Tle => Ok(author.tle(number, elements)),
            Anchor::Elements(elements, _) => author.file(author.omm(number, elements)),
        }
    }

    fn second_file(&self) -> Result<File, TrafficError> {
        let ((kind, style), names) = (self.case.second, self.names('B'));
        let (author, flight) = (self.author(style, &names), &self.second);
        let before = Span::new(flight.span.start, self.tca.plus_seconds(-45.0));
        let after = Span::new(self.tca.plus_seconds(45.0), flight.span.stop);
        match kind {
            Second::Oem | Second::OemWithBurn => author.file(author.oem(flight)?),
            Second::OemWithGap => author.file(author.oem_of(flight, &[before, after])?),
            Second::OemUnuseable => author.file(author.oem_useable(flight, before)?),
            Second::Opm | Second::OpmWithImpulse | Second::OpmWithFiniteBurn => {
                author.file(author.opm(flight)?)
            }
        }
    }

    pub(super) fn answer(&self) -> Result<Answer, OrbitError> {
        let [first, second] = self.states;
        let miss_distance_m = (second.position_m - first.position_m).norm();
        let is_hidden = matches!(self.case.second.0, Second::OemWithGap | Second::OemUnuseable);
        let is_interpolated = self.case.first.0 == First::Oem
            && matches!(self.case.second.0, Second::Oem | Second::OemWithBurn);
        let ([name1, designator1], [name2, designator2]) = (self.names('A'), self.names('B'));
        let ([x1_m, y1_m, z1_m], [x2_m, y2_m, z2_m]) =
            (first.position_m.into(), second.position_m.into());
        Ok(Answer {
            case: self.case.name.into(),
            name1,
            designator1,
            name2,
            designator2,
            expected: miss_distance_m < VOLUME_M && !is_hidden,
            tca: self.earth.format_utc(self.tca, 6),
            miss_distance_m,
            relative_speed_m_s: (second.velocity_m_s - first.velocity_m_s).norm(),
            pc: self.probability()?,
            // Sound tools differ by a metre in TEME, and by their gravity fields in an OPM.
            tolerance_m: if is_interpolated { 0.5 } else { 5.0 },
            x1_m,
            y1_m,
            z1_m,
            x2_m,
            y2_m,
            z2_m,
        })
    }

    /// Only where every sound method gives the same: a fast encounter, and not far in the tail.
    fn probability(&self) -> Result<Option<f64>, OrbitError> {
        let first = match &self.first {
            Anchor::Flight(flight) => &flight.trajectory,
            Anchor::Elements(_, trajectory) => trajectory,
        };
        let is_graded = self.case.geometry != Geometry::Slow
            && self.case.second.1.covariance != CovarianceAxes::Absent;
        let both = first.covariance(self.tca)?.zip(self.second.trajectory.covariance(self.tca)?);
        let pc = both
            .and_then(|(first, second)| probability::of(&self.states, &(first + second), HBR_M));
        Ok(pc.filter(|&pc| is_graded && pc > 1e-7))
    }
}

/// The span of the ephemerides, and the time of closest approach near its middle.
fn times(
    index: usize,
    geometry: Geometry,
    leap_second: Instant,
    random: &mut ChaCha8Rng,
) -> (Span, Instant) {
    let (middle, offset_s): (_, f64) = match geometry {
        Geometry::InLeapSecond => (leap_second, random.random_range(0.1..0.9)),
        _ => {
            let middle = leap_second.plus_seconds((index as f64 - 20.5) * SLOT_S);
            // After the leap second, the rows keep to the whole minutes of UTC.
            (
                middle.plus_seconds(f64::from(middle > leap_second)),
                random.random_range(-120.0..120.0),
            )
        }
    };
    let span = Span::new(middle.plus_seconds(-SPAN_S / 2.0), middle.plus_seconds(SPAN_S / 2.0));
    (span, middle.plus_seconds((offset_s * 1e6).round() / 1e6))
}

fn orbit(index: usize, geometry: Geometry, random: &mut ChaCha8Rng) -> Circle {
    let [node_deg, phase_deg] = [(); 2].map(|()| random.random_range(0.0..359.0));
    let (altitude_km, inclination_deg) = match geometry {
        Geometry::Geostationary => (35_786.0, 0.05),
        _ => (LOWEST_SHELL_KM + index as f64 * SHELL_KM, random.random_range(30.0..110.0)),
    };
    Circle::new(altitude_km, inclination_deg, node_deg).advanced(phase_deg)
}

fn passing(geometry: Geometry, random: &mut ChaCha8Rng) -> Passing {
    let mut either_way = |least: f64, most: f64| {
        random.random_range(least..most) * if random.random() { 1.0 } else { -1.0 }
    };
    let (crossing_deg, miss_m) =
        (either_way(40.0, 130.0), [either_way(5.0, 60.0), either_way(20.0, 250.0)]);
    let at_distance =
        |distance_m: f64| miss_m.map(|part| part * distance_m / miss_m[0].hypot(miss_m[1]));
    match geometry {
        Geometry::Crossing | Geometry::InLeapSecond => Passing::new(crossing_deg, 1.0, miss_m),
        Geometry::HeadOn => Passing::new(179.8, 1.0, miss_m.map(|part| part / 2.0)),
        Geometry::DirectHit => Passing::new(crossing_deg, 1.0, at_distance(0.2)),
        Geometry::Slow => Passing::new(0.02, 1.0, miss_m),
        Geometry::JustInside => Passing::new(crossing_deg, 1.0, at_distance(VOLUME_M - 5.0)),
        Geometry::JustOutside => Passing::new(crossing_deg, 1.0, at_distance(VOLUME_M + 5.0)),
        Geometry::Eccentric => Passing::new(crossing_deg, 1.28, miss_m),
        Geometry::Geostationary => Passing::new(crossing_deg / 10.0, 1.0, miss_m),
    }
}

fn burns(second: Second, tca: Instant) -> Option<Manoeuvre> {
    let whole_second = Instant::from_nanos(tca.as_nanos() / 1_000_000_000 * 1_000_000_000);
    let before = |seconds: f64| burn(whole_second.plus_seconds(-seconds), 2.0);
    match second {
        Second::OemWithBurn => Some(before(20.0)),
        Second::OpmWithImpulse => Some(before(400.0)),
        Second::OpmWithFiniteBurn => Some(before(500.0).lasting(300.0)),
        _ => None,
    }
}
