//! Reads of arrays and fields of records, moved into the branches of an `ite`.
//!
//! The next state of a program is an `ite` over updates of the last one. What is read from it then becomes an `ite`
//! over what was read from that, which collapses if no update touches it, and is open to arithmetic if one does.
//! Each read may open only a few `ite`s that no earlier read has opened, so the formulas grow by a constant factor.

use entente_logic::{ArrayOp, DataOp, Op, SortId, Stop, TermId};

use entente_theory_arrays::rewrite as arrays;
use entente_theory_datatypes::rewrite as datatypes;

use crate::rewrite::Rewriter;

/// This also bounds the recursion.
const MAX_OPENED: usize = 16;

/// A `select` with its index, or a selector.
#[derive(Clone, Copy)]
struct Observer {
    op: Op,
    index: Option<TermId>,
    sort: SortId,
}

impl Rewriter<'_> {
    /// The universe of sets holds what the formulas mention, so with sets every read stays.
    pub(crate) fn may_lift(&self, op: Op) -> bool {
        let is_total = match op {
            Op::Data(DataOp::Field(selector)) => {
                let constructor = self.signature.selector(selector).constructor;
                self.signature.constructors(self.signature.constructor(constructor).sort).len() == 1
            }
            _ => true,
        };
        self.config.lift_reads && is_total && !self.signature.has_sets()
    }

    /// A `select` or a selector on arguments in normal form.
    pub(crate) fn observe(&mut self, op: Op, arguments: &[TermId], sort: SortId) -> Result<TermId, Stop> {
        let (&subject, rest) = arguments.split_first().ok_or(Stop::Internal("a read has no argument"))?;
        let observer = Observer { op, index: rest.first().copied(), sort };
        let plain = self.plainly(observer, subject)?;
        Ok(self.lifted(observer, plain, &mut { MAX_OPENED })?.unwrap_or(plain))
    }

    fn plainly(&mut self, Observer { op, index, sort }: Observer, subject: TermId) -> Result<TermId, Stop> {
        match (op, index) {
            (Op::Data(DataOp::Field(selector)), None) => {
                Ok(datatypes::field(self.signature, self.terms, selector, subject))
            }
            (Op::Array(ArrayOp::Select), Some(index)) => arrays::select(
                self.terms,
                subject,
                index,
                sort,
                crate::rewrite::are_plainly_distinct,
                self.budget,
            ),
            _ => Err(Stop::Internal("a read has the wrong number of arguments")),
        }
    }

    /// What `observer` looks at in `term`, if that is an application of it.
    fn subject(&self, observer: Observer, term: TermId) -> Option<TermId> {
        let arguments = self.terms.arguments(term);
        (self.terms.op(term) == observer.op && arguments.get(1).copied() == observer.index)
            .then(|| arguments[0])
    }

    /// `term`, with the observer past every `ite` and store. None if a store may or may not be in its way, or if the
    /// `ite`s are too many.
    fn lifted(&mut self, observer: Observer, term: TermId, fuel: &mut usize) -> Result<Option<TermId>, Stop> {
        let Some(subject) = self.subject(observer, term) else { return Ok(Some(term)) };
        if self.terms.op(subject) != Op::Ite {
            return Ok((self.terms.op(subject) != Op::Array(ArrayOp::Store)).then_some(term));
        }
        let known = self.ites.reads.get(&term).copied();
        if known.is_some() || *fuel == 0 {
            return Ok(known);
        }
        *fuel -= 1;
        let [condition, then, otherwise] = self.terms.operands(subject);
        let (mut images, mut has_gained) = ([then, otherwise], false);
        for branch in &mut images {
            let plain = self.plainly(observer, *branch)?;
            let Some(image) = self.lifted(observer, plain, fuel)? else { return Ok(None) };
            has_gained |= self.subject(observer, image) != Some(*branch);
            *branch = image;
        }
        let image = if has_gained { self.ite(condition, images[0], images[1]) } else { term };
        self.ites.reads.insert(term, image);
        Ok(Some(image))
    }
}
