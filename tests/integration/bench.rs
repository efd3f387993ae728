//! What the workbench's scripts ask, over HTTP, and the first course.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Value, json};

use crate::grade::exercise;
use crate::server::{Server, eventually};
use crate::site::{HARD, as_teacher, serve};
use crate::support::{Folder, Output, example};

fn program(text: &str) -> Value {
    let is_godonnie = text.starts_with(char::is_uppercase);
    json!({ "text": text, "language": if is_godonnie { "godonnie" } else { "robo" } })
}

fn ask(server: &Server, question: Value) -> Value {
    server.send("/api/bench", &[], &question).json()
}

fn run_on(server: &Server, map: &str, text: &str) -> Value {
    ask(
        server,
        json!({ "ask": "run", "place": { "own": { "map": map } }, "program": program(text), "seed": 1 }),
    )
}

/// Each frame's line, caption, variables and calls.
fn frames(film: &Value) -> Vec<String> {
    let told = |frame: &Value| {
        let words = ["caption", "variables", "calls"]
            .map(|part| film["words"][frame[part].as_u64().unwrap() as usize].as_str().unwrap());
        format!("{} {}", frame["line"], words.join(" ").replace("  ", " ").trim_end())
    };
    film["frames"].as_array().unwrap().iter().map(told).collect()
}

#[test]
fn a_run_is_on_the_visible_maps_and_leaves_no_record() {
    let folder = exercise();
    let server = serve(&folder);
    let question = |place| json!({ "ask": "run", "place": place, "program": program("PF 2"), "seed": 0 });
    let found = ask(&server, question(json!({ "exercise": "hall" })));
    assert_eq!(found["outcomes"], json!(["pass"]));
    assert!(!found.to_string().contains("secret") && found["spoken"].as_str().unwrap().ends_with("hidden maps too."));
    assert_eq!(
        as_teacher(&server, &folder, "/api/teacher/submissions").json()["submissions"],
        json!([])
    );
    assert_eq!(
        server
            .send("/api/bench", &[], &question(json!({ "whole-exercise": "hall" })))
            .status,
        401
    );
}

#[test]
fn the_replay_has_a_frame_for_every_statement() {
    let server = serve(&exercise());
    let godonnie = "APRENDER ir: n FAÇA\n SE DISTÂNCIA F > n ENTÃO\n  PF n\n FIM SE\nFIM APRENDER\nCRIAR k = 1\nREPITA 2 VEZES\n ir [k]\n k = k + 5\nFIM REPITA";
    let robo = "procedure f(k) {\n if (k == 0) { return(7) }\n return(f(k - 1) + 1)\n}\nrepeat {\n if (not (f(1) < 3 or frontIsWhite)) { break }\n}";
    let films = [godonnie, robo, "forward\nrepeat {\n left(2)\n}"].map(|text| {
        let film = &run_on(&server, "map:\n>   ", text)["films"][0];
        format!("{text}\n\n{}\nloop: {}\n", frames(film).join("\n"), film["loop_start"])
    });
    insta::assert_snapshot!(films.join("\n"));
}

#[test]
fn a_failure_opens_at_its_coins_or_its_member() {
    let server = serve(&exercise());
    let tossed = run_on(
        &server,
        "goal:\nat(0,0)\nmap:\n> ",
        "if (flipCoin and flipCoin and not flipCoin) { forward }",
    );
    let told = frames(&tossed["films"][0]).join("\n");
    assert!(
        told.matches("gets true").count() == 2 && told.contains("moves 1 step forward"),
        "{told}"
    );
    let walled = &run_on(&server, "goal:\nnot bumped\nmap:\n>??? ", "forward(1)")["films"][0];
    assert_eq!(walled["note"], "It fails on this map of the family.");
    assert_eq!(walled["frames"][1]["sounds"], json!(["bump"]));
    assert!(!walled["view"].as_str().unwrap().contains(">?<"));
}

#[test]
fn the_words_lead_with_the_one_thing_to_mend() {
    let server = serve(&exercise());
    let map = "goal:\nsaid(\"Até lá\") \"Say it at the door.\"\nat(1,0)\nmap:\n> ";
    let programs = [
        "FALAR cheguei",
        "FALAR bom dia!",
        "CRIAR total = 1 FALAR totl",
        "FALAR \"até lá\"",
        "FALAR \"Ate lá\"",
        "FALAR \"Até já\"",
        "PFF 1",
        "repeat {\n left\n}",
    ];
    let told = programs.map(|text| format!("{text}\n{}\n", run_on(&server, map, text)["spoken"].as_str().unwrap()));
    insta::assert_snapshot!(told.join("\n"));
}

#[test]
fn a_picture_is_told_cell_by_cell() {
    let strokes: String = (0..14).map(|x| format!("(w,.,{x},0)\n")).collect();
    let picture = format!("map:\n>{}", " ".repeat(14));
    let folder = Folder::new()
        .with("line/a.map", &picture)
        .with("line/a.goal", format!("paint:\n{strokes}{picture}"));
    let page = serve(&folder).get("/exercises/line", &[]).body;
    assert!(
        (0..14).all(|x| page.contains(&format!("The floor at column {x}, row 0 should be white."))),
        "{page}"
    );
}

#[test]
fn one_command_at_a_time_is_obeyed_or_refused() {
    let server = serve(&exercise());
    let obey = |earlier: &str, command: &str| {
        let program = json!({ "text": earlier, "language": "godonnie" });
        let place = json!({ "exercise": "hall" });
        let reply = ask(
            &server,
            json!({ "ask": "obey", "place": place, "map": 0, "program": program, "command": command, "seed": 0 }),
        );
        format!(
            "{earlier} | {command}\n{}: {}\n",
            reply["fate"],
            reply["words"].as_str().unwrap()
        )
    };
    insta::assert_snapshot!(
        [
            obey("", "PF 1"),
            obey("PF 1", "PF 9"),
            obey("CRIAR n = 4", "FALAR n + DISTÂNCIA F"),
            obey("", "REPITA 2 VEZES"),
            obey("", "ENQUANTO 1 == 1 FAÇA GD 90 FIM ENQUANTO"),
            obey("", "PFF"),
            obey("", "FALAR oi"),
        ]
        .join("\n")
    );
}

#[test]
fn hard_programs_hold_up_no_easy_run() {
    let maze = std::fs::read_to_string(example("first-course/12-every-maze/2.map")).unwrap();
    let follower = std::fs::read_to_string(example("first-course/12-every-maze/solution.irobo")).unwrap();
    let folder = exercise().with("hall/exercise.toml", "[limits]\nsteps = 900000000000");
    let server = serve(&folder);
    let endless = "n = 1 repeatWhile(not frontIsWhite) { repeat(n) { forward } right n = n + 1 }";
    let hard = |text| json!({ "ask": "run", "place": { "exercise": "hall" }, "program": program(text), "seed": 0, "is_hard": true });
    let (url, refused) = (format!("{}/api/bench", server.url), AtomicUsize::new(0));
    std::thread::scope(|scope| {
        for _ in 0..25 + std::thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                let reply = crate::server::client().post(&url).send_json(hard(endless));
                refused.fetch_add(usize::from(reply.is_ok_and(|it| it.status() == 503)), Ordering::Relaxed);
            });
        }
        let is_full = eventually(|| refused.load(Ordering::Relaxed) > 0);
        let verdicts = [
            run_on(&server, &maze, &follower),
            run_on(&server, "map:\n> ", "forward"),
        ]
        .map(|it| it["verdict"].clone());
        let pending = server
            .send(
                "/api/bench/exercises/hall",
                &[],
                &json!({ "student": "Ana", "program": HARD }),
            )
            .json();
        // Ends the hard ones, which would otherwise take hours.
        drop(server);
        assert!(
            is_full && pending["receipt"].is_string() && pending["findings"].is_null(),
            "{pending}"
        );
        assert_eq!(verdicts, ["pass", "pass"]);
    });
}

#[test]
fn the_first_course_can_be_solved_in_each_language_and_not_by_its_starters() {
    let folder = Folder::new();
    let mut serve = folder.command("serve --data data");
    serve.arg(example("first-course"));
    let server = Server::start(serve);
    let [english, portuguese] =
        ["en", "pt"].map(|lang| server.get(&format!("/api/exercises?lang={lang}"), &[]).json()["exercises"].take());
    assert_eq!(english.as_array().unwrap().len(), 12);
    for (exercise, translated) in english.as_array().unwrap().iter().zip(portuguese.as_array().unwrap()) {
        assert!(exercise["title"] != translated["title"] && exercise["statement"] != translated["statement"]);
        let path = example("first-course").join(exercise["id"].as_str().unwrap());
        for solution in ["solution.gd", "solution.irobo"] {
            let graded = Output::of(
                folder
                    .command("grade --format json")
                    .args([&path, &path.join(solution)]),
            )
            .json();
            assert_eq!(
                json!([graded["submissions"][0]["verdict"], graded["diagnostics"]]),
                json!(["pass", []]),
                "{exercise}"
            );
        }
        let settings: toml::Table =
            toml::from_str(&std::fs::read_to_string(path.join("exercise.toml")).unwrap()).unwrap();
        let starters = [settings.get("starter"), settings["pt"].get("starter")]
            .into_iter()
            .flatten();
        for (language, text) in starters.flat_map(|starter| starter.as_table().unwrap()) {
            let body = json!({ "student": "a", "program": text.as_str(), "language": language });
            let marked = server.send(
                &format!("/api/exercises/{}/submissions", exercise["id"].as_str().unwrap()),
                &[],
                &body,
            );
            assert_eq!(marked.json()["verdict"], "fail", "{text:?}");
        }
    }
}
