//! The manual's commands and links, completions and man pages.

use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use nearpass_tests::{Run, binary, files_in, nearpass, repository};

/// Each page with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let files = files_in(repository("docs")).into_iter().chain([repository("README.md")]);
    let pages = files.filter(|file| file.extension().is_some_and(|kind| kind == "md"));
    pages.map(|page| (page.clone(), fs::read_to_string(page).unwrap())).collect()
}

/// In a `console` block, a line that starts with `$` is run, and any other must be in its output.
#[test]
fn the_commands_of_the_manual_work() {
    let path = format!("{}:{}", binary().parent().unwrap().display(), env::var("PATH").unwrap());
    let mut count = 0;
    for (page, text) in pages() {
        let folder = tempfile::tempdir().unwrap();
        symlink(repository("fixtures"), folder.path().join("fixtures")).unwrap();
        let blocks =
            text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        let mut output = String::new();
        for line in blocks.flat_map(str::lines) {
            let Some(command) = line.strip_prefix("$ ") else {
                assert!(output.contains(line), "{}: {line} is not in {output}", page.display());
                continue;
            };
            let mut shell = Command::new("sh");
            let run = Run::of(shell.args(["-c", command]).env("PATH", &path).current_dir(&folder));
            assert_eq!(run.status, Some(command.ends_with("# exits 1").into()), "{line}: {run:?}");
            (output, count) = (run.stdout, count + 1);
        }
    }
    assert!(count > 30, "only {count} commands were found");
}

#[test]
fn the_links_of_the_manual_lead_somewhere() {
    for (page, text) in pages() {
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            let is_named = |line: &str| {
                let slug = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
                line.starts_with('#') && slug.replace(['`', '[', ']', ':', ','], "") == anchor
            };
            let has_anchor = || fs::read_to_string(&target).unwrap().lines().any(is_named);
            assert!(anchor.is_empty() || has_anchor(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn every_command_is_in_the_manual_the_completions_and_the_man_pages() {
    let folder = tempfile::tempdir().unwrap();
    nearpass!("man", folder.path()).exits(0);
    let manual = fs::read_to_string(repository("docs/command-line.md")).unwrap();
    let (help, script) = (nearpass!("--help").stdout, nearpass!("completions", "bash").stdout);
    let listed = help.split_once("Commands:\n").unwrap().1.lines();
    let commands = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    for command in commands.take_while(|name| *name != "help").filter(|name| !name.is_empty()) {
        assert!(manual.contains(&format!("`{command}`")) && script.contains(command), "{command}");
        assert!(folder.path().join(format!("nearpass-{command}.1")).is_file(), "{command}");
    }
}
