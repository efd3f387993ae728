//! The engines, measured inside one process: `cargo bench --bench engines`.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/integration/corpus.rs"]
mod corpus;

use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use robo2csp::{Engine, Goal, Limits, Outcome, Program, Source, Verdict, World};

struct Problem {
    program: Program,
    world: World,
    goal: Option<Goal>,
}

impl Problem {
    /// Both are in `../shared/bench`.
    fn shared(program: &str, map: &str) -> Option<Self> {
        let folder = corpus::shared("bench")?;
        let program = Program::read(folder.join(program), None).unwrap();
        Some(Self {
            program,
            world: World::read(folder.join(map)).unwrap(),
            goal: None,
        })
    }

    /// A wrong answer is not worth timing.
    fn check(&self, engine: Engine, expected: Outcome) -> Verdict {
        let verdict = robo2csp::check(
            &self.program,
            &self.world,
            self.goal.as_ref(),
            engine,
            Limits::default(),
        )
        .unwrap();
        assert_eq!(verdict.outcome(), expected);
        verdict
    }
}

fn states_a_second(criterion: &mut Criterion) {
    for (name, engine, program, map) in [
        ("native/search-10x11", Engine::Native, "search.irobo", "room-10x11.map"),
        ("native/search-23x17", Engine::Native, "search.irobo", "room-23x17.map"),
        ("native/search-74x25", Engine::Native, "search.irobo", "room-74x25.map"),
        ("csp/search-74x25", Engine::Csp, "search.irobo", "room-74x25.map"),
    ] {
        let Some(problem) = Problem::shared(program, map) else {
            return;
        };
        let mut group = criterion.benchmark_group("states");
        group.throughput(Throughput::Elements(problem.check(engine, Outcome::Pass).states()));
        group.bench_function(name, |bencher| bencher.iter(|| problem.check(engine, Outcome::Pass)));
    }
}

/// A goal that asks about the paint on every cell leaves nothing to abstract.
fn every_painted_floor(criterion: &mut Criterion) {
    let Some(mut painter) = Problem::shared("painter.irobo", "painter.map") else {
        return;
    };
    let cells = (1..=5).flat_map(|x| (1..=4).map(move |y| format!("not (white({x},{y}) and black({x},{y}))\n")));
    let goal = Source::new("paint.goal", format!("goal:\n{}", String::from_iter(cells))).unwrap();
    painter.goal = Some(Goal::parse(&goal, &painter.world).unwrap());
    let mut group = criterion.benchmark_group("states");
    group.throughput(Throughput::Elements(
        painter.check(Engine::Native, Outcome::Pass).states(),
    ));
    group.bench_function("native/painter", |bencher| {
        bencher.iter(|| painter.check(Engine::Native, Outcome::Pass))
    });
}

fn families(criterion: &mut Criterion) {
    let Some(mut mazes) = Problem::shared("follower.irobo", "mazes-5x5.map") else {
        return;
    };
    criterion.bench_function("family/all", |bencher| {
        bencher.iter(|| mazes.check(Engine::Native, Outcome::Fail))
    });
    let solvable = Source::new("solvable.goal", "goal:\nassume(solvable)").unwrap();
    mazes.goal = Some(Goal::parse(&solvable, &mazes.world).unwrap());
    criterion.bench_function("family/solvable", |bencher| {
        bencher.iter(|| mazes.check(Engine::Native, Outcome::Pass))
    });
}

fn stage_worlds(criterion: &mut Criterion) {
    const ROAM: &str = "REPITA 100 VEZES SE DISTÂNCIA F > 3 ENTÃO PF 3 SENÃO GD 75 FIM SE FIM REPITA FALAR COR AZUL";
    let Some(worlds) = corpus::shared("corpus/donnie/worlds") else {
        return;
    };
    for name in [
        "donnie",
        "donnie_2",
        "maze_donnie_2",
        "complex_maze_donnie",
        "house_donnie",
    ] {
        let read_and_check = || {
            let program = Program::compile(Source::new("roam.gd", ROAM).unwrap(), None).unwrap();
            let world = World::read(worlds.join(format!("{name}.world"))).unwrap();
            Problem {
                program,
                world,
                goal: None,
            }
            .check(Engine::Native, Outcome::Pass)
        };
        criterion.bench_function(&format!("stage/{name}"), |bencher| bencher.iter(read_and_check));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2));
    targets = states_a_second, every_painted_floor, families, stage_worlds
}
criterion_main!(benches);
