//! Starts the site on a free port of loopback, and talks to it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

pub struct Server {
    process: Child,
    pub url: String,
    client: ureq::Agent,
}

pub struct Reply {
    pub status: u16,
    pub headers: ureq::http::HeaderMap,
    pub body: String,
    pub bytes: Vec<u8>,
}

impl std::fmt::Debug for Reply {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} {}", self.status, self.body)
    }
}

impl Reply {
    pub fn of(response: Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> Self {
        let (head, mut body) = response.unwrap().into_parts();
        let bytes = body.read_to_vec().unwrap();
        Self {
            status: head.status.as_u16(),
            headers: head.headers,
            body: String::from_utf8_lossy(&bytes).into_owned(),
            bytes,
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// A client that goes through no proxy, and follows no redirect.
pub fn client() -> ureq::Agent {
    ureq::Agent::config_builder()
        .proxy(None)
        .http_status_as_error(false)
        .max_redirects(0)
        .build()
        .into()
}

/// Whether `condition` comes true. The wait is long so that only a real failure runs it out.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    (0..1200).any(|_| {
        let holds = condition();
        std::thread::sleep(Duration::from_millis(if holds { 0 } else { 50 }));
        holds
    })
}

impl Server {
    /// `serve` is the command, up to where it listens.
    pub fn start(mut serve: Command) -> Self {
        let mut process = serve
            .args(["--listen", "127.0.0.1:0"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.as_mut().unwrap())
            .read_line(&mut line)
            .unwrap();
        let url = line[line.find("http").expect("the site did not start")..]
            .trim()
            .trim_end_matches('/')
            .to_owned();
        Self {
            process,
            url,
            client: client(),
        }
    }

    pub fn get(&self, path: &str, headers: &[(&str, &str)]) -> Reply {
        Reply::of(
            headers
                .iter()
                .fold(
                    self.client.get(format!("{}{path}", self.url)),
                    |request, (name, value)| request.header(*name, *value),
                )
                .call(),
        )
    }

    pub fn post(&self, path: &str, kind: &str, body: &[u8]) -> Reply {
        Reply::of(
            self.client
                .post(format!("{}{path}", self.url))
                .content_type(kind)
                .send(body),
        )
    }

    pub fn send(&self, path: &str, headers: &[(&str, &str)], body: &Value) -> Reply {
        let mut request = self.client.post(format!("{}{path}", self.url));
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        Reply::of(request.send_json(body))
    }

    pub fn send_form(&self, path: &str, headers: &[(&str, &str)], fields: &[(&str, &str)]) -> Reply {
        let mut request = self.client.post(format!("{}{path}", self.url));
        for (name, value) in headers {
            request = request.header(*name, *value);
        }
        Reply::of(request.send_form(fields.iter().copied()))
    }

    /// As Ctrl+C does. Returns whether it ended well.
    #[cfg(unix)]
    pub fn interrupt(&mut self) -> bool {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&self.process), Signal::INT).unwrap();
        self.process.wait().unwrap().success()
    }

    pub fn submit(&self, exercise: &str, student: &str, program: &str) -> Reply {
        let body = serde_json::json!({ "student": student, "program": program });
        self.send(&format!("/api/exercises/{exercise}/submissions"), &[], &body)
    }
}

/// On Unix this is `kill -9`.
impl Drop for Server {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        self.process.wait().unwrap();
    }
}
