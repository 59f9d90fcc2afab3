//! The built-in policies, from the Space Data Association's survey of operators (Alfano, Oltrogge
//! and Arona 2021, section 3).

use super::rule::{Action, Rule};
use crate::Regime;

const LOW_ORBIT: &str = "low-orbit";
const GEOSTATIONARY: &str = "geostationary";

/// Above low orbit encounters are few, and the more cautious policy costs little.
pub(super) fn name_in(regime: Regime) -> &'static str {
    if regime == Regime::Low { LOW_ORBIT } else { GEOSTATIONARY }
}

pub(super) fn policies() -> [(String, Vec<Rule>); 2] {
    let rule = |name: &str, verdict| Rule { name: name.into(), verdict, ..Rule::default() };
    let probability = |name, verdict, pc| Rule { pc: Some(pc), ..rule(name, verdict) };
    let distance = |miss_m, radial_m| Rule {
        miss_distance_m: Some(miss_m),
        radial_m,
        needs_probability: true,
        ..rule("distance", Action::Watch)
    };
    // Low-orbit operators use 1e-5 to 1e-4, and 100 m to 1,000 m, of which this is the middle by ratio.
    let low_orbit = vec![
        probability("probability", Action::Act, 1e-4),
        probability("raised-probability", Action::Watch, 1e-5),
        distance(300.0, None),
    ];
    // The medians are 1e-5, 5 km and 1 km for an event of interest, and 1e-6 for a manoeuvre's aim.
    let geostationary = vec![
        probability("probability", Action::Act, 1e-5),
        probability("raised-probability", Action::Watch, 1e-6),
        distance(5_000.0, Some(1_000.0)),
    ];
    [(LOW_ORBIT.into(), low_orbit), (GEOSTATIONARY.into(), geostationary)]
}
