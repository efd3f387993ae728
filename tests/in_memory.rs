//! The library on bytes in memory. CI also runs this with no default features.

use std::io::{Cursor, Write};

use base64::prelude::{BASE64_STANDARD, Engine as _};
use robo2csp::{
    Class, Diagnostic, Engine, Files, Goal, Lang, Limits, MemoryFiles, Outcome, Program, ReportFormat, World,
};
use serde_json::{Value, json};

const HALL: &str = "map:\n>  *";

fn files(contents: &[(&str, &str)]) -> MemoryFiles {
    let mut files = MemoryFiles::new();
    for (path, text) in contents {
        files.insert(path, *text);
    }
    files
}

fn zipped(contents: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, text) in contents {
        archive
            .start_file(*path, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn outcome(files: &dyn Files, program: &str, map: &str, engine: Engine) -> Result<Outcome, Diagnostic> {
    let (program, world) = (Program::read_from(files, program, None)?, World::read_from(files, map)?);
    let goal = Goal::of_map(files, map, &world)?;
    Ok(robo2csp::check(&program, &world, goal.as_ref(), engine, Limits::default())?.outcome())
}

#[test]
fn both_built_in_engines_check_against_the_goal_beside_the_map() {
    let files = files(&[
        ("maps/hall.map", HALL),
        ("maps/hall.goal", "goal:\nat(2,0)"),
        (
            "far.irobo",
            "repeatWhile(not frontIsBeacon) { if (flipCoin) { forward } }",
        ),
        ("near.gd", "PF 1"),
    ]);
    for engine in [Engine::Native, Engine::Csp] {
        assert_eq!(
            outcome(&files, "./far.irobo", "maps/hall.map", engine),
            Ok(Outcome::Pass)
        );
        assert_eq!(
            outcome(&files, "maps/../near.gd", "maps/hall.map", engine),
            Ok(Outcome::Fail)
        );
    }
    let missing = outcome(&files, "near.gd", "hall.map", Engine::Native).unwrap_err();
    assert_eq!(
        missing.to_string(),
        "hall.map: Cannot read this file: no such file or folder."
    );
    let folder = outcome(&files, "near.gd", "maps", Engine::Native).unwrap_err();
    assert_eq!(folder.to_string(), "maps: Cannot read this file: it is a folder.");
}

#[test]
fn a_world_finds_its_include_by_path_or_among_uploads_by_name() {
    let (world, part) = ("include \"parts/robot.inc\"", "donnie(pose [0 0 0 90])");
    let nested = files(&[
        ("room/a.world", world),
        ("room/parts/robot.inc", part),
        ("walk.gd", "PF 1"),
    ]);
    assert_eq!(
        outcome(&nested, "walk.gd", "room/a.world", Engine::Native),
        Ok(Outcome::Pass)
    );

    let (mut strict, mut flat) = (MemoryFiles::new(), MemoryFiles::flat());
    for files in [&mut strict, &mut flat] {
        files.insert("a.world", world);
        files.insert("robot.inc", part);
    }
    assert_eq!(World::read_from(&strict, "a.world").unwrap_err().code(), "missing-file");
    assert_eq!(World::read_from(&flat, "a.world").unwrap().name(), "a.world");
}

#[test]
fn a_verdict_is_translated_and_reported_in_each_format() {
    let files = files(&[("hall.map", HALL), ("spin.irobo", "repeat { right }")]);
    let program = Program::read_from(&files, "spin.irobo", None).unwrap();
    let world = World::read_from(&files, "hall.map").unwrap();
    let verdict = robo2csp::check(&program, &world, None, Engine::Native, Limits::default()).unwrap();
    let report = |format, lang| robo2csp::report(&program, &world, None, &verdict, format, lang);

    assert!(report(ReportFormat::Text, Lang::En).starts_with("FAIL hall.map: the program never ends.\n"));
    assert!(report(ReportFormat::Plain, Lang::En).starts_with("Fail: hall.map.\nThe program never ends.\n"));
    assert!(report(ReportFormat::Html, Lang::Pt).contains("O programa nunca termina."));
    let json: Value = serde_json::from_str(&report(ReportFormat::Json, Lang::En)).unwrap();
    assert_eq!(json["results"][0]["terminates"], "never");
    assert!(
        robo2csp::translate(&program, &world, None)
            .unwrap()
            .contains("assert SKIP [FD= PROGRAM")
    );
}

#[test]
fn a_class_in_a_zip_is_graded_on_an_exercise_from_a_zip() {
    let exercise = [
        ("hall/a.map", HALL),
        ("hall/a.goal", "goal:\nat(2,0)"),
        ("hall/exercise.toml", "max_grade = 4"),
    ];
    let mut files = MemoryFiles::from_zip("hall.zip", &zipped(&exercise)).unwrap();
    files.insert(
        "class.zip",
        zipped(&[("ana.gd", "PF 2"), ("bia/p.irobo", "forward"), ("caio.gd", "PF (")]),
    );
    let class = Class::grade(&files, "hall", "class.zip").unwrap();

    let json: Value = serde_json::from_str(&class.report(ReportFormat::Json, Lang::En)).unwrap();
    let students = json["submissions"].as_array().unwrap().iter();
    let marks: Vec<_> = students
        .map(|mark| json!([mark["student"], mark["verdict"], mark["grade"]]))
        .collect();
    assert_eq!(
        json!(marks),
        json!([["ana", "pass", 4.0], ["bia", "fail", 0.0], ["caio", "invalid", 0.0]])
    );
    assert!(
        class
            .report(ReportFormat::Text, Lang::En)
            .starts_with("hall: 3 students")
    );
    assert!(class.report(ReportFormat::Html, Lang::En).contains("caio"));
    assert_eq!(
        String::from_utf8(class.spreadsheet(Lang::En)).unwrap().lines().count(),
        4
    );
    assert_eq!(
        MemoryFiles::from_zip("hall.zip", b"PK").unwrap_err().code(),
        "bad-archive"
    );
}

#[cfg(not(feature = "system"))]
#[test]
fn what_needs_the_system_is_refused() {
    let deep = format!("x = 1{}\nforward(x)", " + flipCoin * (1".repeat(90) + &")".repeat(90));
    let long = format!("x = forward\nforward({}1)", "x + ".repeat(190));
    let files = files(&[("hall.map", HALL), ("deep.irobo", &deep), ("long.irobo", &long)]);
    assert_eq!(
        outcome(&files, "long.irobo", "hall.map", Engine::Fdr)
            .unwrap_err()
            .code(),
        "fdr-not-found"
    );
    let check = || ["deep.irobo", "long.irobo"].map(|name| outcome(&files, name, "hall.map", Engine::Csp));
    let refusals = std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(1 << 20)
            .spawn_scoped(scope, check)
            .unwrap()
            .join()
            .unwrap()
    });
    assert_eq!(refusals.map(|refusal| refusal.unwrap_err().code()), ["too-deep"; 2]);
}

#[test]
fn the_offline_page_loads_exercises_runs_a_program_and_grades_a_class() {
    let mut page = robo2csp::OfflinePage::default();
    let mut ask = |request: Value| {
        let answer = page.answer(json!({ "lang": "en", "request": request }).to_string().as_bytes());
        serde_json::from_slice::<Value>(&answer).unwrap()
    };
    let upload = |contents| json!({ "name": "a.zip", "bytes": BASE64_STANDARD.encode(zipped(contents)) });
    ask(json!({ "load": upload(&[("hall/a.map", HALL), ("hall/a.goal", "goal:\nat(2,0)")]) }));
    assert!(
        ask(json!({ "page": [] }))
            .as_str()
            .unwrap()
            .contains("#/exercises/hall")
    );
    let program = json!({ "text": "forward(2)", "language": "robo" });
    let run = json!({ "ask": "run", "place": { "exercise": "hall" }, "program": program, "seed": 0 });
    assert_eq!(ask(json!({ "ask": run }))["verdict"], "pass");

    let class = upload(&[("ana.gd", "PF 2"), ("bia.gd", "PF 2")]);
    assert_eq!(
        ask(json!({ "start-grading": { "exercise": "hall", "files": [class] } }))["pieces"],
        2
    );
    ask(json!({ "grade-next": { "is_too_large": true } }));
    let grades = ask(json!({ "finish-grading": {} }))["offers"][0]["file"]["bytes"].take();
    let grades = String::from_utf8(BASE64_STANDARD.decode(grades.as_str().unwrap()).unwrap()).unwrap();
    assert!(
        grades.contains("ana.gd,0,10,unknown") && grades.contains("bia.gd,10,10,pass"),
        "{grades}"
    );
}
