//! An OEM as an interpolated trajectory.

use std::sync::Arc;

use ccsds_messages::oem::{self, Oem};
use nearpass_frames::{Earth, Instant, Span, TimeScale, Transform};
use nearpass_orbit::{Interpolation, Segment, SegmentBuilder, Trajectory, check_state};

use super::caution::{SECONDS_PER_DAY, perigee_altitude_m};
use super::context::{Axes, Context, instant, matrix_m, state_m, vector_m};
use super::description::earth_orientation;
use super::error::Entry;
use super::{Caution, Description, Model, Motion, SourceError};

/// The degree of a method that is named without one.
const DEFAULT_DEGREE: usize = 7;
const COARSE_ERROR_M: f64 = 1.0;
/// About a revolution in low orbit.
const LONG_CARRY_HOURS: f64 = 1.5;

#[derive(Clone, Debug)]
pub(super) struct Ephemeris {
    pub(super) trajectory: Trajectory,
    parts: Arc<[Part]>,
    /// When the message was made or, if that is later, when its rows begin.
    forecast_from: Instant,
}

/// A segment, and what the message said of it.
#[derive(Debug)]
struct Part {
    segment: Segment,
    frame: Box<str>,
    follows_earth: bool,
    stated: Option<Interpolation>,
}

pub(super) fn motion(oem: &Oem, earth: &Earth) -> Result<Motion, SourceError> {
    let mut time_scale = TimeScale::Utc;
    let mut parts = Vec::with_capacity(oem.segments.len());
    for (index, segment) in oem.segments.iter().enumerate() {
        let context = Context::new(index, &segment.metadata, earth)?;
        time_scale = context.time_scale;
        parts.push(Part::new(segment, &context)?);
    }
    let trajectory = Trajectory::from_segments(parts.iter().map(|part| part.segment.clone()))
        .map_err(|cause| SourceError::new(0, "START_TIME", cause))?;
    let epoch = trajectory.spans()[0].start;
    let created = oem.header.creation_date.and_then(|at| instant(at, TimeScale::Utc, earth).ok());
    let forecast_from = created.map_or(epoch, |created| created.max(epoch));
    let model = Model::Ephemeris(Ephemeris { trajectory, parts: parts.into(), forecast_from });
    Ok(Motion { epoch, time_scale, model })
}

impl Ephemeris {
    pub(super) fn describe(&self, at: Instant, earth: &Earth) -> Description {
        let part = self.part_at(at);
        Description {
            frame: part.frame.to_string(),
            propagation: part.interpolation(at),
            covariance: part.segment.covariance_span(at).map(|span| {
                if span.contains(at) {
                    "blended from the neighbouring covariances"
                } else {
                    "carried from the nearest covariance, with J2"
                }
            }),
            earth_orientation: part.follows_earth.then(|| earth_orientation(at, earth)),
            ..Description::default()
        }
    }

    pub(super) fn cautions(&self, at: Instant, earth: &Earth) -> Vec<Caution> {
        let part = self.part_at(at);
        let days = at.seconds_since(self.forecast_from) / SECONDS_PER_DAY;
        let forecast = (self.trajectory.state(at).ok())
            .and_then(|state| Caution::of_forecast(perigee_altitude_m(&state), days));
        let coarse = (part.segment.interpolation_error_m(at))
            .filter(|&error_m| error_m > COARSE_ERROR_M)
            .map(|error_m| Caution::CoarseEphemeris { error_m });
        let carried = (part.segment.covariance_span(at))
            .map(|span| at.seconds_since(span.stop).max(span.start.seconds_since(at)) / 3600.0)
            .filter(|&hours| hours > LONG_CARRY_HOURS)
            .map(|hours| Caution::CarriedCovariance { hours });
        let orientation = Caution::of_orientation(at, earth).filter(|_| part.follows_earth);
        [forecast, coarse, carried, orientation].into_iter().flatten().collect()
    }

    /// The segment that holds at an instant, or else the first.
    fn part_at(&self, at: Instant) -> &Part {
        let holds = |part: &&Part| part.segment.spans().any(|span| span.contains(at));
        self.parts.iter().rfind(holds).unwrap_or(&self.parts[0])
    }
}

impl Part {
    fn new(given: &oem::Segment, context: &Context) -> Result<Part, SourceError> {
        let mut builder = Segment::builder();
        let transforms = add_rows(&mut builder, &given.states, context)?;
        add_covariances(&mut builder, &given.covariances, &transforms, context)?;
        let stated = stated_interpolation(given);
        if let Some(interpolation) = stated {
            builder.interpolation(interpolation);
        }
        let (start, stop) = given.useable_span();
        let useable =
            Span::new(context.instant("START_TIME", start)?, context.instant("STOP_TIME", stop)?);
        let segment = builder.useable(useable).build();
        Ok(Part {
            segment: segment.map_err(|cause| context.error("START_TIME", cause))?,
            frame: context.frame_label(&given.metadata),
            follows_earth: context.follows_earth(),
            stated,
        })
    }

    fn interpolation(&self, at: Instant) -> String {
        match (self.segment.interpolation(at), self.stated) {
            (None, _) => "interpolated".into(),
            (Some(used), None) => format!("interpolated ({used}, chosen by default)"),
            (Some(used), Some(stated)) if used == stated => format!("interpolated ({used})"),
            (Some(used), Some(stated)) => format!("interpolated ({used}, in place of {stated})"),
        }
    }
}

/// The method is only a recommendation, so for one of another name the default serves.
fn stated_interpolation(segment: &oem::Segment) -> Option<Interpolation> {
    let degree = segment.interpolation_degree.map_or(DEFAULT_DEGREE, |degree| degree as usize);
    match segment.interpolation.as_deref()? {
        "HERMITE" => Some(Interpolation::Hermite(degree)),
        "LAGRANGE" => Some(Interpolation::Lagrange(degree)),
        "LINEAR" => Some(Interpolation::Lagrange(1)),
        _ => None,
    }
}

/// Gives the transform of each row, which a covariance at the same instant needs again.
fn add_rows(
    builder: &mut SegmentBuilder,
    rows: &[oem::StateVector],
    context: &Context,
) -> Result<Vec<(Instant, Transform)>, SourceError> {
    let add = |row: &oem::StateVector, builder: &mut SegmentBuilder| {
        let at = context.instant("EPOCH", row.epoch)?;
        let (given, to_gcrf) = (state_m(row.position_km, row.velocity_km_s), context.to_gcrf(at));
        let state = to_gcrf.state(&given);
        check_state(&state).map_err(|cause| context.error("X", cause))?;
        builder.row(at, state);
        // Some producers fill the columns of acceleration with zeros.
        if let Some(acceleration) = row.acceleration_km_s2.filter(|values| *values != [0.0; 3]) {
            builder.acceleration(to_gcrf.acceleration(&given, &vector_m(acceleration)));
        }
        Ok((at, to_gcrf))
    };
    let mut transforms = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let in_row = |error: SourceError| error.in_entry(Entry::Row(index));
        transforms.push(add(row, builder).map_err(in_row)?);
    }
    Ok(transforms)
}

fn add_covariances(
    builder: &mut SegmentBuilder,
    covariances: &[oem::CovarianceAt],
    transforms: &[(Instant, Transform)],
    context: &Context,
) -> Result<(), SourceError> {
    let mut latest = (None, Axes::Central(context.frame));
    for (index, oem::CovarianceAt { epoch, covariance }) in covariances.iter().enumerate() {
        let in_entry = |error: SourceError| error.in_entry(Entry::Covariance(index));
        let at = context.instant("EPOCH", *epoch).map_err(in_entry)?;
        let name = covariance.ref_frame.as_deref();
        if name != latest.0 {
            latest = (name, context.axes("COV_REF_FRAME", name).map_err(in_entry)?);
        }
        let Some(matrix) = matrix_m(covariance) else { continue };
        match (latest.1, transforms.get(index)) {
            (Axes::Local(axes), _) => builder.local_covariance(at, axes, matrix),
            (Axes::Central(frame), Some((row, to_gcrf)))
                if (frame, at) == (context.frame, *row) =>
            {
                builder.covariance(at, to_gcrf.covariance(&matrix))
            }
            (Axes::Central(frame), _) => {
                builder.covariance(at, context.frame_to_gcrf(frame, at).covariance(&matrix))
            }
        };
    }
    Ok(())
}
