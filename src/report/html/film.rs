//! A run for the workbench's replay, with a frame for every statement.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::frames::{self, BUMPS, JUMPS, MOST_CHANGES, marks, starting_floor, whole_floor};
use crate::engine::{Deed, Ending, Event, Happening, Moment, Moments, Task, Trace};
use crate::report::wording::{ending, moment, place};
use crate::robot::Command;
use crate::text::{Lang, Line, tr};
use crate::world::Robot;

const MOST_FOOTSTEPS: usize = 8;

#[derive(Serialize)]
pub(crate) struct Film {
    frames: Vec<Frame>,
    /// Frames name their words by places in this.
    words: Vec<String>,
    floor: Vec<i32>,
    /// The first frame that repeats for ever.
    loop_start: Option<usize>,
    /// The member of a family that the run is on, drawn and told.
    pub(crate) view: Option<String>,
    pub(crate) note: Option<String>,
    #[serde(skip)]
    places: FxHashMap<String, usize>,
}

#[derive(Default, Serialize)]
struct Frame {
    /// 0 for none.
    line: Line,
    pose: [i32; 4],
    caption: usize,
    position: usize,
    variables: usize,
    calls: usize,
    /// x, y and the marks of each cell that changed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cells: Vec<i32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sounds: Vec<Sound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speech: Option<usize>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Sound {
    Step,
    Turn,
    Bump,
    Paint,
    Beacon,
    Coin,
}

impl Film {
    /// `whole` is the same run followed to its end, which is shown if `moments` stop short of it.
    pub(crate) fn of(lang: Lang, task: Task<'_>, moments: &Moments<'_>, whole: Option<&Trace>) -> Self {
        let mut film = Self {
            frames: Vec::new(),
            words: Vec::new(),
            floor: whole_floor(&starting_floor(task.world)),
            loop_start: moments.loop_start.map(|start| start + 1),
            view: None,
            note: None,
            places: FxHashMap::default(),
        };
        // So that a frame with nothing to say may say it by 0.
        film.place_of(String::new());
        let start = film.frame(lang, task, &task.world.start, 0, tr!(lang, "Start.", "Início."));
        film.frames.push(start);
        let mut room = 3 * MOST_CHANGES;
        for moment in &moments.list {
            let mut frame = film.frame_of(lang, task, moment);
            frame.cells.truncate(room);
            room -= frame.cells.len();
            film.frames.push(frame);
        }
        if film.loop_start.is_none() {
            film.finish(lang, task, moments, whole);
        }
        film
    }

    fn finish(&mut self, lang: Lang, task: Task<'_>, moments: &Moments<'_>, whole: Option<&Trace>) {
        let stopped =
            whole.filter(|trace| moments.ending.is_none() && matches!(trace.ending, Ending::End | Ending::Error(_)));
        let ending = moments.ending.as_ref().or(whole.map(|trace| &trace.ending));
        let ending = ending.unwrap_or(&Ending::OutOfCoins);
        let caption = ending::last_words(lang, ending);
        let mut frame = match stopped {
            Some(trace) => {
                let skip = tr!(
                    lang,
                    "Much is left out here. {caption}",
                    "Muita coisa ficou de fora aqui. {caption}"
                );
                Frame {
                    cells: whole_floor(&trace.floor),
                    ..self.frame(lang, task, &trace.robot, JUMPS, skip)
                }
            }
            None => {
                let robot = moments.list.last().map_or(&task.world.start, |last| &last.robot);
                let &Frame { variables, calls, .. } = &self.frames[self.frames.len() - 1];
                Frame {
                    variables,
                    calls,
                    ..self.frame(lang, task, robot, 0, caption)
                }
            }
        };
        frame.line = ending.line().unwrap_or_default();
        self.frames.push(frame);
    }

    fn frame_of(&mut self, lang: Lang, task: Task<'_>, now: &Moment<'_>) -> Frame {
        let caption = moment::happening(lang, task.world.frame, task.program.language(), &now.happening);
        let event = if let Happening::Did(event) = &now.happening {
            Some(event)
        } else {
            None
        };
        let deed = event.map(|event| &event.deed);
        let bumps = matches!(deed, Some(Deed::Acted { effect, .. }) if effect.stopped_short);
        let mut frame = Frame {
            line: now.line,
            variables: self.place_of(moment::variables(lang, now)),
            calls: self.place_of(moment::calls(lang, now)),
            sounds: event.map(sounds).unwrap_or_default(),
            ..self.frame(lang, task, &now.robot, if bumps { BUMPS } else { 0 }, caption)
        };
        match deed {
            Some(Deed::Acted { touched, .. }) => frame.cells.extend(touched.iter().copied().flat_map(marks)),
            Some(Deed::Said(word)) => frame.speech = Some(self.place_of(word.to_string())),
            _ => {}
        }
        frame
    }

    fn frame(&mut self, lang: Lang, task: Task<'_>, robot: &Robot, flags: i32, caption: String) -> Frame {
        Frame {
            pose: frames::pose(robot, flags),
            caption: self.place_of(caption),
            position: self.place_of(place::whereabouts(lang, task.world.frame, robot)),
            ..Frame::default()
        }
    }

    fn place_of(&mut self, words: String) -> usize {
        *self.places.entry(words).or_insert_with_key(|words| {
            self.words.push(words.clone());
            self.words.len() - 1
        })
    }
}

fn sounds(Event { deed, robot, .. }: &Event) -> Vec<Sound> {
    let (command, effect) = match deed {
        Deed::Acted { command, effect, .. } => (command, effect),
        Deed::Tossed(_) => return vec![Sound::Coin],
        _ => return Vec::new(),
    };
    let mut sounds = match command {
        Command::Go(_, 0) | Command::Turn(..) | Command::Rotate(..) => vec![Sound::Turn],
        Command::Drive(..) | Command::Go(..) => {
            let footstep = if robot.brush.is_some() {
                Sound::Paint
            } else {
                Sound::Step
            };
            vec![footstep; MOST_FOOTSTEPS.min(effect.value.unsigned_abs() as usize)]
        }
        Command::Brush(Some(_)) => vec![Sound::Paint],
        Command::Grip(_) if effect.value != 0 => vec![Sound::Beacon],
        Command::Brush(None) | Command::Grip(_) => Vec::new(),
    };
    if effect.stopped_short {
        sounds.push(Sound::Bump);
    }
    sounds
}
