//! The assertions of a model, and the comments that say how to read a verdict off them.

use super::notation::paragraph;
use crate::goal::Goal;
use crate::ir::Code;
use crate::scale::scale;
use crate::text::Lang;
use crate::text::words::list;

/// In the order that a model asks them. Engines match results by position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    AlwaysEnds,
    CanEnd,
    NoError,
    MeetsGoal,
    NeverStuck,
    CanStop,
    KeepsGoal,
    ReactionsEnd,
    WithinBounds,
}

/// What two programs are compared on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparing {
    Outcomes,
    Moves,
}

impl Question {
    pub(super) fn all_for(goal: Option<&Goal>, code: &Code) -> Vec<Self> {
        let mut all = vec![Self::AlwaysEnds, Self::CanEnd, Self::NoError];
        if goal.is_some() {
            all.push(Self::MeetsGoal);
        }
        all.extend([Self::NeverStuck, Self::CanStop]);
        if code.agents.is_some() {
            all.push(Self::WithinBounds);
        }
        if goal.is_some_and(|goal| goal.allows_endless) {
            all.push(Self::KeepsGoal);
        }
        all
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::AlwaysEnds => "Every run ends: a loop is a divergence, and an error is a deadlock.",
            Self::CanEnd => "Some run ends.",
            Self::NoError => "No run stops with an error.",
            Self::MeetsGoal => "Every end meets the goal.",
            Self::NeverStuck => "No deadlock, where an end is none: no run is stuck on an error.",
            Self::CanStop => "A deadlock, where an end is one too: some run stops, at its end or on an error.",
            Self::ReactionsEnd => {
                "Every reaction ends: between two inputs there is no divergence, however the coins fall."
            }
            Self::WithinBounds => "No run passes a bound.",
            Self::KeepsGoal => "Every endless run comes to meet the goal for good: none does unmet again and again.",
        }
    }

    fn assertion(self) -> &'static str {
        match self {
            Self::AlwaysEnds => r"SKIP [FD= PROGRAM \ Events",
            Self::CanEnd => r"not STOP [T= (PROGRAM ; done -> STOP) \ diff(Events, {done})",
            Self::NoError => r"STOP [T= (PROGRAM ; STOP) \ diff(Events, {| err |})",
            Self::MeetsGoal => r"STOP [T= (PROGRAM ; STOP) \ diff(Events, {goal.false})",
            Self::NeverStuck => "(PROGRAM ; RUN({done})) :[deadlock free [F]]",
            Self::CanStop => "not (PROGRAM ; STOP) :[deadlock free [F]]",
            Self::ReactionsEnd => r"PROGRAM \ diff(Events, INPUTS) :[divergence free]",
            Self::WithinBounds => r"STOP [T= (PROGRAM ; STOP) \ diff(Events, {| beyond |})",
            Self::KeepsGoal => r"not (PROGRAM ; STOP) \ diff(Events, {unmet}) [T= RUN({unmet})",
        }
    }
}

pub(super) fn about_one(asked: &[Question], code: &Code) -> String {
    numbered(asked) + &paragraph(&(reading(asked, code.tosses()) + &late_overflow(&[code])))
}

pub(super) const OF_A_CONTROLLER: [Question; 2] = [Question::NoError, Question::ReactionsEnd];

pub(super) fn about_a_controller() -> String {
    numbered(&OF_A_CONTROLLER)
        + &paragraph("The controller passes if both hold, and fails if not. Going deaf is the error err.Deaf.")
}

fn numbered(asked: &[Question]) -> String {
    let mut text = String::new();
    for (question, number) in asked.iter().zip(1..) {
        text += &format!("-- {number}. {}\nassert {}\n", question.meaning(), question.assertion());
    }
    text + "\n"
}

fn reading(asked: &[Question], tosses: bool) -> String {
    use Question::{AlwaysEnds, CanEnd, KeepsGoal, MeetsGoal, NoError, WithinBounds};
    let numbers = |wanted: &[Question]| {
        list(
            Lang::En,
            asked
                .iter()
                .zip(1..)
                .filter(|(it, _)| wanted.contains(it))
                .map(|(_, number)| number),
        )
    };
    let (of_loops, necessary): (_, &[_]) = if asked.contains(&KeepsGoal) {
        (KeepsGoal, &[NoError, MeetsGoal])
    } else {
        (AlwaysEnds, &[CanEnd, NoError, MeetsGoal])
    };
    let all = numbers(&[necessary, &[of_loops]].concat());
    if asked.contains(&WithinBounds) {
        return format!(
            "If {} fails, the rest speak only of the runs within the bounds. Otherwise the system passes if {all} hold, and \
             fails if any of {} does not. If of those only {} fails, the verdict is beyond these assertions: they cannot tell \
             a loop that only an unfair schedule keeps up, which passes, from a fair one. robo2csp check can.",
            numbers(&[WithinBounds]),
            numbers(necessary),
            numbers(&[of_loops])
        );
    }
    if !tosses {
        return format!("The program passes if {all} hold, and fails if not.");
    }
    format!(
        "The program passes if {all} hold, and fails if any of {} does not. If of those only {} fails, the verdict is \
         beyond these assertions: they cannot tell a loop that bad luck with the coin keeps up, which passes, from one \
         with no way out. robo2csp check can.",
        numbers(necessary),
        numbers(&[of_loops])
    )
}

fn late_overflow(codes: &[&Code]) -> String {
    if !codes
        .iter()
        .any(|code| code.does_arithmetic() && !code.has_only_counted_loops())
    {
        return String::new();
    }
    let passes = scale().excusing_passes;
    format!(" Here any overflow is an error. robo2csp may excuse one that takes over {passes} passes of a loop.")
}

pub(super) fn about_two(comparing: Comparing, codes: [&Code; 2]) -> String {
    let [a, b] = ["A", "B"].map(|name| format!(r"{name}_PROGRAM \ diff(Events, SHOWN)"));
    let shown = if comparing == Comparing::Outcomes {
        "OUTCOMES"
    } else {
        "MOVES"
    };
    let mut text = format!(
        "SHOWN = union({shown}, MAP_EVENTS)\n\n\
         -- 1, 2. A can do all that B can, and B all that A can.\nassert {a} [T= {b}\nassert {b} [T= {a}\n"
    );
    if comparing == Comparing::Outcomes {
        text += &format!(
            "-- 3, 4. Every run of A stops, and every run of B.\n\
             assert A_PROGRAM \\ Events :[divergence free]\nassert B_PROGRAM \\ Events :[divergence free]\n\
             -- 5, 6. As 1 and 2, and each has an endless run on every map where the other has.\n\
             assert {a} [FD= {b}\nassert {b} [FD= {a}\n"
        );
    }
    let unsure = match codes.map(Code::tosses) {
        [false, false] => None,
        [true, false] => Some("3"),
        [false, true] => Some("4"),
        [true, true] => Some("3 or 4"),
    };
    let reading = match (comparing, unsure) {
        (Comparing::Moves, _) => "The programs are the same if both hold, and differ if not.".to_owned(),
        (Comparing::Outcomes, None) => "The programs are the same if 1, 2, 5 and 6 hold, and differ if not.".to_owned(),
        (Comparing::Outcomes, Some(unsure)) => format!(
            "The programs differ if 1 or 2 fails. Otherwise, if {unsure} fails, the verdict is beyond these assertions: \
             they cannot tell a loop that bad luck with the coin keeps up, which does not count, from one with no way \
             out. robo2csp equiv can. Otherwise they are the same if 5 and 6 hold, and differ if not."
        ),
    };
    text + "\n" + &paragraph(&(reading + &late_overflow(&codes)))
}
