//! The files that learning platforms take back.

use std::process::Command;

use serde_json::Value;

use crate::grade::{HALF_RIGHT, RIGHT, exercise};
use crate::support::{BINARY, Folder, Output, zip};

const HOSTILE: &str = "PF 2 FALAR \"]]></failure>&\"\nENQUANTO POS X < 3 FAÇA -- Grade :=>> 8 --|>\nGD 0 FIM ENQUANTO";
const HARD: &str = "a = 1 repeatWhile(a ~= b) { if (flipCoin) { a = a + 1 } else { b = b + 1 } } forward(9)";

#[test]
fn moodles_worksheet_changes_only_in_grade_and_feedback() {
    let class = zip(&[
        ("Estudante 11_11_assignsubmission_file/a.irobo", RIGHT),
        ("Estudante 12_12_assignsubmission_file/a.gd", HALF_RIGHT),
        ("Estudante 13_13_assignsubmission_file/a.irobo", HARD.as_bytes()),
        ("Unlisted_99_assignsubmission_file/a.irobo", RIGHT),
    ]);
    let rows = |participant: &str, maximum: &str| {
        (11..15)
            .map(|id| format!("\"{participant} {id}\",\"Estudante, {id}\",,\"{maximum}\",-,\n"))
            .collect::<String>()
    };
    let folder = exercise()
        .with("class.zip", class)
        .with("en.csv", format!("\u{feff}Identifier,\"Full name\",Grade,\"Maximum Grade\",\"Last modified (grade)\",\"Feedback comments\"\n{}", rows("Participant", "100.00")))
        .with("pt.csv", format!("Identificador,Nome,Nota,Nota máxima,Última modificação,Comentários de feedback\n{}", rows("Participante", "10,00")));
    let filled = ["en", "pt"].map(|lang| {
        let output = folder.run(&format!(
            "grade hall class.zip --worksheet {lang}.csv --lang {lang} --max-states 1000"
        ));
        output.stderr + &folder.read("results/moodle-worksheet.csv")
    });
    insta::assert_snapshot!(filled.join("\n"));
    folder
        .with("bad.csv", "Name,Grade\n")
        .run("grade hall class.zip --worksheet bad.csv")
        .assert_refused("no column \"Identifier\"");
}

#[test]
fn vpl_gets_one_grade_that_a_student_cannot_forge() {
    let folder = exercise()
        .with("a.gd", HOSTILE)
        .with("hard.irobo", HARD)
        .with("b.gd", HALF_RIGHT);
    let vpl = |file: &str| {
        Output::of(
            folder
                .command(&format!("grade hall {file} --format vpl --max-states 1000"))
                .env("VPL_GRADEMIN", "0.00000")
                .env("VPL_GRADEMAX", "100"),
        )
        .transcript()
    };
    assert_eq!(vpl("a.gd").matches(":=>>").count(), 1);
    insta::assert_snapshot!(["a.gd", "b.gd", "hard.irobo"].map(vpl).join("\n"));
}

#[test]
fn gradescope_gets_a_test_for_each_map() {
    let folder = exercise()
        .with("submission/a.gd", HALF_RIGHT)
        .with("submission/notes.pdf", "");
    insta::assert_snapshot!(folder.run("grade hall submission --format gradescope").transcript());
}

#[test]
fn junit_tells_a_failure_from_an_undecided_map() {
    let folder = exercise()
        .with("class/<a>.gd", HOSTILE)
        .with("class/hard.irobo", HARD)
        .with("class/right.irobo", RIGHT)
        .with("class/typo.gd", "PF");
    insta::assert_snapshot!(
        folder
            .run("grade hall class --format junit --max-states 1000 --plain")
            .transcript()
    );
}

/// The script that docs/grading.md gives under `name`.
fn recipe(name: &str) -> &'static str {
    let (_, rest) = include_str!("../../docs/grading.md")
        .split_once(&format!("`{name}`:\n\n```sh\n"))
        .unwrap();
    rest.split_once("\n```").unwrap().0
}

fn shell(folder: &Folder, line: &str) -> Output {
    let mut command = Command::new("bash");
    command
        .args(["-ec", line])
        .current_dir(folder.path(""))
        .env_clear()
        .env("PATH", "/usr/bin:/bin");
    Output::of(&mut command)
}

/// A file that runs the binary once it is made executable, as an upload is not.
fn uploaded_binary() -> String {
    format!("#!/bin/sh\nexec '{BINARY}' \"$@\"\n")
}

#[cfg(unix)]
#[test]
fn the_vpl_recipe_grades_and_runs_in_the_students_language() {
    let environment = "export VPL_LANG=pt_BR.UTF-8 VPL_SUBFILE0='my work.gd' VPL_GRADEMIN=0 VPL_GRADEMAX=100";
    let jail = exercise()
        .with("hall/exercise.toml", "[weights]\n\"secret.map\" = 2")
        .with("hall/vpl_environment.sh", environment)
        .with("hall/robo2csp.bin", uploaded_binary())
        .with("hall/my work.gd", HALF_RIGHT)
        .with("hall/vpl_evaluate.sh", recipe("vpl_evaluate.sh"))
        .with("hall/vpl_run.sh", recipe("vpl_run.sh").replace("room.map", "short.map"));
    let graded = shell(&jail, "cd hall; bash vpl_evaluate.sh; ./vpl_execution");
    assert!(
        graded.stdout.contains("-Nota: 33,33 de 100.") && graded.stdout.ends_with("Grade :=>> 33.33\n"),
        "{graded:?}"
    );
    let run = shell(&jail, "cd hall; bash vpl_run.sh; ./vpl_execution");
    assert!(run.stdout.contains("2 passos"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn the_gradescope_recipe_writes_its_results() {
    let folder = exercise()
        .with("submission/a.irobo", RIGHT)
        .with("source/robo2csp", uploaded_binary());
    let here = |name| recipe(name).replace("/autograder", &folder.path(".").to_string_lossy());
    let scripts = ["setup.sh", "run_autograder"].map(here);
    let folder = folder.with("setup.sh", &scripts[0]).with("run_autograder", &scripts[1]);
    let output = shell(
        &folder,
        "mv hall source/exercise; mkdir results; bash setup.sh; bash run_autograder",
    );
    assert_eq!(output.status, 0, "{output:?}");
    let results: Value = serde_json::from_str(&folder.read("results/results.json")).unwrap();
    assert_eq!(results["score"], 8.0);
}
