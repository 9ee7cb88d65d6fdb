//! Copying the user's terms into the engine's store, through the rewriter.

use entente_logic::{Op, Rational, Stop, TermId};
use entente_proof::Rewrite;
use entente_theory_arith::Linear;
use rustc_hash::FxHashMap;

use super::Pass;

impl Pass<'_> {
    pub(super) fn translate(&mut self, root: TermId) -> Result<TermId, Stop> {
        let mut stack = vec![root];
        let (mut arguments, mut summands) = (Vec::new(), Vec::new());
        while let Some(&term) = stack.last() {
            if self.translations.get(term).is_some() {
                stack.pop();
                continue;
            }
            let (height, is_sum) = (stack.len(), self.is_sum(term));
            let is_missing = |&term: &TermId| self.translations.get(term).is_none();
            if is_sum {
                self.collect_summands(term, &mut summands)?;
                stack.extend(summands.iter().rev().map(|summand| summand.0).filter(is_missing));
            } else {
                stack.extend(self.input.arguments(term).iter().rev().copied().filter(is_missing));
            }
            if stack.len() > height {
                continue;
            }
            let (op, sort) = (self.input.op(term), self.input.sort(term));
            let translation = if is_sum {
                let mut form = Linear::default();
                for (summand, factor) in &summands {
                    form.add_term(
                        self.rewriter.terms,
                        self.translations.get(*summand).unwrap_or(*summand),
                        factor,
                    );
                }
                let words: usize = form.monomials.iter().map(|monomial| monomial.1.extra_words()).sum();
                self.rewriter.budget.spend(form.monomials.len() + words)?;
                if words + form.constant.extra_words() > 0 && self.rewriter.terms.is_full_of_numbers() {
                    return Err(Stop::MemoryLimit);
                }
                self.rewriter.sum(form, sort)
            } else if let Some(number) = self.input.as_number(term) {
                self.rewriter.terms.number(number.clone(), sort)
            } else {
                *self.has_diff |= op == Op::Diff;
                arguments.clear();
                arguments.extend(self.input.arguments(term).iter().filter_map(|&a| self.translations.get(a)));
                self.rewriter.apply(op, &arguments, sort)?
            };
            self.translations.set(term, translation);
        }
        Ok(self.translations.get(root).unwrap_or(root))
    }

    /// All that has been translated, each term after its arguments.
    pub fn rewrites(&mut self) -> Vec<Rewrite> {
        let Self { input: terms, translations, rewriter, .. } = self;
        let rewrite = |input: TermId| {
            let tested =
                (terms.op(input) == Op::IsInt).then(|| translations.get(terms.arguments(input)[0])).flatten();
            Some(Rewrite {
                input,
                image: translations.get(input)?,
                floor: tested.map(|real| rewriter.floor(real)),
            })
        };
        translations.keys().filter_map(rewrite).collect()
    }

    fn is_sum(&self, term: TermId) -> bool {
        match self.input.op(term) {
            Op::Add | Op::Sub | Op::Mul | Op::ToReal => true,
            Op::Divide => {
                self.input.as_number(self.input.arguments(term)[1]).is_some_and(|divisor| !divisor.is_zero())
            }
            _ => false,
        }
    }

    /// The summands of a sum, with their factors. Inner sums that nothing outside it uses are opened here,
    /// each once, and never built, which keeps a deeply nested sum from costing quadratic time and memory.
    fn collect_summands(&self, root: TermId, summands: &mut Vec<(TermId, Rational)>) -> Result<(), Stop> {
        summands.clear();
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_iter([(root, Rational::ONE)]);
        let mut shared = SharedSums::default();
        while let Some((term, mut factor)) = pending.pop() {
            self.rewriter.budget.spend(factor.extra_words())?;
            if term != root && !self.is_sum(term) {
                summands.push((term, factor));
                continue;
            }
            if term != root && self.input.is_shared(term) {
                let uses = self.input.uses(term).filter(|_| self.translations.get(term).is_none());
                let Some(total) = shared.meet(term, factor, uses, summands) else { continue };
                factor = total;
            }
            let arguments = self.input.arguments(term);
            let number = |&term: &TermId| self.input.as_number(term);
            match self.input.op(term) {
                Op::Sub => {
                    let is_added = |place: usize| place == 0 && arguments.len() > 1;
                    let signed = |(place, &a)| (a, if is_added(place) { factor.clone() } else { -&factor });
                    pending.extend(arguments.iter().enumerate().map(signed));
                }
                Op::Mul => {
                    let product =
                        arguments.iter().filter_map(number).fold(factor, |product, number| product * number);
                    pending.extend(
                        arguments.iter().find(|a| number(a).is_none()).map(|&variable| (variable, product)),
                    );
                }
                Op::Divide => {
                    pending.extend(number(&arguments[1]).map(|divisor| (arguments[0], factor / divisor)))
                }
                _ => pending.extend(arguments.iter().map(|&argument| (argument, factor.clone()))),
            }
        }
        if shared.has_opened {
            summands.retain(|summand| summand.0 != OPENED);
        }
        Ok(())
    }
}

/// Takes the place of a summand that was opened after all. No true summand is Boolean.
const OPENED: TermId = TermId::TRUE;

/// The shared inner sums of one sum. Each stands among the summands until all of its uses have been met.
#[derive(Default)]
struct SharedSums {
    /// The place of each among the summands, and how often it was met.
    met: FxHashMap<TermId, (usize, usize)>,
    has_opened: bool,
}

impl SharedSums {
    /// Adds `factor` to that of `term`. If this is the last of its `uses`, takes it out and returns its factor.
    fn meet(
        &mut self,
        term: TermId,
        factor: Rational,
        uses: Option<usize>,
        summands: &mut Vec<(TermId, Rational)>,
    ) -> Option<Rational> {
        let (place, count) = self.met.entry(term).or_insert((summands.len(), 0));
        *count += 1;
        match summands.get_mut(*place) {
            Some(summand) => summand.1 += &factor,
            None => summands.push((term, factor)),
        }
        if Some(*count) != uses {
            return None;
        }
        self.has_opened = true;
        Some(std::mem::replace(&mut summands[*place], (OPENED, Rational::ZERO)).1)
    }
}
