//! An encounter with both covariances, in the forms that the methods start from.

use nalgebra::{Matrix3, Vector3};

use crate::curved::{Cloud, Pair};
use crate::numeric::{eigen, sigmas_to_ball};
use crate::plane::Projection;
use crate::uncertainty::{Uncertainty, least_variance_m2};
use crate::{Encounter, Mahalanobis, Note, Options};

pub(super) struct Case<'a> {
    pub(super) encounter: &'a Encounter,
    pub(super) options: &'a Options,
    /// The covariance of the relative position.
    pub(super) covariance_m2: Matrix3<f64>,
    /// The plane of plain 2D; absent without relative motion.
    pub(super) plain: Option<Projection>,
    /// The two uncertain orbits; absent when one is no ellipse.
    pub(super) pair: Option<Pair>,
    /// Whether `pair` rests on given velocity covariances, not on assumed ones.
    pub(super) has_velocity: bool,
    /// Whether the nearest peak is over within a small part of an orbit.
    pub(super) is_brief: bool,
    /// The time of that peak and its effective plane, if they tell the whole encounter.
    pub(super) fast: Option<(f64, Projection)>,
}

impl<'a> Case<'a> {
    pub(super) fn new(
        encounter: &'a Encounter,
        uncertainties: [Uncertainty; 2],
        options: &'a Options,
        notes: &mut Vec<Note>,
    ) -> Case<'a> {
        let summed_m2 = uncertainties[0].position_m2() + uncertainties[1].position_m2();
        let corrected_m2 = options
            .density_correction
            .then(|| without_shared_error(encounter, &summed_m2))
            .flatten();
        if options.density_correction {
            notes.push(
                corrected_m2.map_or(Note::DensityCorrectionUnavailable, |_| Note::DensityCorrected),
            );
        }
        let (covariance_m2, hbr_m) = (corrected_m2.unwrap_or(summed_m2), encounter.hbr_m);
        let cloud = |i: usize| {
            Cloud::new(&encounter.bodies[i], &uncertainties[i].covariance, corrected_m2.is_some())
        };
        let pair = cloud(0).zip(cloud(1)).map(|clouds| Pair { clouds: clouds.into(), hbr_m });
        let peak = pair.as_ref().and_then(Pair::brief_peak);
        Case {
            encounter,
            options,
            covariance_m2,
            plain: Projection::new(
                &encounter.miss_m(),
                &encounter.relative_velocity_m_s(),
                &covariance_m2,
                hbr_m,
            )
            .ok(),
            pair,
            has_velocity: uncertainties.iter().all(|uncertainty| uncertainty.has_velocity),
            is_brief: peak.is_some(),
            fast: peak.and_then(|peak| Some((peak.time_s, pair?.whole_plane(&peak)?))),
        }
    }

    /// The span in which collisions count: the caller's window, else the encounter's own.
    pub(super) fn span_s(&self, pair: &Pair) -> [f64; 2] {
        if let Some(window_s) = self.options.window_s {
            return [-window_s, window_s];
        }
        let (sigma_m, axes) = self.principal_axes();
        let whiten = |vector: Vector3<f64>| axes.tr_mul(&vector).component_div(&sigma_m);
        let (miss, velocity) =
            (whiten(self.encounter.miss_m()), whiten(self.encounter.relative_velocity_m_s()));
        pair.segment_s(-miss.dot(&velocity) / velocity.norm_squared())
    }

    pub(super) fn mahalanobis(&self) -> Mahalanobis {
        let (sigma_m, axes) = self.principal_axes();
        let (miss_m, hbr_m) = (axes.tr_mul(&self.encounter.miss_m()), self.encounter.hbr_m);
        Mahalanobis {
            distance: miss_m.component_div(&sigma_m).norm(),
            to_hard_body: sigmas_to_ball(miss_m.into(), sigma_m.into(), hbr_m),
            largest_component: miss_m
                .map(|miss| (miss.abs() - hbr_m).max(0.0))
                .component_div(&sigma_m)
                .max(),
            in_plane: self.plain.map(|plain| plain.plane.mahalanobis()),
        }
    }

    fn principal_axes(&self) -> (Vector3<f64>, Matrix3<f64>) {
        let (variances, axes) = eigen(&self.covariance_m2);
        let least = least_variance_m2(&self.covariance_m2, self.encounter.hbr_m);
        (variances.map(|variance| variance.max(least).sqrt()), axes)
    }
}

/// The summed covariance less the density error that moves both objects alike (Casali et al.
/// 2018), if both sensitivities are known and leave a covariance.
fn without_shared_error(encounter: &Encounter, summed_m2: &Matrix3<f64>) -> Option<Matrix3<f64>> {
    let [first, second] = encounter.bodies.each_ref().map(|body| body.density_error);
    let shared = first?.xyz() * second?.xyz().transpose();
    let corrected = summed_m2 - shared - shared.transpose();
    (corrected.cholesky().is_some() && corrected.trace() <= 4.0 * summed_m2.trace())
        .then_some(corrected)
}
