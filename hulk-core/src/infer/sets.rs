//! The sets of types that flow through a program, interned so that each is one word.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::AllocationId;
use crate::id::{Few, distinct};
use crate::types::Type;

/// One member of a set. In their order, the hidden ones come last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// What an error gives, or an argument that never comes. It allows every use.
    Unknown,
    /// What a loop gives after no turn.
    Null,
    /// A primitive, or a value that a written type stands for. Uses see only that type.
    Written(Type),
    /// The values of an allocation, as they are.
    Visible(AllocationId),
    /// The values of an allocation, behind a written type in the same set. Calls still reach them.
    Hidden(AllocationId),
}

impl Atom {
    /// The allocation that it stands for, seen or not.
    pub fn allocation(self) -> Option<AllocationId> {
        match self {
            Self::Visible(id) | Self::Hidden(id) => Some(id),
            _ => None,
        }
    }

    /// `other`, seen as this is.
    pub fn with(self, other: AllocationId) -> Self {
        if let Self::Hidden(_) = self { Self::Hidden(other) } else { Self::Visible(other) }
    }
}

/// A set of atoms. An expression whose set stays empty never gives a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Set(u32);

impl Set {
    pub const EMPTY: Self = Self(0);
    pub const UNKNOWN: Self = Self(1);
    pub const NULL: Self = Self(2);
    pub const NUMBER: Self = Self(3);
    pub const BOOLEAN: Self = Self(4);
    pub const STRING: Self = Self(5);

    /// The set of `ty`, if it is a primitive.
    pub fn of_primitive(ty: Type) -> Option<Self> {
        match ty {
            Type::NUMBER => Some(Self::NUMBER),
            Type::BOOLEAN => Some(Self::BOOLEAN),
            Type::STRING => Some(Self::STRING),
            _ => None,
        }
    }
}

/// Every set met so far.
#[derive(Clone)]
pub struct Sets {
    atoms: IndexSet<Rc<[Atom]>, FxBuildHasher>,
    unions: FxHashMap<(Set, Set), Set>,
    hidden: FxHashMap<(Set, Type), Set>,
    /// How many atoms have been gone through to make sets.
    pub work: usize,
}

impl Default for Sets {
    fn default() -> Self {
        let primitives = [Type::NUMBER, Type::BOOLEAN, Type::STRING].map(Atom::Written);
        let named = [Atom::Unknown, Atom::Null].into_iter().chain(primitives).map(|it| [it].into());
        let (unions, hidden, work) = Default::default();
        Self { atoms: [Rc::default()].into_iter().chain(named).collect(), unions, hidden, work }
    }
}

impl Sets {
    /// The atoms of `set`, in order.
    pub fn atoms(&self, set: Set) -> &Rc<[Atom]> {
        &self.atoms[set.0 as usize]
    }

    /// The atoms of `set` that uses see.
    pub fn shown(&self, set: Set) -> impl Iterator<Item = Atom> + use<> {
        let atoms = self.atoms(set).clone();
        (0..atoms.len()).map(move |at| atoms[at]).take_while(|it| !matches!(it, Atom::Hidden(_)))
    }

    /// The allocations in `set`, seen or not.
    pub fn allocations(&self, set: Set) -> impl Iterator<Item = AllocationId> + use<> {
        let atoms = self.atoms(set).clone();
        (0..atoms.len()).filter_map(move |at| atoms[at].allocation())
    }

    /// Whether `set` has `atom`.
    pub fn contains(&self, set: Set, atom: Atom) -> bool {
        self.atoms(set).binary_search(&atom).is_ok()
    }

    /// The set of one atom.
    pub fn one(&mut self, atom: Atom) -> Set {
        self.intern(&[atom])
    }

    /// The set of `atoms`, which may repeat and be in any order.
    pub fn of(&mut self, atoms: Few<Atom>) -> Set {
        self.work += atoms.len();
        self.intern(&distinct(atoms))
    }

    fn intern(&mut self, atoms: &[Atom]) -> Set {
        let known = self.atoms.get_index_of(atoms);
        Set(known.unwrap_or_else(|| self.atoms.insert_full(atoms.into()).0) as u32)
    }

    /// The union of two sets.
    pub fn union(&mut self, first: Set, second: Set) -> Set {
        let pair = (first.min(second), first.max(second));
        if pair.0 == Set::EMPTY || first == second {
            return pair.1;
        }
        self.unions.get(&pair).copied().unwrap_or_else(|| {
            let both = self.merge(&[first, second]);
            self.unions.insert(pair, both);
            both
        })
    }

    /// The union of many sets, in time that is linear in their sizes.
    pub fn union_all(&mut self, sets: Few<Set>) -> Set {
        match distinct(sets)[..] {
            [] => Set::EMPTY,
            [only] => only,
            [first, second] => self.union(first, second),
            ref all => self.merge(all),
        }
    }

    fn merge(&mut self, sets: &[Set]) -> Set {
        self.of(sets.iter().flat_map(|&set| self.atoms(set).iter().copied()).collect())
    }

    /// `set`, behind the written type `ty`.
    pub fn hide(&mut self, set: Set, ty: Type) -> Set {
        if set == Set::EMPTY {
            return set;
        }
        let known = Set::of_primitive(ty).or_else(|| self.hidden.get(&(set, ty)).copied());
        known.unwrap_or_else(|| {
            let mut atoms = Few::from_elem(Atom::Written(ty), 1);
            atoms.extend(self.allocations(set).map(Atom::Hidden));
            atoms.extend(self.contains(set, Atom::Unknown).then_some(Atom::Unknown));
            let hidden = if ty.is_closed() { self.of(atoms) } else { Set::UNKNOWN };
            self.hidden.insert((set, ty), hidden);
            hidden
        })
    }
}
