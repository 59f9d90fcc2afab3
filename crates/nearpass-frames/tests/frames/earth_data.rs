use nearpass_frames::{Earth, EarthDataError, Frame, OrientationSource, TimeScale};

const LEAP_SECONDS: &str = include_str!("../../data/Leap_Second.dat");
/// 2040-01-01.
const MJD: u32 = 66_154;

/// Lines of `finals2000A` from the day before [`MJD`] on, with these values of UT1 - UTC.
fn finals(ut1_s: &[f64]) -> String {
    let line = |(ut1_s, mjd): (&f64, u32)| {
        format!(
            "000000 {mjd}.00 I  0.100000 0.000010  0.300000 0.000010  I{ut1_s:10.7} 0.0000100\n"
        )
    };
    ut1_s.iter().zip(MJD - 1..).map(line).collect()
}

#[test]
fn past_the_end_of_the_table_it_goes_on_and_says_what_is_lost() {
    let earth = Earth::embedded();
    let (measured, end) = (earth.measured_until(), earth.orientation_span().stop);
    let [known, forecast, beyond] =
        [measured, end, end.plus_seconds(1e8)].map(|at| earth.quality(at));
    assert_eq!((known.source, known.position_error_m), (OrientationSource::Measured, 0.0));
    assert_eq!(forecast.source, OrientationSource::Predicted);
    assert_eq!(beyond.source, OrientationSource::OutsideTable);
    assert!(0.0 < forecast.position_error_m && forecast.position_error_m < beyond.position_error_m);
    assert!(beyond.leap_seconds_expired && !known.leap_seconds_expired);

    let [before, after] = [-1e-6, 1e-6].map(|s| earth.to_gcrf(Frame::Itrf, end.plus_seconds(s)));
    assert!((before.rotation() - after.rotation()).norm() < 1e-9);
}

#[test]
fn newer_files_bring_a_leap_second_and_the_orientation() {
    let leap_seconds = format!("\u{feff}{LEAP_SECONDS}    {MJD}.0    1  1 2040       38\r\n");
    let finals = finals(&[-0.4, 0.6, 0.6]);
    let earth = Earth::from_iers(Some(finals.as_bytes()), Some(leap_seconds.as_bytes())).unwrap();
    assert!(Earth::embedded().parse_utc("2039-12-31T23:59:60").is_err());
    let midnight = earth.parse_utc("2039-12-31T23:59:60").unwrap().plus_seconds(1.0);
    assert_eq!(
        format!("{:.3}", earth.calendar(midnight, TimeScale::Ut1)),
        "2040-01-01T00:00:00.600"
    );
    assert_eq!(earth.quality(midnight).source, OrientationSource::Measured);
}

#[test]
fn a_leap_second_in_one_file_only_is_refused() {
    let renewed = Earth::from_iers(Some(finals(&[-0.4, 0.6]).as_bytes()), None);
    assert_eq!(renewed.unwrap_err(), EarthDataError::LeapSecondMismatch(MJD.into()));
}

#[test]
fn a_damaged_file_is_refused_by_its_line() {
    let damaged = finals(&[0.1, 0.2, 0.3]).replace(" 0.2000000", " 0.2OOOOOO");
    let error = Earth::from_iers(Some(damaged.as_bytes()), None).unwrap_err().to_string();
    assert!(error.contains("line 2") && error.contains("UT1"), "{error}");
    for text in
        ["", "<html>Not found</html>", "\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}"]
    {
        assert!(Earth::from_iers(Some(text.as_bytes()), None).is_err());
        assert!(Earth::from_iers(None, Some(text.as_bytes())).is_err());
    }
}
