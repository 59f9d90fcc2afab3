//! The true motion of a generated object.

use nalgebra::{Matrix6, Vector6};
use nearpass_frames::{Earth, Instant, LocalFrame, Span, State};
use nearpass_orbit::{Manoeuvre, OrbitError, Propagator, Trajectory};

pub(crate) const MASS_KG: f64 = 400.0;

/// A motion under gravity and burns, with a covariance that grows from the start of its span.
#[derive(Clone, Debug)]
pub(crate) struct Flight {
    pub(crate) span: Span,
    pub(crate) burns: Vec<Manoeuvre>,
    pub(crate) trajectory: Trajectory,
}

impl Flight {
    /// The flight that has this state at an instant, after any of the burns that come before it.
    /// `sigma_m` is the radial sigma at the start.
    pub(crate) fn through(
        (at, state): (Instant, State),
        span: Span,
        sigma_m: f64,
        burns: &[Manoeuvre],
        earth: &Earth,
    ) -> Result<Flight, OrbitError> {
        let from = |epoch, state| {
            burns
                .iter()
                .copied()
                .fold(Propagator::new(earth, epoch, state).mass_kg(MASS_KG), Propagator::manoeuvre)
        };
        // Integrated to the instant: an interpolated velocity would cost a metre on the way back.
        let (first, _) = from(at, state).transition(span.start)?;
        let covariance = first_covariance(&first, sigma_m);
        let trajectory = from(span.start, first).covariance(covariance).trajectory(span)?;
        Ok(Flight { span, burns: burns.to_vec(), trajectory })
    }
}

/// An in-track burn.
pub(crate) fn burn(ignition: Instant, delta_v_m_s: f64) -> Manoeuvre {
    Manoeuvre::new(ignition, [0.0, delta_v_m_s, 0.0], Some(LocalFrame::Rtn)).using(0.15)
}

/// As an orbit determination leaves it: the errors of position come with those of velocity that
/// keep the energy, which is known far better than either.
fn first_covariance(state: &State, sigma_m: f64) -> Matrix6<f64> {
    let rate = state.velocity_m_s.norm() / state.position_m.norm();
    let in_track = Vector6::new(0.0, 8.0, 0.0, -8.0 * rate, 0.0, 0.0);
    let radial = Vector6::new(1.0, 0.0, 0.0, 0.0, -rate, 0.0);
    let rest = Vector6::new(0.2, 1.0, 1.5, rate, 0.2 * rate, 1.5 * rate);
    let in_rtn = in_track * in_track.transpose()
        + radial * radial.transpose()
        + Matrix6::from_diagonal(&rest.component_mul(&rest));
    state.local_to_gcrf(LocalFrame::Rtn).covariance(&(in_rtn * sigma_m.powi(2)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Circle;

    /// The answers of the demo and of a pack are the states that their flights were put through.
    #[test]
    fn a_flight_passes_through_its_state_wherever_it_starts() {
        let earth = Earth::embedded();
        let at = earth.parse_utc("2026-03-14T21:00:00").unwrap();
        let state = Circle::new(520.0, 97.5, 200.0).state();
        for lead_s in [0.0, 76_000.0, 76_025.0, 76_050.0, 79_000.0] {
            let span = Span::new(at.plus_seconds(-lead_s), at.plus_seconds(600.0));
            let flight = Flight::through((at, state), span, 8.0, &[], &earth).unwrap();
            let error_m =
                (flight.trajectory.state(at).unwrap().position_m - state.position_m).norm();
            assert!(error_m < 0.05, "{error_m} m after {lead_s} s");
        }
    }
}
