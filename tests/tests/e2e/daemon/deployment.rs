//! The files in `deploy/` and the description of the bus, as far as they can be checked here.

use std::fs;
use std::process::Command;

use nearpass_tests::{Run, binary, nearpass, repository};
use serde_json::Value;

use super::rig::traffic::{malformed, pair};
use super::rig::{daemon, python, shared};

/// Every document in a YAML file.
fn yaml(path: &str) -> Vec<Value> {
    let convert =
        "import json, sys, yaml; print(json.dumps(list(yaml.safe_load_all(open(sys.argv[1])))))";
    let run = Run::of(python().args(["-c", convert]).arg(repository(path)));
    serde_json::from_str(&run.exits(0).stdout).unwrap()
}

#[test]
fn the_systemd_unit_is_sound_and_hardened() {
    let Some(_tools) = shared("AMQP") else { return };
    let folder = tempfile::tempdir().unwrap();
    let unit = folder.path().join("nearpass.service");
    let text = fs::read_to_string(repository("deploy/nearpass.service")).unwrap();
    fs::write(&unit, text.replace("/usr/local/bin/nearpass", binary().to_str().unwrap())).unwrap();
    let analyze =
        |arguments: &[&str]| Run::of(Command::new("systemd-analyze").args(arguments).arg(&unit));
    assert!(!analyze(&["verify"]).exits(0).stderr.contains("nearpass.service"));
    analyze(&["security", "--offline=true", "--threshold=15"]).exits(0);
}

#[test]
fn the_alerts_are_sound_and_use_real_metrics() {
    let Some(_tools) = shared("AMQP") else { return };
    let rules = repository("deploy/alerts.yaml");
    Run::of(Command::new("promtool").args(["check", "rules"]).arg(&rules)).exits(0);
    let (rules, metrics) =
        (fs::read_to_string(rules).unwrap(), daemon().start().get("/metrics", "").1);
    let series = rules.split([' ', '(', ')', '[']).filter(|word| word.starts_with("nearpass_"));
    for series in series {
        assert!(metrics.contains(&format!("\n{series} ")), "there is no {series}");
    }
}

#[test]
fn the_example_configurations_are_valid() {
    let Some(_tools) = shared("AMQP") else { return };
    nearpass!("check-config", repository("deploy/nearpass.toml")).exits(0);

    let mut compose = Command::new(binary());
    for (name, value) in
        yaml("deploy/compose.yaml")[0]["services"]["worker"]["environment"].as_object().unwrap()
    {
        compose.env(name, value.as_str().unwrap());
    }
    Run::of(compose.arg("check-config")).exits(0);

    let folder = tempfile::tempdir().unwrap();
    let manifests = yaml("deploy/kubernetes.yaml");
    let text = manifests[0]["data"]["nearpass.toml"].as_str().unwrap();
    let text = text.replace("/run/secrets/nearpass", folder.path().to_str().unwrap());
    for name in ["broker-password", "store-password", "http-token", "nearpass.toml"] {
        fs::write(folder.path().join(name), &text).unwrap();
    }
    nearpass!("check-config", folder.path().join("nearpass.toml")).exits(0);
}

fn assert_references_resolve(node: &Value, document: &Value) {
    if let Some(target) = node["$ref"].as_str() {
        let exists = match target.strip_prefix('#') {
            Some(pointer) => document.pointer(pointer).is_some(),
            None => repository("schemas").join(target).is_file(),
        };
        assert!(exists, "there is no {target}");
    }
    let children = node.as_object().into_iter().flat_map(|object| object.values());
    let children = children.chain(node.as_array().into_iter().flatten());
    children.for_each(|child| assert_references_resolve(child, document));
}

#[test]
fn asyncapi_describes_what_the_daemon_says() {
    let Some(_tools) = shared("AMQP") else { return };
    let document = &yaml("schemas/asyncapi.yaml")[0];
    assert_references_resolve(document, document);

    let mut daemon = daemon();
    daemon.set("spool.patience_ms", "0").start();
    let [first, second] = pair(0);
    let inputs = [first.oem(), second.oem(), first.revised(2, -9000.0).oem(), malformed()];
    for (sent, text) in inputs.iter().enumerate() {
        fs::write(daemon.folder().join("input"), text).unwrap();
        nearpass!("send", daemon.folder().join("input"), "--spool", daemon.spool("")).exits(0);
        daemon.await_files("receipt.", sent + 1);
    }
    let validate = "import json, jsonschema, sys; schema, *all = (json.load(open(p)) for p in sys.argv[1:]); \
        [jsonschema.validate(each, schema) for each in all]";
    for (prefix, message) in [("receipt.", "receipt"), ("event.", "notice")] {
        let schema = &document["components"]["messages"][message]["payload"]["$ref"];
        let schema = repository("schemas").join(schema.as_str().unwrap());
        Run::of(python().args(["-c", validate]).arg(schema).args(daemon.await_files(prefix, 1)))
            .exits(0);
    }
}
