use super::{Answer, Bounds, Script, Unanswered, with_model};
use crate::testing::{corpus, source};

fn answers(model: &str) -> Result<Vec<Answer>, Unanswered> {
    with_model(
        &Script::of(source("test.csp", model)),
        Bounds {
            states: 100_000,
            steps: 50_000_000,
        },
        |checker| checker.answers(),
    )
}

fn verdicts(model: &str) -> Vec<bool> {
    answers(model).unwrap().iter().map(|answer| answer.holds).collect()
}

fn is_true(expression: &str) -> bool {
    verdicts(&format!(
        "channel no\nassert STOP [T= if {expression} then STOP else no -> STOP"
    ))[0]
}

#[test]
fn it_gives_the_verdicts_written_in_the_example() {
    let Some(example) = corpus::shared("design/example.csp") else {
        return;
    };
    assert_eq!(
        verdicts(&std::fs::read_to_string(example).unwrap()),
        [false, true, false]
    );
}

#[test]
fn division_rounds_down_and_a_remainder_takes_the_divisors_sign() {
    for fact in [
        "(-7) / 2 == (-4)",
        "7 / (-2) == (-4)",
        "(-7) / (-2) == 3",
        "(-7) % 2 == 1",
        "7 % (-2) == (-1)",
        "-7 / 2 == (-3)",
    ] {
        assert!(is_true(fact), "{fact}");
    }
    assert!(!is_true("(-7) / 2 == (-3)"));
}

#[test]
fn a_pattern_takes_the_field_of_a_constructor() {
    let model =
        |rest: &str| format!("datatype T = A.{{0..3}} | B.{{0..3}} | C.Bool.Bool\nchannel c : {{0..9}}\n{rest}");
    let matching = "f(A.0) = 7\nf(A.x) = x\nf(_) = 9\n\
                    assert c.7 -> c.2 -> c.9 -> STOP [FD= c.f(A.0) -> c.f(A.2) -> c.f(B.2) -> STOP";
    assert_eq!(verdicts(&model(matching)), [true]);
    for refused in ["f(C.x) = 1", "f(x.y) = 1", "f(A.x) = not x", "f(A.x, x) = 1"] {
        assert!(
            matches!(answers(&model(refused)), Err(Unanswered::Refused(_))),
            "{refused}"
        );
    }
}

#[test]
fn an_error_that_is_not_used_is_not_raised() {
    assert!(is_true("let bad = 1 / 0\n (x, y) = head(<>) within true"));
    assert!(is_true("(\\ bad @ true)(mapLookup(emptyMap, 1))"));
    assert!(is_true("true or 1 / 0 == 1"));
}

#[test]
fn refinement_follows_the_semantics() {
    let model = "channel a, b\n\
        LOOP = a -> LOOP\n\
        EITHER = (a -> STOP) |~| (b -> STOP)\n";
    for (assertion, holds) in [
        ("EITHER [T= a -> STOP", true),
        ("a -> STOP [T= EITHER", false),
        ("EITHER [FD= a -> STOP", true),
        ("a -> STOP [T= STOP", true),
        ("a -> STOP [FD= STOP", false),
        ("SKIP [FD= (a -> SKIP) \\ {a}", true),
        ("SKIP [FD= (a -> STOP) \\ {a}", false),
        ("STOP [T= LOOP \\ {a}", true),
        ("STOP [FD= LOOP \\ {a}", false),
        ("LOOP \\ {a} [FD= b -> STOP", true),
        ("STOP [T= SKIP \\ Events", false),
        ("STOP [T= SKIP ; STOP", true),
        ("not STOP [T= LOOP", true),
        ("LOOP :[divergence free]", true),
        ("(b -> LOOP) \\ {a} :[divergence free]", false),
    ] {
        assert_eq!(verdicts(&format!("{model}assert {assertion}")), [holds], "{assertion}");
    }
}

#[test]
fn a_counterexample_names_hidden_events_and_its_loop() {
    let answer = answers("channel a\nchannel b : {0..1}\nL = b.0 -> b.1 -> L\nassert SKIP [FD= (a -> L) \\ Events")
        .unwrap()
        .remove(0);
    let run = answer.counterexample.unwrap();
    assert_eq!(
        (run.events, run.loop_start),
        (["a", "b.0", "b.1"].map(str::to_owned).to_vec(), Some(1))
    );
}

#[test]
fn what_fdr_refuses_or_the_subset_lacks_is_refused_by_name() {
    for (definition, code, words) in [
        ("P = P", "csp-unguarded", "unguarded"),
        ("P = Q(1)\nQ(n) = Q(n)", "csp-unguarded", "unguarded"),
        ("P = (c.0 -> P) ; STOP", "csp-nested-recursion", "\"P\""),
        ("P = (c.0 -> P) \\ {c.0}", "csp-nested-recursion", "\"P\""),
        ("P = c.2 -> STOP", "csp-outside-set", "c.2"),
        ("P = c.(2147483647 + 1) -> STOP", "csp-overflow", "range"),
        ("P = c.((-2147483647) - 1) -> STOP", "csp-overflow", "range"),
        ("P = c.mapLookup((| 0 => 1 |), 1) -> STOP", "csp-missing-key", "key"),
        ("P = c.(1 / 0) -> STOP", "csp-division", "zero"),
        ("P = c.head(<>) -> STOP", "csp-empty", "head"),
        ("P = c -> STOP", "csp-type", "type"),
        ("P = |~| x : {} @ STOP", "csp-empty", "choice"),
        ("P = STOP /\\ STOP", "csp-unsupported", "/\\"),
        ("P = STOP [ {} || {} ] STOP", "csp-unsupported", "["),
        ("P = P [] STOP", "csp-unguarded", "unguarded"),
        ("P = c.0 -> P [[c.0 <- c.1]]", "csp-nested-recursion", "\"P\""),
        ("P = let x = x within STOP", "csp-unsupported", "recursive let"),
        ("P = STOP\nf(c) = 1", "csp-unsupported", "pattern c"),
        ("P = STOP\nassert P [T= P :[tau priority]: {}", "csp-unsupported", "tau"),
        ("P = STOP\ninclude \"x\"", "csp-unsupported", "include"),
        ("P = WAIT(1)", "csp-undefined", "WAIT"),
        ("P = STOP\nP = SKIP", "csp-defined-twice", "\"P\""),
    ] {
        let Err(Unanswered::Refused(error)) =
            answers(&format!("channel c : {{0..1}}\n{definition}\nassert SKIP [FD= P"))
        else {
            panic!("{definition} was not refused");
        };
        assert!(
            error.code() == code && error.to_string().contains(words) && error.position().is_some(),
            "{definition}: {error}"
        );
    }
}

#[test]
fn an_infinite_model_reaches_the_limit() {
    assert!(matches!(
        answers("channel a\nP(n) = a -> P(n + 1)\nassert STOP [T= P(0) \\ {a}"),
        Err(Unanswered::TooManyStates)
    ));
}

#[test]
fn each_operator_and_property_follows_the_semantics() {
    let model = "channel a, b\nchannel c, d : {0..2}\nnametype Place = {0..1}.{(-1)..0}\nchannel at : Place\n\
        datatype Colour = Red | Grey.{0..1}\nchannel paint : Colour\nchannel pair : ({0, 1}, Bool)\n\
        BOTH = a -> STOP [] b -> STOP\nEITHER = a -> STOP |~| b -> STOP\nLOOP = a -> LOOP\n\
        ONLY(Red) = a -> STOP\nONLY(_) = b -> STOP\n";
    for (assertion, holds) in [
        ("EITHER [F= BOTH", true),
        ("BOTH [F= EITHER", false),
        ("BOTH [T= EITHER", true),
        ("STOP [F= DIV", true),
        ("STOP [FD= DIV", false),
        ("(EITHER [] c.0 -> STOP) :[has trace]: <c.0>", true),
        ("c?x -> STOP [FD= [] x : {0..2} @ c!x -> STOP", true),
        ("c?x -> STOP [FD= [] x : {0..2}, x > 0 @ c!x -> STOP", false),
        ("STOP [FD= [] x : {} @ a -> STOP", true),
        ("c?x:{1} -> d!x + 1 -> STOP [FD= c.1 -> d.2 -> STOP", true),
        ("c?1 -> STOP [FD= c.1 -> STOP", true),
        ("at?x!(-x) -> STOP [FD= at.0.0 -> STOP [] at.1.(-1) -> STOP", true),
        ("at?x?y -> STOP [FD= at?_ -> STOP", true),
        ("at?p -> at!p -> STOP [FD= at?x.y -> at.x.y -> STOP", true),
        ("at?p:Place -> STOP [FD= [] e : {| at |} @ e -> STOP", true),
        ("paint.Grey?n -> STOP [FD= [] e : {| paint.Grey |} @ e -> STOP", true),
        ("paint?x -> ONLY(x) :[has trace]: <paint.Grey.1, b>", true),
        ("paint?x -> ONLY(x) :[has trace [T]]: <paint.Red, b>", false),
        ("pair?(n, true) -> STOP [T= pair.(1, true) -> STOP", true),
        ("pair?(n, true) -> STOP [T= pair.(1, false) -> STOP", false),
        ("a -> STOP [FD= true & a -> STOP [] false & b -> STOP", true),
        ("at.0?y -> STOP [FD= [] e : {| at.x | x <- {0} |} @ e -> STOP", true),
        ("RUN({a}) [FD= LOOP", true),
        ("RUN({a}) [F= CHAOS({a})", false),
        ("CHAOS({a, b}) [FD= EITHER", true),
        ("CHAOS({a}) [T= EITHER", false),
        ("b -> STOP [FD= (a -> b -> a -> STOP) |\\ {b}", true),
        ("BOTH [FD= (a -> STOP) [[a <- a, a <- b]]", true),
        ("d?x -> STOP [FD= (c?x -> STOP) [[c <- d]]", true),
        ("a -> STOP [FD= (c?x -> STOP) [[c.x <- a | x <- {0..2}]]", true),
        ("a -> b -> SKIP [FD= (a -> SKIP) [| {a} |] (a -> b -> SKIP)", true),
        ("(a -> STOP ||| b -> STOP) :[has trace]: <b, a>", true),
        ("LOOP :[deadlock free]", true),
        ("BOTH :[deadlock free [F]]", false),
        ("DIV :[deadlock free [F]]", true),
        ("DIV :[deadlock free [FD]]", false),
        ("BOTH :[deterministic]", true),
        ("EITHER :[deterministic]", false),
        ("(a -> STOP [] a -> b -> STOP) :[deterministic [F]]", false),
        ("DIV :[deterministic [F]]", true),
        ("DIV :[deterministic]", false),
        ("EITHER :[has trace [T]]: <a>", true),
        ("EITHER :[has trace [F]]: <a>", false),
        ("not BOTH :[has trace]: <a, a>", true),
    ] {
        assert_eq!(verdicts(&format!("{model}assert {assertion}")), [holds], "{assertion}");
    }
}

#[test]
fn the_other_functions_give_their_values() {
    for fact in [
        "#<1, 2> == 2 and length(<>) == 0",
        "elem(2, <1, 2>) and not elem(3, <1>)",
        "set(<2, 1, 2>) == {1, 2} and Union({{1}, {2}}) == {1, 2} and concat(<<1>, <2>>) == <1, 2>",
        "{1} < {1, 2} and {1} >= {1} and not {1} < {1} and <1> <= <1, 2> and not (<2> <= <1, 2>)",
        "(let same = \\ x @ x within same(1) == 1 and same(True))",
    ] {
        assert!(is_true(fact), "{fact}");
    }
}

/// FDR's front end, libcspm, refuses each of these.
#[test]
fn ill_formed_and_ill_typed_models_are_refused() {
    for (text, code) in [
        ("t_passes'3 = 1", "csp-syntax"),
        ("x = 1 y = 2", "csp-syntax"),
        ("x = 1\n  - 2", "csp-syntax"),
        ("x = 1 >\n  y", "csp-syntax"),
        ("x = 1 < 2 == true", "csp-syntax"),
        ("x = {-1..1}", "csp-syntax"),
        ("x = 3<-1", "csp-syntax"),
        ("x = <2 > 1>", "csp-syntax"),
        ("x = (|1 => 2|)", "csp-syntax"),
        ("x = let within 1", "csp-syntax"),
        ("x = let y = 1 z = 2 within y", "csp-syntax"),
        ("{- {- -} x = 1", "csp-syntax"),
        ("then = 1", "csp-syntax"),
        ("é = 1", "csp-syntax"),
        ("f :: Int -> Int\nf(x) = x", "csp-syntax"),
        ("assert STOP :[deadlocked]", "csp-syntax"),
        ("x = _", "csp-undefined"),
        ("x :: Int", "csp-undefined"),
        ("x :: Integer\nx = 1", "csp-undefined"),
        ("x :: Int\nx :: Int\nx = 1", "csp-defined-twice"),
        ("f(x, x) = 1", "csp-defined-twice"),
        ("x = let y = 1\n y = 2 within y", "csp-defined-twice"),
        ("f(0) = 1\ng = 2\nf(1) = 3", "csp-defined-twice"),
        ("datatype T = A\ndatatype T = B", "csp-defined-twice"),
        ("unused = 1 + true", "csp-type"),
        ("x = if true then 1 else false", "csp-type"),
        ("x = {1, true}", "csp-type"),
        ("x = {\\ y @ y}", "csp-type"),
        ("x = true < false", "csp-type"),
        ("x = STOP == STOP", "csp-type"),
        ("datatype T = A | B\nx = A < B", "csp-type"),
        ("f(x) = f", "csp-type"),
        ("f(x) = x\ny = f(1, 2)", "csp-type"),
        ("f(g) = (g(1), g(true))", "csp-type"),
        ("f(0) = 1\nf(true) = 2", "csp-type"),
        ("x = <y | y <- {1}>", "csp-type"),
        ("x :: Bool\nx = 1", "csp-type"),
        ("f :: (a) -> a\nf(x) = x + 1", "csp-type"),
        ("f :: (a, a) -> Bool\nf(x, y) = x == y", "csp-type"),
        ("P :: (Int) -> Proc\nP(x) = x & STOP", "csp-type"),
        ("P = c.true -> STOP", "csp-type"),
        ("P = c.0.0 -> STOP", "csp-type"),
        ("P = c?x?y -> STOP", "csp-type"),
        ("P = c?x:{true} -> STOP", "csp-type"),
        ("P = STOP \\ {c}", "csp-type"),
        ("channel d\nP = STOP [[c <- d]]", "csp-type"),
        ("x = {| 1 |}", "csp-type"),
        ("channel d : 1", "csp-type"),
        ("assert 1 [T= STOP", "csp-type"),
        ("assert STOP :[has trace]: <c>", "csp-type"),
    ] {
        let Err(Unanswered::Refused(error)) = answers(&format!("channel c : {{0..1}}\n{text}")) else {
            panic!("{text} was not refused");
        };
        assert!(
            error.code() == code && error.position().is_some_and(|at| at.line > 1),
            "{text}: {error}"
        );
    }
}

#[test]
fn a_type_that_doubles_with_each_definition_is_refused() {
    let doubling: String = (1..40).map(|n| format!("f{n}(x) = f{0}(f{0}(x))\n", n - 1)).collect();
    let result = answers(&format!("f0(x) = (x, x)\n{doubling}"));
    assert!(matches!(result, Err(Unanswered::Refused(error)) if error.code() == "too-deep"));
}
