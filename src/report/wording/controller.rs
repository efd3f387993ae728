//! Words for a controller's verdict, and for a run of it.

use super::quotation::quote;
use super::supposition::supposing;
use super::{caveat, ending, endless, error, verdict};
use crate::engine::{
    ControllerTask, ControllerVerdict, Dialogue, Ending, Failure, Fault, Finding, Loop, NO_MAP, RunError,
};
use crate::ir::{ErrorKind, Message};
use crate::program::Program;
use crate::report::{Account, Fact};
use crate::text::words::{grouped, joined};
use crate::text::{Diagnostic, Lang, Line, Problem, phrase, tr};

const MOST_INPUTS_TOLD: usize = 20;
const MOST_OUTPUTS_TOLD: usize = 50;

pub(crate) fn summary(lang: Lang, verdict: &ControllerVerdict) -> String {
    let [en, pt] = match &verdict.finding {
        Finding::Sound { .. } => [
            "whatever the inputs, every reaction ends, no error is reached, and the controller never goes deaf",
            "sejam quais forem as entradas, toda reação termina, não há erro e o controlador nunca fica surdo",
        ],
        Finding::Undecided(_) => [
            "it is not known whether the controller answers all inputs",
            "não se sabe se o controlador responde a todas as entradas",
        ],
        Finding::Failure(failure) => match &failure.fault {
            Fault::Error(error) if error.kind() == ErrorKind::Deaf => {
                ["the controller can go deaf", "o controlador pode ficar surdo"]
            }
            Fault::Error(_) => [
                "the controller can stop with an error",
                "o controlador pode parar com um erro",
            ],
            Fault::EndlessReaction(_) => ["a reaction can go on for ever", "uma reação pode continuar para sempre"],
        },
    };
    lang.pick(en, pt).to_owned()
}

pub(crate) fn account(lang: Lang, task: ControllerTask<'_>, verdict: &ControllerVerdict) -> Account {
    let mut facts = match &verdict.finding {
        Finding::Sound { .. } => Vec::new(),
        Finding::Undecided(limit) => vec![Fact::Sentence(caveat::limit(lang, *limit))],
        Finding::Failure(found) => failure(lang, task, found),
    };
    facts.extend(caveat::assumed(lang, verdict.assumes));
    Account {
        outcome: verdict.outcome(),
        label: verdict::label(lang, verdict.outcome()),
        subject: verdict::map_name(lang, NO_MAP),
        summary: summary(lang, verdict),
        facts,
    }
}

fn failure(
    lang: Lang,
    task: ControllerTask<'_>,
    Failure {
        inputs,
        coins,
        fault,
        keeps_drawing,
    }: &Failure,
) -> Vec<Fact> {
    let told = joined(
        inputs
            .iter()
            .take(MOST_INPUTS_TOLD)
            .map(|it| task.controller.interface.spell_input(it)),
        ", ",
    );
    let mut facts = vec![Fact::Sentence(match inputs.len() {
        0 => tr!(
            lang,
            "This happens before any input.",
            "Isso acontece antes de qualquer entrada."
        ),
        1 => tr!(
            lang,
            "Suppose that the input is {told}.",
            "Suponha que a entrada seja {told}."
        ),
        2..=MOST_INPUTS_TOLD => tr!(
            lang,
            "Suppose that the inputs are {told}.",
            "Suponha que as entradas sejam {told}."
        ),
        many => tr!(
            lang,
            "Take {} inputs that start {told}.",
            "Considere {} entradas, que começam com {told}.",
            grouped(lang, many)
        ),
    })];
    facts.extend(supposing(lang, coins).map(Fact::Sentence));
    facts.extend(match fault {
        Fault::Error(error) => stopped(lang, error, task.program),
        Fault::EndlessReaction(lines) => repeating(lang, lines, task.program),
    });
    if *keeps_drawing {
        facts.push(Fact::Sentence(tr!(
            lang,
            "It draws again in each round. Other draws might end it, but no reaction may rely on luck.",
            "Ela sorteia de novo a cada volta. Outros sorteios poderiam encerrá-la, mas nenhuma reação pode depender de sorte."
        )));
    }
    facts
}

fn stopped(lang: Lang, error: &RunError, program: &Program) -> Vec<Fact> {
    if error.kind() != ErrorKind::Deaf {
        return vec![
            Fact::Sentence(error::run_error(lang, error)),
            quote(error.line, program.source()),
        ];
    }
    vec![Fact::Sentence(tr!(
        lang,
        "Then no input can ever again fire a rule: each needs a signal that is off, or a box that is not active.",
        "Aí nenhuma entrada pode mais disparar uma regra: cada regra depende de um sinal que está desligado, ou de uma caixa que não está ativa."
    ))]
}

fn repeating(lang: Lang, lines: &[Line], program: &Program) -> Vec<Fact> {
    let repeat = Loop {
        lines: lines.to_vec(),
        ..Loop::default()
    };
    let mut facts = vec![Fact::Sentence(endless::repeated_lines(lang, &repeat))];
    facts.extend(endless::quoted_lines(lines, program.source()));
    facts
}

pub(crate) fn idle_rules(verdict: &ControllerVerdict, program: &Program) -> Vec<Diagnostic> {
    let (source, Finding::Sound { idle_rules }) = (program.source(), &verdict.finding) else {
        return Vec::new();
    };
    let message = phrase!(
        "Whatever the inputs, a rule that starts here never fires.",
        "Sejam quais forem as entradas, uma regra que começa aqui nunca dispara."
    );
    let warn = |&line| {
        source.warning(
            source.span_of(source.line_text(line).trim()),
            Problem::new("rule-never-fires", message.clone()),
        )
    };
    idle_rules.iter().map(warn).collect()
}

pub(crate) fn dialogue(lang: Lang, task: ControllerTask<'_>, dialogue: &Dialogue) -> Vec<Fact> {
    let interface = &task.controller.interface;
    let answer = |outputs: &[Message]| {
        let told = joined(
            outputs
                .iter()
                .take(MOST_OUTPUTS_TOLD)
                .map(|it| interface.spell_output(it)),
            ", ",
        );
        match outputs.len() {
            0 => tr!(lang, "no output", "nenhuma saída"),
            1..=MOST_OUTPUTS_TOLD => told,
            _ => tr!(lang, "{told}, and more", "{told} e mais"),
        }
    };
    let mut facts = vec![Fact::Sentence(tr!(
        lang,
        "At the start: {}.",
        "No início: {}.",
        answer(&dialogue.initially)
    ))];
    for (reaction, number) in dialogue.reactions.iter().zip(1..) {
        let (input, outputs) = (interface.spell_input(&reaction.input), answer(&reaction.outputs));
        facts.push(Fact::Sentence(tr!(
            lang,
            "Input {number}, {input}: {outputs}.",
            "Entrada {number}, {input}: {outputs}."
        )));
    }
    facts.extend(match &dialogue.ending {
        Ending::End => vec![Fact::Sentence(tr!(
            lang,
            "The controller waits for another input.",
            "O controlador espera outra entrada."
        ))],
        Ending::Error(error) => stopped(lang, error, task.program),
        Ending::Endless(endless) => repeating(lang, &endless.lines, task.program),
        Ending::OutOfCoins => vec![Fact::Sentence(tr!(
            lang,
            "The coins run out in that reaction.",
            "As moedas acabam nessa reação."
        ))],
        other => vec![Fact::Sentence(ending::last_words(lang, other))],
    });
    facts
}
