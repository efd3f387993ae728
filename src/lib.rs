//! A verifier for the programs that children write for educational robots, in ROBO (RoboMind) and GoDonnie.
//!
//! It decides whether a program ends and meets its goal on every toss of the coin, and translates it to sequential CSPm.
//! It also reads RS, FORTH and BDI agents: see [`Language`].
//!
//! ```
//! use robo2csp::{Engine, Goal, Limits, Outcome, Program, Source, Termination, World};
//!
//! let program = Program::compile(Source::new("walk.irobo", "repeatWhile(not frontIsBeacon) { if (flipCoin) { forward } }")?, None)?;
//! let world = World::parse(Source::new("hall.map", "goal:\nat(2,0)\nmap:\n>  *")?)?;
//! let goal = Goal::within(&world)?;
//!
//! let verdict = robo2csp::check(&program, &world, goal.as_ref(), Engine::Native, Limits::default())?;
//! assert_eq!((verdict.outcome(), verdict.terminates()), (Outcome::Pass, Termination::AlmostSurely));
//! assert!(robo2csp::translate(&program, &world, goal.as_ref())?.contains("assert SKIP [FD= PROGRAM"));
//! # Ok::<(), robo2csp::Diagnostic>(())
//! ```
//!
//! With `default-features = false` it touches no file, thread, clock or process. Files then come from a [`Files`]:
//!
//! ```
//! use robo2csp::{Class, Lang, MemoryFiles, ReportFormat};
//!
//! let mut files = MemoryFiles::new();
//! files.insert("hall/short.map", "goal:\nat(2,0)\nmap:\n>  *");
//! files.insert("class/ana.irobo", "forward(2)");
//!
//! let class = Class::grade(&files, "hall", "class")?;
//! assert!(class.report(ReportFormat::Json, Lang::En).contains(r#""grade":10.0"#));
//! # Ok::<(), robo2csp::Diagnostic>(())
//! ```
#![warn(missing_docs)]
#![cfg_attr(
    not(feature = "serve"),
    allow(dead_code, unused_imports, reason = "the commands and the site use the rest")
)]

#[cfg(feature = "cli")]
mod cli;
mod construct;
mod csp;
mod diagram;
mod engine;
mod files;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod goal;
mod grading;
mod graph;
mod ir;
mod language;
mod map_line;
mod program;
mod random;
mod report;
mod robot;
mod scale;
#[cfg(feature = "serve")]
mod serve;
#[cfg(test)]
mod testing;
mod text;
mod workbench;
mod world;

#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use engine::{Assumption, Engine, GoalStatus, Limits, Outcome, RunError, Termination, Verdict, Witness};
#[cfg(feature = "system")]
pub use files::Disk;
pub use files::{FileType, Files, FolderEntry, MemoryFiles, Stream};
pub use goal::Goal;
pub use grading::Class;
pub use ir::ErrorKind;
pub use language::Language;
pub use program::Program;
pub use report::ReportFormat;
pub use text::{Diagnostic, Lang, Position, Severity, Source};
#[doc(hidden)]
pub use workbench::OfflinePage;
pub use world::World;

/// Decides `program` on `world`. `goal` must have been read for that world.
///
/// `almost-surely` and `never` are given only with a proof; past the `limits`, the answer is `unknown`. The error is for
/// a ROBO program in a Stage world, or an FDR that gave no answer.
pub fn check(
    program: &Program,
    world: &World,
    goal: Option<&Goal>,
    engine: Engine,
    limits: Limits,
) -> Result<Verdict, Diagnostic> {
    engine::Task::new(program, world, goal)?.check(
        engine,
        &engine::Options {
            limits,
            ..Default::default()
        },
    )
}

/// One self-contained, sequential CSPm model of `program` on `world`, with its assertions.
///
/// The error is for a ROBO program in a Stage world.
pub fn translate(program: &Program, world: &World, goal: Option<&Goal>) -> Result<String, Diagnostic> {
    engine::Task::new(program, world, goal).map(|_| csp::emit::model(program, world, goal).text)
}

/// What `robo2csp check` says of `verdict`, which [`check`] gave for this `program`, `world` and `goal`.
pub fn report(
    program: &Program,
    world: &World,
    goal: Option<&Goal>,
    verdict: &Verdict,
    format: ReportFormat,
    lang: Lang,
) -> String {
    report::of_check(engine::Task { program, world, goal }, verdict, format, lang)
}
