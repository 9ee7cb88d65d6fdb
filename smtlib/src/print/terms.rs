//! Writing terms.
//!
//! What remains to be written is a stack of [`Piece`]s, and a term on it is replaced by its own pieces.

use std::convert::Infallible;

use entente_logic::{ArithOp, Budget, Op, Rational, Signature, SortId, Stop, TermId, Terms};
use rustc_hash::FxHashMap;

use super::number;
use super::operators::{is_uniform, operator};
use super::sharing::{shared_groups, subterms, unused_prefix};

const ELLIPSIS: &str = "...";
/// A name, a sort or a number can be long, so writing is charged by the byte too.
pub(super) const BYTES_PER_UNIT: usize = 16;

/// `root` in full, with a `let` for each repeated subterm. `Op::Variable(k)` is written `@vk`.
pub fn term(signature: &Signature, terms: &Terms, root: TermId) -> String {
    let Ok(text) = Writer::new(signature, terms, &[], &Free).with_sharing(root);
    text
}

/// Like [`term`], unless `budget` runs out.
pub fn term_within(
    signature: &Signature,
    terms: &Terms,
    root: TermId,
    budget: &Budget,
) -> Result<String, Stop> {
    Writer::new(signature, terms, &[], budget).with_sharing(root)
}

/// `root` without `let`, cut to at most `max_bytes` and then ending in `...`. For logs: the cost depends
/// on `max_bytes`, not on the size of the term.
pub fn abbreviated(signature: &Signature, terms: &Terms, root: TermId, max_bytes: usize) -> String {
    let writer = Writer { max_bytes, ..Writer::new(signature, terms, &[], &Free) };
    let Ok(mut text) = writer.without_sharing(root);
    if text.len() > max_bytes {
        let room = max_bytes.saturating_sub(ELLIPSIS.len());
        text.truncate((0..=room).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0));
        text.push_str(&ELLIPSIS[..max_bytes - room]);
    }
    text
}

/// What pays for writing, and how that can fail.
pub(super) trait Payer {
    type Failure;

    fn pay(&self, units: usize) -> Result<(), Self::Failure>;
}

impl Payer for Budget {
    type Failure = Stop;

    fn pay(&self, units: usize) -> Result<(), Stop> {
        self.spend(units)
    }
}

struct Free;

impl Payer for Free {
    type Failure = Infallible;

    fn pay(&self, _: usize) -> Result<(), Infallible> {
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Piece {
    Text(&'static str),
    /// A term where one of this sort is wanted, so that an `Int` may need converting.
    Term(TermId, SortId),
}

pub(super) struct Writer<'a, P> {
    signature: &'a Signature,
    terms: &'a Terms,
    /// The text of `Op::Variable(k)`, for the first values of `k`.
    variables: &'a [String],
    payer: &'a P,
    let_names: FxHashMap<TermId, String>,
    max_bytes: usize,
    pending: Vec<Piece>,
    text: String,
}

impl<'a, P: Payer> Writer<'a, P> {
    pub fn new(signature: &'a Signature, terms: &'a Terms, variables: &'a [String], payer: &'a P) -> Self {
        let (let_names, pending, text) = Default::default();
        Self { signature, terms, variables, payer, let_names, max_bytes: usize::MAX, pending, text }
    }

    pub fn without_sharing(mut self, root: TermId) -> Result<String, P::Failure> {
        self.write(root)?;
        Ok(self.text)
    }

    pub fn with_sharing(mut self, root: TermId) -> Result<String, P::Failure> {
        let subterms = subterms(self.terms, root);
        let prefix = unused_prefix(self.signature, self.terms, &subterms, "?t");
        let groups = shared_groups(self.terms, &subterms);
        for group in &groups {
            for (position, &term) in group.iter().enumerate() {
                let name = format!("{prefix}{}", self.let_names.len());
                self.text.extend([if position == 0 { "(let ((" } else { " (" }, &name, " "]);
                self.write(term)?;
                self.text.push(')');
                self.let_names.insert(term, name);
            }
            self.text.push_str(") ");
        }
        self.write(root)?;
        Ok(self.text + &")".repeat(groups.len()))
    }

    fn write(&mut self, root: TermId) -> Result<(), P::Failure> {
        self.pending.push(Piece::Term(root, self.terms.sort(root)));
        while self.text.len() <= self.max_bytes
            && let Some(piece) = self.pending.pop()
        {
            match piece {
                Piece::Text(text) => self.text.push_str(text),
                Piece::Term(term, wanted) => {
                    let (height, length) = (self.pending.len(), self.text.len());
                    self.unfold(term, wanted);
                    self.pending[height..].reverse();
                    self.payer.pay(1 + (self.text.len() - length) / BYTES_PER_UNIT)?;
                }
            }
        }
        Ok(())
    }

    /// Writes the beginning of `term`, and adds the rest to the pending pieces in reading order.
    fn unfold(&mut self, term: TermId, wanted: SortId) {
        let terms = self.terms;
        let (op, own, arguments) = (terms.op(term), terms.sort(term), terms.arguments(term));
        if let Some(value) = terms.as_number(term) {
            return self.text.push_str(&number(value, wanted));
        }
        if (own, wanted) == (SortId::INT, SortId::REAL) {
            return self.pending.extend([Piece::Text("(to_real "), Piece::Term(term, own), Piece::Text(")")]);
        }
        if let Some(name) = self.let_names.get(&term) {
            return self.text.push_str(name);
        }
        match (op, arguments) {
            (Op::Arith(ArithOp::Linear), &[constant, ref products @ ..]) if products.len() % 2 == 0 => {
                self.unfold_sum(constant, products, own)
            }
            // SMT-LIB wants two arguments for these.
            (Op::And | Op::Distinct, []) | (Op::Distinct, [_]) => self.text.push_str("true"),
            (Op::Or, []) => self.text.push_str("false"),
            (Op::Arith(ArithOp::Add), []) => self.text.push_str(&number(&Rational::ZERO, own)),
            (Op::Arith(ArithOp::Mul), []) => self.text.push_str(&number(&Rational::ONE, own)),
            (Op::And | Op::Or | Op::Arith(ArithOp::Add | ArithOp::Mul), &[only]) => {
                self.pending.push(Piece::Term(only, own))
            }
            (Op::Bits(op), &[operand, ref indices @ ..]) if op.index_count() > 0 => {
                self.text.extend(["((_ ", op.name()]);
                let indices =
                    indices.iter().flat_map(|&index| [Piece::Text(" "), Piece::Term(index, SortId::INT)]);
                self.pending.extend(indices.chain([
                    Piece::Text(") "),
                    Piece::Term(operand, terms.sort(operand)),
                    Piece::Text(")"),
                ]));
            }
            (_, []) => self.write_head(op, own),
            _ => {
                self.text.push('(');
                self.write_head(op, own);
                let arguments = &arguments[..arguments.len().min(self.max_bytes)];
                let is_real =
                    is_uniform(op) && arguments.iter().any(|&term| terms.sort(term) == SortId::REAL);
                for &argument in arguments {
                    let wanted = if is_real { SortId::REAL } else { terms.sort(argument) };
                    self.pending.extend([Piece::Text(" "), Piece::Term(argument, wanted)]);
                }
                self.pending.push(Piece::Text(")"));
            }
        }
    }

    /// Leaves out a constant of 0 and coefficients of 1.
    fn unfold_sum(&mut self, constant: TermId, products: &[TermId], sort: SortId) {
        use Piece::{Term, Text};
        let small = |term| self.terms.as_number(term).and_then(Rational::to_i64);
        let has_constant = products.is_empty() || small(constant) != Some(0);
        let is_sum = products.len() / 2 + usize::from(has_constant) > 1;
        let separator = Text(if is_sum { " " } else { "" });
        self.pending.extend(is_sum.then_some(Text("(+")));
        for product in products.chunks_exact(2).take(self.max_bytes) {
            let (coefficient, variable) = (Term(product[0], sort), Term(product[1], sort));
            match small(product[0]) {
                Some(1) => self.pending.extend([separator, variable]),
                Some(-1) => self.pending.extend([separator, Text("(- "), variable, Text(")")]),
                _ => {
                    self.pending.extend([separator, Text("(* "), coefficient, Text(" "), variable, Text(")")])
                }
            }
        }
        if has_constant {
            self.pending.extend([separator, Term(constant, sort)]);
        }
        self.pending.extend(is_sum.then_some(Text(")")));
    }

    fn write_head(&mut self, op: Op, result: SortId) {
        match op {
            Op::Variable(index) if (index as usize) < self.variables.len() => {
                self.text.push_str(&self.variables[index as usize]);
            }
            _ => self.text.push_str(&operator(self.signature, op, result)),
        }
    }
}
