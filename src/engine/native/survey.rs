//! Reads the answers off the chain that a search has built so far.
//!
//! In a finite chain, a run with probability 1 reaches a leaf or enters a trap, and then visits all of that trap for
//! ever. So a program ends almost surely exactly when every state can reach an end. That holds only for a finite chain:
//! `procedure p { if (flipCoin) { p p p } }` can always end, and does so with probability 0.618. Hence nothing is called
//! `almost-surely` unless the search is complete. What a partial chain shows is only what has positive probability.

use fixedbitset::FixedBitSet;

use super::chain::{Chain, Leaf};
use super::lap::{GoalKeeper, Visited, sample_loop};
use super::probability;
use super::runner::Stop;
use super::search::Search;
use crate::engine::{Coins, Findings, Loop, Probability, RunError, Script, Termination, Trap};
use crate::graph::{Graph, Vertex};
use crate::program::analysis::Finite;
use crate::program::{Op, VarKind};
use crate::world::Undecided;

/// The most states of a trap that are run again to list its lines.
const MOST_DESCRIBED: usize = 2000;

/// What the goal says of runs that never end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Endless {
    Forbidden,
    /// Allowed, and the program's text settles the goal this way.
    Settled(bool),
    /// Allowed if the goal comes to hold for good.
    Judged,
}

impl Endless {
    pub(super) fn can_pass(self) -> bool {
        matches!(self, Self::Judged | Self::Settled(true))
    }
}

/// An edge of a trap on which the goal does not hold.
#[derive(Clone, Copy)]
struct Lapse {
    from: Vertex,
    coin: bool,
}

struct Pit {
    states: Vec<Vertex>,
    lapse: Option<Lapse>,
}

pub(super) struct Survey {
    pub(super) findings: Findings,
    endless: Endless,
    pits: Vec<Pit>,
}

impl Survey {
    pub(super) fn of(search: &mut Search<'_>, endless: Endless) -> Result<Self, Undecided> {
        let is_open = search.close_frontier();
        let is_complete = search.is_complete();
        let reached = |leaves: &[Leaf]| leaves.iter().any(|&leaf| search.has_reached(leaf));
        let (can_end, has_error) = (reached(&[Leaf::EndMet, Leaf::EndMissed]), reached(&[Leaf::Error]));
        let loops = reached(&[Leaf::EndlessMet, Leaf::EndlessMissed, Leaf::Trapped]);
        let misses = reached(&[Leaf::EndMissed, Leaf::EndlessMissed]);

        let chain = &search.chain;
        let settling = chain.reaching_a_leaf();
        let traps = if settling.is_full() { Vec::new() } else { chain.traps(|vertex| !settling[vertex as usize]) };
        let is_endless = loops || !traps.is_empty();
        let terminates = match (can_end, is_endless || has_error) {
            (true, true) => Termination::Sometimes,
            _ if is_open => Termination::Unknown,
            (false, _) => Termination::Never,
            (true, false) if chain.has_cycle_from(chain.root) => Termination::AlmostSurely,
            (true, false) => Termination::Always,
        };
        let mut pits = Vec::new();
        for states in traps {
            let lapse = if endless == Endless::Judged { first_lapse(search, &states)? } else { None };
            pits.push(Pit { states, lapse });
        }
        let findings = Findings {
            terminates,
            error: if has_error { first_error(search)? } else { None },
            endless: is_endless,
            misses_goal: misses
                || pits.iter().any(|pit| pit.lapse.is_some())
                || (is_endless && endless == Endless::Settled(false)),
            is_complete,
            has_growth: search.has_seen_growth,
            limit: None,
        };
        Ok(Self { findings, endless, pits })
    }

    fn fails_in(&self, pit: &Pit) -> bool {
        pit.lapse.is_some() || !self.endless.can_pass()
    }

    /// A short run that fails: to an error if there is one, else into a loop, else to a missed goal.
    pub(super) fn script(&self, search: &mut Search<'_>, finite: &Finite) -> Result<Option<Script>, Undecided> {
        let any_loop_fails = !self.endless.can_pass();
        let to_leaf = |search: &Search<'_>, leaf: Leaf| {
            let path = search
                .has_reached(leaf)
                .then(|| search.chain.shortest_path(search.chain.root, |vertex| vertex == leaf.vertex()))??;
            Some(Script { coins: Coins(search.chain.coins_along(&path)), trap: None })
        };
        let loop_leaf = if any_loop_fails { Leaf::EndlessMet } else { Leaf::EndlessMissed };
        if let Some(script) = to_leaf(search, Leaf::Error).or_else(|| to_leaf(search, loop_leaf)) {
            return Ok(Some(script));
        }
        if let Some(pit) = self.pits.iter().find(|pit| self.fails_in(pit)) {
            return into_pit(search, pit, finite).map(Some);
        }
        if any_loop_fails && let Some(script) = into_dead_end(search) {
            return Ok(Some(script));
        }
        Ok(to_leaf(search, Leaf::EndMissed))
    }

    pub(super) fn probability(&self, chain: &Chain, most_updates: u64) -> Probability {
        let (mut good, mut open) = (FixedBitSet::with_capacity(chain.len()), FixedBitSet::with_capacity(chain.len()));
        good.insert(Leaf::EndMet as usize);
        open.insert(Leaf::Open as usize);
        if self.endless.can_pass() {
            good.insert(Leaf::EndlessMet as usize);
            open.insert(Leaf::Trapped as usize);
        }
        good.extend(
            self.pits.iter().filter(|pit| !self.fails_in(pit)).flat_map(|pit| &pit.states).map(|&state| state as usize),
        );
        probability::of_reaching(chain, &good, &open, most_updates)
    }
}

fn first_error(search: &mut Search<'_>) -> Result<Option<RunError>, Undecided> {
    let chain = &search.chain;
    let Some(&[.., from, error]) = chain.shortest_path(chain.root, |vertex| vertex == Leaf::Error.vertex()).as_deref()
    else {
        return Ok(None);
    };
    let stop = search.rerun(from, chain.coins_along(&[from, error])[0], &mut ())?;
    Ok(if let Stop::Error(kind) = stop { Some(search.machine.error(kind)) } else { None })
}

fn first_lapse(search: &mut Search<'_>, trap: &[Vertex]) -> Result<Option<Lapse>, Undecided> {
    // Every moment in a trap follows some command in it, unless it has none: then the first state stands for all.
    search.go_to(trap[0]);
    let mut keeper = GoalKeeper::from(&search.machine);
    for (from, coin) in trap.iter().flat_map(|&from| [(from, false), (from, true)]) {
        search.rerun(from, coin, &mut keeper)?;
        if !keeper.0? {
            return Ok(Some(Lapse { from, coin }));
        }
    }
    Ok(None)
}

/// The coins into a trap, and once round a cycle in it.
fn into_pit(search: &mut Search<'_>, pit: &Pit, finite: &Finite) -> Result<Script, Undecided> {
    let chain = &search.chain;
    let path = |from, to| chain.coins_along(&chain.shortest_path(from, |vertex| vertex == to).unwrap_or_default());
    let entry = pit.lapse.map_or(pit.states[0], |lapse| lapse.from);
    let mut coins = path(chain.root, entry);
    let first_coin = coins.len();
    match pit.lapse {
        Some(Lapse { coin, .. }) => {
            coins.extend([coin].into_iter().chain(path(chain.next[entry as usize][usize::from(coin)], entry)))
        }
        None => coins.extend(chain.coins_along(&chain.shortest_cycle(entry).unwrap_or_default())),
    }
    let mut visited = Visited::default();
    for (from, coin) in pit.states.iter().take(MOST_DESCRIBED).flat_map(|&from| [(from, false), (from, true)]) {
        search.rerun(from, coin, &mut visited)?;
    }
    Ok(Script { coins: Coins(coins), trap: Some(Trap { first_coin, repeats: describe(finite, &visited) }) })
}

/// The loop through the nodes `visited`, naming a counter that it shifts and never resets.
fn describe(finite: &Finite, visited: &Visited) -> Loop {
    let code = &finite.code;
    let assignments = || code.assignments().filter(|assignment| visited.0.contains(&assignment.node));
    let growing = assignments().map(|assignment| assignment.target).find(|&target| {
        let mut stores = assignments().filter(|assignment| assignment.target == target);
        code[target].kind == VarKind::Named
            && finite.relaxed[target.index()].is_some()
            && stores.all(|store| finite.shifts.contains(&store.node))
    });
    Loop { growing: growing.map(|variable| code[variable].name.clone()), ..Loop::through(code, &visited.0) }
}

/// The coins to the first state that has no way to an end.
fn into_dead_end(search: &mut Search<'_>) -> Option<Script> {
    let chain = &search.chain;
    let path = search
        .has_reached(Leaf::Trapped)
        .then(|| chain.shortest_path(chain.root, |vertex| vertex == Leaf::Trapped.vertex()))??;
    let coins = chain.coins_along(&path);
    for (tossed, &state) in path.iter().enumerate().filter(|(_, vertex)| Chain::is_state(**vertex)) {
        search.go_to(state);
        if matches!(search.machine.code[search.machine.pc].op, Op::Toss { .. })
            && search.runner.is_trapped(&search.machine)
        {
            let trap = Trap { first_coin: tossed, repeats: sample_loop(&mut search.machine) };
            return Some(Script { coins: Coins(coins[..tossed].to_vec()), trap: Some(trap) });
        }
    }
    Some(Script { coins: Coins(coins), trap: None })
}
