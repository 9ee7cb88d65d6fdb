//! Datatype declarations, and their instances at concrete sorts.
//!
//! A declaration is a template. Each instance, such as `(List Int)`, gets constructors and selectors of
//! its own as soon as its sort is made, so that nothing after the reader sees a sort parameter.

use crate::{
    ConstructorId, Id, SelectorId, Signature, SortId, SortKind, SortSymbol, SortSymbolId, Stop, ensure,
};

/// The most sorts that one declaration or instantiation may give rise to.
const MAX_NEW_SORTS: usize = 10_000;

/// A constructor as declared. Its field sorts may hold [`SortKind::Parameter`].
#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    /// The constructor's name.
    pub name: Box<str>,
    /// Each selector's name and sort.
    pub fields: Vec<(Box<str>, SortId)>,
}

/// A constructor of one datatype instance.
#[derive(Clone, Debug)]
pub struct Constructor {
    /// The name, without quoting bars.
    pub name: Box<str>,
    /// The datatype instance.
    pub sort: SortId,
    /// One selector for each field.
    pub selectors: Box<[SelectorId]>,
}

/// A selector of one datatype instance.
#[derive(Clone, Debug)]
pub struct Selector {
    /// The name, without quoting bars.
    pub name: Box<str>,
    /// The constructor whose field it reads.
    pub constructor: ConstructorId,
    /// Which field it reads.
    pub position: usize,
    /// The sort of the field.
    pub sort: SortId,
}

/// Why a sort cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DeclarationError {
    /// The sort passes a limit of [`Signature`], or a datatype instantiates itself without end.
    #[error(
        "the sort is too large: the limits are {} for its nesting and {} for its symbols",
        Signature::MAX_SORT_HEIGHT,
        Signature::MAX_SORT_SIZE
    )]
    TooLarge,
    /// Every value of the datatype would be infinite.
    #[error("datatype {0} is not well-founded: it has no finite value")]
    NotWellFounded(String),
    /// SMT-LIB forbids this, and the solver does not decide it.
    #[error("datatypes that are recursive through an array are not supported")]
    RecursiveThroughArray,
    /// The solver does not decide this.
    #[error("datatypes that are recursive through a set are not supported")]
    RecursiveThroughSet,
    /// A template has more parameters than it is given sorts.
    #[error("a sort parameter has no argument")]
    MissingArgument,
}

impl Signature {
    /// Announces a datatype, so that field sorts can mention it through [`SortKind::Datatype`]. Follow
    /// with [`define_datatypes`](Self::define_datatypes), or truncate the signature.
    pub fn declare_datatype(&mut self, name: &str, arity: usize) -> SortSymbolId {
        self.symbols.add(SortSymbol { name: name.into(), arity, constructors: Some(Vec::new()) })
    }

    /// Gives every announced datatype its constructors. After a failure, truncate the signature to before
    /// the announcements.
    pub fn define_datatypes(
        &mut self,
        definitions: Vec<(SortSymbolId, Vec<ConstructorDeclaration>)>,
    ) -> Result<(), DeclarationError> {
        for (symbol, constructors) in definitions {
            if constructors.is_empty() {
                return Err(DeclarationError::NotWellFounded(self.symbols[symbol].name.to_string()));
            }
            self.symbols[symbol].constructors = Some(constructors);
            // One instance now shows a faulty template where it is declared.
            let arguments = vec![SortId::BOOL; self.symbols[symbol].arity];
            self.intern(SortKind::Datatype(symbol, arguments.into()))?;
        }
        self.complete_new_sorts()
    }

    /// The constructors of a datatype in the order of their declaration; none for another sort.
    pub fn constructors(&self, sort: SortId) -> impl ExactSizeIterator<Item = ConstructorId> + Clone + use<> {
        self.facts(sort).constructors.clone().map(ConstructorId::from_index)
    }

    /// A constructor of `sort` that starts a finite value when each field in turn takes its own base.
    pub fn base_constructor(&self, sort: SortId) -> Option<ConstructorId> {
        self.facts(sort).base
    }

    /// A constructor.
    pub fn constructor(&self, constructor: ConstructorId) -> &Constructor {
        &self.constructors[constructor]
    }

    /// A selector.
    pub fn selector(&self, selector: SelectorId) -> &Selector {
        &self.selectors[selector]
    }

    /// Whether a constructor belongs to an instance of a datatype with parameters.
    pub fn is_parametric(&self, constructor: ConstructorId) -> bool {
        matches!(self.kind(self.constructors[constructor].sort), SortKind::Datatype(_, sorts) if !sorts.is_empty())
    }

    /// The sorts of a constructor's fields.
    pub fn field_sorts(&self, constructor: ConstructorId) -> impl Iterator<Item = SortId> + '_ {
        self.constructors[constructor].selectors.iter().map(|&selector| self.selectors[selector].sort)
    }

    /// The sorts of the values that a value of `sort` directly holds.
    pub fn components(&self, sort: SortId) -> Vec<SortId> {
        match *self.kind(sort) {
            SortKind::Array(index, element) => vec![index, element],
            SortKind::Set(element) => vec![element],
            SortKind::Datatype(..) => {
                self.constructors(sort).flat_map(|constructor| self.field_sorts(constructor)).collect()
            }
            SortKind::Bool
            | SortKind::Int
            | SortKind::Real
            | SortKind::Bits
            | SortKind::Declared(..)
            | SortKind::Parameter(_) => Vec::new(),
        }
    }

    pub(crate) fn check_datatypes(&self) -> Result<(), Stop> {
        let is_instance = |&sort: &SortId| self.is_datatype(sort) && !self.facts(sort).has_parameter;
        for sort in self.facts.ids().take(self.completed).filter(is_instance) {
            let has_base = self.constructors(sort).any(|id| self.base_constructor(sort) == Some(id));
            ensure!(has_base, "a datatype has no base constructor");
            for id in self.constructors(sort) {
                let constructor = self.constructors.lookup(id).filter(|constructor| constructor.sort == sort);
                let constructor = constructor.ok_or(Stop::Internal("a datatype has lost a constructor"))?;
                for (position, &selector) in constructor.selectors.iter().enumerate() {
                    let fits = |selector: &Selector| {
                        (selector.constructor, selector.position) == (id, position)
                            && self.has_sort(selector.sort)
                    };
                    ensure!(
                        self.selectors.lookup(selector).is_some_and(fits),
                        "a selector does not fit its constructor"
                    );
                }
            }
        }
        Ok(())
    }

    pub(crate) fn complete_new_sorts(&mut self) -> Result<(), DeclarationError> {
        let awaits_definition = |symbol: &SortSymbol| symbol.constructors.as_ref().is_some_and(Vec::is_empty);
        if self.completed == self.kinds.len() || self.symbols.last().is_some_and(awaits_definition) {
            return Ok(());
        }
        let mut fresh = Vec::new();
        let mut next = self.completed;
        while next < self.kinds.len() {
            if next - self.completed > MAX_NEW_SORTS {
                return Err(DeclarationError::TooLarge);
            }
            let sort = SortId::from_index(next);
            if !self.facts(sort).has_parameter {
                self.instantiate_constructors(sort)?;
                fresh.push(sort);
            }
            next += 1;
        }
        self.assign_heights(&fresh)?;
        self.assign_ranks(&fresh)?;
        self.choose_base_constructors(&fresh)?;
        self.completed = next;
        Ok(())
    }

    fn instantiate_constructors(&mut self, sort: SortId) -> Result<(), DeclarationError> {
        let SortKind::Datatype(symbol, arguments) = self.kind(sort).clone() else { return Ok(()) };
        let first = self.constructors.len();
        for declaration in self.symbols[symbol].constructors.clone().unwrap_or_default() {
            let constructor = ConstructorId::from_index(self.constructors.len());
            let mut selectors = Vec::new();
            for (position, (name, template)) in declaration.fields.into_iter().enumerate() {
                let sort = self.substitute(template, &arguments)?;
                selectors.push(self.selectors.add(Selector { name, constructor, position, sort }));
            }
            self.constructors.add(Constructor { name: declaration.name, sort, selectors: selectors.into() });
        }
        self.facts[sort].constructors = first..self.constructors.len();
        Ok(())
    }

    /// Sorts made together may be mutually recursive, so a path may pass through all of them.
    fn assign_heights(&mut self, fresh: &[SortId]) -> Result<(), DeclarationError> {
        let parts = fresh.iter().flat_map(|&sort| self.components(sort));
        let height = parts.map(|part| self.facts(part).height).max().unwrap_or(0) + fresh.len();
        if height > Self::MAX_SORT_HEIGHT {
            return Err(DeclarationError::TooLarge);
        }
        for &sort in fresh {
            self.facts[sort].height = self.facts(sort).height.max(height);
        }
        Ok(())
    }

    fn choose_base_constructors(&mut self, fresh: &[SortId]) -> Result<(), DeclarationError> {
        let mut open: Vec<SortId> = fresh.iter().copied().filter(|&sort| self.is_datatype(sort)).collect();
        while let Some(&first) = open.first() {
            let before = open.len();
            open.retain(|&sort| {
                let is_inhabited = |field| !self.is_datatype(field) || self.facts(field).base.is_some();
                let usable = self.constructors(sort).filter(|&c| self.field_sorts(c).all(is_inhabited));
                self.facts[sort].base = usable.min_by_key(|&c| self.constructors[c].selectors.len());
                self.facts(sort).base.is_none()
            });
            if open.len() == before {
                return Err(DeclarationError::NotWellFounded(self.describe(first)));
            }
        }
        Ok(())
    }
}
