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

#[test]
fn a_total_is_settled_only_when_all_of_a_students_work_is_found() {
    let (one, two): (&[u8], &[u8]) = (b"PF 1", b"PF 2");
    let first = zip(&[("Ana_1_assignsubmission_file/a.gd", one)]);
    let second = zip(&[("Ana_7_assignsubmission_file/a.gd", two)]);
    let whole = "Ana|10|10||20|";
    type Files<'f> = &'f [(&'f str, &'f [u8])];
    let expected: &[(Files<'_>, &str)] = &[
        (&[("ROB-loop-41.zip", &first), ("ROB-loop02-42.zip", &second)], whole),
        (&[("loop/Ana.gd", one), ("loop02/aná.gd", two)], whole),
        (&[("loop/Ana_loop.gd", one), ("loop02/Ana_loop02.gd", two)], whole),
        (
            &[
                ("loop/Ana.gd", one),
                ("loop02/Ana/a.gd", two),
                ("loop02/Ana/notes.txt", b"Hi"),
            ],
            whole,
        ),
        (
            &[
                ("Ana/loop02/loop02.gd", two),
                ("Ana/loop02/my_loop.gd", one),
                ("Bia/loop.gd", one),
            ],
            whole,
        ),
        (
            &[
                ("Ana/loop.gd", two),
                ("Ana/final.gd", one),
                ("Ana/loop02.gd", two),
                ("Bia/t.gd", one),
            ],
            "Ana||10|||loop; Turn <round>",
        ),
        (&[("Ana - loop.gd", one), ("loop02.gd", two)], "Ana|10||||loop02"),
        (
            &[("loop/Ana.gd", one), ("loop/Bia.gd", one), ("loop02.rar", b"Rar!")],
            "Ana|10||||loop02",
        ),
    ];
    for (files, row) in expected {
        let folder = course().with("class.zip", zip(files));
        folder.run("grade course class.zip");
        assert_eq!(gradebook(&folder)[0], *row, "{}", files[0].0);
    }
}

#[test]
fn names_that_are_alike_are_never_confused() {
    let graded = |roster: &str, files: &[(&str, &[u8])]| {
        let folder = exercise().with("class.zip", zip(files)).with("roster.txt", roster);
        folder.run("grade hall class.zip --roster roster.txt");
        table(&folder, "grades.csv", &["student", "grade"]).join(" ")
    };
    let turned = "1. Maria Jose\n2. Jose Maria";
    assert_eq!(
        graded(turned, &[("Maria Jose.irobo", RIGHT), ("Jose Maria.gd", HALF_RIGHT)]),
        "Jose Maria|2 Maria Jose|8"
    );
    assert_eq!(
        graded(turned, &[("Jose Maria_2_assignsubmission_file/a.irobo", RIGHT)]),
        "Jose Maria|8 Maria Jose|"
    );
    assert_eq!(
        graded(turned, &[("mariajose_1_5_a.irobo", RIGHT)]),
        "Jose Maria| Maria Jose| mariajose|"
    );
    let headed = "Turma 6A\n\nNº;Nome do aluno\n1;Ana\n2;Bia";
    assert_eq!(
        graded(headed, &[("Ana (2).irobo", RIGHT), ("Bia (Souza).irobo", RIGHT)]),
        "Ana|8 Bia|"
    );
    assert_eq!(
        graded(
            headed,
            &[("hall_6_11_ana.irobo", RIGHT), ("hall_6_12_bia.gd", HALF_RIGHT)]
        ),
        "Ana|8 Bia|2"
    );
    let listed = [
        ("class/Ana/a.irobo", RIGHT),
        ("class/Bia/b.gd", HALF_RIGHT),
        ("names.txt", b"Ana Bia"),
    ];
    assert_eq!(graded(headed, &listed), "Ana|8 Bia|2 names|");

    let worksheet = "Identifier,Full name,Group,Grade,Maximum Grade\nP 1,Ana,A+,,8\nP 2,Bia,A-,,8\nP 3,Caio,🦊,,8\n";
    let class = zip(&[
        ("A+_8_assignsubmission_file/a.irobo", RIGHT),
        ("🦊_9_assignsubmission_file/a.gd", HALF_RIGHT),
    ]);
    let folder = exercise()
        .with("class.zip", class)
        .with("sheet.csv", worksheet)
        .with("roster.txt", "Ana\nBia\nCaio");
    let output = folder.run("grade hall class.zip --worksheet sheet.csv --roster roster.txt");
    assert_eq!(table(&folder, "moodle-worksheet.csv", &["Grade"]), ["8.00", "", "2.00"]);
    assert!(output.stdout.contains("Handed in nothing:\n  Bia.\n"), "{output:?}");
    assert!(folder.read("results/feedback/Bia.txt").starts_with("No grade"));
}
