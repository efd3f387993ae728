//! `grade`: whose each file is, what it earns, and what is written.

use serde_json::{Value, json};

use crate::support::{Folder, zip};

pub const RIGHT: &[u8] = b"forward(frontIsClear)";
pub const HALF_RIGHT: &[u8] = b"PF 2";

/// Two maps. The hidden one is worth three times as much, and has words in it that must not get out.
pub fn exercise() -> Folder {
    Folder::new()
        .with("hall/short.map", "goal:\nat(2,0)\nmap:\n>  ")
        .with("hall/secret.map", "map:\n>       ")
        .with("hall/secret.goal", "goal:\nat(7,0) \"secret hint\"")
        .with("hall/exercise.toml", "title = \"The hall\"\nstatement = \"Walk to the end.\"\nmax_grade = 8\nhidden = [\"secret\"]\n[weights]\n\"secret.map\" = 3")
}

/// Each student's name, file, grade, and verdict or first diagnostic.
fn rows(folder: &Folder, submissions: &str) -> Value {
    let output = folder.run(&format!("grade hall {submissions} --format json"));
    assert_eq!(output.status, 0, "{output:?}");
    let row = |row: &Value| {
        json!([
            row["student"],
            row["file"],
            row["grade"],
            row["diagnostics"][0].get("code").unwrap_or(&row["verdict"])
        ])
    };
    output.json()["submissions"]
        .as_array()
        .unwrap()
        .iter()
        .map(row)
        .collect()
}

#[test]
fn a_class_gets_a_summary_a_spreadsheet_and_feedback() {
    let folder = exercise()
        .with("class/right.irobo", RIGHT)
        .with("class/half.gd", HALF_RIGHT)
        .with("class/=endless/a.txt", "repeat { left }")
        .with("class/typo.irobo", "foward");
    let summary = folder.run("grade hall class").transcript();
    assert_eq!(
        folder.names_in("results"),
        [
            ".robo2csp-results",
            "class.html",
            "feedback",
            "grades.csv",
            "summary.txt"
        ]
    );
    let written = || {
        [
            "grades.csv",
            "feedback/half.txt",
            "feedback/_endless.txt",
            "feedback/typo.txt",
        ]
        .map(|name| folder.read(&format!("results/{name}")))
        .join("\n")
    };
    let (first, page) = (written(), folder.read("results/class.html"));
    insta::assert_snapshot!(format!("{summary}\n{first}"));
    assert!(!folder.read("results/feedback/half.txt").contains("secret") && page.contains("secret hint"));

    folder.run("grade hall class");
    assert!(written() == first && folder.read("results/class.html") == page);
    folder.run("grade hall class --lang pt");
    assert!(
        folder
            .read("results/grades.csv")
            .starts_with("\u{feff}estudante;id;arquivo;nota;")
    );
}

#[test]
fn moodle_and_canvas_layouts_are_understood() {
    let inner = zip(&[("work/a.irobo", RIGHT), ("work/photo.png", b"")]);
    let moodle = zip(&[
        ("Turma/Student A_11_assignsubmission_file/a.irobo", RIGHT),
        ("Turma/Estudante E\u{301}_12_assignsubmission_file_/a.txt", HALF_RIGHT),
        ("Turma/Student C_13_assignsubmission_file_my_work.gd", HALF_RIGHT),
        ("Turma/Student C_14_assignsubmission_file/work.zip", &inner),
        ("Turma/Student D_15_assignsubmission_file/a.pdf", b"%PDF-1.4"),
        ("__MACOSX/Turma/._a.irobo", b"\0"),
    ]);
    let canvas = zip(&[
        ("studenta_7_100_a.irobo", b"left"),
        ("studenta_LATE_7_101_a-1.irobo", RIGHT),
        ("studentb_8_102_b.gd", HALF_RIGHT),
    ]);
    let folder = exercise()
        .with("moodle.zip", &moodle)
        .with("canvas.zip", canvas)
        .with("twice.zip", zip(&[("moodle.zip", &moodle)]));
    let expected = json!([
        ["Estudante É", "a.txt", 2.0, "fail"],
        ["Student A", "a.irobo", 8.0, "pass"],
        ["Student C", "my_work.gd", 2.0, "fail"],
        ["Student C", "work/work/a.irobo", 8.0, "pass"],
        ["Student D", "a.pdf", 0.0, "not-a-program"],
    ]);
    assert_eq!(
        [rows(&folder, "moodle.zip"), rows(&folder, "twice.zip")],
        [expected.clone(), expected]
    );
    assert_eq!(
        rows(&folder, "canvas.zip"),
        json!([
            ["studenta", "a-1.irobo", 8.0, "several-files"],
            ["studentb", "b.gd", 2.0, "fail"]
        ])
    );
}

#[test]
fn names_in_a_legacy_code_page_are_read() {
    for (legacy, name) in [(0xe7, "aço"), (0x87, "aço"), (0xe3, "aão"), (0xc6, "aão")] {
        let archive: Vec<_> = zip(&[("turma/a~o.gd", b""), ("turma/b.gd", b"")])
            .into_iter()
            .map(|byte| if byte == b'~' { legacy } else { byte })
            .collect();
        assert_eq!(rows(&exercise().with("class.zip", archive), "class.zip")[0][0], name);
    }
}

#[test]
fn no_submission_harms_another() {
    let zeros = vec![b' '; 3 << 20];
    let names: Vec<_> = (0..20).map(|index| format!("{index}.gd")).collect();
    let bomb = zip(&names
        .iter()
        .map(|name| (name.as_str(), &zeros[..1 << 20]))
        .collect::<Vec<_>>());
    let class = zip(&[
        ("../right.irobo", b"left"),
        ("binary.gd", b"\0\x01\x02\x03\xff"),
        ("bomb.zip", &bomb),
        ("broken.zip", b"PK"),
        ("empty.gd", b" \n"),
        (
            "hard.irobo",
            b"a = 1 repeatWhile(a ~= b) { if (flipCoin) { a = a + 1 } else { b = b + 1 } } forward(9)",
        ),
        ("huge.gd", &zeros),
        ("right.irobo", RIGHT),
        ("several/1.irobo", RIGHT),
        ("several/2.irobo", b"left"),
        ("wrong.py", RIGHT),
    ]);
    let folder = exercise().with("class.zip", class);
    let reasons: Vec<_> = rows(&folder, "class.zip")
        .as_array()
        .unwrap()
        .iter()
        .map(|row| format!("{} {}", row[2], row[3].as_str().unwrap()))
        .collect();
    let expected = [
        "unsafe-path",
        "not-text",
        "archive-too-large",
        "bad-archive",
        "empty-file",
        "unknown",
        "file-too-large",
        "pass",
        "several-files",
        "not-a-program",
    ];
    assert_eq!(
        reasons,
        expected.map(|reason| format!(
            "{} {reason}",
            if ["pass", "several-files"].contains(&reason) {
                "8.0"
            } else {
                "0.0"
            }
        ))
    );
    folder.run("grade hall class.zip");
    let marked: Vec<_> = folder
        .read("results/grades.csv")
        .lines()
        .filter(|row| row.contains(",yes,"))
        .map(|row| row.split(',').next().unwrap().to_owned())
        .collect();
    assert_eq!(
        marked,
        [
            "..|right", "binary", "bomb", "broken", "hard", "huge", "several", "wrong"
        ]
    );
    assert_eq!(folder.names_in(""), ["class.zip", "hall", "results"]);
}

#[test]
fn results_never_replace_an_input_or_a_strangers_file() {
    let folder = exercise()
        .with("class/a.gd", HALF_RIGHT)
        .with("mine/grades.csv", "mine")
        .with("mine/notes.txt", "");
    folder
        .run("grade hall class --out class")
        .assert_refused("would replace one of the inputs");
    folder
        .run("grade hall class --out mine")
        .assert_refused("did not write it");
    assert_eq!(
        (
            folder.names_in("mine").len(),
            folder.read("mine/grades.csv").as_str(),
            folder.names_in("class").len()
        ),
        (2, "mine", 1)
    );
    folder.run("grade hall class --out class/results");
    assert_eq!(rows(&folder, "class").as_array().unwrap().len(), 1);
    folder
        .run("grade hall class/results/feedback --out class/results")
        .assert_refused("would replace one of the inputs");
}

#[test]
fn a_faulty_exercise_is_refused_and_a_trivial_one_is_warned_of() {
    for (file, content, words) in [
        ("hall/exercise.toml", "title = \"x\"\nhiden = []", "exercise.toml:2:1:"),
        (
            "hall/exercise.toml",
            "hidden = [\"secrit.map\"]",
            "Did you mean \"secret.map\"?",
        ),
        ("hall/exercise.toml", "max_grade = 0", "must be above 0"),
        ("hall/exercise.toml", "format = 2", "newer robo2csp"),
        ("hall/exercise.toml", "[weights]\nsecret.map = 2", "name in quotes"),
        ("hall/exercise.toml", "[weights]\nhidden = []", "Put hidden before"),
        ("hall/exercise.toml", "max_grade = 7,5", "max_grade = 7.5"),
        ("hall/shrot.goal", "goal:\nbumped", "no map of the same name"),
    ] {
        exercise()
            .with(file, content)
            .with("a.gd", HALF_RIGHT)
            .run("grade hall a.gd")
            .assert_refused(words);
    }
    let output = exercise()
        .with("hall/open.map", "map:\n@")
        .with("a.gd", HALF_RIGHT)
        .run("grade hall a.gd");
    assert!(
        output.stderr.contains("open.map: An empty program passes"),
        "{output:?}"
    );
}

#[test]
fn settings_are_read_as_teachers_save_them_or_refused() {
    let with = |name: &str| {
        let settings = "title = “Até”\nlanguage = \"GoDonnie\"\nhidden = [\"a.map\"]";
        Folder::new()
            .with("hall/a.map", "map:\n@")
            .with(&format!("hall/{name}"), settings)
            .with("a.gd", HALF_RIGHT)
    };
    assert!(
        with("Exercise.toml")
            .run("grade hall a.gd --format vpl")
            .stdout
            .contains("hidden map 1")
    );
    with("exercise.toml.txt")
        .run("grade hall a.gd")
        .assert_refused("rename the file to exercise.toml");
}

#[test]
fn no_student_is_lost_and_the_likeliest_file_is_graded() {
    let graded = |entries: &[(&str, &[u8])]| {
        let rows = rows(&exercise().with("class.zip", zip(entries)), "class.zip");
        let row = |row: &Value| [0, 1, 3].map(|column| row[column].as_str().unwrap()).join(" ");
        rows.as_array().unwrap().iter().map(row).collect::<Vec<_>>()
    };
    assert_eq!(
        graded(&[("all/a.irobo", RIGHT), ("all/b.pdf", b"")]),
        ["a a.irobo pass", "b b.pdf not-a-program"]
    );
    assert_eq!(
        graded(&[("all/a.irobo", RIGHT), ("all/b.irobo", RIGHT), ("index.html", b"")]),
        ["a a.irobo pass", "b b.irobo pass", "index index.html not-a-program"]
    );
    assert_eq!(
        graded(&[("a/1.irobo", b" "), ("a/2.irobo", RIGHT), ("b.gd", HALF_RIGHT)])[0],
        "a 2.irobo pass"
    );
    assert_eq!(
        graded(&[("a_5_107_main.irobo", RIGHT), ("a_5_108_ex-2.irobo", b"left")]),
        ["a ex-2.irobo several-files"]
    );
    assert_eq!(
        graded(&[("de_a_4_105_p.irobo", b"left"), ("de_a_4_106_p-1.txt", RIGHT)]),
        ["de_a p.irobo several-files"]
    );
    assert_eq!(
        graded(&[("class_2024_1_a.irobo", RIGHT), ("class_2024_1_b.irobo", RIGHT)]).len(),
        2
    );
}
