//! FORTH, its fuzzy vocabulary, and the paper's crane.

use serde_json::{Value, json};

use crate::corpus::shared;
use crate::crane::{Arithmetic, Rules, checked, controller};
use crate::support::{Folder, Output, ROOM, check, command_in, example, result};

fn with(program: &str) -> Folder {
    Folder::new().with("p.fs", program)
}

fn printed(program: &str) -> String {
    let run = with(program).run("run p.fs --format json").json();
    assert_eq!(run["ending"], "end", "{program}: {}", run["error"]);
    run["printed"].as_str().unwrap().to_owned()
}

/// The native engine's result, which the CSPm checker must agree with.
fn agreed(folder: &Folder, arguments: &str) -> Value {
    let report = folder
        .run(&format!("check p.fs --engine all --format json{arguments}"))
        .json();
    let [native, csp] = [0, 1].map(|engine| &report["results"][engine]);
    assert!(
        report["disagreements"].is_null() && native["verdict"] == csp["verdict"],
        "{report}"
    );
    native.clone()
}

#[test]
fn the_examples_are_checked_and_run() {
    let commands = [
        "check fan.fs",
        "check gap.fs",
        "check gap.fs --lang pt",
        "check gap.fs --format json",
        "run gap.fs --coins 10000000",
        "check keep-clear.fs --map ../sala.map --goal not-bumped.goal --engine all",
        "check keep-clear.fs --map ../rs/rooms.map",
        "check keep-clear.fs --map ../exercises/sofa/sala.world --goal not-bumped.goal",
        "run primes.fs",
    ];
    let told = commands.map(|arguments| {
        let output = Output::of(&mut command_in(&example("forth"), arguments));
        format!("$ {arguments}\n{}\n", output.transcript())
    });
    insta::assert_snapshot!(told.concat());
}

#[test]
fn every_row_of_the_cranes_surface_is_reproduced_in_both_arithmetics() {
    let Some(path) = shared("cases/forth/crane-surface.csv") else {
        return;
    };
    let table = std::fs::read_to_string(path).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split(',').collect()).collect();
    assert_eq!(rows.len(), 65_536);
    for (place, rules) in [Rules::Ten, Rules::Six, Rules::Four].into_iter().enumerate() {
        // Where no rule fires, the paper's division by zero gives a speed of 0.
        for (column, arithmetic, idle) in [(5, Arithmetic::Papers, "0"), (6, Arithmetic::Ours, "")] {
            let degrees = if place == 0 {
                "VEL-BAIXA ? VEL-MEDIA ? VEL-ALTA ?"
            } else {
                ""
            };
            let sweep = format!(
                ": SWEEP 256 0 DO 256 0 DO J DISTANCIA ! I ANGULO ! RULES {degrees}
                VEL-BAIXA @ VEL-MEDIA @ VEL-ALTA @ + + IF DEFUZZYFICA VELOCIDADE ? ELSE .\" {idle} \" THEN CR LOOP LOOP ; SWEEP"
            );
            let output = printed(&(controller(rules, arithmetic).unwrap() + &sweep));
            assert_eq!(output.lines().count(), rows.len());
            for (line, row) in output.lines().zip(&rows) {
                let expected = [if place == 0 { &row[2..5] } else { &[] }, &[row[column + 2 * place]]].concat();
                assert_eq!(
                    line.trim(),
                    expected.join(" ").trim(),
                    "{rules:?}, {arithmetic:?}: {row:?}"
                );
            }
        }
    }
}

#[test]
fn the_crane_is_checked_on_every_input() {
    let Some(sound) = checked(Rules::Ten, Arithmetic::Ours, 50) else {
        return;
    };
    let outcome = |program: &str| {
        let result = result("p.fs", program, ROOM);
        let readings = result["witness"]["readings"].as_array().cloned().unwrap_or_default();
        let readings: Vec<_> = readings.iter().map(|it| json!([it["name"], it["value"]])).collect();
        json!([result["terminates"], result["error"]["text"], readings])
    };
    assert_eq!(outcome(&sound), json!(["always", null, []]));
    assert_eq!(
        outcome(&checked(Rules::Ten, Arithmetic::Ours, 49).unwrap())[1],
        "speed out of range"
    );
    assert_eq!(
        outcome(&checked(Rules::Six, Arithmetic::Ours, 52).unwrap()),
        json!(["sometimes", "no rule fired", [["DISTANCIA", 0], ["ANGULO", 0]]])
    );
    let reversing = outcome(&checked(Rules::Ten, Arithmetic::Papers, 50).unwrap());
    assert_eq!(reversing[1], "negative speed");
    let table = std::fs::read_to_string(shared("cases/forth/crane-surface.csv").unwrap()).unwrap();
    let start = format!("{},{},", reversing[2][0][1], reversing[2][1][1]);
    let row = table.lines().find(|row| row.starts_with(&start)).unwrap();
    assert!(row.split(',').nth(5).unwrap().starts_with('-'), "{row}");
}

#[test]
fn the_report_draws_the_crane_and_tells_where_it_fails() {
    let Some(program) = checked(Rules::Ten, Arithmetic::Papers, 50) else {
        return;
    };
    let folder = with(&program);
    assert_eq!(folder.run("check p.fs --html out.html").status, 1);
    let page = folder.read("out.html");
    for words in [
        "The control surface of VELOCIDADE",
        "class=\"area failing\"",
        "12,236 of 65,536",
        "In the first, DISTANCIA is 95 and ANGULO is 0.",
        "PERTO holds for 1 to 31, and has its highest degree, 200, for 16.",
        "VEL-BAIXA is 5, VEL-MEDIA is 25",
    ] {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn fuzzy_arithmetic_aborts_where_it_would_wrap() {
    let mean = |count: usize, value: i32| {
        let sets = "T ".repeat(count);
        format!(
            "FVAROUT Y {value} SINGLETON T IFF T END-RULE Y {sets} {} DEFUZZYFI Y ?",
            count - 1
        )
    };
    assert_eq!([mean(3, 1000), mean(32, -10)].map(|it| printed(&it)), ["1000 ", "-10 "]);
    let far_point = "FVARIN X -20000 0 256 UNIVERS 20000 X FIT".to_owned();
    for program in [mean(2, 2000), mean(2, -2000), mean(33, 10), far_point] {
        let error = &result("p.fs", &program, ROOM)["error"];
        assert_eq!(error["text"], "a fuzzy sum does not fit a cell", "{program}");
    }
    let wide = result("p.fs", "FVARIN X -20000 20000 256 UNIVERS", ROOM);
    assert_eq!(wide["error"]["text"], "a universe is at most 32767 wide");
}

#[test]
fn a_name_stays_text_in_a_chart() {
    let folder = with("FVARIN <b> 0 9 9 UNIVERS <b> MEMBER <i> 1 3 +SLOPE");
    folder.run("check p.fs --html out.html");
    let page = folder.read("out.html");
    assert!(page.contains("&#60;i&#62; holds") && !page.contains("<i>") && !page.contains("<b>"));
}

#[test]
fn the_avoider_never_bumps_and_its_careless_kin_do() {
    let Some(path) = shared("cases/forth/avoider.fs") else {
        return;
    };
    let avoider = std::fs::read_to_string(path).unwrap();
    let on = |program: &str, map: &str| {
        let folder = with(program).with("room.map", std::fs::read(example(map)).unwrap());
        agreed(
            &folder.with("g.goal", "goal:\nnot bumped"),
            " --map room.map --goal g.goal",
        )
    };
    for (map, end) in [("sala.map", [7, 2]), ("garden.map", [10, 3])] {
        let result = on(&avoider, map);
        assert_eq!(
            json!([result["verdict"], result["final"]["x"], result["final"]["y"]]),
            json!(["pass", end[0], end[1]])
        );
        assert_eq!(
            on(&avoider.replace("FAR 1 3", "FAR 3 5"), map)["error"]["text"],
            "no rule fired"
        );
    }
    assert_eq!(
        on(&avoider.replace("RANGE-F 1 >", "TRUE"), "garden.map")["goal"],
        "missed"
    );
}

#[test]
fn each_run_time_error_has_its_line_whether_or_not_a_coin_leads_to_it() {
    for (words, kind) in [
        ("DROP", "stack-underflow"),
        ("R>", "stack-underflow"),
        ("BEGIN 1 AGAIN", "stack-overflow"),
        ("113 0 DO I LOOP", "stack-overflow"),
        ("RECURSE", "stack-overflow"),
        ("1 >R", "bad-address"),
        ("0 @", "bad-address"),
        ("5 0 DO I ROW I CELLS + ! LOOP", "bad-address"),
        ("ROW 10 + @", "bad-address"),
        ("7 EXECUTE", "bad-address"),
        ("1 0 /", "division-by-zero"),
        ("1000 1000 1 */", "overflow"),
        ("TRUE ABORT\" stop\"", "abort"),
    ] {
        for (start, terminates) in [("GO", "never"), ("FLIP MAYBE", "sometimes")] {
            let program = format!("CREATE ROW 8 ALLOT VARIABLE AFTER\n: GO {words} ;\n: MAYBE IF GO THEN ;\n{start}");
            let result = agreed(&with(&program), "");
            let found = json!([result["terminates"], result["error"]["kind"], result["error"]["line"]]);
            assert_eq!(found, json!([terminates, kind, 2]), "{program}");
        }
    }
    assert_eq!(
        agreed(&with(": FULL 112 0 DO I LOOP 1+ SWAP ; FLIP DROP FULL"), "")["verdict"],
        "pass"
    );
}

#[test]
fn a_recursion_takes_only_the_cells_that_its_way_needs() {
    let words = ": SUM DUP IF 1- ROT ROT + SWAP 1 SWAP RECURSE THEN ;\n";
    for (main, verdict) in [
        ("FLIP DROP 0 SUM .", "pass"),
        ("FLIP NEGATE SUM .", "fail"),
        ("4 5 FLIP NEGATE SUM . . .", "pass"),
    ] {
        assert_eq!(
            agreed(&with(&format!("{words}{main}")), "")["verdict"],
            verdict,
            "{main}"
        );
    }
}

#[test]
fn a_counter_that_wraps_is_endless_with_nothing_assumed() {
    let result = result("p.fs", "VARIABLE N\n: SPIN BEGIN 1 N +! 90 RIGHT AGAIN ; SPIN", ROOM);
    assert_eq!(
        json!([result["terminates"], result["assumes"], result["witness"]["loop_lines"]]),
        json!(["never", [], [2]])
    );
    assert_eq!(
        printed(": AROUND 0 BEGIN 1+ DUP 0< UNTIL . ; RANGE-F DROP AROUND"),
        "-32768 "
    );
}

#[test]
fn the_standards_corners_are_kept() {
    for (program, output) in [
        (
            "-7 2 /MOD . .  7 -2 /MOD . .  -1 2/ .  65535 .  -1 U.  -1 1 RSHIFT .  1 16 LSHIFT .",
            "-4 1 -4 -1 -1 -1 65535 32767 0 ",
        ),
        (
            "HEX FF . -1A . 10 3 .R #10 . DECIMAL $-10 . %101 . 'a' .",
            "FF -1A  10A -16 5 97 ",
        ),
        ("RANGE-F DROP HEX 1F . DECIMAL 31 .", "1F 31 "),
        (": T 2 FOR AFT R@ . THEN NEXT ; T", "1 0 "),
        (
            ": T BEGIN DUP 2 > WHILE DUP 5 < WHILE DUP 1+ REPEAT 123 ELSE 345 THEN ; 3 T . . . . 1 T . .",
            "123 5 4 3 345 1 ",
        ),
        (
            ": T DO I . -1 +LOOP ; 1 3 T : U 32767 32765 DO I . 30000 +LOOP ; U",
            "3 2 1 32765 ",
        ),
        (
            ": W CREATE DOES> 1 + DOES> 2 + ; W A  A HERE - . A HERE - .  ' A >BODY HERE = .",
            "1 2 -1 ",
        ),
        (
            ": NOP : POSTPONE ; ; NOP X X  : S STATE @ ; IMMEDIATE : T S LITERAL ; T . S .",
            "-1 0 ",
        ),
        (
            ".( one) : T .( two) .\" três\" ; T ( a\ncomment ) 1 . BYE 2 .",
            "onetwotrês1 ",
        ),
        (
            "VARIABLE V : T 3 0 DO I PICK . LOOP V @ EXECUTE ; ' DUP V ! 7 8 9 T . .",
            "9 8 7 9 9 ",
        ),
    ] {
        assert_eq!(printed(program), output, "{program}");
    }
}

#[test]
fn a_text_that_is_made_at_run_time_is_printed_and_not_judged() {
    let folder = with("CREATE T 1 ALLOT\nFLIP 66 + T C!  T 1 TYPE").with("g.goal", "goal:\nsaid(\"A\")");
    assert_eq!(folder.run("run p.fs --coins 1 --format json").json()["printed"], "A");
    assert_eq!(folder.run("check p.fs").status, 0);
    folder
        .run("check p.fs --goal g.goal")
        .assert_refused("cannot be judged");
}

#[test]
fn a_map_line_may_stand_in_a_comment() {
    let folder = with("\\ #map: room.map\nRANGE-F .").with("room.map", ROOM);
    assert_eq!(folder.run("run p.fs --format json").json()["printed"], "3 ");
}

#[test]
fn mistakes_teach_in_both_languages() {
    let programs = [
        "KEY .",
        "BASE @",
        "1 FORWRD",
        ": A 1;",
        ": A A ;",
        ": A 1 IF 2 ;",
        ": A THEN ;",
        ": A 1\n: B 2 ;",
        "1 IF 2 THEN",
        "70000",
        ".\" open",
        "VARIABLE",
        "1 FORWARD VARIABLE X",
        "1 FORWARD : X ;",
        "32000 ALLOT 32000 ALLOT",
        "1 2 ANY-BYTE PICK",
        "ANY-BYTE EXECUTE",
        ": D DUP IF DUP 1- RECURSE THEN ; RANGE-F D",
    ];
    let told = programs.map(|program| {
        let code = check("p.fs", program, ROOM)["diagnostics"][0]["code"].clone();
        let [english, portuguese] =
            ["en", "pt"].map(|lang| with(program).run(&format!("check p.fs --plain --lang {lang}")).stderr);
        format!("{program}\n{code}\n{english}{portuguese}\n")
    });
    insta::assert_snapshot!(told.concat());
}
