//! The file or standard input, read so that a silent writer cannot hold off a limit or Ctrl-C.

use std::io::{self, Read};
use std::path::Path;

/// Opens `path`, or else standard input.
pub fn open(path: Option<&Path>) -> io::Result<impl Read + use<>> {
    system::open(path).map_err(|error| {
        let name = path.map_or("standard input".to_owned(), |path| format!("{path:?}"));
        io::Error::new(error.kind(), format!("cannot open {name}: {error}"))
    })
}

#[cfg(unix)]
mod system {
    use std::io::{self, Read};
    use std::os::fd::{AsFd, OwnedFd};
    use std::path::Path;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::{Mode, OFlags};
    use rustix::io::Errno;

    /// How long a read waits before it lets the solver look at its limits.
    const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };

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

    pub fn open(path: Option<&Path>) -> io::Result<Box<dyn Read>> {
        Ok(match path {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        })
    }
}
