//! Random choices, in the generator's words.

use fastrand::Rng;

pub(super) struct Dice(Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    /// A source whose use does not change what these dice show.
    pub fn fork(&mut self) -> Rng {
        self.0.fork()
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.roll(100) < percent
    }

    /// A number below `sides`.
    pub fn roll(&mut self, sides: u32) -> u32 {
        self.0.u32(..sides)
    }

    /// A count from `least` to `most`, both included.
    pub fn between(&mut self, least: usize, most: usize) -> usize {
        self.0.u64(least as u64..=most as u64) as usize
    }

    /// An integer whose magnitude is at most `most`.
    pub fn signed(&mut self, most: i128) -> i128 {
        self.0.i128(-most..=most)
    }

    /// One of `choices`, which must not be empty.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() - 1)].clone()
    }

    /// One of `choices`, if there are any.
    pub fn pick_from<'a, T: Clone + 'a>(&mut self, choices: impl IntoIterator<Item = &'a T>) -> Option<T> {
        let choices: Vec<&T> = choices.into_iter().collect();
        (!choices.is_empty()).then(|| self.pick(&choices).clone())
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.0.shuffle(items);
    }
}
