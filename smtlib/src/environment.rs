//! The symbol table, and the assertion levels that scope it.
//!
//! Everything in it is a stack, so that popping a level and undoing a command are the same truncation.

use std::sync::Arc;

use entente_logic::{Id, Language, LanguageMark, Op, SortId, TermId};
use rustc_hash::FxHashSet;

use crate::Logic;
use crate::meaning::{Meaning, Refusal, SORTS, SortMeaning, operators};
use crate::names::{Bindings, NameId, Names};
use crate::print::{built_in_name, subterms};
use crate::term_flags::TermFlags;

/// The names that a script has declared. It belongs with one [`Language`], whose ids it holds.
///
/// The language may be truncated only as [`pop`](Self::pop) and
/// [`reset_assertions`](Self::reset_assertions) allow, or to a mark taken since the latest command.
#[derive(Clone, Debug)]
pub struct Environment {
    pub(crate) names: Names,
    pub(crate) functions: Bindings<Meaning>,
    pub(crate) sorts: Bindings<SortMeaning>,
    /// Variables of `let`, `match` and definitions. There are none between commands.
    pub(crate) locals: Bindings<TermId>,
    /// For each subterm of a macro's body, whether a parameter occurs in it.
    pub(crate) holds_parameter: TermFlags,
    /// How many terms of the language were made by expanding macros.
    pub(crate) expanded_terms: usize,
    pub(crate) logic: Logic,
    /// Whether the script asked for a logic in which cvc5 applies functions partially.
    pub(crate) is_higher_order: bool,
    pub(crate) keeps_assertion_text: bool,
    pub(crate) excerpt_bytes: usize,
    is_global: bool,
    /// What `reset-assertions` leaves.
    base: Mark,
    /// Whether the base holds declarations, made while they were global.
    has_global_base: bool,
    /// The levels of one `push` share a mark, and are stored once with their number.
    levels: Vec<(Mark, u64)>,
    depth: u64,
    before_command: Option<(Mark, LanguageMark)>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    names: usize,
    functions: usize,
    sorts: usize,
    macro_subterms: usize,
    expanded_terms: usize,
}

/// Who has taken a name.
pub(crate) enum Owner {
    Logic,
    Script,
}

/// What became of the declarations in the levels that were left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Declarations {
    /// They are gone, and the language may be truncated to where the levels began.
    Forgotten,
    /// Some are global and live on, so the language must not be truncated.
    Kept,
}

/// Why the assertion levels cannot change as asked. They stay as they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LevelError {
    /// `pop` asks for more levels than there are.
    #[error("cannot pop {asked} when the number of pushed levels is {open}")]
    TooFew {
        /// The number to pop.
        asked: u64,
        /// The number that are open.
        open: u64,
    },
    /// The number of levels would pass 64 bits.
    #[error("too many levels")]
    TooMany,
    /// `:global-declarations` would change inside a level.
    #[error(":global-declarations cannot change while a level is pushed")]
    InsideLevel,
}

impl Default for Environment {
    fn default() -> Self {
        let (mut names, mut functions, mut sorts) =
            (Names::default(), Bindings::default(), Bindings::default());
        for (name, op, theory) in operators() {
            functions.bind(names.intern(name), Meaning::Operator(op, theory));
        }
        for (name, meaning, _) in SORTS {
            sorts.bind(names.intern(name), meaning);
        }
        Self {
            base: Mark {
                names: names.count(),
                functions: functions.count(),
                sorts: sorts.count(),
                ..Mark::default()
            },
            names,
            functions,
            sorts,
            locals: Bindings::default(),
            holds_parameter: TermFlags::default(),
            expanded_terms: 0,
            logic: Logic::ALL,
            is_higher_order: false,
            keeps_assertion_text: false,
            excerpt_bytes: 0,
            is_global: false,
            has_global_base: false,
            levels: Vec::new(),
            depth: 0,
            before_command: None,
        }
    }
}

impl Environment {
    /// Reads what follows in `logic`.
    pub fn set_logic(&mut self, logic: Logic) {
        self.logic = logic;
    }

    /// An empty environment whose declarations outlive `pop` and `reset-assertions`, or do not.
    pub fn with_global_declarations(is_global: bool) -> Self {
        Self { is_global, ..Self::default() }
    }

    /// Sets whether [`Command::Assert`](crate::Command::Assert) carries its text.
    pub fn keep_assertion_text(&mut self, keep: bool) {
        self.keeps_assertion_text = keep;
    }

    /// Where the whole text of an assertion is not kept, keeps its first tokens, until they have so many bytes.
    pub fn keep_excerpts(&mut self, bytes: usize) {
        self.excerpt_bytes = bytes;
    }

    /// Sets whether declarations, those made so far included, outlive `pop` and `reset-assertions`.
    pub fn set_global_declarations(&mut self, is_global: bool) -> Result<(), LevelError> {
        if is_global != self.is_global && self.depth > 0 {
            return Err(LevelError::InsideLevel);
        }
        if self.keeps_declarations_since(self.base) {
            self.base = self.mark();
            self.has_global_base = true;
        }
        self.is_global = is_global;
        self.before_command = None;
        Ok(())
    }

    /// The number of pushed levels.
    pub fn depth(&self) -> u64 {
        self.depth
    }

    /// Opens `count` levels, in constant time.
    pub fn push(&mut self, count: u64) -> Result<(), LevelError> {
        self.depth = self.depth.checked_add(count).ok_or(LevelError::TooMany)?;
        if count > 0 {
            self.levels.push((self.mark(), count));
        }
        self.before_command = None;
        Ok(())
    }

    /// Leaves `count` levels.
    pub fn pop(&mut self, count: u64) -> Result<Declarations, LevelError> {
        self.depth =
            self.depth.checked_sub(count).ok_or(LevelError::TooFew { asked: count, open: self.depth })?;
        let (mut target, mut remaining) = (self.mark(), count);
        while remaining > 0
            && let Some((mark, size)) = self.levels.pop()
        {
            if size > remaining {
                self.levels.push((mark, size - remaining));
            }
            remaining = remaining.saturating_sub(size);
            target = mark;
        }
        Ok(self.leave_to(target))
    }

    /// Leaves every level, and forgets every declaration that is not global.
    pub fn reset_assertions(&mut self) -> Declarations {
        self.levels.clear();
        self.depth = 0;
        let declarations = self.leave_to(self.base);
        if self.has_global_base { Declarations::Kept } else { declarations }
    }

    /// Undoes what reading the latest command did here and in `language`, for a caller that rejects it.
    /// Terms made since are forgotten too. Once the levels have changed, this does nothing.
    pub fn undo_command(&mut self, language: &mut Language) {
        if let Some((mark, language_mark)) = self.before_command.take() {
            self.truncate(mark);
            language.truncate(language_mark);
        }
    }

    /// Makes the latest command final, so that [`undo_command`](Self::undo_command) leaves it alone.
    pub fn keep_command(&mut self) {
        self.before_command = None;
    }

    /// The Boolean terms that `:named` labels, oldest first.
    pub fn named_formulas<'a>(&'a self, language: &'a Language) -> impl Iterator<Item = (&'a str, TermId)> {
        self.functions.iter().filter_map(|binding| match binding.meaning {
            Meaning::Label(term) if language.terms.sort(term) == SortId::BOOL => {
                Some((self.names.text(binding.name), term))
            }
            _ => None,
        })
    }

    /// The name of a built-in operator in `term` that the script has taken for something of its own.
    pub fn hidden_operator(&self, language: &Language, term: TermId) -> Option<&'static str> {
        let ops: FxHashSet<Op> =
            subterms(&language.terms, term).iter().map(|part| language.terms.op(part.0)).collect();
        let is_hidden = |name: &&str| {
            let latest = self.names.find(name.as_bytes()).and_then(|name| self.functions.latest(name));
            let meaning = self
                .functions
                .overloads(latest)
                .find(|meaning| !matches!(meaning, Meaning::RefusedOverload(_)));
            meaning.is_some_and(|meaning| !matches!(meaning, Meaning::Operator(..)))
        };
        ops.into_iter().filter_map(|op| built_in_name(&language.signature, op)).filter(is_hidden).min()
    }

    pub(crate) fn begin_command(&mut self, language: &Language) {
        self.before_command = Some((self.mark(), language.mark()));
    }

    /// Undoes the latest command, but remembers the names that it would have declared. Their uses are then
    /// refused like the declaration, and not mistaken for errors in the script.
    pub(crate) fn refuse_command(
        &mut self,
        language: &mut Language,
        functions: &[NameId],
        parameters: &[Vec<SortId>],
        sorts: &[NameId],
        reason: &str,
    ) {
        if let Some((mark, _)) = &mut self.before_command {
            mark.names = self.names.count();
        }
        let describe = |list: &Vec<SortId>| {
            Arc::new(list.iter().map(|&sort| language.signature.describe(sort)).collect())
        };
        let mut parameters = parameters.iter().map(describe).collect::<Vec<_>>().into_iter();
        self.undo_command(language);
        let reason = Arc::new(reason.to_owned());
        for &name in functions {
            self.refuse_function(name, Refusal { reason: reason.clone(), parameters: parameters.next() });
        }
        for &name in sorts {
            if self.sort_owner(name).is_none()
                && !matches!(self.sorts.meaning(name), Some(SortMeaning::Refused(_)))
            {
                self.sorts.bind(name, SortMeaning::Refused(reason.clone()));
            }
        }
    }

    /// Remembers that a declaration of `name` was refused.
    pub(crate) fn refuse_function(&mut self, name: NameId, refusal: Refusal) {
        let meaning = match self.functions.meaning(name) {
            Some(Meaning::Refused(_) | Meaning::RefusedOverload(_)) => return,
            Some(Meaning::Operator(_, theory)) if !theory.is_reserved_in(self.logic) => Meaning::Refused,
            Some(_) => Meaning::RefusedOverload,
            None => Meaning::Refused,
        };
        self.functions.bind(name, meaning(refusal));
    }

    /// Who has `name` as a sort; none if a script may declare it.
    pub(crate) fn sort_owner(&self, name: NameId) -> Option<Owner> {
        let binding = self.sorts.latest(name)?;
        // The built-in sorts are the first bindings.
        match (SORTS.get(binding.index()), &self.sorts[binding].meaning) {
            (Some((_, _, theory)), _) => theory.is_reserved_in(self.logic).then_some(Owner::Logic),
            (None, SortMeaning::Refused(_)) => None,
            (None, _) => Some(Owner::Script),
        }
    }

    fn keeps_declarations_since(&self, mark: Mark) -> bool {
        self.is_global && (self.functions.count() > mark.functions || self.sorts.count() > mark.sorts)
    }

    fn leave_to(&mut self, mark: Mark) -> Declarations {
        self.before_command = None;
        if self.keeps_declarations_since(mark) {
            return Declarations::Kept;
        }
        self.truncate(mark);
        Declarations::Forgotten
    }

    fn mark(&self) -> Mark {
        Mark {
            names: self.names.count(),
            functions: self.functions.count(),
            sorts: self.sorts.count(),
            macro_subterms: self.holds_parameter.count(),
            expanded_terms: self.expanded_terms,
        }
    }

    fn truncate(&mut self, mark: Mark) {
        self.locals.truncate(0);
        self.functions.truncate(mark.functions);
        self.sorts.truncate(mark.sorts);
        self.names.truncate(mark.names);
        self.holds_parameter.truncate(mark.macro_subterms);
        self.expanded_terms = mark.expanded_terms;
    }
}
