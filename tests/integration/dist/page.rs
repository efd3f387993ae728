//! The offline page, opened from a file in Chromium with the network off.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use super::built;
use crate::corpus::{records, shared};
use crate::server::eventually;
use crate::support::{Folder, Output, zip};
use crate::webdriver::Browser;

const SUBMISSIONS: usize = 2000;

fn open(folder: &Folder, page: &Path, path: &str) -> Browser {
    let browser = Browser::start(&folder.path("downloads")).unwrap();
    browser.go_offline();
    browser.visit(&format!("file://{}#{path}", page.display()));
    browser
}

fn go(browser: &Browser, path: &str, heading: &str) {
    browser.evaluate(&format!("location.hash = '{path}'"));
    browser.wait_for_text("h1", heading);
    browser.await_scripts();
}

fn download(browser: &Browser, folder: &Folder, button: &str, name: &str) -> std::path::PathBuf {
    let path = folder.path("downloads").join(name);
    browser.click(button);
    assert!(eventually(|| path.exists()), "{name}");
    path
}

fn zip_of(files: &BTreeMap<String, Vec<u8>>) -> Vec<u8> {
    zip(&files
        .iter()
        .map(|(name, bytes)| (name.as_str(), &bytes[..]))
        .collect::<Vec<_>>())
}

/// Every tenth submission, as a course of all the challenges that those are for.
fn real_course() -> Folder {
    let (mut folder, mut course, mut class) = (Folder::new(), BTreeMap::new(), BTreeMap::new());
    let mut students = BTreeMap::<_, usize>::new();
    let records = records("academy/submissions.jsonl").unwrap();
    for record in records.iter().step_by(records.len() / SUBMISSIONS) {
        let [challenge, script] = ["challenge", "script"].map(|key| record[key].as_str().unwrap());
        let student = students.entry(challenge).or_default();
        *student += 1;
        class.insert(format!("{challenge}/student {student}.irobo"), script.into());
    }
    assert_eq!(class.len(), SUBMISSIONS);
    for challenge in students.keys() {
        for file in shared("corpus/academy/challenges")
            .unwrap()
            .join(challenge)
            .read_dir()
            .unwrap()
            .flatten()
        {
            let (name, bytes) = (
                format!("{challenge}/{}", file.file_name().display()),
                std::fs::read(file.path()).unwrap(),
            );
            folder = folder.with(&format!("exercises/{name}"), &bytes);
            course.insert(name, bytes);
        }
    }
    folder
        .with("course.zip", zip_of(&course))
        .with("class.zip", zip_of(&class))
}

fn drop_on_grading_page(browser: &Browser, folder: &Folder) {
    browser.type_in("#exercise-files", folder.path("course.zip").to_str().unwrap());
    browser.wait_for_text("#notice", "Imported");
    browser.type_in("#class-files", folder.path("class.zip").to_str().unwrap());
    browser.wait_for_text("#dropped", "class.zip");
}

#[test]
#[ignore = "needs dist/"]
fn it_grades_real_submissions_as_the_binary_does() {
    let folder = real_course();
    let mut native = Command::new("taskset");
    native.args(["--cpu-list", "0"]).arg(built("robo2csp-linux")).args([
        "grade",
        "exercises",
        "class.zip",
        "--lang",
        "en",
    ]);
    let start = Instant::now();
    assert_eq!(Output::of(native.current_dir(folder.path(""))).status, 0);
    let native_time = start.elapsed();

    let browser = open(&folder, &built("robo2csp.html"), "/teacher/exercises");
    browser.evaluate("void (confirm = () => true)");
    for left in (0..12).rev() {
        browser.click("[data-do=remove]");
        browser.wait_until(&format!("document.querySelectorAll('.shelf li').length === {left}"));
    }
    go(&browser, "/teacher/grade", "Grade a zip");
    drop_on_grading_page(&browser, &folder);
    let start = Instant::now();
    browser.click("#grade");
    browser.wait_until("document.querySelector('.offered') !== null");
    let page_time = start.elapsed();
    println!("{SUBMISSIONS} submissions: the page {page_time:.2?}, the binary on one core {native_time:.2?}");

    let grades = download(&browser, &folder, ".offered button", "grades.csv");
    assert_eq!(
        std::fs::read_to_string(grades).unwrap(),
        folder.read("results/grades.csv")
    );
    let letters = download(&browser, &folder, ".offered li:nth-child(2) button", "feedback.zip");
    zip::ZipArchive::new(File::open(letters).unwrap())
        .unwrap()
        .extract(folder.path("page"))
        .unwrap();
    assert_eq!(folder.names_in("page/feedback"), folder.names_in("results/feedback"));
    for name in folder.names_in("results/feedback") {
        assert_eq!(
            folder.read(&format!("page/feedback/{name}")),
            folder.read(&format!("results/feedback/{name}"))
        );
    }
}

#[test]
#[ignore = "needs dist/"]
fn a_pupil_works_in_a_copy_that_has_the_teachers_exercise_and_no_hidden_map() {
    let exercise: [(&str, &[u8]); 3] = [
        ("hall/a.map", b"goal:\nat(2,0)\nmap:\n>  "),
        ("hall/b.map", b"goal:\nat(3,0)\nmap:\n>   "),
        ("hall/exercise.toml", b"title = \"</script>Hall\"\nhidden = [\"b\"]"),
    ];
    let (folder, page) = (Folder::new().with("hall.zip", zip(&exercise)), built("robo2csp.html"));
    let browser = open(&folder, &page, "/");
    println!(
        "{} bytes, ready within {:.0} ms",
        page.metadata().unwrap().len(),
        browser.evaluate("performance.now()").as_f64().unwrap()
    );
    browser.assert_sound();
    go(&browser, "/teacher/new", "New exercise");
    browser.wait_for_text("#trial", "An empty program would pass");
    go(&browser, "/teacher/exercises", "Your exercises");
    browser.type_in("#imported", folder.path("hall.zip").to_str().unwrap());
    browser.wait_for_text("#notice", "Imported");
    let copy = download(&browser, &folder, "[data-do=copy]", "robo2csp-for-pupils.html");

    browser.visit(&format!("file://{}#/teacher/try/hall", copy.display()));
    assert_eq!(browser.evaluate("document.querySelectorAll('#views > *').length"), 1);
    go(&browser, "/", "");
    go(&browser, "/exercises/hall", "</script>Hall");
    for (program, verdict) in [("forward", "Not yet"), ("forward(2)", "Pass")] {
        browser.fill("#program", program);
        browser.click("#run");
        browser.wait_for_text("#verdict", verdict);
    }
    browser.assert_sound();
}

#[test]
#[ignore = "needs dist/"]
fn long_work_can_be_stopped_and_running_out_of_memory_is_unknown() {
    let exercise: [(&str, &[u8]); 2] = [
        ("deep/a.map", b"map:\n>  "),
        (
            "deep/exercise.toml",
            b"[limits]\nsteps = 90000000000\nstates = 2000000000\ncalls = 2000000000",
        ),
    ];
    let greedy =
        "procedure p(a, b, c, d) { if (a < 2000000000) { p(a + 1, b, c, d) show(a + b + c + d) } }\np(0, 1, 2, 3)";
    let class = zip(&[("Ana.irobo", greedy.as_bytes()), ("Bia.irobo", b"left")]);
    let folder = Folder::new()
        .with("course.zip", zip(&exercise))
        .with("class.zip", class);
    let browser = open(&folder, &built("robo2csp.html"), "/teacher/grade");
    drop_on_grading_page(&browser, &folder);
    browser.evaluate(
        "(document.getElementById('grade').click(), setTimeout(() => document.getElementById('cancel').click(), 200))",
    );
    browser.wait_for_text("#notice", "Grading was stopped.");
    browser.click("#grade");
    let grades = std::fs::read_to_string(download(&browser, &folder, ".offered button", "grades.csv")).unwrap();
    assert!(
        grades.contains("Ana.irobo,0,10,unknown") && grades.contains("Bia.irobo,10,10,pass"),
        "{grades}"
    );

    go(&browser, "/exercises/deep", "deep");
    browser.fill("#program", greedy);
    browser.click("#run");
    browser.wait_for_text("#verdict", "Unknown. There was not enough memory");
}
