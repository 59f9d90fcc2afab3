//! Prints the least time, in seconds, that reading a file from memory takes: `read_speed FILE ROUNDS`.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let [path, rounds] = &env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: read_speed FILE ROUNDS".into());
    };
    let bytes = fs::read(path)?;
    let mut least = Duration::MAX;
    for _ in 0..rounds.parse::<u32>()? {
        let start = Instant::now();
        let reading = ccsds_messages::read(&bytes, Some(path));
        least = least.min(start.elapsed());
        reading.into_result()?;
    }
    println!("{}", least.as_secs_f64());
    Ok(())
}
