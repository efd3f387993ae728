//! Shows that the counters which a search left out cannot overflow before that is excused.
//!
//! Each edge of the chain is run again, to weigh how far it can move a counter. A run could go round any cycle for
//! ever, and would then stay in the outermost loop that the cycle passes. So in a strongly connected part of the chain,
//! the edges that pass its outermost loop each make a pass that excuses. Take those edges away, and do the same in what
//! is left, until it has no cycle. Its heaviest path is then the most that a counter moves from one such pass to the
//! next. The edges between strongly connected parts are taken once at most, and are added on.

use rustc_hash::FxHashMap;

use super::chain::{Chain, Leaf};
use super::machine::{Machine, Observer, Skip};
use super::passes::Rank;
use super::runner::Stop;
use super::search::Search;
use crate::graph::{Graph, Vertex};
use crate::ir::analysis::Finite;
use crate::ir::{Head, NodeId, Op};
use crate::scale::scale;
use crate::world::Undecided;

#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub(super) is_excused: bool,
    /// Whether a counter moves in some cycle, so that a long enough run might overflow.
    pub(super) is_unbounded: bool,
    /// A run that ends within so many tosses has no overflow.
    pub(super) safe_tosses: u64,
}

/// What is seen of one stretch.
#[derive(Clone, Copy, Default)]
struct Weight {
    swing: u64,
    outermost: Option<Rank>,
}

pub(super) struct SwingMeter<'f> {
    finite: &'f Finite,
    weight: Weight,
    outer_loop: Option<NodeId>,
}

impl Observer for SwingMeter<'_> {
    fn reached(&mut self, machine: &Machine<'_>) {
        self.weight.swing = self.weight.swing.saturating_add(self.finite.swing(machine.pc));
        if let Op::Head { head, nesting, .. } = machine.code[machine.pc].op {
            let rank = Rank {
                stack: machine.stack.len(),
                nesting,
            };
            if head == Head::Open
                && self
                    .weight
                    .outermost
                    .is_none_or(|known| rank <= known || self.outer_loop.is_none())
            {
                self.outer_loop = Some(machine.pc);
            }
            self.weight.outermost = Some(self.weight.outermost.map_or(rank, |known| known.min(rank)));
        }
    }

    fn skipped(&mut self, _: &Machine<'_>, skip: &Skip) {
        let per_lap: u64 = skip.nodes.iter().map(|&node| self.finite.swing(node)).sum();
        self.weight.swing = self.weight.swing.saturating_add(per_lap.saturating_mul(skip.laps));
    }
}

impl<'f> SwingMeter<'f> {
    pub(super) fn new(finite: &'f Finite) -> Self {
        Self {
            finite,
            weight: Weight::default(),
            outer_loop: None,
        }
    }

    pub(super) fn swing(&self) -> u64 {
        self.weight.swing
    }

    /// An open loop of which a pass was made: the outermost, if any encloses the others.
    pub(super) fn outer_loop(&self) -> Option<NodeId> {
        self.outer_loop
    }

    /// Goes once round an endless lap. Gives the most that a counter moves in each pass, on average.
    fn weigh_lap(&mut self, machine: &mut Machine<'_>, lap: u64) -> u64 {
        let before = self.weight.swing;
        let start = (machine.pc, machine.stack.len());
        let mut passes = 0;
        for _ in 0..lap {
            passes += u64::from((machine.pc, machine.stack.len()) == start);
            if machine.step(self).is_err() {
                break;
            }
        }
        (self.weight.swing - before).div_ceil(passes.max(1))
    }
}

impl Growth {
    pub(super) fn measure(search: &mut Search<'_>, finite: &Finite) -> Result<Self, Undecided> {
        let mut per_lap_pass = 0;
        let mut weigh = |search: &mut Search<'_>, edge: Option<(Vertex, bool)>| -> Result<Weight, Undecided> {
            let mut meter = SwingMeter::new(finite);
            let stop = match edge {
                Some((from, coin)) => search.rerun(from, coin, &mut meter)?,
                None => search.rerun_opening(&mut meter)?,
            };
            if let Stop::Endless { lap, .. } = stop {
                per_lap_pass = per_lap_pass.max(meter.weigh_lap(&mut search.machine, lap));
            }
            Ok(meter.weight)
        };
        let opening = if is_cut_short(search.chain.root) {
            0
        } else {
            weigh(search, None)?.swing
        };
        let passes = scale().excusing_passes.saturating_sub(passes_in_opening(search)?);
        let mut weights = vec![[Weight::default(); 2]; search.chain.len()];
        for from in search.chain.vertices() {
            for coin in [false, true] {
                let to = search.chain.next[from as usize][usize::from(coin)];
                if search.has_tossed_at(from) && !is_cut_short(to) {
                    weights[from as usize][usize::from(coin)] = weigh(search, Some((from, coin)))?;
                }
            }
        }

        let parts = search.chain.components();
        let per_cycle_pass = heaviest_between_passes(&search.chain, &weights);
        let once = heaviest_across_parts(&search.chain, &parts, &weights, per_cycle_pass);
        let per_pass = per_cycle_pass.max(per_lap_pass);
        let start = finite.largest_start.saturating_add(opening);
        let farthest = start
            .saturating_add(once)
            .saturating_add(per_pass.saturating_mul(passes));
        // What the text proves of a final loop holds only for a run that enters it with small numbers.
        let room = if search.has_trusted_pace {
            scale().largest_start
        } else {
            scale().max_int
        } as u64;
        let heaviest_edge = weights.iter().flatten().map(|weight| weight.swing).max().unwrap_or(0);
        let safe_tosses = match (scale().max_int as u64).checked_sub(start) {
            Some(left) => left.checked_div(heaviest_edge).unwrap_or(u64::MAX),
            None => {
                return Ok(Self {
                    is_excused: false,
                    is_unbounded: true,
                    safe_tosses: 0,
                });
            }
        };
        Ok(Self {
            is_excused: farthest <= room,
            is_unbounded: per_pass > 0 || search.has_trusted_pace,
            safe_tosses,
        })
    }
}

/// Counts the arrivals at each head of an open loop.
#[derive(Default)]
struct PassCounter(FxHashMap<NodeId, u64>);

impl Observer for PassCounter {
    fn reached(&mut self, machine: &Machine<'_>) {
        if matches!(machine.code[machine.pc].op, Op::Head { head: Head::Open, .. }) {
            *self.0.entry(machine.pc).or_default() += 1;
        }
    }
}

/// The passes that the opening has already made of a loop with no way out, which all excuse.
fn passes_in_opening(search: &mut Search<'_>) -> Result<u64, Undecided> {
    if search.opening.is_empty() || !Chain::is_state(search.chain.root) {
        return Ok(0);
    }
    let mut counter = PassCounter::default();
    search.rerun_opening(&mut counter)?;
    let final_loop = search.runner.final_loop(&search.machine);
    Ok(final_loop
        .and_then(|found| counter.0.get(&found.head).copied())
        .unwrap_or(0))
}

/// Nothing is claimed of a stretch that a limit stopped, and it could not be run again to its end.
fn is_cut_short(target: Vertex) -> bool {
    [Leaf::Open, Leaf::Doomed, Leaf::Doubt]
        .map(Leaf::vertex)
        .contains(&target)
}

/// The most that a counter moves inside a strongly connected part, from one excusing pass to the next.
fn heaviest_between_passes(chain: &Chain, weights: &[[Weight; 2]]) -> u64 {
    let removed = Leaf::Open.vertex();
    let mut parts = chain.components();
    let mut rest = Chain {
        next: chain.next.clone(),
        root: chain.root,
    };
    for (from, targets) in rest.next.iter_mut().enumerate() {
        for to in targets.iter_mut().filter(|to| parts[**to as usize] != parts[from]) {
            *to = removed;
        }
    }
    let mut heaviest_pass = 0;
    loop {
        let mut outermost: Vec<Option<Rank>> = vec![None; rest.len()];
        let inner = edges_within(&rest, &parts);
        for &(from, coin) in &inner {
            let known = &mut outermost[parts[from] as usize];
            *known = [*known, weights[from][coin].outermost].into_iter().flatten().min();
        }
        for &(from, coin) in &inner {
            if weights[from][coin].outermost == outermost[parts[from] as usize] {
                heaviest_pass = heaviest_pass.max(weights[from][coin].swing);
                rest.next[from][coin] = removed;
            }
        }
        if inner.is_empty() {
            break;
        }
        parts = rest.components();
    }
    let mut heaviest = vec![0_u64; rest.len()];
    for from in successors_first(&parts) {
        for (to, weight) in rest.next[from].into_iter().zip(weights[from]) {
            if Chain::is_state(to) {
                heaviest[from] = heaviest[from].max(heaviest[to as usize].saturating_add(weight.swing));
            }
        }
    }
    heaviest.into_iter().max().unwrap_or(0).saturating_add(heaviest_pass)
}

/// Each edge that stays within its part, as the indices of its state and its coin.
fn edges_within(chain: &Chain, parts: &[u32]) -> Vec<(usize, usize)> {
    let edges = (Leaf::COUNT..chain.len()).flat_map(|from| [(from, 0), (from, 1)]);
    edges
        .filter(|&(from, coin)| parts[chain.next[from][coin] as usize] == parts[from])
        .collect()
}

/// The heaviest way from the root through the parts, where staying in one that has a cycle weighs `per_stay`.
fn heaviest_across_parts(chain: &Chain, parts: &[u32], weights: &[[Weight; 2]], per_stay: u64) -> u64 {
    let (mut onward, mut stay) = (vec![0_u64; chain.len()], vec![0; chain.len()]);
    for from in successors_first(parts)
        .into_iter()
        .filter(|&from| Chain::is_state(from as Vertex))
    {
        let own = parts[from] as usize;
        for (to, weight) in chain.next[from].into_iter().zip(weights[from]) {
            let other = parts[to as usize] as usize;
            if other == own {
                stay[own] = per_stay;
            } else {
                onward[own] = onward[own].max(weight.swing.saturating_add(onward[other]).saturating_add(stay[other]));
            }
        }
    }
    let root = parts[chain.root as usize] as usize;
    onward[root].saturating_add(stay[root])
}

fn successors_first(parts: &[u32]) -> Vec<usize> {
    let mut order: Vec<_> = (0..parts.len()).collect();
    order.sort_unstable_by_key(|&vertex| parts[vertex]);
    order
}
