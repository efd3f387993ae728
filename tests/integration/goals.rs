//! Goals, and the command that writes them.

use crate::support::{Folder, ROOM, result};

const YARD: &str = "map:\nAAAAAA\nA1 2*A\nA  2 A\nA@  3A\nAAAAAA\n";

#[test]
fn each_condition_holds_when_it_should_and_only_then() {
    for (condition, meets, misses) in [
        ("at(1,1) and facing(east)", "forward(2) right", "forward(2)"),
        ("at(2)", "east(2) north", "east(2)"),
        ("near(4,1)", "east(2) north", "east(3)"),
        ("visited(3) and at(1,3)", "east(3) west(3)", "east(2) west(2)"),
        (
            "route(1,2,3)",
            "north(2) east(2) south(2) east",
            "east(3) north west north west(2)",
        ),
        (
            "carrying and beacons == 0",
            "east(3) north pickUp",
            "east(3) north eatUp",
        ),
        (
            "beacon(3,2) or bumped",
            "east(3) north pickUp left putDown",
            "east(3) north pickUp",
        ),
        (
            "white(1,3) and black(1,2)",
            "paintWhite stopPainting north paintBlack",
            "paintWhite north",
        ),
        ("steps <= 2", "forward(9)", "forward(2) backward"),
        ("said(3, \"4\")", "show(3) show(4)", "show(3) show(4) show(4)"),
        (
            "uses(repeat) and not (uses(north) or uses(recursion))",
            "repeat(0) { }",
            "repeat(0) { north }",
        ),
        (
            "at(1,1)\nallow(endless)",
            "repeat { forward }",
            "repeat { forward(2) backward }",
        ),
        (
            "steps > 50\nallow(endless)",
            "repeat { if (flipCoin) { forward } left }",
            "repeat { if (flipCoin) { forward } }",
        ),
        (
            "at(1,2)",
            "if (flipCoin) { forward } else { north }",
            "if (flipCoin) { forward }",
        ),
    ] {
        let map = format!("goal:\n{condition}\n{YARD}");
        let found = [meets, misses]
            .map(|program| result("a.irobo", program, &map))
            .map(|it| format!("{} {}", it["verdict"], it["goal"]));
        assert_eq!(found, [r#""pass" "met""#, r#""fail" "missed""#], "{condition}");
    }
}

#[test]
fn a_goal_never_makes_a_finite_problem_infinite() {
    let wander = "repeatWhile(not frontIsBeacon) { show(1) if (flipCoin) { forward } else { right } }";
    let result = result("a.irobo", wander, &format!("goal:\nsteps >= 3 and not said(2)\n{YARD}"));
    assert!(
        result["verdict"] == "pass" && result["states"].as_u64() < Some(300),
        "{result}"
    );
}

#[test]
fn a_miss_says_what_was_wanted_and_what_was_found() {
    let goal = "goal:\nsteps <= 1 \"Take the short way.\"\nsaid(\"oi\") or uses(if)\nroute(1,3)\npaint:\n(w,|,1,1) (b,.,1,3)\nmap:\n\n>\n   *\n";
    let academy = r#"{"validationCheck": {"postRunWorld": "robot(1,1) and not robotHasBumped", "postRunProgram": "MoveForward and Repeat"},
        "hintRules": [{"premise": "robotHasBeacon", "value": "x"}, {"premise": "not Repeat", "value": "y"}]}"#;
    let folder = Folder::new()
        .with("a.irobo", "paintWhite forward(3) east show(2)")
        .with("a.map", YARD)
        .with("a.goal", goal)
        .with("success.json", academy);
    insta::assert_snapshot!(
        ["", " --lang pt", " --goal success.json"]
            .map(|more| folder.run(&format!("check a.irobo --map a.map{more}")).transcript())
            .join("\n")
    );
}

#[test]
fn a_picture_can_be_partly_ignored() {
    let folder = |ignored: &str| {
        Folder::new()
            .with("a.irobo", "paintWhite forward")
            .with("a.map", ROOM)
            .with("a.goal", format!("goal:\nignore({ignored})\nmap:\n\n @"))
    };
    assert_eq!(
        [
            "robot, paint, beacons",
            "robot, paint",
            "robot, beacons",
            "paint, beacons"
        ]
        .map(|ignored| folder(ignored).run("check a.irobo --map a.map").status),
        [0, 1, 1, 1]
    );
}

#[test]
fn a_goal_is_written_from_a_solution() {
    let folder = Folder::new()
        .with(
            "solution.irobo",
            "paintBlack east(3) stopPainting north pickUp left putDown show(1)",
        )
        .with("other.irobo", "east(3) north")
        .with("a.map", YARD);
    assert_eq!(folder.run("goal solution.irobo --map a.map -o a.goal").stderr, "");
    insta::assert_snapshot!(folder.read("a.goal"));
    assert_eq!(
        ["solution", "other"].map(|name| folder.run(&format!("check {name}.irobo --map a.map")).status),
        [0, 1]
    );
}

#[test]
fn a_goal_is_not_written_from_a_bad_solution_and_an_empty_one_is_warned_of() {
    let goal = |solution: &str, more: &str| {
        Folder::new()
            .with("a.irobo", solution)
            .with("a.map", YARD)
            .run(&format!("goal a.irobo --map a.map{more}"))
    };
    for (solution, words) in [
        ("repeat { }", "a solution that ends"),
        ("east if (flipCoin) { left }", "does not always end in the same way"),
    ] {
        let output = goal(solution, "");
        assert!(
            output.status == 1 && output.stdout.is_empty() && output.stderr.contains(words),
            "{output:?}"
        );
    }
    assert_eq!(goal("east if (flipCoin) { left }", " --ignore heading").status, 0);
    assert!(goal("forward backward", "").stderr.contains("An empty program passes"));
}

#[test]
fn paint_under_a_wall_does_not_count_in_a_family() {
    for (program, map, goal, passed) in [
        (
            "paintWhite forward",
            "map:\n>?",
            "goal:\nignore(robot)\npaint:\n(w,-,0,0)\nmap:\n>",
            "2",
        ),
        ("left", "paint:\n(w,.,1,0)\nmap:\n@?", "map:\n@", "1"),
    ] {
        let folder = Folder::new()
            .with("a.irobo", program)
            .with("a.map", map)
            .with("a.goal", goal);
        let report = folder
            .run("check a.irobo --map a.map --engine all --format json")
            .json();
        assert_eq!(
            [0, 1].map(|engine| report["results"][engine]["maps"]["passed"].clone()),
            [passed; 2],
            "{program}"
        );
    }
}

#[test]
fn a_goal_is_never_passed_over_in_silence() {
    let check = |files: &[(&str, &str)]| {
        let folder = Folder::new().with("a.gd", "GD 90");
        files
            .iter()
            .fold(folder, |folder, (name, text)| folder.with(name, text))
            .run("check a.gd --map a.map")
    };
    check(&[("a.map", "goal\nat(1,0)\nmap:\n@ ")]).assert_refused("A colon is missing");
    assert!(
        check(&[("a.map", "at(1,0)\nmap:\n@ ")])
            .stderr
            .contains("before the first section is ignored")
    );
    assert!(
        check(&[("a.map", "goal:\nat(0,0)\nmap:\n@ "), ("a.goal", "map:\n @")])
            .stderr
            .contains("is not used")
    );
    let academy = r#"{ "validationCheck": { "postRunWorld": "robot(1,0)" } }"#;
    assert_eq!(check(&[("a.map", "map:\n@ "), ("success.json", academy)]).status, 1);
}

#[test]
fn a_family_with_no_solvable_member_is_refused() {
    let check = |row: &str| {
        Folder::new()
            .with("a.gd", "GD 90")
            .with("a.map", format!("goal:\nassume(solvable)\nmap:\n{row}"))
            .run("check a.gd --map a.map")
    };
    check(">?A1").assert_refused("No member of a.map is solvable");
    check(">?A++").assert_refused("No member of a.map is solvable");
    assert_eq!(check(">?+A+").status, 0);
}

#[test]
fn writing_a_goal_keeps_the_one_that_it_replaces() {
    let folder = Folder::new()
        .with("a.gd", "PF 1")
        .with("a.map", "map:\n> ")
        .with("a.goal", "goal:\nnot bumped");
    for _ in 0..2 {
        folder.run("goal a.gd --map a.map -o a.goal");
        assert_eq!(folder.read("a.goal.bak"), "goal:\nnot bumped");
    }
    assert_eq!(
        folder.run("goal a.gd --map a.map --format json").json()["goal"],
        folder.read("a.goal")
    );
}
