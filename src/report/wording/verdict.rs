//! Words for a verdict and its witness.

use super::caveat::{assumed, limit};
use super::ending::{conclusion, end_state};
use super::supposition::suppositions;
use super::{agents, describe, narration};
use crate::engine::{
    Aspect, Claim, Deadlock, Disagreement, Engine, GoalStatus, Members, Method, NO_MAP, Outcome, Probability,
    Termination, Trace, Verdict, Witness,
};
use crate::program::Program;
use crate::report::{Account, Fact};
use crate::text::words::{Noun, count, decimal, grouped};
use crate::text::{Lang, tr};
use crate::world::{EMPTY_ROOM, Frame};

/// As a child would call it: "garden", or "map 2".
pub(crate) fn short_map_name(lang: Lang, name: &str) -> String {
    match name.rsplit_once('.').map_or(name, |(stem, _)| stem) {
        number if number.parse::<u32>().is_ok() => tr!(lang, "map {number}", "mapa {number}"),
        stem => map_name(lang, stem),
    }
}

pub(super) fn map_name(lang: Lang, name: &str) -> String {
    if name == EMPTY_ROOM {
        lang.pick(EMPTY_ROOM, "(sala vazia)").to_owned()
    } else if name == NO_MAP {
        lang.pick(NO_MAP, "(sem mapa)").to_owned()
    } else {
        name.to_owned()
    }
}

pub(crate) fn label(lang: Lang, outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => lang.pick("Pass", "Passou"),
        Outcome::Fail => lang.pick("Fail", "Falhou"),
        Outcome::Unknown => lang.pick("Unknown", "Indeterminado"),
    }
}

pub(crate) fn account(lang: Lang, verdict: &Verdict, program: &Program) -> Account {
    let mut facts = Vec::new();
    if let Some(members) = &verdict.members {
        facts.push(Fact::Sentence(family(lang, members)));
    }
    match (&verdict.witness, &verdict.end) {
        (Some(witness), _) => facts.extend(failure(lang, verdict.frame, witness, program)),
        (None, Some(end)) => facts.extend(end_state(lang, verdict.frame, &end.robot, &end.said, program)),
        (None, None) => {}
    }
    let is_informative = |Probability { low, high }| high > 0.0 && high - low < 0.999;
    if verdict.outcome != Outcome::Pass
        && let Some(probability) = verdict.probability
        && is_informative(probability)
    {
        facts.push(Fact::Sentence(chance(lang, probability)));
    }
    if verdict.withholds_chance && verdict.outcome != Outcome::Pass {
        facts.push(Fact::Sentence(tr!(
            lang,
            "Some runs pass. Their chance is not told, since coins cannot give the exact odds of these draws.",
            "Algumas execuções passam. A chance não é informada, pois moedas não dão as probabilidades exatas destes sorteios."
        )));
    }
    if let Some(words) = verdict.method.and_then(|method| proof(lang, method)) {
        facts.push(Fact::Sentence(words.to_owned()));
    }
    facts.extend(assumed(lang, verdict.facts.assumes));
    if let Some(reached) = verdict.limit() {
        if verdict.witness.is_some() && program.code.agents.is_some() {
            facts.push(Fact::Sentence(tr!(
                lang,
                "Not every other schedule could be followed.",
                "Nem todas as outras escalas puderam ser seguidas."
            )));
        }
        facts.push(Fact::Sentence(limit(lang, reached)));
    }
    if verdict.leans_on_native && program.code.agents.is_some() {
        facts.push(Fact::Sentence(tr!(
            lang,
            "FDR cannot tell a fair loop from an unfair one, so that part of the answer is the native engine's.",
            "O FDR não distingue um laço justo de um injusto, por isso essa parte da resposta é do motor nativo."
        )));
    } else if verdict.leans_on_native {
        facts.push(Fact::Sentence(tr!(
            lang,
            "FDR cannot tell an unlucky loop from a trap, so that part of the answer is the native engine's.",
            "O FDR não distingue um laço por azar de um laço sem saída, por isso essa parte da resposta é do motor nativo."
        )));
    }
    Account {
        outcome: verdict.outcome,
        label: label(lang, verdict.outcome),
        subject: map_name(lang, &verdict.map),
        summary: summary(lang, verdict),
        facts,
    }
}

pub(crate) fn summary(lang: Lang, verdict: &Verdict) -> String {
    let goal = match verdict.goal {
        GoalStatus::Met if verdict.outcome == Outcome::Pass && verdict.facts.is_proved(Claim::CanGoOn) => lang.pick(
            ", which the goal allows, and it meets the goal",
            ", o que o objetivo permite, e cumpre o objetivo",
        ),
        GoalStatus::Met if verdict.outcome == Outcome::Pass => {
            lang.pick(", and meets the goal", " e cumpre o objetivo")
        }
        GoalStatus::Missed if !verdict.facts.is_proved(Claim::CanMissGoal) => "",
        GoalStatus::Missed
            if verdict.probability.is_some_and(|it| it.low > 0.0)
                || verdict.withholds_chance
                || verdict.members.is_some()
                || depends_on_a_schedule(verdict) =>
        {
            lang.pick("; it can miss the goal", "; ele pode não cumprir o objetivo")
        }
        GoalStatus::Missed => lang.pick("; it misses the goal", "; ele não cumpre o objetivo"),
        GoalStatus::Unknown if verdict.terminates() != Termination::Unknown && verdict.outcome == Outcome::Unknown => {
            lang.pick(
                "; it is not known whether it meets the goal",
                "; não se sabe se ele cumpre o objetivo",
            )
        }
        _ => "",
    };
    termination(lang, verdict).to_owned() + goal
}

fn depends_on_a_schedule(verdict: &Verdict) -> bool {
    let turns = verdict.witness.as_ref().and_then(|it| it.trace.turns.as_ref());
    turns.is_some_and(|turns| turns.has_several_agents())
}

/// Whether the program ends, as a clause that says no more than is known.
fn termination(lang: Lang, verdict: &Verdict) -> &'static str {
    let [fails, goes_on] = [Claim::CanFail, Claim::CanGoOn].map(|claim| verdict.facts.truth(claim));
    let [en, pt] = match (verdict.terminates(), fails, goes_on) {
        (Termination::Always, ..) => ["the program always ends", "o programa sempre termina"],
        (Termination::AlmostSurely, ..) => [
            "the program ends almost surely, with probability 1",
            "o programa termina quase certamente (com probabilidade 1)",
        ],
        (Termination::Sometimes, Some(true), Some(true)) => [
            "the program sometimes ends, sometimes stops with an error, and sometimes goes on for ever",
            "o programa às vezes termina, às vezes para com um erro e às vezes continua para sempre",
        ],
        (Termination::Sometimes, Some(true), _) => [
            "the program sometimes ends, and sometimes stops with an error",
            "o programa às vezes termina e às vezes para com um erro",
        ],
        (Termination::Sometimes, _, Some(true)) => [
            "the program sometimes ends, and sometimes goes on for ever",
            "o programa às vezes termina e às vezes continua para sempre",
        ],
        (Termination::Sometimes, ..) => [
            "the program sometimes ends, and sometimes has no way to its end",
            "o programa às vezes termina e às vezes não tem como chegar ao fim",
        ],
        (Termination::Never, Some(true), Some(true)) => [
            "the program sometimes stops with an error, and otherwise goes on for ever",
            "o programa às vezes para com um erro e, nas outras, continua para sempre",
        ],
        (Termination::Never, Some(true), Some(false)) => {
            ["the program stops with an error", "o programa para com um erro"]
        }
        (Termination::Never, Some(true), None) => [
            "the program never reaches its end, and can stop with an error",
            "o programa nunca chega ao fim, e pode parar com um erro",
        ],
        (Termination::Never, _, Some(true)) => ["the program never ends", "o programa nunca termina"],
        (Termination::Never, ..) => ["the program never reaches its end", "o programa nunca chega ao fim"],
        (Termination::Unknown, Some(true), _) => [
            "the program can stop with an error",
            "o programa pode parar com um erro",
        ],
        (Termination::Unknown, _, Some(true)) => [
            "the program can go on for ever",
            "o programa pode continuar para sempre",
        ],
        (Termination::Unknown, ..) => [
            "it is not known whether the program ends",
            "não se sabe se o programa termina",
        ],
    };
    lang.pick(en, pt)
}

/// How the verdict was proved, where that was not by plainly trying every way.
fn proof(lang: Lang, method: Method) -> Option<&'static str> {
    let [en, pt] = match method {
        Method::Run | Method::StateSearch | Method::Cases | Method::Model => return None,
        Method::Text => [
            "The program's text alone proves this.",
            "O texto do programa basta para provar isto.",
        ],
        Method::Slice => [
            "This was proved by slicing: what steers nothing was left out.",
            "Isto foi provado por fatiamento: o que não influi em nada ficou de fora.",
        ],
        Method::Diagrams => [
            "This was proved with decision diagrams, for all the cases at once.",
            "Isto foi provado com diagramas de decisão, para todos os casos de uma vez.",
        ],
        Method::Adversary => [
            "This was proved against an adversary: it holds whatever the paint or the counters say.",
            "Isto foi provado contra um adversário: vale para o que quer que a tinta ou os contadores digam.",
        ],
        Method::GuidedSearch => [
            "A guided search found this run.",
            "Uma busca guiada achou esta execução.",
        ],
        Method::LongRun => ["One long run showed this.", "Uma única execução longa mostrou isto."],
        Method::Summaries => [
            "This was proved from a summary of what each call can do.",
            "Isto foi provado com um resumo do que cada chamada pode fazer.",
        ],
        Method::CounterWalk => [
            "This was proved from how the counter moves on average.",
            "Isto foi provado pelo modo como o contador varia em média.",
        ],
    };
    Some(lang.pick(en, pt))
}

fn family(lang: Lang, Members { total, passed, decided }: &Members) -> String {
    let (maps, passed) = (count(lang, total, Noun::Map), grouped(lang, passed));
    if decided == total {
        return tr!(
            lang,
            "It passes on {passed} of the family's {maps}.",
            "Ele passa em {passed} de {maps} da família."
        );
    }
    let decided = grouped(lang, decided);
    tr!(
        lang,
        "Of the family's {maps}, {decided} were decided, and it passes on {passed} of those.",
        "De {maps} da família, {decided} foram decididos, e ele passa em {passed} deles."
    )
}

fn failure(lang: Lang, frame: Frame, witness: &Witness, program: &Program) -> Vec<Fact> {
    let trace = &witness.trace;
    let mut facts = Vec::new();
    if let Some(member) = &witness.member {
        facts.extend(describe::member(lang, member));
    }
    facts.extend(suppositions(lang, trace).into_iter().map(Fact::Sentence));
    if trace.turns.is_some() {
        facts.extend(agents::highlights(lang, frame, trace, program.source()));
    } else {
        facts.extend(routes(lang, trace));
    }
    facts.extend(conclusion(lang, frame, trace, program));
    facts
}

/// What the robot does before the run's loop, and in it.
fn routes(lang: Lang, trace: &Trace) -> Vec<Fact> {
    let (lead, cycle) = trace.events.split_at(trace.loop_start.unwrap_or(trace.events.len()));
    let mut facts = Vec::new();
    for (intro, events) in [
        (tr!(lang, "The robot:", "O robô:"), lead),
        (tr!(lang, "Over and over, the robot:", "Repetidamente, o robô:"), cycle),
    ] {
        let items = narration::route(lang, narration::actions(events));
        if !items.is_empty() {
            facts.push(Fact::List { intro, items });
        }
    }
    facts
}

fn chance(lang: Lang, Probability { low, high }: Probability) -> String {
    let percent = |probability: f64| decimal(lang, probability * 100.0, 4);
    if low > 0.999_999 {
        return tr!(
            lang,
            "The chance that it passes is above 99.9999%.",
            "A chance de passar é maior que 99,9999%."
        );
    }
    if high - low < 5e-7 {
        return tr!(
            lang,
            "The chance that it passes is {}%, to within 0.0001%.",
            "A chance de passar é de {}%, com margem de 0,0001%.",
            percent(low.midpoint(high))
        );
    }
    let (low, high) = (percent((low * 1e6).floor() / 1e6), percent((high * 1e6).ceil() / 1e6));
    tr!(
        lang,
        "The chance that it passes is between {low}% and {high}%.",
        "A chance de passar fica entre {low}% e {high}%."
    )
}

pub(crate) fn deadlock(lang: Lang, Deadlock { stuck, stops }: Deadlock) -> [Fact; 2] {
    let answer = |truth| match truth {
        Some(true) => lang.pick("yes", "sim"),
        Some(false) => lang.pick("no", "não"),
        None => lang.pick("unknown", "indeterminado"),
    };
    [
        tr!(
            lang,
            "Deadlock, as a run that is stuck on an error: {}.",
            "Deadlock, como execução presa em um erro: {}.",
            answer(stuck)
        ),
        tr!(
            lang,
            "Deadlock, as a run that stops at its end or on an error: {}.",
            "Deadlock, como execução que para no fim ou em um erro: {}.",
            answer(stops)
        ),
    ]
    .map(Fact::Sentence)
}

pub(crate) fn engine(lang: Lang, engine: Engine) -> &'static str {
    match engine {
        Engine::Native => lang.pick("native engine", "motor nativo"),
        Engine::Csp => lang.pick("CSPm checker", "verificador de CSPm"),
        Engine::Fdr => "FDR",
    }
}

pub(crate) fn disagreement(lang: Lang, Disagreement { map, engines, about }: &Disagreement) -> String {
    let [one, other] = engines.map(|it| engine(lang, it));
    let about = match about {
        Aspect::Terminates => lang.pick("whether the program ends", "se o programa termina"),
        Aspect::Verdict => lang.pick("the verdict", "o veredito"),
        Aspect::Goal => lang.pick("the goal", "o objetivo"),
        Aspect::Error => lang.pick("an error", "um erro"),
        Aspect::Final => lang.pick("where the robot ends", "onde o robô termina"),
        Aspect::Deadlock => lang.pick("a deadlock", "um deadlock"),
        Aspect::Assertion => lang.pick("an assertion", "uma asserção"),
        Aspect::Maps => lang.pick("how many maps pass", "quantos mapas passam"),
    };
    tr!(
        lang,
        "This is a bug in robo2csp: on {map}, the {one} and the {other} disagree about {about}. Trust neither, and please report it.",
        "Isto é um defeito do robo2csp: em {map}, o {one} e o {other} discordam sobre {about}. Não confie em nenhum e, por favor, relate o caso."
    )
}
