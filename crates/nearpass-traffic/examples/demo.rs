//! Writes the demo's traffic into the current folder: `cargo run --example demo -- 2026-03-14`.

use std::error::Error;
use std::{env, fs};

use nearpass_frames::Earth;

fn main() -> Result<(), Box<dyn Error>> {
    let earth = Earth::embedded();
    let start = env::args().nth(1).ok_or("give the start, such as 2026-03-14T00:00")?;
    let demo = nearpass_traffic::demo(earth.parse_utc(&start)?, &earth)?;
    for file in demo.messages.iter().chain(&demo.updates) {
        fs::write(&file.name, &file.content)?;
    }
    Ok(fs::write("objects.csv", demo.objects_csv)?)
}
