//! A line on the terminal while a long run is under way.

use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

/// Runs `work`, which may report steps done and steps in all. The line is gone again when this returns.
pub fn shown<T>(work: impl FnOnce(&mut dyn FnMut(usize, usize)) -> T) -> T {
    if !stderr().is_terminal() {
        return work(&mut |_, _| {});
    }
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        // Without a second thread the work is simply done in silence.
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            let (start, mut steps, mut drawn) = (Instant::now(), (0, 0), None::<Instant>);
            loop {
                match receiver.recv_timeout(REFRESH) {
                    Ok(latest) => steps = latest,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                if start.elapsed() > QUIET_START && drawn.is_none_or(|last| last.elapsed() >= REFRESH) {
                    let (done, all) = steps;
                    let task =
                        if done < all { format!("proving, step {} of {all}", done + 1) } else { "working".into() };
                    _ = write!(stderr(), "\r{:50}", format!("{task} ({:.1} s)", start.elapsed().as_secs_f32()));
                    drawn = Some(Instant::now());
                }
            }
            if drawn.is_some() {
                _ = write!(stderr(), "\r{:50}\r", "");
            }
        });
        work(&mut move |done, all| _ = sender.send((done, all)))
    })
}
