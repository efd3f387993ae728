//! Words for a loop that never ends.

use super::place;
use super::quotation::quote;
use crate::engine::{Loop, Trace};
use crate::program::Program;
use crate::report::Fact;
use crate::text::words::{joined, list};
use crate::text::{Lang, Line, Source, tr};
use crate::world::Frame;

const MOST_QUOTED_LINES: usize = 12;

/// Which lines repeat in `trace`, and why.
pub(super) fn explanation(lang: Lang, frame: Frame, trace: &Trace, endless: &Loop, program: &Program) -> Vec<Fact> {
    if endless.lines.is_empty() {
        return vec![Fact::Sentence(tr!(
            lang,
            "From here it goes on for ever. It is not settled in which loop.",
            "Daqui em diante ele continua para sempre. Não está definido em qual laço."
        ))];
    }
    let source = program.source();
    let opening = if endless.lines.iter().any(|&line| source.imported(line).is_some()) {
        tr!(
            lang,
            "These lines repeat for ever.",
            "Estas linhas se repetem para sempre."
        )
    } else {
        repeated_lines(lang, endless)
    };
    let mut facts = vec![Fact::Sentence(opening)];
    facts.extend(quoted_lines(&endless.lines, source));
    facts.push(Fact::Sentence(cause(lang, endless)));

    let tells_pose = !endless.has_no_exit && trace.gap.is_none() && !program.needs_no_robot();
    if tells_pose && let Some(loop_start) = trace.loop_start {
        let robot = match trace.events.last() {
            Some(event) if loop_start < trace.events.len() => &event.robot,
            _ => &trace.robot,
        };
        facts.push(Fact::Sentence(tr!(
            lang,
            "Each round starts with the robot {}.",
            "Cada volta começa com o robô {}.",
            place::pose(lang, frame, robot)
        )));
    }
    facts
}

pub(super) fn quoted_lines(lines: &[Line], source: &Source) -> impl Iterator<Item = Fact> {
    lines.iter().take(MOST_QUOTED_LINES).map(|&line| quote(line, source))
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
