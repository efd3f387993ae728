//! The teacher's side of the site, over HTTP: the class, its list, and who may do what.

use serde_json::{Value, json};

use crate::grade::exercise;
use crate::server::{Reply, Server, eventually};
use crate::site::{as_teacher, secret, serve};
use crate::support::Folder;

fn teachers_form(server: &Server, folder: &Folder, path: &str, fields: &[(&str, &str)]) -> Reply {
    server.send_form(
        path,
        &[("authorization", &format!("Bearer {}", secret(folder)))],
        fields,
    )
}

fn gradebook(server: &Server, folder: &Folder) -> Vec<String> {
    as_teacher(server, folder, "/teacher/gradebook")
        .body
        .lines()
        .skip(1)
        .map(str::to_owned)
        .collect()
}

fn codes(server: &Server, folder: &Folder) -> Vec<String> {
    let page = as_teacher(server, folder, "/teacher/pupils").body;
    page.split("<code>")
        .skip(1)
        .map(|rest| rest[..rest.find('<').unwrap()].to_owned())
        .collect()
}

fn cookie_of(reply: &Reply) -> String {
    reply.headers["set-cookie"]
        .to_str()
        .unwrap()
        .split(';')
        .next()
        .unwrap()
        .to_owned()
}

fn refusal(reply: Reply) -> Value {
    json!([reply.status, reply.json()["error"]["code"]])
}

#[test]
fn the_class_view_tells_who_is_stuck_and_why() {
    let folder = exercise();
    let server = serve(&folder);
    for (student, program) in [
        ("Ana", "PF 1"),
        ("ana", "PF 1"),
        ("Aná", "PF 2"),
        ("Bia", "PF 2"),
        ("Caio", "PF 2"),
        ("Caio", "PF 9"),
    ] {
        server.submit("hall", student, program);
    }
    let page = as_teacher(&server, &folder, "/teacher/live").body;
    let stuck = &page[..page.find("id=\"failures\"").unwrap()];
    assert!(
        stuck.contains("Aná, The hall") && !stuck.contains("Bia") && !stuck.contains("Caio"),
        "{page}"
    );
    assert!(
        page.contains("2 students: on secret.map, the robot should be at column 7, row 0"),
        "{page}"
    );
    assert_eq!(gradebook(&server, &folder), ["Aná,2,2,8,", "Bia,2,2,8,", "Caio,8,8,8,"]);

    let status_since = |page: &str| {
        let version = page.split('"').nth(3).unwrap();
        as_teacher(&server, &folder, &format!("/teacher/live?version={version}")).status
    };
    // The last mark is stored a moment after it is told.
    let mut page = page;
    assert!(eventually(|| {
        page = as_teacher(&server, &folder, "/teacher/live").body;
        status_since(&page) == 204
    }));
    server.submit("hall", "Davi", "PF 1");
    assert_eq!(status_since(&page), 200);
}

#[test]
fn the_teacher_tries_without_handing_in_and_voids_reversibly() {
    let folder = exercise().with("hall/exercise.toml", "hidden = [\"secret\"]\nmax_submissions = 2");
    let server = serve(&folder);
    server.submit("hall", "Ana", "PF 0");
    server.submit("hall", "Ana", "PFF");
    let receipt = server.submit("hall", "Ana", "PF 9").json()["receipt"].take();
    let path = format!("/teacher/submissions/{}", receipt.as_str().unwrap());
    let page = as_teacher(&server, &folder, &path).body;
    assert!(!page.contains("id=\"hand-in\"") && !page.contains("name=\"student\"") && page.contains("secret (hidden)"));
    assert_eq!(
        refusal(server.submit("hall", " ANA\u{200b}", "PF 9")),
        json!([403, "no-hand-ins-left"])
    );

    teachers_form(&server, &folder, &path, &[("void", "true")]);
    assert_eq!(gradebook(&server, &folder), ["Ana,0,0,10,"]);
    assert_eq!(server.submit("hall", "Ana", "PF 2").status, 200);
    teachers_form(&server, &folder, &path, &[("void", "false")]);
    assert_eq!(gradebook(&server, &folder), ["Ana,10,10,10,"]);
}

#[test]
fn a_hidden_map_tells_a_pupil_nothing_but_its_verdict() {
    let folder = exercise();
    let server = serve(&folder);
    let told = ["", "repeat { left }", "n = 2147483647 n = n + 1"].map(|ending| {
        let program = format!("if (frontIsClear > 2) {{ {ending} }} else {{ forward(2) }}");
        let findings = server
            .send(
                "/api/bench/exercises/hall",
                &[],
                &json!({ "student": "a", "program": program }),
            )
            .json()["findings"]
            .take();
        assert_eq!(findings["verdict"], "fail");
        let hidden = server.submit("hall", "a", &program).json()["results"][0].take();
        (
            findings["html"]
                .as_str()
                .unwrap()
                .split("hidden map 1")
                .nth(1)
                .unwrap()
                .to_owned(),
            hidden,
        )
    });
    assert!(told[0] == told[1] && told[1] == told[2], "{told:?}");
}

#[test]
fn a_name_must_have_something_to_see() {
    let server = serve(&exercise());
    for name in ["\u{200b}", "\u{3164} \u{2800}", "\u{feff}\u{301}", "\u{202e}", "\u{7}"] {
        assert_eq!(
            refusal(server.submit("hall", name, "PF 1")),
            json!([400, "bad-name"]),
            "{name:?}"
        );
    }
    assert_eq!(server.submit("hall", "🦊", "PF 1").status, 200);
}

#[test]
fn with_a_class_list_nobody_sees_or_adds_to_anothers_work() {
    let folder = exercise();
    let server = serve(&folder);
    server.submit("hall", "Bia", "PF 9");
    assert_eq!(
        teachers_form(&server, &folder, "/teacher/pupils", &[("names", "Ana\nana")]).status,
        400
    );
    teachers_form(&server, &folder, "/teacher/pupils", &[("names", "Ana\nBia\n<b>Caio")]);
    let listed = codes(&server, &folder);
    let sign_in = |code: &str| server.send_form("/sign-in", &[], &[("code", code), ("next", "//example.org")]);
    assert_eq!(sign_in(&listed[0]).headers["location"], "/");
    let [ana, bia] = [0, 1].map(|place| cookie_of(&sign_in(&format!(" {} ", listed[place].to_lowercase()))));

    assert_eq!(
        refusal(server.submit("hall", "Ana", "PF 9")),
        json!([401, "needs-code"])
    );
    assert!(server.get("/exercises/hall", &[]).body.contains("Who are you?"));
    let hand_in = |headers: &[(&str, &str)]| {
        server.send(
            "/api/exercises/hall/submissions",
            headers,
            &json!({ "student": "Bia", "program": "PF 2" }),
        )
    };
    let marked = hand_in(&[("cookie", &ana)]).json();
    assert_eq!(marked["student"], "Ana");
    assert_eq!(
        hand_in(&[("cookie", &ana), ("sec-fetch-site", "same-site")]).status,
        401
    );
    let receipt = marked["receipt"].as_str().unwrap();
    for route in [
        "submissions",
        "api/submissions",
        "api/bench/submissions",
        "api/bench/programs",
    ] {
        let statuses =
            [&ana, &bia, ""].map(|cookie| server.get(&format!("/{route}/{receipt}"), &[("cookie", cookie)]).status);
        assert_eq!(statuses, [200, 403, 401], "{route}");
    }
    let tries = server.send(
        "/api/bench/tries",
        &[("cookie", &bia)],
        &json!({ "receipts": [receipt] }),
    );
    assert!(!tries.body.contains(receipt));
    // What was handed in under a typed name is kept, and marked for a look.
    assert_eq!(
        gradebook(&server, &folder),
        ["<b>Caio,,,8,", "Ana,2,2,8,", "Bia,8,8,8,The hall"]
    );

    teachers_form(&server, &folder, "/teacher/pupils", &[("renew", "Ana")]);
    drop(server);
    let server = serve(&folder);
    let renewed = codes(&server, &folder);
    assert!(renewed[0] != listed[0] && renewed[1..] == listed[1..]);
    assert_eq!(
        [&ana, &bia].map(|cookie| server.get("/", &[("cookie", cookie)]).status),
        [401, 200]
    );

    let guess = |code: &str| {
        server
            .send(
                "/api/exercises/hall/submissions",
                &[],
                &json!({ "code": code, "program": "PF 2" }),
            )
            .status
    };
    assert!((0..30).all(|_| guess(&renewed[0]) == 200));
    assert!((0..30).any(|_| guess("AAAAAA") == 429) && guess(&renewed[0]) == 429);
    assert_eq!(server.get("/", &[("cookie", &bia)]).status, 200);

    teachers_form(
        &server,
        &folder,
        "/teacher/pupils",
        &[("rename", "Ana"), ("to", "Ana Luz")],
    );
    assert_eq!(gradebook(&server, &folder)[1], "Ana Luz,2,2,8,");
    assert_eq!(codes(&server, &folder), renewed);
    teachers_form(&server, &folder, "/teacher/pupils", &[("names", "Bia")]);
    assert_eq!(gradebook(&server, &folder)[0], "Ana Luz,2,2,8,The hall");

    teachers_form(&server, &folder, "/teacher/pupils", &[("names", "")]);
    assert_eq!(server.submit("hall", "Anyone", "PF 9").status, 200);
}

#[test]
fn every_change_needs_the_secret_and_must_come_from_the_site_itself() {
    let folder = exercise();
    let server = serve(&folder);
    let receipt = server.submit("hall", "Ana", "PF 9").json()["receipt"].take();
    let cookie = cookie_of(&server.send_form("/teacher", &[], &[("secret", &secret(&folder))]));
    let statuses = |headers: &[(&str, &str)]| {
        [
            server.send_form("/teacher/pupils", headers, &[("names", "Eva")]),
            server.send_form(
                &format!("/teacher/submissions/{}", receipt.as_str().unwrap()),
                headers,
                &[("void", "true")],
            ),
            server.send("/api/teacher/grading", headers, &json!({ "files": [] })),
            server.send(
                "/api/teacher/errands",
                headers,
                &json!({ "ask": "remove", "id": "hall" }),
            ),
        ]
        .map(|reply| reply.status)
    };
    assert_eq!(statuses(&[]), [401; 4]);
    for elsewhere in [
        ("origin", "http://127.0.0.1:1"),
        ("origin", "null"),
        ("sec-fetch-site", "same-site"),
        ("sec-fetch-site", "cross-site"),
    ] {
        assert_eq!(statuses(&[("cookie", &cookie), elsewhere]), [403; 4], "{elsewhere:?}");
    }
    for path in [
        "live",
        "submissions",
        "gradebook",
        "backup",
        "pupils",
        "exercises",
        "new",
        "edit/hall",
        "try/hall",
        "grade",
    ] {
        assert_eq!(server.get(&format!("/teacher/{path}"), &[]).status, 401, "{path}");
    }
    assert!(!server.get("/teacher/enter/0", &[]).headers.contains_key("set-cookie"));
    assert_eq!(gradebook(&server, &folder), ["Ana,8,8,8,"]);
    assert_eq!(
        statuses(&[("cookie", &cookie), ("origin", &server.url)]),
        [303, 303, 200, 200]
    );
}

#[test]
fn a_bad_exercise_keeps_no_other_from_pupils() {
    let folder = exercise()
        .with("broken/a.map", "map:\n@%")
        .with("notepad/a.map.txt", "map:\n@");
    let server = serve(&folder);
    assert_eq!(server.submit("hall", "a", "PF 9").json()["verdict"], "pass");
    let page = as_teacher(&server, &folder, "/teacher/exercises").body;
    assert!(
        page.contains("is not a cell of a map") && page.contains("Rename it to a.map"),
        "{page}"
    );
    assert!(
        as_teacher(&server, &folder, "/teacher")
            .body
            .contains("pupils cannot see")
    );
    let folder = folder.with("broken/a.map", "map:\n@");
    as_teacher(&server, &folder, "/teacher/exercises");
    assert_eq!(server.get("/exercises/broken", &[]).status, 200);
}

#[cfg(unix)]
#[test]
fn idle_connections_are_timed_out() {
    use std::io::Read;

    let folder = exercise();
    let server = Server::start(crate::storage::limited(&folder, "ulimit -n 60"));
    let connect = || std::net::TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
    let mut idle: Vec<_> = (0..80).map(|_| connect()).collect();
    assert!(eventually(|| server.get("/", &[]).status == 200));
    assert!(idle[0].read_to_end(&mut Vec::new()).is_ok());
    assert!(folder.read("errors").contains("must wait until idle ones time out"));
}
