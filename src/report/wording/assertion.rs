//! The answer to a lecturer's own assertion, with its run as source lines and robot moves.

use super::equivalence::single_move;

use super::{at_most, caveat, describe, error, narration, verdict};
use crate::csp::check::{Counterexample, TICK};
use crate::engine::{ModelRun, Move, NO_MAP, Outcome, OwnAnswer, Stint};
use crate::program::Program;
use crate::report::{Account, Fact};
use crate::robot::Command;
use crate::text::words::{Noun, count, joined, shortened};
use crate::text::{Lang, tr};
use crate::world::Effect;

const MOST_LINES: usize = 12;
const MOST_MOVES_ON_A_LINE: usize = 8;
const MOST_EVENTS: usize = 12;

pub(crate) fn summary(lang: Lang, answer: &OwnAnswer) -> String {
    let (file, line) = (answer.place.source.name(), answer.place.line);
    let result = match answer.outcome {
        Outcome::Pass => lang.pick("holds", "vale"),
        Outcome::Fail => lang.pick("does not hold", "não vale"),
        Outcome::Unknown => lang.pick("is undecided", "ficou indeterminada"),
    };
    tr!(
        lang,
        "the assertion on line {line} of {file} {result}",
        "a asserção da linha {line} de {file} {result}"
    )
}

pub(crate) fn account(lang: Lang, answer: &OwnAnswer, program: &Program) -> Account {
    let mut facts = vec![Fact::Source {
        line: answer.place.line,
        text: answer.place.text().to_owned(),
    }];
    if let Some(run) = &answer.run {
        if answer.map == NO_MAP {
            facts.extend(signals(lang, run));
        }
        facts.extend(story(lang, run, program));
    }
    facts.extend(caveat::assumed(lang, answer.assumes));
    facts.extend(answer.limit.map(|reached| Fact::Sentence(caveat::limit(lang, reached))));
    if answer.misses_outputs {
        facts.push(Fact::Sentence(tr!(
            lang,
            "The controller may send a value too large for its channel. That is the event unlisted, which your CSPm must then speak of.",
            "O controlador pode enviar um valor grande demais para seu canal. Esse é o evento unlisted, de que seu CSPm então precisa tratar."
        )));
    }
    Account {
        outcome: answer.outcome,
        label: verdict::label(lang, answer.outcome),
        subject: verdict::map_name(lang, &answer.map),
        summary: summary(lang, answer),
        facts,
    }
}

fn signals(lang: Lang, run: &ModelRun) -> Option<Fact> {
    let is_signal = |event: &&String| {
        !["pass", "coin.true", "coin.false"].contains(&event.as_str())
            && !event.starts_with("line.")
            && !event.starts_with("err.")
    };
    let signals = shortened(&joined(run.raw.events.iter().filter(is_signal), ", "), 1000);
    (!signals.is_empty()).then(|| Fact::Sentence(tr!(lang, "The signals are {signals}.", "Os sinais são {signals}.")))
}

fn story(lang: Lang, run: &ModelRun, program: &Program) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(member) = &run.member {
        facts.extend(describe::member(lang, member));
    }
    if !run.lead.is_empty() {
        let intro = tr!(lang, "This run shows it:", "Esta execução mostra isso:");
        facts.push(Fact::List {
            intro,
            items: route(lang, &run.lead),
        });
    }
    if !run.cycle.is_empty() {
        let intro = tr!(lang, "Over and over:", "Sem parar:");
        facts.push(Fact::List {
            intro,
            items: route(lang, &run.cycle),
        });
    } else if let Some(&Stint { line, .. }) = run.lead.last() {
        facts.push(Fact::Sentence(tr!(
            lang,
            "It goes as far as this line of the program:",
            "Ela vai até esta linha do programa:"
        )));
        facts.push(Fact::Source {
            line,
            text: program.source().line_text(line).to_owned(),
        });
    }
    if let Some(error) = &run.error {
        let kind = error::error_kind(lang, error.kind);
        facts.push(Fact::Sentence(tr!(
            lang,
            "It stops with an error: {kind}.",
            "Ela para com um erro: {kind}."
        )));
    }
    match (run.raw.events.last(), run.raw.loop_start) {
        (Some(last), None) if last == TICK => facts.push(Fact::Sentence(tr!(
            lang,
            "The last event is {TICK}, the program's end. PROGRAM ; STOP leaves that event out.",
            "O último evento é {TICK}, o fim do programa. PROGRAM ; STOP deixa esse evento de fora."
        ))),
        (Some(last), None) => facts.push(Fact::Sentence(tr!(
            lang,
            "The last event is {last}.",
            "O último evento é {last}."
        ))),
        (_, Some(_)) if run.cycle.is_empty() => facts.push(Fact::Sentence(tr!(
            lang,
            "Then it goes on for ever, and starts no statement.",
            "Depois, continua para sempre, sem começar nenhum comando."
        ))),
        _ => {}
    }
    facts.extend(refusal(lang, &run.raw));
    if !run.coins.0.is_empty() {
        let coins = shortened(&run.coins.to_string(), 2000);
        facts.push(Fact::Sentence(tr!(
            lang,
            "The coins, with 1 for heads: {coins}",
            "As moedas, com 1 para cara: {coins}"
        )));
    }
    facts
}

/// What goes wrong at the end of `run`, if that is a refusal.
pub(crate) fn refusal(lang: Lang, run: &Counterexample) -> Option<Fact> {
    Some(Fact::Sentence(match (&run.refused, run.offered.as_deref()) {
        (Some(event), None) => tr!(
            lang,
            "Then it cannot do {event}.",
            "Depois, não consegue fazer {event}."
        ),
        (Some(event), Some(_)) => tr!(lang, "Then it may refuse {event}.", "Depois, pode recusar {event}."),
        (None, Some([])) => tr!(lang, "Then it can do nothing.", "Depois, não consegue fazer nada."),
        (None, Some(offered)) => {
            let events = joined(at_most(lang, MOST_EVENTS, offered.iter().cloned()), ", ");
            tr!(lang, "Then it offers only: {events}.", "Depois, só oferece: {events}.")
        }
        (None, None) => return None,
    }))
}

/// A clause for each of the last lines on which the robot moves, or for each of the last lines if it never does.
pub(crate) fn route(lang: Lang, stints: &[Stint]) -> Vec<String> {
    let never_moves = stints.iter().all(|stint| stint.moves.is_empty());
    let told: Vec<_> = stints
        .iter()
        .filter(|stint| never_moves || !stint.moves.is_empty())
        .collect();
    let (earlier, last) = told.split_at(told.len().saturating_sub(MOST_LINES));
    let mut items = Vec::new();
    if !earlier.is_empty() {
        let lines = count(lang, earlier.len(), Noun::Time);
        items.push(tr!(
            lang,
            "first it passes other lines, {lines}",
            "primeiro passa por outras linhas, {lines}"
        ));
    }
    for Stint { line, moves } in last {
        let clauses = moves.chunk_by(Move::eq).map(|same| repeated(lang, same[0], same.len()));
        let moves = joined(at_most(lang, MOST_MOVES_ON_A_LINE, clauses), ", ");
        items.push(if never_moves {
            tr!(lang, "line {line}", "linha {line}")
        } else {
            tr!(
                lang,
                "on line {line}, the robot {moves}",
                "na linha {line}, o robô {moves}"
            )
        });
    }
    items
}

fn repeated(lang: Lang, one: Move, times: usize) -> String {
    match one {
        Move::Step(gear) => {
            let steps = times as i32;
            narration::action(
                lang,
                Command::Drive(gear, steps),
                Effect {
                    value: steps,
                    stopped_short: false,
                },
            )
        }
        _ => narration::times(lang, single_move(lang, one), times),
    }
}
