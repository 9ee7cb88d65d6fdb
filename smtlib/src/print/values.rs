//! Writing values, by way of terms in a scratch store.

use entente_logic::{
    ArrayOp, Budget, DataOp, Id, Op, SetOp, Signature, SortId, SortKind, Stop, TermId, Terms, Value, ValueId,
    Values, Word,
};
use rustc_hash::FxHashMap;

use super::sort;
use super::terms::Writer;
use crate::lexer::is_symbol_byte;

/// Clients expect no `let` in a value, so one appears only where the text would pass this many symbols.
/// A tree with shared branches can be exponentially larger than what is stored.
const MAX_UNSHARED_SIZE: usize = 1 << 22;

/// How a bit-vector in a value is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `#x0a` or `#b101`.
    Literal,
    /// `(_ bv10 8)`.
    Decimal,
}

/// A value of `sort`. An element of a declared sort is written `(as @U_0 U)`, an array as stores over a
/// constant array, and a set as a union of singletons.
pub fn value(
    signature: &Signature,
    values: &Values,
    value: ValueId,
    sort: SortId,
    notation: Notation,
    budget: &Budget,
) -> Result<String, Stop> {
    let mut scratch = Scratch::new(signature, values, notation, budget);
    let term = scratch.term_for(value, sort)?;
    scratch.write(term)
}

/// Terms that spell out values. Parameters and elements of declared sorts are variables with a given text.
pub(super) struct Scratch<'a> {
    signature: &'a Signature,
    values: &'a Values,
    notation: Notation,
    budget: &'a Budget,
    pub terms: Terms,
    pub variables: Vec<String>,
    known: FxHashMap<(ValueId, SortId), TermId>,
}

impl<'a> Scratch<'a> {
    pub fn new(signature: &'a Signature, values: &'a Values, notation: Notation, budget: &'a Budget) -> Self {
        Self {
            signature,
            values,
            notation,
            budget,
            terms: Terms::default(),
            variables: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    pub fn variable(&mut self, text: String, sort: SortId) -> TermId {
        self.variables.push(text);
        self.terms.make(Op::Variable(self.variables.len() as u32 - 1), &[], sort)
    }

    /// The condition that `variables` have the values of `point`.
    pub fn is_at(&mut self, variables: &[TermId], point: &[ValueId]) -> Result<TermId, Stop> {
        let mut equalities = Vec::new();
        for (&variable, &value) in variables.iter().zip(point) {
            let value = self.term_for(value, self.terms.sort(variable))?;
            equalities.push(self.terms.make(Op::Eq, &[variable, value], SortId::BOOL));
        }
        Ok(self.terms.make(Op::And, &equalities, SortId::BOOL))
    }

    pub fn term_for(&mut self, value: ValueId, sort: SortId) -> Result<TermId, Stop> {
        let mut stack = vec![(value, sort)];
        while let Some(&(value, sort)) = stack.last() {
            if self.known.contains_key(&(value, sort)) {
                stack.pop();
                continue;
            }
            let (parts, height) = (self.values.parts(self.signature, value), stack.len());
            self.budget.spend(4 + parts.len())?;
            stack.extend(parts.iter().filter(|part| !self.known.contains_key(part)));
            if stack.len() == height {
                let parts: Vec<TermId> = parts.iter().map(|part| self.known[part]).collect();
                let term = self.assemble(value, sort, &parts);
                self.known.insert((value, sort), term);
            }
        }
        Ok(self.known[&(value, sort)])
    }

    fn assemble(&mut self, value: ValueId, own: SortId, parts: &[TermId]) -> TermId {
        match self.values.get(value) {
            &Value::Bool(truth) => TermId::from_bool(truth),
            Value::Number(number) => match (own.width(), self.notation) {
                (Some(width), Notation::Decimal) => self.variable(
                    format!("(_ bv{} {width})", Word::wrapping(&number.numerator(), width).unsigned()),
                    own,
                ),
                _ => self.terms.number(number.clone(), own),
            },
            &Value::Element(_, index) => {
                let text = format!(
                    "(as @{}_{index} {})",
                    element_stem(self.signature, own),
                    sort(self.signature, own)
                );
                self.variable(text, own)
            }
            &Value::Data(constructor, _) => {
                self.terms.make(Op::Data(DataOp::Construct(constructor)), parts, own)
            }
            Value::Set(_, elements) => self.set_of(elements, parts, own),
            Value::Array { .. } => {
                let constant = self.terms.make(Op::Array(ArrayOp::ConstArray), &parts[..1], own);
                let store = |array, entry: &[TermId]| {
                    self.terms.make(Op::Array(ArrayOp::Store), &[array, entry[0], entry[1]], own)
                };
                parts[1..].chunks_exact(2).fold(constant, store)
            }
        }
    }

    /// The set of `elements`, whose terms are `parts`. Numbers and the elements of a declared sort ascend.
    fn set_of(&mut self, elements: &[ValueId], parts: &[TermId], sort: SortId) -> TermId {
        let mut members: Vec<_> =
            elements.iter().map(|&element| self.values.get(element)).zip(parts).collect();
        members.sort_by_key(|member| match member.0 {
            Value::Number(number) => (Some(number), None),
            Value::Element(_, index) => (None, Some(index)),
            Value::Bool(_) | Value::Data(..) | Value::Array { .. } | Value::Set(..) => (None, None),
        });
        let singleton = |(_, &part)| self.terms.make(Op::Set(SetOp::Singleton), &[part], sort);
        let singletons = members.into_iter().map(singleton).collect();
        self.union_of(singletons, sort)
    }

    /// Nested to the right, as cvc5 writes it.
    pub fn union_of(&mut self, sets: Vec<TermId>, sort: SortId) -> TermId {
        let join = |rest, first| self.terms.make(Op::Set(SetOp::Union), &[first, rest], sort);
        let union = sets.into_iter().rev().reduce(join);
        union.unwrap_or_else(|| self.terms.make(Op::Set(SetOp::Empty), &[], sort))
    }

    pub fn write(&self, root: TermId) -> Result<String, Stop> {
        let mut sizes: Vec<usize> = Vec::new();
        for term in (0..=root.index()).map(TermId::from_index) {
            let arguments = self.terms.arguments(term).iter().map(|argument| sizes[argument.index()]);
            sizes.push(arguments.fold(1, usize::saturating_add));
        }
        let writer = Writer::new(self.signature, &self.terms, &self.variables, self.budget);
        if sizes[root.index()] > MAX_UNSHARED_SIZE {
            writer.with_sharing(root)
        } else {
            writer.without_sharing(root)
        }
    }
}

/// What sets the elements of `sort` apart from those of others: its name where that is plain, and
/// otherwise the plain part of the name, `!` and the sort's number.
fn element_stem(signature: &Signature, sort: SortId) -> String {
    let SortKind::Declared(declared, arguments) = signature.kind(sort) else {
        return format!("!{}", sort.index());
    };
    let name = &*signature.symbol(*declared).name;
    let plain: String =
        name.bytes().filter(|&byte| is_symbol_byte(byte) && byte != b'!').map(char::from).collect();
    if arguments.is_empty() && plain == name { plain } else { format!("{plain}!{}", sort.index()) }
}
