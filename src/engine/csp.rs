//! The engine that checks the emitted model with the built-in CSPm checker.
//!
//! The model's own assertions say whether the program always ends, can end, can fail and meets its goal. Its graph
//! adds what they cannot: whether a loop is a trap or only bad luck, and how each member of a family fares.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::model_answers::ModelAnswers;
use super::model_loops::{Endless, states_offering, traps};
use super::{
    Assumption, Assumptions, Claim, Deadlock, Engine, Equivalence, Facts, Final, Limit, LimitKind, Limits, Members,
    Outcome, Pair, Said, Task, Termination, Verdict, model_overflow, model_run,
};
use crate::csp::check::{self, Checker, Counterexample, Fault, Lts, Script, Unanswered};
use crate::csp::emit::{self, Comparing, Model, Question};
use crate::csp::own_questions::MODEL_NAME;
use crate::graph::{Graph, Vertex};
use crate::robot::{Heading, Paint};
use crate::text::{Diagnostic, Source};
use crate::world::{Point, Robot};

pub(super) fn check(task: Task<'_>, limits: Limits) -> Result<Verdict, Diagnostic> {
    check_model(task, &emit::model(task.program, task.world, task.goal), limits)
}

/// Lets `ask` question `model`. The inner error is the limit that was reached.
pub(super) fn consult<T: Send>(
    model: &Model,
    limits: Limits,
    ask: impl FnOnce(&mut Checker<'_>) -> Result<T, Fault> + Send,
) -> Result<Result<T, LimitKind>, Diagnostic> {
    match check::with_model(&Script::of(Source::new(MODEL_NAME, &model.text)?), limits.bounds(), ask) {
        Ok(answer) => Ok(Ok(answer)),
        Err(Unanswered::TooManyStates) => Ok(Err(LimitKind::States)),
        Err(Unanswered::TooManySteps) => Ok(Err(LimitKind::Steps)),
        Err(Unanswered::Refused(diagnostic)) => Err(diagnostic),
    }
}

pub(super) fn check_model(task: Task<'_>, model: &Model, limits: Limits) -> Result<Verdict, Diagnostic> {
    let endless = task.endless_runs();
    let undecided = |facts| Verdict::new(Engine::Csp, task, endless, facts, 0);
    let ModelFindings {
        facts,
        deadlock,
        states,
        failure,
        end,
        members,
    } = match consult(model, limits, |it| read(it, task, &model.questions))? {
        Ok(reading) => reading,
        Err(limit) => return Ok(undecided(Facts::undecided(limits.reached(limit)))),
    };
    let witness = failure.map(|run| model_run::witness(task, &run, &facts, limits));
    let facts = model_overflow::reconciled(task, model.leaves_out_counters[0], facts, witness.as_ref(), limits);
    if facts.outcome(endless) == Outcome::Unknown {
        return Ok(undecided(facts));
    }
    Ok(Verdict {
        deadlock,
        witness,
        end: end.map(|robot| Final {
            robot,
            said: Said::default(),
        }),
        members,
        ..Verdict::new(Engine::Csp, task, endless, facts, states)
    })
}

struct ModelFindings {
    facts: Facts,
    deadlock: Deadlock,
    states: u64,
    failure: Option<Counterexample>,
    end: Option<Robot>,
    members: Option<Members>,
}

fn read(checker: &mut Checker<'_>, task: Task<'_>, asked: &[Question]) -> Result<ModelFindings, Fault> {
    let lts = checker.graph("PROGRAM")?;
    // The graph says more of endless runs than the last question can, and sooner.
    let asked = asked.strip_suffix(&[Question::KeepsGoal]).unwrap_or(asked);
    let answers = (0..asked.len())
        .map(|index| checker.answer(index))
        .collect::<Result<_, _>>()?;
    let answers = ModelAnswers { asked, answers };
    let [always_ends, can_end] = [Question::AlwaysEnds, Question::CanEnd].map(|question| answers.holds(question));
    let [to_error, to_miss] =
        [Question::NoError, Question::MeetsGoal].map(|question| answers.failing_run(question).cloned());
    let endless = match &task.program.code.agents {
        Some(agents) => Endless::under_fair_schedules(checker, &lts, task, agents.names.len()),
        None => Endless::by_chance(checker, &lts, task),
    };
    let mut facts = Facts::default();
    facts.limit = answers
        .failing_run(Question::WithinBounds)
        .and_then(|run| model_run::bound(task, run));
    let is_whole = facts.limit.is_none();
    if let Some(error) = to_error.as_ref().and_then(model_run::error) {
        facts.learn_error(error);
    }
    let claims = [
        (Claim::CanFail, facts.is_proved(Claim::CanFail)),
        (Claim::CanEnd, can_end),
        (Claim::CanGoOn, endless.is_possible),
        (
            Claim::CanMissGoal,
            to_miss.is_some() || (task.allows_endless() && !endless.failing.is_empty()),
        ),
    ];
    for (claim, truth) in claims.into_iter().filter(|&(_, truth)| truth || is_whole) {
        facts.learn(claim, truth);
    }
    let has_agents = task.program.code.agents.is_some();
    if facts.is_refuted(Claim::CanFail) {
        facts.learn(
            Claim::HasEndlessRun,
            if has_agents { endless.is_possible } else { !always_ends },
        );
    }
    if is_whole && endless.needs_fairness {
        facts.assumes.insert(Assumption::FairSchedule);
    }
    let into_loop = || {
        let lead = lts.labels(&lts.shortest_path(0, |state| Some(&state) == endless.failing.first())?);
        let cycle = lts.labels(endless.lap.as_ref()?);
        Some(checker.counterexample(&[&lead[..], &cycle].concat(), Some(lead.len())))
    };
    let is_family = !task.world.family.is_single_map();
    let has_one_run = !is_family
        && !has_agents
        && facts.termination() == Termination::Always
        && checker.events_where(|name| name.starts_with("coin.")).is_empty();
    Ok(ModelFindings {
        failure: to_error.or_else(into_loop).or(to_miss),
        end: if has_one_run { final_robot(checker, &lts) } else { None },
        members: (is_family && is_whole).then(|| count_members(checker, &lts, &endless.failing)),
        states: lts.len() as u64,
        deadlock: if is_whole {
            answers.deadlock()
        } else {
            Deadlock::from(&facts)
        },
        facts,
    })
}

/// The robot in the memory of the last statement of a graph that is one line.
fn final_robot(checker: &Checker<'_>, lts: &Lts) -> Option<Robot> {
    let memory = lts
        .processes
        .iter()
        .rev()
        .find_map(|&process| checker.memory(process, "m"))?;
    let slot = |name: &str| memory.get(name).copied().unwrap_or(0);
    Some(Robot {
        position: Point {
            x: slot("PosX"),
            y: slot("PosY"),
        },
        heading: Heading::new(slot("Heading")),
        brush: [Paint::White, Paint::Black]
            .get((slot("Brush") as usize).wrapping_sub(1))
            .copied(),
        carrying: slot("Carrying") == 1,
        bumped: slot("Bumped") == 1,
    })
}

fn count_members(checker: &Checker<'_>, lts: &Lts, failing_in_trap: &[Vertex]) -> Members {
    let mut failures = states_offering(
        lts,
        &checker.events_where(|name| name == "goal.false" || name.starts_with("err.")),
    );
    failures.extend(failing_in_trap.iter().map(|&state| state as usize));
    let failing = lts.reaching(failures);
    let members = states_offering(lts, &checker.events_where(|name| name == "chosen"));
    let total = members.count_ones(..);
    Members {
        total: total.into(),
        decided: total.into(),
        passed: members.difference_count(&failing).into(),
    }
}

/// Compares two programs by the assertions of their joint model, and by its graphs for whether they can fail to end.
pub(super) fn compare(pair: Pair<'_>, limits: Limits) -> Result<Equivalence, Diagnostic> {
    let model = pair.model();
    let undecided = |limit| {
        Ok(Equivalence {
            limit: Some(limit),
            ..pair.undecided(Engine::Csp)
        })
    };
    let Inclusions { within, overflows } = match consult(&model, limits, |it| inclusions(it, pair.comparing))? {
        Ok(found) => found,
        Err(limit) => return undecided(limits.reached(limit)),
    };
    let mut assumes = Assumptions::default();
    for (side, program) in pair.programs.into_iter().enumerate() {
        let task = Task {
            program,
            world: pair.world,
            goal: pair.goal,
        };
        match model_overflow::assumed_by_model(task, model.leaves_out_counters[side], overflows[side], limits) {
            Some(assumed) => assumes.insert_all(assumed),
            None => return undecided(Limit::doubt_of_overflow()),
        }
    }
    Ok(Equivalence {
        within: within.map(Some),
        assumes,
        ..pair.undecided(Engine::Csp)
    })
}

/// Each has an answer for each program.
struct Inclusions {
    within: [bool; 2],
    overflows: [bool; 2],
}

fn inclusions(checker: &mut Checker<'_>, comparing: Comparing) -> Result<Inclusions, Fault> {
    // The first assertion has the first program as its specification.
    let mut within = [checker.answer(1)?.holds, checker.answer(0)?.holds];
    let graphs = [checker.graph("A_PROGRAM")?, checker.graph("B_PROGRAM")?];
    if comparing == Comparing::Outcomes {
        let [first, second] = graphs.each_ref().map(|lts| endless_members(checker, lts));
        within = [
            within[0] && first.is_subset(&second),
            within[1] && second.is_subset(&first),
        ];
    }
    let overflow = checker.events_where(|name| name == "err.Overflow");
    Ok(Inclusions {
        within,
        overflows: graphs.each_ref().map(|lts| !states_offering(lts, &overflow).is_clear()),
    })
}

/// The maps on which the process may never stop, each as the memory that it starts with.
fn endless_members(checker: &Checker<'_>, lts: &Lts) -> BTreeSet<Option<BTreeMap<String, i32>>> {
    let mut trapped = FixedBitSet::with_capacity(lts.len());
    trapped.extend(traps(lts).into_iter().flatten().map(|state| state as usize));
    let mut starts = states_offering(lts, &checker.events_where(|name| name == "chosen"));
    starts.set(0, starts.is_clear());
    let memory = |start: usize| {
        if start > 0 {
            checker.memory(lts.processes[start], "m")
        } else {
            None
        }
    };
    lts.reaching(trapped).intersection(&starts).map(memory).collect()
}
