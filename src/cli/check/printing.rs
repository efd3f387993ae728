//! A check's findings, as text.

use super::arguments::{Arguments, Engines};
use super::findings::Findings;
use crate::cli::console::Console;
use crate::cli::inputs::Setting;
use crate::engine::{Outcome, Verdict};
use crate::ir::{Bound, Room};
use crate::program::Program;
use crate::report::Fact;
use crate::report::wording::{assertion, verdict};
use crate::text::words::{Noun, count, printable};
use crate::text::{Lang, tr};

/// A witness with more coins than this is offered only in the JSON.
pub(super) const MOST_COINS_TYPED: usize = 2000;

pub(super) fn print(
    arguments: &Arguments,
    console: &Console,
    program: &Program,
    settings: &[Setting],
    findings: &Findings,
) {
    let lang = console.lang;
    for found in &findings.disagreements {
        console.say(verdict::disagreement(lang, found));
    }
    let has_own_answers = findings.own_answers.iter().any(|answers| !answers.is_empty());
    let has_total = (settings.len() > 1 || has_own_answers) && findings.troubles.is_empty();
    // A listener needs the verdict first; a reader finds it last, by the prompt.
    if has_total && console.style.is_plain {
        console.say(total(lang, findings));
    }
    for ((setting, verdicts), own_answers) in settings.iter().zip(&findings.verdicts).zip(&findings.own_answers) {
        for (index, result) in verdicts.iter().enumerate() {
            let mut account = verdict::account(lang, result, program);
            if arguments.engine != Engines::Native {
                account.subject = format!("{}, {}", account.subject, verdict::engine(lang, result.engine));
            }
            let repeats_the_first =
                index > 0 && result.outcome != Outcome::Unknown && result.outcome == verdicts[0].outcome;
            if repeats_the_first {
                account.facts.clear();
            } else {
                account.facts.extend(setting.origin(lang, program).map(Fact::Sentence));
                account
                    .facts
                    .extend(next_step(arguments, lang, program, setting, result));
            }
            if arguments.deadlock {
                account.facts.extend(verdict::deadlock(lang, result.deadlock));
            }
            console.print(&console.style.account(&account));
        }
        for answer in own_answers {
            console.print(&console.style.account(&assertion::account(lang, answer, program)));
        }
    }
    if has_total && !console.style.is_plain {
        console.say(total(lang, findings));
    }
}

fn total(lang: Lang, findings: &Findings) -> String {
    let label = verdict::label(lang, Outcome::of_all(findings.outcomes()));
    if let [own_answers] = &findings.own_answers[..] {
        let held = own_answers
            .iter()
            .filter(|answer| answer.outcome == Outcome::Pass)
            .count();
        let asked = own_answers.len();
        return tr!(
            lang,
            "{label} overall. Assertions that hold: {held} of {asked}.",
            "{label} no geral. Asserções que valem: {held} de {asked}."
        );
    }
    let passed = findings.outcomes().filter(|&outcome| outcome == Outcome::Pass).count();
    let maps = count(lang, findings.verdicts.len(), Noun::Map);
    tr!(
        lang,
        "{label}: the program passes on {passed} of {maps}.",
        "{label}: o programa passa em {passed} de {maps}."
    )
}

/// How to see the failure for oneself.
fn next_step(arguments: &Arguments, lang: Lang, program: &Program, setting: &Setting, result: &Verdict) -> Vec<Fact> {
    let Some(witness) = &result.witness else {
        return Vec::new();
    };
    let coins = &witness.script.coins.0;
    // No coins can show a run to be endless while an end is within its reach.
    let can_turn_back = witness.endless().is_some_and(|endless| endless.can_turn_back);
    if can_turn_back
        || coins.len().max(witness.script.turns.len()) > MOST_COINS_TYPED
        || (witness.member.is_some() && arguments.save_map.is_some())
    {
        return Vec::new();
    }
    if witness.member.is_some() {
        let advice = tr!(
            lang,
            "The option --save-map FILE saves that map.",
            "A opção --save-map ARQUIVO salva esse mapa."
        );
        return vec![Fact::Sentence(advice)];
    }
    let mut command = format!("robo2csp run {}", shell_word(program.source().name()));
    if !setting.world.is_empty_room() {
        command += &format!(" --map {}", shell_word(setting.world.name()));
    }
    if let Some(goal) = arguments.maps.named_goal() {
        command += &format!(" --goal {}", shell_word(&goal.to_string_lossy()));
    }
    if arguments.program.language.is_some() {
        command += &format!(" --language {}", program.language().id());
    }
    if !coins.is_empty() {
        command += &format!(" --coins {}", witness.coins());
    }
    if let Some(agents) = &program.code.agents {
        if agents.names.len() > 1 && !witness.script.turns.is_empty() {
            command += &format!(" --schedule {}", shell_word(&witness.schedule().join(",")));
        }
        for bound in Bound::ALL
            .into_iter()
            .filter(|&bound| agents.room.of(bound) != Room::default().of(bound))
        {
            command += &format!(" {} {}", bound.flag(), agents.room.of(bound));
        }
    }
    to_follow(lang, command)
}

pub(super) fn to_follow(lang: Lang, command: String) -> Vec<Fact> {
    vec![
        Fact::Sentence(tr!(
            lang,
            "To follow it step by step:",
            "Para acompanhar passo a passo:"
        )),
        Fact::Verbatim(command),
    ]
}

/// The text as one word of a shell command, safe to paste.
pub(super) fn shell_word(text: &str) -> String {
    let signs = if cfg!(windows) { r"./_-\:" } else { "./_-," };
    if text.chars().all(|c| c.is_alphanumeric() || signs.contains(c)) {
        text.to_owned()
    } else if cfg!(windows) {
        // No name there has a double quote.
        format!("\"{}\"", printable(text))
    } else {
        format!("'{}'", printable(text).replace('\'', r"'\''"))
    }
}
