//! Programs that no plain search can decide.

use serde_json::{Value, json};

use crate::corpus::{cases, shared};
use crate::support::{Folder, Output, ROOM, command_in, result};

fn decided(case: &Value) -> Value {
    let text = |field: &str| case[field].as_str().unwrap_or_default();
    let folder = Folder::new()
        .with("a.irobo", text("program"))
        .with("b.irobo", text("second"))
        .with("a.map", text("map"));
    let mut words: Vec<_> = case["args"]
        .as_array()
        .unwrap()
        .iter()
        .map(|word| word.as_str().unwrap())
        .collect();
    words.push(if case["second"].is_null() {
        "a.irobo"
    } else {
        "a.irobo b.irobo"
    });
    if !case["map"].is_null() {
        words.push("--map a.map");
    }
    folder.run(&format!("{} --format json", words.join(" "))).json()["results"][0].take()
}

#[test]
fn the_reported_programs_get_their_right_answers() {
    let Some(cases) = cases("verdicts/undecided.jsonl") else {
        return;
    };
    let named = |name: &str| decided(cases.iter().find(|case| case["name"] == name).unwrap());
    for (name, verdict, terminates, method) in [
        ("walk-up-and-down", "pass", "almost-surely", "counter-walk"),
        ("walk-biased-up", "fail", "sometimes", "counter-walk"),
        ("recursion-walks-back", "pass", "almost-surely", "summaries"),
        ("recursion-searches", "pass", "almost-surely", "summaries"),
        ("recursion-three", "fail", "sometimes", "summaries"),
        ("show-half-the-count", "pass", "almost-surely", "slice"),
        ("heads-against-tails", "pass", "almost-surely", "slice"),
        ("count-paint", "pass", "almost-surely", "slice"),
        ("count-then-repeat", "pass", "almost-surely", "slice"),
        ("net-turns", "pass", "almost-surely", "slice"),
        ("count-parity", "pass", "almost-surely", "slice"),
        ("random-painter-5x5", "pass", "almost-surely", "adversary"),
        ("counted-random-walk", "pass", "always", "text"),
        ("count-5000-tosses", "pass", "always", "text"),
        ("fibonacci-40", "pass", "always", "run"),
        ("wall-follower-6x6", "pass", "always", "diagrams"),
        ("random-walk-every-5x5-maze", "pass", "almost-surely", "diagrams"),
    ] {
        let found = named(name);
        assert_eq!(
            json!([found["verdict"], found["terminates"], found["method"]]),
            json!([verdict, terminates, method]),
            "{name}"
        );
    }
    for (name, chance) in [
        ("walk-biased-up", 1.0 / 3.0),
        ("recursion-three", (5_f64.sqrt() - 1.0) / 2.0),
        ("gamblers-ruin-probability", 0.3),
        ("gamblers-ruin-with-flag", 0.3),
    ] {
        let found = named(name);
        let [low, high] = ["low", "high"].map(|bound| found["probability"][bound].as_f64().unwrap());
        assert!(low <= chance && chance <= high && high - low < 1e-9, "{name}: {found}");
    }
    assert_eq!(named("fibonacci-40")["final"]["said"], json!(["102334155"]));
    assert_eq!(named("wall-follower-6x6")["maps"]["passed"], "1636193228");
    assert_eq!(named("random-walk-every-5x5-maze")["maps"]["passed"], "1225194");
    assert_eq!(named("equiv-on-every-5x5-maze")["verdict"], "same");

    let sweeps = shared("cases/files/08-random-sweep").unwrap();
    for program in ["fourteen", "trail"] {
        assert_eq!(
            Output::of(&mut command_in(&sweeps, &format!("check {program}.irobo"))).status,
            0
        );
    }
}

#[test]
fn a_comparison_of_counters_is_left_to_an_adversary() {
    let search = "if (flipCoin) { forward h = h + 1 } else if (flipCoin) { right t = t + 1 } else if (h > t) { left } else { right }";
    let found = result("a.irobo", &format!("repeatWhile(not pickUp) {{ {search} }}"), ROOM);
    assert_eq!(
        json!([found["terminates"], found["method"], found["assumes"]]),
        json!(["almost-surely", "adversary", ["no-overflow"]])
    );
}

#[test]
fn a_counter_is_followed_through_remainders_jumps_and_resets() {
    let counting = "n = 1 repeatWhile(flipCoin) { n = n + 1";
    let walk = |up: &str, more: &str| {
        format!("repeatWhile(n > 0) {{ if ({up}) {{ n = n + 1 }} else {{ n = n - 1 }} {more} }}")
    };
    let rarely = ["flipCoin"; 9].join(" and ");
    for (program, verdict, terminates) in [
        (
            format!("procedure look(k) {{ if (k - k / 3 * 3 < 0) {{ right }} }} {counting} }} look(n) look(n - 1)"),
            "pass",
            "almost-surely",
        ),
        (
            format!(
                "procedure rest(k) {{ return(k - k / 1000 * 1000) }} {counting} if (flipCoin) {{ m = m + 1 }} \
                 if (m - m / 4 * 4 == 1) {{ show(1) }} }} x = rest(n) if (rest(n - 1) == 999) {{ right }}"
            ),
            "fail",
            "almost-surely",
        ),
        (
            format!(
                "if (flipCoin) {{ repeat(21474000) {{ n = n + 100 }} }} {}",
                walk("flipCoin and flipCoin", "")
            ),
            "fail",
            "sometimes",
        ),
        (
            format!(
                "n = 1 {}",
                walk("flipCoin or flipCoin", &format!("if ({rarely}) {{ n = (n > 0) }}"))
            ),
            "pass",
            "almost-surely",
        ),
        (
            "n = n + 1 n = n - 1 repeatWhile(n ~= 2) { if (flipCoin) { break } else { n = n - 1 } }".to_owned(),
            "pass",
            "almost-surely",
        ),
    ] {
        let folder = Folder::new()
            .with("a.irobo", &program)
            .with("a.map", "goal:\nfacing(north)\nmap:\n@");
        let found = folder
            .run("check a.irobo --map a.map --max-states 1000000 --format json")
            .json()["results"][0]
            .take();
        assert_eq!(
            [&found["verdict"], &found["terminates"]],
            [verdict, terminates],
            "{program}"
        );
    }
}

#[test]
fn output_is_compared_after_a_recursion_of_more_steps_than_can_be_counted() {
    let program = |shown: u8| {
        format!(
            "procedure f(k) {{ if (k < 2) {{ return(1) }} return((f(k - 1) + f(k - 2)) / 2) }} x = f(200) \
             repeat(8) {{ if (leftIsObstacle) {{ c = c + 1 }} forward }} if (c == 7) {{ show({shown}) }} if (leftIsObstacle) {{ right }}"
        )
    };
    let folder = Folder::new()
        .with("a.irobo", program(1))
        .with("b.irobo", program(2))
        .with("a.map", "map:\nAAAAAAAAAAAA\nA??????????A\nA>         A\nAAAAAAAAAAAA");
    assert_eq!(folder.run("equiv a.irobo b.irobo --map a.map").status, 1);
}

#[test]
fn what_is_proved_by_other_means_is_told_so() {
    let told = [
        "procedure p { if (flipCoin) { p p p } }\np",
        "n = 1\nrepeatWhile(n > 0) { if (flipCoin or flipCoin) { n = n + 1 } else { n = n - 1 } }",
        "repeat(2000000000) { if (flipCoin) { forward } else { right } }",
    ]
    .map(|program| {
        let folder = Folder::new()
            .with("a.irobo", program)
            .with("a.map", format!("goal:\nnot uses(right)\n{ROOM}"));
        folder.run("check a.irobo --map a.map").transcript()
    });
    insta::assert_snapshot!(told.join("\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn long_work_shows_progress_on_a_terminal() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let Ok(script) = which::which("script") else {
        return crate::corpus::skip("the script command");
    };
    let spiral = "n = 1 repeatWhile(not frontIsWhite) { repeat(n) { forward } right n = n + 1 }";
    let folder = Folder::new().with("a.irobo", spiral).with("a.map", ROOM);
    let check = format!(
        "exec '{}' check a.irobo --map a.map --max-steps 10000000000 --lang en",
        crate::support::BINARY
    );
    let mut command = Command::new(script);
    command
        .args(["-qfc", &check, "/dev/null"])
        .current_dir(folder.path(""))
        .env("TERM", "xterm");
    let mut terminal = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut shown = Vec::new();
    BufReader::new(terminal.stdout.take().unwrap())
        .read_until(b':', &mut shown)
        .unwrap();
    terminal.kill().unwrap();
    terminal.wait().unwrap();
    assert!(
        shown.ends_with(b"Running the program:"),
        "{}",
        String::from_utf8_lossy(&shown)
    );
}
