//! A whole class hands in at one instant, on loopback, while the teacher watches.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Barrier, OnceLock};
use std::time::{Duration, Instant};

use crate::measure::robo2csp;
use crate::server::Server;

const PUPILS: usize = 200;
/// Half of them never end, each for a different reason.
const PROGRAMS: [&str; 8] = [
    "paintWhite repeat(3) { north east }",
    "repeat { left }",
    "paintWhite repeat(2) { north east }",
    "n = 0 repeatWhile(n < 10) { forward n = n - 1 }",
    "foward(3)",
    "procedure climb { north east climb stopPainting } climb",
    "paintWhite north east north east north east",
    "repeatWhile(not frontIsBeacon) { if (flipCoin) { forward } else { right } }",
];

pub fn a_class_at_once() {
    for round in 1..=3 {
        let data = tempfile::tempdir().unwrap();
        let mut serve = robo2csp("serve");
        serve
            .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("maps/exercises"))
            .arg("--data")
            .arg(data.path());
        let server = Server::start(serve);
        let secret = std::fs::read_to_string(data.path().join("teacher-secret.txt")).unwrap();
        let bearer = format!("Bearer {}", secret.trim());
        let (teacher, is_over) = ([("authorization", bearer.as_str())], AtomicBool::new(false));
        let mut waits = std::thread::scope(|scope| {
            // The class view asks every 3 s. This asks often enough to be sure of meeting the rush.
            scope.spawn(|| {
                while !is_over.load(Ordering::Relaxed) {
                    assert_eq!(server.get("/teacher/live", &teacher).status, 200);
                    std::thread::sleep(Duration::from_millis(20));
                }
            });
            let waits = hand_in_together(&server);
            is_over.store(true, Ordering::Relaxed);
            waits
        });
        waits.sort();

        let listed = server.get("/api/teacher/submissions", &teacher);
        let stored = listed.json()["submissions"].as_array().unwrap().len();
        let [median, slow, slowest] = [50, 99, 100].map(|percent| waits[PUPILS * percent / 100 - 1]);
        println!(
            "  round {round}: {stored} of {PUPILS} stored; median {median:.0?}, 99th percentile {slow:.0?}, slowest {slowest:.0?}"
        );
    }
}

/// How long each pupil waits for a verdict, from the moment that all are let go, so connecting counts.
fn hand_in_together(server: &Server) -> Vec<Duration> {
    let (bell, rung_at) = (Barrier::new(PUPILS), OnceLock::new());
    let hand_in = |pupil: usize| {
        bell.wait();
        let start = rung_at.get_or_init(Instant::now);
        let reply = server.submit("stairs", &format!("pupil {pupil}"), PROGRAMS[pupil % PROGRAMS.len()]);
        let wait = start.elapsed();
        assert!(reply.json()["verdict"].is_string(), "{reply:?}");
        wait
    };
    std::thread::scope(|scope| {
        let pupils: Vec<_> = (0..PUPILS).map(|pupil| scope.spawn(move || hand_in(pupil))).collect();
        pupils.into_iter().map(|pupil| pupil.join().unwrap()).collect()
    })
}
