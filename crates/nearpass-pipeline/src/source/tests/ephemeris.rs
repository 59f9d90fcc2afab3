use std::ops::RangeInclusive;

use nalgebra::Vector3;
use nearpass_frames::{Earth, Frame, Span, State};

use super::{around, assert_refused, cautions, describe, read, rtn_sigmas_m, utc};
use crate::source::Caution;

const HEADER: &str =
    "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2016-12-31T00:00:00\nORIGINATOR = TEST\n";
const RATE_RAD_S: f64 = 1.078e-3;

/// A circular orbit in GCRF, so many seconds after 23:50 UTC on the day of a leap second.
fn circle(seconds: f64) -> State {
    let (sin, cos) = (RATE_RAD_S * seconds).sin_cos();
    State::new(Vector3::new(cos, 0.0, sin) * 7e6, Vector3::new(-sin, 0.0, cos) * 7e6 * RATE_RAD_S)
}

/// A segment with a row at each of these minutes on the clock after 23:50.
fn segment(minutes: RangeInclusive<u32>, frame: Frame, keywords: &str) -> String {
    let clock = |minute: u32| match minute {
        0..10 => format!("2016-12-31T23:5{minute}:00"),
        _ => format!("2017-01-01T00:{:02}:00", minute - 10),
    };
    let row = |minute| {
        let (at, first) = (utc(&clock(minute)), utc(&clock(0)));
        let state =
            Earth::embedded().to_gcrf(frame, at).inverse().state(&circle(at.seconds_since(first)));
        let values = state.position_m.iter().chain(&state.velocity_m_s);
        values.fold(clock(minute), |row, value| format!("{row} {:.10}", value / 1e3)) + "\n"
    };
    format!(
        "META_START\nOBJECT_NAME = A\nOBJECT_ID = 2016-900A\nCENTER_NAME = EARTH\nREF_FRAME = {frame}\n\
         TIME_SYSTEM = UTC\nSTART_TIME = {}\n{keywords}STOP_TIME = {}\nMETA_STOP\n{}",
        clock(*minutes.start()),
        clock(*minutes.end()),
        minutes.map(row).collect::<String>()
    )
}

fn plain() -> String {
    HEADER.to_owned() + &segment(0..=20, Frame::Gcrf, "")
}

fn with_covariance(keywords: &str, scale: f64) -> String {
    let [r, t, n] = [1e-4, 4e-2, 9e-4].map(|variance| format!("{:.1e}", variance * scale));
    let matrix = format!("{r}\n0 {t}\n0 0 {n}\n0 0 0 0\n0 0 0 0 0\n0 0 0 0 0 0\n");
    let entry = |epoch| format!("EPOCH = {epoch}\n{keywords}{matrix}");
    let entries = ["2016-12-31T23:50:30", "2017-01-01T00:05:00"].map(entry).concat();
    format!("{}COVARIANCE_START\n{entries}COVARIANCE_STOP\n", plain())
}

#[test]
fn rows_in_any_frame_are_interpolated_through_a_leap_second() {
    let at = utc("2016-12-31T23:59:60.5");
    for &frame in Frame::ALL {
        let state =
            around(&(HEADER.to_owned() + &segment(0..=20, frame, "")), at).state(at).unwrap();
        assert!((state.position_m - circle(600.5).position_m).norm() < 1e-3, "{frame}");
        assert!((state.velocity_m_s - circle(600.5).velocity_m_s).norm() < 1e-4, "{frame}");
    }
}

#[test]
fn each_segment_has_its_own_frame_and_useable_span() {
    let useable = "USEABLE_START_TIME = 2017-01-01T00:02:30\n";
    let text = HEADER.to_owned()
        + &segment(0..=8, Frame::Eme2000, "")
        + &segment(10..=20, Frame::Itrf, useable);
    let span = |start, stop| Span::new(utc(start), utc(stop));
    let spans = [
        span("2016-12-31T23:50", "2016-12-31T23:58"),
        span("2017-01-01T00:02:30", "2017-01-01T00:10"),
    ];
    assert_eq!(around(&text, spans[0].start).spans(), spans);
    assert_eq!(read(&text).unwrap().span(), Some(spans[0].hull(spans[1])));
    let [first, second] = spans.map(|span| describe(&text, span.start));
    assert_eq!((first.frame.as_str(), first.earth_orientation), ("EME2000", None));
    assert_eq!(second.frame, "ITRF");
    assert_eq!(second.earth_orientation.unwrap(), "measured by the IERS");
}

#[test]
fn mean_of_j2000_is_eme2000() {
    let at = utc("2016-12-31T23:55:30");
    let frozen = "REF_FRAME = MOD\nREF_FRAME_EPOCH = 2000-01-01T11:58:55.816";
    let text = HEADER.to_owned()
        + &segment(0..=20, Frame::Eme2000, "").replace("REF_FRAME = EME2000", frozen);
    assert!(
        (around(&text, at).state(at).unwrap().position_m - circle(330.0).position_m).norm() < 1e-3
    );
    assert_eq!(describe(&text, at).frame, "MOD of 2000-01-01T11:58:55.816");
}

#[test]
fn the_description_says_which_interpolation_was_used() {
    let used = |keywords: &str| {
        let text = plain().replace("META_STOP", &format!("{keywords}META_STOP"));
        describe(&text, utc("2016-12-31T23:55")).propagation
    };
    let stated = |method, degree| {
        used(&format!("INTERPOLATION = {method}\nINTERPOLATION_DEGREE = {degree}\n"))
    };
    assert_eq!(stated("Lagrange", 5), "interpolated (Lagrange, degree 5)");
    assert!(stated("LINEAR", 1).ends_with("degree 7, in place of linear)"));
    assert!(used("").ends_with("degree 7, chosen by default)"));
    assert_eq!(stated("PROPAGATE", 1), used(""));
}

#[test]
fn covariances_need_not_fall_on_rows_and_zeros_are_no_covariance() {
    let at = utc("2016-12-31T23:57");
    let sigmas_m = |keywords| rtn_sigmas_m(&around(&with_covariance(keywords, 1.0), at), at);
    assert_eq!(sigmas_m("COV_REF_FRAME = RSW\n"), [10.0, 200.0, 30.0]);
    assert_eq!(sigmas_m("COV_REF_FRAME = TNW\n"), [200.0, 10.0, 30.0]);
    assert_eq!(sigmas_m("")[2], 200.0);
    assert_eq!(around(&with_covariance("", 0.0), at).covariance(at), Ok(None));
}

#[test]
fn rough_rows_and_earth_data_that_has_run_out_are_cautions() {
    let at = utc("2016-12-31T23:55:30");
    assert!(cautions(&plain(), at).is_empty());
    let kept =
        |(index, line): (usize, &str)| (index < 12 || index % 10 == 2).then(|| format!("{line}\n"));
    let coarse: String = plain().lines().enumerate().filter_map(kept).collect();
    assert_eq!(cautions(&coarse, at), ["coarse_ephemeris"]);

    let late = (HEADER.to_owned() + &segment(10..=20, Frame::Itrf, "")).replace("2017-", "2090-");
    let at = utc("2090-01-01T00:05");
    assert_eq!(cautions(&late, at), ["earth_orientation"]);
    assert!(describe(&late, at).earth_orientation.unwrap().contains("end of the IERS table"));
    assert_eq!(Caution::of_earth(at, &Earth::embedded()).count(), 2);
}

#[test]
fn what_cannot_be_placed_is_refused_by_name_and_line() {
    let text = with_covariance("COV_REF_FRAME = RTN\n", 1.0);
    assert_refused(&text, ["= EARTH", "= MOON"], "\"MOON\"", "CENTER_NAME");
    assert_refused(&text, ["= GCRF", "= MCI"], "\"MCI\"", "REF_FRAME");
    assert_refused(&text, ["= UTC", "= SCLK"], "\"SCLK\"", "TIME_SYSTEM");
    assert_refused(&text, ["= RTN", "= LVLH"], "\"LVLH\"", "EPOCH = 2016");
    assert_refused(
        &text,
        [" 7000.0000000000", " 7000000.0"],
        "row 1: the position",
        "2016-12-31T23:50",
    );
    let leap = plain().replace("2016-12-31T23:59:00", "2016-12-31T23:59:60");
    assert_refused(&leap, ["= UTC", "= TAI"], "not a leap second of TAI", "2016-12-31T23:59:60");
}
