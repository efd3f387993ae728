//! The Windows zip, under Wine.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::json;

use super::built;
use crate::server::{Reply, client, eventually};
use crate::support::{Folder, Output, command_in, example, zip};

/// Where the zip is unpacked, as under a Brazilian teacher's account.
const HOME: &str = "Área de Trabalho/robo2csp";

struct Windows(Folder);

impl Windows {
    fn new() -> Self {
        let folder = Folder::new();
        let mut archive = zip::ZipArchive::new(File::open(built("robo2csp-windows.zip")).unwrap()).unwrap();
        archive.extract(folder.path(HOME).parent().unwrap()).unwrap();
        for (name, flags) in [("bcryptprimitives.dll", "-shared -DRANDOM_DLL"), ("refines.exe", "-O")] {
            let mut gcc = Command::new("x86_64-w64-mingw32-gcc");
            gcc.args(flags.split(' '))
                .arg(example("../tests/integration/dist/stand_ins.c"));
            assert!(
                gcc.arg("-o")
                    .arg(folder.path(HOME).join(name))
                    .status()
                    .unwrap()
                    .success()
            );
        }
        let windows = Self(folder);
        let booted = windows
            .command("wineboot")
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status();
        assert!(booted.unwrap().success());
        windows
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path(HOME))
            .env_remove("DISPLAY")
            .env("WINEPREFIX", self.0.path("prefix"));
        command.envs([
            ("WINEDEBUG", "-all"),
            ("WINEDLLOVERRIDES", "mscoree,mshtml=;winebrowser.exe=d"),
            ("LC_ALL", "C.UTF-8"),
        ]);
        command
    }

    fn run(&self, arguments: &[&str]) -> Output {
        let mut wine = self.command("wine");
        wine.arg("robo2csp.exe")
            .args(arguments)
            .env("HEARTBEAT", self.on_drive("heartbeat"));
        let mut output = Output::of(&mut wine);
        // Wine may complain of the idle threads of a program that exits.
        output
            .stderr
            .truncate(output.stderr.find("wine client error").unwrap_or(usize::MAX));
        output
    }

    fn on_drive(&self, name: &str) -> String {
        format!("Z:{}", self.0.path(name).display()).replace('/', "\\")
    }

    fn gives_what_linux_gives_for_the_readmes_commands(&self) {
        let readme = std::fs::read_to_string(example("../README.md")).unwrap();
        let commands = readme.split(['`', '\n']).filter_map(|it| it.strip_prefix("robo2csp "));
        let commands: Vec<_> = commands
            .filter(|it| it.contains("maps/") && !it.starts_with("serve"))
            .collect();
        assert!(commands.len() >= 7);
        for arguments in commands {
            let expected = Output::of(&mut command_in(&self.0.path(HOME), arguments));
            let mut found = self.run(&arguments.split(' ').collect::<Vec<_>>());
            found.stdout = found.stdout.replace('\\', "/");
            assert_eq!(
                found.transcript(),
                expected.transcript().replace('\\', "/"),
                "{arguments}"
            );
        }
    }

    fn grades_awkward_names_over_earlier_results(&self) {
        let program = std::fs::read(example("first-course/01-one-step/solution.gd")).unwrap();
        let class = zip(&["João Conceição.gd", "CON.gd", "aux/a.gd", "Why?.gd"].map(|name| (name, &program[..])));
        std::fs::write(self.0.path("turma ç.zip"), class).unwrap();
        let [class, results] = ["turma ç.zip", "avaliação"].map(|name| self.on_drive(name));
        for _ in 0..2 {
            let graded = self.run(&[
                "grade",
                r"exercises\01-one-step",
                &class,
                "--out",
                &results,
                "--lang",
                "pt",
            ]);
            assert_eq!((graded.status, graded.stderr.as_str()), (0, ""));
            assert!(graded.stdout.contains("avaliação"), "{graded:?}");
        }
        assert_eq!(self.0.read("avaliação/grades.csv").matches(";10;10;").count(), 4);
        let letters = self.0.names_in("avaliação/feedback");
        assert!(
            letters.len() == 4 && letters.contains(&"João Conceição.txt".to_owned()),
            "{letters:?}"
        );
    }

    fn stops_fdr_with_all_that_it_started(&self) {
        let stopped = self.run(&[
            "check",
            "maps/wander.irobo",
            "--engine",
            "fdr",
            "--fdr",
            ".",
            "--fdr-timeout",
            "3",
        ]);
        assert_eq!(stopped.status, 3, "{stopped:?}");
        let [first, second] = [(); 2].map(|()| {
            std::thread::sleep(Duration::from_secs(1));
            self.0.read("heartbeat")
        });
        assert_eq!(first, second);
    }

    fn takes_a_hand_in_after_a_double_click(&self) {
        let mut start = self.command("wine");
        start
            .args(["cmd", "/c", "Abrir o site.cmd"])
            .env("ROBO2CSP_LISTEN", "127.0.0.1:0");
        let mut site = start.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(site.stdout.take().unwrap()).lines();
        let line = lines.next().unwrap().unwrap();
        let url = format!(
            "{}api/exercises/01-one-step/submissions",
            line[line.find("http").unwrap()..].trim()
        );
        let reply = Reply::of(
            client()
                .post(url)
                .send_json(json!({ "student": "João", "program": "PF 2" })),
        );
        assert_eq!(reply.json()["verdict"], "pass");
        assert!(self.0.path(HOME).join("robo2csp-data/submissions.sqlite").exists());
        self.shut_down();
        assert!(eventually(|| site.try_wait().unwrap().is_some()));
        site.wait().unwrap();
    }

    fn shut_down(&self) {
        // It fails only if nothing is running.
        let _ = self.command("wineserver").arg("-k").status();
    }
}

impl Drop for Windows {
    fn drop(&mut self) {
        self.shut_down();
    }
}

#[test]
#[ignore = "needs dist/, Wine and MinGW"]
fn the_windows_zip_works_under_wine() {
    let windows = Windows::new();
    windows.gives_what_linux_gives_for_the_readmes_commands();
    windows.grades_awkward_names_over_earlier_results();
    windows.stops_fdr_with_all_that_it_started();
    windows.takes_a_hand_in_after_a_double_click();
}
