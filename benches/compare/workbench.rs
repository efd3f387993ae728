//! From a click on Run to the frame after the verdict is drawn, in headless Chromium on loopback.

use std::path::Path;

use serde_json::json;

use crate::measure::robo2csp;
use crate::server::Server;
use crate::webdriver::Browser;

const ROUNDS: usize = 21;

const TIMED_RUN: &str = "new Promise(done => {
    const start = performance.now();
    const drawn = () => requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
    new MutationObserver((_, self) => (self.disconnect(), drawn())).observe(document.getElementById('results'), { childList: true });
    document.getElementById('run').click();
})";

pub fn run_to_verdict() {
    let (data, course) = (
        tempfile::tempdir().unwrap(),
        Path::new(env!("CARGO_MANIFEST_DIR")).join("maps/first-course"),
    );
    let Some(browser) = Browser::start(data.path()) else {
        return;
    };
    let mut serve = robo2csp("serve");
    serve.arg(&course).arg("--data").arg(data.path());
    let server = Server::start(serve);
    let solution = |exercise: &str| std::fs::read_to_string(course.join(exercise).join("solution.irobo")).unwrap();
    for (exercise, what, program) in [
        ("04-the-lake", "solved", solution("04-the-lake")),
        ("09-counting", "never ending", "repeat { n = n + 1 left }".to_owned()),
        ("12-every-maze", "solved on a family", solution("12-every-maze")),
    ] {
        browser.visit(&format!("{}/exercises/{exercise}", server.url));
        browser.evaluate(&format!(
            "document.getElementById('program').value = {}",
            json!(program)
        ));
        let mut times: Vec<_> = (0..ROUNDS)
            .map(|_| browser.evaluate(TIMED_RUN).as_f64().unwrap())
            .collect();
        times.sort_by(f64::total_cmp);
        let verdict = browser.text("#verdict");
        println!(
            "  {exercise}, {what}: median {:.0} ms, slowest {:.0} ms; {verdict}",
            times[ROUNDS / 2],
            times[ROUNDS - 1]
        );
    }
}
