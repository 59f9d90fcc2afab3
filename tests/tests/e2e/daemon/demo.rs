//! `demo`.

use std::fs;

use nearpass_tests::nearpass;

#[test]
fn the_demo_tells_its_day_and_leaves_its_cdms() {
    let folder = tempfile::tempdir().unwrap();
    let told = nearpass!("demo", "--out", folder.path()).exits(0).stdout;
    let row = |object: &str| {
        let line = told.lines().find(|line| line.contains(object)).expect(object);
        line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect::<Vec<_>>()
    };
    assert_eq!(row("BOREAL-7")[..5], ["act", "ALDER-1", "BOREAL-7", "21 h", "61 m"], "{told}");
    let verdicts = ["KESTREL DEB", "OSPREY", "KESTREL PANEL"].map(|object| row(object)[0]);
    assert_eq!(verdicts, ["unknown", "clear", "gone"], "{told}");
    assert!(
        told.contains("LAUNCH_PAD") && told.contains(folder.path().to_str().unwrap()),
        "{told}"
    );

    let files = fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
    let cdms: Vec<_> = files.filter(|file| file.extension().unwrap() == "cdm").collect();
    assert_eq!(cdms.len(), 13);
    nearpass!("validate", folder.path()).exits(0);
    let worst = &nearpass!("events", folder.path(), "--format=csv").exits(0).rows()[0];
    let report = fs::read_to_string(folder.path().join("report.html")).unwrap();
    assert!(report.contains(&format!("#event-{}", worst.text("event"))));
}
