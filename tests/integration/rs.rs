//! RS controllers, with no map and on one.

use serde_json::{Value, json};

use crate::support::{Folder, Output, ROOM, check, command_in, example, result, table};

fn module(parts: &str) -> Folder {
    Folder::new().with(
        "p.rsl",
        format!("module m: [input: [a, b(X: -1..2)], output: [o(X)],\n{parts}]."),
    )
}

fn in_examples(arguments: &str) -> String {
    format!(
        "$ {arguments}\n{}\n",
        Output::of(&mut command_in(&example("rs"), arguments)).transcript()
    )
}

#[test]
fn the_examples_are_checked_run_and_listed() {
    let commands = [
        "check lift.rsl --engine all --assert shuts-before-it-arrives.csp",
        "run lift.rsl --inputs call(1),call(2),tick,tick",
        "automaton lift.rsl",
        "automaton turnstile.rsl --format dot",
        "automaton turnstile.rsl --format json",
        "check turnstile.rsl --engine all",
        "check turnstile.rsl --lang pt",
        "check turnstile.rsl --format json",
        "check cruise.rsl --map room.map --engine all",
        "check cruise.rsl --map rooms.map",
        "translate turnstile.rsl",
    ];
    insta::assert_snapshot!(commands.map(in_examples).concat());
}

#[test]
fn each_fault_is_caught_with_its_shortest_inputs() {
    let gate = "signal: [p, t], var: [n], a ===> [up(p)]";
    for (rules, expected) in [
        (
            "signal: [p], initially: [up(p)], b(X)#[p] ===> case [X > -1 ---> [up(p)]]".to_owned(),
            json!(["deaf", "deaf", ["b(-1)"]]),
        ),
        (
            format!("{gate}, b(X)#[p] ===> case [X = 2 ---> [up(t)]], [t] ===> [n := n + 1, up(t)]"),
            json!(["endless-reaction", null, ["a", "b(2)"]]),
        ),
        (
            format!("{gate}, b(X) ===> [n := X / 2], b(X)#[p] ===> [n := 0]"),
            json!(["error", "clash", ["a", "b(2)"]]),
        ),
        (
            "b(X) ===> [emit(o(1 / X))]".to_owned(),
            json!(["error", "division-by-zero", ["b(0)"]]),
        ),
        (
            "var: [n], a ===> [n := n + 1000000000]".to_owned(),
            json!(["error", "overflow", ["a", "a", "a"]]),
        ),
        // Luck may end it, but a reaction must end whatever is drawn.
        (
            "t_signal: [t(N)], a ===> [up(t(1))], [t(N)] ===> case [N < 50 ---> [random(M), up(t(M))]]".to_owned(),
            json!(["endless-reaction", null, ["a"]]),
        ),
    ] {
        let report = module(&rules).run("check p.rsl --engine all --format json").json();
        let found = report["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| json!([it["fault"], it["error"]["kind"], it["witness"]["inputs"]]));
        assert_eq!(
            found.collect::<Value>(),
            json!([expected, expected]),
            "{rules}: {report}"
        );
    }
}

#[test]
fn a_runaway_counter_is_excused_or_undecided_and_an_idle_rule_is_warned_of() {
    let check = |rules| module(rules).run("check p.rsl --format json --max-states 20000").json();
    let counting = check("var: [n], a ===> [n := n + 1, emit(o(n))]");
    assert_eq!(
        json!([counting["results"][0]["verdict"], counting["results"][0]["assumes"]]),
        json!(["pass", ["no-overflow"]])
    );
    assert_eq!(
        check("var: [n, k], a ===> [n := n + 1, k := n / 2]")["results"][0]["verdict"],
        "unknown"
    );
    let idle = check("signal: [p], b(X) ===> case [X > 2 ---> [up(p)]],\na#[p] ===> []");
    assert_eq!(
        json!([idle["diagnostics"][0]["code"], idle["diagnostics"][0]["line"]]),
        json!(["rule-never-fires", 3])
    );
}

#[test]
fn a_signal_keeps_its_name_in_cspm_unless_that_is_taken() {
    let program = "module m: [input: [m, slot(X), if, line], output: [left(X), get, ação],
        m ===> [emit(left(values))], slot(X) ===> [emit(get)], if ===> [emit(ação)], line ===> []].";
    let question = "assert STOP [T= PROGRAM \\ diff(Events, {left.values})\nassert RUN(diff(Events, {err.Deaf, get'})) [T= PROGRAM";
    let report = Folder::new()
        .with("p.rsl", program)
        .with("q.csp", question)
        .run("check p.rsl --assert q.csp --format json")
        .json();
    let events = |index: usize| report["assertions"][index]["counterexample"]["events"].to_string();
    assert!(
        events(0).contains("\"m\"") && events(1).contains("\"slot.0\""),
        "{report}"
    );
}

#[test]
fn mistakes_teach_in_both_languages() {
    let mut told = String::new();
    for rules in [
        "a ==> []",
        "a ===> [emit(o(1))",
        "a ===> [emit(o)]",
        "a ===> [up(o(1))]",
        "a ===> [emt(o(1))]",
        "c ===> []",
        "signals: [p]",
        "b(1) ===> []",
        "b(X) ===> [emit(o(Y))]",
        "var: [count], a ===> [count := cont + 1]",
        "var: [n], a ===> case [m > 0 ---> []]",
        "var: [n], a ===> [n := 1, n := 2]",
        "a ===> [raise(halt)]",
        "a ===> [] a ===> []",
    ] {
        for lang in ["en", "pt"] {
            let output = module(rules).run(&format!("check p.rsl --plain --lang {lang}"));
            assert_eq!(output.status, 2, "{rules}");
            told += &output.stderr;
        }
    }
    insta::assert_snapshot!(told);
}

#[test]
fn a_command_that_cannot_serve_says_so() {
    let folder = module("a ===> []").with("r.irobo", "left");
    for (arguments, words) in [
        ("automaton r.irobo", "Only a controller in RS"),
        ("run r.irobo --inputs a", "Only a controller in RS"),
        ("run p.rsl --inputs c", "The inputs are a, b."),
        ("run p.rsl --inputs b", "as in b(-1)."),
        ("check p.rsl --html a.html", "The option --map names one."),
        ("equiv p.rsl p.rsl", "a controller needs a map"),
        ("gen --language rs --out o", "no built-in grammar of RS"),
    ] {
        folder.run(arguments).assert_refused(words);
    }
}

#[test]
fn a_controller_is_graded_beside_other_programs_and_its_odds_are_told_only_when_exact() {
    let walker = |odds| {
        format!(
            "module m: [input: [tick], output: [andar(X), fim], t_signal: [t(N)], tick ===> [random(N), up(t(N)), emit(fim)],
            [t(N)] ===> case [N <= {odds} ---> [emit(andar(frente))]]]."
        )
    };
    let folder = Folder::new()
        .with("hall/a.map", "goal:\nat(2,1)\nmap:\nAAAA\nA> A\nAAAA")
        .with("class/Ana.rsl", walker(100))
        .with("class/Bia.txt", walker(25))
        .with("class/Caio.rsl", walker(30))
        .with("class/Davi.irobo", "forward");
    folder.run("grade hall class");
    assert_eq!(
        table(&folder, "grades.csv", &["student", "verdict"]),
        ["Ana|pass", "Bia|fail", "Caio|fail", "Davi|pass"]
    );
    let results = ["Bia.txt", "Caio.rsl"].map(|name| {
        folder
            .run(&format!("check class/{name} --map hall --format json"))
            .json()["results"][0]
            .take()
    });
    assert_eq!(
        results.map(|it| json!([it["terminates"], it["probability"]["low"]])),
        [json!(["always", 0.25]), json!(["always", null])]
    );
}

#[test]
fn an_assertion_is_unknown_where_an_output_can_leave_its_channel() {
    let silent = "assert STOP [T= PROGRAM \\ diff(Events, {| o |})";
    let status = |factor: i32, questions: &str| {
        let folder = module(&format!("b(X) ===> case [X = 2 ---> [emit(o(X * {factor}))]]"));
        folder.with("q.csp", questions).run("check p.rsl --assert q.csp").status
    };
    let aware = silent.replace("o |", "o, unlisted |");
    assert_eq!([status(4, silent), status(600, silent), status(600, &aware)], [1, 3, 1]);
    assert_eq!(status(600, &format!("-- unlisted\n{silent}")), 3);
}

#[test]
fn on_a_map_an_output_that_drives_nothing_may_have_two_values() {
    let program =
        "module m: [input: [tick], output: [log(X), finish], tick ===> [emit(log(1)), emit(log(2)), emit(finish)]].";
    assert_eq!(result("p.rsl", program, ROOM)["verdict"], "pass");
}

#[test]
fn a_reaction_that_only_some_draws_keep_going_says_so() {
    let told = module(
        "signal: [s, d(X)], a ===> [up(s)], [s] ===> [random(N), up(d(N))], [d(N)] ===> case [N > 50 ---> [up(s)]]",
    )
    .run("check p.rsl");
    assert!(
        told.stdout.contains("rely on luck") && !told.stdout.contains("robo2csp run"),
        "{told:?}"
    );
}

#[test]
fn a_name_that_is_probably_a_slip_is_warned_of() {
    let program =
        "module m: [input: [tick(X)], output: [move], var: [count],\ntick(X) ===> case [cuont = 0 ---> [emit(move)]]].";
    let report = check("p.rsl", program, ROOM);
    let codes: Vec<_> = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["code"].clone())
        .collect();
    assert_eq!(codes, ["wrong-fields", "wrong-fields", "constant-like-a-variable"]);
}
