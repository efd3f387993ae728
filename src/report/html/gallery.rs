//! The replays of one page. Each is compact JSON that player.js plays on a scene, so a class's page stays small.

use std::sync::Arc;

use askama::Template;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::frames::{self, BUMPS, JUMPS, MOST_CHANGES, marks, starting_floor, whole_floor};
use super::{Scene, source_lines};
use crate::engine::{Deed, Ending, Limits, Outcome, Task, Tosses, Trace, Verdict};
use crate::report::Account;
use crate::report::wording::narration::{self, Action};
use crate::report::wording::{ending, place};
use crate::robot::Heading;
use crate::text::words::{grouped, sentence};
use crate::text::{Lang, Line, tr};
use crate::world::{Frame, Robot, Spot};

/// How much of a run a page of its own shows, before its loop and again in it.
const MOST_EVENTS: usize = 3000;

pub(crate) struct Case {
    pub(crate) account: Account,
    /// Its number in the gallery.
    pub(crate) replay: Option<usize>,
}

#[derive(Template)]
#[template(path = "gallery.html")]
pub(crate) struct Gallery {
    lang: Lang,
    scenes: Vec<Arc<Scene>>,
    /// For each scene, the floor as it starts, as in [`Replay::frames`].
    floors: Vec<Vec<i32>>,
    replays: Vec<String>,
    captions: Vec<String>,
    numbers: FxHashMap<Caption, i32>,
}

impl askama::filters::HtmlSafe for Gallery {}

/// What decides a caption's words, so that each is worded once a page.
#[derive(PartialEq, Eq, Hash)]
enum Caption {
    Action(Action),
    Pose {
        spot: Spot,
        heading: Heading,
        carrying: bool,
    },
    Words(String),
}

#[derive(Serialize)]
struct Replay<'a> {
    scene: usize,
    source: Vec<&'a str>,
    /// Each is the line, x and y in hundredths of a cell, the heading, the flags, the numbers of two captions, and then
    /// x, y and the marks for each cell that changed.
    frames: Vec<Vec<i32>>,
    /// The first frame that repeats for ever.
    loop_start: Option<usize>,
    loop_lines: &'a [Line],
    note: Option<String>,
}

impl Gallery {
    pub(crate) fn new(lang: Lang) -> Self {
        Self {
            lang,
            scenes: Vec::new(),
            floors: Vec::new(),
            replays: Vec::new(),
            captions: Vec::new(),
            numbers: FxHashMap::default(),
        }
    }

    /// Adds the witness as it was recorded.
    pub(crate) fn add_witness(&mut self, scene: &Arc<Scene>, task: Task<'_>, verdict: &Verdict) -> Option<usize> {
        let witness = verdict.witness.as_ref()?;
        Some(
            self.on_member(scene, task, witness.member.as_deref(), |gallery, scene, task| {
                gallery.add(scene, task, &witness.trace, None)
            }),
        )
    }

    /// Adds the witness at greater length, or else one run of the program.
    pub(crate) fn add_full(
        &mut self,
        scene: &Arc<Scene>,
        task: Task<'_>,
        verdict: &Verdict,
        limits: Limits,
    ) -> Option<usize> {
        let witness = verdict.witness.as_ref();
        if witness.is_none_or(|witness| witness.member.is_none()) && !task.world.family.is_single_map() {
            return None;
        }
        let tosses = witness.map_or(Tosses::Seeded(0), |witness| Tosses::Scripted(&witness.script));
        // An undecided run is shown only for its start, which takes little work.
        let limits = if verdict.outcome == Outcome::Unknown {
            Limits {
                steps: 100_000,
                states: 1000,
                ..limits
            }
        } else {
            limits
        };
        let lang = self.lang;
        Some(self.on_member(
            scene,
            task,
            witness.and_then(|witness| witness.member.as_deref()),
            |gallery, scene, task| {
                let trace = task.run(&tosses, MOST_EVENTS, limits);
                let is_sample = witness.is_none() && !trace.coins.0.is_empty();
                gallery.add(
                    scene,
                    task,
                    &trace,
                    is_sample.then(|| {
                        tr!(
                            lang,
                            "This is one of the runs that the coins allow.",
                            "Esta é uma das execuções que as moedas permitem."
                        )
                    }),
                )
            },
        ))
    }

    fn on_member(
        &mut self,
        scene: &Arc<Scene>,
        task: Task<'_>,
        member: Option<&str>,
        add: impl FnOnce(&mut Self, &Arc<Scene>, Task<'_>) -> usize,
    ) -> usize {
        match member.and_then(|text| task.world.member(text)) {
            Some(world) => task.on_member(&world, |task| {
                let scene = Scene::new(self.lang, &world, task.goal, task.program.language());
                add(self, &Arc::new(scene), task)
            }),
            None => add(self, scene, task),
        }
    }

    fn add(&mut self, scene: &Arc<Scene>, task: Task<'_>, trace: &Trace, note: Option<String>) -> usize {
        let (lang, world) = (self.lang, task.world);
        let scene = self
            .scenes
            .iter()
            .take(64)
            .position(|known| Arc::ptr_eq(known, scene))
            .unwrap_or_else(|| {
                self.scenes.push(Arc::clone(scene));
                self.floors.push(whole_floor(&starting_floor(world)));
                self.scenes.len() - 1
            });
        let opening = self.words(tr!(lang, "Start.", "Início."));
        let mut frames = vec![self.frame(world.frame, Line(0), &world.start, 0, opening)];
        let (mut loop_start, mut changes, mut is_cut) = (None, 0, false);
        for index in 0..=trace.events.len() {
            let event = trace.events.get(index);
            if let Some(gap) = trace.gap.filter(|gap| gap.before == index) {
                let caption = self.words(tr!(
                    lang,
                    "{} actions are left out here.",
                    "Aqui {} ações foram deixadas de fora.",
                    grouped(lang, gap.events)
                ));
                let robot = event.map_or(&trace.robot, |event| &event.robot);
                frames.push(
                    [
                        self.frame(world.frame, Line(0), robot, JUMPS, caption),
                        whole_floor(&trace.floor),
                    ]
                    .concat(),
                );
                is_cut = true;
            }
            let Some(event) = event else { break };
            if trace.loop_start == Some(index) {
                loop_start.get_or_insert(frames.len());
            }
            let (caption, flags, touched) = match &event.deed {
                Deed::Acted {
                    command,
                    effect,
                    touched,
                } => {
                    let caption = self.caption(Caption::Action((*command, *effect)), || {
                        narration::action(lang, *command, *effect)
                    });
                    (caption, if effect.stopped_short { BUMPS } else { 0 }, &touched[..])
                }
                _ => (self.words(narration::deed(lang, world.frame, event)), 0, &[][..]),
            };
            changes += touched.len();
            is_cut |= changes > MOST_CHANGES;
            let mut frame = self.frame(world.frame, event.line, &event.robot, flags, caption);
            if changes <= MOST_CHANGES {
                frame.extend(touched.iter().flat_map(|&touched| marks(touched)));
            }
            frames.push(frame);
        }
        let last = match &trace.ending {
            Ending::Endless(_) if loop_start.is_some() => None,
            ending => Some((ending.line(), ending::last_words(lang, ending))),
        };
        if let Some((line, words)) = last {
            let caption = self.words(words);
            frames.push(self.frame(world.frame, line.unwrap_or_default(), &trace.robot, 0, caption));
        }
        let cut = is_cut.then(|| {
            tr!(
                lang,
                "This run is long, so part of it is left out.",
                "Esta execução é longa, por isso parte dela foi deixada de fora."
            )
        });
        let loop_lines = if let Ending::Endless(endless) = &trace.ending {
            &endless.lines[..]
        } else {
            &[]
        };
        self.replays.push(embeddable(&Replay {
            scene,
            source: source_lines(task.program),
            frames,
            loop_start,
            loop_lines,
            note: cut.or(note),
        }));
        self.replays.len() - 1
    }

    fn frame(&mut self, frame: Frame, line: Line, robot: &Robot, flags: i32, caption: i32) -> Vec<i32> {
        let lang = self.lang;
        let pose = Caption::Pose {
            spot: frame.spot(robot.cell()),
            heading: robot.heading,
            carrying: robot.carrying,
        };
        let pose = self.caption(pose, || place::whereabouts(lang, frame, robot));
        [&[line.0 as i32][..], &frames::pose(robot, flags), &[caption, pose]].concat()
    }

    fn words(&mut self, words: String) -> i32 {
        self.caption(Caption::Words(words.clone()), || words)
    }

    fn caption(&mut self, caption: Caption, words: impl FnOnce() -> String) -> i32 {
        *self.numbers.entry(caption).or_insert_with(|| {
            self.captions.push(sentence(&words()));
            self.captions.len() as i32 - 1
        })
    }

    fn shared_data(&self) -> String {
        embeddable(&serde_json::json!({ "captions": self.captions, "floors": self.floors }))
    }
}

/// JSON that cannot end the script element that it stands in.
fn embeddable(data: &impl Serialize) -> String {
    serde_json::to_string(data)
        .expect("these types have only string keys")
        .replace('<', "\\u003c")
}
