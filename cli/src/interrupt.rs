//! Ctrl-C, passed on to the solver.

use entente_core::Interrupter;

/// If this cannot be arranged, Ctrl-C ends the process as it does any other.
#[cfg(unix)]
pub fn forward_ctrl_c(interrupter: Interrupter) {
    use signal_hook::consts::SIGINT;
    use signal_hook::iterator::Signals;

    if let Ok(mut signals) = Signals::new([SIGINT]) {
        let forward = move || signals.forever().for_each(|_| interrupter.interrupt());
        let _ = std::thread::Builder::new().spawn(forward);
    }
}

#[cfg(not(unix))]
pub fn forward_ctrl_c(_: Interrupter) {}
