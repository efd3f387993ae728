//! The programs of the RS paper, read from its scanned text, and their known answers.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use crate::corpus::shared;
use crate::support::{Folder, Output, example};

/// The scan ran two columns together, so some lines start with the other column's text.
fn figure(parts: &[RangeInclusive<usize>]) -> Option<String> {
    let paper = std::fs::read_to_string(shared("papers/rs.txt")?).unwrap();
    let (lines, mut text): (Vec<_>, _) = (paper.split('\n').collect(), String::new());
    for line in parts.iter().cloned().flatten().map(|number| lines[number - 1]) {
        let is_mixed = line.starts_with(|c: char| c.is_ascii_digit() || "O<".contains(c));
        let own = if is_mixed {
            line.split_once("  ").unwrap().1
        } else {
            line
        };
        text += &(own.replace("Fugir", "") + "\n");
    }
    Some(text)
}

fn mouse() -> Option<Folder> {
    Some(Folder::new().with("p.rsl", figure(&[411..=443])?))
}

/// With the bracket that the figure has lost.
fn arm() -> Option<Folder> {
    let text = figure(&[646..=686, 564..=566, 576..=580])?;
    Some(Folder::new().with("p.rsl", text.replace("up(t2)],", "up(t2)]],")))
}

fn rover() -> Option<Folder> {
    let text = figure(&[
        764..=780,
        788..=798,
        803..=803,
        810..=810,
        819..=833,
        843..=853,
        859..=891,
        895..=903,
    ])?;
    Some(Folder::new().with("p.rsl", text))
}

fn outputs(folder: &Folder, inputs: &[&str]) -> Value {
    let run = folder
        .run(&format!("run p.rsl --format json --inputs {}", inputs.join(",")))
        .json();
    assert_eq!(run["ending"], "waiting", "{run}");
    run["reactions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|reaction| reaction["outputs"].clone())
        .collect()
}

#[test]
fn the_mouse_has_the_papers_automaton_and_tells_a_click_from_two() {
    let Some(folder) = mouse() else { return };
    let squeezed = |text: String| text.split_whitespace().collect::<String>();
    assert_eq!(
        squeezed(folder.run("automaton p.rsl").stdout),
        squeezed(figure(&[448..=460, 465..=481]).unwrap())
    );
    assert_eq!(
        outputs(&folder, &["click", "tick", "tick", "tick"]),
        json!([[], [], [], ["single"]])
    );
    assert_eq!(
        outputs(&folder, &["click", "tick", "tick", "click"]),
        json!([[], [], [], ["double"]])
    );
}

#[test]
fn the_arm_goes_round_ten_times() {
    let Some(folder) = arm() else { return };
    assert_eq!(
        folder.run("run p.rsl --format json").json()["initially"],
        json!(["usar(1)", "ferramenta(0)"])
    );
    let mut expected = vec![json!(["ir(p1)", "ir(p2)", "deslocar(0,0,0,100)", "ir(p3)", "deslocar(0,0,0,0)"]); 10];
    expected.push(json!(["fim"]));
    assert_eq!(outputs(&folder, &["ligado"; 11]), json!(expected));
    assert_eq!(outputs(&folder, &["sensor"]), json!([["ir(p4)", "ir(p5)", "ir(p6)"]]));
}

#[test]
fn each_passes_on_both_engines_with_no_map() {
    for folder in [mouse(), arm(), rover()].into_iter().flatten() {
        let report = folder.run("check p.rsl --engine all --format json").json();
        let results = report["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| json!([it["verdict"], it["assumes"]]));
        assert_eq!(
            json!([results.collect::<Value>(), report["diagnostics"]]),
            json!([[["pass", []], ["pass", []]], []]),
            "{report}"
        );
    }
}

#[test]
fn once_the_rover_flees_the_other_modules_are_silent_for_five_instants() {
    let Some(folder) = rover() else { return };
    for (input, first) in [("tick", "v_andar(frente)"), ("sIV(0,0,0,1,1,0)", "s_andar(frente)")] {
        let told = outputs(&folder, &[&["sIV(1,0,0,0,0,0)"][..], &[input; 6]].concat());
        assert_eq!(
            told.as_array().unwrap()[..6],
            *json!([["f_andar(tras)", "f_virar(esq)"], [], [], [], [], []])
                .as_array()
                .unwrap()
                .as_slice()
        );
        assert_eq!(told[6][0], first);
    }
}

#[test]
fn the_rover_never_bumps_in_a_bare_room_and_can_among_posts() {
    let Some(folder) = rover() else { return };
    let check = |map: &str, engine: &str| {
        let mut command = folder.command(&format!("check p.rsl --format json --engine {engine} --map"));
        Output::of(command.arg(example("rs").join(map)))
    };
    let room = check("room.map", "all");
    assert_eq!(
        json!([room.status, room.json()["results"][0]["assumes"]]),
        json!([0, []])
    );
    let family = &check("rooms.map", "native").json()["results"][0];
    assert_eq!(
        family["maps"],
        json!({ "total": "256", "passed": "160", "decided": "256" })
    );
    assert!(
        family["witness"]["unmet"][0]["found"]
            .as_str()
            .unwrap()
            .contains("bumps"),
        "{family}"
    );
}
