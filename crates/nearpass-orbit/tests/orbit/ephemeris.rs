use std::ops::RangeInclusive;
use std::sync::LazyLock;

use nalgebra::{Matrix6, Vector3, Vector6};
use nearpass_frames::{LocalFrame, State};
use nearpass_orbit::{
    EARTH_GM_M3_S2, Interpolation, OrbitError, Segment, SegmentBuilder, Trajectory,
};

use crate::{
    DAY_S, at, from_rtn, in_rtn, low_state, propagator, sigma_error, span, thin_covariance,
};

const RADIUS_M: f64 = 7e6;

/// A circular orbit, whose state is known at every instant.
fn circle(seconds: f64) -> State {
    let rate = (EARTH_GM_M3_S2 / RADIUS_M.powi(3)).sqrt();
    let (sin, cos) = (rate * seconds).sin_cos();
    State::new(
        Vector3::new(cos, sin, 0.0) * RADIUS_M,
        Vector3::new(-sin, cos, 0.0) * RADIUS_M * rate,
    )
}

fn rows(steps: RangeInclusive<i32>, step_s: f64, state: impl Fn(f64) -> State) -> SegmentBuilder {
    let mut builder = Segment::builder();
    for seconds in steps.map(|step| f64::from(step) * step_s) {
        builder.row(at(seconds), state(seconds));
    }
    builder
}

fn trajectory(builder: &mut SegmentBuilder) -> Trajectory {
    Trajectory::from_segments([builder.build().unwrap()]).unwrap()
}

fn error_m(trajectory: &Trajectory, seconds: f64) -> f64 {
    (trajectory.state(at(seconds)).unwrap().position_m - circle(seconds).position_m).norm()
}

/// The remainder of a polynomial through a circle is known in closed form.
#[test]
fn the_stated_degree_is_used_and_its_error_estimated() {
    let arc_rad = 60.0 * circle(0.0).velocity_m_s.norm() / RADIUS_M;
    for (interpolation, remainder) in [
        (Interpolation::Hermite(3), arc_rad.powi(4) / 384.0),
        (Interpolation::Lagrange(3), arc_rad.powi(4) * 3.0 / 128.0),
        (Interpolation::Lagrange(5), arc_rad.powi(6) * 5.0 / 1024.0),
    ] {
        let mut builder = rows(0..=20, 60.0, circle);
        let segment = builder.interpolation(interpolation).build().unwrap();
        assert_eq!(segment.interpolation(at(630.0)), Some(interpolation));
        let estimate_m = segment.interpolation_error_m(at(630.0)).unwrap();
        for found_m in [error_m(&trajectory(&mut builder), 630.0), estimate_m] {
            assert!((found_m / (RADIUS_M * remainder) - 1.0).abs() < 0.01, "{interpolation}");
        }
    }
}

#[test]
fn a_stated_method_that_is_off_by_kilometres_gives_way() {
    let mut builder = rows(0..=20, 60.0, circle);
    assert!(error_m(&trajectory(builder.interpolation(Interpolation::Lagrange(1))), 630.0) < 1e-3);
}

#[test]
fn the_default_ignores_velocities_that_are_rounded() {
    let rounded = |seconds| {
        State::new(circle(seconds).position_m, circle(seconds).velocity_m_s.map(f64::round))
    };
    assert!(error_m(&trajectory(&mut rows(0..=20, 60.0, rounded)), 630.0) < 1e-3);
}

#[test]
fn rows_that_crowd_each_other_do_not_magnify_their_rounding() {
    let to_mm = |value: f64| (value * 1e3).round() / 1e3;
    let minutes = (0..=20).chain(30..=40).map(|minute| f64::from(minute) * 60.0);
    let mut times_s: Vec<_> = minutes.chain([0.001, 600.5, 600.501, 1200.1, 2400.02]).collect();
    times_s.sort_by(f64::total_cmp);
    let mut builder = Segment::builder();
    for seconds in times_s {
        builder.row(
            at(seconds),
            State::new(circle(seconds).position_m.map(to_mm), circle(seconds).velocity_m_s),
        );
    }
    let by_default = trajectory(&mut builder);
    for stated in [Interpolation::Hermite(7), Interpolation::Lagrange(7)] {
        let stated = trajectory(builder.interpolation(stated));
        for seconds in (0..240).map(|step| f64::from(step) * 10.0 + 0.25) {
            let allowed_m = if (1200.0..1800.0).contains(&seconds) { 3.0 } else { 0.02 };
            let error_m = error_m(&stated, seconds).max(error_m(&by_default, seconds));
            assert!(error_m < allowed_m, "{error_m} m at {seconds} s");
        }
    }
}

#[test]
fn accelerations_make_up_for_too_few_rows() {
    let mut builder = Segment::builder();
    for seconds in [0.0, 300.0] {
        let gravity = circle(seconds).position_m * (-EARTH_GM_M3_S2 / RADIUS_M.powi(3));
        builder.row(at(seconds), circle(seconds)).acceleration(gravity);
    }
    assert!(error_m(&trajectory(&mut builder), 150.0) < 0.2);
    assert!(error_m(&trajectory(&mut rows(0..=1, 300.0, circle)), 150.0) > 100.0);
}

#[test]
fn segments_that_share_an_epoch_keep_their_jump() {
    let jumped = |seconds: f64| circle(seconds + 1.0);
    let segments = [rows(0..=10, 60.0, circle), rows(10..=20, 60.0, jumped)];
    let whole = Trajectory::from_segments(segments.map(|mut rows| rows.build().unwrap())).unwrap();
    assert_eq!(whole.spans(), [span(0.0, 600.0), span(600.0, 1200.0)]);
    assert!(error_m(&whole, 590.0) < 1e-3);
    assert!((whole.state(at(610.0)).unwrap().position_m - jumped(610.0).position_m).norm() < 1e-3);
    assert_eq!(whole.state_in(0, at(600.0)), Ok(circle(600.0)));
    assert_eq!(whole.state(at(600.0)), Ok(jumped(600.0)));
}

#[test]
fn a_later_segment_displaces_what_it_overlaps() {
    let segments = [rows(0..=30, 60.0, circle), rows(10..=20, 60.0, circle)];
    let whole = Trajectory::from_segments(segments.map(|mut rows| rows.build().unwrap())).unwrap();
    assert_eq!(whole.spans(), [span(0.0, 600.0), span(600.0, 1200.0), span(1200.0, 1800.0)]);
}

#[test]
fn nothing_is_given_outside_the_useable_span_or_in_a_hole() {
    let mut builder = rows(0..=20, 60.0, circle);
    for seconds in (80..100).map(|step| f64::from(step) * 60.0) {
        builder.row(at(seconds), circle(seconds));
    }
    let whole = trajectory(builder.useable(span(100.0, 1e6)));
    assert_eq!(whole.spans(), [span(100.0, 1200.0), span(4800.0, 5940.0)]);
    for seconds in [99.0, 3000.0, 5941.0] {
        assert_eq!(whole.state(at(seconds)), Err(OrbitError::NotCovered(at(seconds))));
    }
    assert_eq!(whole.covariance(at(500.0)), Ok(None));
}

#[test]
fn rows_that_are_out_of_order_or_alone_are_refused() {
    let repeated = rows(0..=2, 60.0, circle).row(at(120.0), circle(120.0)).build();
    assert_eq!(repeated.unwrap_err(), OrbitError::OutOfOrder(4));
    let alone = Trajectory::from_segments([rows(0..=0, 60.0, circle).build().unwrap()]);
    assert_eq!(alone.unwrap_err(), OrbitError::NoSpan);
}

/// A week of orbit and covariance under the full gravity field and drag.
static TRUTH: LazyLock<Trajectory> = LazyLock::new(|| {
    let covariance = from_rtn(&low_state()).covariance(&thin_covariance());
    let propagator = propagator(low_state()).covariance(covariance).mass_kg(500.0).drag(2.0, 2.2);
    propagator.trajectory(span(0.0, 7.0 * DAY_S)).unwrap()
});

/// The truth at each minute, with its covariance at every so many.
fn sampled(minutes: i32, every: usize, axes: Option<LocalFrame>) -> Trajectory {
    let mut builder = rows(0..=minutes, 60.0, |seconds| TRUTH.state(at(seconds)).unwrap());
    for when in (0..=minutes).step_by(every).map(|minute| at(f64::from(minute) * 60.0)) {
        let in_gcrf = TRUTH.covariance(when).unwrap().unwrap();
        match axes {
            Some(axes) => {
                let to_local = TRUTH.state(when).unwrap().local_to_gcrf(axes).inverse();
                builder.local_covariance(when, axes, to_local.covariance(&in_gcrf))
            }
            None => builder.covariance(when, in_gcrf),
        };
    }
    trajectory(&mut builder)
}

/// The largest relative error of a sigma in any direction of position.
fn worst_error(found: &Trajectory, seconds: f64) -> f64 {
    let position = |of| in_rtn(of, at(seconds)).fixed_view::<3, 3>(0, 0).into_owned();
    let whiten = position(&TRUTH).cholesky().unwrap().l().try_inverse().unwrap();
    let ratios = (whiten * position(found) * whiten.transpose()).symmetric_eigenvalues();
    ratios.map(|ratio| ratio.sqrt() - 1.0).amax()
}

#[test]
fn a_thin_covariance_is_interpolated_alike_from_any_axes() {
    for axes in [None, Some(LocalFrame::Rtn), Some(LocalFrame::Tnw)] {
        let sparse = sampled(240, 20, axes);
        for seconds in (1..40).map(|step| f64::from(step) * 353.0) {
            assert!(worst_error(&sparse, seconds) < 2e-3, "{axes:?} at {seconds} s");
            assert!(sparse.covariance(at(seconds)).unwrap().unwrap().cholesky().is_some());
        }
    }
}

#[test]
fn a_long_table_of_covariances_loses_nothing_that_matters_by_being_packed() {
    let dense = sampled(3 * 1440, 1, None);
    for seconds in (0..200).map(|step| f64::from(step) * 1291.0) {
        assert!(worst_error(&dense, seconds) < 1e-3, "{seconds} s");
    }
}

#[test]
fn a_lone_covariance_is_carried_for_a_week() {
    let lone = sampled(7 * 1440, usize::MAX, None);
    for seconds in [0.1, 1.0, 3.0, 7.0].map(|days| days * DAY_S) {
        let error = sigma_error(&in_rtn(&lone, at(seconds)), &in_rtn(&TRUTH, at(seconds)));
        println!("a lone covariance after {seconds} s: {error:.4}");
        assert!(error < 0.005 * seconds / DAY_S + 1e-3, "{seconds} s: {error}");
    }
}

#[test]
fn a_table_of_sigmas_keeps_its_radial_sigma_between_the_rows() {
    let sigmas = Matrix6::from_diagonal(&Vector6::new(1e2, 1e6, 4e2, 1e-4, 1e-4, 1e-4));
    let mut builder = rows(0..=20, 60.0, circle);
    for seconds in [0.0, 600.0, 1200.0] {
        builder.local_covariance(at(seconds), LocalFrame::Rtn, sigmas);
    }
    assert!(sigma_error(&in_rtn(&trajectory(&mut builder), at(850.0)), &sigmas) < 1e-9);
}
