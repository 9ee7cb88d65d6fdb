//! The file that an HTML page goes to. It is made before the work, so that a wrong path costs no run.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use askama::Template;

pub struct PageFile<'a> {
    path: &'a Path,
    file: File,
}

impl<'a> PageFile<'a> {
    pub fn create(path: &'a Path) -> io::Result<Self> {
        Ok(Self { path, file: File::create(path).map_err(|error| naming(path, &error))? })
    }

    pub fn write(mut self, page: &impl Template) -> io::Result<()> {
        let html = page.render().map_err(io::Error::other)?;
        self.file.write_all(html.as_bytes()).map_err(|error| naming(self.path, &error))
    }
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {path:?}: {error}"))
}
