//! Configuration, secrets, TLS, logs, HTTP, and clients.

use std::fs;
use std::process::Command;

use nearpass_tests::{Run, assert_generated, binary, nearpass, repository};
use serde_json::Value;

use super::rig::traffic::{malformed, pair};
use super::rig::{Bus, Database, daemon, python, shared};

#[test]
fn check_config_shows_the_settings_and_no_secret() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("nearpass.toml");
    fs::write(&file, "[broker]\nurl = 'amqp://ops:271828@127.0.0.1:1'\n[screening]\nhbr_m = 3")
        .unwrap();
    let shown = nearpass!("check-config", file, "--hbr", "7").exits(0).stdout;
    assert!(shown.contains("hbr_m = 7.0") && !shown.contains("271828"), "{shown}");
    for (text, complaint) in [
        ("[broker]\nprefech = 1", "line 2: unknown field `prefech`"),
        ("[broker]\nurl = 'http://ops:271828@x'", "broker.url"),
        ("[broker.names]\noutput_exchange = 'nearpass.in'", "given twice"),
        ("[store]\nurl = 'mysql://ops:271828@x'", "store.url"),
        ("[screening]\nvolume = 'sphere'", "screening.volume"),
        ("[screening]\nhorizon_days = nan", "screening.horizon_days"),
        ("[screening]\nobjects_file = 'missing.csv'", "cannot read missing.csv"),
        ("[http]\nlisten = '0.0.0.0:9464'", "beyond loopback"),
    ] {
        fs::write(&file, text).unwrap();
        let error = nearpass!("check-config", "--config", file).exits(2).stderr;
        assert!(error.contains(complaint) && !error.contains("271828"), "{error}");
    }
}

#[test]
fn the_schema_and_the_manual_have_every_key() {
    let schema = nearpass!("check-config", "--schema").exits(0).stdout;
    assert_generated("schemas/configuration.schema.json", &schema);
    let manual = fs::read_to_string(repository("docs/configuration.md")).unwrap();
    let schema: Value = serde_json::from_str(&schema).unwrap();
    let tables = schema["$defs"].as_object().unwrap().values();
    for key in
        tables.filter_map(|table| table["properties"].as_object()).flat_map(|keys| keys.keys())
    {
        assert!(manual.contains(&format!("`{key}`")), "docs/configuration.md lacks {key}");
    }
}

#[test]
fn the_token_guards_all_but_the_probes() {
    let mut daemon = daemon();
    daemon.start();
    assert_eq!(daemon.get("/metrics", "Host: localhost:1\r\n").0, 200);
    assert_eq!(daemon.get("/metrics", "Host: elsewhere.invalid\r\n").0, 403);
    daemon.stop();
    daemon.set("http.token", "sesame").start();
    let status = |path, login: &str| daemon.get(path, &format!("Authorization: {login}\r\n")).0;
    let paths = ["/healthz", "/readyz", "/metrics", "/"];
    assert_eq!(paths.map(|path| status(path, "Bearer sesam")), [200, 200, 401, 401]);
    assert_eq!(
        ["Bearer sesame", "Basic YW55OnNlc2FtZQ=="].map(|login| status("/metrics", login)),
        [200; 2]
    );
}

#[test]
fn tls_and_passwords_from_files_leave_no_trace_in_the_log() {
    let Some((mut bus, database)) = Bus::new().zip(Database::new()) else { return };
    let [broker, server] = ["BROKER_DIR", "DATABASE_DIR"].map(|name| shared(name).unwrap());
    let port = fs::read_to_string(format!("{broker}/tls-port")).unwrap();
    let mut daemon = bus.daemon();
    let password = daemon.folder().join("password");
    fs::write(&password, "operator-secret\n").unwrap();
    daemon.set("broker.url", format!("amqps://operator@localhost:{}/", port.trim()));
    daemon.set("broker.password_file", &password).set("store.password", "store-secret");
    let verified = format!("{}?sslmode=verify-full&sslrootcert={server}/ca.pem", database.url);
    daemon.set("store.url", verified).set("log.level", "debug");

    daemon.spawn().await_log("certificate");
    assert_eq!([daemon.get("/healthz", "").0, daemon.get("/readyz", "").0], [200, 503]);
    daemon.kill();
    daemon.set("broker.ca_file", format!("{broker}/ca.pem")).start();
    assert_eq!(bus.submit("over TLS", &pair(0)[0].oem())["status"], "accepted");
    let sessions =
        "pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE datname = current_database()";
    assert_eq!(database.execute(&format!("SELECT bool_and(ssl) FROM {sessions}")), "t");
    for line in daemon.log().lines() {
        assert!(serde_json::from_str::<Value>(line).is_ok() && !line.contains("-secret"), "{line}");
    }
}

#[test]
fn a_user_who_may_declare_nothing_uses_the_topology_as_it_is() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    daemon.start().stop();
    daemon.set("broker.url", bus.url.replace("guest:guest", "tenant:tenant-secret")).start();
    assert_eq!(bus.submit("good", &pair(0)[0].oem())["status"], "accepted");
    bus.send("bad", &malformed());
    bus.await_count("rejected", 1);
}

#[test]
fn send_and_tail_work_on_a_broker() {
    let Some(bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    let folder = daemon.start().folder();
    let [first, second] = pair(0);
    for (name, satellite) in [("a", first), ("b", second), ("burn", first.revised(2, -800.0))] {
        fs::write(folder.join(name), satellite.oem()).unwrap();
    }
    let client = |arguments: &[&str]| {
        let mut command = Command::new(binary());
        for (key, name) in bus.names() {
            command.env(format!("NEARPASS_BROKER_NAMES_{}", key.to_uppercase()), name.as_str());
        }
        Run::of(command.current_dir(folder).args(arguments).args(["--amqp", &bus.url]))
            .exits(0)
            .stdout
    };
    assert!(
        client(&["send", "a", "b", "--wait"]).contains("b: screened 1 of 2 objects, approaches: 1")
    );
    assert!(client(&["send", "burn", "--what-if"]).contains("miss 1000 m"));
    let taken =
        client(&["tail", "--queue", bus.name("cdm").as_str(), "-n", "1", "--format", "json"]);
    assert_eq!(
        serde_json::from_str::<Value>(&taken).unwrap()["routing_key"],
        "cdm.act.70000.70001"
    );
}

#[test]
fn the_python_client_hears_its_warning() {
    let Some(bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    let folder = daemon.start().folder();
    let mut client = python();
    client.arg(repository("docs/client.py")).args(["--prefix", bus.name("").as_str(), &bus.url]);
    for satellite in pair(0) {
        let file = folder.join(satellite.number.to_string());
        fs::write(&file, satellite.oem()).unwrap();
        client.arg(file);
    }
    let printed = Run::of(&mut client).exits(0).stdout;
    assert!(
        printed.contains("cdm.act.70000.70001") && printed.contains("70001: accepted"),
        "{printed}"
    );
}
