//! Messages as text, and the motions that they must give.

mod elements;
mod ephemeris;
mod state_vector;

use ccsds_messages::{Message, Source};
use nearpass_frames::{Earth, Instant, Span};
use nearpass_orbit::Trajectory;

use super::{Caution, Description, Motion};

fn utc(text: &str) -> Instant {
    Earth::embedded().parse_utc(text).unwrap()
}

/// The motion of a message, or else the refusal and the line that it points at.
fn read(text: &str) -> Result<Motion, (String, String)> {
    let (source, earth) = (Source::decode(text.as_bytes()).unwrap(), Earth::embedded());
    let reading = ccsds_messages::read_source(&source, None);
    assert!(reading.is_readable(), "{:?}", reading.refusal());
    let motion = match &reading.messages[0] {
        Message::Oem(oem) => Motion::from_oem(oem, &earth),
        Message::Opm(opm) => Motion::from_opm(opm, &earth),
        Message::Omm(omm) => Motion::from_omm(omm, &earth),
        other => panic!("{other:?}"),
    };
    motion.map_err(|error| {
        let found = source.diagnose(crate::RULES[0], error.locate(&reading.places[0]), &error);
        (error.to_string(), text.lines().nth(found.line - 1).unwrap().to_owned())
    })
}

/// Checks that a change to a sound message gets it refused for a cause, at a line.
#[track_caller]
fn assert_refused(text: &str, [old, new]: [&str; 2], cause: &str, line_start: &str) {
    assert!(text.contains(old), "{old}");
    let (error, line) = read(&text.replace(old, new)).unwrap_err();
    assert!(error.contains(cause) && line.starts_with(line_start), "{error}, at {line}");
}

fn around(text: &str, at: Instant) -> Trajectory {
    let span = Span::new(at.plus_seconds(-1.0), at.plus_seconds(1.0));
    read(text).unwrap().trajectory(span, 8, &Earth::embedded()).unwrap()
}

fn describe(text: &str, at: Instant) -> Description {
    read(text).unwrap().describe(8, at, &Earth::embedded())
}

fn cautions(text: &str, at: Instant) -> Vec<&'static str> {
    describe(text, at).cautions.iter().map(Caution::name).collect()
}

/// The keywords of an OPM's or an OMM's covariance: sigmas of 10, 200 and 30 m and 1 cm/s.
fn covariance_keywords(frame: &str) -> String {
    let names = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
    let variances = [1e-4, 4e-2, 9e-4, 1e-10, 1e-10, 1e-10];
    let term = |i: usize, j: usize| {
        format!("C{}_{} = {:.1e}\n", names[i], names[j], if i == j { variances[i] } else { 0.0 })
    };
    let terms: String = (0..6).flat_map(|i| (0..=i).map(move |j| term(i, j))).collect();
    format!("COV_REF_FRAME = {frame}\n{terms}")
}

/// The sigmas of position on the RTN axes, in whole metres.
fn rtn_sigmas_m(trajectory: &Trajectory, at: Instant) -> [f64; 3] {
    let from_rtn = trajectory.state(at).unwrap().local_to_gcrf(nearpass_frames::LocalFrame::Rtn);
    let matrix = from_rtn.inverse().covariance(&trajectory.covariance(at).unwrap().unwrap());
    [0, 1, 2].map(|axis| matrix[(axis, axis)].sqrt().round())
}
