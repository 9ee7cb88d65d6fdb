//! A set of literals whose every operation takes time only for the literals that it touches.

use entente_logic::Id;

use crate::Literal;

pub(super) struct LiteralSet {
    is_member: Vec<[bool; 2]>,
    /// All that have been members since the last assignment.
    inserted: Vec<Literal>,
}

impl LiteralSet {
    pub fn new(atoms: usize) -> Self {
        Self { is_member: vec![[false; 2]; atoms], inserted: Vec::new() }
    }

    pub fn assign(&mut self, literals: &[Literal]) {
        for literal in self.inserted.drain(..) {
            self.is_member[literal.atom.index()] = [false; 2];
        }
        literals.iter().for_each(|&literal| self.insert(literal));
    }

    pub fn contains(&self, literal: Literal) -> bool {
        self.is_member[literal.atom.index()][usize::from(literal.value)]
    }

    pub fn insert(&mut self, literal: Literal) {
        if !self.replace(literal, true) {
            self.inserted.push(literal);
        }
    }

    /// Tells whether it was a member.
    pub fn remove(&mut self, literal: Literal) -> bool {
        self.replace(literal, false)
    }

    pub fn members(&self) -> impl Iterator<Item = Literal> {
        self.inserted.iter().copied().filter(|&literal| self.contains(literal))
    }

    fn replace(&mut self, literal: Literal, is_member: bool) -> bool {
        std::mem::replace(&mut self.is_member[literal.atom.index()][usize::from(literal.value)], is_member)
    }
}
