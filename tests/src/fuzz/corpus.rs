//! The scripts that mutation starts from: generated ones, and files.

use std::path::Path;
use std::{fs, io};

use fastrand::Rng;

use crate::{Family, generate, generate_bit_vectors, generate_nondisjoint, generate_problem};

/// A larger file would spend its time on the parts that were not mutated.
const MAX_FILE_BYTES: u64 = 1 << 15;

/// Scripts to mutate. The default has only the generators.
#[derive(Debug, Default)]
pub struct Corpus {
    files: Vec<String>,
}

impl Corpus {
    /// Adds the small `.smt2` files in and below `folder`, in an order that does not depend on the system.
    pub fn add_folder(&mut self, folder: &Path) -> io::Result<()> {
        let mut paths =
            fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        paths.sort();
        for path in paths {
            let metadata = fs::symlink_metadata(&path)?;
            if metadata.is_dir() {
                self.add_folder(&path)?;
            } else if path.extension() == Some("smt2".as_ref()) && metadata.len() <= MAX_FILE_BYTES {
                self.files.push(String::from_utf8_lossy(&fs::read(path)?).into_owned());
            }
        }
        Ok(())
    }

    pub(super) fn draw(&self, rng: &mut Rng) -> String {
        match rng.u8(..7) {
            0 => generate_problem(rng.u64(..)).script.to_string(),
            1 => generate_nondisjoint(Family::of_seed(rng.u64(..)), rng.u64(..)).to_string(),
            2 => generate_bit_vectors(rng.u64(..)).to_string(),
            4.. if !self.files.is_empty() => super::pick(&self.files, rng).clone(),
            _ => generate(rng.u64(..)).to_string(),
        }
    }
}
