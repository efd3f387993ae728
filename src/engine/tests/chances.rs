//! Counters and recursions whose fate is a matter of chances, against plain arithmetic on the program's own numbers.

use proptest::prelude::*;

use crate::engine::{Effort, Limits, Method, Outcome, Task, Termination, Verdict};
use crate::testing::{robo, seeded, world};

/// Conditions, each with the chance that it holds.
const TOSSES: [(&str, f64); 3] = [
    ("flipCoin", 0.5),
    ("flipCoin and flipCoin", 0.25),
    ("flipCoin or flipCoin", 0.75),
];

fn check(program: &str) -> Verdict {
    let task = Task {
        program: &robo(program),
        world: &world("map:\nAAAA\nA@ A\nAAAA"),
        goal: None,
    };
    task.check_natively(Limits::default(), Effort::Usual)
}

/// `drift` is above 0 just when it may never end, and `chance` is that of ending.
fn assert_decided(verdict: &Verdict, method: Method, drift: f64, chance: f64) {
    assert_eq!(verdict.method, Some(method));
    if drift > 0.0 {
        let found = verdict.probability.unwrap();
        assert_eq!(
            (verdict.outcome, verdict.terminates()),
            (Outcome::Fail, Termination::Sometimes)
        );
        assert!(
            found.low - 1e-9 <= chance && chance <= found.high + 1e-9,
            "{found:?} and {chance}"
        );
        assert!(found.high - found.low < 1e-4, "{found:?}");
    } else {
        assert_eq!(
            (verdict.outcome, verdict.terminates()),
            (Outcome::Pass, Termination::AlmostSurely)
        );
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_counter_comes_back_just_when_it_does_not_rise_on_average(
        (condition, rises) in prop::sample::select(&TOSSES[..]),
        (up, down, start) in (1..4_usize, 1..4_usize, 1..5_usize),
        is_mirrored in any::<bool>(),
        action in prop::sample::select(&["", "right", "forward left"][..]),
    ) {
        let [sign, test, away, back] = if is_mirrored { ["-", "<", "-", "+"] } else { ["", ">", "+", "-"] };
        let verdict = check(&format!(
            "n = {sign}{start} repeatWhile(n {test} 0) {{ if ({condition}) {{ n = n {away} {up} {action} }} else {{ n = n {back} {down} }} }}"
        ));
        let mut ending = [0.0; 400];
        ending[0] = 1.0;
        for _ in 0..3000 {
            for n in 1..390 {
                ending[n] = rises * ending[n + up] + (1.0 - rises) * ending[n.saturating_sub(down)];
            }
        }
        assert_decided(&verdict, Method::CounterWalk, rises * up as f64 - (1.0 - rises) * down as f64, ending[start]);
    }

    #[test]
    fn a_recursion_returns_just_when_it_does_not_multiply_on_average(
        (condition, branches) in prop::sample::select(&TOSSES[..]),
        calls in 1..5,
        helper in prop::sample::select(&["p", "p show(1)", "right p left"][..]),
    ) {
        let body = "q ".repeat(calls as usize);
        let verdict = check(&format!("procedure p {{ if ({condition}) {{ {body} show(0) }} }} procedure q {{ {helper} }} p"));
        let mut ending = 0.0_f64;
        for _ in 0..10_000 {
            ending = 1.0 - branches + branches * ending.powi(calls);
        }
        let mean = branches * f64::from(calls);
        // Where it is just level, only a recursion of one procedure is proved to stop.
        if mean != 1.0 || verdict.outcome != Outcome::Unknown {
            assert_decided(&verdict, Method::Summaries, mean - 1.0, ending);
        }
    }
}

#[test]
fn a_recursion_that_is_just_level_stops() {
    assert_decided(
        &check("procedure p { if (flipCoin) { p p left } } p"),
        Method::Summaries,
        0.0,
        1.0,
    );
}

#[test]
fn a_gamblers_ruin_is_solved_to_nine_digits() {
    for (start, top) in [(300, 1000), (1, 7), (1999, 2000)] {
        let walk = "if (flipCoin) { n = n + 1 } else { n = n - 1 }";
        let verdict = check(&format!(
            "n = {start} repeatWhile(n < {top}) {{ {walk} if (n == 0) {{ repeat {{ left }} }} }}"
        ));
        let (found, exact) = (verdict.probability.unwrap(), f64::from(start) / f64::from(top));
        assert!(
            found.low <= exact && exact <= found.high && found.high - found.low < 1e-9,
            "{found:?}"
        );
    }
}

#[test]
fn a_chance_of_failing_that_is_lost_in_rounding_is_not_said_to_be_none() {
    let verdict = check("repeat(70) { if (flipCoin) { end } } repeat { left }");
    let found = verdict.probability.unwrap();
    assert_eq!(verdict.outcome, Outcome::Fail);
    assert!(0.999_999 < found.low && found.low < 1.0, "{found:?}");
}
