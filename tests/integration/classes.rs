//! Classes as platforms really export them: the right file, and the right student.

use std::io::Read;

use crate::corpus::shared;
use crate::grade::{HALF_RIGHT, RIGHT, exercise};
use crate::support::{Folder, Output, example, table, zip};

struct Graded {
    folder: Folder,
    output: Output,
}

impl Graded {
    /// Grades the example exercise. An argument that names one of the shared cases stands for that file.
    fn case(arguments: &str) -> Option<Self> {
        let (cases, folder) = (shared("cases/platforms")?, Folder::new());
        let mut command = folder.command("grade");
        command.arg(example("exercises/porta"));
        for argument in arguments.split(' ') {
            let path = cases.join(argument);
            command.arg(if path.exists() { path } else { argument.into() });
        }
        let output = Output::of(&mut command);
        Some(Self { folder, output })
    }

    fn grades(&self) -> Vec<String> {
        table(&self.folder, "grades.csv", &["student", "grade", "review"])
    }

    fn worksheet(&self) -> Vec<String> {
        table(&self.folder, "moodle-worksheet.csv", &["Nome completo", "Nota"])
    }

    fn comments(&self) -> Vec<String> {
        table(&self.folder, "moodle-worksheet.csv", &["Comentários de feedback"])
    }

    /// Each feedback file's folder and first line.
    fn feedback_files(&self) -> Vec<String> {
        let file = std::fs::File::open(self.folder.path("results/moodle-feedback.zip")).unwrap();
        let mut archive = ::zip::ZipArchive::new(file).unwrap();
        let mut files = Vec::new();
        for index in 0..archive.len() {
            let (mut entry, mut text) = (archive.by_index(index).unwrap(), String::new());
            entry.read_to_string(&mut text).unwrap();
            let name = String::from_utf8_lossy(entry.name_raw());
            files.push(format!("{name} {}", text.lines().next().unwrap()));
        }
        files
    }
}

#[test]
fn each_reported_class_gets_its_right_grades() {
    let expected: &[(&str, &[&str])] = &[
        ("01b-groups-no-clash.zip", &["Grupo A|10|", "Grupo padrão|10|"]),
        ("02-onlinetext.zip", &["Ana Luz|10|", "Bia Reis|10|"]),
        ("03-rar-docx.zip", &["Ana Luz||yes", "Bia Reis|10|"]),
        (
            "06-canvas-anon.zip",
            &["anon_aB3xZ|10|", "anon_Kp2Lm|10|", "anon_Qw7Rt|3.33|"],
        ),
        (
            "06-canvas-text.zip",
            &["luzana|10|", "pazcaio|10|", "reisbia|10|", "sadavi||yes"],
        ),
        ("07-canvas-numbered.zip", &["luzana||yes", "reisbia|10|"]),
        ("08-two-exercises.zip", &["Ana Luz|10|", "Bia Reis|10|"]),
        (
            "09-drive.zip",
            &[
                "Ana Luz|10|",
                "Bia Reis||yes",
                "Caio Paz|10|",
                "porta||yes",
                "porta(1)||yes",
            ],
        ),
        ("10-wrong-ext.zip", &["Ana Luz|10|", "Bia Reis|10|"]),
        (
            "14-word-dash.zip",
            &["Dash|10|", "Inês|10|", "João|10|", "Nbsp|10|", "Rtf||yes", "Rui|10|"],
        ),
    ];
    for (case, grades) in expected {
        let Some(graded) = Graded::case(case) else { return };
        assert_eq!(graded.grades(), *grades, "{case}");
    }
}

#[test]
fn each_reported_worksheet_is_filled_rightly() {
    let expected: &[(&str, &str, &[&str])] = &[
        (
            "01-groups.zip",
            "01-groups.csv",
            &["Bia Reis|0,00", "Ana Luz|10,00", "Caio Paz|10,00", "Davi Sá|0,00"],
        ),
        (
            "01b-groups-no-clash.zip",
            "01-groups.csv",
            &["Bia Reis|", "Ana Luz|10,00", "Caio Paz|10,00", "Davi Sá|"],
        ),
        ("01-groups.zip", "02-two.csv", &["Ana Luz|", "Bia Reis|"]),
        ("02-onlinetext.zip", "02-two.csv", &["Ana Luz|10,00", "Bia Reis|10,00"]),
        ("03-rar-docx.zip", "02-two.csv", &["Ana Luz|", "Bia Reis|10,00"]),
        ("04-regrade.zip", "04-regrade.csv", &["Ana Luz|8,00", "Bia Reis|10,00"]),
        (
            "04-regrade.zip",
            "04-regrade.csv --overwrite",
            &["Ana Luz|3,33", "Bia Reis|10,00"],
        ),
        ("04-regrade.zip", "13-draft.csv", &["Ana Luz|", "Bia Reis|10,00"]),
        (
            "08-two-exercises.zip",
            "02-two.csv",
            &["Ana Luz|10,00", "Bia Reis|10,00"],
        ),
    ];
    for (class, worksheet, rows) in expected {
        let Some(graded) = Graded::case(&format!("{class} --worksheet {worksheet}")) else {
            return;
        };
        assert_eq!(graded.worksheet(), *rows, "{class} {worksheet}");
        for (row, comment) in rows.iter().zip(graded.comments()) {
            assert_eq!(row.ends_with('|'), comment.is_empty(), "{class} {worksheet}");
        }
    }
}

#[test]
fn the_teachers_own_work_is_kept_and_what_differs_is_listed() {
    let Some(graded) = Graded::case("04-regrade.zip --worksheet 04-regrade.csv") else {
        return;
    };
    assert_eq!(graded.comments()[0], "Revisto em sala: vale 8.");
    let told = &graded.output.stderr;
    assert!(
        told.contains("Ana Luz has the grade 8,00 in the worksheet, and robo2csp gives 3,33."),
        "{told}"
    );
    assert!(
        told.contains("Ana Luz has another comment") && !told.contains("Bia"),
        "{told}"
    );
    assert_eq!(table(&graded.folder, "grades.csv", &["late"]), ["", "yes"]);

    let scale = Graded::case("04-regrade.zip --worksheet 05-scale.csv").unwrap();
    scale.output.assert_refused("scales are not supported");
    let spanish = Graded::case("04-regrade.zip --worksheet 05b-spanish.csv").unwrap();
    assert_eq!(spanish.grades(), ["Ana Luz||yes", "Bia Reis|10|"]);
}

#[test]
fn a_worksheet_in_spanish_or_marked_blind_is_filled_and_keeps_its_other_cells() {
    let class = zip(&[
        ("Participante_1_assignsubmission_file/a.irobo", RIGHT),
        ("Participante_2_assignsubmission_file/a.gd", HALF_RIGHT),
    ]);
    let worksheet =
        "Identificador,Grupo,Calificación,Calificación máxima\nParticipante 1,a\u{a0}b,,10\nParticipante 2,c,,10\n";
    let folder = exercise().with("class.zip", class).with("es.csv", worksheet);
    folder.run("grade hall class.zip --worksheet es.csv");
    assert_eq!(
        table(&folder, "moodle-worksheet.csv", &["Grupo", "Calificación"]),
        ["a\u{a0}b|10.00", "c|2.50"]
    );
}

#[test]
fn the_classes_that_were_graded_rightly_still_are() {
    let thirds = [
        "33,33", "100,00", "33,33", "100,00", "33,33", "100,00", "33,33", "100,00", "",
    ];
    let full = [["100,00"; 8].as_slice(), &[""]].concat();
    for (class, grades) in [
        ("passing/flat", &thirds[..]),
        ("passing/folders", &thirds),
        ("passing/mac1", &full),
        ("passing/old", &thirds),
        ("12-rounding", &thirds),
        ("passing/oldgroups", &full),
    ] {
        let Some(graded) = Graded::case(&format!("{class}.zip --worksheet passing/ws.csv")) else {
            return;
        };
        assert_eq!(
            table(&graded.folder, "moodle-worksheet.csv", &["Nota"]),
            grades,
            "{class}"
        );
    }
    for (class, students) in [("cp1252", 12), ("cp437", 6), ("cp850", 12)] {
        let grades = Graded::case(&format!("passing/{class}.zip")).unwrap().grades();
        assert!(grades.iter().all(|row| row.ends_with("|10|")) && grades.contains(&"Antônio|10|".to_owned()));
        assert_eq!(grades.len(), students);
    }
}

#[test]
fn canvas_and_moodle_get_files_that_they_can_import() {
    let Some(canvas) = Graded::case("06-canvas-text.zip") else {
        return;
    };
    assert_eq!(
        canvas.folder.read("results/canvas-gradebook.csv"),
        "Student,ID,SIS User ID,SIS Login ID,Section,Até a porta\n    Points Possible,,,,,10\n\
         luzana,101,,,,10\npazcaio,103,,,,10\nreisbia,102,,,,10\nsadavi,104,,,,\n"
    );
    assert_eq!(table(&canvas.folder, "grades.csv", &["late"]), ["", "yes", "", ""]);

    let file = |folder, grade| format!("{folder}_assignsubmission_file/feedback.txt Grade: {grade} of 10.");
    assert_eq!(
        Graded::case("03-rar-docx.zip").unwrap().feedback_files(),
        [file("Bia Reis_2", 10)]
    );
    assert_eq!(
        Graded::case("01-groups.zip --worksheet 01-groups.csv")
            .unwrap()
            .feedback_files(),
        [
            file("Ana Luz_2", 10),
            file("Bia Reis_1", 0),
            file("Caio Paz_3", 10),
            file("Davi Sá_4", 0)
        ]
    );
}

#[test]
fn the_file_named_after_the_exercise_is_graded_and_a_doubt_leaves_the_grade_blank() {
    let graded = |pattern: &str, files: &[(&str, &[u8])]| {
        let mut folder = exercise()
            .with("hall/exercise.toml", pattern)
            .with("class/z/hall.irobo", RIGHT);
        for (name, content) in files {
            folder = folder.with(&format!("class/a/{name}"), content);
        }
        folder.run("grade hall class");
        table(&folder, "grades.csv", &["file", "grade"]).remove(0)
    };
    let paragraphs = |text: &str| zip(&[("content.xml", format!("<text:p>{text}</text:p>").as_bytes())]);
    let (program, prose) = (paragraphs("forward(9)"), paragraphs("My answer is forward(9)"));
    type Files<'f> = &'f [(&'f str, &'f [u8])];
    let expected: &[(&str, Files<'_>, &str)] = &[
        ("", &[("box.irobo", b"left"), ("Hall.gd", HALF_RIGHT)], "Hall.gd|5"),
        ("", &[("final.irobo", RIGHT), ("Hall.gd", HALF_RIGHT)], "Hall.gd|"),
        (
            "",
            &[("hall.gd", b"-- write here"), ("answer.odt", &program)],
            "hall.gd|",
        ),
        ("", &[("hall.gd", b"-- write here"), ("work.rar", b"Rar!")], "hall.gd|"),
        ("", &[("hall.irobo", RIGHT), ("report.pdf", b"%PDF-")], "hall.irobo|10"),
        ("", &[("hall.gd", b"PF 2\n"), ("old/hall.gd", b"PF 2\r\n")], "hall.gd|5"),
        (
            "",
            &[("Ana/hall.irobo", RIGHT), ("Bia/hall.irobo", RIGHT)],
            "Ana/hall.irobo|",
        ),
        ("", &[("link.txt", b"https://example.org/work")], "link.txt|"),
        ("", &[("a.txt", b"\nName: Ana\nPF 2")], "a.txt|"),
        ("", &[("a.txt", b"PF 2\nPF")], "a.txt|0"),
        (
            "",
            &[("box.irobo", b"left"), ("my_hall_01.gd", HALF_RIGHT)],
            "my_hall_01.gd|5",
        ),
        (
            "",
            &[("box/a.irobo", b"left"), ("hall/a.gd", HALF_RIGHT)],
            "hall/a.gd|5",
        ),
        ("", &[("hall.gd", HALF_RIGHT), ("hall_final.irobo", RIGHT)], "hall.gd|"),
        (
            "",
            &[("hall.irobo", RIGHT), ("hall_old.gd", HALF_RIGHT)],
            "hall.irobo|10",
        ),
        ("", &[("1.gd", HALF_RIGHT), ("2.gd", HALF_RIGHT)], "1.gd|5"),
        ("", &[("box.gd", HALF_RIGHT), ("hall.rar", b"Rar!")], "box.gd|"),
        (
            "",
            &[("a.gd", HALF_RIGHT), ("notes.txt", b"I tried."), ("a.png", b"")],
            "a.gd|5",
        ),
        ("", &[("a.gd", b""), ("work.pdf", b"%PDF-")], "a.gd|"),
        ("", &[("a.odt", &program), ("notes.txt", b"I tried.")], "a.odt|10"),
        ("", &[("a.odt", &prose)], "a.odt|"),
        ("", &[("a.docx", b"PK")], "a.docx|"),
        ("", &[("a.gd", b"PF")], "a.gd|0"),
        (
            "file = \"Ex?o*\"",
            &[("hall.irobo", RIGHT), ("ex1O.gd", HALF_RIGHT)],
            "ex1O.gd|5",
        ),
        ("file = \"ex1*\"", &[("ex2.gd", HALF_RIGHT)], "ex2.gd|"),
    ];
    for (pattern, files, row) in expected {
        assert_eq!(graded(pattern, files), *row);
    }

    let Some(case) = shared("cases/files/03-wrong-file") else {
        return;
    };
    let folder = Folder::new();
    Output::of(folder.command("grade").args([case.join("walk"), case.join("class")]));
    assert_eq!(table(&folder, "grades.csv", &["grade", "review"]), ["10|", "10|"]);
}

#[test]
fn copies_are_pointed_out_unless_anyone_would_write_them() {
    let walk = "n = 0 repeatWhile(frontIsClear) { go() n = n + 1 } procedure go { forward }";
    let disguised =
        "# mine\nprocedure step\n{\n  forward(1)\n}\ncount = 0\nREPEATWHILE (frontIsClear)\n{ step count = count+1 }";
    let folder = exercise()
        .with("class/a.irobo", walk)
        .with("class/b.irobo", disguised)
        .with("class/c.irobo", walk.replace("+ 1", "+ 2"))
        .with("class/d.irobo", RIGHT)
        .with("class/e.irobo", RIGHT)
        .with("class/f.irobo", format!("{walk} }}"))
        .with("class/g.irobo", format!("\n{walk}\n}}"));
    let told = folder.run("grade hall class").stdout;
    assert!(
        told.contains("This changes no grade:\n  a and b.\n  f and g.\n"),
        "{told}"
    );
    assert!(folder.read("results/class.html").contains("<li>a and b</li>"));
    assert_eq!(
        table(&folder, "grades.csv", &["grade", "review", "same_as"])[..3],
        ["8||b", "8||a", "8||"]
    );

    let usual = (0..4).fold(folder, |folder, number| {
        folder.with(&format!("class/{number}.irobo"), walk)
    });
    let copies = &usual.run("grade hall class --format json").json()["copies"];
    assert_eq!(*copies, serde_json::json!([["f", "g"]]));

    let Some(graded) = Graded::case("11-copies.zip") else {
        return;
    };
    assert_eq!(
        table(&graded.folder, "grades.csv", &["grade", "same_as"]),
        ["10|Bia Reis", "10|Ana Luz"]
    );
}
