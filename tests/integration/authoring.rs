//! What the exercise editor writes, and exercises and classes as zips.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::grade::{HALF_RIGHT, RIGHT, exercise};
use crate::server::{Server, eventually};
use crate::site::{as_teacher, secret, serve};
use crate::support::{Folder, example, zip};

struct Desk {
    folder: Folder,
    server: Server,
}

impl Desk {
    fn on(folder: Folder) -> Self {
        Self {
            server: serve(&folder),
            folder,
        }
    }

    fn send(&self, path: &str, body: Value) -> Value {
        self.server
            .send(
                path,
                &[("authorization", &format!("Bearer {}", secret(&self.folder)))],
                &body,
            )
            .json()
    }

    fn ask(&self, errand: Value) -> Value {
        self.send("/api/teacher/errands", errand)
    }

    fn draft(&self, id: &str) -> Value {
        self.ask(json!({ "ask": "draft", "id": id }))["draft"].take()
    }

    fn ids(&self) -> Vec<Value> {
        let listed = self.server.get("/api/exercises", &[]).json();
        listed["exercises"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["id"].clone())
            .collect()
    }
}

fn upload(name: &str, bytes: &[u8]) -> Value {
    json!({ "name": name, "bytes": BASE64_STANDARD.encode(bytes) })
}

#[test]
fn a_save_takes_effect_at_once_changes_only_what_was_edited_and_keeps_what_it_replaces() {
    let settings =
        "# Mine\ntitle = \"The hall\"\nfile = \"h*\"\nhidden = [\"secret\"]\n\n[pt]\ntitle = \"O corredor\"\n";
    let desk = Desk::on(exercise().with("hall/exercise.toml", settings));
    desk.server.submit("hall", "Ana", "PF 2");
    let mut draft = desk.draft("hall");
    draft["statement"] = "\"\"\"\n[limits]\n<img src=x>".into();
    draft["maps"][0]["goal"]["conditions"] = json!([{ "text": "at(2,0)", "hint": "Say \"when\"\nmap:" }]);
    draft["maps"][0]["weight"] = 3.into();
    assert_eq!(desk.ask(json!({ "ask": "save", "draft": draft }))["id"], "hall");

    let written = ["exercise.toml", "secret.goal", "short.map"].map(|name| desk.folder.read(&format!("hall/{name}")));
    insta::assert_snapshot!(written.join("\n----\n"));
    assert_eq!(desk.draft("hall")["statement"], draft["statement"]);
    assert_eq!(desk.folder.read(".replaced/hall/1/exercise.toml"), settings);
    assert!(!desk.server.get("/exercises/hall", &[]).body.contains("<img"));
    assert!(eventually(|| as_teacher(
        &desk.server,
        &desk.folder,
        "/teacher/gradebook"
    )
    .body
    .contains("Ana,10,10,10,\r")));

    draft["maps"][1]["drawing"]["rows"] = json!(["no robot"]);
    assert!(desk.ask(json!({ "ask": "save", "draft": draft }))["problem"].is_string());
    assert_eq!(desk.folder.names_in(".replaced/hall"), ["1"]);
}

#[test]
fn the_editor_says_whether_the_solution_and_an_empty_program_pass() {
    let desk = Desk::on(exercise());
    let mut draft = desk.draft("hall");
    let told = |draft: &Value| desk.ask(json!({ "ask": "try", "draft": draft }))["findings"].to_string();
    draft["code"]["robo"]["solution"] = "paintWhite forward(2) show(5)".into();
    assert!(
        told(&draft).contains("does not pass on secret. The robot should be at column 7"),
        "{}",
        told(&draft)
    );
    draft["maps"][0]["goal"]["conditions"] = json!([]);
    assert!(told(&draft).contains("An empty program would pass on secret."));
    draft["maps"][0]["goal"] =
        desk.ask(json!({ "ask": "take-goal", "draft": draft, "map": 0, "any_heading": true }))["goal"].take();
    assert_eq!(
        draft["maps"][0]["goal"]["conditions"],
        json!([{ "text": "said(5)", "hint": "" }])
    );
    assert!(!told(&draft).contains("false"), "{}", told(&draft));
}

#[test]
fn nothing_is_written_outside_the_folder_or_over_what_is_no_exercise() {
    let outer = exercise().with("root/notes/mine.txt", "mine");
    let desk = Desk {
        server: Server::start(outer.command("serve root --data data")),
        folder: outer,
    };
    let map: &[u8] = b"map:\n@";
    let archive = zip(&[("../../out/a.map", map), ("/notes/a.map", map), ("NUL/a.map", map)]);
    desk.ask(json!({ "ask": "import", "files": [upload("../a.zip", &archive)] }));
    assert_eq!(desk.ids(), ["notes-2", "nul-2", "out"]);

    let mut draft = desk.draft("out");
    (draft["id"], draft["title"], draft["maps"][0]["file"]) =
        (Value::Null, "../../Até".into(), "../../evil.map".into());
    assert_eq!(desk.ask(json!({ "ask": "save", "draft": draft }))["id"], "ate");
    assert_eq!(desk.folder.names_in("root/ate"), ["1.map", "exercise.toml"]);
    draft["id"] = "../hall".into();
    for errand in [
        json!({ "ask": "save", "draft": draft }),
        json!({ "ask": "remove", "id": ".." }),
        json!({ "ask": "remove", "id": "notes" }),
    ] {
        assert!(desk.ask(errand)["problem"].is_string());
    }
    assert_eq!(desk.folder.names_in(""), ["data", "hall", "root"]);
    assert_eq!(desk.folder.read("root/notes/mine.txt"), "mine");

    // A new exercise must not inherit the hand-ins of one that was removed.
    desk.ask(json!({ "ask": "remove", "id": "ate" }));
    draft["id"] = Value::Null;
    assert_eq!(desk.ask(json!({ "ask": "save", "draft": draft }))["id"], "ate-2");
}

#[test]
fn a_save_that_was_killed_is_finished_or_forgotten_at_the_next_start() {
    let folder = exercise()
        .with(".incoming/hall/new.map", "map:\n@")
        .with(".incoming/.half/other/a.map", "ma");
    let desk = Desk::on(folder);
    assert_eq!(desk.ids(), ["hall"]);
    assert_eq!(desk.folder.names_in("hall"), ["new.map"]);
    assert!(desk.folder.path(".replaced/hall/1/secret.map").exists());
}

#[test]
fn exercises_go_through_a_zip_whole_and_in_their_order() {
    let scratch = Folder::new();
    let mut examples = scratch.command("serve --data data");
    examples.arg(example("exercises"));
    let source = Desk {
        server: Server::start(examples),
        folder: scratch,
    };
    let [one, other] = [Folder::new(), Folder::new()].map(Desk::on);
    let copy = |from: &Desk, to: &Desk| {
        to.ask(json!({ "ask": "import", "files": [from.ask(json!({ "ask": "export" }))["file"]] }))
    };
    copy(&source, &one);
    one.ask(json!({ "ask": "move", "id": "sofa", "is_up": true }));
    assert_eq!(copy(&one, &other)["words"], "Imported: 5 exercises.");
    assert_eq!(other.ids(), ["maze", "porta", "sofa", "ronda", "stairs"]);
    for id in other.ids() {
        let (id, draft) = (id.as_str().unwrap(), other.draft(id.as_str().unwrap()));
        other.ask(json!({ "ask": "save", "draft": draft }));
        for name in other.folder.names_in(id) {
            let original = std::fs::read_to_string(example("exercises").join(id).join(&name)).unwrap();
            assert_eq!(other.folder.read(&format!("{id}/{name}")), original);
        }
    }
    let broken = zip(&[("good/a.map", b"map:\n@"), ("bad/a.map", b"map:\n%")]);
    let refused = other.ask(json!({ "ask": "import", "files": [upload("a.zip", &broken)] }));
    assert!(
        refused["problem"].as_str().unwrap().starts_with("bad/a.map: Line 2") && other.ids().len() == 5,
        "{refused}"
    );
}

#[test]
fn a_platforms_zip_is_graded_as_the_command_grades_it() {
    let class = zip(&[
        ("João_1_assignsubmission_file/a.irobo", RIGHT),
        ("COM1_2_assignsubmission_file/a.gd", HALF_RIGHT),
    ]);
    let desk = Desk::on(exercise().with("class.zip", &class));
    let graded = desk.send(
        "/api/teacher/grading",
        json!({ "exercise": "hall", "files": [upload("class.zip", &class)] }),
    );
    desk.folder.run("grade hall class.zip");
    assert_eq!(graded["summary"], desk.folder.read("results/summary.txt"));
    let offers = graded["offers"].as_array().unwrap();
    assert_eq!(offers.len(), 4);
    for file in offers
        .iter()
        .map(|offer| &offer["file"])
        .filter(|file| file["name"] != "feedback.zip")
    {
        let name = file["name"].as_str().unwrap();
        assert_eq!(
            *file,
            upload(name, &std::fs::read(desk.folder.path("results").join(name)).unwrap())
        );
    }
}

#[test]
fn no_starter_solution_or_translation_is_written_over_another() {
    let settings =
        "language = \"robo\"\ntitle = \"Hall\"\nstarter = \"left\"\n[pt]\ntitle = \"Sala\"\nstarter = \"esquerda\"\n";
    let desk = Desk::on(
        exercise()
            .with("hall/exercise.toml", settings)
            .with("hall/solution.irobo", "forward"),
    );
    let mut draft = desk.draft("hall");
    draft["language"] = "godonnie".into();
    draft["code"]["godonnie"] = json!({ "starter": "PF 1", "solution": "PF 2" });
    desk.send("/api/teacher/errands?lang=pt", json!({ "ask": "save", "draft": draft }));

    assert_eq!(desk.draft("hall")["code"], draft["code"]);
    let translated = &desk.send("/api/teacher/errands?lang=pt", json!({ "ask": "draft", "id": "hall" }))["draft"];
    assert_eq!(
        json!([translated["title"], translated["code"]["robo"]["starter"]]),
        json!(["Sala", "esquerda"])
    );
}

#[test]
fn the_teacher_is_warned_before_saving_over_what_the_draft_does_not_show() {
    let academys = r#"{ "validationCheck": { "postRunWorld": "robotHasBeacon" } }"#;
    let desk = Desk::on(
        Folder::new()
            .with("old/a.map", "map:\n>*")
            .with("old/success.json", academys),
    );
    let told = |draft: &Value| desk.ask(json!({ "ask": "try", "draft": draft }))["findings"].to_string();
    let mut draft = desk.draft("old");
    assert!(!told(&draft).contains("elsewhere") && !told(&draft).contains("Academy"));
    draft["maps"][0]["goal"]["conditions"] = json!([{ "text": "not bumped", "hint": "" }]);
    std::fs::write(desk.folder.path("old/b.map"), "map:\n@").unwrap();
    assert!(told(&draft).contains("changed elsewhere") && told(&draft).contains("the place of RoboMind Academy's"));
}

#[test]
fn an_import_takes_the_place_only_of_the_same_exercise() {
    let desk = Desk::on(
        Folder::new()
            .with("same/a.map", "map:\n@")
            .with("other/a.map", "map:\n@")
            .with("gone/a.map", "map:\n@"),
    );
    desk.ask(json!({ "ask": "remove", "id": "gone" }));
    let map: &[u8] = b"map:\n>";
    let archive = zip(&[
        ("same/a.map", map),
        ("other/a.map", map),
        ("other/exercise.toml", b"title = \"Unrelated\""),
        ("gone/a.map", map),
        ("unit/deep/a.map", map),
        ("misnamed/a.map.txt", map),
    ]);
    let answer = desk.ask(json!({ "ask": "import", "files": [upload("a.zip", &archive)] }));
    assert_eq!(answer["ids"], json!(["gone-2", "other-2", "same", "deep"]));
    assert!(
        answer["words"]
            .as_str()
            .unwrap()
            .contains("misnamed: This folder holds no"),
        "{answer}"
    );
    let loose =
        [(); 2].map(|()| desk.ask(json!({ "ask": "import", "files": [upload("a.map", map)] }))["ids"][0].take());
    assert_eq!(loose, ["exercise", "exercise-2"]);
}

#[test]
fn pupils_are_given_only_what_the_visible_maps_need() {
    let settings = "# SECRET\ntitle = \"A\" # SECRET\nhidden = [\"b\"]\n# SECRET\n[pt] # SECRET\n# SECRET\nstarter.robo = \"x\"\n# SECRET\n";
    let mut folder = Folder::new()
        .with("one/exercise.toml", settings)
        .with("one/a.world", "include \"robot.inc\"")
        .with("one/robot.inc", "donnie(pose [0 0 0 90])")
        .with("one/b.world", "include \"robot.inc\"\ninclude \"b.inc\"")
        .with("exam/a.map", "map:\n@")
        .with("exam/exercise.toml", "hidden = [\"a\"]");
    for name in ["b.inc", "b.world.bak", "solucao.gd", "results/grades.csv"] {
        folder = folder.with(&format!("one/{name}"), "# SECRET");
    }
    let exported = Desk::on(folder).ask(json!({ "ask": "export", "is_for_pupils": true }));
    let (bytes, copy) = (
        BASE64_STANDARD
            .decode(exported["file"]["bytes"].as_str().unwrap())
            .unwrap(),
        Folder::new(),
    );
    zip::ZipArchive::new(std::io::Cursor::new(bytes))
        .unwrap()
        .extract(copy.path(""))
        .unwrap();
    assert_eq!(copy.names_in(""), ["one", "order.txt"]);
    assert_eq!(copy.names_in("one"), ["a.world", "exercise.toml", "robot.inc"]);
    assert_eq!(
        copy.read("one/exercise.toml"),
        "title = \"A\"\n\n[pt]\nstarter.robo = \"x\"\n"
    );
}
