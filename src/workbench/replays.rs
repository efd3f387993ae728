//! Chooses the run that is played for each map: the one that fails, or else any.

use super::Arena;
use crate::engine::{Deed, Happening, Moment, Moments, Task, Trace, Verdict};
use crate::goal::for_goal;
use crate::grading::ExerciseMap;
use crate::ir::Marks;
use crate::program::Program;
use crate::random::Random;
use crate::report::html::{Film, View, render};
use crate::text::{Lang, tr};
use crate::world::World;

pub(super) const MOST_MOMENTS: usize = 2000;

pub(super) fn films(
    lang: Lang,
    arena: &Arena<'_>,
    program: &Program,
    verdicts: &[&Verdict],
    seed: u64,
) -> Vec<Option<Film>> {
    let marked = program.with_marks(Marks::All).ok();
    let maps = arena.maps.iter().zip(verdicts);
    maps.map(|(map, verdict)| film(lang, map, marked.as_ref()?, verdict, seed))
        .collect()
}

fn film(lang: Lang, map: &ExerciseMap, marked: &Program, verdict: &Verdict, seed: u64) -> Option<Film> {
    let witness = verdict.witness.as_ref();
    let member = match witness.and_then(|witness| witness.member.as_deref()) {
        Some(text) => Some(map.world.member(text)?),
        None => sample(map, seed),
    };
    let script = witness.map(|witness| witness.script.clone()).unwrap_or_default();
    let marked = for_goal(marked, map.goal.as_ref());
    map.task(&marked)
        .on_member(member.as_ref().unwrap_or(&map.world), |task| {
            let moments = task.step_through(&script, seed, MOST_MOMENTS);
            let mut film = develop(lang, map, task, &moments, witness.map(|witness| &witness.trace));
            film.note = match (witness.is_some(), member.is_some(), moments.list.iter().any(is_a_toss)) {
                (true, true, _) => Some(tr!(
                    lang,
                    "It fails on this map of the family.",
                    "Ele falha neste mapa da família."
                )),
                (true, false, true) => Some(tr!(
                    lang,
                    "It fails when the coins fall like this.",
                    "Ele falha quando as moedas caem assim."
                )),
                (false, true, _) => Some(tr!(
                    lang,
                    "This is one map of the family.",
                    "Este é um dos mapas da família."
                )),
                (false, false, true) => Some(tr!(
                    lang,
                    "This is one way the coins can fall.",
                    "Este é um dos modos como as moedas podem cair."
                )),
                (_, false, false) => None,
            };
            Some(film)
        })
}

fn is_a_toss(moment: &Moment<'_>) -> bool {
    matches!(&moment.happening, Happening::Did(event) if matches!(event.deed, Deed::Tossed(_)))
}

/// `None` for a single map.
pub(super) fn sample(map: &ExerciseMap, seed: u64) -> Option<World> {
    if map.world.family.is_single_map() {
        return None;
    }
    map.world.any_member(&mut Random::seeded(seed))
}

/// `task` is on `map`, or on a member of it, which the film then shows.
pub(super) fn develop(
    lang: Lang,
    map: &ExerciseMap,
    task: Task<'_>,
    moments: &Moments<'_>,
    whole: Option<&Trace>,
) -> Film {
    let mut film = Film::of(lang, task, moments, whole);
    if !map.world.family.is_single_map() {
        let view = View::new(lang, task.world, task.goal, task.program.language(), map.is_hidden);
        film.view = Some(render(&view));
    }
    film
}
