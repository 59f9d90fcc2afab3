//! `report`, in a real browser.

use std::fs;

use nearpass_tests::{Browser, Meeting, reference};

use super::{NOW, closing_in, inbox};
use crate::screen::Sky;

fn opened(sky: &Sky, width: u32) -> Browser {
    let browser = Browser::new(width);
    browser.open(&format!("file://{}", sky.path("report.html").display()));
    browser
}

#[test]
fn the_ranking_leads_to_an_event_whose_points_show_their_values() {
    let sky = inbox(&closing_in());
    sky.run(&format!("report in -o report.html {NOW}")).exits(0);
    for width in [1280, 400] {
        let browser = opened(&sky, width);
        assert!(browser.text("h2").starts_with("One event calls for action: OURS × FRAGMENT"));
        browser.click(".ranking td a");
        let page = browser.text("main");
        for part in
            ["Act: they pass 40 m apart in 36.0 h", "Methods side by side", "Cheapest burns"]
        {
            assert!(page.contains(part), "{part} is not in {page}");
        }
        let point = ".event:target .dot.latest";
        assert_eq!(browser.text(point), "");
        browser.hover(point);
        assert!(browser.text(point).contains("5.8e-4"), "{}", browser.text(point));
        let widths = ["scrollWidth", "clientWidth"].map(|width| browser.evaluate("html", width));
        assert_eq!(widths[0], widths[1], "the page scrolls sideways");
        assert_eq!(browser.console(), [""; 0]);
    }
}

#[test]
fn names_from_messages_stay_text() {
    let name = r#"<IMG SRC=X ONERROR="ALERT(1)">&AMP;</SVG>"#;
    let sky =
        inbox(&closing_in().into_iter().map(|one| Meeting { name, ..one }).collect::<Vec<_>>());
    sky.run(&format!("report in {NOW}")).exits(0);
    let browser = opened(&sky, 1280);
    assert_eq!(browser.text(".ranking td a"), format!("OURS × {name}"));
    assert_eq!(browser.evaluate("html", "querySelectorAll('img, script').length"), 0);
    assert_eq!(browser.console(), [""; 0]);
}

#[test]
fn every_real_and_every_degenerate_cdm_gets_its_page() {
    let Some(cara) = reference("cara") else { return };
    let (sky, cara) = (Sky::of(&[]), cara.display());
    sky.run(&format!("report {cara}/operational {cara}/stress")).exits(0);
    let html = fs::read_to_string(sky.path("report.html")).unwrap();
    assert!(html.matches("<article").count() > 35);
    assert!(!html.contains("NaN") && !html.contains("inf "));
}
