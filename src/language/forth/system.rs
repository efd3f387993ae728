//! All that loading a text builds up.

use std::collections::BTreeSet;

use super::cell::{ObjectId, Origin, Width};
use super::dictionary::{Dictionary, Meaning};
use super::machine::Machine;
use super::memory::{BASE, Memory};
use super::words::{LOADING_WORDS, PRIMITIVES};
use crate::construct::Construct;

#[derive(Clone)]
pub(super) struct System {
    pub(super) dictionary: Dictionary,
    pub(super) machine: Machine,
    pub(super) constructs: BTreeSet<Construct>,
    pub(super) creations: Vec<Creation>,
}

/// An object that one of the prelude's words has made.
#[derive(Clone)]
pub(super) struct Creation {
    pub(super) object: ObjectId,
    pub(super) maker: String,
    /// Of what was then on top of the stack.
    pub(super) given: Origin,
}

impl System {
    /// With only the words that are written in Rust.
    pub(super) fn bare() -> Self {
        let mut dictionary = Dictionary::default();
        let mut memory = Memory::new();
        let mut add = |name, meaning| {
            let word = dictionary.add(name, meaning);
            dictionary.reveal(word);
        };
        for &(name, primitive) in PRIMITIVES {
            add(name, Meaning::Primitive(primitive));
        }
        for &(name, word) in LOADING_WORDS {
            add(name, Meaning::Loading(word));
        }
        // The last takes what a program allots before it creates anything.
        for (name, size) in [("STATE", 2), ("BASE", 2), ("", 0)] {
            let has_room = memory.create(name).is_ok() && memory.allot(size).is_ok();
            assert!(has_room, "the memory is empty");
        }
        add("STATE", Meaning::Constant(memory.start_of(ObjectId(0))));
        memory.poke(BASE, Width::Cell, 10);
        Self {
            dictionary,
            machine: Machine::new(memory),
            constructs: BTreeSet::new(),
            creations: Vec::new(),
        }
    }
}
