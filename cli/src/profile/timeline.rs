//! Events counted in a fixed number of equal spans of time. When the run outgrows them, they double in length.

use std::time::Duration;

const SPANS: usize = 128;
const FIRST_SPAN: Duration = Duration::from_micros(10);

#[derive(Clone, Copy)]
pub enum Series {
    Proposals,
    Refutations,
    Mutations,
    Exchanges,
}

#[derive(Clone)]
pub struct Timeline {
    pub span: Duration,
    /// Indexed by series, then by span.
    counts: [[u64; SPANS]; 4],
}

impl Default for Timeline {
    fn default() -> Self {
        Self { span: FIRST_SPAN, counts: [[0; SPANS]; 4] }
    }
}

impl Timeline {
    pub fn add(&mut self, series: Series, time: Duration) {
        let span = self.reach(time);
        self.counts[series as usize][span] += 1;
    }

    /// Widens the spans until one holds `time`, and returns which.
    pub fn reach(&mut self, time: Duration) -> usize {
        while time >= self.span * SPANS as u32 {
            self.span *= 2;
            for counts in &mut self.counts {
                *counts = std::array::from_fn(|span| counts.iter().skip(2 * span).take(2).sum());
            }
        }
        (time.as_nanos() / self.span.as_nanos()) as usize
    }

    pub fn counts(&self, series: Series) -> &[u64] {
        &self.counts[series as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_year_of_events_keeps_its_total_and_its_order() {
        let mut timeline = Timeline::default();
        let year = Duration::from_secs(365 * 24 * 3600);
        (0..1000).for_each(|step| timeline.add(Series::Proposals, FIRST_SPAN * step));
        timeline.add(Series::Proposals, year);
        let last = timeline.reach(year);
        let counts = timeline.counts(Series::Proposals);
        assert_eq!((counts[0], counts[last], counts.iter().sum()), (1000, 1, 1001_u64));
        assert!(last >= SPANS / 2);
    }
}
