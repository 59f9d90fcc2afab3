//! The probability of a CDM computed afresh, to tell how its provider came by the printed one.

use ccsds_messages::Cdm;
use nearpass_frames::Earth;
use nearpass_pipeline::{Assessor, Settings, keys};
use nearpass_risk::{Encounter, Method, Options, Plane};

/// The least and the greatest combined radius that a provider would use.
pub(crate) const RADII_M: [f64; 2] = [0.1, 200.0];

/// The encounter of a CDM.
pub(crate) struct Recomputed {
    encounter: Encounter,
    plane: Option<Plane>,
    named: Option<Method>,
}

impl Recomputed {
    pub(crate) fn new(cdm: &Cdm, earth: &Earth) -> Option<Recomputed> {
        let mut settings = Settings::default();
        settings.earth = earth.clone();
        settings.options = Options::new().method(Method::Disc);
        let conjunction = Assessor::new(&settings).assess(cdm).ok()?;
        let exact_name = cdm.annotation(keys::PC_METHOD).map(|annotation| annotation.value);
        let name = exact_name.as_ref().or(cdm.relative.collision_probability_method.as_ref());
        Some(Recomputed {
            encounter: conjunction.encounter(),
            plane: conjunction.assessment().plane,
            named: name.and_then(|name| name.parse().ok()),
        })
    }

    /// By a method of the encounter plane, if both covariances are known.
    pub(crate) fn on_plane(&self, method: Method, radius_m: f64) -> Option<f64> {
        self.plane_with(radius_m)?.probability_by(method).ok()
    }

    /// For the stated radius: by the method that the message names, with the shared density error
    /// removed, and by the method that suits the encounter. Each is computed only when asked for.
    pub(crate) fn by_other_methods(&self) -> impl Iterator<Item = f64> {
        let named = self.named.filter(|&method| method != Method::MonteCarlo);
        let named = Options::new().method(named.unwrap_or(Method::Disc));
        let options = [named, named.density_correction(true), Options::new()];
        options.into_iter().filter_map(|options| self.encounter.assess(&options).pc)
    }

    /// Whether straight-line motion describes the encounter.
    pub(crate) fn is_plane_valid(&self) -> bool {
        self.encounter.assess(&Options::new()).method == Some(Method::Disc)
    }

    /// Whether this is the integral over a square around the disc, with its sides along the
    /// covariance's axes or along the miss.
    pub(crate) fn is_over_square(&self, printed: f64, radius_m: f64) -> bool {
        let along_miss = self.plane_with(radius_m).and_then(|plane| {
            let [x_m, y_m] = plane.miss_m();
            let corners = [1.0, 3.0, 5.0, 7.0].map(|eighths| {
                let (sin, cos) = (y_m.atan2(x_m) + eighths * std::f64::consts::FRAC_PI_4).sin_cos();
                [cos, sin].map(|share| share * radius_m * std::f64::consts::SQRT_2)
            });
            plane.polygon_probability(&corners).ok()
        });
        let squares = [self.on_plane(Method::Square, radius_m), along_miss];
        squares.into_iter().flatten().any(|square| agree(printed, square))
    }

    /// The radius for which the disc gives this probability, if a provider might use it.
    pub(crate) fn implied_radius_m(&self, printed: f64) -> Option<f64> {
        let [mut low_m, mut high_m] = RADII_M;
        let is_below = |radius_m| Some(self.on_plane(Method::Disc, radius_m)? < printed);
        if !is_below(low_m)? || is_below(high_m)? {
            return None;
        }
        for _ in 0..20 {
            let middle_m = (low_m * high_m).sqrt();
            *(if is_below(middle_m)? { &mut low_m } else { &mut high_m }) = middle_m;
        }
        Some(low_m)
    }

    fn plane_with(&self, radius_m: f64) -> Option<Plane> {
        let plane = self.plane?;
        Plane::new(plane.miss_m(), plane.sigma_m(), radius_m).ok()
    }
}

/// Whether two probabilities are one: to 5 %, or in the tail, where the rounding of a covariance
/// counts for more, to 0.5 % of the logarithm.
pub(crate) fn agree(one: f64, other: f64) -> bool {
    one == other || (one / other).ln().abs() <= (0.005 * one.max(other).ln().abs()).max(0.05)
}
