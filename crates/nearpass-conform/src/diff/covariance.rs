//! The covariances of two orbit messages, epoch by epoch.

use ccsds_messages::syntax::odm::{Covariance, Metadata};
use ccsds_messages::{Epoch, Message};
use nalgebra::Matrix6;
use nearpass_frames::{Earth, Instant, LocalFrame};
use nearpass_pipeline::source::{Axes, Context};

use super::Comparison;
use super::separation::merged;
use super::tolerance::{DIGITS, Tolerance};
use super::track::Track;
use crate::rows::Clock;
use crate::terms::{CDM_AXES, ODM_AXES, term_name};
use crate::words::count;

/// By what share of the product of its sigmas a term may differ after a change of axes.
const TURNED_SHARE: f64 = 1e-6;

/// A covariance and the part of its message that it stands in.
struct Entry<'a> {
    epoch: Epoch,
    at: Instant,
    covariance: &'a Covariance,
    metadata: &'a Metadata,
}

/// The term in which two covariances differ most.
struct Mismatch {
    /// In units of the tolerance.
    excess: f64,
    field: String,
    values: [String; 2],
}

/// Reports the one term that differs most, and the covariances that only one message has.
pub(super) fn compare(
    messages: &[Message; 2],
    tracks: &[Track; 2],
    tolerance: &Tolerance,
    found: &mut Comparison,
) {
    let lists = messages.each_ref().map(|message| entries(message, tracks[0].earth).into_iter());
    let (mut alone, mut mismatches) = ([0, 0], Vec::new());
    for pair in merged(lists, |entry| entry.at, tolerance.time_s) {
        match pair {
            [Some(a), Some(b)] => {
                mismatches.extend(mismatch([&a, &b], &tracks[0]).map(|term| (a.epoch, term)))
            }
            [a, _] => alone[usize::from(a.is_none())] += 1,
        }
    }
    let number = count(mismatches.len(), "epoch");
    if let Some((epoch, term)) =
        mismatches.into_iter().max_by(|one, other| one.1.excess.total_cmp(&other.1.excess))
    {
        found.differ(
            &format!("covariance at {number}, most at {epoch}"),
            &term.field,
            term.values.map(Some),
        );
    }
    if alone != [0, 0] {
        found.differ(
            "",
            "covariance",
            alone.map(|epochs| {
                Some(format!("alone at {}", count(epochs, "epoch"))).filter(|_| epochs > 0)
            }),
        );
    }
}

fn entries<'a>(message: &'a Message, earth: &Earth) -> Vec<Entry<'a>> {
    let entry = |metadata, first, epoch, covariance| Entry {
        epoch,
        at: Clock::new(metadata, first, earth).instant(epoch),
        covariance,
        metadata,
    };
    let single = |metadata, epoch, covariance: Option<&'a Covariance>| {
        covariance
            .map(|covariance| entry(metadata, Some(epoch), epoch, covariance))
            .into_iter()
            .collect()
    };
    let mut entries: Vec<_> = match message {
        Message::Oem(oem) => (oem.segments.iter())
            .flat_map(|segment| {
                let first = segment.states.first().map(|row| row.epoch);
                (segment.covariances.iter()).map(move |given| {
                    entry(&segment.metadata, first, given.epoch, &given.covariance)
                })
            })
            .collect(),
        Message::Opm(opm) => single(&opm.metadata, opm.state.epoch, opm.covariance.as_ref()),
        Message::Omm(omm) => single(&omm.metadata, omm.elements.epoch, omm.covariance.as_deref()),
        _ => Vec::new(),
    };
    entries.sort_by_key(|entry| entry.at);
    entries
}

fn mismatch(pair @ [a, b]: [&Entry; 2], track: &Track) -> Option<Mismatch> {
    let is_local = |entry: &Entry| LocalFrame::from_name(entry.frame());
    let has_same_axes = (is_local(a).is_some() && is_local(a) == is_local(b))
        || (a.frame(), a.metadata.ref_frame_epoch) == (b.frame(), b.metadata.ref_frame_epoch);
    let turned = (!has_same_axes).then(|| Some([a.in_rtn_m(track)?, b.in_rtn_m(track)?])).flatten();
    match turned {
        Some(matrices) => largest(matrices, TURNED_SHARE, &CDM_AXES),
        None if has_same_axes || a.frame() == b.frame() => {
            largest(pair.map(|entry| entry.covariance.matrix_km().into()), DIGITS, &ODM_AXES)
        }
        None => Some(Mismatch {
            excess: f64::INFINITY,
            field: "COV_REF_FRAME".into(),
            values: pair.map(|entry| entry.frame().into()),
        }),
    }
}

fn largest(pair @ [a, b]: [Matrix6<f64>; 2], share: f64, axes: &[&str]) -> Option<Mismatch> {
    // A turn leaks the rounding of the largest sigma into the smallest, and into the velocity.
    let sigmas = a.diagonal().abs().map(f64::sqrt);
    let leak = if share > DIGITS { 1e-3 * sigmas.max() } else { 0.0 };
    let scale = |axis: usize| sigmas[axis] + if axis < 3 { leak } else { 1e-3 * leak };
    let terms = (0..6).flat_map(|row| (0..=row).map(move |column| (row, column)));
    let excess = |term @ (row, column): (usize, usize)| {
        let tolerance = share * (scale(row) * scale(column)).max(a[term].abs());
        (a[term] - b[term]).abs() / tolerance.max(f64::MIN_POSITIVE)
    };
    let term = terms.max_by(|&one, &other| excess(one).total_cmp(&excess(other)))?;
    (excess(term) > 1.0).then(|| Mismatch {
        excess: excess(term),
        field: term_name(axes, term.0, term.1),
        values: pair.map(|matrix| format!("{:e}", matrix[term])),
    })
}

impl Entry<'_> {
    fn frame(&self) -> &str {
        self.covariance.ref_frame.as_deref().unwrap_or(&self.metadata.ref_frame)
    }

    /// On the object's own axes, as a CDM would give it. Without a state there, in GCRF.
    fn in_rtn_m(&self, track: &Track) -> Option<Matrix6<f64>> {
        let context = Context::new(0, self.metadata, track.earth).ok()?;
        let state = track
            .trajectory()
            .and_then(|path| path.state(self.at).ok())
            .or_else(|| track.carried(self.at));
        let to_gcrf =
            match context.axes("COV_REF_FRAME", self.covariance.ref_frame.as_deref()).ok()? {
                Axes::Local(axes) => state?.local_to_gcrf(axes),
                Axes::Central(frame) => context.frame_to_gcrf(frame, self.at),
            };
        let to_rtn = state
            .map_or(to_gcrf, |state| to_gcrf.then(&state.local_to_gcrf(LocalFrame::Rtn).inverse()));
        Some(to_rtn.covariance(&(Matrix6::from(self.covariance.matrix_km()) * 1e6)))
    }
}
