//! The file or standard input, read so that a silent writer cannot hold off a limit or Ctrl-C.
//!
//! A read that has waited a while fails with [`io::ErrorKind::Interrupted`], and can be tried again.

mod compression;
mod formats;

use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use self::compression::Unpacked;

/// How long a read waits before it lets the solver look at its limits.
const PATIENCE: Duration = Duration::from_millis(20);

/// Opens `path`, or else standard input. What is compressed is decompressed.
pub fn open(path: Option<&Path>) -> io::Result<impl Read + use<>> {
    open_unnamed(path).map_err(|error| {
        let name = path.map_or("standard input".to_owned(), |path| format!("{path:?}"));
        io::Error::new(error.kind(), format!("cannot open {name}: {error}"))
    })
}

/// All that [`open`] would give.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut script = Vec::new();
    open_unnamed(Some(path))?.read_to_end(&mut script)?;
    Ok(script)
}

fn open_unnamed(path: Option<&Path>) -> io::Result<Unpacked> {
    if path.is_some_and(Path::is_dir) {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file"));
    }
    system::open(path).map(Unpacked::new)
}

#[cfg(unix)]
mod system {
    use std::io::{self, Read};
    use std::os::fd::{AsFd, OwnedFd};
    use std::path::Path;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::{Mode, OFlags};
    use rustix::io::Errno;

    const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: super::PATIENCE.subsec_nanos() as _ };

    pub struct Impatient(OwnedFd);

    pub fn open(path: Option<&Path>) -> io::Result<Impatient> {
        let Some(path) = path else { return io::stdin().as_fd().try_clone_to_owned().map(Impatient) };
        // Opening a named pipe waits for its writer. Linux lets `poll` do that waiting instead.
        let waiting = if cfg!(target_os = "linux") { OFlags::NONBLOCK } else { OFlags::empty() };
        Ok(Impatient(rustix::fs::open(path, OFlags::RDONLY | OFlags::CLOEXEC | waiting, Mode::empty())?))
    }

    impl Read for Impatient {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let result = match poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&PATIENCE))? {
                0 => Err(Errno::AGAIN),
                _ => rustix::io::read(&self.0, buffer),
            };
            result.map_err(|error| if error == Errno::AGAIN { Errno::INTR } else { error }.into())
        }
    }
}

/// Here limits are looked at only when a read returns.
#[cfg(not(unix))]
mod system {
    use std::fs::File;
    use std::io::{self, Read};
    use std::path::Path;

    pub fn open(path: Option<&Path>) -> io::Result<Box<dyn Read + Send>> {
        Ok(match path {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        })
    }
}
