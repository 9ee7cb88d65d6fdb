//! The factors under which constraints add up to a contradiction.
//!
//! Constraint `k` is the row `form + slack k = 0`, so in any sum of rows the coefficients of the slacks are
//! the factors. Gaussian elimination removes the leaves. The constraints of a conflict are mostly all needed,
//! and then one row is left, which is the answer. Otherwise a simplex with Bland's rule finds it.

use entente_logic::{Budget, Rational, Stop, TermId};
use entente_theory_arith::Linear;
use rustc_hash::FxHashMap;

use crate::Form;
use crate::forms::Relation;

/// Leaves sort after slacks, so that a row's last column is a leaf as long as it has any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Slack(usize),
    Leaf(TermId),
}

type Row = Linear<Column>;

/// The constraints that take part, by their places, each with its factor. None if they can all hold.
pub(super) fn factors(
    constraints: &[(Form, Relation)],
    budget: &Budget,
) -> Result<Option<Vec<(usize, Rational)>>, Stop> {
    let mut rows = without_leaves(constraints, budget)?;
    let relation = |slack: usize| constraints[slack].1;
    loop {
        rows.sort_by_key(|row| row.0);
        let Some(place) = rows.iter_mut().position(|(basic, row)| orient_if_violated(*basic, row, relation))
        else {
            return Ok(None);
        };
        let mut row = rows.remove(place).1;
        let can_help = |(slack, factor): &(usize, &Rational)| {
            factor.is_negative() && relation(*slack) != Relation::Equal
        };
        let Some((entering, factor)) =
            slacks(&row).find(can_help).map(|(slack, factor)| (slack, factor.clone()))
        else {
            return Ok(Some(slacks(&row).map(|(slack, factor)| (slack, factor.clone())).collect()));
        };
        row.scale(&factor.reciprocal());
        for (_, other) in &mut rows {
            budget.spend(eliminate(other, Column::Slack(entering), &row))?;
        }
        rows.push((entering, row));
    }
}

/// Rows over slacks alone, each with the slack that only it has.
fn without_leaves(constraints: &[(Form, Relation)], budget: &Budget) -> Result<Vec<(usize, Row)>, Stop> {
    let (mut solved, mut rows) = (FxHashMap::<TermId, Row>::default(), Vec::new());
    for (slack, (form, _)) in constraints.iter().enumerate() {
        let mut row = Row::variable(Column::Slack(slack));
        row.monomials
            .extend(form.monomials.iter().map(|(leaf, factor)| (Column::Leaf(*leaf), factor.clone())));
        row.constant = form.constant.clone();
        loop {
            let Some((Column::Leaf(leaf), factor)) = row.monomials.last().cloned() else {
                rows.push((slack, row));
                break;
            };
            let Some(solution) = solved.get(&leaf) else {
                row.scale(&factor.reciprocal());
                solved.insert(leaf, row);
                break;
            };
            budget.spend(eliminate(&mut row, Column::Leaf(leaf), solution))?;
        }
    }
    Ok(rows)
}

/// Takes `column` out of `row` by a row in which it has the coefficient 1. Returns the work done.
fn eliminate(row: &mut Row, column: Column, pivot: &Row) -> usize {
    let Some(factor) = row.coefficient(column).map(|factor| -factor) else { return 1 };
    row.add_scaled(pivot, &factor);
    row.normalize();
    row.monomials.len()
}

fn slacks(row: &Row) -> impl Iterator<Item = (usize, &Rational)> {
    row.monomials.iter().filter_map(|(column, factor)| match *column {
        Column::Slack(slack) => Some((slack, factor)),
        Column::Leaf(_) => None,
    })
}

/// Whether the basic slack is out of bounds when all others are as small as they can be. If so, the row is
/// left with the sign under which its left side is too large.
fn orient_if_violated(basic: usize, row: &mut Row, relation: impl Fn(usize) -> Relation) -> bool {
    let strict = slacks(row).filter(|slack| relation(slack.0) == Relation::Below);
    let infinitesimal = strict.fold(Rational::ZERO, |sum, slack| sum + slack.1);
    let excess = if row.constant.is_zero() { infinitesimal } else { row.constant.clone() };
    let is_too_small = excess.is_negative() && relation(basic) == Relation::Equal;
    if is_too_small {
        row.scale(&Rational::MINUS_ONE);
    }
    is_too_small || excess.is_positive()
}
