//! Puts blocks in order, and finds their loops, so that every cycle passes a head.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::blocks::Block;
use super::variables::BlockId;
use crate::graph::{Adjacency, Graph};

const DEEPEST_NESTING: u8 = 100;

pub(super) struct Placed {
    pub(super) block: BlockId,
    pub(super) is_head: bool,
    /// The head of the innermost loop that it stands in, other than its own.
    pub(super) enclosing: Option<BlockId>,
    /// How many loops those are.
    pub(super) nesting: u8,
}

/// The blocks that can be reached from `entry`. `None` if their loops nest too deeply.
pub(super) fn arrange(blocks: &[Block], entry: BlockId) -> Option<Vec<Placed>> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![entry]);
    while let Some(block) = pending.pop() {
        if reached.insert(block) {
            pending.extend(blocks[block.0].exit.edges().iter().map(|edge| edge.to));
        }
    }
    let mut placed = Vec::new();
    place(blocks, &Vec::from_iter(reached), None, 0, &mut placed)?;
    Some(placed)
}

/// Each strongly connected component is a loop. Its head is the block that was found first, and the rest nest in it.
fn place(
    blocks: &[Block],
    members: &[BlockId],
    enclosing: Option<BlockId>,
    nesting: u8,
    placed: &mut Vec<Placed>,
) -> Option<()> {
    if nesting > DEEPEST_NESTING {
        return None;
    }
    let numbers: FxHashMap<_, _> = members.iter().copied().zip(0..).collect();
    // The second way is searched first, and so comes out last.
    let successors = |block: BlockId| {
        blocks[block.0]
            .exit
            .edges()
            .iter()
            .rev()
            .filter_map(|edge| numbers.get(&edge.to).copied())
    };
    let edges = || {
        members
            .iter()
            .zip(0..)
            .flat_map(|(&block, from)| successors(block).map(move |to| (from, to)))
    };
    let components = Adjacency::new(members.len(), edges).components();
    let mut members = members.to_vec();
    let component = |block: &BlockId| components[numbers[block] as usize];
    members.sort_by_key(|block| std::cmp::Reverse(component(block)));
    for group in members.chunk_by(|one, next| component(one) == component(next)) {
        let (&block, rest) = group.split_first()?;
        placed.push(Placed {
            block,
            is_head: !rest.is_empty() || successors(block).any(|next| next == numbers[&block]),
            enclosing,
            nesting,
        });
        if !rest.is_empty() {
            place(blocks, rest, Some(block), nesting + 1, placed)?;
        }
    }
    Some(())
}
