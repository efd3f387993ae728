//! The site loses nothing: not to an upgrade, a kill, Ctrl+C or a full disk.

use std::process::{Command, Stdio};

use rusqlite::Connection;
use serde_json::json;

use crate::corpus::{cases, shared};
use crate::grade::exercise;
use crate::server::{Server, eventually};
use crate::site::{as_teacher, serve};
use crate::support::{BINARY, Folder};

/// The site under the shell's `limits`, with its errors in a file.
#[cfg(unix)]
pub fn limited(folder: &Folder, limits: &str) -> Command {
    let mut shell = Command::new("sh");
    let script = format!("{limits}; exec \"$0\" serve . --data data --lang en \"$@\" 2>errors");
    shell.current_dir(folder.path("")).args(["-c", &script, BINARY]);
    shell
}

/// With the data that the last release stored, whose work is all in the log beside the database.
fn released() -> Option<Folder> {
    let (stored, mut folder) = (shared("cases/released/site-data-1")?, Folder::new());
    for name in ["submissions.sqlite", "submissions.sqlite-wal"] {
        folder = folder.with(&format!("data/{name}"), std::fs::read(stored.join(name)).unwrap());
    }
    Some(folder)
}

fn serve_released(folder: &Folder) -> Command {
    let mut serve = folder.command("serve --data data");
    serve.arg(shared("cases/released/maps/exercises").unwrap());
    serve
}

fn assert_whole(folder: &Folder) {
    let server = Server::start(serve_released(folder));
    let listed = as_teacher(&server, folder, "/api/teacher/submissions?before=100").json();
    let promised = cases("released/site-data-1.jsonl").unwrap();
    assert_eq!(listed["submissions"].as_array().unwrap().len(), promised.len());
    for (old, row) in promised
        .iter()
        .zip(listed["submissions"].as_array().unwrap().iter().rev())
    {
        let opened = server
            .get(&format!("/api/submissions/{}", old["receipt"].as_str().unwrap()), &[])
            .json();
        for (field, value) in old.as_object().unwrap() {
            assert_eq!([&row[field], &opened[field]], [value, value], "{field}");
        }
    }
    let history = as_teacher(&server, folder, "/api/teacher/submissions?pupil=joao%20conceicao").json();
    assert_eq!(history["submissions"].as_array().unwrap().len(), 2);
}

fn count(database: &Connection) -> i64 {
    database
        .query_row("SELECT count(*) FROM submissions", [], |row| row.get(0))
        .unwrap()
}

#[test]
fn the_released_database_opens_whole() {
    if let Some(folder) = released() {
        assert_whole(&folder);
    }
}

#[test]
fn it_does_so_too_after_its_migration_was_killed_half_way() {
    let Some(folder) = released() else { return };
    let open = || Connection::open(folder.path("data/submissions.sqlite")).unwrap();
    // So many that the migration spills into the log long before it commits.
    let fill = "WITH RECURSIVE n(i) AS (SELECT 100 UNION ALL SELECT i + 1 FROM n LIMIT 60000)
        INSERT INTO submissions (id, receipt, exercise, student, file, program, verdict)
        SELECT i, 'r' || i, 'gone', 'Pupil ' || i, 'a.gd', zeroblob(300), 'fail' FROM n";
    open().execute(fill, []).unwrap();
    let before = count(&open());

    let mut site = serve_released(&folder)
        .args(["--listen", "127.0.0.1:0"])
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let log = folder.path("data/submissions.sqlite-wal");
    while !log.metadata().is_ok_and(|log| log.len() > 1 << 20) {
        assert!(site.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    site.kill().unwrap();
    site.wait().unwrap();
    let copy = Folder::new()
        .with("a", std::fs::read(folder.path("data/submissions.sqlite")).unwrap())
        .with("a-wal", std::fs::read(log).unwrap());
    let version = Connection::open(copy.path("a"))
        .unwrap()
        .pragma_query_value(None, "user_version", |row| row.get(0));
    assert_eq!(version, Ok(1), "the kill came too late");

    assert_whole(&folder);
    assert_eq!(count(&open()), before);
}

#[cfg(unix)]
#[test]
fn after_ctrl_c_the_database_file_alone_holds_everything() {
    let folder = exercise();
    let mut server = serve(&folder);
    server.submit("hall", "Ana", "PF 9");
    assert!(server.interrupt());
    assert_eq!(folder.names_in("data"), ["submissions.sqlite", "teacher-secret.txt"]);
    assert_eq!(
        count(&Connection::open(folder.path("data/submissions.sqlite")).unwrap()),
        1
    );
}

#[test]
fn a_backup_taken_while_running_is_a_whole_site() {
    let others = [
        ("hall/notes 10:30.txt", "mine"),
        ("broken/a.map", "map:\n%"),
        ("misnamed/a.map.txt", "map:\n@"),
        ("stage/a.world", "include \"../common.inc\""),
        ("common.inc", "donnie(pose [0 0 0 90])"),
    ];
    let folder = others
        .iter()
        .fold(exercise(), |folder, (name, text)| folder.with(name, text));
    let server = serve(&folder);
    let receipt = server.submit("hall", "Ana", "PF 2").json()["receipt"].take();
    let (backup, restored) = (as_teacher(&server, &folder, "/teacher/backup").bytes, Folder::new());
    zip::ZipArchive::new(std::io::Cursor::new(backup))
        .unwrap()
        .extract(restored.path(""))
        .unwrap();
    for (name, text) in others {
        assert_eq!(restored.read(&format!("exercises/{name}")), text);
    }
    assert_eq!(
        restored.names_in("exercises"),
        ["broken", "common.inc", "hall", "misnamed", "stage"]
    );
    let server = Server::start(restored.command("serve exercises"));
    let opened = server
        .get(&format!("/api/submissions/{}", receipt.as_str().unwrap()), &[])
        .json();
    assert_eq!(json!([opened["program"], opened["grade"]]), json!(["PF 2", 2.0]));
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_told_to_the_pupil_and_to_the_teacher() {
    let folder = exercise();
    let server = Server::start(limited(&folder, "trap '' XFSZ; ulimit -f 600"));
    assert_eq!(server.submit("hall", "Ana", "PF 9").status, 200);
    assert!(eventually(|| as_teacher(&server, &folder, "/teacher/gradebook")
        .body
        .contains("Ana,8")));
    let refused = server.submit("hall", "Bia", &format!("PF 9 -- {}", "x".repeat(900_000)));
    assert_eq!(refused.json()["error"]["code"], "storage");
    let page = as_teacher(&server, &folder, "/teacher").body;
    assert!(
        page.contains("The disk may be full.") && page.contains("try again: 1.") && page.contains(">Ana<"),
        "{page}"
    );
    assert_eq!(as_teacher(&server, &folder, "/teacher/backup").status, 200);
}
