//! The site, over HTTP.

use serde_json::json;

use crate::grade::exercise;
use crate::server::{Reply, Server, eventually};
use crate::support::Folder;

pub const HARD: &str = "a = 1 repeatWhile(a ~= b) { if (flipCoin) { a = a + 1 } else { b = b + 1 } } forward(9)";

pub fn serve(folder: &Folder) -> Server {
    Server::start(folder.command("serve . --data data"))
}

pub fn secret(folder: &Folder) -> String {
    folder.read("data/teacher-secret.txt").trim().to_owned()
}

pub fn as_teacher(server: &Server, folder: &Folder, path: &str) -> Reply {
    server.get(path, &[("authorization", &format!("Bearer {}", secret(folder)))])
}

/// Each part is a field, a file's name if it is a file, and the content.
fn post_form(server: &Server, path: &str, parts: &[(&str, Option<&str>, &[u8])]) -> Reply {
    let mut body = Vec::new();
    for (field, file, content) in parts {
        let file = file.map(|name| format!("; filename=\"{name}\"")).unwrap_or_default();
        body.extend(
            [
                format!("--cut\r\nContent-Disposition: form-data; name=\"{field}\"{file}\r\n\r\n").as_bytes(),
                content,
                b"\r\n",
            ]
            .concat(),
        );
    }
    server.post(
        path,
        "multipart/form-data; boundary=cut",
        &[&body[..], b"--cut--\r\n"].concat(),
    )
}

#[test]
fn the_api_does_what_the_pages_do() {
    let folder = exercise();
    let server = serve(&folder);
    assert_eq!(
        server.get("/api/exercises", &[]).json()["exercises"],
        json!([{ "id": "hall", "title": "The hall", "statement": "Walk to the end.", "max_grade": 8.0 }])
    );
    let marked = server.submit("hall", " Student  A ", "PF 2").json();
    assert_eq!(
        json!([
            marked["student"],
            marked["grade"],
            marked["verdict"],
            marked["results"][0]
        ]),
        json!(["Student A", 2.0, "fail", { "map": "hidden map 1", "hidden": true, "verdict": "fail" }])
    );
    assert_eq!(
        server
            .get(
                &format!("/api/submissions/{}", marked["receipt"].as_str().unwrap()),
                &[]
            )
            .json(),
        marked
    );
    assert_eq!(server.submit("hall", "b", "foward").json()["diagnostics"][0]["line"], 1);
    let checked = server
        .post(
            "/api/check",
            "application/json",
            br#"{"program": "repeat { }", "map": "map:\n@"}"#,
        )
        .json();
    assert!(
        checked["results"][0]["terminates"] == "never" && checked["model"].as_str().unwrap().contains("assert SKIP")
    );
    let refusals = [
        server.submit("hall", " ", "PF 1"),
        server.submit("hall", "a", ""),
        server.submit("nope", "a", "PF 1"),
        server.post("/api/check", "application/json", b"{"),
    ];
    assert_eq!(
        json!(refusals.map(|reply| json!([reply.status, reply.json()["error"]["code"]]))),
        json!([
            [400, "bad-name"],
            [400, "no-program"],
            [404, "not-found"],
            [400, "bad-request"]
        ])
    );
}

#[test]
fn the_site_does_not_put_the_empty_room_in_place_of_a_named_map() {
    let folder = exercise();
    let server = serve(&folder);
    let check = |program: &str| {
        let body = json!({ "program": program, "map": "" }).to_string();
        server.post("/api/check", "application/json", body.as_bytes()).json()
    };
    let named = check("#map: default.map\nforward");
    assert_eq!(named["diagnostics"][0]["code"], "missing-file");
    assert_eq!(named["results"], json!([]));
    assert_eq!(check("pickUp")["diagnostics"][0]["code"], "needs-a-map");
}

#[test]
fn an_acknowledged_submission_survives_kill_9() {
    let folder = exercise();
    let server = serve(&folder);
    let receipts: Vec<_> = std::thread::scope(|scope| {
        let pupils: Vec<_> = (0..30)
            .map(|pupil| {
                scope.spawn({
                    let server = &server;
                    move || server.submit("hall", &format!("student {pupil}"), "PF 9").json()
                })
            })
            .collect();
        pupils
            .into_iter()
            .map(|pupil| pupil.join().unwrap()["receipt"].as_str().unwrap().to_owned())
            .collect()
    });
    let first_secret = secret(&folder);
    drop(server);
    // As if the kill had come between saving and marking.
    rusqlite::Connection::open(folder.path("data/submissions.sqlite"))
        .unwrap()
        .execute("UPDATE submissions SET verdict = NULL, grade = NULL WHERE id > 20", [])
        .unwrap();

    let server = serve(&folder);
    assert_eq!(secret(&folder), first_secret);
    assert!(eventually(|| as_teacher(&server, &folder, "/teacher/grades/hall")
        .body
        .matches(",8,8,pass,")
        .count()
        == 30));
    assert!(
        receipts
            .iter()
            .all(|receipt| server.get(&format!("/api/submissions/{receipt}"), &[]).json()["program"] == "PF 9")
    );
}

#[test]
fn a_database_from_a_newer_release_is_left_alone() {
    let folder = exercise();
    drop(serve(&folder));
    let database = rusqlite::Connection::open(folder.path("data/submissions.sqlite")).unwrap();
    assert_eq!(
        database.pragma_query_value(None, "user_version", |row| row.get(0)),
        Ok(2)
    );
    database.pragma_update(None, "user_version", 3).unwrap();
    folder
        .run("serve . --data data --listen 127.0.0.1:0")
        .assert_refused("newer robo2csp");
}

#[test]
fn without_the_secret_nothing_private_can_be_reached() {
    let folder = exercise();
    let server = serve(&folder);
    let receipt = server.submit("hall", "private name", "PF 2").json()["receipt"]
        .as_str()
        .unwrap()
        .to_owned();
    let (wrong, prefix) = (
        format!("Bearer {}", "0".repeat(32)),
        format!("robo2csp-teacher={}", &secret(&folder)[..31]),
    );
    for path in [
        "/teacher",
        &format!("/teacher/submissions/{receipt}"),
        "/teacher/grades/hall",
        "/api/teacher/submissions",
        "/api/teacher/grades/hall",
    ] {
        for credentials in [
            &[][..],
            &[("authorization", wrong.as_str())],
            &[("authorization", "Bearer ")],
            &[("cookie", prefix.as_str())],
        ] {
            let reply = server.get(path, credentials);
            assert!(
                reply.status == 401 && !reply.body.contains("private name"),
                "{path} with {credentials:?}"
            );
        }
        assert!(
            as_teacher(&server, &folder, path).body.contains("private name"),
            "{path}"
        );
    }
    for path in [
        "/submissions/1",
        "/api/submissions/1",
        "/exercises/hall/secret.map",
        "/exercises/..%2Fdata",
        "/assets/../data/teacher-secret.txt",
    ] {
        assert_eq!(server.get(path, &[]).status, 404, "{path}");
    }
    for path in [
        "/",
        "/exercises/hall",
        "/api/exercises/hall",
        &format!("/submissions/{receipt}"),
        &format!("/api/submissions/{receipt}"),
    ] {
        let reply = server.get(path, &[]);
        assert!(
            reply.status == 200
                && ["secret", "column 7", "0 0 8 1"]
                    .iter()
                    .all(|leak| !reply.body.contains(leak)),
            "{path}"
        );
    }
    assert!(
        as_teacher(&server, &folder, &format!("/teacher/submissions/{receipt}"))
            .body
            .contains("secret hint")
    );
}

#[test]
fn markup_in_a_name_or_a_string_stays_text() {
    let folder = exercise();
    let server = serve(&folder);
    let (name, program) = (
        "=<img src=x>'); DROP TABLE submissions;--",
        "FALAR \"</textarea></script><img src=x>\" PF 2",
    );
    let page = post_form(
        &server,
        "/exercises/hall",
        &[
            ("student", None, name.as_bytes()),
            ("file", Some("<img src=x>.gd"), program.as_bytes()),
        ],
    );
    assert!(
        page.headers["content-security-policy"]
            .to_str()
            .unwrap()
            .starts_with("default-src 'none'; script-src 'self'")
    );
    for page in [
        page,
        as_teacher(&server, &folder, "/teacher"),
        post_form(&server, "/playground", &[("program", None, program.as_bytes())]),
    ] {
        assert!(
            page.status == 200 && page.body.contains("&#60;img src=x&#62;") && !page.body.contains("<img"),
            "{page:?}"
        );
    }
    assert!(
        as_teacher(&server, &folder, "/teacher/grades/hall")
            .body
            .contains(&format!("\n'{name},2,8,fail"))
    );
}

#[test]
fn an_uploaded_world_reads_no_file_of_the_servers() {
    let folder = exercise().with("room.inc", "donnie()");
    let server = serve(&folder);
    let try_world = |world: &str, more: &[(&str, Option<&str>, &[u8])]| {
        post_form(
            &server,
            "/playground",
            &[
                &[
                    ("program", None, &b"PF 1"[..]),
                    ("world", Some("a.world"), world.as_bytes()),
                ],
                more,
            ]
            .concat(),
        )
        .body
    };
    let absolute = folder.path("room.inc").display().to_string();
    for world in [
        "include \"room.inc\"".to_owned(),
        format!("include \"{absolute}\""),
        format!("donnie() model(bitmap \"{absolute}\")"),
    ] {
        assert!(try_world(&world, &[]).contains("which is not with it"), "{world}");
    }
    assert!(
        try_world(
            "include \"parts/room.inc\"",
            &[("world", Some("room.inc"), b"donnie()")]
        )
        .contains("Pass. The program always ends.")
    );
}

#[test]
fn size_and_rate_are_limited() {
    let folder = exercise();
    let server = Server::start(folder.command("serve . --data data --rate 1"));
    assert_eq!(server.submit("hall", "a", &"left ".repeat(220_000)).status, 413);
    let refused = (0..200)
        .map(|_| server.get("/?lang=pt", &[]))
        .find(|reply| reply.status == 429)
        .unwrap();
    assert!(refused.body.contains("tente de novo") && refused.headers.contains_key("retry-after"));
}

#[test]
fn hard_programs_are_saved_and_marked_for_the_teacher() {
    let folder = exercise();
    let server = serve(&folder);
    let marked = server.submit("hall", "a", HARD).json();
    assert_eq!(json!([marked["verdict"], marked["review"]]), json!(["unknown", true]));
    assert!(
        as_teacher(&server, &folder, "/teacher/grades/hall")
            .body
            .contains("a,0,8,unknown,yes,1,")
    );
}

#[test]
fn the_language_follows_the_link_the_cookie_or_the_browser() {
    let folder = exercise();
    let server = serve(&folder);
    let is_portuguese =
        |path: &str, headers: &[(&str, &str)]| server.get(path, headers).body.contains("<html lang=\"pt-BR\">");
    assert!(!is_portuguese("/", &[]) && is_portuguese("/", &[("accept-language", "fr, pt-BR;q=0.9, en;q=0.8")]));
    assert!(
        is_portuguese("/", &[("cookie", "robo2csp-lang=pt")])
            && !is_portuguese("/?lang=en", &[("cookie", "robo2csp-lang=pt")])
    );
}

#[test]
fn after_an_exercise_is_edited_its_submissions_are_graded_again() {
    let folder = exercise();
    let has_row = |server: &Server, folder: &Folder, row: &str| {
        eventually(|| as_teacher(server, folder, "/teacher/grades/hall").body.contains(row))
    };
    let server = serve(&folder);
    server.submit("hall", "a", "PF 2");
    assert!(has_row(&server, &folder, "a,2,8,fail"));
    drop(server);
    let folder = folder.with("hall/secret.goal", "goal:\nat(2,0)");
    assert!(has_row(&serve(&folder), &folder, "a,8,8,pass"));
}

#[test]
fn every_refusal_of_the_api_is_json() {
    let folder = exercise();
    let server = serve(&folder);
    for (path, status) in [
        ("/api/teacher/submissions?before=x", 400),
        ("/api/submissions/%ff", 400),
        ("/api/check", 405),
        ("/api/x", 404),
    ] {
        let reply = as_teacher(&server, &folder, path);
        assert!(
            reply.status == status && reply.json()["error"]["message"].is_string(),
            "{reply:?}"
        );
    }
}
