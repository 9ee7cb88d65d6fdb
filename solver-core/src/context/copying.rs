//! Copying a context. Only the notes are copied, and the copy builds its own engine from them.

use super::Context;

impl Context {
    pub fn copy(&self) -> Self {
        Self {
            language: self.language.clone(),
            deadline: self.deadline,
            assertions: self.assertions.clone(),
            frames: self.frames.clone(),
            has_refusal: self.has_refusal,
            ..Self::new(self.options.clone())
        }
    }
}
