//! Times the parsing and the normalising of an ephemeris, for `tests/bench/normalise.py`.
//!
//! `normalise FILE COPIES` prints the best time of each in seconds, and holds so many copies of
//! the orbit until it ends.

use std::error::Error;
use std::time::Instant;
use std::{env, fs};

use ccsds_messages::Message;
use nearpass_frames::Earth;
use nearpass_pipeline::source::Motion;

const PARSES: usize = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, copies] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: normalise FILE COPIES".into());
    };
    let (bytes, earth) = (fs::read(path)?, Earth::embedded());
    let (mut parse_s, mut normalise_s) = (f64::INFINITY, f64::INFINITY);
    let mut messages = Vec::new();
    for _ in 0..PARSES {
        messages =
            timed(&mut parse_s, || ccsds_messages::read(&bytes, Some(path))).into_result()?;
    }
    let [Message::Oem(oem)] = &messages[..] else {
        return Err("the file must hold one ephemeris".into());
    };
    let motions = (0..copies.parse()?)
        .map(|_: usize| timed(&mut normalise_s, || Motion::from_oem(oem, &earth)));
    let _held = motions.collect::<Result<Vec<_>, _>>()?;
    println!("{parse_s} {normalise_s}");
    Ok(())
}

fn timed<T>(best_s: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *best_s = best_s.min(start.elapsed().as_secs_f64());
    result
}
