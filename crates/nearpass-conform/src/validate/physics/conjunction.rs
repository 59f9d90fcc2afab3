//! Whether what a CDM says of the approach follows from its two states.

use ccsds_messages::Cdm;
use nalgebra::{Matrix3, Vector3};
use nearpass_frames::{LocalFrame, State};
use nearpass_pipeline::keys;
use nearpass_pipeline::source::{SourceError, cdm_states, state_m};

use super::{Inspection, covariance, probability, resolution, state};
use crate::validate::rules::{RELATIVE_STATE, SAME_OBJECT, TCA_NOT_CLOSEST, TIME_ORDER};
use crate::words::{length, short, speed};

/// Providers round TCA to this, and give the relative position at either instant.
const TCA_ROUNDING_S: f64 = 1e-3;
/// The share of a relative vector by which it may be off.
const SHARE: f64 = 1e-3;

pub(super) fn check(cdm: &Cdm, inspection: &mut Inspection) -> Result<(), SourceError> {
    check_times(cdm, inspection);
    check_designators(cdm, inspection);
    for (part, object) in cdm.objects.iter().enumerate() {
        covariance::check_cdm(&object.covariance, part, inspection);
    }
    let (_, inertial) = cdm_states(cdm, inspection.earth)?;
    let approach = Approach::new(cdm, inertial);
    for (part, given) in approach.given.iter().enumerate() {
        if let Some(fault) = state::fault(given, &inertial[part]) {
            inspection.report_keyword(part, "X", fault);
        }
    }
    // From a state that is absurd in itself, nothing else can follow.
    if approach.given.iter().all(|given| state::of_values(given).is_none()) {
        approach.check_position(inspection);
        approach.check_velocity(inspection);
        approach.check_speed(inspection);
        approach.check_tca(inspection);
        probability::check(cdm, inspection);
    }
    Ok(())
}

fn check_times(cdm: &Cdm, inspection: &mut Inspection) {
    let (relative, tca) = (&cdm.relative, ("TCA", Some(cdm.relative.tca)));
    let of_approach = [
        [("START_SCREEN_PERIOD", relative.start_screen_period), tca],
        [tca, ("STOP_SCREEN_PERIOD", relative.stop_screen_period)],
        [
            ("SCREEN_ENTRY_TIME", relative.screen_entry_time),
            ("SCREEN_EXIT_TIME", relative.screen_exit_time),
        ],
    ];
    let of_objects = cdm.objects.iter().map(|object| {
        [
            ("TIME_LASTOB_START", object.od.time_lastob_start),
            ("TIME_LASTOB_END", object.od.time_lastob_end),
        ]
    });
    let pairs = of_approach.map(|pair| (0, pair)).into_iter().chain(of_objects.enumerate());
    for (part, [(first, earlier), (second, later)]) in pairs {
        let excess_s =
            earlier.zip(later).map_or(0.0, |(earlier, later)| earlier.seconds_since(later));
        if excess_s > TCA_ROUNDING_S {
            let message = format!("{second} is {} s before {first}", short(excess_s));
            inspection.report_keyword(part, second, (&TIME_ORDER, message));
        }
    }
}

fn check_designators(cdm: &Cdm, inspection: &mut Inspection) {
    let [first, second] = cdm.objects.each_ref().map(|object| {
        (&object.metadata.catalog_name, object.metadata.object_designator.trim_start_matches('0'))
    });
    if first == second && first.1.parse::<u64>().is_ok() {
        let message = format!("both objects have the designator {}", first.1);
        inspection.report_keyword(1, "OBJECT_DESIGNATOR", (&SAME_OBJECT, message));
    }
}

/// Object 2 as seen from object 1, by the states.
struct Approach<'a> {
    cdm: &'a Cdm,
    given: [State; 2],
    inertial: [State; 2],
    relative: State,
    position_rounding_m: f64,
    velocity_rounding_m_s: f64,
}

impl<'a> Approach<'a> {
    fn new(cdm: &'a Cdm, inertial: [State; 2]) -> Approach<'a> {
        let states = cdm.objects.each_ref().map(|object| &object.state);
        let rounding = |values_km: [[f64; 3]; 2], coarsest_km| {
            2e3 * resolution(values_km.as_flattened(), coarsest_km)
        };
        Approach {
            cdm,
            given: states.map(|state| state_m(state.position_km, state.velocity_km_s)),
            inertial,
            relative: relative(&inertial),
            position_rounding_m: rounding(states.map(|state| state.position_km), 1e-3),
            velocity_rounding_m_s: rounding(states.map(|state| state.velocity_km_s), 1e-4),
        }
    }

    fn check_position(&self, inspection: &mut Inspection) {
        let Some(stated) = self.cdm.relative.relative_position_m else { return };
        let rounding_m = 2.0 * resolution(&stated, 1.0) + self.position_rounding_m + 0.1;
        let drift_m = self.axes().tr_mul(&self.relative.velocity_m_s) * TCA_ROUNDING_S;
        let fits = |expected: &Vector3<f64>| {
            let error_m = Vector3::from(stated) - expected;
            let share = error_m.dot(&drift_m) / drift_m.norm_squared().max(f64::MIN_POSITIVE);
            (error_m - drift_m * share.clamp(-1.0, 1.0)).norm()
                <= rounding_m + SHARE * expected.norm()
        };
        self.check_vector(
            ("RELATIVE_POSITION", "m"),
            stated,
            |state| state.position_m,
            fits,
            inspection,
        );
    }

    fn check_velocity(&self, inspection: &mut Inspection) {
        let Some(stated) = self.cdm.relative.relative_velocity_m_s else { return };
        let fits = |expected: &Vector3<f64>| {
            (Vector3::from(stated) - expected).norm() <= self.speed_tolerance_m_s(&stated)
        };
        self.check_vector(
            ("RELATIVE_VELOCITY", "m/s"),
            stated,
            |state| state.velocity_m_s,
            fits,
            inspection,
        );
    }

    fn check_speed(&self, inspection: &mut Inspection) {
        let Some(stated_m_s) = self.cdm.relative.relative_speed_m_s else { return };
        let expected_m_s = self.relative.velocity_m_s.norm();
        if (stated_m_s - expected_m_s).abs() > self.speed_tolerance_m_s(&[stated_m_s]) {
            let in_km = (stated_m_s * 1e3 / expected_m_s - 1.0).abs() < 0.01;
            let hint = if in_km { ": it seems to be in km/s" } else { "" };
            let expected = short(expected_m_s);
            let message = format!(
                "RELATIVE_SPEED is {stated_m_s} m/s, but the states give {expected} m/s{hint}"
            );
            inspection.report_keyword(0, "RELATIVE_SPEED", (&RELATIVE_STATE, message));
        }
    }

    /// Some providers cut digits off instead of rounding them.
    fn speed_tolerance_m_s(&self, stated: &[f64]) -> f64 {
        let rounding_m_s = (stated.len() as f64).sqrt() * resolution(stated, 1.0);
        rounding_m_s + self.velocity_rounding_m_s + SHARE * self.relative.velocity_m_s.norm()
    }

    fn axes(&self) -> Matrix3<f64> {
        self.inertial[0].axes(LocalFrame::Rtn)
    }

    /// Holds a stated vector against the states, and then against the usual ways to get it wrong.
    fn check_vector(
        &self,
        (name, unit): (&str, &str),
        stated: [f64; 3],
        pick: fn(&State) -> Vector3<f64>,
        fits: impl Fn(&Vector3<f64>) -> bool,
        inspection: &mut Inspection,
    ) {
        let on_axes_of =
            |object: &State, relative: &State| object.axes(LocalFrame::Rtn).tr_mul(&pick(relative));
        let expected = on_axes_of(&self.inertial[0], &self.relative);
        if fits(&expected) {
            return;
        }
        let as_given = relative(&self.given);
        let mistakes = [
            (-expected, "it is object 1 less object 2"),
            (-on_axes_of(&self.inertial[1], &self.relative), "the objects seem to be swapped"),
            (on_axes_of(&self.inertial[1], &self.relative), "it is on the axes of object 2"),
            (on_axes_of(&self.given[0], &as_given), "its axes leave out the Earth's rotation"),
            (pick(&as_given), "it is on the axes of REF_FRAME"),
            (expected / 1e3, "it seems to be in kilometres"),
        ];
        let mistake = mistakes.iter().find(|(vector, _)| fits(vector));
        let hint = mistake.map(|(_, hint)| format!(": {hint}")).unwrap_or_default();
        let axis = (Vector3::from(stated) - expected).iamax();
        let keyword = format!("{name}_{}", ["R", "T", "N"][axis]);
        let (stated, expected) = (stated[axis], short(expected[axis]));
        let message =
            format!("{keyword} is {stated} {unit}, but the states give {expected} {unit}{hint}");
        inspection.report_keyword(0, &keyword, (&RELATIVE_STATE, message));
    }

    fn check_tca(&self, inspection: &mut Inspection) {
        let State { position_m, velocity_m_s } = self.relative;
        let Some(direction) = velocity_m_s.try_normalize(0.0) else { return };
        let (ahead_m, speed_m_s) = (-position_m.dot(&direction), velocity_m_s.norm());
        let tolerance_m = 1.0
            + self.position_rounding_m
            + speed_m_s * TCA_ROUNDING_S
            + position_m.norm() * (SHARE + self.velocity_rounding_m_s / speed_m_s);
        if ahead_m.abs() > tolerance_m && !self.is_at_edge() {
            let message = format!(
                "the states are not at their closest approach: at {} they come to {} about {} s {} TCA",
                speed(speed_m_s),
                length((position_m + direction * ahead_m).norm()),
                short(ahead_m.abs() / speed_m_s),
                if ahead_m > 0.0 { "after" } else { "before" },
            );
            inspection.report_keyword(0, "TCA", (&TCA_NOT_CLOSEST, message));
        }
    }

    /// Whether the message says that its least distance is no true minimum.
    fn is_at_edge(&self) -> bool {
        let relative = &self.cdm.relative;
        let says = |key| self.cdm.annotation(key).is_some_and(|said| said.value == "YES");
        let mut ends = relative.start_screen_period.iter().chain(&relative.stop_screen_period);
        says(keys::AT_EDGE)
            || says(keys::CO_LOCATED)
            || ends.any(|end| end.seconds_since(relative.tca).abs() <= TCA_ROUNDING_S)
    }
}

fn relative([first, second]: &[State; 2]) -> State {
    State::new(second.position_m - first.position_m, second.velocity_m_s - first.velocity_m_s)
}
