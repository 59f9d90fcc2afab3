//! Numerical propagation of a state and its covariance.

mod atmosphere;
mod dynamics;
mod geopotential;
mod manoeuvre;
mod node;
mod runge_kutta;
mod sunlight;
mod sweep;
mod table;

use nalgebra::{Matrix6, Vector3};
use nearpass_frames::{Earth, Instant, Span, State};

pub use self::geopotential::MAX_GRAVITY_DEGREE;
pub use self::manoeuvre::Manoeuvre;
use self::node::{Direction, Node, joined};
use self::sweep::Sweep;
use crate::transition::carried;
use crate::{Interpolation, OrbitError, Segment, Trajectory, check_state};

/// The degree and order of the gravity field, unless another is chosen.
pub const DEFAULT_GRAVITY_DEGREE: u32 = 36;
/// Below this height an object has re-entered.
const REENTRY_ALTITUDE_M: f64 = 100e3;
const LONGEST_REACH_DAYS: f64 = 366.0;
const MOST_MANOEUVRES: usize = 2_000;
/// Far above the lightest foil. More would make the equations too stiff to integrate.
const MOST_AREA_M2_KG: f64 = 1_000.0;

/// A state at an epoch, and the forces that carry it forward and backward: EGM2008, the Sun and
/// the Moon, and if asked for drag, radiation pressure and manoeuvres.
///
/// ```
/// use nearpass_frames::{Earth, LocalFrame, Span, State};
/// use nearpass_orbit::{Manoeuvre, Propagator};
///
/// let earth = Earth::embedded();
/// let epoch = earth.parse_utc("2026-03-14T00:00:00")?;
/// let burn = Manoeuvre::new(epoch.plus_seconds(600.0), [0.0, 0.1, 0.0], Some(LocalFrame::Rtn));
/// let trajectory = Propagator::new(&earth, epoch, State::new([7e6, 0.0, 0.0], [0.0, 0.0, 7546.0]))
///     .mass_kg(250.0)
///     .drag(3.0, 2.2)
///     .manoeuvre(burn)
///     .trajectory(Span::new(epoch, epoch.plus_seconds(7200.0)))?;
/// assert_eq!(trajectory.spans().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Propagator {
    earth: Earth,
    epoch: Instant,
    state: State,
    covariance: Option<Matrix6<f64>>,
    degree: u32,
    sun_and_moon: bool,
    mass_kg: Option<f64>,
    /// Each area is multiplied by its coefficient.
    drag_area_m2: f64,
    radiation_area_m2: f64,
    manoeuvres: Vec<Manoeuvre>,
}

impl Propagator {
    /// Gravity alone, from a state in GCRF.
    pub fn new(earth: &Earth, epoch: Instant, state: State) -> Self {
        Propagator {
            earth: earth.clone(),
            epoch,
            state,
            covariance: None,
            degree: DEFAULT_GRAVITY_DEGREE,
            sun_and_moon: true,
            mass_kg: None,
            drag_area_m2: 0.0,
            radiation_area_m2: 0.0,
            manoeuvres: Vec::new(),
        }
    }

    /// The covariance at the epoch, in GCRF. No noise is added to it, for burns or otherwise.
    pub fn covariance(mut self, covariance: Matrix6<f64>) -> Self {
        self.covariance = Some(covariance);
        self
    }

    /// The degree and order of the gravity field; 0 is a point mass.
    pub fn gravity_degree(mut self, degree: u32) -> Self {
        self.degree = degree;
        self
    }

    /// Whether the Sun and the Moon pull. By default they do.
    pub fn sun_and_moon(mut self, included: bool) -> Self {
        self.sun_and_moon = included;
        self
    }

    /// The mass at the epoch, without which drag and radiation pressure do nothing.
    pub fn mass_kg(mut self, mass_kg: f64) -> Self {
        self.mass_kg = Some(mass_kg);
        self
    }

    /// Drag in the Harris-Priester atmosphere at mean solar activity.
    pub fn drag(mut self, area_m2: f64, coefficient: f64) -> Self {
        self.drag_area_m2 = area_m2 * coefficient;
        self
    }

    /// The pressure of sunlight on a sphere, outside the Earth's conical shadow.
    pub fn radiation(mut self, area_m2: f64, coefficient: f64) -> Self {
        self.radiation_area_m2 = area_m2 * coefficient;
        self
    }

    /// Adds a burn. The state already includes what was burnt before the epoch.
    pub fn manoeuvre(mut self, manoeuvre: Manoeuvre) -> Self {
        self.manoeuvres.push(manoeuvre);
        self
    }

    /// The trajectory over a span, which ends early if the object comes down to 100 km.
    ///
    /// The steps start from the epoch, so the span changes no state or covariance by a bit.
    ///
    /// # Errors
    /// As [`Propagator::check`], and if the span lies after re-entry or over a year from the epoch.
    pub fn trajectory(&self, span: Span) -> Result<Trajectory, OrbitError> {
        match &self.covariance {
            Some(first) => {
                self.sampled(span, |node: &Node<7>| Some(carried(&node.transition(), first)))
            }
            None => self.sampled(span, |_: &Node<1>| None),
        }
    }

    /// The state at an instant, and its derivatives by the state at the epoch.
    ///
    /// # Errors
    /// As [`Propagator::trajectory`].
    pub fn transition(&self, at: Instant) -> Result<(State, Matrix6<f64>), OrbitError> {
        self.check_reach(Span::new(at, at))?;
        let direction = if at < self.epoch { Direction::Backward } else { Direction::Forward };
        // A burn of nothing puts a node at the instant.
        let model = self.clone().manoeuvre(Manoeuvre::new(at, [0.0; 3], None));
        let sweep = Sweep::<7>::run(&model, direction, at)?;
        let node = sweep.arcs.iter().flatten().find(|node| node.at == at);
        node.map(|node| (node.state(), node.transition())).ok_or(OrbitError::NotCovered(at))
    }

    /// Whether the state and the model can be propagated at all.
    ///
    /// # Errors
    /// If a number is out of range, the state lies under 100 km, or the burns use up the mass.
    pub fn check(&self) -> Result<(), OrbitError> {
        check_state(&self.state)?;
        require(
            self.earth.sun_position_m(self.epoch).is_some(),
            "the epoch is outside the years 1900 to 2100",
        )?;
        let altitude_m = atmosphere::altitude_m(&self.state.position_m, &Vector3::z());
        require(altitude_m >= REENTRY_ALTITUDE_M, "the position is under 100 km above the Earth")?;
        let mut terms = self.covariance.iter().flatten();
        require(terms.all(|term| term.is_finite()), "the covariance is not finite")?;
        self.check_craft()
    }

    fn check_craft(&self) -> Result<(), OrbitError> {
        let areas = [self.drag_area_m2, self.radiation_area_m2];
        let is_size = |size: &f64| (0.0..f64::INFINITY).contains(size);
        require(areas.iter().all(is_size), "an area or its coefficient is negative or not finite")?;
        require(
            self.manoeuvres.iter().all(Manoeuvre::is_valid),
            "a manoeuvre has a negative duration, gains mass or is not finite",
        )?;
        require(self.manoeuvres.len() <= MOST_MANOEUVRES, "there are over 2,000 manoeuvres")?;
        let final_kg = self.mass_at(Instant::from_nanos(i64::MAX)).unwrap_or(f64::INFINITY);
        require(final_kg > 0.0, "no mass is left after the manoeuvres")?;
        let is_solid = |area_m2: &f64| area_m2 / final_kg <= MOST_AREA_M2_KG;
        require(
            areas.iter().all(is_solid),
            "there is over 1,000 square metres of area to a kilogram",
        )
    }

    fn check_reach(&self, span: Span) -> Result<(), OrbitError> {
        self.check()?;
        let days = |end: Instant| end.seconds_since(self.epoch).abs() / 86_400.0;
        let reach_days = days(span.start).max(days(span.stop));
        (reach_days <= LONGEST_REACH_DAYS)
            .then_some(())
            .ok_or(OrbitError::TooFar { days: reach_days })
    }

    fn mass_at(&self, at: Instant) -> Option<f64> {
        let used = self.manoeuvres.iter().map(|burn| burn.used_kg(at) - burn.used_kg(self.epoch));
        self.mass_kg.map(|mass_kg| mass_kg - used.sum::<f64>())
    }

    fn sampled<const C: usize>(
        &self,
        span: Span,
        covariance: impl Fn(&Node<C>) -> Option<Matrix6<f64>>,
    ) -> Result<Trajectory, OrbitError> {
        self.check_reach(span)?;
        let backward = Sweep::run(self, Direction::Backward, span.start.min(self.epoch))?;
        let forward = Sweep::run(self, Direction::Forward, span.stop.max(self.epoch))?;
        if let Some(reentry) = forward.reentry.filter(|&reentry| reentry <= span.start) {
            return Err(OrbitError::Reentered(reentry));
        }
        let segment = |arc: &Vec<Node<C>>| {
            let mut segment = Segment::builder();
            for node in node::around(arc, span) {
                segment.row(node.at, node.state());
                if let Some(covariance) = covariance(node) {
                    segment.covariance(node.at, covariance);
                }
            }
            segment.interpolation(Interpolation::Hermite(7)).useable(span).exact().build()
        };
        let segments: Result<Vec<_>, _> =
            joined(backward.arcs, forward.arcs, self.degree).iter().map(segment).collect();
        Trajectory::from_segments(segments?).map_err(|_| OrbitError::NotCovered(span.start))
    }
}

fn require(holds: bool, cause: &'static str) -> Result<(), OrbitError> {
    holds.then_some(()).ok_or(OrbitError::Unphysical(cause))
}
