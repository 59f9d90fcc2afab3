//! An ephemeris from any orbit.

use ccsds_messages::oem::{CovarianceAt, Segment, StateVector};
use ccsds_messages::syntax::odm::{Covariance, Metadata};
use ccsds_messages::{Message, Oem};
use nearpass_frames::{Earth, Frame, Instant, Span, TimeScale};
use nearpass_orbit::{DEFAULT_GRAVITY_DEGREE, OrbitError, Trajectory};
use nearpass_pipeline::Period;
use nearpass_pipeline::source::{Motion, SourceError, epoch};

use super::ConvertError;
use crate::motion::{header, metadata, motion};

/// So many rows, each with a covariance, are about the largest text that can be read again.
const MOST_ROWS: f64 = 1.5e6;
const SHORTEST_STEP_S: f64 = 1e-3;
const DEGREE: usize = 7;

/// The span and the step of an ephemeris to be made.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    pub(super) period: Period,
    pub(super) step_s: f64,
}

pub(super) struct Sampled {
    /// In GCRF, and the time system of its source.
    pub(super) oem: Oem,
    /// The frame that it should have, unless another is asked for.
    pub(super) frame: String,
    pub(super) cautions: Vec<String>,
}

impl Sampling {
    /// The ephemeris of one message among `count`, with a segment for each smooth piece.
    pub(super) fn ephemeris(
        &self,
        message: &Message,
        count: usize,
        earth: &Earth,
    ) -> Result<Sampled, ConvertError> {
        let (Some(motion), Some(header), Some(&metadata)) =
            (motion(message, earth), header(message), metadata(message).first())
        else {
            return Err(ConvertError::request("a CDM holds no orbit to make an ephemeris of"));
        };
        let motion = motion?;
        let span = self.span(&motion, count)?;
        let failed = |cause: OrbitError| SourceError::new(0, "EPOCH", cause);
        let trajectory = motion.trajectory(span, DEFAULT_GRAVITY_DEGREE, earth).map_err(failed)?;
        let sampler = Sampler {
            trajectory: &trajectory,
            earth,
            span,
            step_s: self.step_s,
            metadata: metadata_in_gcrf(message, metadata),
            scale: metadata.time_system.parse().unwrap_or(TimeScale::Utc),
            has_exact_velocities: matches!(message, Message::Opm(_)),
        };
        let (covered, mut segments) = sampler.segments().map_err(failed)?;
        let description = motion.describe(DEFAULT_GRAVITY_DEGREE, covered.stop, earth);
        let kind = message.kind().name().to_uppercase();
        segments[0].comments = data_comments(message);
        segments[0]
            .comments
            .push(format!("Made from an {kind} by nearpass: {}", description.propagation));
        let mut cautions: Vec<_> = description.cautions.iter().map(ToString::to_string).collect();
        if covered != span {
            let [start, stop] = [covered.start, covered.stop].map(|at| earth.format_utc(at, 0));
            cautions.push(format!(
                "the orbit of {} covers only {start} to {stop}",
                metadata.object_name
            ));
        }
        let mut header = header.clone();
        header.message_id = None;
        // TEME is not a frame for an ephemeris (ODM 4.2.4.9).
        let is_teme = metadata.ref_frame.parse() == Ok(Frame::Teme);
        let frame = if is_teme { Frame::Eme2000.name() } else { &metadata.ref_frame };
        Ok(Sampled { oem: Oem::new(header, segments), frame: frame.into(), cautions })
    }

    fn span(&self, motion: &Motion, count: usize) -> Result<Span, ConvertError> {
        let mut period = self.period;
        period.start.get_or_insert(motion.epoch());
        period.stop =
            period.stop.or(motion.span().filter(|_| period.days.is_none()).map(|own| own.stop));
        let span = period.resolve(&[]).map_err(ConvertError::request)?;
        let rows = count as f64 * span.seconds() / self.step_s;
        if !(SHORTEST_STEP_S..f64::INFINITY).contains(&self.step_s) {
            return Err(ConvertError::request("the step must be a millisecond or more"));
        }
        if rows > MOST_ROWS {
            return Err(ConvertError::Request(format!(
                "that makes {rows:.0} rows, and the limit is {MOST_ROWS}: take a longer step, a \
                 shorter span or fewer objects"
            )));
        }
        Ok(span)
    }
}

/// An OEM has no keyword for the catalogue number, so that stands in for a missing designator.
fn metadata_in_gcrf(message: &Message, given: &Metadata) -> Metadata {
    let mut metadata = given.clone();
    (metadata.ref_frame, metadata.ref_frame_epoch) = (Frame::Gcrf.name().into(), None);
    if let Message::Omm(omm) = message
        && let Some(number) = omm.catalog_number()
    {
        metadata.comments.push(format!("NORAD_CAT_ID = {number}"));
        if ["", "UNKNOWN"].contains(&metadata.object_id.as_str()) {
            metadata.object_id = number.to_string();
        }
    }
    metadata
}

fn data_comments(message: &Message) -> Vec<String> {
    let blocks: Vec<&Vec<String>> = match message {
        Message::Oem(oem) => oem.segments.iter().map(|segment| &segment.comments).collect(),
        Message::Omm(omm) => vec![&omm.elements.comments],
        Message::Opm(opm) => [&opm.state.comments]
            .into_iter()
            .chain(opm.maneuvers.iter().map(|burn| &burn.comments))
            .collect(),
        _ => Vec::new(),
    };
    blocks.into_iter().flatten().cloned().collect()
}

struct Sampler<'a> {
    trajectory: &'a Trajectory,
    earth: &'a Earth,
    span: Span,
    step_s: f64,
    metadata: Metadata,
    scale: TimeScale,
    /// Whether they are the rates of the positions, as those of SGP4 are not quite.
    has_exact_velocities: bool,
}

impl Sampler<'_> {
    /// One or more segments, and what they cover of the span.
    fn segments(&self) -> Result<(Span, Vec<Segment>), OrbitError> {
        let pieces: Vec<(usize, Span)> = (self.trajectory.spans().iter().enumerate())
            .filter_map(|(piece, whole)| Some((piece, whole.intersection(self.span)?)))
            .filter(|(_, part)| part.start < part.stop)
            .collect();
        let covered = pieces.iter().map(|(_, part)| *part).reduce(Span::hull);
        let covered = covered.ok_or(OrbitError::NotCovered(self.span.start))?;
        let segments = pieces.into_iter().map(|(piece, part)| self.segment(piece, part));
        Ok((covered, segments.collect::<Result<_, _>>()?))
    }

    fn segment(&self, piece: usize, part: Span) -> Result<Segment, OrbitError> {
        let (mut states, mut covariances) = (Vec::new(), Vec::new());
        for at in self.instants(part) {
            let (epoch, state) =
                (epoch(at, self.scale, self.earth), self.trajectory.state_in(piece, at)?);
            let [position_km, velocity_km_s] =
                [state.position_m, state.velocity_m_s].map(|m| (m / 1e3).into());
            states.push(StateVector::new(epoch, position_km, velocity_km_s));
            covariances.extend(self.trajectory.covariance_in(piece, at)?.map(|matrix| {
                CovarianceAt {
                    epoch,
                    covariance: Covariance::from_matrix_km((matrix / 1e6).into(), None),
                }
            }));
        }
        let (method, degree) = match states.len() {
            rows if rows > DEGREE && !self.has_exact_velocities => ("LAGRANGE", DEGREE),
            rows => ("HERMITE", DEGREE.min(2 * rows - 1)),
        };
        let mut segment = Segment::new(self.metadata.clone(), states);
        (segment.interpolation, segment.interpolation_degree) =
            (Some(method.into()), Some(degree as u32));
        segment.covariances = covariances;
        Ok(segment)
    }

    /// The two ends of a piece, and between them the steps from the start of the whole span, but
    /// for one so near an end that it would upset the interpolation.
    fn instants(&self, part: Span) -> impl Iterator<Item = Instant> {
        const MARGIN_STEPS: f64 = 0.01;
        let steps = |at: Instant| at.seconds_since(self.span.start) / self.step_s;
        let inner = (steps(part.start) + MARGIN_STEPS).ceil() as i64
            ..=(steps(part.stop) - MARGIN_STEPS).floor() as i64;
        let inner = inner.map(|step| self.span.start.plus_seconds(step as f64 * self.step_s));
        [part.start].into_iter().chain(inner).chain([part.stop])
    }
}
