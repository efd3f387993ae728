//! Whole processes, side by side: `cargo bench --bench compare [-- NAME...]`. docs/performance.md gives the method.

mod checks;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/integration/corpus.rs"]
mod corpus;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/integration/crane.rs"]
mod crane;
mod grading;
mod hard;
mod languages;
mod measure;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/integration/server.rs"]
mod server;
mod site;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/integration/webdriver.rs"]
mod webdriver;
mod workbench;

fn main() {
    let comparisons: [(&str, fn()); 14] = [
        ("painter", checks::painter_against_spin),
        ("rooms", checks::growth_with_the_map),
        ("start-up", checks::start_up),
        ("gen", checks::generation),
        ("grading", grading::all_submissions),
        ("course", grading::a_course),
        ("scaling", grading::growth_with_the_class),
        ("searches", hard::real_searches),
        ("hard", hard::small_cases),
        ("mazes", hard::mazes),
        ("crane", languages::crane),
        ("agents", languages::agents),
        ("run", workbench::run_to_verdict),
        ("site", site::a_class_at_once),
    ];
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (name, compare) in comparisons {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("{name}");
            compare();
        }
    }
}
