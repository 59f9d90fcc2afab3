//! `events`, `plan` and `report`, on CDMs whose answers follow from formulas.

mod events;
mod plan;
mod report;

use nearpass_tests::Meeting;

use crate::screen::Sky;

/// Half a day after the first CDM, and a day and a half before the usual TCA.
const NOW: &str = "--now 2024-03-01T12:00:00";

/// A folder `in` with these CDMs.
fn inbox(meetings: &[Meeting]) -> Sky {
    let add = |sky: Sky, (number, meeting): (usize, &Meeting)| {
        sky.with(&format!("in/{number:03}.cdm"), meeting.cdm())
    };
    meetings.iter().enumerate().fold(Sky::of(&[]), add)
}

/// Three CDMs of object 2 that close in on a danger, and one of the harmless object 3.
fn closing_in() -> Vec<Meeting> {
    let update =
        |(created_h, miss_m, sigma_m)| Meeting { created_h, ..Meeting::new(2, miss_m, sigma_m) };
    let updates = [(0, 900.0, 600.0), (4, 300.0, 200.0), (8, 40.0, 50.0)].map(update);
    [Meeting::new(3, 3_000.0, 100.0)].into_iter().chain(updates).collect()
}
