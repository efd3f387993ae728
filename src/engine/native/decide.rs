//! Decides one program on one map, or on all the members of a family that agree on the cells decided so far.

use std::cell::OnceCell;

use super::chain::Leaf;
use super::lap::keeps_goal;
use super::machine::{Machine, Observer};
use super::runner::{Runner, Stop};
use super::search::Search;
use super::survey::{Endless, Survey};
use crate::engine::{Effort, Findings, LimitKind, Limits, Loop, Outcome, Probability, Script, Task, Termination};
use crate::goal::{Powers, Watch};
use crate::program::Op;
use crate::program::analysis::{Finite, Ranges};
use crate::world::{Floor, Undecided};

/// A search this small is always finished, so that its witness is the shortest and its probability exact.
const FIRST_ROUND: u64 = 30_000;
const DIVES: u64 = 3;
const DIVE_LENGTH: usize = 10_000;

/// The answer, before it is explained.
pub(super) struct Decided {
    pub(super) findings: Findings,
    pub(super) states: u64,
    /// The work that a search did, apart from the machine that led to it.
    pub(super) effort: u64,
    /// Set for a failure.
    pub(super) script: Option<Script>,
    pub(super) probability: Option<Probability>,
}

pub(super) struct Decider<'a> {
    task: Task<'a>,
    pub(super) limits: Limits,
    effort: Effort,
    pub(super) watch: Watch,
    endless: Endless,
    finite: OnceCell<Finite>,
    can_fail: OnceCell<bool>,
}

impl<'a> Decider<'a> {
    pub(super) fn new(task: Task<'a>, limits: Limits, effort: Effort) -> Self {
        let watch = Watch::deciding(task.goal, task.program, task.world);
        let endless = match watch.formula.as_constant() {
            _ if !task.allows_endless() => Endless::Forbidden,
            Some(truth) => Endless::Settled(truth),
            None => Endless::Judged,
        };
        Self { task, limits, effort, watch, endless, finite: OnceCell::new(), can_fail: OnceCell::new() }
    }

    pub(super) fn runner(&self) -> Runner {
        let can_fail = self.task.program.code.nodes.iter().any(|node| matches!(node.op, Op::Fail { .. }));
        Runner::new(self.limits, can_fail || self.endless.can_pass())
    }

    fn finite(&self) -> &Finite {
        self.finite.get_or_init(|| Finite::of(&self.task.program.code, self.watch.output()))
    }

    /// Runs on from where `machine` stands. After an `Undecided`, it can be called again with that cell decided.
    pub(super) fn decide(
        &self,
        machine: &mut Machine<'_>,
        runner: &mut Runner,
        observer: &mut impl Observer,
    ) -> Result<Decided, Undecided> {
        let stop = runner.run(machine, observer)?;
        let has_growth = matches!(stop, Stop::Endless { growing: Some(_), .. } | Stop::Trapped);
        let endless =
            |misses_goal| Findings { endless: true, has_growth, misses_goal, ..Findings::complete(Termination::Never) };
        let settled_false = self.endless == Endless::Settled(false);
        let states = machine.age() + 1;
        let findings = match stop {
            Stop::Toss | Stop::Paused => {
                return self.decide_tosses(&machine.floor, self.limits.steps.saturating_sub(machine.effort()));
            }
            Stop::End => Findings { misses_goal: !machine.meets_goal()?, ..Findings::complete(Termination::Always) },
            Stop::Error(kind) => {
                Findings { error: Some(machine.error(kind)), ..Findings::complete(Termination::Never) }
            }
            Stop::Endless { lap, .. } if self.endless == Endless::Judged => endless(!keeps_goal(machine, lap)?),
            Stop::Endless { .. } => endless(settled_false),
            Stop::Trapped if self.powers().is_some_and(|powers| runner.is_settled(machine, powers)) => endless(false),
            Stop::Trapped => Findings {
                is_complete: false,
                limit: Some(self.limits.reached(LimitKind::Steps)),
                ..endless(settled_false)
            },
            Stop::Limit(kind) => Findings::undecided(self.limits.reached(kind)),
        };
        let script = self.fails(&findings).then(Script::default);
        Ok(Decided { findings, states, effort: 0, script, probability: None })
    }

    fn fails(&self, findings: &Findings) -> bool {
        findings.outcome(self.task.allows_endless()) == Outcome::Fail
    }

    pub(super) fn can_fail(&self) -> bool {
        *self.can_fail.get_or_init(|| Ranges::of(&self.finite().code).can_fail(&self.finite().code))
    }

    /// Set if an endless run that has met the goal for good can only pass.
    fn powers(&self) -> Option<Powers> {
        (self.endless.can_pass() && !self.can_fail()).then(|| Powers::of(&self.task.program.code))
    }

    fn start<'s>(
        &'s self,
        finite: &'s Finite,
        watch: &'s Watch,
        floor: &Floor<'s>,
        steps: u64,
        endless: Endless,
    ) -> Result<Search<'s>, Undecided> {
        let mut runner = self.runner();
        runner.limits.steps = steps;
        let mut search = Search::new(
            Machine::new(&finite.code, watch, floor.clone()),
            runner,
            endless == Endless::Judged,
            finite.exact_steps,
        )?;
        search.settles_with = self.powers().filter(|_| endless.can_pass());
        Ok(search)
    }

    fn decide_tosses(&self, floor: &Floor<'_>, steps: u64) -> Result<Decided, Undecided> {
        let decided = self.search(self.finite(), floor, steps)?;
        let is_open = decided.findings.terminates == Termination::Unknown;
        let Some(stackless) = is_open.then(|| self.finite().until_recursion_returns()).flatten() else {
            return Ok(decided);
        };
        let other = self.search(&stackless, floor, steps)?;
        let effort = decided.effort + other.effort;
        let never_returns = other.findings.is_complete && other.findings.terminates == Termination::Never;
        Ok(Decided { effort, ..if never_returns { other } else { decided } })
    }

    fn search(&self, finite: &Finite, floor: &Floor<'_>, steps: u64) -> Result<Decided, Undecided> {
        let mut search = self.start(finite, &self.watch, floor, steps, self.endless)?;
        let mut bare_termination = None;
        let survey = explore(&mut search, self.endless, |findings, round| {
            let has_failed = self.fails(findings);
            if findings.terminates == Termination::Unknown && (has_failed || round == Round::Last) {
                if bare_termination.is_none() {
                    bare_termination = Some(self.termination(floor, steps, has_failed)?);
                }
                findings.terminates = bare_termination.unwrap_or(Termination::Unknown);
            }
            let is_worth_going_on = findings.terminates == Termination::Unknown && !self.watch.adds_to_states();
            Ok(match self.effort {
                Effort::Verdict | Effort::Usual => has_failed && !is_worth_going_on,
                Effort::Complete => findings.terminates == Termination::Never && !self.can_fail(),
                Effort::Exhaustive => false,
            })
        })?;
        let kind = search.limit.unwrap_or(LimitKind::States);
        let limit = (!survey.findings.is_complete).then(|| self.limits.reached_within(kind, finite.exact_steps));
        let findings = Findings { limit, ..survey.findings.clone() };
        let probability = match (findings.outcome(self.task.allows_endless()), self.effort) {
            (Outcome::Pass, _) => Some(Probability { low: 1.0, high: 1.0 }),
            (_, Effort::Verdict | Effort::Complete) => None,
            (_, Effort::Usual) => Some(survey.probability(&search.chain, 20_000_000)),
            (_, Effort::Exhaustive) => Some(survey.probability(&search.chain, self.limits.steps.saturating_mul(10))),
        };
        let script = if self.fails(&findings) { survey.script(&mut search, finite)? } else { None };
        Ok(Decided { findings, states: search.chain.states(), effort: search.machine.effort(), script, probability })
    }

    /// Whether the program ends, from its text or by a search that leaves out all that only the goal can observe.
    fn termination(&self, floor: &Floor<'_>, steps: u64, has_failed: bool) -> Result<Termination, Undecided> {
        if self.task.program.code.has_only_counted_loops() && !self.can_fail() {
            return Ok(Termination::Always);
        }
        if !self.watch.adds_to_states() {
            return Ok(Termination::Unknown);
        }
        let nothing = Watch::nothing();
        let mut search = self.start(self.finite(), &nothing, floor, steps, Endless::Forbidden)?;
        if has_failed && self.effort == Effort::Verdict {
            search.runner.limits.states = self.limits.states.min(4 * FIRST_ROUND);
        }
        let survey =
            explore(&mut search, Endless::Forbidden, |findings, _| Ok(findings.terminates != Termination::Unknown))?;
        Ok(survey.findings.terminates)
    }

    /// If no run that starts with `coins` can end, what such runs go on doing.
    pub(super) fn doom_after(&self, coins: &[bool]) -> Option<Loop> {
        let stackless = || self.doom_in(&self.finite().until_recursion_returns()?, coins);
        self.doom_in(self.finite(), coins).or_else(stackless)
    }

    fn doom_in(&self, finite: &Finite, coins: &[bool]) -> Option<Loop> {
        let nothing = Watch::nothing();
        let (mut machine, mut runner) =
            (Machine::new(&finite.code, &nothing, Floor::new(self.task.world)), self.runner());
        for &coin in coins {
            runner.run(&mut machine, &mut ()).ok()?;
            machine.toss(coin);
        }
        let mut search = Search::new(machine, runner, false, finite.exact_steps).ok()?;
        let is_settled = |findings: &mut Findings, _| Ok(findings.terminates != Termination::Unknown);
        let survey = explore(&mut search, Endless::Forbidden, is_settled).ok()?;
        let script = (survey.findings.terminates == Termination::Never)
            .then(|| survey.script(&mut search, finite).ok())???;
        script.trap.map(|trap| trap.repeats)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Round {
    Early,
    Last,
}

/// Searches in growing rounds, until it is done, a limit is reached, or the findings so far are `enough`.
fn explore(
    search: &mut Search<'_>,
    endless: Endless,
    mut enough: impl FnMut(&mut Findings, Round) -> Result<bool, Undecided>,
) -> Result<Survey, Undecided> {
    let mut size = FIRST_ROUND;
    loop {
        search.widen(size)?;
        if size == FIRST_ROUND && !search.is_exhausted() {
            (0..DIVES).try_for_each(|seed| search.dive(seed, DIVE_LENGTH, FIRST_ROUND as usize))?;
        }
        let round = if search.is_exhausted() || search.is_spent() { Round::Last } else { Round::Early };
        let has_bad_news =
            [Leaf::EndMissed, Leaf::Error, Leaf::EndlessMissed].into_iter().any(|leaf| search.has_reached(leaf))
                || (!endless.can_pass()
                    && [Leaf::EndlessMet, Leaf::Trapped].into_iter().any(|leaf| search.has_reached(leaf)));
        if round == Round::Last || size == FIRST_ROUND || has_bad_news {
            let mut survey = Survey::of(search, endless)?;
            if enough(&mut survey.findings, round)? || round == Round::Last {
                return Ok(survey);
            }
        }
        size *= 4;
    }
}
