//! The teacher's side, in a real browser.

use crate::grade::RIGHT;
use crate::server::{Server, eventually};
use crate::site::secret;
use crate::support::{Folder, zip};
use crate::webdriver::{ARROW_DOWN, ARROW_LEFT, ARROW_RIGHT, Browser, ENTER};

#[test]
fn a_teacher_goes_from_an_empty_folder_to_a_gradebook_and_touches_no_file() {
    let folder = Folder::new().with("moodle.zip", zip(&[("Davi_1_assignsubmission_file/a.irobo", RIGHT)]));
    std::fs::create_dir(folder.path("exercises")).unwrap();
    let Some(browser) = Browser::start(&folder.path("downloads")) else {
        return;
    };
    let server = Server::start(folder.command("serve exercises --data data"));
    let arrive = |heading| {
        browser.wait_for_text("h1", heading);
        browser.await_scripts();
    };
    browser.visit(&format!("{}/teacher", server.url));
    browser.assert_sound();
    browser.type_in("#secret", &format!("{}{ENTER}", secret(&folder)));
    browser.click("#first-exercise");
    arrive("New exercise");
    browser.fill("#draft-title", "To the <b>wall</b>");
    browser.fill("#statement", "Walk to the wall.");
    browser.fill("#starter", "forward(1)");
    browser.wait_for_text("#trial", "An empty program would pass on map 1.");

    // One map by mouse, with its goal from the solution.
    browser.click("#grid tr:nth-child(4) td:nth-child(6)");
    browser.fill("#solution", "forward(frontIsClear)");
    browser.click("#take-goal");
    browser.wait_for_text("#demands", "The robot should be at column 4, row 3.");

    // A hidden family by keyboard, with conditions that are chosen.
    browser.click("#add-map");
    browser.click("#drop-picture");
    browser.type_in(
        "#grid td",
        &format!(
            "{}{}.{ARROW_RIGHT}1{}{ARROW_DOWN}",
            ARROW_DOWN.repeat(3),
            ARROW_RIGHT.repeat(5),
            ARROW_LEFT.repeat(3)
        ),
    );
    browser.press("?");
    browser.wait_for_text("#announcer", "Wall or floor, column 3, row 4");
    browser.click("#is-hidden");
    browser.fill("#weight", "3");
    browser.click("#add-condition");
    browser.press("Look ahead.");
    browser.wait_for_text("#demands", "The robot should be at place 1.");
    browser.wait_for_text(
        "#trial",
        "Your solution passes on every map.An empty program does not pass.",
    );
    browser.assert_sound();
    browser.click("#save");
    arrive("Your exercises");
    assert_eq!(browser.text(".shelf h2"), "To the <b>wall</b>");
    browser.assert_sound();

    browser.click(".tabs a[href='/teacher/pupils']");
    browser.fill("#names", "Ana\nBia\nCaio");
    browser.click(".narrow .primary");
    browser.wait_for_text(".slips", "Caio");
    browser.assert_sound();
    let codes = browser.evaluate("[...document.querySelectorAll('.slips code')].map(it => it.textContent)");
    for (code, programs) in codes
        .as_array()
        .unwrap()
        .iter()
        .zip([&["forward(9)"][..], &["forward(3)"; 3], &[]])
    {
        browser.visit(&format!("{}/exercises/to-the-b-wall-b", server.url));
        browser.type_in("#code", &format!("{}{ENTER}", code.as_str().unwrap()));
        arrive("To the");
        assert_eq!(
            browser.evaluate("document.getElementById('program').value"),
            "forward(1)"
        );
        for program in programs {
            browser.fill("#program", program);
            browser.click("#run");
            browser.wait_for_text("#mending", "hidden maps too");
            browser.click("#hand-in");
            browser.wait_for_text("#verdict", "Grade");
        }
        browser.click(".top form button");
        arrive("Who are you?");
    }

    // The last pupil hands in while the teacher watches.
    browser.visit(&format!("{}/teacher", server.url));
    assert!(browser.text("#stuck").contains("Bia") && browser.text("#failures").contains("1 student: on 2.map"));
    assert!(!browser.text("#stuck time").contains('Z'));
    let last = serde_json::json!({ "code": codes[2], "program": "left" });
    server.send("/api/exercises/to-the-b-wall-b/submissions", &[], &last);
    browser.wait_for_text(".standings tbody tr:last-child", "Fail, 0");
    browser.assert_sound();
    browser.click("#gradebook");
    let expected = "\u{feff}student,To the <b>wall</b>,total,max_total,review\r\nAna,10,10,10,\r\nBia,2.5,2.5,10,\r\nCaio,0,0,10,\r\n";
    assert!(eventually(|| std::fs::read_to_string(
        folder.path("downloads/gradebook.csv")
    )
    .is_ok_and(|it| it == expected)));

    browser.click("#stuck a");
    arrive("To the");
    browser.wait_for_text("#mending", "Look ahead.");
    browser.wait_for_text("#map-choice [aria-pressed=true]", "map 2 (hidden)");
    browser.assert_sound();
    browser.click(".teachers-note a");
    browser.click("button[name=void]");
    browser.wait_for_text(".void", "Restore");
    browser.assert_sound();

    browser.visit(&format!("{}/teacher/grade", server.url));
    browser.type_in("#class-files", folder.path("moodle.zip").to_str().unwrap());
    browser.wait_for_text("#dropped", "moodle.zip");
    browser.click("#grade");
    browser.click(".offered button");
    assert!(eventually(|| std::fs::read_to_string(
        folder.path("downloads/grades.csv")
    )
    .is_ok_and(|it| it.contains("Davi,1,a.irobo,10,"))));
    browser.assert_sound();
}
