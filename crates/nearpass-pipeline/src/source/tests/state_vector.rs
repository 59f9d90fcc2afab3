use ccsds_messages::cdm::Object;
use nalgebra::Vector3;

use super::{around, assert_refused, cautions, covariance_keywords, describe, rtn_sigmas_m, utc};

const STATE: &str = "CCSDS_OPM_VERS = 2.0
CREATION_DATE = 2024-03-20T00:00:00
ORIGINATOR = TEST
OBJECT_NAME = A
OBJECT_ID = 2016-900A
CENTER_NAME = EARTH
REF_FRAME = GCRF
TIME_SYSTEM = GPS
EPOCH = 2024-03-20T06:00:18
X = 6800.0
Y = 0.0
Z = 0.0
X_DOT = 0.0
Y_DOT = 0.0
Z_DOT = 7.656
";
const CRAFT: &str = "MASS = 500.0\nSOLAR_RAD_AREA = 10.0\nSOLAR_RAD_COEFF = 1.5\nDRAG_AREA = 5.0\nDRAG_COEFF = 2.2\n";

fn with_burn(frame: &str) -> String {
    format!(
        "{STATE}{CRAFT}MAN_EPOCH_IGNITION = 2024-03-20T06:00:18\nMAN_DURATION = 0.0\n\
         MAN_DELTA_MASS = -1.0\nMAN_REF_FRAME = {frame}\n\
         MAN_DV_1 = 0.001\nMAN_DV_2 = 0.002\nMAN_DV_3 = 0.003\n"
    )
}

#[test]
fn a_burn_acts_on_the_axes_that_it_names() {
    let at = utc("2024-03-20T06:00");
    for (frame, change_m_s) in
        [("RTN", [1.0, -3.0, 2.0]), ("TNW", [-2.0, -3.0, 1.0]), ("EME2000", [1.0, 2.0, 3.0])]
    {
        let trajectory = around(&with_burn(frame), at);
        let [before, after] =
            [0, 1].map(|piece| trajectory.state_in(piece, at).unwrap().velocity_m_s);
        assert!((after - before - Vector3::from(change_m_s)).norm() < 1e-5, "{frame}");
    }
}

#[test]
fn the_covariance_is_on_the_axes_that_it_names() {
    let at = utc("2024-03-20T06:00");
    let sigmas_m =
        |frame| rtn_sigmas_m(&around(&(STATE.to_owned() + &covariance_keywords(frame)), at), at);
    assert_eq!(sigmas_m("RTN"), [10.0, 200.0, 30.0]);
    assert_eq!(sigmas_m("EME2000"), [10.0, 30.0, 200.0]);
    assert_eq!(around(STATE, at).covariance(at), Ok(None));
}

#[test]
fn drag_acts_only_where_the_message_gives_all_that_it_needs() {
    let at = utc("2024-03-20T12:00");
    let position_m =
        |craft: &str| around(&format!("{STATE}{craft}"), at).state(at).unwrap().position_m;
    assert!((position_m(CRAFT) - position_m("")).norm() > 500.0);
    let massless = CRAFT.replace("MASS = 500.0\n", "");
    assert_eq!(position_m(&massless), position_m(""));
    assert_eq!(cautions(&format!("{STATE}{massless}"), at), ["no_drag"]);
    assert_eq!(cautions(&format!("{STATE}{CRAFT}"), utc("2024-03-28")), ["long_forecast"]);
}

#[test]
fn the_cdm_names_the_forces() {
    let mut object = Object::default();
    describe(&with_burn("RTN"), utc("2024-03-20T12:00")).annotate(&mut object);
    let (metadata, additional) = (&object.metadata, &object.additional);
    assert_eq!(metadata.gravity_model.as_deref(), Some("EGM-2008: 8D 8O"));
    assert_eq!(metadata.atmospheric_model.as_deref(), Some("HARRIS-PRIESTER"));
    assert_eq!((metadata.solar_rad_pressure, metadata.intrack_thrust), (Some(true), Some(true)));
    assert_eq!(additional.cd_area_over_mass_m2_kg, Some(0.022));
    assert_eq!(additional.cr_area_over_mass_m2_kg, Some(0.03));
    assert_eq!(object.annotation("SOURCE_TIME_SYSTEM").unwrap().value, "GPS");
    assert!(object.annotation("PROPAGATION").unwrap().value.ends_with("1 manoeuvre)"));
}

#[test]
fn what_cannot_be_flown_is_refused_by_name_and_line() {
    let text = with_burn("RTN");
    assert_refused(&text, ["X = 6800.0", "X = 6400.0"], "under 100 km", "X =");
    assert_refused(&text, ["= 7.656", "= 7656.0"], "metres per second", "X =");
    assert_refused(&text, ["= RTN", "= SC_BODY"], "\"SC_BODY\"", "MAN_REF_FRAME");
    assert_refused(&text, ["= -1.0", "= -600.0"], "no mass is left", "MAN_EPOCH_IGNITION");
}
