//! Words for how one run ends, and for what it leaves unmet.

use super::error::what_failed;
use super::goal::GoalWording;
use super::quotation::{line_name, quote};
use super::{agents, caveat, endless, output, place};
use crate::engine::{Ending, Outcome, Said, Trace};
use crate::program::Program;
use crate::report::Fact;
use crate::text::{Lang, tr};
use crate::world::{Frame, Robot};

const MOST_MISSES: usize = 12;

/// How a single run turns out.
pub(crate) fn run_summary(lang: Lang, trace: &Trace, has_goal: bool) -> String {
    match (&trace.ending, trace.outcome) {
        (Ending::End, Outcome::Fail) => {
            tr!(
                lang,
                "This run ends, and misses the goal.",
                "Esta execução termina e não cumpre o objetivo."
            )
        }
        (Ending::End, _) if has_goal => {
            tr!(
                lang,
                "This run ends, and meets the goal.",
                "Esta execução termina e cumpre o objetivo."
            )
        }
        (Ending::End, _) => tr!(lang, "This run ends.", "Esta execução termina."),
        (Ending::Error(_), _) => tr!(lang, "This run stops with an error.", "Esta execução para com um erro."),
        (Ending::Endless(_), Outcome::Pass) => tr!(
            lang,
            "This run never ends, which the goal allows, and it meets the goal.",
            "Esta execução nunca termina, o que o objetivo permite, e cumpre o objetivo."
        ),
        (Ending::Endless(_), Outcome::Unknown) => tr!(
            lang,
            "This run never ends, and it is not settled whether it meets the goal.",
            "Esta execução nunca termina, e não está definido se ela cumpre o objetivo."
        ),
        (Ending::Endless(_), Outcome::Fail) => tr!(lang, "This run never ends.", "Esta execução nunca termina."),
        (Ending::NoWayOut, _) => tr!(
            lang,
            "This run never reaches its end.",
            "Esta execução nunca chega ao fim."
        ),
        (Ending::OutOfCoins | Ending::Limit(_), _) => {
            tr!(
                lang,
                "This run was not followed to its end.",
                "Esta execução não foi acompanhada até o fim."
            )
        }
    }
}

/// The caption of a replay's last frame.
pub(crate) fn last_words(lang: Lang, ending: &Ending) -> String {
    match ending {
        Ending::Endless(_) => tr!(
            lang,
            "From here the program goes on for ever.",
            "Daqui em diante o programa continua para sempre."
        ),
        Ending::End => tr!(lang, "The program ends.", "O programa termina."),
        Ending::Error(_) => tr!(lang, "The program stops with an error.", "O programa para com um erro."),
        Ending::NoWayOut => no_way_out(lang),
        Ending::OutOfCoins | Ending::Limit(_) => {
            tr!(
                lang,
                "The run was not followed further.",
                "A execução não foi acompanhada além daqui."
            )
        }
    }
}

pub(super) fn no_way_out(lang: Lang) -> String {
    tr!(
        lang,
        "From here no way leads to the end: it either goes on for ever or stops with an error.",
        "Daqui nenhum caminho leva ao fim: ou ele continua para sempre, ou para com um erro."
    )
}

/// How a run stops or goes on, and what it leaves unmet.
pub(crate) fn conclusion(lang: Lang, frame: Frame, trace: &Trace, program: &Program) -> Vec<Fact> {
    let source = program.source();
    let holdups = trace.turns.as_ref().map_or(&[][..], |turns| &turns.holdups);
    let mut facts = match &trace.ending {
        Ending::End => end_state(lang, frame, &trace.robot, &trace.said, program),
        Ending::Error(_) if !holdups.is_empty() => agents::deadlock(lang, holdups, source),
        Ending::Error(error) => {
            let (line, what) = (line_name(lang, error.line, source), what_failed(lang, error));
            let sentence = tr!(lang, "On line {line}, {what}.", "Na linha {line}, {what}.");
            vec![Fact::Sentence(sentence), quote(error.line, source)]
        }
        Ending::Endless(repeat) => endless::explanation(lang, frame, trace, repeat, program),
        Ending::NoWayOut => vec![Fact::Sentence(no_way_out(lang))],
        Ending::OutOfCoins if trace.coins.0.is_empty() && !trace.misses.is_empty() => Vec::new(),
        Ending::OutOfCoins => vec![Fact::Sentence(tr!(
            lang,
            "The coins run out with the robot {}.",
            "As moedas acabam com o robô {}.",
            place::pose(lang, frame, &trace.robot)
        ))],
        Ending::Limit(reached) => vec![Fact::Sentence(caveat::limit(lang, *reached))],
    };
    let wording = GoalWording {
        lang,
        frame,
        language: program.language(),
    };
    facts.extend(misses(wording, trace));
    facts
}

fn misses(wording: GoalWording, trace: &Trace) -> Vec<Fact> {
    let lang = wording.lang;
    let mut facts = Vec::new();
    let hint = |hint: &str| Fact::Sentence(tr!(lang, "Hint: {hint}", "Dica: {hint}"));
    let mut room = MOST_MISSES;
    for miss in &trace.misses {
        let parts = miss.unmet.parts();
        let shown = parts.iter().take(room.max(1));
        facts.extend(shown.map(|part| Fact::Sentence(wording.contrast(part))));
        let more = parts.len().saturating_sub(room.max(1));
        if more > 0 {
            facts.push(Fact::Sentence(tr!(
                lang,
                "Conditions like these that also fail: {more}.",
                "Outras condições assim que também falham: {more}."
            )));
        }
        facts.extend(miss.hint.as_deref().map(hint));
        room = room.saturating_sub(parts.len());
    }
    if !trace.misses.is_empty()
        && let Some(shortfall) = &trace.advice
    {
        facts.push(hint(&wording.advice(shortfall)));
    }
    facts
}

pub(super) fn end_state(lang: Lang, frame: Frame, robot: &Robot, said: &Said, program: &Program) -> Vec<Fact> {
    let mut facts = Vec::new();
    if !program.needs_no_robot() {
        facts.push(tr!(
            lang,
            "The robot ends {}.",
            "O robô termina {}.",
            place::pose(lang, frame, robot)
        ));
    }
    if robot.bumped {
        facts.push(tr!(
            lang,
            "It has bumped into something on the way.",
            "Ele bateu em algo no caminho."
        ));
    }
    if !said.words.is_empty() {
        facts.push(tr!(lang, "It has said {}.", "Ele falou {}.", output(lang, &said.words)));
    }
    facts.into_iter().map(Fact::Sentence).collect()
}
