//! Two orbit messages, of one kind or of two.

use ccsds_messages::syntax::odm::Metadata;
use ccsds_messages::{Message, WriteError};
use nearpass_frames::{Earth, Frame};
use nearpass_pipeline::source::Context;

use super::fields::{self, Field, Fields};
use super::tolerance::Tolerance;
use super::track::Track;
use super::{Cause, CauseKind, Comparison, Diff, cause, covariance, separation};
use crate::convert::{Target, change_frame, change_time_system};
use crate::motion::metadata;
use crate::terms::is_term;

pub(super) fn compare(diff: &Diff, mut pair: [Message; 2]) -> Result<Comparison, WriteError> {
    let (mut found, earth) = (Comparison::default(), &diff.earth);
    let is_placed = pair.iter().flat_map(metadata).all(|part| Context::new(0, part, earth).is_ok());
    let is_one_kind = pair[0].kind() == pair[1].kind();
    let [a, b] = pair.each_ref().map(Labels::of);
    let tolerance = Tolerance {
        is_converted: a != b || !is_one_kind,
        time_s: Tolerance::time_s([&a.time_system, &b.time_system]),
        granted_m: diff.tolerance_m,
    };
    let tracks = Track::of_orbits(&pair, is_placed, earth);
    let agree = separation::compare("", &tracks, &tolerance, &mut found);
    if !agree && !matches!(pair, [Message::Omm(_), Message::Omm(_)]) {
        found.causes.extend(cause::of_states(&[&tracks]).or_else(|| unexplained(&found)));
    }
    if !is_one_kind {
        compare_kinds(&pair, is_placed, &mut found);
        return Ok(found);
    }
    let mut of_covariances = Comparison::default();
    covariance::compare(&pair, &tracks, &tolerance, &mut of_covariances);
    if is_placed && a != b {
        found.note(format!("A is in {a}, and B in {b}"));
    }
    align(&mut pair, [a, b], earth);
    let of_states = std::mem::take(&mut found.differences);
    compare_fields(&pair, is_placed, &tolerance, &mut found)?;
    found.differences.extend(of_states.into_iter().chain(of_covariances.differences));
    Ok(found)
}

/// Without a mistake to blame, states that lie apart throughout are those of another solution.
fn unexplained(found: &Comparison) -> Option<Cause> {
    let separation = found.separations.first()?;
    let message = match (separation.beyond_tolerance, separation.epochs) {
        (beyond, epochs) if 10 * beyond < epochs => format!("a few rows were changed, the most at {}", separation.epoch),
        _ => "another orbit solution, or a manoeuvre: no frame, time scale or unit explains the states".into(),
    };
    Some(Cause::new(CauseKind::Orbit, message))
}

/// Messages of two kinds have only their states in common.
fn compare_kinds(pair: &[Message; 2], is_placed: bool, found: &mut Comparison) {
    let kinds = pair.each_ref().map(|message| message.kind().name().to_uppercase());
    if found.separations.is_empty() || !is_placed {
        found.differ("", "kind", kinds.map(Some));
    } else {
        found.note(format!(
            "A is an {} and B an {}, so only their states are compared",
            kinds[0], kinds[1]
        ));
    }
}

/// The frames and the time system that a message names.
#[derive(PartialEq)]
struct Labels {
    frames: Vec<String>,
    time_system: String,
}

impl Labels {
    fn of(message: &Message) -> Labels {
        let label = |part: &Metadata| match part.ref_frame_epoch {
            Some(epoch) => format!("{} of {epoch}", part.ref_frame),
            None => part.ref_frame.clone(),
        };
        let mut frames: Vec<_> = metadata(message).into_iter().map(label).collect();
        if let Message::Opm(opm) = message {
            let central =
                opm.maneuvers.iter().filter(|burn| burn.ref_frame.parse::<Frame>().is_ok());
            frames.extend(central.map(|burn| burn.ref_frame.clone()));
        }
        frames.dedup();
        let time_system = metadata(message).first().map(|part| part.time_system.clone());
        Labels { frames, time_system: time_system.unwrap_or_default() }
    }
}

impl std::fmt::Display for Labels {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{} and {}",
            self.frames[..self.frames.len().min(3)].join(", "),
            self.time_system
        )
    }
}

/// Brings the epochs, and an OPM's elements and burns, to common terms. What cannot be converted
/// stays, and its names then differ as text.
fn align(pair: &mut [Message; 2], [a, b]: [Labels; 2], earth: &Earth) {
    let mut convert = |change: &dyn Fn(&mut Message) -> bool| {
        let mut changed = pair.clone();
        if changed.iter_mut().all(change) {
            *pair = changed;
        }
    };
    if a.frames != b.frames {
        let target = Target::forced(Frame::Eme2000);
        convert(&|message| {
            matches!(message, Message::Opm(_)) && change_frame(message, &target, earth).is_ok()
        });
    }
    if a.time_system != b.time_system {
        convert(&|message| change_time_system(message, &a.time_system, earth).is_ok());
    }
}

fn compare_fields(
    pair: &[Message; 2],
    is_placed: bool,
    tolerance: &Tolerance,
    found: &mut Comparison,
) -> Result<(), WriteError> {
    let segments = pair.each_ref().map(|message| metadata(message).len());
    if segments[0] != segments[1] {
        found.differ("", "segments", segments.map(|count| Some(count.to_string())));
    }
    // The states and the covariances answer for their frames; mean elements do not.
    let has_states = is_placed && !matches!(pair[0], Message::Omm(_));
    let counts = |Field { part, keyword, .. }: &Field| {
        let is_elsewhere = is_term(keyword)
            || keyword == "COV_REF_FRAME"
            || (has_states && keyword.starts_with("REF_FRAME"));
        let has_partner = segments[0] == segments[1]
            || part.is_empty()
            || (part == "segment 1" && !keyword.ends_with("_TIME"));
        has_partner && !is_elsewhere
    };
    let mut both = [Fields::of(&pair[0])?, Fields::of(&pair[1])?];
    both.iter_mut().for_each(|fields| fields.list.retain(counts));
    fields::compare(&both, tolerance, found);
    Ok(())
}
