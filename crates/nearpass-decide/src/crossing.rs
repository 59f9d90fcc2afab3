//! An encounter plane with its axes in space, in which later data and burns can be placed.
//!
//! A long uncertainty bends with its orbit, so each orbit is straightened where the two
//! uncertainties overlap most (after Hall 2021) and not at the closest approach of the means.

use nalgebra::{Matrix2x3, Vector2, Vector3};
use nearpass_frames::{LocalFrame, State};

use crate::track::{Track, carry, period_s, seconds_to};

const LEAST_SIGMA_M: f64 = 1e-3;
const CONVERGED_S: f64 = 1e-3;
const MOST_PASSES: usize = 20;
/// Farther from the closest approach than this share of an orbit, nothing is straight.
const FARTHEST_PERIODS: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    /// The minor and the major axis of the combined covariance, as rows, turned to the miss.
    pub(crate) axes: Matrix2x3<f64>,
    pub(crate) miss_m: Vector2<f64>,
    pub(crate) sigma_m: Vector2<f64>,
    /// Where each orbit is straightened, and when, from the closest approach.
    tangents: [(State, f64); 2],
}

impl Crossing {
    /// The plane at the closest approach of the means, if there is relative motion.
    pub(crate) fn plain(tracks: &[Track; 2]) -> Option<Crossing> {
        Crossing::between(tracks, [0.0; 2])
    }

    /// The plane where the uncertainties overlap most or, if that is not nearby, the plain one.
    pub(crate) fn overlapping(tracks: &[Track; 2]) -> Option<Crossing> {
        Crossing::converged(tracks).or_else(|| Crossing::plain(tracks))
    }

    fn converged(at_tca: &[Track; 2]) -> Option<Crossing> {
        let farthest_s = FARTHEST_PERIODS * period_s(&at_tca[0].state);
        let mut times_s = [0.0; 2];
        for _ in 0..MOST_PASSES {
            let tracks = [at_tca[0].after(times_s[0])?, at_tca[1].after(times_s[1])?];
            let crossing = Crossing::between(&tracks, times_s)?;
            let point_m = crossing.likeliest_collision_m(&tracks);
            let steps_s = tracks.map(|track| seconds_to(&track.state, &point_m));
            if steps_s.iter().all(|step_s| step_s.abs() < CONVERGED_S) {
                return Some(crossing);
            }
            times_s = [0, 1].map(|side| times_s[side] + steps_s[side]);
            if !times_s.iter().all(|time_s| time_s.abs() < farthest_s) {
                return None;
            }
        }
        None
    }

    fn between(tracks: &[Track; 2], times_s: [f64; 2]) -> Option<Crossing> {
        let tangents = [0, 1].map(|side| (tracks[side].state, times_s[side]));
        let line = relative_line(&tangents, times_s[0]);
        let along = line.velocity_m_s.try_normalize(0.0)?;
        let first = along.cross(&Vector3::ith(along.iamin(), 1.0)).normalize();
        let any = Matrix2x3::from_rows(&[first.transpose(), along.cross(&first).transpose()]);
        let combined = tracks[0].position_covariance_m2() + tracks[1].position_covariance_m2();
        let eigen = (any * combined * any.transpose()).try_symmetric_eigen(f64::EPSILON, 64)?;
        let minor = eigen.eigenvalues.imin();
        let order = [minor, 1 - minor];
        let axes = Matrix2x3::from_rows(&order.map(|index| {
            let axis = eigen.eigenvectors.column(index).transpose() * any;
            axis * (axis * line.position_m).x.signum()
        }));
        let sigma_m = order.map(|index| eigen.eigenvalues[index].sqrt().max(LEAST_SIGMA_M));
        Some(Crossing { axes, miss_m: axes * line.position_m, sigma_m: sigma_m.into(), tangents })
    }

    /// The point that both objects reach at one time with the least errors.
    fn likeliest_collision_m(&self, tracks: &[Track; 2]) -> Vector3<f64> {
        let weights = self.miss_m.component_div(&self.sigma_m.component_mul(&self.sigma_m));
        let [first, second] =
            tracks.map(|track| track.position_covariance_m2() * self.axes.tr_mul(&weights));
        let line = relative_line(&self.tangents, self.tangents[0].1);
        let state = &tracks[0].state;
        state.position_m + first + state.velocity_m_s * seconds_to(&line, &(first + second))
    }

    /// The miss in this plane of other states of the same two objects, whose epoch is `earlier_s`
    /// before this closest approach.
    pub(crate) fn miss_of(&self, states: &[State; 2], earlier_s: f64) -> Option<Vector2<f64>> {
        let tangent = |side: usize| {
            let (ours, ours_s) = self.tangents[side];
            let mut time_s = ours_s;
            for _ in 0..2 {
                let (theirs, _) = carry(&states[side], earlier_s + time_s)?;
                time_s += seconds_to(&theirs, &ours.position_m);
            }
            Some((carry(&states[side], earlier_s + time_s)?.0, time_s))
        };
        let line = relative_line(&[tangent(0)?, tangent(1)?], self.tangents[0].1);
        Some(self.axes * line.position_m)
    }

    /// How the miss moves with a burn by one object, on its own axes, `lead_s` before TCA.
    pub(crate) fn sensitivity_s(&self, side: usize, lead_s: f64) -> Option<Matrix2x3<f64>> {
        let (state, time_s) = self.tangents[side];
        let (at_burn, _) = carry(&state, -lead_s - time_s)?;
        let (_, transition) = carry(&at_burn, lead_s + time_s)?;
        let sign = if side == 0 { -1.0 } else { 1.0 };
        Some(self.axes * transition.fixed_view::<3, 3>(0, 3) * at_burn.axes(LocalFrame::Rtn) * sign)
    }
}

/// The second tangent less the first, at one time.
fn relative_line(tangents: &[(State, f64); 2], at_s: f64) -> State {
    let [first, second] =
        tangents.map(|(state, time_s)| state.position_m + state.velocity_m_s * (at_s - time_s));
    State::new(second - first, tangents[1].0.velocity_m_s - tangents[0].0.velocity_m_s)
}
