//! The pupil's workbench, in a real browser.

use serde_json::json;

use crate::grade::exercise;
use crate::server::{Server, eventually};
use crate::site::{HARD, as_teacher, serve};
use crate::support::{Folder, example};
use crate::webdriver::{ARROW_DOWN, ARROW_RIGHT, Browser, CONTROL, ENTER, ESCAPE, F8, SHIFT};

const FITS: &str = "document.documentElement.scrollHeight <= innerHeight \
    && ['.task', '#results'].every(it => document.querySelector(it).scrollHeight <= document.querySelector(it).clientHeight + 1)";

fn first_course(folder: &Folder) -> Server {
    let mut serve = folder.command("serve --data data");
    serve.arg(example("first-course"));
    Server::start(serve)
}

fn program(browser: &Browser) -> serde_json::Value {
    browser.evaluate("document.getElementById('program').value")
}

#[test]
fn a_pupil_goes_from_a_first_mistake_to_a_hand_in_by_mouse() {
    let folder = Folder::new().with("mine.gd", [0xff, 0xfe, b'P', 0, b'F', 0, b' ', 0, b'9', 0]);
    let Some(browser) = Browser::start(&folder.path("downloads")) else {
        return;
    };
    let server = first_course(&folder);
    browser.visit(&server.url);
    browser.assert_sound();
    browser.click("#up-next");
    browser.wait_for_text("h1", "One step");
    browser.await_scripts();
    assert_eq!(program(&browser), "forward(1)\n");
    browser.assert_sound();

    browser.fill("#program", "forwad(1)");
    browser.wait_for_text("#remark", "Line 1");
    assert_eq!(browser.text(".squiggle u"), "forwad");
    browser.click("#run");
    browser.wait_for_text("#mending", "forward");
    browser.assert_sound();

    browser.fill("#program", "forward(1)");
    assert_eq!(browser.text(".backdrop .is-command"), "forward");
    browser.click("#run");
    browser.wait_for_text(
        "#mending",
        "The robot should be at place 1, but it is at column 2, row 1.",
    );
    browser.wait_for_text("#happening", "The program ends.");
    assert_eq!(browser.evaluate(FITS), true);
    browser.click("#show-commands");
    browser.assert_sound();
    browser.click("dialog [aria-label='Use forward']");
    assert_eq!(program(&browser), "forward(1)\nforward(1)");
    browser.fill("#student", "<b>Ana</b>");

    // The draft and the name outlive a change of language, and nothing has been recorded.
    browser.click("#other-lang");
    browser.wait_for_text("h1", "Um passo");
    browser.await_scripts();
    assert_eq!(program(&browser), "forward(1)\nforward(1)");
    assert_eq!(
        as_teacher(&server, &folder, "/api/teacher/submissions").json()["submissions"],
        json!([])
    );
    browser.click("#hand-in");
    browser.wait_for_text("#verdict", "Passou. Nota: 10 de 10.");
    browser.assert_sound();
    assert_eq!(browser.evaluate(FITS), true);

    browser.click("#save");
    assert!(eventually(
        || std::fs::read(folder.path("downloads/01-one-step.irobo")).is_ok_and(|it| it == b"forward(1)\nforward(1)")
    ));
    browser.type_in("#file", folder.path("mine.gd").to_str().unwrap());
    browser.wait_until(
        "document.getElementById('program').value === 'PF 9' && document.getElementById('language').value === 'gd'",
    );
    browser.click("#show-tries");
    browser.wait_for_text(".tries", "passou, nota 10");
    browser.click(".tries button");
    browser.wait_until("document.getElementById('program').value.startsWith('forward')");

    browser.visit(&server.url);
    assert_eq!(browser.text(".exercises .pass h2"), "Um passo Passou");
    assert_eq!(browser.text("#up-next"), "Próximo: Dobrando a esquina");
    browser.type_in("#search", "LABIRINTO");
    assert_eq!(
        browser.evaluate("document.querySelectorAll('.exercises li:not([hidden])').length"),
        1
    );
    browser.assert_sound();
    for id in example("first-course").read_dir().unwrap() {
        browser.visit(&format!(
            "{}/exercises/{}",
            server.url,
            id.unwrap().file_name().display()
        ));
        assert_eq!(browser.evaluate(FITS), true, "{}", browser.text("h1"));
    }
}

#[test]
fn a_pupil_does_the_same_by_keyboard_alone_and_keeps_the_focus() {
    let folder = Folder::new();
    let Some(browser) = Browser::start(&folder.path("downloads")) else {
        return;
    };
    let server = first_course(&folder);
    let focus = || browser.evaluate("document.activeElement.id");
    browser.visit(&format!("{}/?lang=pt", server.url));
    browser.tab_to("", "#up-next");
    browser.press(ENTER);
    browser.wait_for_text("h1", "Um passo");
    browser.await_scripts();
    browser.tab_to("", "#program");
    browser.press_with(CONTROL, "a");
    browser.press(&format!("PF 2{ENTER}FALAR cheguei"));
    browser.press_with(CONTROL, ENTER);
    browser.wait_for_text("#announcer", "entre aspas: FALAR \"cheguei\"");
    assert_eq!(focus(), "program");

    browser.press(F8);
    browser.wait_for_text("#announcer", "Linha 2: \"cheguei\" não foi criada");
    browser.press(&format!("fal{ARROW_DOWN}"));
    browser.wait_for_text("#announcer", "FALAR. Fala em voz alta. 1 de 1.");
    browser.assert_sound();
    browser.press(&format!("{ENTER} \"<i>oi</i>\""));
    assert_eq!(program(&browser), "PF 2\nFALAR \"<i>oi</i>\"");
    browser.press_with(CONTROL, ENTER);
    browser.wait_for_text("#announcer", "Passou. O programa sempre termina e cumpre o objetivo.");
    browser.wait_for_text("#happening", "O programa termina.");

    browser.tab_to("", "#student");
    browser.press(&format!("Bia{ENTER}"));
    browser.wait_for_text("#announcer", "Entregue. Passou. Nota: 10 de 10.");
    assert_eq!(focus(), "student");
    browser.wait_for_text("#happening", "O programa termina.");
    browser.tab_to("", "[data-go=back]");
    browser.press(ENTER);
    browser.wait_for_text("#announcer", "Linha 2: O robô fala \"<i>oi</i>\".");
    assert_eq!(browser.text(".backdrop .lit"), "FALAR \"<i>oi</i>\"");
    assert_eq!(browser.evaluate("document.querySelectorAll('main i').length"), 0);
    browser.tab_to(SHIFT, "#results button");
    browser.press(ENTER);
    browser.wait_for_text("dialog", "O robô termina na coluna 3");
    browser.press(ESCAPE);
    browser.tab_to(SHIFT, "#results .primary");
    browser.press(ENTER);
    browser.wait_for_text("h1", "Dobrando a esquina");
}

#[test]
fn the_robot_and_the_map_can_be_heard() {
    let folder = Folder::new().with("yard/a.map", "map:\n> *A");
    let Some(browser) = Browser::start(&folder.path("downloads")) else {
        return;
    };
    let server = serve(&folder);
    browser.visit(&format!("{}/exercises/yard", server.url));
    browser.evaluate(
        "void (window.heard = [], window.spoken = [], speechSynthesis.speak = it => spoken.push(it.text), \
         AudioScheduledSourceNode.prototype.stop = function () { heard.push(this.type ?? 'noise') })",
    );
    browser.fill("#program", "forward pickUp left paintWhite forward show(7)");
    browser.click("#run");
    browser.wait_for_text("#happening", "The program ends.");
    let heard = json!([["triangle", "sine", "sine", "sine", "noise", "sawtooth"], ["7"]]);
    assert_eq!(browser.evaluate("[heard, spoken]"), heard);
    // With no goal there is nothing to pass.
    assert_eq!(browser.text("#verdict"), "Done. The program always ends.");

    browser.click("#sound");
    browser.click("[data-go=play]");
    browser.wait_for_text("#happening", "bumps");
    browser.wait_for_text("#happening", "The program ends.");
    browser.type_in("#views", ARROW_RIGHT);
    browser.wait_for_text("#announcer", "Free; column 2, row 0.");
    browser.press(ARROW_RIGHT);
    browser.wait_for_text("#announcer", "Wall; column 3, row 0.");
    assert_eq!(browser.evaluate("[heard, spoken]"), heard);

    browser.click("#one-by-one");
    browser.press(&format!("repeat {{{ENTER}left{ENTER}}}{ENTER}"));
    browser.wait_for_text("#announcer", "I did not do it. Begin that block again.");
    browser.press(&format!("repeat(2) {{{ENTER}forward{ENTER}}}{ENTER}"));
    browser.wait_for_text(
        "#announcer",
        "The robot moves 1 step forward. The robot tries to move forward, and bumps.",
    );
    browser.press(&format!("frontIsBeacon{ENTER}"));
    browser.wait_for_text("#announcer", "frontIsBeacon is true");
    browser.assert_sound();
    browser.click("#keep");
    assert!(
        program(&browser)
            .as_str()
            .unwrap()
            .ends_with("show(7)\nrepeat(2) {\nforward\n}\nfrontIsBeacon")
    );

    browser.fill("#student", "Ana");
    browser.click("#hand-in");
    browser.wait_for_text("#verdict", "Handed in.");
    browser.visit(&server.url);
    assert_eq!(browser.text(".exercises h2"), "yard Tries: 1");
}

#[test]
fn a_large_map_follows_the_robot_and_a_pending_result_arrives_by_itself() {
    let long = format!("goal:\nat(150,0)\nmap:\n>{}", " ".repeat(150));
    let folder = exercise().with("long/a.map", long);
    let Some(browser) = Browser::start(&folder.path("downloads")) else {
        return;
    };
    let server = serve(&folder);
    browser.visit(&format!("{}/exercises/long", server.url));
    let view = "document.querySelector('#views svg').viewBox.baseVal";
    browser.wait_until(&format!("{view}.width < 40 && {view}.x < 1"));
    browser.fill("#program", "forward(150)");
    browser.click("#run");
    browser.wait_until(&format!("{view}.x > 110"));

    browser.visit(&format!("{}/exercises/hall", server.url));
    browser.fill("#program", HARD);
    browser.fill("#student", "Ana");
    browser.click("#hand-in");
    browser.wait_for_text("#verdict", "Unknown. Grade so far");

    browser.visit(&format!("{}/playground", server.url));
    browser.click("#change-map");
    browser.fill("#map", "goal:\ncarrying\nmap:\n>?*");
    browser.wait_for_text("#views", "?");
    browser.click("#run");
    browser.wait_for_text("#mending", "It fails on this map of the family.");
    browser.assert_sound();
    browser.click("#show-model");
    browser.wait_for_text("dialog textarea", "assert SKIP [FD= PROGRAM");
}
