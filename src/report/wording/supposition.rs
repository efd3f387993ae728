//! Words for what a run takes from outside: its coins, and its readings.

use super::agents;
use crate::engine::{Coins, Deed, Intake, Trace};
use crate::text::words::{grouped, joined, list};
use crate::text::{Lang, Line, tr};

const MOST_COINS_SHOWN: usize = 12;
const MOST_READINGS_SHOWN: usize = 8;

/// Sentences that pick this run out from the others.
pub(super) fn suppositions(lang: Lang, trace: &Trace) -> Vec<String> {
    if let Some(turns) = &trace.turns {
        return Vec::from_iter(agents::supposing(lang, turns));
    }
    let (mut readings, mut coins) = (Vec::new(), Vec::new());
    for event in &trace.events {
        match &event.deed {
            Deed::Read(intake) => readings.push(reading(lang, intake, event.line)),
            Deed::Tossed(coin) => coins.push(*coin),
            _ => {}
        }
    }
    if readings.is_empty() {
        return Vec::from_iter(supposing(lang, &trace.coins));
    }
    let is_whole = readings.len() <= MOST_READINGS_SHOWN && trace.gap.is_none();
    readings.truncate(MOST_READINGS_SHOWN);
    let readings = list(lang, readings);
    let sentence = if is_whole {
        tr!(lang, "Suppose that {readings}.", "Suponha que {readings}.")
    } else {
        tr!(
            lang,
            "Take a run in which, to begin with, {readings}.",
            "Considere uma execução em que, para começar, {readings}."
        )
    };
    std::iter::once(sentence)
        .chain(supposing(lang, &Coins(coins)))
        .collect()
}

fn reading(lang: Lang, Intake { name, value }: &Intake, line: Line) -> String {
    match name {
        Some(name) => tr!(lang, "{name} is {value}", "{name} seja {value}"),
        None => tr!(
            lang,
            "the byte read on line {line} is {value}",
            "o byte lido na linha {line} seja {value}"
        ),
    }
}

/// The coins in words, since a screen reader would read "10" as ten.
pub(super) fn supposing(lang: Lang, Coins(coins): &Coins) -> Option<String> {
    let side = |&coin: &bool| {
        if coin {
            tr!(lang, "true", "verdadeiro")
        } else {
            tr!(lang, "false", "falso")
        }
    };
    let sides = joined(coins.iter().take(MOST_COINS_SHOWN).map(side), ", ");
    Some(match coins.len() {
        0 => return None,
        1 => tr!(
            lang,
            "Suppose that the coin falls {sides}.",
            "Suponha que a moeda dê {sides}."
        ),
        2..=MOST_COINS_SHOWN => {
            tr!(
                lang,
                "Suppose that the coins fall {sides}.",
                "Suponha que as moedas deem {sides}."
            )
        }
        tosses => tr!(
            lang,
            "Take a run of {} tosses that starts {sides}.",
            "Considere uma execução com {} lances de moeda, que começa com {sides}.",
            grouped(lang, tosses)
        ),
    })
}
