//! Orbits made to order.

use nalgebra::Vector3;
use nearpass_frames::{Earth, Instant, Span, State};
use nearpass_orbit::{EARTH_GM_M3_S2, Interpolation, MeanElements, Segment, Trajectory};
use nearpass_screen::{Leg, Object, Volume};

/// So many seconds into the tests' day, which starts on no round time.
pub(crate) fn at(seconds: f64) -> Instant {
    Instant::from_nanos(783_777_641_234_567_890).plus_seconds(seconds)
}

pub(crate) fn span(from_s: f64, to_s: f64) -> Span {
    Span::new(at(from_s), at(to_s))
}

pub(crate) fn volume(text: &str) -> Volume {
    text.parse().unwrap()
}

/// An object that follows one trajectory at all times.
pub(crate) fn object(trajectory: Trajectory, volume: impl Into<Option<Volume>>) -> Object {
    Object::new(vec![Leg { trajectory, span: span(-3e9, 3e9) }]).with_volume(volume)
}

/// Mean motion, eccentricity, inclination, node, perigee, anomaly and drag term.
pub(crate) fn elements(epoch: Instant, values: [f64; 7], span: Span) -> Option<Trajectory> {
    let elements = MeanElements {
        epoch,
        mean_motion_rev_day: values[0],
        eccentricity: values[1],
        inclination_deg: values[2],
        ascending_node_deg: values[3],
        argument_of_perigee_deg: values[4],
        mean_anomaly_deg: values[5],
        bstar_per_earth_radius: values[6],
    };
    Trajectory::from_elements(&elements, span, &Earth::embedded()).ok()
}

/// The revolutions in a day of an orbit with this semi-major axis.
pub(crate) fn mean_motion(axis_m: f64) -> f64 {
    (EARTH_GM_M3_S2 / axis_m.powi(3)).sqrt() * 86_400.0 / std::f64::consts::TAU
}

/// A circular orbit through the x axis.
pub(crate) fn circular(radius_m: f64, inclination_rad: f64) -> State {
    let (sin, cos) = inclination_rad.sin_cos();
    State::new(
        [radius_m, 0.0, 0.0],
        Vector3::new(0.0, cos, sin) * (EARTH_GM_M3_S2 / radius_m).sqrt(),
    )
}

/// A state after a fall about a point mass, by the classical Runge-Kutta method.
pub(crate) fn fall(state: State, seconds: f64) -> State {
    let pull =
        |position_m: Vector3<f64>| position_m * (-EARTH_GM_M3_S2 / position_m.norm().powi(3));
    let steps = (seconds.abs() / 5.0).ceil().max(1.0);
    let h = seconds / steps;
    (0..steps as usize).fold(state, |State { position_m: r, velocity_m_s: v }, _| {
        let a1 = pull(r);
        let a2 = pull(r + v * (h / 2.0));
        let a3 = pull(r + (v + a1 * (h / 2.0)) * (h / 2.0));
        let a4 = pull(r + (v + a2 * (h / 2.0)) * h);
        State::new(
            r + (v + (a1 + a2 + a3) * (h / 6.0)) * h,
            v + (a1 + (a2 + a3) * 2.0 + a4) * (h / 6.0),
        )
    })
}

/// Rows at most `step_s` apart of the fall through a state.
pub(crate) fn rows(
    (epoch, state): (Instant, State),
    span: Span,
    step_s: f64,
) -> Vec<(Instant, State)> {
    let count = (span.seconds() / step_s).ceil().max(8.0);
    let inner = (0..count as u32)
        .map(|row| span.start.plus_seconds(span.seconds() * f64::from(row) / count));
    let mut last = (epoch, state);
    let next = |at: Instant| {
        last = (at, fall(last.1, at.seconds_since(last.0)));
        last
    };
    inner.chain([span.stop]).map(next).collect()
}

pub(crate) fn segment(rows: &[(Instant, State)], interpolation: Interpolation) -> Segment {
    let mut builder = Segment::builder();
    for &(at, state) in rows {
        builder.row(at, state);
    }
    builder.interpolation(interpolation);
    builder.build().unwrap()
}

/// An ephemeris with a segment for each fall through a state, over its span.
pub(crate) fn ephemeris(falls: &[((Instant, State), Span)]) -> Trajectory {
    let smooth = |&(through, span)| segment(&rows(through, span, 60.0), Interpolation::Hermite(7));
    Trajectory::from_segments(falls.iter().map(smooth)).unwrap()
}
