//! Burns, and the mass that they use.

use nalgebra::Vector3;
use nearpass_frames::{Instant, LocalFrame, Span, State};

/// A burn shorter than this counts as an impulse.
const SHORTEST_BURN_S: f64 = 0.01;

/// A change of velocity: at once, or by a constant thrust.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Manoeuvre {
    /// When it begins.
    pub ignition: Instant,
    /// Zero for an impulse.
    pub duration_s: f64,
    /// The whole change of velocity.
    pub delta_v_m_s: Vector3<f64>,
    /// The axes of that change, which the thrust follows along the orbit; `None` for GCRF.
    pub axes: Option<LocalFrame>,
    /// The mass used, at a constant rate.
    pub propellant_kg: f64,
}

impl Manoeuvre {
    /// An impulse on the object's own axes, or else in GCRF.
    pub fn new(
        ignition: Instant,
        delta_v_m_s: impl Into<Vector3<f64>>,
        axes: Option<LocalFrame>,
    ) -> Self {
        Manoeuvre {
            ignition,
            duration_s: 0.0,
            delta_v_m_s: delta_v_m_s.into(),
            axes,
            propellant_kg: 0.0,
        }
    }

    /// The same change of velocity, spread over a time.
    #[must_use]
    pub fn lasting(self, duration_s: f64) -> Self {
        Manoeuvre { duration_s, ..self }
    }

    /// The same burn, using this much mass.
    #[must_use]
    pub fn using(self, propellant_kg: f64) -> Self {
        Manoeuvre { propellant_kg, ..self }
    }

    /// From ignition to cut-off.
    pub fn span(&self) -> Span {
        let duration_s = if self.is_impulse() { 0.0 } else { self.duration_s };
        Span::new(self.ignition, self.ignition.plus_seconds(duration_s))
    }

    pub(super) fn is_impulse(&self) -> bool {
        self.duration_s < SHORTEST_BURN_S
    }

    pub(super) fn is_valid(&self) -> bool {
        let sizes = [self.duration_s, self.propellant_kg, self.delta_v_m_s.norm()];
        sizes.iter().all(|size| (0.0..f64::INFINITY).contains(size))
    }

    /// The change of velocity in GCRF, for an object in this state.
    pub(super) fn delta_v_at(&self, state: &State) -> Vector3<f64> {
        self.axes.map_or(self.delta_v_m_s, |axes| state.axes(axes) * self.delta_v_m_s)
    }

    /// The mass used before an instant.
    pub(super) fn used_kg(&self, at: Instant) -> f64 {
        let elapsed_s = at.seconds_since(self.ignition);
        self.propellant_kg
            * (elapsed_s / self.span().seconds().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }

    /// The part of the change of velocity gained each second, at an instant when the object has
    /// this mass. It grows as the mass falls, as the rocket equation has it.
    pub(super) fn part_per_s(&self, at: Instant, mass_kg: Option<f64>) -> f64 {
        let growth = mass_kg.filter(|_| self.propellant_kg > 0.0).map_or(1.0, |mass_kg| {
            let final_kg = mass_kg + self.used_kg(at) - self.propellant_kg;
            self.propellant_kg / mass_kg / (self.propellant_kg / final_kg).ln_1p()
        });
        growth / self.span().seconds()
    }
}
