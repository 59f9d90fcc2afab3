//! Completions and man pages.

use nearpass_tests::nearpass;

#[test]
fn completions_name_the_commands() {
    let script = nearpass!("completions", "bash").exits(0).stdout;
    assert!(script.contains("completions"), "{script}");
}

#[test]
fn a_man_page_is_written_for_each_command() {
    let folder = tempfile::tempdir().unwrap();
    nearpass!("man", folder.path()).exits(0);
    for page in ["nearpass.1", "nearpass-completions.1"] {
        assert!(folder.path().join(page).is_file(), "{page} is missing");
    }
}
