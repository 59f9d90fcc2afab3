//! The result of comparing two inputs, A and B.

use schemars::JsonSchema;
use serde::Serialize;

/// What differs in meaning between two inputs, A and B.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether no value differs, and all states agree within their tolerance.
    pub same: bool,
    /// The values that differ.
    pub differences: Vec<Difference>,
    /// How far the states of each object lie apart, whether or not that counts.
    pub separations: Vec<Separation>,
    /// What is likely to have made the differences.
    pub causes: Vec<Cause>,
    /// What differs without changing the meaning.
    pub notes: Vec<String>,
}

/// One value that differs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Difference {
    /// The message, segment, object or manoeuvre that has it; empty where there is only one.
    pub part: String,
    /// Its keyword, or in lower case something that has none.
    pub field: String,
    /// The value in A, with its unit, if A has one.
    pub a: Option<String>,
    /// The value in B, with its unit, if B has one.
    pub b: Option<String>,
}

/// B less A, on the radial, in-track and cross-track axes of A.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Separation {
    /// The message or object; empty where there is only one.
    pub part: String,
    /// At how many epochs the states were compared.
    pub epochs: usize,
    /// At how many of them they differ by more than the tolerance.
    pub beyond_tolerance: usize,
    /// The greatest distance.
    pub distance_m: f64,
    /// Its epoch, as written in the message that has a state there.
    pub epoch: String,
    /// The radial difference of the greatest size, with its sign.
    pub radial_m: f64,
    /// Likewise in-track.
    pub in_track_m: f64,
    /// Likewise cross-track.
    pub cross_track_m: f64,
    /// The root mean squares: radial, in-track, cross-track.
    pub rms_m: [f64; 3],
    /// The greatest difference of velocity.
    pub velocity_m_s: f64,
}

/// A likely cause of differences.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Cause {
    /// What sort of cause it is.
    pub kind: CauseKind,
    /// The evidence for it.
    pub message: String,
}

/// What sort of cause it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CauseKind {
    /// The times are one second apart.
    LeapSecond,
    /// The times are apart by the offset between two time scales.
    TimeScale,
    /// The times are apart by some other constant.
    TimeOffset,
    /// One is not in the frame that it names.
    Frame,
    /// One has metres for kilometres.
    Units,
    /// Object 1 of one is object 2 of the other.
    SwappedObjects,
    /// They are about other objects, or another approach.
    OtherEvent,
    /// The hard-body radii differ.
    Radius,
    /// The probabilities were computed in different ways.
    Method,
    /// The covariances differ in size.
    Covariance,
    /// No mistake explains the states: they come from different orbit solutions.
    Orbit,
}

impl Separation {
    pub(super) fn is_within(&self) -> bool {
        self.beyond_tolerance == 0
    }
}

impl Cause {
    pub(super) fn new(kind: CauseKind, message: impl Into<String>) -> Cause {
        Cause { kind, message: message.into() }
    }
}

impl Comparison {
    pub(super) fn differ(&mut self, part: &str, field: &str, [a, b]: [Option<String>; 2]) {
        self.differences.push(Difference { part: part.into(), field: field.into(), a, b });
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        add_once(&mut self.notes, note.into());
    }

    /// Takes in the comparison of one pair of messages, under their name if they are among others.
    pub(super) fn absorb(&mut self, mut pair: Comparison, name: Option<&String>) {
        if let Some(name) = name {
            pair.separations.retain(|separation| !separation.is_within());
            let parts = (pair.differences.iter_mut().map(|difference| &mut difference.part))
                .chain(pair.separations.iter_mut().map(|separation| &mut separation.part));
            parts.for_each(|part| *part = format!("{name} {part}").trim_end().into());
        }
        self.differences.append(&mut pair.differences);
        self.separations.append(&mut pair.separations);
        pair.causes.into_iter().for_each(|cause| add_once(&mut self.causes, cause));
        pair.notes.into_iter().for_each(|note| self.note(note));
    }
}

/// A catalogue could otherwise have a remark for each of its objects.
fn add_once<T: PartialEq>(remarks: &mut Vec<T>, remark: T) {
    const MOST: usize = 20;
    if remarks.len() < MOST && !remarks.contains(&remark) {
        remarks.push(remark);
    }
}
