//! What a teacher is told of an exercise before it is saved.

use serde_json::{Value, json};

use super::draft::Draft;
use super::draft_map::DraftGoal;
use crate::engine::{Effort, Outcome, Task};
use crate::goal::Ignored;
use crate::grading::{Exercise, ExerciseMap, goal_of_solution};
use crate::language::Language;
use crate::program::Program;
use crate::report::wording::goal::GoalWording;
use crate::report::wording::{mending, verdict};
use crate::text::words::{joined, list, sentence};
use crate::text::{Diagnostic, Lang, Problem, Source, phrase, tr};

const EMPTY_PASSES: &str = "empty-program-passes";

/// A draft, and the exercise that it makes.
pub(super) struct Trial<'t> {
    pub(super) lang: Lang,
    pub(super) draft: &'t Draft,
    pub(super) exercise: &'t Exercise,
}

#[derive(serde::Serialize)]
struct Finding {
    is_good: bool,
    words: String,
}

impl Trial<'_> {
    pub(super) fn report(&self, cautions: Vec<String>) -> Value {
        let lang = self.lang;
        let mut findings = vec![self.of_solution(), self.of_empty_program()];
        findings.extend(cautions.into_iter().map(|words| Finding { is_good: false, words }));
        for warning in self.exercise.warnings.iter().filter(|it| it.code() != EMPTY_PASSES) {
            findings.push(Finding {
                is_good: false,
                words: about_a_file(lang, warning),
            });
        }
        if self.exercise.maps.iter().all(|map| map.is_hidden) {
            let words = tr!(
                lang,
                "Every map is hidden, so pupils have none to run on.",
                "Todos os mapas estão ocultos, então a turma não tem onde executar."
            );
            findings.push(Finding { is_good: false, words });
        }
        let language = self.draft.typed_in;
        let demands = (0..self.draft.maps.len()).map(|place| self.map(place).map(|map| self.demands(map, language)));
        json!({ "findings": findings, "demands": demands.collect::<Vec<_>>() })
    }

    fn map(&self, place: usize) -> Option<&ExerciseMap> {
        let file = &self.draft.maps.get(place)?.file;
        self.exercise.maps.iter().find(|map| map.world.name() == file)
    }

    fn demands(&self, map: &ExerciseMap, language: Language) -> Vec<String> {
        let wording = GoalWording {
            lang: self.lang,
            frame: map.world.frame,
            language,
        };
        map.goal
            .iter()
            .flat_map(|goal| wording.demands(goal))
            .map(|clause| sentence(&clause))
            .collect()
    }

    fn solution(&self) -> Result<Program, Diagnostic> {
        let text = self.draft.solution();
        if text.trim().is_empty() {
            let message = phrase!(
                "You have not typed a solution yet.",
                "Você ainda não digitou uma solução."
            );
            return Err(Problem::new("empty-file", message).in_file(""));
        }
        Program::compile(Source::new("", text)?, Some(self.draft.typed_in))
    }

    fn of_solution(&self) -> Finding {
        let lang = self.lang;
        let failure = self.solution().and_then(|program| self.first_failure(&program));
        let words = match &failure {
            Ok(None) => tr!(
                lang,
                "Your solution passes on every map.",
                "Sua solução passa em todos os mapas."
            ),
            Ok(Some(words)) => words.clone(),
            Err(mistake) => {
                let mending = mending::of_mistake(lang, mistake).words;
                tr!(
                    lang,
                    "No solution was tried. {mending}",
                    "Nenhuma solução foi testada. {mending}"
                )
            }
        };
        Finding {
            is_good: matches!(failure, Ok(None)),
            words,
        }
    }

    fn first_failure(&self, program: &Program) -> Result<Option<String>, Diagnostic> {
        let lang = self.lang;
        for map in &self.exercise.maps {
            let result = Task::new(program, &map.world, map.goal.as_ref())?
                .check_natively(self.exercise.limits, Effort::Verdict);
            let name = verdict::short_map_name(lang, map.world.name());
            let opening = match result.outcome {
                Outcome::Pass => continue,
                Outcome::Fail => tr!(
                    lang,
                    "Your solution does not pass on {name}.",
                    "Sua solução não passa em {name}."
                ),
                Outcome::Unknown => tr!(
                    lang,
                    "It is not known whether your solution passes on {name}.",
                    "Não se sabe se sua solução passa em {name}."
                ),
            };
            let reason = mending::of_verdict(lang, &result, program).map(|it| it.words);
            return Ok(Some(joined([opening].into_iter().chain(reason), " ")));
        }
        Ok(None)
    }

    fn of_empty_program(&self) -> Finding {
        let lang = self.lang;
        let passed = self.exercise.warnings.iter().filter(|it| it.code() == EMPTY_PASSES);
        let maps = list(lang, passed.map(|it| verdict::short_map_name(lang, it.file())));
        let words = if maps.is_empty() {
            tr!(lang, "An empty program does not pass.", "Um programa vazio não passa.")
        } else {
            tr!(
                lang,
                "An empty program would pass on {maps}. Ask for more there.",
                "Um programa vazio passaria em {maps}. Peça mais ali."
            )
        };
        Finding {
            is_good: maps.is_empty(),
            words,
        }
    }

    /// How the solution leaves the map at this place in the draft.
    pub(super) fn goal_for(&self, place: usize, any_heading: bool) -> Result<DraftGoal, Diagnostic> {
        let message = phrase!(
            "A map with ? or + stands for many, which a solution leaves in many ways. Choose its conditions yourself.",
            "Um mapa com ? ou + representa muitos, que a solução deixa de muitos jeitos. Escolha você as condições dele."
        );
        let single = self.map(place).filter(|map| map.world.family.is_single_map());
        let map = single.ok_or_else(|| Problem::new("family-not-allowed", message).in_file(""))?;
        let program = self.solution()?;
        let ignored = Ignored {
            heading: any_heading,
            ..Ignored::default()
        };
        let written = goal_of_solution(Task::new(&program, &map.world, None)?, ignored, self.exercise.limits);
        let text = written
            .map_err(|unfit| {
                unfit.reason.with_help(phrase!(
                    "You can choose its conditions yourself.",
                    "Você pode escolher as condições por conta própria."
                ))
            })?
            .text;
        Ok(DraftGoal::of(&Source::new("", text)?))
    }
}

/// The editor shows no file's lines, so only the map is named, with the words that are wrong.
pub(super) fn about_a_file(lang: Lang, diagnostic: &Diagnostic) -> String {
    let file = diagnostic.file().rsplit(['/', '\\']).next().unwrap_or_default();
    if ![".map", ".world", ".goal"].iter().any(|ending| file.ends_with(ending)) {
        return mending::of_mistake(lang, diagnostic).words;
    }
    let marked = diagnostic
        .excerpt()
        .map(|it| format!(", {}", it.marked))
        .unwrap_or_default();
    let place = sentence(&format!("{}{marked}:", verdict::short_map_name(lang, file)));
    format!("{place} {}", mending::advice(lang, diagnostic))
}
