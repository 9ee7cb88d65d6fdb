//! Finding the name that was probably meant.

/// Longer names get no suggestion.
const MAX_COMPARED_BYTES: usize = 64;
const MAX_DISTANCE: usize = 3;

/// The first of the most similar candidates, if it differs in at most a third of `name`.
pub(crate) fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_COMPARED_BYTES {
        return None;
    }
    let tolerance = (name.len() / 3).min(MAX_DISTANCE);
    candidates
        .filter(|&candidate| candidate != name && candidate.len().abs_diff(name.len()) <= tolerance)
        .filter_map(|candidate| {
            Some((edit_distance(name.as_bytes(), candidate.as_bytes(), tolerance)?, candidate))
        })
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`, case aside; none
/// if they are more than `tolerance`. The recursion is no deeper than that.
fn edit_distance(a: &[u8], b: &[u8], tolerance: usize) -> Option<usize> {
    let common = a.iter().zip(b).take_while(|(x, y)| x.eq_ignore_ascii_case(y)).count();
    let (a, b) = (&a[common..], &b[common..]);
    if a.is_empty() || b.is_empty() {
        return Some(a.len() + b.len()).filter(|&distance| distance <= tolerance);
    }
    let left = tolerance.checked_sub(1)?;
    let is_swap = matches!((a, b), ([x, y, ..], [z, w, ..]) if [*y, *x].eq_ignore_ascii_case(&[*z, *w]));
    let edits = [(1, 0), (0, 1), (1, 1)].into_iter().chain(is_swap.then_some((2, 2)));
    edits.filter_map(|(in_a, in_b)| edit_distance(&a[in_a..], &b[in_b..], left)).min().map(|rest| rest + 1)
}
