//! Words for what an answer assumes, and for the limit that left it open.

use super::agents;
use crate::engine::{Assumption, Assumptions, Limit, LimitKind};
use crate::report::Fact;
use crate::text::words::{Noun, count, grouped};
use crate::text::{Lang, tr};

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
