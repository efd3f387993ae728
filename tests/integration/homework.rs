//! Files as pupils really hand them in: the map that they name, and the words that they use.

use serde_json::{Value, json};

use crate::corpus::shared;
use crate::support::{Folder, Output, ROOM, check, command_in, result, said};

fn codes(report: &Value) -> Vec<&str> {
    let diagnostics = report["diagnostics"].as_array().unwrap();
    diagnostics.iter().map(|it| it["code"].as_str().unwrap()).collect()
}

fn map_used(output: &Output) -> String {
    let map = &output.json()["results"][0]["map"];
    map.as_str().unwrap_or_else(|| panic!("{output:?}")).replace('\\', "/")
}

#[test]
fn the_reported_files_get_their_right_answers() {
    let Some(cases) = shared("cases/files") else { return };
    let expected: &[(&str, i32, &[&str])] = &[
        ("01-stock-map/a.irobo", 2, &["missing-file"]),
        ("02-empty-room/no-line.irobo", 1, &["needs-a-map"]),
        ("02-empty-room/no-colon.irobo", 1, &["map-line-ignored", "needs-a-map"]),
        ("02-empty-room/dot.irobo", 1, &["map-line-ignored", "needs-a-map"]),
        ("02-empty-room/dot.irobo --map 02-empty-room/hall.map", 0, &[]),
        ("04-other-languages/indonesian.irobo", 0, &[]),
        ("04-other-languages/turkish.irobo", 0, &[]),
        ("04-other-languages/thai.irobo", 0, &[]),
        ("04-other-languages/thai-name.irobo --engine all", 0, &[]),
        ("05-python/a.txt", 2, &["python"]),
        ("05-python/b.txt", 2, &["python"]),
        ("06-map-case/a.irobo", 0, &[]),
        ("06-map-case/b.irobo", 0, &[]),
        ("07-academy-goal/step.irobo --map 07-academy-goal/empty", 0, &[]),
        ("07-academy-goal/step.irobo --map 07-academy-goal/hints-only", 0, &[]),
        ("10-bare-distance/en.gd", 2, &["incomplete-keyword"]),
        ("10-bare-distance/pt.gd", 2, &["incomplete-keyword"]),
        ("11-donnie-would-refuse/backward.gd", 0, &["donnie-refuses"]),
        ("11-donnie-would-refuse/green.gd", 0, &["donnie-refuses", "needs-a-map"]),
        ("11-donnie-would-refuse/mixed.gd", 0, &["donnie-refuses"]),
        (
            "12-peer-gaps/two.irobo --map 12-peer-gaps/misspelt-tree.map",
            0,
            &["unknown-extra"],
        ),
        ("12-peer-gaps/two.irobo --map 12-peer-gaps/turns.map", 0, &[]),
        (
            "12-peer-gaps/two.irobo --map 12-peer-gaps/two-starts.map",
            0,
            &["several-starts"],
        ),
    ];
    for &(arguments, status, diagnostics) in expected {
        let output = Output::of(&mut command_in(&cases, &format!("check {arguments} --format json")));
        assert_eq!(codes(&output.json()), diagnostics, "{arguments}");
        assert_eq!(output.status, status, "{arguments}");
    }
}

#[test]
fn a_named_map_is_found_in_any_case_and_the_nearest_wins() {
    let places = [
        "work/OpenArea.MAP",
        "work/Maps/openArea.map",
        "MAPS/openArea.map",
        "given/openArea.map",
        "listed/openArea.map",
        "home/Documents/My RoboMind/maps/openArea.map",
    ];
    for first in 0..places.len() {
        let mut folder = Folder::new().with("work/a.irobo", "#map: openarea\nforward");
        for place in &places[first..] {
            folder = folder.with(place, ROOM);
        }
        let output = Output::of(
            folder
                .command("check work/a.irobo --map-dir given --format json")
                .env("ROBO2CSP_MAPS", "listed")
                .env("HOME", "home")
                .env("USERPROFILE", "home"),
        );
        assert_eq!(map_used(&output).replace("work/../", ""), places[first]);
    }
}

#[test]
fn a_name_that_fits_two_maps_is_not_guessed() {
    let folder = Folder::new().with("Hall.map", ROOM).with("hall", ROOM);
    let folder = folder.with("a.irobo", "#map: HALL\nforward");
    let is_case_sensitive = !folder.path("HALL").exists();
    if is_case_sensitive {
        folder.run("check a.irobo").assert_refused("could mean");
    }
}

#[test]
fn a_missing_map_is_said_to_be_robominds_only_if_it_is() {
    let run = |line: &str| Folder::new().with("a.irobo", line).run("check a.irobo");
    run("#map: passbeacons.map").assert_refused("comes with RoboMind");
    run("#map: passbeacons.map").assert_refused("--map-dir");
    run("#map: mine.map").assert_refused("\"mine.map\" was not found");
}

#[test]
fn a_program_that_paints_what_it_looks_for_needs_no_map() {
    let run = |program: &str| {
        Folder::new()
            .with("a.irobo", program)
            .run("check a.irobo --format json")
    };
    assert!(codes(&run("paintWhite show(frontIsWhite)").json()).is_empty());
    assert_eq!(codes(&run("paintWhite show(frontIsBlack)").json()), ["needs-a-map"]);
}

#[test]
fn translated_keywords_act_as_the_english_ones() {
    let english = result("a.irobo", "repeat(2) { forward right }", ROOM);
    for program in [
        "ulangi(2) { kedepan kanan }",
        "ทำซ้ำ(2) { เดินหน้า ขวา }",
        "বারবার_করো(2) { সামনে ডানদিকে }",
        "くりかえす(2) { すすむ みぎ }",
        "ПОВТОРИТИ(2) { вперед праворуч }",
        "repeat(2) { İLERİ SAĞA }",
    ] {
        assert_eq!(result("a.irobo", program, ROOM)["final"], english["final"], "{program}");
    }
}

#[test]
fn a_misspelling_is_held_against_the_keywords_of_its_own_language() {
    let help = |program| check("a.irobo", program, ROOM)["diagnostics"][0]["help"].to_string();
    assert!(help("kanan kedepn").contains("kedepan"));
    assert!(!help("right kedepn").contains("kedepan"));
}

#[test]
fn names_stay_the_programs_own() {
    assert_eq!(said("a.irobo", "kiri = 4 show(kiri)", ROOM), "4");
    assert_eq!(said("a.gd", "CRIAR cor = 3 FALAR cor", ROOM), "3");
    assert_eq!(
        said("a.gd", "CRIAR ก้าว = 1 CRIAR กาว = 2 FALAR ก้าว FALAR กาว", ROOM),
        "1 2"
    );
}

#[test]
fn what_a_map_leaves_out_is_told() {
    let expected: &[(&str, &[&str])] = &[
        ("paint: (w,-,1,1) extra: disco@1,1", &[]),
        ("paint: (w,-,6,1) (b,.,-1,0)", &["paint-off-map"]),
        ("extra: tree@9,9", &["tree-left-out"]),
        ("extra: tree@0,2", &["tree-left-out"]),
        ("extra: palm@4,0", &["tree-on-beacon"]),
    ];
    for &(sections, warnings) in expected {
        let map = format!("{}\n{ROOM}", sections.replace(" extra", "\nextra"));
        assert_eq!(codes(&check("a.irobo", "left", &map)), warnings, "{sections}");
    }
}

#[test]
fn a_result_that_leans_on_an_open_edge_says_so() {
    let edge = json!(["edge-is-wall"]);
    let (field, line) = ("map:\n>  \n", "paint:\n(w,.,-1,0)\nmap:\n< \n");
    for (program, map, assumes) in [
        ("forward(2)", field, &json!([])),
        ("forward(3)", field, &edge),
        ("if (leftIsClear) { right }", field, &edge),
        ("if (leftIsWhite or leftIsBeacon) { right }", field, &json!([])),
        ("if (frontIsWhite) { right }", line, &edge),
        ("if (flipCoin) { repeatWhile(frontIsClear) { forward } }", field, &edge),
        ("forward(2)", "map:\n>?\n", &edge),
        ("forward(9)", ROOM, &json!([])),
    ] {
        let folder = Folder::new().with("a.irobo", program).with("a.map", map);
        let report = folder
            .run("check a.irobo --map a.map --engine all --format json")
            .json();
        for result in report["results"].as_array().unwrap() {
            assert_eq!(&result["assumes"], assumes, "{program}: {result}");
        }
    }

    let folder = Folder::new().with("a.irobo", "forward(3)").with("a.map", field);
    assert_eq!(
        folder.run("run a.irobo --map a.map --format json").json()["assumes"],
        edge
    );
    for engine in ["native", "csp"] {
        let report = folder.run(&format!(
            "equiv a.irobo a.irobo --map a.map --engine {engine} --format json"
        ));
        assert_eq!(report.json()["results"][0]["assumes"], edge);
    }
    assert!(folder.run("check a.irobo --map a.map").stdout.contains("open edge"));

    let Some(cases) = shared("cases/files/09-open-map") else {
        return;
    };
    for name in ["ring", "around"] {
        let report = Output::of(&mut command_in(&cases, &format!("check {name}.irobo --format json"))).json();
        assert_eq!(report["results"][0]["assumes"], edge, "{name}");
    }
}

#[test]
fn a_goal_can_bound_any_command() {
    let walk = "left(2) right east east(0) repeat(2) { pickUp backward } paintWhite show(1)";
    for (name, program, bounds) in [
        (
            "a.irobo",
            walk,
            "turns == 3\nleft == 1\neast == 2\npickUp == 2\nPT == 2\nforward < 1\npaintWhite > 0\nFALAR == 1",
        ),
        (
            "a.gd",
            "GD 45 GE 400 ESPERAR 1 REPITA 3 VEZES FALAR 2 FIM REPITA",
            "turns == 2\nright == 1\nESPERAR == 1\nshow == 3",
        ),
    ] {
        for bound in bounds.lines() {
            for (condition, status) in [(bound.to_owned(), 0), (format!("not {bound}"), 1)] {
                let folder = Folder::new()
                    .with(name, program)
                    .with("a.map", format!("goal:\n{condition}\n{ROOM}"));
                let output = folder.run(&format!("check {name} --map a.map --engine all"));
                assert_eq!(output.status, status, "{condition}: {output:?}");
            }
        }
    }
    let with = |goal: &str| {
        let folder = Folder::new().with("a.irobo", "repeatWhile(flipCoin) { left }");
        folder
            .with("a.map", format!("goal:\n{goal}\n{ROOM}"))
            .run("check a.irobo --map a.map")
    };
    let told = with("left <= 2").stdout;
    assert!(told.contains("times that left is run should be at most 2"), "{told}");
    with("flipCoin <= 2").assert_refused("uses(flipCoin)");
    with("left").assert_refused("left <= 3");
}

#[test]
fn a_family_can_vary_the_start_and_the_goals_place() {
    let hall = "goal:\nat(1)\nvary: start, # two ways in\n  1\npaint:\n(w,.,1,1)\nmap:\nAAAAAAAA\nA>> 11 A\nAAAAAAAA\n";
    let folder = Folder::new()
        .with("hall.map", hall)
        .with("three.irobo", "forward(3)")
        .with("pos.gd", "PF 1 SE POS X <> 1 ENTÃO PT 1 FIM SE")
        .with("one.gd", "PF 1");
    let output = folder.run("check three.irobo --map hall.map --engine all --save-map saved.map");
    assert_eq!(output.status, 1, "{output:?}");
    assert!(
        output.stdout.contains("It passes on 2 of the family's 4 maps."),
        "{output:?}"
    );
    assert_eq!(
        folder.read("saved.map"),
        "goal:\nat(1)\npaint:\n(w,.,1,1)\nmap:\nAAAAAAAA\nA > 1  A\nAAAAAAAA\n"
    );
    assert_eq!(folder.run("equiv pos.gd one.gd --map hall.map --engine all").status, 0);
    assert_eq!(
        folder
            .run("equiv three.irobo one.gd --map hall.map --engine all")
            .status,
        1
    );
    folder.run("run one.gd --map hall.map").assert_refused("family");
    insta::assert_snapshot!(folder.run("describe hall.map --plain").transcript());

    let with = |section: &str| {
        Folder::new()
            .with("a.map", format!("{section}\n{ROOM}"))
            .run("describe a.map")
    };
    with("vary: strat").assert_refused("start");
    assert!(with("vary: start").stderr.contains("does not vary"));
}
