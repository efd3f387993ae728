//! What a pupil is told of a program: the verdict, then the one thing to mend, and only then the rest.

use askama::Template;
use serde_json::{Value, json};

use super::replays::films;
use super::{Arena, Offered, Patience};
use crate::csp::emit;
use crate::engine::{Effort, Outcome, Task, Verdict};
use crate::grading::{Mark, Status};
use crate::program::Program;
use crate::report::grades::json::Reader;
use crate::report::grades::{feedback, status};
use crate::report::html::{Case, Cases, Diagnostics, Film, render, tone};
use crate::report::wording::mending::{self, Mending};
use crate::report::wording::verdict;
use crate::text::words::{joined, sentence};
use crate::text::{Diagnostic, Lang, tr};

/// A program tried on the maps of an arena, with nothing recorded.
pub(crate) struct Run<'r> {
    arena: &'r Arena<'r>,
    pub(crate) program: &'r Program,
    pub(crate) verdicts: Vec<Verdict>,
}

impl<'r> Run<'r> {
    pub(crate) fn new(arena: &'r Arena<'r>, program: &'r Program, patience: Patience) -> Result<Self, Diagnostic> {
        let effort = if arena.offered.is_some() {
            Effort::Verdict
        } else {
            Effort::Usual
        };
        let mut verdicts = Vec::new();
        for map in &arena.maps {
            let task = Task::new(program, &map.world, map.goal.as_ref())?;
            verdicts.push(task.check_natively(patience.cut(arena.limits), effort));
        }
        Ok(Self {
            arena,
            program,
            verdicts,
        })
    }

    /// The CSPm, on the first map.
    pub(crate) fn model(&self) -> Option<String> {
        let map = self.arena.maps.first()?;
        Some(emit::model(self.program, &map.world, map.goal.as_ref()).text)
    }

    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        self.arena.warnings(self.program)
    }
}

#[derive(Template)]
#[template(path = "findings.html")]
pub(crate) struct Findings {
    lang: Lang,
    status: Status,
    pub(crate) label: &'static str,
    /// Whether an end is all that was asked, which is then not shown as a pass.
    is_aimless: bool,
    headline: String,
    mending: Option<Mending>,
    cases: Vec<Case>,
    diagnostics: Vec<Diagnostic>,
    /// For each map that the reader sees.
    outcomes: Vec<Outcome>,
    films: Vec<Option<Film>>,
}

impl askama::filters::HtmlSafe for Findings {}

pub(crate) fn tone_of(status: Status) -> &'static str {
    tone(match status {
        Status::Pass => Outcome::Pass,
        Status::Fail | Status::Invalid | Status::Missing => Outcome::Fail,
        Status::Unknown => Outcome::Unknown,
    })
}

impl Findings {
    fn saying(lang: Lang, status: Status, label: &'static str, headline: String) -> Self {
        Self {
            lang,
            status,
            label,
            is_aimless: false,
            headline,
            mending: None,
            cases: Vec::new(),
            diagnostics: Vec::new(),
            outcomes: Vec::new(),
            films: Vec::new(),
        }
    }

    pub(crate) fn of_mistake(lang: Lang, mistake: Diagnostic) -> Self {
        let headline = tr!(lang, "Nothing was run.", "Nada foi executado.");
        let mut mending = mending::of_mistake(lang, &mistake);
        if [".map", ".world", "goal"]
            .iter()
            .any(|ending| mistake.file().ends_with(ending))
        {
            mending = Mending {
                words: mending::in_its_file(lang, &mistake),
                line: None,
            };
        }
        Self {
            mending: Some(mending),
            diagnostics: vec![mistake],
            ..Self::saying(lang, Status::Invalid, not_yet(lang), headline)
        }
    }

    /// `seed` picks the run that is shown where none fails.
    pub(crate) fn of_run(lang: Lang, run: &Run<'_>, seed: u64) -> Self {
        let outcome = Outcome::of_all(run.verdicts.iter().map(Verdict::outcome));
        let label = if outcome == Outcome::Fail {
            not_yet(lang)
        } else {
            verdict::label(lang, outcome)
        };
        let mut findings = Self::saying(lang, outcome.into(), label, String::new());
        findings.show(run.arena, run.program, &run.verdicts.iter().collect::<Vec<_>>(), seed);
        findings.diagnostics = run.warnings();
        match findings.cases.get(findings.worst()) {
            Some(case) => findings.headline = case.account.headline(),
            None => {
                (findings.status, findings.label) = (Status::Unknown, verdict::label(lang, Outcome::Unknown));
                findings.headline = tr!(
                    lang,
                    "There is no map to run it on here.",
                    "Aqui não há mapa em que executá-lo."
                );
            }
        }
        if outcome == Outcome::Pass && run.arena.hidden() > 0 {
            findings.advise(tr!(
                lang,
                "When you hand it in, it is tried on hidden maps too.",
                "Quando você entregar, ele será testado também em mapas ocultos."
            ));
        }
        findings.note_aim(run.arena.offered, lang.pick("Done", "Pronto"));
        findings
    }

    pub(crate) fn of_mark(lang: Lang, offered: &Offered, mark: &Mark, reader: Reader) -> Self {
        let exercise = &offered.exercise;
        let headline = feedback::grade_line(lang, mark, &exercise.scale());
        let mut findings = Self::saying(lang, mark.status, status(lang, mark.status), headline);
        findings.diagnostics.clone_from(&mark.diagnostics);
        let Some(program) = &mark.program else {
            findings.mending = mark.diagnostics.first().map(|it| mending::of_mistake(lang, it));
            return findings;
        };
        let is_shown = |place: &usize| !exercise.maps[*place].is_hidden || reader == Reader::Teacher;
        let verdicts: Vec<_> = (0..exercise.maps.len())
            .filter(is_shown)
            .map(|place| &mark.verdicts[place])
            .collect();
        findings.show(&Arena::of_exercise(offered, reader), program, &verdicts, 0);
        for (place, account) in feedback::accounts(lang, exercise, mark).into_iter().enumerate() {
            if !is_shown(&place) {
                findings.cases.push(Case { account, replay: None });
            }
        }
        if mark.status == Status::Fail && !findings.outcomes.contains(&Outcome::Fail) {
            findings.advise(tr!(
                lang,
                "It fails on a hidden map. Let the robot look at the map, and do not count on this one's shape.",
                "Ele falha em um mapa oculto. Faça o robô observar o mapa, e não conte com a forma deste."
            ));
        }
        findings.note_aim(Some(offered), lang.pick("Handed in", "Entregue"));
        findings
    }

    /// `verdicts` are for the maps of `arena`.
    fn show(&mut self, arena: &Arena<'_>, program: &Program, verdicts: &[&Verdict], seed: u64) {
        let lang = self.lang;
        for (map, result) in arena.maps.iter().zip(verdicts) {
            let mut account = verdict::account(lang, result, program);
            if map.is_hidden {
                account.subject += lang.pick(" (hidden)", " (oculto)");
            }
            self.cases.push(Case { account, replay: None });
            self.outcomes.push(result.outcome);
        }
        self.films = films(lang, arena, program, verdicts, seed);
        if let Some(worst) = verdicts.get(self.worst()) {
            self.mending = mending::of_verdict(lang, worst, program);
        }
        if verdicts.len() > 1
            && let Some(mending) = &mut self.mending
        {
            let map = verdict::short_map_name(lang, &verdicts[worst_of(&self.outcomes)].map);
            mending.words = format!("{} {}", sentence(&format!("{map}:")), mending.words);
        }
    }

    fn advise(&mut self, words: String) {
        self.mending = Some(Mending { words, line: None });
    }

    fn note_aim(&mut self, offered: Option<&Offered>, label: &'static str) {
        if self.status == Status::Pass && offered.is_some_and(|offered| !offered.exercise.has_goal()) {
            (self.label, self.is_aimless) = (label, true);
        }
    }

    fn worst(&self) -> usize {
        worst_of(&self.outcomes)
    }

    fn tone(&self) -> &'static str {
        if self.is_aimless { "plain" } else { tone_of(self.status) }
    }

    pub(crate) fn to_json(&self) -> Value {
        let first = format!("{}. {}", self.label, self.headline);
        let mending = self.mending.as_ref();
        json!({
            "html": render(self),
            "spoken": joined([&first].into_iter().chain(mending.map(|it| &it.words)), " "),
            "verdict": self.status,
            "is_aimless": self.is_aimless,
            "line": mending.and_then(|it| it.line),
            "outcomes": self.outcomes,
            "films": self.films,
            "worst": self.worst(),
        })
    }
}

fn not_yet(lang: Lang) -> &'static str {
    lang.pick("Not yet", "Ainda não")
}

/// The place of the first failure, or else of the first that is undecided, or else 0.
fn worst_of(outcomes: &[Outcome]) -> usize {
    let overall = Outcome::of_all(outcomes.iter().copied());
    outcomes.iter().position(|&outcome| outcome == overall).unwrap_or(0)
}
