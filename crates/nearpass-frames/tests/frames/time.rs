use nearpass_frames::{CalendarTime, Earth, TimeError, TimeScale};
use nearpass_tests::{csv_rows, reference};

fn tolerance_s(scale: TimeScale) -> f64 {
    match scale {
        TimeScale::Tdb | TimeScale::Tcb => 50e-6,
        TimeScale::Tcg => 1e-6,
        TimeScale::Ut1 => 1e-4,
        _ => 1e-9,
    }
}

/// Reads and writes one instant in every scale, and gives the error of each.
fn errors_s(reading: impl Fn(TimeScale) -> CalendarTime) -> Vec<f64> {
    let earth = Earth::embedded();
    let truth = earth.instant(reading(TimeScale::Tai), TimeScale::Tai).unwrap();
    let error_s = |&scale: &TimeScale| {
        let at = earth.instant(reading(scale), scale).unwrap();
        let again = earth.instant(earth.calendar(at, scale), scale).unwrap();
        let error_s = at.seconds_since(truth).abs();
        assert!(error_s <= tolerance_s(scale), "{} {scale}: {error_s} s", reading(scale));
        assert!(again.seconds_since(at).abs() <= 1e-9, "{} {scale}", reading(scale));
        error_s
    };
    assert_eq!(earth.calendar(truth, TimeScale::Utc), reading(TimeScale::Utc));
    TimeScale::ALL.iter().map(error_s).collect()
}

#[test]
fn every_reference_instant_is_the_same_in_every_scale() {
    let Some(path) = reference("earth/time-scales.csv") else { return };
    let rows = csv_rows(path);
    assert_eq!(rows.len(), 106);
    let errors: Vec<_> =
        rows.iter().map(|row| errors_s(|scale| row.text(scale.name()).parse().unwrap())).collect();
    for (index, scale) in TimeScale::ALL.iter().enumerate() {
        println!("{scale}: {:.1e} s", errors.iter().map(|row| row[index]).fold(0.0, f64::max));
    }
}

/// The readings are ERFA's.
#[test]
fn the_middle_of_a_leap_second_is_placed_in_every_scale() {
    errors_s(|scale| {
        let text = match scale {
            TimeScale::Utc => "2015-06-30T23:59:60.25",
            TimeScale::Tai => "2015-07-01T00:00:35.25",
            TimeScale::Tt => "2015-07-01T00:01:07.434",
            TimeScale::Gps => "2015-07-01T00:00:16.25",
            TimeScale::Tdb => "2015-07-01T00:01:07.434111834",
            TimeScale::Tcg => "2015-07-01T00:01:08.280618240",
            TimeScale::Tcb => "2015-07-01T00:01:26.269644231",
            _ => "2015-06-30T23:59:59.573368205",
        };
        text.parse().unwrap()
    });
}

#[test]
fn a_difference_of_utc_counts_the_leap_second() {
    let earth = Earth::embedded();
    let [before, after] =
        ["2016-12-31T23:59:30", "2017-01-01T00:00:00"].map(|text| earth.parse_utc(text).unwrap());
    assert_eq!(after.seconds_since(before), 31.0);
    assert_eq!(earth.format_utc(before, 0), "2016-12-31T23:59:30");
    assert_eq!(earth.format_utc(after.plus_seconds(-1e-7), 3), "2017-01-01T00:00:00.000");
}

#[test]
fn second_60_is_refused_where_there_is_none() {
    for (text, scale) in [
        ("2017-12-31T23:59:60", TimeScale::Utc),
        ("2016-12-31T12:00:60", TimeScale::Utc),
        ("2016-12-31T23:59:60", TimeScale::Tai),
    ] {
        let placed = Earth::embedded().instant(text.parse().unwrap(), scale);
        assert!(matches!(placed, Err(TimeError::NoLeapSecond(..))), "{text} {scale}");
    }
}

#[test]
fn unix_time_is_utc() {
    let earth = Earth::embedded();
    let at = earth.instant_of_unix_time(std::time::Duration::from_secs(1_700_000_000));
    assert_eq!(earth.format_utc(at, 0), "2023-11-14T22:13:20");
}
