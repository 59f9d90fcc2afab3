//! `events`.

use nearpass_tests::{Meeting, Row};

use super::{NOW, closing_in, inbox};
use crate::screen::assert_near;

fn rows(meetings: &[Meeting], options: &str) -> Vec<Row> {
    inbox(meetings).run(&format!("events in --format csv {NOW} {options}")).exits(0).rows()
}

fn column<'a>(rows: &'a [Row], name: &str) -> Vec<&'a str> {
    rows.iter().map(|row| row.text(name)).collect()
}

#[test]
fn cdms_are_grouped_and_ranked_by_their_latest() {
    let meetings = closing_in();
    let events = rows(&meetings, "");
    let fields = ["object2", "updates", "trend", "verdict", "advice", "can_move1", "can_move2"];
    let cells = |row: &Row| fields.map(|field| row.text(field).to_owned());
    assert_eq!(cells(&events[0]), ["2", "3", "rising", "act", "act", "true", "false"]);
    assert_eq!(cells(&events[1]), ["3", "1", "", "clear", "dismiss", "true", "false"]);
    assert_near(events[0].number("pc"), meetings[3].pc(), 1e-3);
    assert_eq!((events.len(), events[0].number("time_left_s")), (2, 36.0 * 3600.0));
}

#[test]
fn an_event_keeps_its_id_whatever_the_order_the_copies_and_the_later_cdms() {
    let meetings = closing_in();
    let id = |meetings: &[Meeting]| rows(meetings, "--object 2")[0].text("event").to_owned();
    let swapped = Meeting { is_swapped: true, originator: "OTHER", ..meetings[3] };
    let shuffled = [meetings[2], swapped, meetings[1], meetings[2]];
    assert_eq!(id(&shuffled), id(&meetings[1..2]));
    assert_eq!(column(&rows(&shuffled, ""), "updates"), ["3"]);
}

#[test]
fn a_move_that_the_earlier_covariance_cannot_explain_is_a_jump() {
    let mut meetings = closing_in().split_off(1);
    meetings.push(Meeting { created_h: 9, is_swapped: true, ..Meeting::new(2, 440.0, 40.0) });
    let trend = rows(&meetings, "--show trend");
    assert_eq!(column(&trend, "jump"), ["false", "false", "false", "true"]);
    for (row, sigmas) in trend[1..].iter().zip([600.0 / 600.0, 260.0 / 200.0, 400.0 / 50.0]) {
        assert_near(row.number("moved_sigmas"), sigmas, 1e-3);
    }
    assert_near(trend[1].number("sigma_major_m"), 200.0, 1e-3);
    assert_eq!(trend[1].number("time_left_s"), 44.0 * 3600.0);
    let event = &rows(&meetings, "")[0];
    assert!(event.text("doubts").contains("jump") && event.text("advice") == "wait", "{event:?}");
}

#[test]
fn the_test_does_not_act_on_what_the_policy_clears() {
    let [event] = rows(&[Meeting::new(2, 480.0, 300.0)], "").try_into().unwrap();
    assert!(event.number("likelihood_ratio") > 0.999 / 0.05);
    assert_eq!([event.text("verdict"), event.text("advice")], ["clear", "wait"]);
}

#[test]
fn small_risks_that_add_up_are_flagged() {
    let small = |other| Meeting { tca_h: 20 + 10 * other, ..Meeting::new(other, 170.0, 100.0) };
    let (meetings, pc) = ([2, 3, 4].map(small), small(2).pc());
    assert!(2.0 * pc < 1e-4 && 1e-4 < 3.0 * pc);
    let [all] = rows(&meetings, "--show survival").try_into().unwrap();
    assert_near(all.number("cumulative_pc"), 1.0 - (1.0 - pc).powi(3), 1e-3);
    assert_eq!([all.text("object"), all.text("flagged")], ["1", "true"]);
    assert_eq!(column(&rows(&meetings, "--show survival --days 1.7"), "flagged"), ["false"]);
}

#[test]
fn a_pair_that_recurs_shows_its_interval_and_its_drift() {
    let pass = |day: u32| Meeting {
        tca_h: 24 * day,
        ..Meeting::new(2, 5_000.0 - 864.0 * f64::from(day), 100.0)
    };
    let meetings = [pass(3), Meeting::new(3, 900.0, 100.0), pass(1), pass(2)];
    let [pair] = rows(&meetings, "--show recurring").try_into().unwrap();
    assert_eq!([pair.text("object2"), pair.text("events")], ["2", "3"]);
    assert_near(pair.number("interval_s"), 86_400.0, 1e-9);
    assert_near(pair.number("miss_drift_m_s"), -0.01, 1e-6);
}

/// Johnson et al. 2001, with Krisko's correction.
#[test]
fn the_consequence_follows_the_break_up_model() {
    let speed_km_s = Meeting::speed_m_s() * 2_f64.sqrt() / 1e3;
    for (small_kg, catastrophic, involved_kg) in
        [(1.0, "true", 1_001.0), (0.1, "false", 0.1 * speed_km_s * speed_km_s)]
    {
        let meeting = Meeting { masses_kg: [1_000.0, small_kg], ..Meeting::new(2, 40.0, 50.0) };
        let [event] = rows(&[meeting], "").try_into().unwrap();
        let fragments = 0.1 * f64::powf(involved_kg, 0.75) * 0.05_f64.powf(-1.71);
        assert_eq!(event.text("catastrophic"), catastrophic);
        assert_near(event.number("fragments"), fragments, 1e-3);
        assert_near(event.number("expected_fragments"), fragments * meeting.pc(), 2e-3);
    }
}

#[test]
fn every_table_fits_eighty_columns() {
    let mut meetings = closing_in();
    meetings.push(Meeting { tca_h: 70, ..Meeting::new(2, 1_234.0, 100.0) });
    meetings.iter_mut().for_each(|one| one.objects = one.objects.map(|number| 90_000 + number));
    for view in ["events", "trend", "survival", "recurring"] {
        let run = inbox(&meetings).run(&format!("events in --show {view} {NOW}")).exits(0);
        let mut lines = run.stdout.lines().chain(run.stderr.lines());
        assert!(
            run.stdout.lines().count() > 1 && lines.all(|line| line.chars().count() <= 80),
            "{run:?}"
        );
    }
}
