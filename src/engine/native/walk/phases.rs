//! The chain of phases, and the trend of the counter in each part of it that a run never leaves.
//!
//! Give each phase an offset, and add it to the counter. If that sum falls on average at every toss, the counter comes
//! back almost surely. So it does if the sum stays exactly level on average and yet moves, as a fair walk does. If the
//! sum rises by at least μ on average, and a toss can make it differ by c, then the chance that it ever falls by h is at
//! most exp(-8μh/c²), by Hoeffding's lemma. The offsets are solved for, and then checked in whole numbers.

use crate::engine::native::linear::{self, Equation};
use crate::graph::{Graph, Vertex};

/// Offsets are rounded to so many parts of one, which holds the fractions of small chains exactly.
const PARTS: i64 = 720_720 << 10;
const MOST_WORK: u64 = 2_000_000;

#[derive(Clone, Copy)]
pub(super) struct Hop {
    /// `None` if the run stops, or the counter is reset.
    pub(super) to: Option<Vertex>,
    /// How much further from 0 the counter gets.
    pub(super) gain: i64,
}

#[derive(Default)]
pub(super) struct Phases {
    /// For tails and heads.
    pub(super) hops: Vec<[Hop; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trend {
    Returns,
    /// The chance that the counter ever falls by h is at most exp(-`rate` · (h - `slack`)).
    Escapes {
        rate: f64,
        slack: f64,
    },
    Unknown,
}

impl Graph for Phases {
    fn len(&self) -> usize {
        self.hops.len()
    }

    fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.hops[vertex as usize].into_iter().filter_map(|hop| hop.to)
    }
}

impl Phases {
    /// For each phase, the trend of its part, or `None` if a run almost surely leaves that part.
    pub(super) fn trends(&self) -> Vec<Option<Trend>> {
        let mut trends = vec![None; self.len()];
        for part in self.traps(|phase| self.successors(phase).count() == 2) {
            let trend = self.trend(&part).unwrap_or(Trend::Unknown);
            for phase in part {
                trends[phase as usize] = Some(trend);
            }
        }
        trends
    }

    /// `part` is sorted.
    fn trend(&self, part: &[Vertex]) -> Option<Trend> {
        let place = |hop: Hop| part.binary_search(&hop.to?).ok();
        let offsets = self.offsets(part)?;
        let mut least = i64::MAX;
        let mut greatest = i64::MIN;
        let mut widest = 0;
        for (own, &phase) in offsets.iter().zip(part) {
            let [tails, heads] =
                self.hops[phase as usize].map(|hop| Some(hop.gain * PARTS + offsets[place(hop)?] - own));
            let (sum, difference) = (tails? + heads?, tails?.abs_diff(heads?));
            (least, greatest, widest) = (least.min(sum), greatest.max(sum), widest.max(difference));
        }
        if greatest < 0 || (greatest == 0 && (least < 0 || widest > 0)) {
            return Some(Trend::Returns);
        }
        let whole = |parts: f64| parts / PARTS as f64;
        (least > 0).then(|| Trend::Escapes {
            rate: 8.0 * whole(least as f64 / 2.0) / whole(widest as f64).max(1.0).powi(2),
            slack: whole((offsets.iter().max().unwrap_or(&0) - offsets.iter().min().unwrap_or(&0)) as f64),
        })
    }

    /// What each phase gains on the way to the first, over and above the mean gain of a toss.
    fn offsets(&self, part: &[Vertex]) -> Option<Vec<i64>> {
        // The mean gain and the mean number of tosses, until the first phase comes next.
        let mut equations = vec![Equation::new([0.0, 1.0]); part.len()];
        for (equation, &phase) in equations.iter_mut().zip(part) {
            for hop in self.hops[phase as usize] {
                equation.constants[0] += hop.gain as f64 / 2.0;
                let next = part.binary_search(&hop.to?).ok()?;
                if next > 0 {
                    equation.add(next, 0.5);
                }
            }
        }
        let values = linear::solve(equations, MOST_WORK)?;
        let mean = values[0][0] / values[0][1];
        let offsets = values.iter().map(|[gain, tosses]| gain - mean * tosses);
        offsets
            .map(|offset| (offset.abs() < 1e6).then(|| (offset * PARTS as f64).round() as i64))
            .collect()
    }
}
