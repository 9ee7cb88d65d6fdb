//! The most frequent of any number of names, in bounded memory (Misra and Gries).
//!
//! When the table is full, every name loses one from its weight, and those with none left make room. A name
//! that makes up more than one in `CAPACITY` of all occurrences is never lost.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::text;

const CAPACITY: usize = 4096;

#[derive(Default)]
pub struct Tally {
    entries: HashMap<String, Entry>,
    /// Whether some occurrences were forgotten, so that counts may be too low.
    pub has_forgotten: bool,
}

#[derive(Default)]
struct Entry {
    /// Occurrences since the name last entered the table.
    count: u64,
    weight: u64,
}

impl Tally {
    pub fn add(&mut self, name: &str) {
        let name = text::name(name);
        if self.entries.len() < CAPACITY || self.entries.contains_key(&name) {
            let entry = self.entries.entry(name).or_default();
            entry.count += 1;
            entry.weight += 1;
        } else {
            self.entries.values_mut().for_each(|entry| entry.weight -= 1);
            self.entries.retain(|_, entry| entry.weight > 0);
            self.has_forgotten = true;
        }
    }

    /// Up to `limit` names with their counts, the most frequent first.
    pub fn leaders(&self, limit: usize) -> Vec<(&str, u64)> {
        let mut leaders: Vec<_> = self.entries.iter().map(|(name, entry)| (&**name, entry.count)).collect();
        leaders.sort_unstable_by_key(|&(name, count)| (Reverse(count), name));
        leaders.truncate(limit);
        leaders
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frequent_name_stands_out_among_countless_rare_ones() {
        let mut tally = Tally::default();
        for index in 0..100_000 {
            tally.add(&format!("rare{index}"));
            if index % 100 == 0 {
                tally.add("frequent");
            }
        }
        assert!(tally.has_forgotten && tally.entries.len() <= CAPACITY);
        assert_eq!(tally.leaders(1), [("frequent", 1000)]);
    }
}
