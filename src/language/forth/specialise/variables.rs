//! The variables of the specialised program, each made when it is first needed.

use rustc_hash::FxHashMap;

use crate::ir::{Array, Builder, ProcId, Var, VarKind};
use crate::language::forth::cell::ObjectId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct BlockId(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// The so-manyth that a block assigns.
    Temporary(BlockId, usize),
    /// The so-manyth cell of the stacks, where the ways into a block differ.
    Joined(BlockId, usize),
    Parameter(ProcId, usize),
    /// What a recursive word leaves, besides its value.
    Result(usize),
    /// At this address.
    Cell(usize),
    Bytes(ObjectId),
}

struct Declared {
    name: String,
    kind: VarKind,
    owner: Option<ProcId>,
    purpose: Purpose,
}

#[derive(Default)]
pub(super) struct Variables {
    declared: Vec<Declared>,
    by_purpose: FxHashMap<Purpose, Var>,
}

impl Variables {
    pub(super) fn local(&mut self, purpose: Purpose, owner: ProcId) -> Var {
        let name = format!("cell{}", self.declared.len());
        self.find_or_declare(purpose, &name, VarKind::Temporary, Some(owner), 1)
    }

    pub(super) fn parameter(&mut self, owner: ProcId, place: usize, name: &str) -> Var {
        self.find_or_declare(
            Purpose::Parameter(owner, place),
            name,
            VarKind::Temporary,
            Some(owner),
            1,
        )
    }

    pub(super) fn result(&mut self, place: usize) -> Var {
        self.find_or_declare(
            Purpose::Result(place),
            &format!("result{place}"),
            VarKind::Temporary,
            None,
            1,
        )
    }

    pub(super) fn cell(&mut self, address: usize, name: &str) -> Var {
        self.find_or_declare(Purpose::Cell(address), name, VarKind::Named, None, 1)
    }

    pub(super) fn array(&mut self, object: ObjectId, name: &str, length: usize) -> Array {
        Array {
            first: self.find_or_declare(Purpose::Bytes(object), name, VarKind::Element, None, length),
            length: length as u32,
        }
    }

    fn find_or_declare(
        &mut self,
        purpose: Purpose,
        name: &str,
        kind: VarKind,
        owner: Option<ProcId>,
        count: usize,
    ) -> Var {
        *self.by_purpose.entry(purpose).or_insert_with(|| {
            let first = Var(self.declared.len() as u32);
            self.declared.extend((0..count).map(|_| Declared {
                name: name.to_owned(),
                kind,
                owner,
                purpose,
            }));
            first
        })
    }

    pub(super) fn is_assigned_by(&self, variable: Var, block: BlockId) -> bool {
        matches!(self.declared[variable.index()].purpose, Purpose::Temporary(own, _) | Purpose::Joined(own, _) if own == block)
    }

    pub(super) fn is_global(&self, variable: Var) -> bool {
        self.declared[variable.index()].owner.is_none()
    }

    /// Each with its first variable, in the order that they were made.
    pub(super) fn purposes(&self) -> Vec<(Var, Purpose)> {
        let mut purposes: Vec<_> = self
            .by_purpose
            .iter()
            .map(|(&purpose, &variable)| (variable, purpose))
            .collect();
        purposes.sort_by_key(|&(variable, _)| variable);
        purposes
    }

    /// They keep their numbers, so `builder` must have none yet.
    pub(super) fn declare_in(&self, builder: &mut Builder) {
        for Declared { name, kind, owner, .. } in &self.declared {
            builder.variable(name, *kind, *owner);
        }
    }
}
