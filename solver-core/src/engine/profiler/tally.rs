//! Counting the conflicts that each of many things took part in.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// One thing's part in the conflicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Share {
    pub conflicts: f64,
    /// It breaks ties: each variable of a conflict divides one unit among the things behind it.
    pub credit: f64,
}

#[derive(Debug)]
pub(super) struct Tally<K> {
    /// Each with the last conflict that it has been counted for.
    shares: FxHashMap<K, (Share, u64)>,
}

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self { shares: FxHashMap::default() }
    }
}

impl<K: Copy + Eq + Hash> Tally<K> {
    /// These are behind one variable of a conflict, which stands for `weight` conflicts. Conflicts count from 1.
    pub fn add(&mut self, keys: &[K], conflict: u64, weight: u64) {
        for &key in keys {
            let (share, last) = self.shares.entry(key).or_default();
            share.credit += weight as f64 / keys.len() as f64;
            if std::mem::replace(last, conflict) != conflict {
                share.conflicts += weight as f64;
            }
        }
    }

    /// The greatest shares first.
    pub fn leaders(self, limit: usize) -> Vec<(K, Share)> {
        let mut shares: Vec<(K, Share)> =
            self.shares.into_iter().map(|(key, entry)| (key, entry.0)).collect();
        shares.sort_by(|a, b| b.1.rank(&a.1));
        shares.truncate(limit);
        shares
    }
}

impl Share {
    pub fn rank(&self, other: &Self) -> std::cmp::Ordering {
        self.conflicts.total_cmp(&other.conflicts).then(self.credit.total_cmp(&other.credit))
    }
}
