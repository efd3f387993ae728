//! The rules of ROBO and of its maps.

use serde_json::json;

use crate::corpus;
use crate::support::{Folder, Output, ROOM, check, example, result, said};

#[test]
fn fib_of_10_is_55() {
    assert_eq!(
        said(
            "a.irobo",
            &std::fs::read_to_string(example("fibonacci.irobo")).unwrap(),
            ROOM
        ),
        "55"
    );
}

#[test]
fn values_and_control() {
    for (program, output) in [
        ("show(-7 / 2) show(7 / 0) show(2 + 3 * 4 - 1) show(1--1)", "-3 0 13 2"),
        (
            "show(99999999999) show(3 and 4) show(0 | 0) show(not 5 == 0) show(3 > 2 > 1)",
            "2147483647 1 0 1 0",
        ),
        ("show(x) x = 1", "0"),
        ("x = 1 p(x) show(x) procedure p(x) { x = 5 }", "1"),
        ("x = 1 show(x + p) procedure p { x = 10 return(x) }", "11"),
        (
            "p p(2) procedure p { show(1) } procedure p(n) { show(n) } procedure p { show(9) }",
            "1 2",
        ),
        ("n = 2 repeat(n) { n = n + 1 } show(n) repeat(-1) { show(0) }", "4"),
        (
            "repeat { repeat { break } show(1) break } p show(2) procedure p { end }",
            "1",
        ),
        ("show(p) return show(1) procedure p { }", "0"),
        ("show(0 and p) procedure p { show(7) }", "7 0"),
        ("p(1, 2) procedure p(a, b) { if (a < b) { p(b, a) } show(a) }", "2 1"),
        ("y = 3 links show(Y) procedure links { show(1) }", "1 3"),
        (
            "herhaal(2) { andarFrente } VORWARTS si (niet vazioFrente) { show(1) }",
            "1",
        ),
    ] {
        assert_eq!(said("a.irobo", program, ROOM), output, "{program}");
    }
}

#[test]
fn the_robot() {
    let hall = "paint:\n(w,-,1,1) (w,.,3,1) (b,|,0,2)\nmap:\nAAAAAA\n>  * A\n\n ";
    for (program, output) in [
        (
            "show(frontIsClear) show(frontIsWhite) show(rightIsBlack) show(leftIsObstacle)",
            "2 3 2 1",
        ),
        (
            "show(forward(5)) show(frontIsBeacon) show(forward(-1)) show(right(-3)) show(west(0))",
            "2 1 1 -3 0",
        ),
        (
            "show(pickUp) forward(2) show(pickUp) show(pickUp) show(putDown) show(eatUp) show(frontIsClear)",
            "0 1 0 1 1 2",
        ),
        (
            "show(paintBlack) show(paintBlack) forward(2) show(stopPainting) left(2) show(frontIsBlack)",
            "1 0 1 2",
        ),
        ("show(backward) show(south(9))", "0 2"),
    ] {
        assert_eq!(said("a.irobo", program, hall), output, "{program}");
    }
    assert_eq!(
        said(
            "a.irobo",
            "show(frontIsClear)",
            "extra:\ntree@2,-1 disco@0,-1\nmap:\n>     "
        ),
        "2"
    );
}

#[test]
fn leaving_the_integers_is_an_error() {
    for program in [
        "x = 2147483647\nx = x + 1",
        "x = -2147483647\nx = x - 1",
        "x = 65536\nreturn(x * x)",
    ] {
        let result = result("a.irobo", program, ROOM);
        assert_eq!(
            (&result["terminates"], &result["error"]),
            (&json!("never"), &json!({ "kind": "overflow", "line": 2 })),
            "{program}"
        );
    }
}

#[test]
fn a_map_warns_of_two_starts_and_of_a_bad_stroke() {
    let report = check("a.irobo", "", "paint:\n{(w,.,1,1), (q,.,1)}\nmap:\n@ @");
    let found: Vec<_> = report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| (it["code"].clone(), it["line"].clone(), it["column"].clone()))
        .collect();
    assert_eq!(
        json!(found),
        json!([
            ["malformed-item", 2, 13],
            ["several-starts", 4, 1],
            ["paint-off-map", 2, 2]
        ])
    );
    assert_eq!(report["results"][0]["final"]["x"], 2);
}

#[test]
fn the_benchmark_programs_have_their_known_answers() {
    let Some(bench) = corpus::shared("bench") else { return };
    let folder = Folder::new().with("solvable.goal", "goal:\nassume(solvable)");
    let result = |program: &str, map: &str, more: &str| {
        let mut command = folder.command(&format!("check --format json{more}"));
        Output::of(command.arg(bench.join(program)).arg("--map").arg(bench.join(map))).json()["results"][0].clone()
    };
    for room in ["room-10x11.map", "room-23x17.map", "room-74x25.map"] {
        assert_eq!(result("search.irobo", room, "")["terminates"], "almost-surely");
    }
    assert_eq!(result("painter.irobo", "painter.map", "")["method"], "adversary");
    let painter = result("painter.irobo", "painter.map", " --probability");
    assert_eq!(
        (&painter["terminates"], &painter["states"]),
        (&json!("almost-surely"), &json!(3_033_467))
    );
    let mazes = |more| result("follower.irobo", "mazes-5x5.map", more)["maps"].clone();
    assert_eq!(
        mazes(""),
        json!({ "total": "8388608", "passed": "1225194", "decided": "8388608" })
    );
    assert_eq!(
        mazes(" --goal solvable.goal"),
        json!({ "total": "1225194", "passed": "1225194", "decided": "1225194" })
    );
}
