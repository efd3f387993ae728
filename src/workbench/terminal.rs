//! Takes one command at a time, and answers it. The page keeps the commands so far, and all are run again each time.

use serde::Serialize;

use super::Upload;
use super::replays::{MOST_MOMENTS, develop, sample};
use crate::construct::{Construct, Control};
use crate::engine::{Ending, Happening, Moment, Moments, Script, Task};
use crate::grading::ExerciseMap;
use crate::ir::Marks;
use crate::language::Language;
use crate::program::Program;
use crate::report::html::Film;
use crate::report::wording::{mending, moment, place};
use crate::text::words::joined;
use crate::text::{Diagnostic, Lang, tr};

const MOST_TOLD: usize = 8;

pub(super) struct Terminal<'t> {
    pub(super) lang: Lang,
    pub(super) language: Language,
    pub(super) map: &'t ExerciseMap,
    /// The same for a whole sitting, so that earlier coins fall as they did.
    pub(super) seed: u64,
}

#[derive(Serialize)]
pub(super) struct Reply {
    words: String,
    fate: Fate,
    /// Of all the commands, with the first frame of this one.
    film: Option<Film>,
    from: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Fate {
    Kept,
    Refused,
    /// It opens a block, which more lines must close.
    Unfinished,
}

impl Terminal<'_> {
    pub(super) fn obey(&self, earlier: &str, command: &str) -> Reply {
        let lang = self.lang;
        if self.language.is_reactive() {
            let words = tr!(
                lang,
                "A controller has rules, and no commands to give one at a time.",
                "Um controlador tem regras, e não comandos para dar um por vez."
            );
            return Reply::without_film(Fate::Refused, words);
        }
        let programs = self
            .compile(earlier)
            .and_then(|before| Ok([before, self.compile(&format!("{earlier}\n{command}"))?]));
        let [before, after] = match programs {
            Ok(programs) => programs,
            Err(mistake) if mistake.code() == "unclosed-block" => {
                return Reply::without_film(Fate::Unfinished, tr!(lang, "Go on.", "Continue."));
            }
            Err(mistake) => return Reply::without_film(Fate::Refused, mending::advice(lang, &mistake)),
        };
        if after.uses(Construct::Control(Control::End)) {
            let words = tr!(
                lang,
                "Here there is no program to end.",
                "Aqui não há programa a encerrar."
            );
            return Reply::without_film(Fate::Refused, words);
        }
        let member = sample(self.map, self.seed);
        self.map
            .task(&after)
            .on_member(member.as_ref().unwrap_or(&self.map.world), |task| {
                let run = |program| Task { program, ..task }.step_through(&Script::default(), self.seed, MOST_MOMENTS);
                self.answer(task, &run(&after), run(&before).list.len())
            })
    }

    fn compile(&self, text: &str) -> Result<Program, Diagnostic> {
        let program = Upload::typed(text, Some(self.language)).compile()?;
        Task::new(&program, &self.map.world, None)?;
        program.with_marks(Marks::All)
    }

    /// `done` of the moments are those of earlier commands.
    fn answer(&self, task: Task<'_>, moments: &Moments<'_>, done: usize) -> Reply {
        let lang = self.lang;
        let refusal = match &moments.ending {
            Some(Ending::End) => {
                return Reply {
                    words: self.story(task, moments, done),
                    fate: Fate::Kept,
                    film: Some(develop(lang, self.map, task, moments, None)),
                    from: done + 1,
                };
            }
            Some(Ending::Error(error)) => mending::error_advice(lang, error, task.program),
            Some(_) => tr!(
                lang,
                "That would never end, so I did not do it.",
                "Isso nunca terminaria, então não fiz."
            ),
            None => tr!(
                lang,
                "That would take too long, so I did not do it. Try less, or start again.",
                "Isso demoraria demais, então não fiz. Tente menos, ou recomece."
            ),
        };
        Reply::without_film(Fate::Refused, refusal)
    }

    fn story(&self, task: Task<'_>, moments: &Moments<'_>, done: usize) -> String {
        let (lang, frame) = (self.lang, task.world.frame);
        let (earlier, fresh) = moments.list.split_at(done.min(moments.list.len()));
        let is_news = |it: &&Moment<'_>| matches!(it.happening, Happening::Did(_) | Happening::Stored(_));
        let mut news = fresh.iter().filter(is_news);
        let tell = |it: &Moment<'_>| moment::happening(lang, frame, self.language, &it.happening);
        let mut sentences: Vec<_> = news.by_ref().take(MOST_TOLD).map(tell).collect();
        if news.next().is_some() {
            sentences.push(tr!(lang, "And so on.", "E assim por diante."));
        }
        if sentences.is_empty() {
            sentences.push(tr!(lang, "Done.", "Pronto."));
        }
        let was = earlier.last().map_or(task.world.start, |last| last.robot);
        if let Some(last) = fresh.last().filter(|last| last.robot != was) {
            sentences.push(place::whereabouts(lang, frame, &last.robot));
        }
        if moments.meets_goal && task.goal.is_some() {
            sentences.push(tr!(lang, "The goal is met!", "O objetivo foi cumprido!"));
        }
        joined(sentences, " ")
    }
}

impl Reply {
    fn without_film(fate: Fate, words: String) -> Self {
        Self {
            words,
            fate,
            film: None,
            from: 0,
        }
    }
}
