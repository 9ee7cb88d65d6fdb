//! Sorts and declared symbols. Names are kept for printing only; looking them up is the reader's job.
//!
//! Sorts are hash-consed, and their height and written size are limited. Code may therefore recurse on
//! the structure of a sort, which it may never do on a term or a value.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::datatypes::{Constructor, ConstructorDeclaration, DeclarationError, Selector};
use crate::{DataOp, Id, IdVec, ModalLogic, Op, Stop, TermId, Terms, TermsMark, define_id, ensure};

define_id!(
    /// A sort.
    pub SortId
);
define_id!(
    /// The name of a declared sort or a datatype, before it is applied to parameters.
    pub SortSymbolId
);
define_id!(
    /// A function or constant of the user's.
    pub FunctionId
);
define_id!(
    /// A constructor of one instance of a datatype.
    pub ConstructorId
);
define_id!(
    /// A selector of one instance of a datatype.
    pub SelectorId
);

impl SortId {
    /// `Bool`.
    pub const BOOL: Self = Self(0);
    /// `Int`.
    pub const INT: Self = Self(1);
    /// `Real`.
    pub const REAL: Self = Self(2);

    /// Whether this is `Int` or `Real`.
    #[inline]
    pub fn is_numeric(self) -> bool {
        self == Self::INT || self == Self::REAL
    }
}

/// The structure of a sort.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SortKind {
    /// `Bool`.
    Bool,
    /// `Int`.
    Int,
    /// `Real`.
    Real,
    /// Bit-vectors of some [width](SortId::width). Such a sort is made by [`SortId::bits`].
    Bits,
    /// Arrays from an index sort to an element sort.
    Array(SortId, SortId),
    /// Finite sets of an element sort.
    Set(SortId),
    /// An uninterpreted sort with its arguments.
    Declared(SortSymbolId, Box<[SortId]>),
    /// A datatype with its arguments.
    Datatype(SortSymbolId, Box<[SortId]>),
    /// A placeholder in a sort definition or a parametric datatype. No term has such a sort.
    Parameter(u32),
}

/// A declared sort or datatype.
#[derive(Clone, Debug)]
pub struct SortSymbol {
    /// The name, without quoting bars.
    pub name: Box<str>,
    /// The number of sort parameters.
    pub arity: usize,
    /// For a datatype its constructors, which are none until it is defined.
    pub constructors: Option<Vec<ConstructorDeclaration>>,
}

/// A function of the user's; a constant if it has no parameters.
#[derive(Clone, Debug)]
pub struct Function {
    /// The name, without quoting bars.
    pub name: Box<str>,
    /// The sorts of the arguments.
    pub parameters: Box<[SortId]>,
    /// The sort of the result.
    pub result: SortId,
    /// What is known of its results.
    pub kind: FunctionKind,
}

/// What is known of the results of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// Nothing: it is uninterpreted.
    Open,
    /// They follow from this [body](Signature::body), which it lacks until it is defined.
    Recursive(Option<TermId>),
    /// It is the box of some relation of this logic.
    Modal(ModalLogic),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SortFacts {
    /// Bounds the length of every repetition-free path through arguments and fields.
    pub height: usize,
    /// The number of symbols in the written form.
    pub size: usize,
    /// See [`Signature::rank`].
    pub rank: usize,
    /// See [`Signature::family`]. A sort on no cycle has none.
    pub family: Option<SortId>,
    pub has_parameter: bool,
    pub constructors: std::ops::Range<usize>,
    /// A constructor whose fields have values that do not contain this datatype.
    pub base: Option<ConstructorId>,
}

/// Everything that has been declared.
#[derive(Clone, Debug)]
pub struct Signature {
    pub(crate) kinds: IndexSet<SortKind, FxBuildHasher>,
    pub(crate) facts: IdVec<SortId, SortFacts>,
    pub(crate) symbols: IdVec<SortSymbolId, SortSymbol>,
    pub(crate) constructors: IdVec<ConstructorId, Constructor>,
    pub(crate) selectors: IdVec<SelectorId, Selector>,
    /// Sorts before this position have their constructors and final facts.
    pub(crate) completed: usize,
    pub(crate) functions: IdVec<FunctionId, Function>,
    pub(crate) recursive: Vec<FunctionId>,
    pub(crate) bodies: Terms,
    pub(crate) operators: Vec<FunctionId>,
    /// The oldest sort of sets.
    first_set: Option<SortId>,
    ambiguous_names: IndexSet<Box<str>, FxBuildHasher>,
}

/// A state of a [`Signature`] to return to.
#[derive(Clone, Copy, Debug)]
pub struct SignatureMark {
    sorts: usize,
    symbols: usize,
    constructors: usize,
    selectors: usize,
    functions: usize,
    bodies: TermsMark,
    ambiguous_names: usize,
}

impl Default for Signature {
    fn default() -> Self {
        let kinds: IndexSet<_, _> = [SortKind::Bool, SortKind::Int, SortKind::Real].into_iter().collect();
        let mut facts = IdVec::default();
        facts.resize(kinds.len(), SortFacts { size: 1, ..SortFacts::default() });
        Self {
            completed: kinds.len(),
            kinds,
            facts,
            symbols: IdVec::default(),
            constructors: IdVec::default(),
            selectors: IdVec::default(),
            functions: IdVec::default(),
            recursive: Vec::new(),
            bodies: Terms::default(),
            operators: Vec::new(),
            first_set: None,
            ambiguous_names: IndexSet::default(),
        }
    }
}

impl Signature {
    /// How deeply sorts may nest, counting the fields of datatypes.
    pub const MAX_SORT_HEIGHT: usize = 1000;
    /// How many symbols a sort may have when written out.
    pub const MAX_SORT_SIZE: usize = 100_000;
    /// A long name counts as one more symbol for so many bytes.
    const BYTES_PER_SYMBOL: usize = 128;

    /// The structure of `sort`.
    #[inline]
    pub fn kind(&self, sort: SortId) -> &SortKind {
        if sort.width().is_some() { &SortKind::Bits } else { &self.kinds[sort.index()] }
    }

    /// Whether it has not been freed.
    pub fn has_sort(&self, sort: SortId) -> bool {
        sort.width().is_some() || sort.index() < self.kinds.len()
    }

    /// Those of bit-vectors are those of `Bool`: they have no parts.
    #[inline]
    pub(crate) fn facts(&self, sort: SortId) -> &SortFacts {
        &self.facts[if sort.width().is_some() { SortId::BOOL } else { sort }]
    }

    /// The index and element sorts, if `sort` is an array sort.
    #[inline]
    pub fn array_parts(&self, sort: SortId) -> Option<(SortId, SortId)> {
        match *self.kind(sort) {
            SortKind::Array(index, element) => Some((index, element)),
            _ => None,
        }
    }

    /// Whether `sort` is a datatype.
    pub fn is_datatype(&self, sort: SortId) -> bool {
        matches!(self.kind(sort), SortKind::Datatype(..))
    }

    /// The sort of the elements, if `sort` is a sort of sets.
    #[inline]
    pub fn set_element(&self, sort: SortId) -> Option<SortId> {
        match *self.kind(sort) {
            SortKind::Set(element) => Some(element),
            _ => None,
        }
    }

    /// Whether there is any sort of sets.
    #[inline]
    pub fn has_sets(&self) -> bool {
        self.first_set.is_some()
    }

    /// The sort with this structure, if it has been made.
    pub fn find_sort(&self, kind: &SortKind) -> Option<SortId> {
        self.kinds.get_index_of(kind).map(SortId::from_index)
    }

    /// The sort with this structure. Its arguments must match the arity of its symbol.
    ///
    /// While a datatype is declared and not yet defined, sorts are only templates;
    /// [`define_datatypes`](Self::define_datatypes) completes them.
    pub fn sort(&mut self, kind: SortKind) -> Result<SortId, DeclarationError> {
        self.transaction(|this| this.intern(kind))
    }

    /// Replaces each `Parameter(k)` in `template` by `arguments[k]`.
    pub fn instantiate(
        &mut self,
        template: SortId,
        arguments: &[SortId],
    ) -> Result<SortId, DeclarationError> {
        self.transaction(|this| this.substitute(template, arguments))
    }

    /// Declares an uninterpreted sort, for use in [`SortKind::Declared`].
    pub fn declare_sort(&mut self, name: &str, arity: usize) -> SortSymbolId {
        self.symbols.add(SortSymbol { name: name.into(), arity, constructors: None })
    }

    /// A declared sort or datatype.
    pub fn symbol(&self, symbol: SortSymbolId) -> &SortSymbol {
        &self.symbols[symbol]
    }

    /// Declares an uninterpreted function or constant.
    pub fn declare_function(&mut self, name: &str, parameters: &[SortId], result: SortId) -> FunctionId {
        self.functions.add(Function {
            name: name.into(),
            parameters: parameters.into(),
            result,
            kind: FunctionKind::Open,
        })
    }

    /// The head of the applications of a function.
    #[inline]
    pub fn op_of(&self, function: FunctionId) -> Op {
        match self.functions[function].kind {
            FunctionKind::Open => Op::Apply(function),
            FunctionKind::Recursive(_) => Op::Call(function),
            FunctionKind::Modal(_) => Op::Modal(function),
        }
    }

    /// A declared function.
    #[inline]
    pub fn function(&self, function: FunctionId) -> &Function {
        &self.functions[function]
    }

    /// Every declared function, oldest first.
    pub fn functions(&self) -> impl Iterator<Item = FunctionId> + use<> {
        self.functions.ids()
    }

    /// Notes that several symbols have `name`, and that their arguments may not tell them apart.
    pub fn note_ambiguous_name(&mut self, name: &str) {
        self.ambiguous_names.insert(name.into());
    }

    /// Whether a symbol with `name` must be written with its sort.
    pub fn is_ambiguous_name(&self, name: &str) -> bool {
        self.ambiguous_names.contains(name)
    }

    /// Whether the symbol of `op`, if it has one, is declared here, and `sort` is one that terms can have.
    pub fn declares(&self, op: Op, sort: SortId) -> bool {
        let has_symbol = match op {
            Op::Apply(function) | Op::Call(function) | Op::Modal(function) => {
                self.functions.lookup(function).is_some() && self.op_of(function) == op
            }
            Op::Data(DataOp::Construct(constructor) | DataOp::Is(constructor)) => {
                self.constructors.lookup(constructor).is_some()
            }
            Op::Data(DataOp::Field(selector)) => self.selectors.lookup(selector).is_some(),
            Op::True | Op::False | Op::Not | Op::And | Op::Or | Op::Implies | Op::Xor => true,
            Op::Eq
            | Op::Distinct
            | Op::Ite
            | Op::Variable(_)
            | Op::Number(_)
            | Op::Arith(_)
            | Op::Bits(_)
            | Op::Array(_)
            | Op::Set(_) => true,
        };
        has_symbol && self.has_sort(sort) && !self.facts(sort).has_parameter
    }

    /// The number of sorts; ids run from 0 to just below it.
    pub fn sort_count(&self) -> usize {
        self.kinds.len()
    }

    /// The number of functions; ids run from 0 to just below it.
    pub fn function_count(&self) -> usize {
        self.functions.len()
    }

    /// The present state.
    pub fn mark(&self) -> SignatureMark {
        SignatureMark {
            sorts: self.kinds.len(),
            symbols: self.symbols.len(),
            constructors: self.constructors.len(),
            selectors: self.selectors.len(),
            functions: self.functions.len(),
            bodies: self.bodies.mark(),
            ambiguous_names: self.ambiguous_names.len(),
        }
    }

    /// Forgets everything made since `mark`.
    pub fn truncate(&mut self, mark: SignatureMark) {
        self.kinds.truncate(mark.sorts);
        self.facts.truncate(mark.sorts);
        self.completed = self.completed.min(mark.sorts);
        self.symbols.truncate(mark.symbols);
        self.constructors.truncate(mark.constructors);
        self.selectors.truncate(mark.selectors);
        self.functions.truncate(mark.functions);
        for list in [&mut self.recursive, &mut self.operators] {
            list.truncate(list.partition_point(|function| function.index() < mark.functions));
        }
        self.bodies.truncate(mark.bodies);
        self.first_set = self.first_set.filter(|sort| sort.index() < mark.sorts);
        self.ambiguous_names.truncate(mark.ambiguous_names);
    }

    /// Runs `build` and completes the sorts that it made, or leaves no trace.
    fn transaction(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<SortId, DeclarationError>,
    ) -> Result<SortId, DeclarationError> {
        let mark = self.mark();
        let result = build(self).and_then(|sort| self.complete_new_sorts().map(|()| sort));
        if result.is_err() {
            self.truncate(mark);
        }
        result
    }

    pub(crate) fn arguments(&self, sort: SortId) -> Vec<SortId> {
        match self.kind(sort) {
            SortKind::Array(index, element) => vec![*index, *element],
            SortKind::Set(element) => vec![*element],
            SortKind::Declared(_, arguments) | SortKind::Datatype(_, arguments) => arguments.to_vec(),
            SortKind::Bool | SortKind::Int | SortKind::Real | SortKind::Bits | SortKind::Parameter(_) => {
                Vec::new()
            }
        }
    }

    pub(crate) fn intern(&mut self, kind: SortKind) -> Result<SortId, DeclarationError> {
        let has_parameter = matches!(kind, SortKind::Parameter(_));
        let size = match kind {
            SortKind::Declared(symbol, _) | SortKind::Datatype(symbol, _) => {
                1 + self.symbols[symbol].name.len() / Self::BYTES_PER_SYMBOL
            }
            SortKind::Bool
            | SortKind::Int
            | SortKind::Real
            | SortKind::Bits
            | SortKind::Array(..)
            | SortKind::Set(_)
            | SortKind::Parameter(_) => 1,
        };
        let (index, is_new) = self.kinds.insert_full(kind);
        let sort = SortId::from_index(index);
        if is_new {
            self.first_set = self.first_set.or(self.set_element(sort).map(|_| sort));
            let mut facts = SortFacts { size, has_parameter, ..SortFacts::default() };
            for argument in self.arguments(sort) {
                facts.height = facts.height.max(self.facts(argument).height + 1);
                facts.size += self.facts(argument).size;
                facts.has_parameter |= self.facts(argument).has_parameter;
            }
            let too_large = facts.height > Self::MAX_SORT_HEIGHT || facts.size > Self::MAX_SORT_SIZE;
            self.facts.add(facts);
            if too_large {
                return Err(DeclarationError::TooLarge);
            }
        }
        Ok(sort)
    }

    pub(crate) fn substitute(
        &mut self,
        template: SortId,
        arguments: &[SortId],
    ) -> Result<SortId, DeclarationError> {
        if !self.facts(template).has_parameter {
            return Ok(template);
        }
        let parts = self.arguments(template).into_iter().map(|part| self.substitute(part, arguments));
        let parts = parts.collect::<Result<Box<[SortId]>, _>>()?;
        let kind = match *self.kind(template) {
            SortKind::Parameter(position) => {
                return arguments.get(position as usize).copied().ok_or(DeclarationError::MissingArgument);
            }
            SortKind::Array(..) => SortKind::Array(parts[0], parts[1]),
            SortKind::Set(_) => SortKind::Set(parts[0]),
            SortKind::Declared(symbol, _) => SortKind::Declared(symbol, parts),
            SortKind::Datatype(symbol, _) => SortKind::Datatype(symbol, parts),
            SortKind::Bool | SortKind::Int | SortKind::Real | SortKind::Bits => return Ok(template),
        };
        self.intern(kind)
    }

    /// `sort` as SMT-LIB writes it, but with no quoting of names. For messages.
    pub fn describe(&self, sort: SortId) -> String {
        let head = match self.kind(sort) {
            SortKind::Bool => "Bool",
            SortKind::Int => "Int",
            SortKind::Real => "Real",
            SortKind::Bits => return format!("(_ BitVec {})", sort.width().unwrap_or_default()),
            SortKind::Array(..) => "Array",
            SortKind::Set(_) => "Set",
            SortKind::Declared(symbol, _) | SortKind::Datatype(symbol, _) => &self.symbols[*symbol].name,
            SortKind::Parameter(position) => return format!("T{position}"),
        };
        let arguments: Vec<String> =
            self.arguments(sort).into_iter().map(|part| self.describe(part)).collect();
        if arguments.is_empty() { head.to_owned() } else { format!("({head} {})", arguments.join(" ")) }
    }

    /// Checks that sorts and symbols mention only what is declared, and that datatypes know their parts.
    pub fn check_invariants(&self) -> Result<(), Stop> {
        ensure!(
            self.facts.len() == self.kinds.len() && self.completed <= self.kinds.len(),
            "sorts and their facts are out of step"
        );
        for sort in self.facts.ids() {
            ensure!(
                self.arguments(sort).iter().all(|&argument| argument < sort || argument.width().is_some()),
                "a sort is older than its argument"
            );
            if let SortKind::Declared(symbol, arguments) | SortKind::Datatype(symbol, arguments) =
                self.kind(sort)
            {
                let fits = |symbol: &SortSymbol| {
                    symbol.arity == arguments.len() && symbol.constructors.is_some() == self.is_datatype(sort)
                };
                ensure!(self.symbols.lookup(*symbol).is_some_and(fits), "a sort does not fit its symbol");
            }
        }
        for function in self.functions.iter() {
            let mut sorts = function.parameters.iter().chain([&function.result]);
            ensure!(sorts.all(|&sort| self.has_sort(sort)), "a function has an unknown sort");
        }
        self.bodies.check_invariants()?;
        self.check_datatypes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_corrupted_signature_is_reported() {
        let mut signature = Signature::default();
        let symbol = signature.declare_datatype("Box", 0);
        let constructor =
            ConstructorDeclaration { name: "box".into(), fields: vec![("content".into(), SortId::INT)] };
        signature.define_datatypes(vec![(symbol, vec![constructor])]).unwrap();
        assert_eq!(signature.check_invariants(), Ok(()));
        let corruptions: [fn(&mut Signature); 4] = [
            |signature| signature.symbols.clear(),
            |signature| signature.constructors.clear(),
            |signature| signature.selectors[SelectorId(0)].position = 1,
            |signature| _ = signature.declare_function("f", &[], SortId(99)),
        ];
        for corrupt in corruptions {
            let mut broken = signature.clone();
            corrupt(&mut broken);
            assert!(broken.check_invariants().is_err());
        }
    }
}
