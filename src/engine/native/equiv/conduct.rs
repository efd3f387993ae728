//! All that one of the two programs can do, on the maps of one case.
//!
//! Whether it can fail or go on for ever comes from the provers, as it does for a check. The automaton adds what its
//! runs show on the way.

use super::automaton::{Automaton, Failure, Interruption};
use crate::csp::emit::Comparing;
use crate::engine::native::budget::Stuck;
use crate::engine::native::every_member::{Cells, Fates};
use crate::engine::native::inquiry::{Case, Followed, Inquiry};
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::machine::Machine;
use crate::engine::native::provers;
use crate::engine::native::runner::{Runner, Traps};
use crate::engine::{
    Assumption, Assumptions, Behaviour, Claim, Coins, Difference, Effort, Facts, LimitKind, Limits, Pair, Task,
};
use crate::goal::Watch;
use crate::graph::Graph;
use crate::ir::analysis::{Finite, Output};
use crate::ir::{ErrorKind, Op};
use crate::program::Program;
use crate::scale::scale;
use crate::world::Floor;

pub(super) struct Side<'a> {
    inquiry: Inquiry<'a>,
    comparing: Comparing,
    finite: Finite,
    watch: Watch,
}

pub(super) struct Conduct {
    pub(super) automaton: Automaton,
    /// Coins after which it never ends, if there are any and outcomes are compared.
    pub(super) endless: Option<Coins>,
    /// One for each kind, if outcomes are compared.
    pub(super) errors: Vec<Difference>,
    pub(super) assumes: Assumptions,
}

impl<'a> Side<'a> {
    pub(super) fn new(program: &'a Program, pair: Pair<'a>, limits: Limits) -> Self {
        let by_outcome = pair.comparing == Comparing::Outcomes;
        let finite = Finite::of(
            &program.code,
            if by_outcome { Output::Observed } else { Output::Ignored },
        );
        let inquiry = Inquiry::new(
            Task {
                program,
                world: pair.world,
                goal: None,
            },
            limits,
            Effort::Stops,
        );
        let mut watch = Watch::nothing();
        watch.sees_all_paint = by_outcome;
        Self {
            inquiry,
            comparing: pair.comparing,
            finite,
            watch,
        }
    }

    /// Adds the work that this takes to `effort`.
    pub(super) fn conduct(&self, floor: &Floor<'_>, effort: &mut u64) -> Result<Conduct, Interruption> {
        // Starting a machine copies the map.
        *effort += 50 + (floor.grid().width * floor.grid().height) as u64 / 16;
        match self.comparing {
            Comparing::Outcomes => self.outcomes(floor, effort),
            Comparing::Moves => self.moves(floor, effort),
        }
    }

    pub(super) fn fates(&self, cells: &mut Cells<'_>, floor: &Floor<'_>) -> Result<Fates, Stuck> {
        Fates::of(cells, &self.inquiry, &self.watch, floor, true)
    }

    fn outcomes(&self, floor: &Floor<'_>, effort: &mut u64) -> Result<Conduct, Interruption> {
        let Knowledge { facts, evidence, .. } = self.prove(floor, effort)?;
        let is_endless_known = facts.is_refuted(Claim::CanGoOn) || evidence.endless.is_some();
        if !is_endless_known || facts.is_open(Claim::CanFail) || facts.is_open(Claim::CanEnd) {
            return Err(interruption(&facts));
        }
        let mut errors = Vec::new();
        if let (Some(error), Some(script)) = (facts.error(), evidence.error) {
            errors.push(Difference::new(Behaviour::Fails(error.kind), script.coins));
        }
        let code = self.inquiry.code();
        let may_fail_otherwise = code.tosses() && code.nodes.iter().any(|node| matches!(node.op, Op::Fail { .. }));
        let mut automaton = Automaton::silent();
        if facts.is_proved(Claim::CanEnd) || (facts.is_proved(Claim::CanFail) && may_fail_otherwise) {
            automaton = self.automaton(floor, facts.is_refuted(Claim::CanFail), effort)?;
            for &Failure { kind, at, .. } in &automaton.errors {
                if errors.iter().all(|known| known.behaviour != Behaviour::Fails(kind)) {
                    errors.push(Difference::new(Behaviour::Fails(kind), automaton.coins_to(at)));
                }
            }
            automaton.keep_only_ends();
        }
        Ok(Conduct {
            automaton,
            endless: evidence.endless.map(|script| script.coins),
            errors,
            assumes: facts.assumes,
        })
    }

    fn moves(&self, floor: &Floor<'_>, effort: &mut u64) -> Result<Conduct, Interruption> {
        let mut facts = Facts::default();
        if self.finite.leaves_out_counters() {
            facts = self.prove(floor, effort)?.facts;
            if facts.is_open(Claim::CanFail) {
                return Err(interruption(&facts));
            }
        }
        let automaton = self.automaton(floor, facts.is_refuted(Claim::CanFail), effort)?;
        if automaton.needs_excuse {
            facts.assumes.insert(Assumption::NoOverflow);
        }
        Ok(Conduct {
            automaton,
            endless: None,
            errors: Vec::new(),
            assumes: facts.assumes,
        })
    }

    fn prove(&self, floor: &Floor<'_>, effort: &mut u64) -> Result<Knowledge, Interruption> {
        let mut machine = Machine::new(self.inquiry.code(), &self.inquiry.watch, floor.clone());
        let known = provers::prove(&self.inquiry, &mut machine, &mut self.inquiry.runner(), &mut ())?;
        *effort += machine.effort() + known.effort;
        Ok(known)
    }

    /// Counters can be left out only if no overflow of theirs cuts a run short.
    fn automaton(&self, floor: &Floor<'_>, cannot_fail: bool, effort: &mut u64) -> Result<Automaton, Interruption> {
        let Inquiry { dead_ends, limits, .. } = &self.inquiry;
        let code = if cannot_fail {
            &self.finite.code
        } else {
            self.inquiry.code()
        };
        let traps = if self.comparing == Comparing::Moves {
            Traps::Follow
        } else {
            Traps::Stop
        };
        let mut machine = Machine::new(code, &self.watch, floor.clone());
        let automaton = Automaton::of(
            &mut machine,
            &mut Runner::new(code, dead_ends, *limits, traps),
            self.comparing,
        );
        *effort += 4 * machine.effort();
        let automaton = automaton?;
        self.confirm_overflows(&automaton, floor, effort)?;
        Ok(automaton)
    }

    /// The automaton forgets the passes of a run at each pause. So a late overflow in it may be one that is excused.
    fn confirm_overflows(
        &self,
        automaton: &Automaton,
        floor: &Floor<'_>,
        effort: &mut u64,
    ) -> Result<(), Interruption> {
        let limits = self.inquiry.limits;
        let case = Case {
            inquiry: &self.inquiry,
            floor,
            opening: &[],
            limits,
        };
        for &Failure { kind, at, age } in &automaton.errors {
            if kind != ErrorKind::Overflow || age <= scale().excusing_passes {
                continue;
            }
            *effort += age.min(limits.steps / 16) + automaton.len() as u64;
            if *effort > limits.steps {
                return Err(Interruption::Limit(LimitKind::Steps));
            }
            if !matches!(case.follow(&automaton.coins_to(at).0)?, Followed::Fails { .. }) {
                return Err(Interruption::Doubt);
            }
        }
        Ok(())
    }
}

/// Why `facts` leave something open.
fn interruption(facts: &Facts) -> Interruption {
    match facts.limit {
        Some(limit) if limit.can_be_raised => Interruption::Limit(limit.kind),
        _ => Interruption::Doubt,
    }
}
