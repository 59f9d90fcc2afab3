//! Prints the least time, in seconds, that `parse` and `read` take on a file in memory:
//! `read_speed FILE ROUNDS`.

use std::error::Error;
use std::time::Instant;
use std::{env, fs};

use ccsds_messages::{parse, read};

fn least_s<T>(rounds: u32, work: impl Fn() -> T) -> f64 {
    let round = |_| {
        let (start, _freed_afterwards) = (Instant::now(), work());
        start.elapsed().as_secs_f64()
    };
    (0..rounds).map(round).fold(f64::INFINITY, f64::min)
}

fn main() -> Result<(), Box<dyn Error>> {
    let [path, rounds] = &env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: read_speed FILE ROUNDS".into());
    };
    let (bytes, name, rounds) = (fs::read(path)?, Some(path.as_str()), rounds.parse()?);
    parse(&bytes, name)?;
    let parse_s = least_s(rounds, || parse(&bytes, name));
    println!("{parse_s} {}", least_s(rounds, || read(&bytes, name)));
    Ok(())
}
