//! Real element sets against independent lists of their approaches.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use nearpass_frames::{Earth, Span};
use nearpass_orbit::Trajectory;
use nearpass_screen::{Approach, Object, Search};
use nearpass_tests::{Row, csv_rows, reference};
use serde_json::Value;

use crate::bounds;
use crate::orbits::{elements, object, volume};

const KEYWORDS: [&str; 7] = [
    "MEAN_MOTION",
    "ECCENTRICITY",
    "INCLINATION",
    "RA_OF_ASC_NODE",
    "ARG_OF_PERICENTER",
    "MEAN_ANOMALY",
    "BSTAR",
];

/// The number and the orbit of each object that lives at its epoch, and the day of the list.
fn catalogue() -> Option<(Vec<(u32, Trajectory)>, Span)> {
    let earth = Earth::embedded();
    let start = earth.parse_utc("2024-11-01T12:00:00").unwrap();
    let day = Span::new(start, start.plus_seconds(86_400.0));
    let orbit = |row: Row| {
        let epoch = earth.parse_utc(row.text("EPOCH")).unwrap();
        let trajectory = elements(epoch, KEYWORDS.map(|keyword| row.number(keyword)), day)?;
        Some((row.number("NORAD_CAT_ID") as u32, trajectory))
    };
    let rows = csv_rows(reference("catalog/celestrak-2024-11-01.csv")?);
    Some((rows.into_iter().filter_map(orbit).collect(), day))
}

#[test]
fn a_day_of_the_catalogue_has_every_listed_approach_and_no_other() {
    let Some((orbits, day)) = catalogue() else { return };
    let sphere = volume("sphere:5km");
    let objects: Vec<Object> =
        orbits.iter().map(|(_, orbit)| object(orbit.clone(), sphere)).collect();
    let (approaches, summary) = Search::new(day).collect(&objects);

    let failed: BTreeSet<usize> = summary.unscreened.iter().map(|entry| entry.object).collect();
    let mut unmatched: BTreeMap<[u32; 2], Vec<&Approach>> = BTreeMap::new();
    for approach in &approaches {
        let mut numbers = approach.objects.map(|index| orbits[index].0);
        numbers.sort_unstable();
        unmatched.entry(numbers).or_default().push(approach);
    }
    let (earth, mut worst_m) = (Earth::embedded(), [0.0_f64; 2]);
    let listed = csv_rows(reference("catalog/approaches-2024-11-01.csv").unwrap());
    for row in &listed {
        let tca = earth.parse_utc(row.text("tca")).unwrap();
        let numbers = ["object1", "object2"].map(|column| row.number(column) as u32);
        let of_pair = unmatched.entry(numbers).or_default();
        let index = of_pair.iter().position(|approach| approach.tca.seconds_since(tca).abs() < 1.0);
        let found = of_pair.swap_remove(index.unwrap_or_else(|| panic!("missed {row:?}")));
        let errors_m = [
            (found.miss_distance_m() - row.number("miss_distance_m")).abs(),
            found.tca.seconds_since(tca).abs() * found.relative_speed_m_s(),
        ];
        assert!(errors_m[0] < 1.0 && errors_m[1] < 10.0, "{row:?}: off by {errors_m:?} m");
        worst_m = [0, 1].map(|kind| worst_m[kind].max(errors_m[kind]));
    }
    for extra in unmatched.values().flatten() {
        let is_beyond_list = extra.at_edge
            || extra.relative_speed_m_s() < 10.0
            || extra.objects.iter().any(|object| failed.contains(object));
        assert!(is_beyond_list, "not listed: {extra:?}");
    }
    assert_eq!(listed.len(), 25_508);
    println!("greatest error of the miss, and of the time as a distance: {worst_m:?} m");
}

#[test]
fn bounds_hold_for_the_catalogue() {
    let Some((orbits, _)) = catalogue() else { return };
    for (index, (number, orbit)) in orbits.iter().enumerate().step_by(3) {
        if let Some(life) = orbit.span() {
            let start = life.stop.plus_seconds([-2000.0, -5600.0, -18_600.0][index / 3 % 3]);
            bounds::check(
                orbit,
                Span::new(start.max(life.start), life.stop),
                5,
                &number.to_string(),
            );
        }
    }
}

#[test]
fn the_conjunctions_of_socrates_come_out_to_their_rounding() {
    let Some(folder) = reference("catalog/socrates") else { return };
    let read = |name: &str| -> Value {
        serde_json::from_slice(&fs::read(folder.join(name)).unwrap()).unwrap()
    };
    let instant = |text: &Value| Earth::embedded().parse_utc(text.as_str().unwrap()).unwrap();
    let list = read("socrates_top20_maxProb.json");
    let rows = list["conjunctions"].as_array().unwrap();
    for row in rows {
        let tca = instant(&row["tca"]);
        let period = Span::new(tca.plus_seconds(-600.0), tca.plus_seconds(600.0));
        let sets = read(&row["gp_file"].as_str().unwrap().replace(".txt", ".json"));
        let objects = [0, 1].map(|index| {
            let values = KEYWORDS.map(|keyword| sets[index][keyword].as_f64().unwrap());
            object(
                elements(instant(&sets[index]["EPOCH"]), values, period).unwrap(),
                volume("sphere:5km"),
            )
        });
        let (found, _) = Search::new(period).collect(&objects);
        let listed = |field: &str| row[field].as_f64().unwrap() * 1e3;
        assert_eq!(found.len(), 1, "{row}");
        assert!(found[0].tca.seconds_since(tca).abs() < 0.6e-3, "{row}: {found:?}");
        assert!(
            (found[0].miss_distance_m() - listed("min_range_km")).abs() < 0.6,
            "{row}: {found:?}"
        );
        assert!(
            (found[0].relative_speed_m_s() - listed("rel_speed_kms")).abs() < 1.0,
            "{row}: {found:?}"
        );
    }
    assert_eq!(rows.len(), 20);
}
