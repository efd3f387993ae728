//! Words for a verdict and its witness.

use super::error::what_failed;
use super::goal::GoalWording;
use super::quotation::{line_name, quote};
use super::supposition::suppositions;
use super::{agents, narration, output, place};
use crate::engine::{
    Aspect, Assumption, Assumptions, Claim, Deadlock, Disagreement, Ending, Engine, GoalStatus, Limit, LimitKind, Loop,
    Members, Method, NO_MAP, Outcome, Probability, Said, Termination, Trace, Verdict, Witness,
};
use crate::program::Program;
use crate::report::{Account, Fact};
use crate::text::words::{Noun, count, decimal, grouped, joined, list};
use crate::text::{Lang, Line, tr};
use crate::world::{EMPTY_ROOM, Frame, Robot};

pub(super) const MOST_QUOTED_LINES: usize = 12;
const MOST_MISSES: usize = 12;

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
    facts.extend(
        verdict
            .members
            .as_ref()
            .map(|members| Fact::Sentence(family(lang, members))),
    );
    match (&verdict.witness, &verdict.end) {
        (Some(witness), _) => facts.extend(failure(lang, verdict, witness, program)),
        (None, Some(end)) => facts.extend(end_state(lang, verdict.frame, &end.robot, &end.said, program)),
        (None, None) => {}
    }
    let is_informative = |probability: &Probability| {
        verdict.outcome != Outcome::Pass && probability.high > 0.0 && probability.high - probability.low < 0.999
    };
    facts.extend(
        verdict
            .probability
            .filter(is_informative)
            .map(|probability| Fact::Sentence(chance(lang, probability))),
    );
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
    facts.extend(verdict.limit().map(|reached| Fact::Sentence(limit(lang, reached))));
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
                || verdict.members.is_some() =>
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
    ending(lang, verdict).to_owned() + goal
}

/// Whether the program ends, as a clause that says no more than is known.
fn ending(lang: Lang, verdict: &Verdict) -> &'static str {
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

pub(crate) fn assumed(lang: Lang, assumes: Assumptions) -> impl Iterator<Item = Fact> {
    assumes.iter().map(move |assumption| {
        Fact::Sentence(match assumption {
            Assumption::NoOverflow => tr!(
                lang,
                "This assumes that numbers have no limit. In a very long run, one could grow too large.",
                "Isto supõe que os números não têm limite. Em uma execução muito longa, algum poderia ficar grande demais."
            ),
            Assumption::FairSchedule => tr!(
                lang,
                "This assumes a fair schedule. If an agent that is ready were passed over for ever, the others could go on for ever.",
                "Isto supõe uma escala justa. Se um agente pronto nunca tivesse sua vez, os outros poderiam continuar para sempre."
            ),
            Assumption::EdgeIsWall => tr!(
                lang,
                "This assumes that the open edge of the map is a wall. In a simulator the robot may drive past it, so draw the walls, or more floor.",
                "Isto supõe que a borda aberta do mapa é uma parede. Em um simulador o robô pode passar dela, então desenhe as paredes, ou mais chão."
            ),
        })
    })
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

fn failure(lang: Lang, verdict: &Verdict, witness: &Witness, program: &Program) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(member) = &witness.member {
        facts.extend(super::describe::member(lang, member));
    }
    let Trace { events, loop_start, .. } = &witness.trace;
    facts.extend(suppositions(lang, &witness.trace).into_iter().map(Fact::Sentence));
    if witness.trace.turns.is_some() {
        facts.extend(agents::highlights(
            lang,
            verdict.frame,
            &witness.trace,
            program.source(),
        ));
        facts.extend(conclusion(lang, verdict.frame, &witness.trace, program));
        return facts;
    }
    let (lead, cycle) = events.split_at(loop_start.unwrap_or(events.len()));
    let route = |intro: String, events| {
        Some(narration::route(lang, narration::actions(events)))
            .filter(|items| !items.is_empty())
            .map(|items| Fact::List { intro, items })
    };
    facts.extend(route(tr!(lang, "The robot:", "O robô:"), lead));
    facts.extend(route(
        tr!(lang, "Over and over, the robot:", "Repetidamente, o robô:"),
        cycle,
    ));
    facts.extend(conclusion(lang, verdict.frame, &witness.trace, program));
    facts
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
        Ending::Endless(endless) if endless.lines.is_empty() => vec![Fact::Sentence(tr!(
            lang,
            "From here it goes on for ever. It is not settled in which loop.",
            "Daqui em diante ele continua para sempre. Não está definido em qual laço."
        ))],
        Ending::Endless(endless) => {
            let quoted = endless
                .lines
                .iter()
                .take(MOST_QUOTED_LINES)
                .map(|&line| quote(line, source));
            let lines = if endless.lines.iter().any(|&line| source.imported(line).is_some()) {
                tr!(
                    lang,
                    "These lines repeat for ever.",
                    "Estas linhas se repetem para sempre."
                )
            } else {
                repeated_lines(lang, endless)
            };
            let before = if endless.has_no_exit || trace.gap.is_some() || program.needs_no_robot() {
                None
            } else {
                trace.loop_start
            };
            let start = match trace.events.last() {
                Some(event) if before.is_some_and(|start| start < trace.events.len()) => &event.robot,
                _ => &trace.robot,
            };
            let position = tr!(
                lang,
                "Each round starts with the robot {}.",
                "Cada volta começa com o robô {}.",
                place::pose(lang, frame, start)
            );
            let reasons = std::iter::once(cause(lang, endless)).chain(before.map(|_| position));
            std::iter::once(Fact::Sentence(lines))
                .chain(quoted)
                .chain(reasons.map(Fact::Sentence))
                .collect()
        }
        Ending::NoWayOut => vec![Fact::Sentence(no_way_out(lang))],
        Ending::OutOfCoins if trace.coins.0.is_empty() && !trace.misses.is_empty() => Vec::new(),
        Ending::OutOfCoins => vec![Fact::Sentence(tr!(
            lang,
            "The coins run out with the robot {}.",
            "As moedas acabam com o robô {}.",
            place::pose(lang, frame, &trace.robot)
        ))],
        Ending::Limit(reached) => vec![Fact::Sentence(limit(lang, *reached))],
    };
    let wording = GoalWording {
        lang,
        frame,
        language: program.language(),
    };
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

fn end_state(lang: Lang, frame: Frame, robot: &Robot, said: &Said, program: &Program) -> Vec<Fact> {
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

pub(super) fn repeated_lines(lang: Lang, Loop { lines, has_no_exit, .. }: &Loop) -> String {
    let span = |run: &[Line]| match run {
        [first, _, .., last] => vec![tr!(lang, "{first} to {last}", "{first} a {last}")],
        few => few.iter().map(Line::to_string).collect(),
    };
    let mut spans: Vec<_> = lines.chunk_by(|one, next| one.0 + 1 == next.0).flat_map(span).collect();
    if spans.len() > MOST_QUOTED_LINES {
        spans.truncate(MOST_QUOTED_LINES);
        spans.push(tr!(lang, "others", "outras"));
    }
    match &lines[..] {
        [only] if *has_no_exit => {
            tr!(
                lang,
                "It stays on line {only} for ever.",
                "Ele fica na linha {only} para sempre."
            )
        }
        _ if *has_no_exit => {
            tr!(
                lang,
                "It stays among lines {} for ever.",
                "Ele fica entre as linhas {} para sempre.",
                list(lang, spans)
            )
        }
        [only] => tr!(
            lang,
            "Line {only} repeats for ever.",
            "A linha {only} se repete para sempre."
        ),
        _ => tr!(
            lang,
            "Lines {} repeat for ever.",
            "As linhas {} se repetem para sempre.",
            list(lang, spans)
        ),
    }
}

pub(super) fn cause(lang: Lang, endless: &Loop) -> String {
    if endless.can_turn_back {
        return match &endless.growing {
            Some(name) => tr!(
                lang,
                "The coins could still bring \"{name}\" back, but on average it moves away, and it may never return.",
                "As moedas ainda poderiam trazer \"{name}\" de volta, mas em média ela se afasta, e pode nunca voltar."
            ),
            None => tr!(
                lang,
                "The coins could still end it, but on average it opens more calls than it finishes, so they may never all return.",
                "As moedas ainda poderiam encerrá-lo, mas em média ele abre mais chamadas do que termina, e elas podem nunca retornar todas."
            ),
        };
    }
    let growth = endless.growing.as_ref().map(|name| {
        tr!(
            lang,
            "The variable \"{name}\" grows without bound, and that never ends the loop.",
            "A variável \"{name}\" cresce sem limite, e isso nunca encerra o laço."
        )
    });
    let recursion = endless.recursing.as_ref().map(|name| {
        tr!(
            lang,
            "The procedure \"{name}\" keeps calling itself, and never returns.",
            "O procedimento \"{name}\" chama a si mesmo sem parar, e nunca retorna."
        )
    });
    match (recursion, growth) {
        (None, None) if endless.has_no_exit => {
            tr!(
                lang,
                "Whatever the robot does, there is no way out of this loop.",
                "Faça o robô o que fizer, este laço não tem saída."
            )
        }
        (None, None) => tr!(
            lang,
            "The program keeps coming back to the same situation, so nothing will ever change.",
            "O programa sempre volta à mesma situação, por isso nada vai mudar."
        ),
        (recursion, growth) => joined(recursion.into_iter().chain(growth), " "),
    }
}

fn chance(lang: Lang, Probability { low, high }: Probability) -> String {
    let percent = |probability: f64| decimal(lang, probability * 100.0, 4);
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

pub(crate) fn limit(
    lang: Lang,
    Limit {
        kind,
        value,
        can_be_raised,
    }: Limit,
) -> String {
    let amount = match kind {
        LimitKind::Steps => count(lang, value, Noun::Step),
        LimitKind::States => count(lang, value, Noun::State),
        LimitKind::Depth => tr!(lang, "{} open calls", "{} chamadas abertas", grouped(lang, value)),
        LimitKind::Room(bound) => agents::room(lang, bound, value),
    };
    if !can_be_raised {
        return tr!(
            lang,
            "A number may grow too large here, and it is not known whether that comes soon enough to be an error.",
            "Um número pode ficar grande demais aqui, e não se sabe se isso acontece cedo o bastante para ser um erro."
        );
    }
    let flag = kind.flag();
    tr!(
        lang,
        "This takes more than the limit of {amount}. The option {flag} raises it.",
        "Isto passa do limite de {amount}. A opção {flag} aumenta o limite."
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
