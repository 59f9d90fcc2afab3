//! Times the parsing and the normalising of an ephemeris, for `tests/bench/normalise.py`.
//!
//! `normalise FILE` prints the best time of each in seconds.

use std::error::Error;
use std::time::Instant;
use std::{env, fs};

use ccsds_messages::Message;
use nearpass_frames::Earth;
use nearpass_pipeline::source::Motion;

const ROUNDS: usize = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: normalise FILE".into());
    };
    let (bytes, earth) = (fs::read(path)?, Earth::embedded());
    let (mut parse_s, mut normalise_s) = (f64::INFINITY, f64::INFINITY);
    let mut messages = Vec::new();
    for _ in 0..ROUNDS {
        messages =
            timed(&mut parse_s, || ccsds_messages::read(&bytes, Some(path))).into_result()?;
    }
    let [Message::Oem(oem)] = &messages[..] else {
        return Err("the file must hold one ephemeris".into());
    };
    for _ in 0..ROUNDS {
        timed(&mut normalise_s, || Motion::from_oem(oem, &earth))?;
    }
    println!("{parse_s} {normalise_s}");
    Ok(())
}

fn timed<T>(best_s: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *best_s = best_s.min(start.elapsed().as_secs_f64());
    result
}
