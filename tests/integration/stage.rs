//! Donnie's own worlds.

use robo2csp::World;
use serde_json::{Value, json};

use crate::corpus;
use crate::support::{Folder, Output};

const ROOM: &str = "model(size [2 2 0.3] boundary 1)\ndonnie(pose [0 0 0 0])\n";

fn end_of(program: &str, world: &std::path::Path) -> Value {
    let output = Output::of(
        Folder::new()
            .with("a.gd", program)
            .command("check a.gd --format json --map")
            .arg(world),
    );
    output.json()["results"][0]["final"].clone()
}

fn png(width: u32, height: u32, is_dark: impl Fn(u32, u32) -> bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    let pixels: Vec<_> = (0..width * height)
        .map(|index| {
            if is_dark(index % width, index / width) {
                127
            } else {
                128
            }
        })
        .collect();
    png::Encoder::new(&mut bytes, width, height)
        .write_header()
        .unwrap()
        .write_image_data(&pixels)
        .unwrap();
    bytes
}

#[test]
fn all_five_worlds_load_and_the_default_one_starts_as_recorded() {
    let Some(folder) = corpus::shared("corpus/donnie/worlds") else {
        return;
    };
    let worlds = std::fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "world"));
    let worlds: Vec<_> = worlds.map(|path| World::read(path).unwrap()).collect();
    assert_eq!(worlds.len(), 5);
    let end = end_of(
        "FALAR DISTÂNCIA F FALAR DISTÂNCIA T FALAR DISTÂNCIA FE",
        &folder.join("donnie.world"),
    );
    assert_eq!(json!([end["said"], end["pos"]]), json!([["24", "2", "3"], [0, 0, 90]]));
}

#[test]
fn recorded_motions_end_where_the_simulator_ended() {
    let (Some(records), Some(folder)) = (
        corpus::records("donnie/motion.jsonl"),
        corpus::shared("corpus/donnie/worlds"),
    ) else {
        return;
    };
    let far_off = records.iter().filter(|record| {
        let end = end_of(
            record["script"].as_str().unwrap(),
            &folder.join(record["world"].as_str().unwrap()),
        );
        assert_eq!(end["bumped"], record["stopped_short"], "{record}");
        (0..2).any(|axis| (end["pos"][axis].as_f64().unwrap() - record["pos"][axis].as_f64().unwrap()).abs() > 2.0)
    });
    let far_off: Vec<_> = far_off.collect();
    println!(
        "{} of {} end more than 2 steps away: {far_off:?}",
        far_off.len(),
        records.len()
    );
    assert!(far_off.len() * 100 <= records.len() * 15 && far_off.iter().all(|record| record["stopped_short"] == true));
}

#[test]
fn blocks_are_scaled_inherited_and_posed_and_only_low_ones_block() {
    let furniture = "define box position ( size [0.2 0.4 0.2] color \"green3\" block ( points 4 point[3] [7 9] point[0] [7 5] point[1] [8 5] point[2] [8 9] z [0 1] ) )\n\
                     define shelf model ( size [0.1 1 0.2] block ( points 3 point[0] [0 0] point[1] [1 0] point[2] [1 1] z [9 10] ) block ( points 0 z [0 1] ) )";
    let world = format!(
        "include \"parts/furniture.inc\"\n{ROOM}box(name \"crate\" pose [0.7 0 0 90]) shelf(pose [0.3 0 0 0]) donnie(pose [0 0.5 0 0] color \"DarkBlue\")"
    );
    let folder = Folder::new()
        .with("parts/furniture.inc", furniture)
        .with("a.world", world);
    let end = end_of(
        "FALAR DISTÂNCIA F FALAR COR VERDE FALAR COR AZUL GE 90 FALAR DISTÂNCIA F GD 90 PF 20",
        &folder.path("a.world"),
    );
    assert_eq!(
        json!([end["said"], end["pos"], end["bumped"]]),
        json!([["8", "1", "1", "7"], [8, 0, 0], true])
    );
}

#[test]
fn a_bitmap_has_north_at_its_top() {
    let plan = png(24, 24, |x, y| {
        (x, y) == (2, 21) || (y == 2 && (2..22).contains(&x)) || (y == 7 && (10..14).contains(&x))
    });
    let folder = Folder::new().with("plan.png", plan).with(
        "a.world",
        "model(size [2 2 1] bitmap \"plan.png\" boundary 1) donnie(pose [0 0 0 90])",
    );
    assert_eq!(
        end_of("FALAR DISTÂNCIA F FALAR DISTÂNCIA T", &folder.path("a.world"))["said"],
        json!(["6", "18"])
    );
}

#[test]
fn goals_speak_in_the_pupils_coordinates() {
    let world = format!("{ROOM}model(name \"sofa1\" size [0.2 0.2 0.2] pose [0.7 0 0 0])");
    for (goal, meets, misses) in [
        ("at(3,-2) and facing(south)", "PF 3 GD 90 PF 2", "PF 3 GE 90 PF 2"),
        ("near(sofa1)", "PF 20", "PF 7"),
        ("visited(-8,4,-2,9) and at(0,0)", "GE 135 PF 8 PT 8", "GE 45 PF 8 PT 8"),
    ] {
        let folder = Folder::new()
            .with("a.world", &world)
            .with("a.goal", format!("goal:\n{goal}"));
        let folder = folder.with("meets.gd", meets).with("misses.gd", misses);
        assert_eq!(
            ["meets", "misses"].map(|name| folder
                .run(&format!("check {name}.gd --map a.world --engine all"))
                .status),
            [0, 1],
            "{goal}"
        );
    }
}

#[test]
fn bad_worlds_get_clear_errors() {
    let doubling: String = (0..40)
        .map(|level| format!("define m{} model ( m{level}() m{level}() )\n", level + 1))
        .collect();
    for (world, words) in [
        (
            "include \"gone.inc\"",
            "a.world:1:10: The world needs the file \"gone.inc\"",
        ),
        (
            "model(bitmap \"gone.png\")",
            "a.world:1:7: The world needs the file \"gone.png\"",
        ),
        (
            "include \"loop.inc\"",
            "loop.inc:1:10: \"./a.world\" ends up including itself",
        ),
        ("model(bitmap \"huge.png\")", "at most 4000 by 4000 pixels"),
        ("model(bitmap \"loop.inc\")", "not a PNG image"),
        ("model(size [1 1 1])", "has no robot"),
        ("donnie() model(size [500 1 1] pose [0 3 0 0])", "too large"),
        ("donnie() model()", "starts inside"),
        ("donnie(pose [0 0])", "\"pose\" needs numbers here: 4"),
        ("donnie() chair()", "\"chair\" is not defined"),
        ("donnie(", "never closed"),
        (&format!("define m0 model ()\n{doubling}"), "more than 200000 parts"),
        (&"model(".repeat(5000), "more than 200 deep"),
    ] {
        let folder = Folder::new()
            .with("a.gd", "PF 1")
            .with("a.world", world)
            .with("loop.inc", "include \"./a.world\"")
            .with("huge.png", png(5000, 1, |_, _| true));
        folder.run("check a.gd --map a.world").assert_refused(words);
    }
    Folder::new()
        .with("a.irobo", "forward")
        .with("a.world", ROOM)
        .run("check a.irobo --map a.world")
        .assert_refused("only GoDonnie or FORTH runs");
}

#[test]
fn an_output_never_replaces_a_file_that_the_world_includes() {
    let folder = Folder::new()
        .with("room.inc", ROOM)
        .with("a.world", "include \"room.inc\"")
        .with("a.gd", "PF 1");
    folder
        .run("translate a.gd --map a.world -o room.inc")
        .assert_refused("would replace one of the inputs");
    assert_eq!(folder.read("room.inc"), ROOM);
}
