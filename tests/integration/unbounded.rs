//! Programs with unboundedly many states.

use serde_json::json;

use crate::support::{Folder, ROOM, result};

#[test]
fn growth_is_proved_endless_and_named() {
    for (program, variable, call) in [
        ("i = 0 repeat { i = i + 1 }", Some("i"), None),
        ("i = 0 repeatWhile(i < 10) { i = i - 1 }", Some("i"), None),
        ("n = 1 repeatWhile(n ~= 0) { n = n + 2 }", Some("n"), None),
        (
            "n = 1 repeatWhile(not frontIsWhite) { forward(n) right n = n + 1 }",
            Some("n"),
            None,
        ),
        (
            "i = 0 j = 5 repeatWhile(i < j) { i = i + 1 j = j + 2 }",
            Some("i"),
            None,
        ),
        (
            "n = 0 repeatWhile(not frontIsBeacon) { right(n) n = n + 1 }",
            Some("n"),
            None,
        ),
        (
            "i = 0 repeatWhile(i < 10) { if (flipCoin) { i = i - 1 } else { forward } }",
            Some("i"),
            None,
        ),
        (
            "n = 1 repeatWhile(not frontIsWhite) { forward(n - 3) if (flipCoin) { right } n = n + 1 }",
            Some("n"),
            None,
        ),
        ("repeat { repeat(3000) { n = n + 1 } }", Some("n"), None),
        ("repeat { n = n + 1000 left }", Some("n"), None),
        (
            "procedure p(n) { if (frontIsBeacon) { return } if (flipCoin) { left } p(n + 1) right } p(0)",
            Some("n"),
            Some("p"),
        ),
        ("procedure p { forward p } p", None, Some("p")),
        ("procedure p { if (not frontIsBeacon) { p right } } p", None, Some("p")),
        (
            "procedure p(n) { if (n > 0) { p(n + 1) forward(n) } } p(1)",
            Some("n"),
            Some("p"),
        ),
        ("procedure p { if (flipCoin) { left } p right } p", None, Some("p")),
    ] {
        let result = result("a.irobo", program, ROOM);
        let found = json!([
            result["terminates"],
            result["error"],
            result["witness"]["growing_variable"],
            result["witness"]["endless_call"]
        ]);
        assert_eq!(found, json!(["never", null, variable, call]), "{program}");
    }
}

#[test]
fn each_verdict_needs_its_own_proof() {
    let large_room = format!("map:\n@{}", format!("{}\n", " ".repeat(12)).repeat(12));
    for (program, map, terminates) in [
        ("n = 0 repeat { n = n + 1 repeat(n) { forward right } }", ROOM, "never"),
        ("x = 1 repeat { x = x * 2 }", ROOM, "never"),
        (
            "repeat { if (frontIsWhite) { paintBlack } else { paintWhite } if (flipCoin) { forward } else { right } }",
            &large_room,
            "never",
        ),
        (
            "n = 0 repeatWhile(not frontIsBeacon) { n = n + 1 if (flipCoin) { forward } else { right } } show(n)",
            ROOM,
            "almost-surely",
        ),
        (
            "procedure seek { if (frontIsBeacon) { return } if (flipCoin) { forward } else { left } seek } seek",
            ROOM,
            "almost-surely",
        ),
        (
            "if (flipCoin) { i = 0 repeatWhile(i >= 0) { i = i + 1 } }",
            ROOM,
            "sometimes",
        ),
        ("x = 1 repeatWhile(flipCoin) { x = x * 2 }", ROOM, "sometimes"),
        ("i = 0 repeatWhile(i < 5000000) { i = i + 1 right }", ROOM, "always"),
        (
            "i = 0 s = 0 repeatWhile(i < 3000000) { i = i + 1 s = i * 7 / 3 - s / 2 }",
            ROOM,
            "always",
        ),
        ("repeat(2147483647) { forward left }", ROOM, "always"),
        (
            "procedure down(n) { if (n > 0) { down(n - 1) right } } down(1000000)",
            ROOM,
            "always",
        ),
    ] {
        assert_eq!(result("a.irobo", program, map)["terminates"], terminates, "{program}");
    }
}

#[test]
fn a_counter_that_is_left_out_may_not_hide_an_overflow() {
    let counting = "j = 0 i = 0 repeatWhile(j < 2000000000) { j = j + 1 i = i + 2 }";
    assert_eq!(result("a.irobo", counting, ROOM)["error"]["kind"], "overflow");
    assert_ne!(
        result("a.irobo", &format!("flipCoin {counting}"), ROOM)["verdict"],
        "pass"
    );
}

#[test]
fn branching_recursion_is_not_called_almost_sure() {
    let output = Folder::new()
        .with("a.irobo", "procedure p { if (flipCoin) { p p p } } p")
        .run("check a.irobo --format json --max-states 300000");
    let result = &output.json()["results"][0];
    assert_eq!(
        (output.status, &result["terminates"], &result["limit"]["flag"]),
        (1, &json!("sometimes"), &json!(null))
    );
    let [low, high] = ["low", "high"].map(|end| result["probability"][end].as_f64().unwrap());
    assert!(0.618_033 < low && high < 0.618_034, "{low} to {high}");
}

#[test]
fn each_limit_is_named_with_its_flag() {
    for (program, flag) in [
        (
            "x = 3 repeatWhile(x ~= 0) { x = 2 * x - x / 2 * 3 + 2 * frontIsClear - 1 }",
            "--max-steps 20",
        ),
        (
            "procedure p(n) { if (n < 5000) { p(n + 1) left } } p(0)",
            "--max-calls 100",
        ),
    ] {
        let output = Folder::new()
            .with("a.irobo", program)
            .run(&format!("check a.irobo {flag}"));
        assert!(
            output.status == 3
                && output.stdout.starts_with("UNKNOWN")
                && output.stdout.contains(flag.split(' ').next().unwrap()),
            "{output:?}"
        );
    }
}

#[test]
fn the_model_is_kept_finite_too() {
    for (program, terminates) in [
        ("i = 0 repeatWhile(i < 10) { i = i - 1 }", "never"),
        ("n = 1 repeat { forward(n) right n = n + 1 }", "never"),
        ("procedure p(n) { forward p(n + 1) right } p(0)", "never"),
        (
            "n = 0 repeatWhile(not frontIsBeacon) { n = n + 1 if (flipCoin) { forward } else { right } }",
            "almost-surely",
        ),
    ] {
        let report = Folder::new()
            .with("a.irobo", program)
            .with("a.map", ROOM)
            .run("check a.irobo --map a.map --engine csp --format json --max-states 50000")
            .json();
        assert_eq!(report["results"][0]["terminates"], terminates, "{program}");
    }
}

#[test]
fn the_probability_of_passing_is_given() {
    let ruin =
        "n = 1 repeatWhile(n > 0 and n < 3) { if (flipCoin) { n = n + 1 } else { n = n - 1 } } repeatWhile(n == 0) { }";
    let probability = &result("a.irobo", ruin, ROOM)["probability"];
    assert!(
        ["low", "high"]
            .iter()
            .all(|end| (probability[end].as_f64().unwrap() - 1.0 / 3.0).abs() < 1e-6),
        "{probability}"
    );
}

#[test]
fn a_recursion_that_tosses_and_never_returns_replays_as_endless() {
    let program = "procedure f { if (frontIsClear) { if (flipCoin) { f } else { f } show(1) } } f";
    let folder = Folder::new().with("a.irobo", program).with("a.map", ROOM);
    assert_eq!(
        folder
            .run("run a.irobo --map a.map --coins 0 --max-states 50000")
            .status,
        1
    );
}
