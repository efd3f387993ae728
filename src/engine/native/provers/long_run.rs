//! Follows single long runs, for an error or a miss that lies too deep for a search.
//!
//! Such a run is real, so a failure in it is one. If it has none, nothing is learnt.

use crate::engine::native::inquiry::Case;
use crate::engine::native::knowledge::Knowledge;
use crate::engine::native::machine::Machine;
use crate::engine::native::runner::{Runner, Stop, Traps};
use crate::engine::{Claim, Script};
use crate::random::Random;
use crate::scale::scale;
use crate::world::Undecided;

/// Bounds the length of the witness, in passes of which each may toss this often.
const TOSSES_PER_PASS: u64 = 10;

/// With a fair coin, for an error.
pub(super) fn fair(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    if known.facts.is_open(Claim::CanFail) {
        let mut random = Random::seeded(0);
        follow(case, || random.coin(), known)?;
    }
    Ok(())
}

/// With a coin that always falls one way. That takes a robot round in circles, until its counted loops run out.
pub(super) fn one_sided(case: Case<'_>, known: &mut Knowledge) -> Result<(), Undecided> {
    for side in [false, true] {
        if !known.is_past_listing
            && known.facts.is_refuted(Claim::HasEndlessRun)
            && known.facts.is_open(Claim::CanMissGoal)
        {
            follow(case, || side, known)?;
        }
    }
    Ok(())
}

fn follow(case: Case<'_>, mut toss: impl FnMut() -> bool, known: &mut Knowledge) -> Result<(), Undecided> {
    let Case {
        inquiry,
        floor,
        opening,
        limits,
    } = case;
    let mut machine = Machine::new(inquiry.code(), &inquiry.watch, floor.clone());
    let mut runner = Runner::new(machine.code, &inquiry.dead_ends, limits, Traps::Stop);
    let mut coins = opening.to_vec();
    let most_tosses = opening.len() + (TOSSES_PER_PASS * scale().excusing_passes) as usize;
    let (mut stop, _) = runner.run_through(&mut machine, opening, &mut ())?;
    while stop == Stop::Toss && coins.len() < most_tosses && runner.reached_limit(&machine).is_none() {
        let coin = toss();
        coins.push(coin);
        machine.toss(coin);
        stop = runner.run(&mut machine, &mut ())?;
    }
    known.effort += machine.effort();
    match stop {
        Stop::Error(kind) => known.learn_error(machine.error(kind), &coins),
        Stop::End => {
            known.facts.learn(Claim::CanEnd, true);
            if !machine.meets_goal()? {
                known.facts.learn(Claim::CanMissGoal, true);
                known.evidence.missed_end.get_or_insert(Script::of_coins(coins));
            }
        }
        _ => {}
    }
    Ok(())
}
