//! Words for one moment of a run.

use super::narration;
use crate::construct::Construct;
use crate::engine::{Binding, Happening, Invocation, Moment, Reading};
use crate::language::Language;
use crate::text::words::{grouped, joined, list, sentence, shortened};
use crate::text::{Lang, tr};
use crate::world::Frame;

/// What has just happened, as one sentence or two.
pub(crate) fn happening(lang: Lang, frame: Frame, language: Language, happening: &Happening<'_>) -> String {
    match happening {
        Happening::Did(event) => {
            let deed = narration::deed(lang, frame, event);
            sentence(&tr!(lang, "the robot {deed}", "o robô {deed}"))
        }
        Happening::Tested {
            condition,
            holds,
            readings,
        } => {
            let truth = if *holds {
                lang.pick("true", "verdadeiro")
            } else {
                lang.pick("false", "falso")
            };
            let reading = |Reading { sensor, value }: &Reading| {
                let sensor = Construct::Builtin(*sensor).spelling(language);
                tr!(lang, ", since {sensor} gives {value}", ", pois {sensor} dá {value}")
            };
            let reasons = joined(readings.iter().take(3).map(reading), "");
            tr!(
                lang,
                "{condition} is {truth}{reasons}.",
                "{condition} é {truth}{reasons}."
            )
        }
        Happening::StartedPass(number) => {
            tr!(
                lang,
                "Pass {} of the loop starts.",
                "Começa a volta {} do laço.",
                grouped(lang, number)
            )
        }
        Happening::Stored(Binding { name, value }) => tr!(lang, "{name} is now {value}.", "{name} agora vale {value}."),
        Happening::Called(Invocation { procedure, arguments }) if arguments.is_empty() => {
            tr!(lang, "It calls {procedure}.", "Chama {procedure}.")
        }
        Happening::Called(Invocation { procedure, arguments }) => {
            let arguments = list(lang, arguments.iter().take(8).map(binding));
            tr!(
                lang,
                "It calls {procedure}, with {arguments}.",
                "Chama {procedure}, com {arguments}."
            )
        }
        Happening::Returned { from, value: None } => tr!(lang, "It comes back from {from}.", "Volta de {from}."),
        Happening::Returned {
            from,
            value: Some(value),
        } => {
            tr!(
                lang,
                "It comes back from {from} with {value}.",
                "Volta de {from} com {value}."
            )
        }
        Happening::WentOn => tr!(lang, "The robot does nothing here.", "O robô não faz nada aqui."),
    }
}

fn binding(Binding { name, value }: &Binding<'_>) -> String {
    format!("{} = {value}", shortened(name, 30))
}

/// Empty if there are none.
pub(crate) fn variables(lang: Lang, moment: &Moment<'_>) -> String {
    if moment.variables.is_empty() {
        return String::new();
    }
    tr!(
        lang,
        "Variables: {}.",
        "Variáveis: {}.",
        joined(moment.variables.iter().map(binding), ", ")
    )
}

/// Empty at the top level.
pub(crate) fn calls(lang: Lang, Moment { calls, open_calls, .. }: &Moment<'_>) -> String {
    let call = |Invocation { procedure, arguments }: &Invocation<'_>| {
        let values = joined(arguments.iter().take(8).map(|it| it.value), ", ");
        format!("{}({values})", shortened(procedure, 30))
    };
    let inside = joined(calls.iter().rev().map(call), lang.pick(", from ", ", vindo de "));
    match open_calls - calls.len() {
        _ if calls.is_empty() => String::new(),
        0 => tr!(lang, "In {inside}.", "Em {inside}."),
        more => tr!(lang, "In {inside}, and {more} more.", "Em {inside}, e mais {more}."),
    }
}
