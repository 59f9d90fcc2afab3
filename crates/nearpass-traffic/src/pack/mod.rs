//! A set of orbit messages whose conjunctions are known, for a partner to screen.

mod answers;
mod cases;
mod pair;
mod probability;

use nearpass_frames::Earth;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub(crate) use self::answers::Answer;
pub use self::answers::Answers;
use self::cases::CASES;
use self::pair::Pair;
use crate::{File, TrafficError};

/// The radius of the sphere to screen in, as `instructions.txt` states it.
const VOLUME_M: f64 = 5_000.0;
/// The combined hard-body radius, likewise.
pub(crate) const HBR_M: f64 = 20.0;

/// Orbit messages that exercise each frame, time scale, encoding and hard geometry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pack {
    /// Two messages for each case.
    pub messages: Vec<File>,
    /// What the partner is asked to do.
    pub instructions: &'static str,
    /// The conjunctions, to be kept from the partner.
    pub answers: Answers,
}

/// The pack of a seed, which draws the orbits, the times and the misses.
///
/// It is set around the leap second that ended 2016, when the Earth's orientation is known for
/// good, so that it never ages.
///
/// # Errors
/// If `earth` lacks that leap second.
pub fn pack(seed: u64, earth: &Earth) -> Result<Pack, TrafficError> {
    let leap_second = earth.parse_utc("2016-12-31T23:59:60")?;
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (mut messages, mut answers) = (Vec::new(), Vec::new());
    for (index, case) in CASES.iter().enumerate() {
        let pair = Pair::new(index, case, leap_second, &mut random, earth)?;
        messages.extend(pair.files()?);
        answers.push(pair.answer()?);
    }
    Ok(Pack { messages, instructions: include_str!("instructions.txt"), answers: Answers(answers) })
}
