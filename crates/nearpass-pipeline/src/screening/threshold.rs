//! Screening by probability or by maximum probability.

use nearpass_screen::{Shape, Volume};

use crate::radius::PAYLOAD_RADIUS_M;
use crate::{Conjunction, Settings};

/// No covariance gives a miss d a probability above this times R/d (Alfano 2005).
const GREATEST_PC_TIMES_MISS_PER_RADIUS: f64 = 0.484;
/// Beyond this a search finds nearly every pair, and straight-line motion means little.
const WIDEST_M: f64 = 100e3;

/// The greatest miss at which an approach can reach a threshold, if there is any.
fn reach_m(settings: &Settings) -> Option<f64> {
    let least_pc = settings.min_pc.into_iter().chain(settings.min_max_pc).reduce(f64::min)?;
    let largest_m = settings.objects.largest_radius_m().max(PAYLOAD_RADIUS_M);
    let hbr_m = settings.hbr_m.unwrap_or(2.0 * largest_m);
    Some((GREATEST_PC_TIMES_MISS_PER_RADIUS / least_pc).max(2.0) * hbr_m)
}

/// The sphere to search when there is a threshold and no volume is given.
pub(super) fn volume(settings: &Settings) -> Option<Volume> {
    Volume::new(Shape::Sphere, &[reach_m(settings)?.ceil().min(WIDEST_M)]).ok()
}

/// The miss at which a probability threshold could still be reached, if the sphere that is
/// searched in place of a given volume falls short of it.
pub fn threshold_shortfall_m(settings: &Settings) -> Option<f64> {
    reach_m(settings).filter(|&reach_m| settings.volume.is_none() && reach_m > WIDEST_M)
}

/// Whether a conjunction may reach either threshold. Only a sound number drops it.
pub(super) fn is_kept(conjunction: &Conjunction) -> bool {
    let (settings, assessment) = (&conjunction.settings, conjunction.assessment());
    let bound = assessment.bound().unwrap_or(1.0).max(assessment.pc.unwrap_or(0.0));
    let pc = assessment.pc.filter(|_| !assessment.may_understate).unwrap_or(bound);
    match (settings.min_pc, settings.min_max_pc) {
        (None, None) => true,
        (least, least_maximum) => {
            least.is_some_and(|least| pc >= least) || least_maximum.is_some_and(|l| bound >= l)
        }
    }
}
