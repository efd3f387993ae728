//! Carries a schedule on past its last turn, as far as an end or a loop.

use rustc_hash::FxHashMap;

use super::cycle::{Pause, advance, give_turn, is_full, pack};
use crate::engine::native::machine::Machine;
use crate::engine::native::store::{Key, StatePacker};
use crate::engine::{Limits, Script, Task};
use crate::goal::Watch;
use crate::world::Floor;

/// The agent that a schedule names at this place has nothing to do, or the run is over by then.
pub(in crate::engine) struct NotReady(pub(in crate::engine) usize);

#[derive(Clone, Copy)]
struct Offer {
    state: Key,
    ready: u64,
}

/// If the `given` turns end in a fair loop, that repeats. Otherwise the agents then take turns in order.
pub(in crate::engine) fn complete(task: Task<'_>, given: &[u8], limits: Limits) -> Result<Script, NotReady> {
    let watch = Watch::deciding(task.goal, task.program, task.world);
    let mut machine = Machine::new(&task.program.code, &watch, Floor::new(task.world));
    let mut packer = StatePacker::new(watch.sees_bumps, 0);
    let mut turns = Vec::new();
    let mut offers = Vec::new();
    let mut seen = FxHashMap::default();
    loop {
        let ready = match advance(&mut machine, limits, &mut ()) {
            Ok(Pause::Turn(ready)) if !is_full(&packer, turns.len(), limits) => ready,
            Ok(Pause::End | Pause::Endless { .. } | Pause::Error(_)) if turns.len() < given.len() => {
                return Err(NotReady(turns.len()));
            }
            _ => return Ok(Script::of_turns(turns, Vec::new())),
        };
        let state = pack(&mut packer, &mut machine);
        let agent = match given.get(turns.len()) {
            Some(agent) if ready >> agent & 1 == 0 => return Err(NotReady(turns.len())),
            Some(&agent) => {
                offers.push(Offer { state, ready });
                agent
            }
            None => {
                let next = next_in_order(ready, turns.last().copied());
                let given_loop = if turns.len() == given.len() {
                    start_of_fair_loop(&offers, given, state)
                } else {
                    None
                };
                let seen_at = seen.insert((state.0, next), turns.len());
                if let Some(start) = given_loop.or(seen_at) {
                    let lap = turns.split_off(start);
                    return Ok(Script::of_turns(turns, lap));
                }
                next
            }
        };
        turns.push(agent);
        give_turn(&mut machine, agent);
    }
}

fn next_in_order(ready: u64, last: Option<u8>) -> u8 {
    let later = ready & u64::MAX << last.map_or(0, |last| last + 1);
    let candidates = if later == 0 { ready } else { later };
    candidates.trailing_zeros() as u8
}

fn start_of_fair_loop(offers: &[Offer], turns: &[u8], last: Key) -> Option<usize> {
    let start = offers.iter().position(|offer| offer.state == last)?;
    let lap = offers[start..].iter().zip(&turns[start..]);
    let passed_over = lap.fold(u64::MAX, |left, (offer, agent)| left & offer.ready & !(1 << agent));
    (passed_over == 0).then_some(start)
}
