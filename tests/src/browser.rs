//! Headless Chromium, driven through WebDriver on loopback.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;

use serde_json::{Value, json};

use crate::http::request;

/// A browser with one window. It is closed when dropped.
pub struct Browser {
    driver: Child,
    address: String,
    session: String,
}

impl Browser {
    /// Starts one whose window is so many pixels wide. It can reach nothing but loopback.
    pub fn new(width: u32) -> Browser {
        let mut command = Command::new("chromedriver");
        let mut driver = command.arg("--port=0").stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map_while(Result::ok);
        let port =
            |line: String| Some(line.split_once("successfully on port ")?.1.replace('.', ""));
        let address = format!("127.0.0.1:{}", lines.find_map(port).unwrap());
        thread::spawn(move || lines.for_each(drop));
        let mut browser = Browser { driver, address, session: "/session".into() };
        let arguments = [
            "--headless",
            "--no-sandbox",
            "--disable-dev-shm-usage",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            &format!("--window-size={width},1000"),
        ];
        let wanted = json!({
            "goog:chromeOptions": { "args": arguments },
            "goog:loggingPrefs": { "browser": "WARNING" },
        });
        let session = browser.post("", &json!({ "capabilities": { "alwaysMatch": wanted } }));
        browser.session += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    /// Loads a page.
    pub fn open(&self, url: &str) {
        self.post("/url", &json!({ "url": url }));
    }

    /// Clicks the first element that a CSS selector finds.
    pub fn click(&self, selector: &str) {
        let element = self.find(selector);
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("/element/{id}/click"), &json!({}));
    }

    /// Moves the mouse onto it.
    pub fn hover(&self, selector: &str) {
        self.evaluate(selector, "scrollIntoView({ block: 'center' })");
        let step = json!({ "type": "pointerMove", "origin": self.find(selector), "x": 0, "y": 0 });
        let mouse = json!({ "type": "pointer", "id": "mouse", "actions": [step] });
        self.post("/actions", &json!({ "actions": [mouse] }));
    }

    /// The text that it shows.
    pub fn text(&self, selector: &str) -> String {
        self.evaluate(selector, "innerText").as_str().unwrap().to_owned()
    }

    /// One of its properties, or the result of one of its methods.
    pub fn evaluate(&self, selector: &str, member: &str) -> Value {
        let script = format!("return arguments[0].{member}");
        self.post("/execute/sync", &json!({ "script": script, "args": [self.find(selector)] }))
    }

    /// The warnings and errors that the console has shown since the last call.
    pub fn console(&self) -> Vec<Value> {
        self.post("/se/log", &json!({ "type": "browser" })).as_array().unwrap().clone()
    }

    fn find(&self, selector: &str) -> Value {
        self.post("/element", &json!({ "using": "css selector", "value": selector }))
    }

    fn post(&self, path: &str, body: &Value) -> Value {
        let line = format!("POST {}{path}", self.session);
        let (status, answer) = request(&self.address, &line, "", &body.to_string());
        assert_eq!(status, 200, "{path} {body}: {answer}");
        serde_json::from_str::<Value>(&answer).unwrap()["value"].take()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        request(&self.address, &format!("DELETE {}", self.session), "", "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
