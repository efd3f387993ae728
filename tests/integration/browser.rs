//! The pages that `check` and `grade` write, in a real browser.

use crate::grade::{HALF_RIGHT, exercise};
use crate::support::{Folder, ROOM};
use crate::webdriver::{ARROW_LEFT, Browser, ENTER};

#[test]
fn a_replay_works_offline_and_goes_round_its_loop() {
    let folder = Folder::new()
        .with("a.irobo", "paintWhite\nforward\nrepeat {\n  east\n  west\n}")
        .with("a.map", format!("goal:\nat(4,1)\n{ROOM}"));
    let Some(browser) = Browser::start(&folder.path("downloads")) else {
        return;
    };
    folder.run("check a.irobo --map a.map --html page.html");
    browser.open(&format!("file://{}", folder.path("page.html").display()));
    browser.assert_sound();
    assert_eq!(browser.text(".goal li"), "The robot should be at column 4, row 1.");
    assert_eq!(
        browser.evaluate("[...document.querySelectorAll('.listing .repeats')].map(line => line.textContent).join()"),
        "repeat {,  east,  west"
    );

    let painted = || browser.evaluate("document.querySelector('.run .white').getAttribute('d').split('M').length - 1");
    assert_eq!(painted(), 3);
    browser.click("[data-go=next]");
    assert!(browser.text(".caption").contains("(repeats for ever)"));
    browser.type_in("input[type=range]", &ARROW_LEFT.repeat(9));
    assert_eq!(
        (painted(), browser.text(".caption strong")),
        (0.into(), "Start.".to_owned())
    );
    browser.click("[data-go=play]");
    browser.wait_until("document.querySelector('input[type=range]').value >= 2");
    browser.click("[data-go=play]");
    assert_eq!(browser.text("[data-go=play]"), "Play");
}

#[test]
fn the_class_page_opens_a_replay_of_each_failure() {
    let folder = exercise()
        .with("class/half.gd", HALF_RIGHT)
        .with("class/typo.irobo", "foward");
    let Some(browser) = Browser::start(&folder.path("downloads")) else {
        return;
    };
    folder.run("grade hall class");
    browser.open(&format!("file://{}", folder.path("results/class.html").display()));
    browser.type_in("tbody a", ENTER);
    assert_eq!(
        browser.text("details[open] .caption"),
        "The program ends. The robot is at column 2, row 0, facing east."
    );
    browser.assert_sound();
}
