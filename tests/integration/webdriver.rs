//! Just enough WebDriver to use the pages in headless Chromium.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::corpus::skip;
use crate::server::{Reply, client, eventually};

pub const ENTER: &str = "\u{e007}";
pub const TAB: &str = "\u{e004}";
pub const ESCAPE: &str = "\u{e00c}";
pub const ARROW_LEFT: &str = "\u{e012}";
pub const ARROW_RIGHT: &str = "\u{e014}";
pub const ARROW_DOWN: &str = "\u{e015}";
pub const F8: &str = "\u{e038}";
pub const CONTROL: &str = "\u{e009}";
pub const SHIFT: &str = "\u{e008}";

pub struct Browser {
    driver: Child,
    session: String,
    axe: String,
}

impl Browser {
    /// `None`, after saying so, without Chromium, its driver or axe-core. Downloads go to `downloads`.
    pub fn start(downloads: &Path) -> Option<Self> {
        let axe = std::fs::read_to_string(
            Path::new(env!("CARGO_MANIFEST_DIR")).join("target/axe/node_modules/axe-core/axe.min.js"),
        );
        let (Ok(chromium), Ok(driver), Ok(axe)) = (which::which("chromium"), which::which("chromedriver"), axe) else {
            skip("chromium, chromedriver and axe-core, which .ci/run installs");
            return None;
        };
        let mut driver = Command::new(driver)
            .arg("--port=0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap())
            .lines()
            .map(Result::unwrap);
        let port = lines
            .find_map(|line| {
                Some(
                    line.split_once("successfully on port ")?
                        .1
                        .trim_end_matches('.')
                        .to_owned(),
                )
            })
            .unwrap();
        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        arguments.extend([
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--disable-dev-shm-usage",
        ]);
        #[cfg(unix)]
        if rustix::process::geteuid().is_root() {
            arguments.push("--no-sandbox");
        }
        let options = json!({ "binary": chromium, "args": arguments, "prefs": { "download.default_directory": downloads, "intl.accept_languages": "en" } });
        let mut browser = Self {
            driver,
            session: format!("http://127.0.0.1:{port}/session"),
            axe,
        };
        let created = browser.call("", json!({ "capabilities": { "alwaysMatch": { "goog:chromeOptions": options, "goog:loggingPrefs": { "browser": "SEVERE" }, "timeouts": { "implicit": 30_000, "script": 120_000 } } } }));
        browser.session += &format!("/{}", created["sessionId"].as_str().unwrap());
        browser.resize(1366, 640);
        Some(browser)
    }

    fn call(&self, path: &str, body: Value) -> Value {
        let reply = Reply::of(client().post(format!("{}{path}", self.session)).send_json(&body));
        assert_eq!(reply.status, 200, "{path} {:.200}: {}", body.to_string(), reply.body);
        reply.json()["value"].clone()
    }

    pub fn open(&self, url: &str) {
        self.call("/url", json!({ "url": url }));
    }

    /// Waits for the element to be there.
    fn element(&self, selector: &str) -> String {
        let found = self.call("/element", json!({ "using": "css selector", "value": selector }));
        format!(
            "/element/{}",
            found.as_object().unwrap().values().next().unwrap().as_str().unwrap()
        )
    }

    pub fn click(&self, selector: &str) {
        self.call(&format!("{}/click", self.element(selector)), json!({}));
    }

    pub fn type_in(&self, selector: &str, keys: &str) {
        self.call(&format!("{}/value", self.element(selector)), json!({ "text": keys }));
    }

    /// Opens a page of the site, and waits for its scripts.
    pub fn visit(&self, url: &str) {
        self.open(url);
        self.await_scripts();
    }

    pub fn await_scripts(&self) {
        self.element("body[data-ready]");
    }

    /// In place of what is there.
    pub fn fill(&self, selector: &str, text: &str) {
        self.click(selector);
        self.press_with(CONTROL, "a");
        self.press(&text.replace('\n', ENTER));
    }

    /// Presses keys wherever the focus is.
    pub fn press(&self, keys: &str) {
        self.press_with("", keys);
    }

    pub fn press_with(&self, held: &str, keys: &str) {
        let stroke = |kind: &str, key: char| json!({ "type": kind, "value": key });
        let mut strokes: Vec<_> = held.chars().map(|key| stroke("keyDown", key)).collect();
        strokes.extend(
            keys.chars()
                .flat_map(|key| [stroke("keyDown", key), stroke("keyUp", key)]),
        );
        strokes.extend(held.chars().map(|key| stroke("keyUp", key)));
        self.call(
            "/actions",
            json!({ "actions": [{ "type": "key", "id": "keyboard", "actions": strokes }] }),
        );
    }

    /// Presses Tab, with `held`, until the focus is on `selector`.
    pub fn tab_to(&self, held: &str, selector: &str) {
        let is_there = format!("document.activeElement.matches({})", json!(selector));
        for _ in 0..40 {
            if self.evaluate(&is_there) == true {
                return;
            }
            self.press_with(held, TAB);
        }
        panic!("Tab does not reach {selector}");
    }

    pub fn wait_for_text(&self, selector: &str, words: &str) {
        let text = || {
            self.evaluate(&format!(
                "document.querySelector({})?.textContent ?? ''",
                json!(selector)
            ))
        };
        assert!(
            eventually(|| text().as_str().unwrap().contains(words)),
            "{selector} has {}, without {words}",
            text()
        );
    }

    pub fn resize(&self, width: u32, height: u32) {
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call(
            "/goog/cdp/execute",
            json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": metrics }),
        );
    }

    pub fn go_offline(&self) {
        let conditions = json!({ "offline": true, "latency": 0, "throughput": 0 });
        self.call(
            "/chromium/network_conditions",
            json!({ "network_conditions": conditions }),
        );
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.call(
            "/execute/sync",
            json!({ "script": format!("return {expression}"), "args": [] }),
        )
    }

    pub fn text(&self, selector: &str) -> String {
        self.element(selector);
        self.evaluate(&format!("document.querySelector({}).textContent", json!(selector)))
            .as_str()
            .unwrap()
            .trim()
            .to_owned()
    }

    pub fn wait_until(&self, expression: &str) {
        assert!(
            eventually(|| self.evaluate(expression) == true),
            "never true: {expression}"
        );
    }

    /// At a desktop's width and a phone's: no serious finding from axe-core, no sideways scrolling, no outside request,
    /// and no error in a script.
    pub fn assert_sound(&self) {
        self.wait_until("document.readyState === 'complete'");
        self.call("/execute/sync", json!({ "script": self.axe, "args": [] }));
        for width in [360, 1366] {
            // What a browser's own bars leave of a laptop's 768.
            self.resize(width, 640);
            let serious = "axe.run().then(found => found.violations.filter(it => ['serious', 'critical'].includes(it.impact)).map(it => [it.id, it.nodes[0].html]))";
            assert_eq!(
                self.evaluate(serious),
                json!([]),
                "at width {width} of {}",
                self.evaluate("location.href")
            );
            assert_eq!(
                self.evaluate("document.documentElement.scrollWidth <= innerWidth"),
                true,
                "at width {width} of {}",
                self.evaluate("location.href")
            );
        }
        assert_eq!(
            self.evaluate(
                "performance.getEntriesByType('resource').filter(it => !it.name.startsWith(location.origin)).length"
            ),
            0
        );
        let log = self.call("/se/log", json!({ "type": "browser" }));
        assert!(
            log.as_array().unwrap().iter().all(|entry| entry["source"] == "network"),
            "{log}"
        );
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // The test's own result matters more than a failure to tidy up.
        let _ = client().delete(&self.session).call();
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
