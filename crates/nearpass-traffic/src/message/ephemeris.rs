//! A flight as an OEM.

use ccsds_messages::oem::{CovarianceAt, Oem, Segment, StateVector};
use nearpass_frames::Span;

use super::Author;
use crate::TrafficError;
use crate::flight::Flight;

impl Author<'_> {
    /// The whole flight, with a new segment at each burn.
    pub(crate) fn oem(&self, flight: &Flight) -> Result<Oem, TrafficError> {
        self.oem_of(flight, flight.trajectory.spans())
    }

    /// A segment for each of these spans, none of which may hold a burn.
    pub(crate) fn oem_of(&self, flight: &Flight, spans: &[Span]) -> Result<Oem, TrafficError> {
        let segments: Result<_, _> = spans.iter().map(|&span| self.segment(flight, span)).collect();
        Ok(Oem::new(self.header(), segments?))
    }

    /// The whole flight, of which only a part is declared fit for use.
    pub(crate) fn oem_useable(&self, flight: &Flight, useable: Span) -> Result<Oem, TrafficError> {
        let mut segment = self.segment(flight, flight.span)?;
        segment.useable_start_time = Some(self.epoch(useable.start));
        segment.useable_stop_time = Some(self.epoch(useable.stop));
        Ok(Oem::new(self.header(), vec![segment]))
    }

    fn segment(&self, flight: &Flight, span: Span) -> Result<Segment, TrafficError> {
        let trajectory = &flight.trajectory;
        let piece = trajectory.piece_at(span.start).unwrap_or_default();
        let steps = (span.seconds() / self.style.step_s).round().max(1.0) as usize;
        let (mut states, mut covariances) = (Vec::new(), Vec::new());
        for row in 0..=steps {
            let regular = span.start.plus_seconds(row as f64 * self.style.step_s);
            let at = if row < steps { regular } else { span.stop };
            let (epoch, state) = (self.epoch(at), trajectory.state_in(piece, at)?);
            let [position_km, velocity_km_s] = self.state_km(at, &state)?;
            states.push(StateVector::new(epoch, position_km, velocity_km_s));
            if row % self.style.rows_per_covariance == 0 || row == steps {
                let covariance =
                    self.covariance(at, &state, trajectory.covariance_in(piece, at)?)?;
                covariances.extend(covariance.map(|covariance| CovarianceAt { epoch, covariance }));
            }
        }
        let mut segment = Segment::new(self.metadata(), states);
        segment.interpolation = self.style.interpolation.map(|(method, _)| method.into());
        segment.interpolation_degree = self.style.interpolation.map(|(_, degree)| degree);
        segment.covariances = covariances;
        Ok(segment)
    }
}
