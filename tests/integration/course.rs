//! `grade` on a folder of exercises, and with a roster.

use crate::grade::{HALF_RIGHT, RIGHT, exercise};
use crate::support::{Folder, Output, example, table, zip};

/// Three exercises, one of whose names is the start of another's.
fn course() -> Folder {
    Folder::new()
        .with("course/loop/a.map", "goal:\nat(1,0)\nmap:\n>  ")
        .with("course/loop02/a.map", "goal:\nat(2,0)\nmap:\n>  ")
        .with("course/turn/a.map", "goal:\nfacing(south)\nmap:\n>  ")
        .with(
            "course/turn/exercise.toml",
            "title = \"Turn <round>\"\nmax_grade = 5\nfile = \"t*\"",
        )
}

fn gradebook(folder: &Folder) -> Vec<String> {
    table(
        folder,
        "grades.csv",
        &["student", "loop", "loop02", "Turn <round>", "total", "review"],
    )
}

#[test]
fn each_students_files_are_matched_to_the_exercises() {
    let folder = course()
        .with("class/ana/Loop.gd", "PF 1")
        .with("class/ana/my loop 2.gd", "PF 2")
        .with("class/ana/third.gd", "GD 90")
        .with("class/bia/loop_2.gd", "PF 1")
        .with("class/bia/loop/main.irobo", "forward")
        .with("class/caio/loop.gd", "PF 1")
        .with("class/caio/lop2.gd", "PF 2")
        .with("roster.txt", "Ana\nBia\nCaio\nDavi\n");
    let output = folder.run("grade course class --roster roster.txt");
    insta::assert_snapshot!(format!(
        "{}\n{}\n{}",
        output.transcript(),
        folder.read("results/grades.csv"),
        folder.read("results/feedback/Bia.txt")
    ));
    let page = folder.read("results/class.html");
    assert!(
        page.contains("Turn &#60;round&#62;") && page.contains("data-replay"),
        "{page}"
    );

    let report = folder.run("grade course class --format json").json();
    assert_eq!(report["students"][0]["grade"], 25.0);
    assert_eq!(report["exercises"][2]["submissions"][1]["verdict"], "missing");
    assert!(
        folder
            .run("grade course class --format junit")
            .stdout
            .contains("name=\"loop02: a.map\"")
    );
    folder
        .run("grade course class --format vpl")
        .assert_refused("take just one");
}

#[test]
fn a_course_may_be_flat_or_sorted_by_exercise() {
    let graded = |entries: &[(&str, &[u8])]| {
        let folder = course().with("class.zip", zip(entries));
        folder.run("grade course class.zip");
        gradebook(&folder)
    };
    let (one, two): (&[u8], &[u8]) = (b"PF 1", b"PF 2");
    let expected = ["ana|10|10||20|", "bia|0|||0|"];
    assert_eq!(
        graded(&[("ana_loop.gd", one), ("loop02 - ana.gd", two), ("loop_bia.gd", two)]),
        expected
    );
    assert_eq!(
        graded(&[("loop/ana.gd", one), ("loop02/ana/a.gd", two), ("loop/bia.gd", two)]),
        expected
    );
    assert_eq!(graded(&[("ana/loop.gd", one), ("ana/loop02.gd", two)]), expected[..1]);
    let first = zip(&[
        ("ana_1_assignsubmission_file/a.gd", one),
        ("bia_2_assignsubmission_file/a.gd", two),
    ]);
    let second = zip(&[("ana_7_assignsubmission_file/a.gd", two)]);
    assert_eq!(graded(&[("loop.zip", &first), ("loop02.zip", &second)]), expected);

    let folder = Folder::new();
    let output = Output::of(
        folder
            .command("grade")
            .args([example("exercises"), example("submissions")]),
    );
    assert!(
        output.stdout.contains("5 exercises") && !output.stdout.contains("yourself"),
        "{output:?}"
    );
}

#[test]
fn a_roster_names_the_owners_of_classrooms_files() {
    let class = zip(&[
        ("Hall/my robot - Ana Luz.irobo", RIGHT),
        ("Hall/ana_hall.gd", HALF_RIGHT),
        ("Hall/hall_joao_sa (1).irobo", RIGHT),
        ("Hall/Bia Reis Souza.irobo", RIGHT),
        ("Hall/hall - Maria Silva.irobo", RIGHT),
        ("Hall/Untitled.irobo", RIGHT),
    ]);
    let names = [
        "Ana",
        "Ana Luz",
        "João Sá",
        "Bia Reis",
        "Maria Silva",
        "Maria Silva",
        "Davi Paz",
    ];
    let split = names.map(|name| format!("x;{}\r\n", format!("{name} ").replacen(' ', ";", 1)));
    for roster in [
        names.join("\n"),
        format!("Email;First name;Last name\r\n{}", split.concat()),
    ] {
        let folder = exercise().with("class.zip", &class).with("roster.csv", roster);
        let output = folder.run("grade hall class.zip --roster roster.csv");
        assert_eq!(
            table(&folder, "grades.csv", &["student", "grade", "verdict", "review"]),
            [
                "Ana|2|fail|",
                "Ana Luz|8|pass|",
                "Bia Reis||pass|yes",
                "Davi Paz||missing|",
                "João Sá|8|pass|",
                "Maria Silva||missing|",
                "Maria Silva||missing|",
                "Maria Silva||pass|yes",
                "Untitled||pass|yes",
            ]
        );
        assert!(
            output.stdout.contains("Handed in nothing:\n  Davi Paz.\n"),
            "{output:?}"
        );
        assert!(output.stderr.contains("nobody on the roster: Untitled."), "{output:?}");
    }
    let folder = exercise().with("class.zip", &class).with("roster.txt", "\n");
    folder
        .run("grade hall class.zip --roster roster.txt")
        .assert_refused("from 1 to");
}

#[test]
fn canvass_own_gradebook_serves_as_the_roster() {
    let roster =
        "Student,ID,SIS Login ID,Section\n    Points Possible,,,\n\"Luz, Ana\",101,a,A\n\"Luz, Ana\",102,b,A\n";
    let folder = exercise()
        .with("class.zip", zip(&[("luzana_102_9_a.irobo", RIGHT)]))
        .with("roster.csv", roster);
    folder.run("grade hall class.zip --roster roster.csv");
    let rows = table(&folder, "canvas-gradebook.csv", &["Student", "ID", "The hall"]);
    assert_eq!(rows[1..], ["Luz, Ana|101|", "Luz, Ana|102|8"]);
}
