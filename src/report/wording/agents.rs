//! Words for a run of a system of agents.

use super::narration::told;
use super::quotation::{line_name, quote};
use crate::engine::{Event, Holdup, Trace, Turns};
use crate::ir::Bound;
use crate::report::Fact;
use crate::text::words::{grouped, joined, sentence};
use crate::text::{Lang, Source, tr};
use crate::world::Frame;

const MOST_TURNS_TOLD: usize = 24;
const MOST_EVENTS_TOLD: usize = 12;

/// `None` if only one agent ever moves.
pub(super) fn supposing(lang: Lang, turns: &Turns) -> Option<String> {
    let Turns {
        agents, repeats_from, ..
    } = turns;
    if !turns.has_several_agents() {
        return None;
    }
    if agents.len() > MOST_TURNS_TOLD {
        let (count, first) = (grouped(lang, agents.len()), joined(&agents[..MOST_TURNS_TOLD], ", "));
        return Some(tr!(
            lang,
            "Take a schedule of {count} turns that starts {first}.",
            "Considere uma escala de {count} turnos, que começa com {first}."
        ));
    }
    let (lead, lap) = agents.split_at(repeats_from.unwrap_or(agents.len()));
    Some(match [joined(lead, ", "), joined(lap, ", ")] {
        [lead, lap] if lap.is_empty() => tr!(
            lang,
            "Suppose that the turns go {lead}.",
            "Suponha que os turnos sejam de {lead}."
        ),
        [lead, lap] if lead.is_empty() => tr!(
            lang,
            "Suppose that the turns go {lap}, over and over.",
            "Suponha que os turnos sejam de {lap}, repetidamente."
        ),
        [lead, lap] => tr!(
            lang,
            "Suppose that the turns go {lead}, and then {lap}, over and over.",
            "Suponha que os turnos sejam de {lead} e depois de {lap}, repetidamente."
        ),
    })
}

/// What leads up to a failure, and the start of its loop.
pub(super) fn highlights(lang: Lang, frame: Frame, trace: &Trace, source: &Source) -> Vec<Fact> {
    let (lead, lap) = trace.events.split_at(trace.loop_start.unwrap_or(trace.events.len()));
    let tell = |event: &Event| Fact::Sentence(sentence(&told(lang, frame, event, source)));
    let mut facts = Vec::new();
    if trace.gap.is_none_or(|gap| gap.before > lead.len()) {
        let skipped = lead.len().saturating_sub(MOST_EVENTS_TOLD);
        if skipped > 0 {
            facts.push(Fact::Sentence(tr!(
                lang,
                "These are its last steps.",
                "Estes são seus últimos passos."
            )));
        }
        facts.extend(lead[skipped..].iter().map(tell));
    }
    if !lap.is_empty() {
        facts.push(Fact::Sentence(tr!(
            lang,
            "Then each round starts like this.",
            "Depois, cada volta começa assim."
        )));
        facts.extend(lap.iter().take(MOST_EVENTS_TOLD).map(tell));
    }
    facts
}

pub(super) fn deadlock(lang: Lang, holdups: &[Holdup], source: &Source) -> Vec<Fact> {
    let mut facts = vec![Fact::Sentence(tr!(
        lang,
        "This is a deadlock: nobody can go on.",
        "Isto é um deadlock: ninguém pode continuar."
    ))];
    for Holdup {
        agent,
        line,
        needs,
        holder,
    } in holdups.iter().take(MOST_EVENTS_TOLD)
    {
        let place = line_name(lang, *line, source);
        facts.push(Fact::Sentence(tr!(
            lang,
            "On line {place}, {agent} waits for \"{needs}\", which {holder} holds.",
            "Na linha {place}, {agent} espera \"{needs}\", que {holder} detém."
        )));
        facts.push(quote(*line, source));
    }
    facts
}

/// So much of what `bound` is on.
pub(super) fn room(lang: Lang, bound: Bound, value: u64) -> String {
    let value = grouped(lang, value);
    match bound {
        Bound::Beliefs => tr!(
            lang,
            "{value} new beliefs for an agent",
            "{value} crenças novas por agente"
        ),
        Bound::Objectives => tr!(
            lang,
            "{value} new objectives for an agent",
            "{value} objetivos novos por agente"
        ),
        Bound::Events => tr!(
            lang,
            "{value} events waiting for an agent",
            "{value} eventos à espera de um agente"
        ),
        Bound::Intentions => tr!(lang, "{value} intentions for an agent", "{value} intenções por agente"),
        Bound::Frames => tr!(
            lang,
            "{value} frames for a plan and its calls",
            "{value} níveis para um plano e suas chamadas"
        ),
        Bound::List => tr!(lang, "{value} items in a list", "{value} itens em uma lista"),
    }
}
