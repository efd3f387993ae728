//! A line on the terminal that shows long work going on.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::console::Console;
use crate::engine::{Method, Progress, Stage};
use crate::text::Lang;
use crate::text::words::{Noun, count};

/// Quicker work shows nothing.
const FIRST_WAIT: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(150);

/// Does `work`, which may say what it is busy with. A screen reader would read the line again and again, so it gets none.
pub(super) fn while_showing<T>(console: &Console, work: impl FnOnce(Progress) -> T) -> T {
    if !std::io::stderr().is_terminal() || console.style.is_plain {
        return work(Progress::default());
    }
    let (progress, lang, start) = (Progress::watched(), console.lang, Instant::now());
    let (busy, done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let watched = progress.clone();
        scope.spawn(move || {
            let (spinner, mut wait) = (ProgressBar::new_spinner(), FIRST_WAIT);
            while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                spinner.set_message(line(lang, watched.stage(), start.elapsed().as_secs()));
                spinner.tick();
                wait = TICK;
            }
            spinner.finish_and_clear();
        });
        let result = work(progress);
        drop(busy);
        result
    })
}

fn line(lang: Lang, stage: Option<Stage>, seconds: u64) -> String {
    let doing = match stage.map(|stage| stage.method) {
        Some(Method::Run | Method::LongRun) => lang.pick("Running the program", "Executando o programa"),
        Some(Method::StateSearch | Method::Slice) => lang.pick("Listing states", "Listando estados"),
        Some(Method::GuidedSearch) => lang.pick("Looking for a failure", "Procurando uma falha"),
        Some(Method::Cases) => lang.pick("Going through the maps", "Percorrendo os mapas"),
        Some(Method::Diagrams | Method::Adversary) => lang.pick("Building diagrams", "Construindo diagramas"),
        Some(Method::Model) => lang.pick("Checking the model", "Verificando o modelo"),
        Some(Method::Text | Method::Summaries | Method::CounterWalk) | None => lang.pick("Checking", "Verificando"),
    };
    let time = count(lang, seconds, Noun::Second);
    match stage.map_or(0, |stage| stage.states) {
        0 => format!("{doing}: {time}"),
        states => format!("{doing}: {time}, {}", count(lang, states, Noun::State)),
    }
}
