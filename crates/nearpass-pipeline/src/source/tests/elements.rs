use nalgebra::Vector3;
use nearpass_frames::{Earth, Frame, Span};

use super::{around, assert_refused, cautions, covariance_keywords, read, rtn_sigmas_m, utc};

const OMM: &str = "CCSDS_OMM_VERS = 2.0
CREATION_DATE = 2024-03-20T00:00:00
ORIGINATOR = TEST
OBJECT_NAME = A
OBJECT_ID = 2016-900A
CENTER_NAME = EARTH
REF_FRAME = TEME
TIME_SYSTEM = UTC
MEAN_ELEMENT_THEORY = SGP4
EPOCH = 2024-03-20T06:00:00
MEAN_MOTION = 15.1
ECCENTRICITY = 0.002
INCLINATION = 53.0
RA_OF_ASC_NODE = 120.0
ARG_OF_PERICENTER = 80.0
MEAN_ANOMALY = 10.0
EPHEMERIS_TYPE = 0
NORAD_CAT_ID = 90001
BSTAR = 0.0003
MEAN_MOTION_DOT = 0.0
MEAN_MOTION_DDOT = 0.0
";

/// The position is python-sgp4's.
#[test]
fn each_element_reaches_sgp4() {
    let at = utc("2024-03-21T06:00");
    let state = around(OMM, at).state(at).unwrap();
    let in_teme = Earth::embedded().to_gcrf(Frame::Teme, at).inverse().state(&state);
    assert!(
        (in_teme.position_m - Vector3::new(-1_023_729.737, -5_326_755.738, 4_264_306.889)).norm()
            < 0.01
    );
}

#[test]
fn a_covariance_is_kept_and_grows() {
    let text = OMM.to_owned() + &covariance_keywords("RTN");
    let [first, later] = ["2024-03-20T06:00", "2024-03-21T06:00"]
        .map(|at| rtn_sigmas_m(&around(&text, utc(at)), utc(at)));
    assert_eq!(first, [10.0, 200.0, 30.0]);
    // The secular drift 3(nδr + δv)t of those sigmas.
    assert!((later[1] / 3850.0 - 1.0).abs() < 0.02, "{later:?}");
}

#[test]
fn old_elements_are_marked() {
    assert!(cautions(OMM, utc("2024-03-26")).is_empty());
    assert_eq!(cautions(OMM, utc("2024-03-28")), ["long_forecast"]);
    assert_eq!(cautions(OMM, utc("2024-04-20")), ["stale_elements"]);
    assert!(cautions(&OMM.replace("= 15.1", "= 1.0027"), utc("2024-03-28")).is_empty());
}

#[test]
fn an_object_that_is_already_down_is_read_but_has_no_trajectory() {
    let motion = read(&OMM.replace("= 15.1", "= 17.5")).unwrap();
    let error =
        motion.trajectory(Span::new(utc("2024-03-20"), utc("2024-03-21")), 8, &Earth::embedded());
    assert!(error.unwrap_err().to_string().contains("decayed"));
}

#[test]
fn other_theories_are_refused_by_name_and_line() {
    assert_refused(OMM, ["= SGP4", "= DSST"], "\"DSST\"", "MEAN_ELEMENT_THEORY");
    let extended = OMM.replace("BSTAR", "BTERM").replace("MEAN_MOTION_DDOT", "AGOM");
    assert_refused(&extended, ["= SGP4", "= SGP4-XP"], "\"SGP4-XP\"", "MEAN_ELEMENT_THEORY");
    assert_refused(OMM, ["TYPE = 0", "TYPE = 4"], "\"SGP4-XP\"", "EPHEMERIS_TYPE");
    assert_refused(OMM, ["= TEME", "= EME2000"], "not EME2000", "REF_FRAME");
    assert_refused(OMM, ["= 0.002", "= 1.2"], "eccentricity 1.2", "ECCENTRICITY");
}
