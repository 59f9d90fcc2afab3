use nearpass_frames::Earth;
use nearpass_orbit::{MeanElements, Trajectory};

use crate::{DAY_S, at, from_rtn, in_rtn, propagator, sigma_error, span, thin_covariance};

#[test]
fn sgp4_carries_a_covariance_as_the_numerical_propagator_does() {
    let earth = Earth::embedded();
    for (mean_motion_rev_day, eccentricity, inclination_deg) in
        [(14.3, 0.0, 98.2), (15.1, 0.002, 0.0), (2.006, 0.7, 63.4), (1.0027, 0.0002, 0.02)]
    {
        let elements = MeanElements {
            epoch: at(0.0),
            mean_motion_rev_day,
            eccentricity,
            inclination_deg,
            ascending_node_deg: 250.0,
            argument_of_perigee_deg: 270.0,
            mean_anomaly_deg: 340.0,
            bstar_per_earth_radius: 1e-5,
        };
        let period = span(-DAY_S, 2.0 * DAY_S);
        let state =
            Trajectory::from_elements(&elements, period, &earth).unwrap().state(at(0.0)).unwrap();
        let first = from_rtn(&state).covariance(&thin_covariance());
        let found =
            Trajectory::from_elements_with_covariance(&elements, &first, period, &earth).unwrap();
        let expected =
            propagator(state).gravity_degree(4).covariance(first).trajectory(period).unwrap();
        for when in [-0.9, 0.0, 0.3, 1.9].map(|days| at(days * DAY_S)) {
            let error = sigma_error(&in_rtn(&found, when), &in_rtn(&expected, when));
            assert!(error < 0.03, "{mean_motion_rev_day} rev/day: {error}");
        }
    }
}
