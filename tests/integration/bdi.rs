//! Systems of agents: the acceptance cases, the paper's listings, and what the commands tell of them.

use std::ops::RangeInclusive;
use std::path::Path;

use serde_json::{Value, json};

use crate::corpus::shared;
use crate::support::{Folder, Output, ROOM, check, command_in, example, table};

fn with(program: &str) -> Folder {
    Folder::new().with("p.bdi", program)
}

/// One agent, with this as the body of the plan for its objective.
fn solo(body: &str) -> String {
    format!(
        "agent A:\n  objectives:\n    go.\n  plans:\n    +o go:\n      {}\n",
        body.replace('\n', "\n      ")
    )
}

/// The native engine's result, which the CSPm checker must agree with.
fn agreed(folder: &Path, arguments: &str) -> Value {
    let report = Output::of(&mut command_in(
        folder,
        &format!("check {arguments} --engine all --format json"),
    ))
    .json();
    let [native, csp] = [0, 1].map(|engine| &report["results"][engine]);
    for field in ["verdict", "terminates", "goal", "assumes", "limit", "maps"] {
        assert!(
            report["disagreements"].is_null() && native.is_object() && native[field] == csp[field],
            "{field}: {report}"
        );
    }
    native.clone()
}

fn schedule(result: &Value) -> String {
    let turns = result["schedule"].as_array().cloned().unwrap_or_default();
    turns
        .iter()
        .map(|agent| agent.as_str().unwrap())
        .collect::<Vec<_>>()
        .join(",")
}

#[test]
fn the_twelve_cases_have_their_results_in_both_engines() {
    let Some(folder) = shared("cases/bdi") else { return };
    let of = |case: &str| {
        let goal = if folder.join(format!("{case}.goal")).exists() {
            format!(" --goal {case}.goal")
        } else {
            String::new()
        };
        agreed(&folder, &format!("{case}.bdi{goal}"))
    };
    for (case, expected) in [
        ("01-choice", json!(["pass", "always", [], null, ""])),
        ("02-order", json!(["pass", "always", [], null, ""])),
        ("03-rules", json!(["pass", "always", [], null, ""])),
        ("04-beacon", json!(["pass", "always", [], null, ""])),
        ("05-counter/main", json!(["pass", "always", [], null, ""])),
        ("06-race", json!(["fail", "always", [], null, "Driver,Turner,Driver"])),
        (
            "07-deadlock",
            json!(["fail", "sometimes", [], {"kind": "deadlock", "line": 10}, "Ana,Bia"]),
        ),
        ("09-fair", json!(["pass", "always", ["fair-schedule"], null, ""])),
        ("10-lesson", json!(["pass", "always", [], null, ""])),
        (
            "11-error",
            json!(["fail", "sometimes", [], {"kind": "division-by-zero", "line": 7}, "Host,Divider"]),
        ),
        ("12-hoard", json!(["unknown", "unknown", [], null, ""])),
    ] {
        let it = of(case);
        assert_eq!(
            json!([
                it["verdict"],
                it["terminates"],
                it["assumes"],
                it["error"],
                schedule(&it["witness"])
            ]),
            expected,
            "{case}"
        );
    }
    assert_eq!(of("04-beacon")["maps"]["passed"], "3");
    assert_eq!(
        of("07-deadlock")["witness"]["held_up"],
        json!([{"agent": "Ana", "line": 10, "needs": "knife", "holder": "Bia"}, {"agent": "Bia", "line": 20, "needs": "fork", "holder": "Ana"}])
    );
    assert_eq!(
        of("12-hoard")["limit"],
        json!({"kind": "beliefs", "value": 16, "flag": "--max-beliefs"})
    );
    let standoff = of("08-standoff");
    assert_eq!(
        json!([
            standoff["terminates"],
            standoff["error"],
            standoff["witness"]["loop_lines"]
        ]),
        json!(["never", null, [7, 8, 16, 17]])
    );

    let run = |arguments: &str| Output::of(&mut command_in(&folder, &format!("run {arguments} --format json"))).json();
    assert_eq!(run("02-order.bdi")["schedule"].as_array().unwrap().len(), 9);
    assert_eq!(
        run(&format!(
            "08-standoff.bdi --schedule {}",
            schedule(&standoff["witness"])
        ))["schedule"],
        standoff["witness"]["schedule"]
    );
    for (arguments, field, expected) in [
        ("06-race.bdi --schedule Turner,Driver", "y", json!(2)),
        ("06-race.bdi --schedule Driver,Driver,Turner", "y", json!(1)),
        ("06-race.bdi --schedule Driver,Turner,Driver", "bumped", json!(true)),
        ("11-error.bdi --schedule Divider,Host,Host", "said", json!(["3"])),
        ("11-error.bdi --schedule Host,Host,Divider", "said", json!(["4"])),
    ] {
        assert_eq!(run(arguments)["final"][field], expected, "{arguments}");
    }
    let text = std::fs::read_to_string(folder.join("08-standoff.bdi")).unwrap();
    let polite = text
        .replace("            add_belief('ready')\n", "")
        .replace("while", "add_belief('ready')\n            while");
    let result = agreed(&with(&polite).path(""), "p.bdi");
    assert_eq!(json!([result["terminates"], result["assumes"]]), json!(["always", []]));
}

/// Those lines of the paper, each after a margin, without the fences of its listings.
fn listing(paper: &str, parts: &[(RangeInclusive<usize>, usize)]) -> String {
    let (lines, mut text): (Vec<_>, _) = (paper.split('\n').collect(), String::new());
    for (numbers, margin) in parts {
        for line in lines[numbers.start() - 1..*numbers.end()]
            .iter()
            .filter(|line| **line != "```")
        {
            text += &format!("{:margin$}{line}\n", "");
        }
    }
    text
}

#[test]
fn the_papers_listings_are_read_and_its_mathematician_runs() {
    let Some(path) = shared("papers/bdi.txt") else { return };
    let paper = std::fs::read_to_string(path).unwrap();
    let whole = |parts: &[(RangeInclusive<usize>, usize)]| listing(&paper, parts);
    let inside = |block: &str, numbers| format!("agent A:\n {block}:\n{}", whole(&[(numbers, 2)]));
    let body = |numbers| solo(&whole(&[(numbers, 0)]));
    let accepted = [
        whole(&[(598..=602, 0)]),
        inside("beliefs", 610..=613),
        whole(&[(639..=639, 0), (642..=648, 1)]),
        inside("plans", 697..=702),
        body(714..=722).replace("1.1", "1"),
        body(737..=758),
        body(766..=768),
        body(776..=777),
        inside("functions", 792..=796),
        body(802..=804),
        whole(&[(824..=830, 0)]),
        whole(&[(845..=851, 0)]),
        whole(&[(883..=898, 0)]),
        body(906..=907),
        whole(&[(929..=935, 0)]),
        whole(&[(952..=952, 0), (956..=961, 1)]),
        whole(&[(969..=979, 0)]),
        whole(&[(998..=1014, 0)]),
        whole(&[(1236..=1236, 0), (1239..=1242, 1)]),
    ];
    for program in accepted {
        let report = check("p.bdi", &program, ROOM);
        assert!(report["results"][0].is_object(), "{program}{report}");
    }
    let folder = Folder::new()
        .with("matematica.bdi", whole(&[(1188..=1193, 0)]))
        .with("pessoas.bdi", "agent Professor:\nagent Monitor:\nagent Aluno:\n")
        .with("p.bdi", whole(&[(1201..=1214, 0)]))
        .with(
            "p.goal",
            "goal:\nbelieves(Matematico, resultado_soma(3)) and believes(Matematico, resultado_produto(20))",
        )
        .with("real.bdi", body(714..=722))
        .with("aluno.bdi", whole(&[(865..=874, 0)]))
        .with("sala.bdi", whole(&[(1035..=1072, 0)]))
        .with("whole.bdi", whole(&[(1035..=1052, 0), (1060..=1072, 0)]));
    assert_eq!(agreed(&folder.path(""), "p.bdi --goal p.goal")["goal"], "met");
    assert_eq!(folder.run("check whole.bdi").status, 0);
    for (name, words) in [("real", "Real numbers"), ("sala", "Real numbers"), ("aluno", "error")] {
        folder.run(&format!("check {name}.bdi")).assert_refused(words);
    }
}

#[test]
fn the_examples_are_checked_and_run() {
    let commands = [
        "check tickets.bdi --goal tickets.goal",
        "check tickets.bdi --goal tickets.goal --lang pt",
        "check tickets.bdi --goal tickets.goal --format json",
        "run tickets.bdi --schedule Seller1,Seller1,Seller0",
        "check corridor.bdi --engine all",
        "check scout.bdi",
        "run tickets.bdi --schedule Seler0",
        "run tickets.bdi --schedule Seller0,Seller0,Seller0,Seller0",
        "equiv tickets.bdi tickets.bdi",
        "check tickets.bdi --map ../exercises/sofa/sala.world",
    ];
    let told = commands.map(|arguments| {
        let output = Output::of(&mut command_in(&example("bdi"), arguments));
        format!("$ {arguments}\n{}\n", output.transcript())
    });
    insta::assert_snapshot!(told.concat());
}

#[test]
fn each_bound_gives_unknown_until_its_flag_raises_it() {
    let reacts = |body: &str| format!("    +b p(N):\n      {body}\n");
    for (program, flag) in [
        (solo("for n in range(20):\n  add_belief('p(n)')"), "--max-beliefs"),
        (solo("for n in range(20):\n  add_objective('p(n)')"), "--max-objectives"),
        (
            solo(&format!(
                "x = [{}]",
                "add_belief('p(1)'), remove_belief('p(1)'), "
                    .repeat(17)
                    .replace("),", ") or")
                    + "0"
            )) + &reacts("pass").replace(':', ": false :"),
            "--max-events",
        ),
        (
            solo(&format!("x = {}0", "add_belief('p(1)') or ".repeat(9))) + &reacts("pass"),
            "--max-intentions",
        ),
        (
            solo("f(5)") + "  functions:\n    f(n):\n      return n and f(n - 1)",
            "--max-frames",
        ),
        (solo(&format!("x = [{}]", "1, ".repeat(17))), "--max-list"),
    ] {
        let folder = with(&program);
        let result = agreed(&folder.path(""), "p.bdi");
        assert_eq!(
            [&result["verdict"], &result["limit"]["flag"]],
            ["unknown", flag],
            "{program}"
        );
        assert_eq!(folder.run(&format!("check p.bdi {flag} 20")).status, 0, "{program}");
    }
}

#[test]
fn a_failure_stands_though_another_schedule_passes_a_bound() {
    let program = "agent A:\n  objectives:\n    go.\n  plans:\n    +o go:\n      while not done:\n        add_belief('coin')\n      print(1 / 0)
agent B:\n  objectives:\n    go.\n  plans:\n    +o go: done = true\nenvironment E:\n  done = false\n  agent A\n  agent B";
    let folder = with(program).with("q.csp", "assert STOP [T= PROGRAM \\ diff(Events, {say})");
    let result = agreed(&folder.path(""), "p.bdi");
    assert_eq!([&result["verdict"], &result["terminates"]], ["fail", "unknown"]);
    assert_eq!(
        folder.run("check p.bdi --assert q.csp --format json").json()["assertions"][0]["verdict"],
        "unknown"
    );
}

#[test]
fn an_endless_system_is_judged_on_its_fair_loops() {
    let agent = |name: &str, body: &str| solo(body).replace("agent A", &format!("agent {name}"));
    let system = |second: &str| {
        format!(
            "import robot\n{}{}",
            agent("Idler", "while true:\n  pass"),
            agent("Driver", second)
        )
    };
    for (second, expected) in [
        ("robot.forward()", json!(["pass", ["fair-schedule"]])),
        (
            "while true:\n  robot.forward()\n  robot.backward()",
            json!(["fail", []]),
        ),
    ] {
        let folder = with(&system(second))
            .with("m.map", ROOM)
            .with("g.goal", "goal:\nallow(endless)\nat(1,2)");
        let result = agreed(&folder.path(""), "p.bdi --map m.map --goal g.goal");
        assert_eq!(json!([result["verdict"], result["assumes"]]), expected, "{second}");
    }
}

#[test]
fn a_context_that_loops_is_endless() {
    let spin = "    +o wait : spin():\n      pass\n  functions:\n    spin():\n      while true:\n        pass\n";
    let folder = with(&(solo("print(1)\n+o wait") + spin))
        .with("met.goal", "goal:\nallow(endless)\nsaid(1)")
        .with("missed.goal", "goal:\nallow(endless)\nsaid(2)");
    let result = agreed(&folder.path(""), "p.bdi");
    assert_eq!(
        json!([result["terminates"], result["witness"]["loop_lines"]]),
        json!(["never", [12, 13]])
    );
    assert_eq!(agreed(&folder.path(""), "p.bdi --goal met.goal")["verdict"], "pass");
    assert_eq!(agreed(&folder.path(""), "p.bdi --goal missed.goal")["verdict"], "fail");
    assert_eq!(folder.run("run p.bdi --format json").json()["ending"], "endless");
}

#[test]
fn an_imported_file_has_its_own_name_and_lines() {
    let main = format!("import tools\n{}", solo("tools.half(0)"));
    let told = |tools: &str| with(&main).with("tools.bdi", tools).run("check p.bdi");
    assert!(
        told("library tools:\n  half(n):\n    return 1 / n")
            .stdout
            .contains("On line 3 of tools.bdi,")
    );
    told("library tools:\n  half(n):\n    return 1 /").assert_refused("tools.bdi:3:");
    told("import p\nlibrary tools:").assert_refused("circle");
}

#[test]
fn a_class_of_systems_is_graded_on_what_they_believe() {
    let folder = Folder::new()
        .with("task/room.map", format!("goal:\nbelieves(A, done(1))\n{ROOM}"))
        .with("class/ana.bdi", solo("add_belief('done(1)')"))
        .with("class/bia.bdi", solo("add_belief('done(2)')"))
        .with("class/caio.irobo", "forward");
    folder.run("grade task class --out results");
    assert_eq!(
        table(&folder, "grades.csv", &["student", "grade"]),
        ["ana|10", "bia|0", "caio|0"]
    );
}

#[test]
fn mistakes_teach_in_both_languages() {
    let programs = [
        solo("x = 1.5"),
        solo("print(totl)\ntotal = 1"),
        solo("x = 1\n y = 2"),
        solo("if x\n  pass"),
        solo("add_belief(fact)"),
        solo("add_belief('p(x + 1)')"),
        solo("add_belief('p(X) :- q(X)')"),
        solo("add_plan('print(1)')"),
        solo("return 1"),
        solo("x = 1 # one"),
        solo("+o run(1_lap)"),
        solo("robot.forward()"),
        format!("import robot\n{}", solo("robot.foward()")),
        solo("print(1)").replace("go:", "go : f() :") + "  functions:\n    f():\n      print(2)",
        solo("ask_one('p(X)')").replace("  objectives", "  beliefs:\n    p(X) :- p(X).\n  objectives"),
        "agent A:\n  beliefs:\n    p(X) :- q(Y).".to_owned(),
        "agent A:\n  beliefs:\n    p(1)\n    q(2).".to_owned(),
        "agent A:\n  belief:\n    p.".to_owned(),
        "agent A extends A:".to_owned(),
        "import tools".to_owned(),
    ];
    let told = programs.map(|program| {
        let [english, portuguese] =
            ["en", "pt"].map(|lang| with(&program).run(&format!("check p.bdi --plain --lang {lang}")).stderr);
        format!("{program}\n{english}{portuguese}\n")
    });
    insta::assert_snapshot!(told.concat());
}

#[test]
fn a_goal_s_fact_has_no_variable_and_its_quoted_text_is_text() {
    let folder = with(&solo("word = 'X'\n+b heard(word)\n+b asked(A)\n+b sure(true)"))
        .with("variable.goal", "goal:\nnot believes(A, heard(X))")
        .with("agent.goal", "goal:\nbelieves(A, asked(A))")
        .with(
            "text.goal",
            "goal:\nbelieves(A, heard(\"X\")) and believes(A, heard(_))",
        )
        .with(
            "truth.goal",
            "goal:\nbelieves(A, sure(true)) and not believes(A, sure(\"true\"))",
        );
    folder
        .run("check p.bdi --goal variable.goal")
        .assert_refused("Write _ for any value");
    for goal in ["agent", "text", "truth"] {
        let result = agreed(&folder.path(""), &format!("p.bdi --goal {goal}.goal"));
        assert_eq!(result["goal"], "met", "{goal}");
    }
}
