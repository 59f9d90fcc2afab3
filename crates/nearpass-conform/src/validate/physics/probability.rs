//! Whether the probability that a CDM prints follows from the rest of it.

use ccsds_messages::Cdm;
use nearpass_risk::Method;

use super::{Fault, Inspection};
use crate::recomputed::{RADII_M, Recomputed, agree};
use crate::validate::rules::{PROBABILITY_MISMATCH, PROBABILITY_OVER_SQUARE};
use crate::words::length;

/// Providers print zero, or stop integrating, at about this probability.
const NEGLIGIBLE: f64 = 1e-10;

pub(super) fn check(cdm: &Cdm, inspection: &mut Inspection) {
    let printed = cdm.relative.collision_probability;
    let recomputed = printed.and_then(|_| Recomputed::new(cdm, inspection.earth));
    let fault = printed.zip(recomputed).and_then(|(printed, ours)| fault(cdm, printed, &ours));
    if let Some(fault) = fault {
        inspection.report_keyword(0, "COLLISION_PROBABILITY", fault);
    }
}

fn fault(cdm: &Cdm, printed: f64, ours: &Recomputed) -> Option<Fault> {
    let method = cdm.relative.collision_probability_method.as_deref().unwrap_or_default();
    // A maximum rests on an aspect ratio or a scaling that the message does not give.
    if method.to_uppercase().contains("MAX") {
        return None;
    }
    let said = format!("COLLISION_PROBABILITY is {printed:.3e}");
    let unknown = |object: &ccsds_messages::cdm::Object| {
        object.covariance.is_zero() || object.covariance.is_placeholder()
    };
    if cdm.objects.iter().all(unknown) {
        let message = format!("{said}, but the message has no covariance to give one");
        return (printed > NEGLIGIBLE).then_some((&PROBABILITY_MISMATCH, message));
    }
    match cdm.hard_body_radius() {
        Some(radius) => with_radius(&said, printed, radius.radius_m, ours),
        None => without_radius(&said, printed, ours),
    }
}

fn with_radius(said: &str, printed: f64, radius_m: f64, ours: &Recomputed) -> Option<Fault> {
    let (disc, radius) = (ours.on_plane(Method::Disc, radius_m)?, length(radius_m));
    if printed.max(disc) < NEGLIGIBLE || agree(printed, disc) {
        return None;
    }
    if ours.by_other_methods().any(|other| agree(printed, other)) {
        return None;
    }
    if ours.is_over_square(printed, radius_m) {
        let message = format!(
            "{said}, the integral over the square around the hard-body disc, as 18 SDS computes it; \
             the disc of radius {radius} gives {disc:.3e}"
        );
        return Some((&PROBABILITY_OVER_SQUARE, message));
    }
    let implied = ours.implied_radius_m(printed);
    let hint = implied.map(|radius_m| format!("; it would take a radius of {}", length(radius_m)));
    let message = format!(
        "{said}, but the states and covariances give {disc:.3e} for a radius of {radius}{}",
        hint.unwrap_or_default()
    );
    Some((&PROBABILITY_MISMATCH, message))
}

fn without_radius(said: &str, printed: f64, ours: &Recomputed) -> Option<Fault> {
    let [least, most] = RADII_M.map(|radius_m| ours.on_plane(Method::Disc, radius_m));
    let (least, most) = (least?, most?);
    let nearest = printed.max(least).min(most);
    if printed.max(nearest) < NEGLIGIBLE || agree(printed, nearest) || !ours.is_plane_valid() {
        return None;
    }
    let [smallest, largest] = RADII_M;
    let message = format!(
        "{said}, but for any radius from {smallest} m to {largest} m the states and covariances \
         give {least:.1e} to {most:.1e}"
    );
    Some((&PROBABILITY_MISMATCH, message))
}
